//! Decides for each line of a model whether it is a statement, opens a table or is a row.

use std::mem::discriminant;

use super::row::{Separator, comment_start};
use super::statement::{self, KEYWORDS, Keyword, first_word};
use super::{Document, Statement, Table, table};
use crate::diagnostic::{Diagnostic, Report, listed};
use crate::names::closest;
use crate::schema::{Kind, Schema};
use crate::source::{Excerpt, Span};

/// A line that is not blank, without its comment.
#[derive(Clone, Copy)]
struct Line<'a> {
    /// With its indentation, which may be empty cells.
    whole: Excerpt<'a>,
    /// Trimmed, also of the empty cells that a spreadsheet pads it with.
    bare: Excerpt<'a>,
    indent: usize,
    after_blank: bool,
}

/// The table whose lines are being gathered.
struct Open<'a> {
    /// `None` for a table that was refused: its lines are passed over.
    table: Option<Table>,
    indent: usize,
    separator: Option<Separator>,
    header_indent: usize,
    lines: Vec<Excerpt<'a>>,
}

struct Parser<'a, 'r> {
    document: Document,
    open: Option<Open<'a>>,
    cells: usize,
    report: &'r mut Report,
}

/// Parses a model. `None` only if its kind cannot be told.
pub(crate) fn parse(text: Excerpt<'_>, report: &mut Report) -> Option<Document> {
    let mut lines = lines(text, report).into_iter();
    let document = opening(lines.next().map(|line| line.bare), text, report)?;
    let mut parser = Parser {
        document,
        open: None,
        cells: 0,
        report,
    };
    lines.for_each(|line| parser.line(line));
    parser.close();
    Some(parser.document)
}

fn lines<'a>(text: Excerpt<'a>, report: &mut Report) -> Vec<Line<'a>> {
    let (mut lines, mut after_blank) = (Vec::new(), false);
    for line in text.lines() {
        let comment = comment_start(line.text);
        let whole = line.part(0..comment.unwrap_or(line.text.len()));
        if let Some(at) = comment.filter(|_| whole.text.ends_with(char::is_alphabetic)) {
            let warning =
                Diagnostic::warning("npl::syntax::comment_in_name", "this `#` starts a comment");
            let hint = "put a name such as \"C# team\" in quotes, or a space before the comment";
            report.push(
                warning
                    .label(line.after(at).span, "all this is ignored")
                    .hint(hint),
            );
        }
        let unpadded = whole
            .text
            .trim_end_matches(|c: char| c.is_whitespace() || matches!(c, ',' | ';'));
        let bare = whole.part(0..unpadded.len()).trim();
        if !bare.text.is_empty() {
            let indent = whole.text.chars().take_while(|c| c.is_whitespace()).count();
            lines.push(Line {
                whole,
                bare,
                indent,
                after_blank,
            });
        }
        after_blank = bare.text.is_empty();
    }
    lines
}

fn opening(line: Option<Excerpt<'_>>, text: Excerpt<'_>, report: &mut Report) -> Option<Document> {
    let line = line.unwrap_or(text.part(0..0));
    let word = first_word(line);
    let Some(kind) = Kind::ALL
        .into_iter()
        .find(|kind| kind.keyword().eq_ignore_ascii_case(word.text))
    else {
        let error = Diagnostic::error("npl::syntax::kind", "a model starts with its kind")
            .label(line.span, "expected here");
        let hint = "start with `network`, `transport`, `project` or `program`; `npl new network` gives an example";
        report.push(error.suggest(closest(word.text, Kind::ALL.map(Kind::keyword)), hint));
        return None;
    };
    let title = statement::title(line, kind).unwrap_or_else(|error| {
        report.push(error);
        None
    });
    Some(Document {
        kind,
        span: word.span,
        title,
        statements: Vec::new(),
        tables: Vec::new(),
    })
}

/// The table of any kind of model that has this name.
fn schema(name: &str) -> Option<(Kind, &'static Schema)> {
    let all = Kind::ALL
        .into_iter()
        .flat_map(|kind| kind.tables().iter().map(move |schema| (kind, schema)));
    all.into_iter()
        .find(|(_, schema)| schema.name.eq_ignore_ascii_case(name))
}

