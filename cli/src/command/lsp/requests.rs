//! What the server offers, and its answer to each request about a model.

use std::panic::{AssertUnwindSafe, catch_unwind};

use gen_lsp_types::{self as lsp, LspRequestMethod as Method, TextDocumentPositionParams as At};
use lsp_server::{ErrorCode, Request, Response};
use npl_dsl::editor::{Class, Completion, Token};
use npl_dsl::{Diagnostic, align_from};
use serde_json::{Value, json};

use super::snapshot::Snapshot;
use super::{client, findings, highlight, hints};

/// More completions than this are found again as the user types on.
const COMPLETIONS: usize = 200;

pub(super) fn capabilities() -> Value {
    json!({
        "positionEncoding": "utf-16",
        "textDocumentSync": { "openClose": true, "change": lsp::TextDocumentSyncKind::Incremental },
        "codeActionProvider": { "codeActionKinds": [lsp::CodeActionKind::QuickFix] },
        "completionProvider": { "triggerCharacters": ["[", ".", "\""] },
        "definitionProvider": true,
        "documentFormattingProvider": true,
        "documentHighlightProvider": true,
        "documentSymbolProvider": true,
        "hoverProvider": true,
        "inlayHintProvider": true,
        "referencesProvider": true,
        "renameProvider": { "prepareProvider": true },
        "semanticTokensProvider": {
            "legend": { "tokenTypes": highlight::TYPES, "tokenModifiers": highlight::MODIFIERS },
            "full": true,
            "range": true,
        },
    })
}

/// A request about the source file at position `file` of a snapshot.
pub(super) struct Question<'a> {
    pub(super) snapshot: &'a Snapshot,
    pub(super) file: usize,
}

