//! Renaming, checked by reading the new text: every name must bind as before, and every number be the same.

use super::index::Symbol;
use super::rewrite::{Quotes, spliced};
use super::same::is_same;
use super::token::Spelling;
use super::{Class, Draft, Token};
use crate::base::{Diagnostic, DiagnosticCode, Excerpt, Report, Severity, Span, column_key, fold};
use crate::language::syntax::{align, comment_start, unquote};

fn refusal(message: impl Into<String>) -> Diagnostic {
    DiagnosticCode::UsageValue.error(message.into())
}

impl Draft {
    /// The name at `offset`, without brackets or quotes, and its token.
    ///
    /// # Errors
    /// If nothing there can be renamed: it is no name or the language's own, a table file has it too, or the model has errors.
    pub fn renamable(&self, offset: usize) -> Result<(&str, Token), Diagnostic> {
        let (token, symbol) =
            self.symbol_at(offset).ok_or_else(|| refusal("there is no name here"))?;
        let name = &*symbol.name;
        if matches!(symbol.class, Class::Text) {
            return Err(refusal("a file cannot be renamed from its model"));
        } else if let Some((_, path)) =
            self.occurrences(offset).last().and_then(|it| self.import_of(it.span))
        {
            let error = refusal(format!("`{name}` is also named in {}", path.display()));
            return Err(error.hint("other models may read that file, so change both by hand"));
        } else if symbol.is_fixed || self.is_calendar(symbol.class, name) {
            return Err(refusal(format!(
                "the name `{name}` is what gives this {} its meaning",
                symbol.class
            )));
        } else if self.reading.model.is_none() {
            let error = refusal("the model has errors, which may hide some uses of this name");
            return Err(error.hint("mend them first"));
        }
        Ok((name, *token))
    }

    /// The model's text with another name for what is named at `offset`. If its tables were aligned, they still are.
    ///
    /// # Errors
    /// As [`renamable`](Self::renamable), and if the new name is taken or would change what the model means.
    pub fn rename(&self, offset: usize, name: &str) -> Result<String, Diagnostic> {
        let (old, token) = self.renamable(offset)?;
        let name = unquote(Excerpt { text: name.trim(), span: Span::default() }).text;
        let name = match name.strip_prefix('[').and_then(|it| it.strip_suffix(']')) {
            Some(inside) if !inside.contains(']') => inside.trim(),
            _ => &name,
        };
        if fold(name).is_empty() || name.contains(char::is_control) {
            return Err(refusal("a name is one line of text"));
        } else if self.is_calendar(token.class, name) {
            return Err(refusal(format!("a `let {name}` would set the project's calendar")));
        }
        self.check_free(token, name)?;
        let places: Vec<_> =
            self.occurrences(offset).iter().map(|it| (it.span, it.spelling)).collect();
        if comment_start(name).is_some() && places.iter().any(|it| it.1 == Spelling::Operand) {
            return Err(refusal("in a formula, the `#` of that name would start a comment"));
        }
        let attempt = |quotes| {
            let text = self.text();
            let is_one_line = |a: &(Span, _), b: &(Span, _)| {
                !text.text.as_bytes()[a.0.to(b.0).range()].contains(&b'\n')
            };
            let edits = places.chunk_by(is_one_line).flat_map(|it| self.rewrite(it, name, quotes));
            let renamed = Self::read(&self.path, &spliced(text, edits), self.unsaved.clone());
            self.compare(&renamed, token, name).map(|()| renamed)
        };
        let renamed =
            attempt(Quotes::IfNeeded).or_else(|why| attempt(Quotes::Always).map_err(|_| why));
        let renamed =
            renamed.map_err(|why| refusal(format!("`{old}` cannot be called `{name}`: {why}")))?;
        let aligned = |draft: &Self| align(draft.text(), &mut Report::default());
        let was_aligned = aligned(self).is_some_and(|it| it == self.text().text);
        Ok(was_aligned
            .then(|| aligned(&renamed))
            .flatten()
            .unwrap_or_else(|| renamed.text().text.to_owned()))
    }

    pub(super) fn symbol_at(&self, offset: usize) -> Option<(&Token, &Symbol)> {
        let token = self.token_at(offset)?;
        Some((token, &self.index().symbols[token.symbol? as usize]))
    }

    /// Whether a `let` of this name says how the project's units of time convert.
    fn is_calendar(&self, class: Class, name: &str) -> bool {
        let document = self.stages.as_ref().and_then(|stages| stages.converted.as_ref());
        class == Class::Let && document.is_some_and(|it| it.calendar.contains(&&*fold(name)))
    }

    /// Refuses a name that something else of its kind has, which would join the two.
    fn check_free(&self, token: Token, name: &str) -> Result<(), Diagnostic> {
        let symbols = &self.index().symbols;
        let table = |symbol: &Symbol| symbol.column.map(|(table, _)| table);
        let own = token.symbol.map(|own| &symbols[own as usize]);
        let key = if token.class == Class::Column { column_key } else { fold };
        let wanted = key(name);
        let is_rival = |(other, id): &(&Symbol, u32)| {
            Some(*id) != token.symbol
                && (other.class, table(other)) == (token.class, own.and_then(table))
                && key(&other.name) == wanted
        };
        match symbols.iter().zip(0..).find(is_rival) {
            Some((rival, _)) => {
                Err(refusal(format!("another {} is called `{}`", rival.class, rival.name)))
            }
            None => Ok(()),
        }
    }

    /// Says how the renamed draft differs from this one by more than the name of the token's symbol.
    fn compare(&self, renamed: &Self, token: Token, name: &str) -> Result<(), String> {
        let Some((old, new)) = self.reading.model.as_ref().zip(renamed.reading.model.as_ref())
        else {
            let mut diagnostics = renamed.reading.diagnostics.iter();
            let error = diagnostics.find(|it| it.severity == Severity::Error);
            return Err(format!(
                "that would give the error: {}",
                error.map_or("", |it| &it.message)
            ));
        };
        let bindings = |draft| {
            let index = Self::index(draft);
            index.tokens.iter().filter_map(|it| {
                Some((it.symbol?, it.class, index.symbols[it.symbol? as usize].is_fixed))
            })
        };
        let symbol = token.symbol.and_then(|id| renamed.index().symbols.get(id as usize));
        let is_called_so = symbol.is_some_and(|it| fold(&it.name) == fold(name));
        if is_called_so && bindings(self).eq(bindings(renamed)) && is_same(&old.body, &new.body) {
            return Ok(());
        }
        Err("that name would be read as something else, and change the model".to_owned())
    }
}