impl<'a> Parser<'a, '_> {
    fn line(&mut self, line: Line<'a>) {
        let named = schema(first_word(line.bare).text);
        if let Some((kind, schema)) = named.filter(|&(kind, _)| self.opens_table(line, kind)) {
            self.close();
            self.open_table(line, kind, schema);
        } else if let Some(keyword) =
            statement::keyword(line.bare).filter(|keyword| self.is_statement(line, keyword))
        {
            self.close();
            self.statement(line.bare, keyword);
        } else if self.is_stray(line) {
            self.close();
            self.refuse_stray(line);
        } else if let Some(open) = &mut self.open {
            if open.separator.is_none() {
                (open.separator, open.header_indent) =
                    (Some(Separator::of(line.whole)), line.indent);
            }
            open.lines.push(line.whole);
        }
    }

    /// Whether the line is set as a row of the open table: cut by its mark, or indented like its header.
    fn looks_like_row(&self, line: Line<'_>) -> bool {
        self.open.as_ref().is_some_and(|open| match open.separator {
            Some(mark @ Separator::Mark(_)) => mark.cut(line.bare).len() > 1,
            Some(_) => open.header_indent > open.indent && line.indent >= open.header_indent,
            None => line.bare.text.contains('|'),
        })
    }

    fn opens_table(&self, line: Line<'_>, kind: Kind) -> bool {
        let well_formed = statement::table_opening(line.bare).is_ok();
        let rest = line.bare.after(first_word(line.bare).text.len()).trim();
        let names_file =
            first_word(rest).text.eq_ignore_ascii_case("from") && !self.looks_like_row(line);
        let own = kind == self.document.kind;
        self.open.is_none()
            || (own && (well_formed || names_file))
            || (well_formed && line.after_blank && !self.looks_like_row(line))
    }

    fn is_statement(&mut self, line: Line<'_>, keyword: &Keyword) -> bool {
        let Some(open) = &self.open else { return true };
        let unmistakable = keyword.word == "let"
            && !line.bare.text.contains('|')
            && statement::statement(line.bare, keyword).is_ok();
        let foreign = keyword.kind.is_some_and(|kind| kind != self.document.kind);
        let by_spaces = open.separator == Some(Separator::Spaces);
        if unmistakable {
            return true;
        } else if self.looks_like_row(line) || (foreign && !line.after_blank) {
            return false;
        } else if !by_spaces || line.after_blank || line.indent < open.header_indent {
            return true;
        }
        // Unindented and cut at spaces, `overhead 175` reads as an activity too.
        if keyword.word == "overhead" && Separator::Spaces.cut(line.bare).len() == 2 {
            let error = Diagnostic::error(
                "npl::syntax::row_or_statement",
                "this could be a row or a statement",
            );
            let hint =
                "for a row, put the name in quotes; for a statement, leave a blank line above it";
            self.report
                .push(error.label(line.bare.span, "which is it?").hint(hint));
            return true;
        }
        keyword.word != "overhead" && statement::statement(line.bare, keyword).is_ok()
    }

    /// Whether a line is neither a known statement nor a row: most often a misspelt keyword.
    fn is_stray(&self, line: Line<'_>) -> bool {
        let Some(open) = &self.open else { return true };
        if open.separator.is_none() || self.looks_like_row(line) {
            return false;
        }
        let word = first_word(line.bare).text;
        let outdented = line.indent <= open.indent && open.header_indent > open.indent;
        let one_cell = open.separator != Some(Separator::Spaces) || word == line.bare.text;
        one_cell && (outdented || (line.after_blank && self.closest_keyword(word).is_some()))
    }

    fn closest_keyword(&self, word: &str) -> Option<&'static str> {
        let kind = self.document.kind;
        let keywords = KEYWORDS
            .iter()
            .filter(|keyword| keyword.kind.is_none_or(|only| only == kind));
        closest(
            word,
            kind.tables()
                .iter()
                .map(|schema| schema.name)
                .chain(keywords.map(|keyword| keyword.word)),
        )
    }

    fn refuse_stray(&mut self, line: Line<'a>) {
        let (kind, word) = (self.document.kind, first_word(line.bare));
        let tables = listed(kind.tables().iter().map(|schema| schema.name));
        let error = Diagnostic::error(
            "npl::syntax::unknown_statement",
            "this line is not a statement, a table's name or a row",
        )
        .label(line.bare.span, "not understood");
        let suggestion = self.closest_keyword(word.text);
        self.report.push(error.suggest(
            suggestion,
            format!("a {kind} has the tables {tables}; name a value with `let name = …`"),
        ));
        // Read on as the table that was meant, so that its own errors show too.
        let meant = suggestion
            .and_then(schema)
            .filter(|(_, schema)| word.text == line.bare.text && self.table(schema).is_none());
        self.begin(
            line,
            meant.map(|(_, schema)| Table {
                schema,
                span: word.span,
                outside: None,
                header: Vec::new(),
                rows: Vec::new(),
            }),
        );
    }

    fn table(&self, schema: &Schema) -> Option<&Table> {
        self.document
            .tables
            .iter()
            .find(|table| table.schema.name == schema.name)
    }

    fn begin(&mut self, line: Line<'a>, table: Option<Table>) {
        self.open = Some(Open {
            table,
            indent: line.indent,
            separator: None,
            header_indent: 0,
            lines: Vec::new(),
        });
    }

    fn open_table(&mut self, line: Line<'a>, kind: Kind, schema: &'static Schema) {
        let name = first_word(line.bare);
        let table = match self.table(schema) {
            _ if kind != self.document.kind => Err(self.foreign(name, kind)),
            Some(first) => Err(repeated(name, first.span)),
            None => statement::table_opening(line.bare).map(|outside| Table {
                schema,
                span: name.span,
                outside,
                header: Vec::new(),
                rows: Vec::new(),
            }),
        };
        let table = table.map_err(|error| self.report.push(error)).ok();
        self.begin(line, table);
    }

    fn close(&mut self) {
        let Some(Open {
            table: Some(mut table),
            lines,
            ..
        }) = self.open.take()
        else {
            return;
        };
        if let Some(outside) = &mut table.outside {
            let bindings = lines.iter().map(|line| statement::binding(line.trim()));
            outside.bindings = bindings
                .filter_map(|binding| binding.map_err(|error| self.report.push(error)).ok())
                .collect();
        } else {
            table::fill(&mut table, &lines, &mut self.cells, self.report);
        }
        self.document.tables.push(table);
    }

    fn statement(&mut self, line: Excerpt<'_>, keyword: &Keyword) {
        if let Some(kind) = keyword.kind.filter(|&kind| kind != self.document.kind) {
            return self.report.push(self.foreign(first_word(line), kind));
        }
        let statement = match statement::statement(line, keyword) {
            Ok(statement) => statement,
            Err(error) => return self.report.push(error),
        };
        let single = !matches!(
            statement,
            Statement::Let { .. } | Statement::Parameter { .. }
        );
        let alike =
            |(_, other): &&(Span, Statement)| discriminant(other) == discriminant(&statement);
        match single
            .then(|| self.document.statements.iter().find(alike))
            .flatten()
        {
            Some(&(first, _)) => self.report.push(repeated(first_word(line), first)),
            None => self.document.statements.push((line.span, statement)),
        }
    }

    fn foreign(&self, word: Excerpt<'_>, kind: Kind) -> Diagnostic {
        let own = self.document.kind;
        Diagnostic::error(
            "npl::syntax::wrong_kind",
            format!("a {own} has no `{}`", word.text),
        )
        .label(word.span, format!("this belongs in a {kind}"))
        .label(self.document.span, "the model's kind")
        .hint(format!(
            "a {own} has the tables {}",
            listed(own.tables().iter().map(|schema| schema.name))
        ))
    }
}

fn repeated(word: Excerpt<'_>, first: Span) -> Diagnostic {
    Diagnostic::error(
        "npl::syntax::repeated",
        format!("a model has only one `{}`", word.text),
    )
    .label(word.span, "again here")
    .label(first, "first here")
    .hint("join the two, or remove one")
}