type Handler = fn(&Question<'_>, Request) -> Response;
type Answer<T> = Result<Option<T>, Diagnostic>;

/// What answers a method, if the server has it.
pub(super) fn handler(method: &str) -> Option<Handler> {
    macro_rules! by {
        ($request:ident, $answer:ident) => {
            |question, request| respond::<lsp::$request>(request, |params| question.$answer(params))
        };
    }
    Some(match Method::from(method) {
        Method::TextDocumentCodeAction => by!(CodeActionRequest, fixes),
        Method::TextDocumentCompletion => by!(CompletionRequest, completions),
        Method::TextDocumentDefinition => by!(DefinitionRequest, definition),
        Method::TextDocumentDocumentHighlight => by!(DocumentHighlightRequest, highlights),
        Method::TextDocumentDocumentSymbol => by!(DocumentSymbolRequest, outline),
        Method::TextDocumentFormatting => by!(DocumentFormattingRequest, format),
        Method::TextDocumentHover => by!(HoverRequest, hover),
        Method::TextDocumentInlayHint => by!(InlayHintRequest, hints),
        Method::TextDocumentPrepareRename => by!(PrepareRenameRequest, prepare_rename),
        Method::TextDocumentReferences => by!(ReferencesRequest, references),
        Method::TextDocumentRename => by!(RenameRequest, rename),
        Method::TextDocumentSemanticTokensFull => by!(SemanticTokensRequest, all_tokens),
        Method::TextDocumentSemanticTokensRange => by!(SemanticTokensRangeRequest, some_tokens),
        _ => return None,
    })
}

fn respond<R: lsp::Request>(
    Request { id, params, .. }: Request,
    answer: impl FnOnce(R::Params) -> Result<R::Result, Diagnostic>,
) -> Response {
    match serde_json::from_value(params).map(answer) {
        Ok(Ok(result)) => Response::new_ok(id, result),
        Ok(Err(why)) => Response::new_err(id, ErrorCode::RequestFailed as i32, why.to_string()),
        Err(error) => Response::new_err(id, ErrorCode::InvalidParams as i32, error.to_string()),
    }
}

impl Question<'_> {
    pub(super) fn answer(&self, request: Request) {
        let id = request.id.clone();
        if self.snapshot.is_stale() && self.snapshot.is_slow() {
            return client::refuse_outdated(id);
        }
        let respond = AssertUnwindSafe(|| handler(&request.method).map(|it| it(self, request)));
        match catch_unwind(respond) {
            Ok(Some(response)) => client::send(response),
            _ => client::refuse(id, ErrorCode::InternalError, "npl has a fault; its log has more"),
        }
    }

    fn offset(&self, at: &At) -> usize {
        self.snapshot.lines(0).offset(at.position)
    }

    fn occurrences(&self, at: &At) -> impl Iterator<Item = Token> {
        self.snapshot.draft.occurrences(self.offset(at)).into_iter()
    }

    fn edit(&self, edits: Vec<lsp::TextEdit>) -> lsp::WorkspaceEdit {
        let changes = Some([(self.snapshot.uri.clone(), edits)].into());
        lsp::WorkspaceEdit { changes, ..lsp::WorkspaceEdit::default() }
    }

    fn edits_to(&self, text: &str) -> Vec<lsp::TextEdit> {
        self.snapshot.lines(0).edits(text, self.snapshot.line_end)
    }

    /// The fixes of whole lines, so that the cursor need not be on the very word.
    fn fixes(&self, params: lsp::CodeActionParams) -> Answer<Vec<lsp::CodeActionResponse>> {
        let (snapshot, lines) = (self.snapshot, params.range.start.line..=params.range.end.line);
        let action = |diagnostic: &Diagnostic| {
            let at = snapshot.range(diagnostic.labels.first()?.span);
            let fix = (at.start.line <= *lines.end() && *lines.start() <= at.end.line)
                .then(|| snapshot.draft.fix(diagnostic))??;
            let edit = lsp::TextEdit { range: snapshot.range(fix.span), new_text: fix.text };
            let action = lsp::CodeAction {
                title: format!("Change to `{}`", fix.name),
                kind: Some(lsp::CodeActionKind::QuickFix),
                diagnostics: Some(vec![findings::convert(snapshot, diagnostic).1]),
                is_preferred: Some(true),
                edit: Some(self.edit(vec![edit])),
                ..lsp::CodeAction::default()
            };
            Some(action.into())
        };
        Ok(Some(snapshot.draft.reading().diagnostics.iter().filter_map(action).collect()))
    }

    fn completions(&self, params: lsp::CompletionParams) -> Answer<lsp::CompletionResponse> {
        let all =
            self.snapshot.draft.completions(self.offset(&params.text_document_position_params));
        let item = |(rank, Completion { name, class, detail, span, text, .. }): (usize, _)| {
            // An editor matches what has been typed, with its opening bracket or quote.
            let typed = &self.snapshot.lines(0).text[self.snapshot.locate(span).1];
            let opening = typed.chars().next().filter(|c| matches!(c, '[' | '"'));
            let edit = lsp::TextEdit { range: self.snapshot.range(span), new_text: text };
            lsp::CompletionItem {
                filter_text: opening.map(|c| format!("{c}{name}")),
                label: name,
                kind: Some(highlight::looks(class).1),
                detail: Some(detail),
                sort_text: Some(format!("{rank:03}")),
                text_edit: Some(edit.into()),
                ..lsp::CompletionItem::default()
            }
        };
        let items = all.into_iter().take(COMPLETIONS).enumerate().map(item).collect();
        Ok(Some(lsp::CompletionList { is_incomplete: true, items, ..Default::default() }.into()))
    }

    fn definition(&self, params: lsp::DefinitionParams) -> Answer<lsp::DefinitionResponse> {
        let token =
            self.occurrences(&params.text_document_position_params).find(|it| it.is_definition);
        Ok(token.map(|token| lsp::Definition::from(self.snapshot.location(token.span)).into()))
    }

    fn references(&self, params: lsp::ReferenceParams) -> Answer<Vec<lsp::Location>> {
        let tokens = self.occurrences(&params.text_document_position_params);
        let wanted = tokens.filter(|it| params.context.include_declaration || !it.is_definition);
        let mut locations: Vec<_> = wanted.map(|it| self.snapshot.location(it.span)).collect();
        locations.dedup();
        Ok(Some(locations))
    }

    fn highlights(
        &self,
        params: lsp::DocumentHighlightParams,
    ) -> Answer<Vec<lsp::DocumentHighlight>> {
        let tokens = self.occurrences(&params.text_document_position_params);
        let own = tokens.filter(|token| self.snapshot.locate(token.span).0 == 0);
        Ok(Some(
            own.map(|it| lsp::DocumentHighlight {
                range: self.snapshot.range(it.span),
                kind: None,
            })
            .collect(),
        ))
    }

    fn outline(&self, _: lsp::DocumentSymbolParams) -> Answer<lsp::DocumentSymbolResponse> {
        let symbol = |token: &Token| {
            let kind = match token.class {
                Class::Table => lsp::SymbolKind::Struct,
                Class::Let => lsp::SymbolKind::Constant,
                Class::Parameter => lsp::SymbolKind::Variable,
                _ => return None,
            };
            let name = self.snapshot.lines(0).text[self.snapshot.locate(token.span).1].to_owned();
            let range = self.snapshot.range(token.span);
            Some(lsp::DocumentSymbol::new(name, None, kind, None, None, range, range, None))
        };
        let defined = self.snapshot.draft.tokens().iter().filter(|token| token.is_definition);
        Ok(Some(defined.filter_map(symbol).collect::<Vec<_>>().into()))
    }

    /// A model with errors in its syntax is left as it is without a word, since those are shown already.
    fn format(&self, _: lsp::DocumentFormattingParams) -> Answer<Vec<lsp::TextEdit>> {
        let aligned = align_from("model.npl", self.snapshot.lines(0).text.as_bytes());
        let is_new = |it: &Diagnostic| !self.snapshot.draft.reading().diagnostics.contains(it);
        match aligned.bytes {
            Some(bytes) => Ok(Some(self.edits_to(&String::from_utf8_lossy(&bytes)))),
            None => aligned.diagnostics.into_iter().find(is_new).map_or(Ok(None), Err),
        }
    }

    fn hover(&self, params: lsp::HoverParams) -> Answer<lsp::Hover> {
        let at = params.text_document_position_params;
        let Some(description) = self.snapshot.draft.describe(self.offset(&at)) else {
            return Ok(None);
        };
        let mut parts = Vec::from_iter(description.subject);
        if !description.equations.is_empty() {
            parts.push(format!("```text\n{}\n```", description.equations.join("\n")));
        }
        let planned = hints::labels(self.snapshot, 0, at.position.line..=at.position.line);
        parts.extend(
            planned.into_iter().map(|(_, label)| format!("This line in the plan: {label}")),
        );
        let contents =
            lsp::MarkupContent { kind: lsp::MarkupKind::Markdown, value: parts.join("\n\n") };
        Ok(Some(lsp::Hover {
            contents: contents.into(),
            range: Some(self.snapshot.range(description.span)),
        }))
    }

    fn hints(&self, params: lsp::InlayHintParams) -> Answer<Vec<lsp::InlayHint>> {
        Ok(Some(hints::hints(
            self.snapshot,
            self.file,
            params.range.start.line..=params.range.end.line,
        )))
    }

    fn prepare_rename(&self, params: lsp::PrepareRenameParams) -> Answer<lsp::PrepareRenameResult> {
        let (name, token) =
            self.snapshot.draft.renamable(self.offset(&params.text_document_position_params))?;
        let (range, placeholder) = (self.snapshot.range(token.span), name.to_owned());
        Ok(Some(lsp::PrepareRenamePlaceholder { range, placeholder }.into()))
    }

    fn rename(&self, params: lsp::RenameParams) -> Answer<lsp::WorkspaceEdit> {
        let offset = self.offset(&params.text_document_position_params);
        Ok(Some(self.edit(self.edits_to(&self.snapshot.draft.rename(offset, &params.new_name)?))))
    }

    fn all_tokens(&self, _: lsp::SemanticTokensParams) -> Answer<lsp::SemanticTokens> {
        Ok(Some(highlight::tokens(self.snapshot, 0..usize::MAX)))
    }

    fn some_tokens(&self, params: lsp::SemanticTokensRangeParams) -> Answer<lsp::SemanticTokens> {
        let [start, end] =
            [params.range.start, params.range.end].map(|it| self.snapshot.lines(0).offset(it));
        Ok(Some(highlight::tokens(self.snapshot, start..end)))
    }
}
