//! Indexes the lines that are not a table's header or rows.

use super::formulas::Scope;
use super::{Class, Indexer, Spelling, Token};
use crate::base::{Excerpt, Span, column_key};
use crate::editor::cursor::Site;
use crate::language::formula::{Usage, scan};
use crate::language::syntax::{
    Cell, Heading, Statement, Table, comment_start, first_word, keyword,
};

pub(super) fn comments(text: Excerpt<'_>) -> impl Iterator<Item = Token> {
    let comment = |line: Excerpt<'_>| Some(line.after(comment_start(line.text)?).trim().span);
    text.lines().filter_map(comment).map(|span| Token::word(span, Class::Comment))
}

impl Indexer<'_> {
    /// The opening line, and the statements that could be read.
    pub(super) fn statements(&mut self) {
        let document = self.sheet.document;
        self.keywords(self.line_of(document.span).span);
        for (span, statement) in &document.statements {
            let defined = match statement {
                Statement::Let { name, .. } => Some((Class::Let, name)),
                Statement::Parameter { name, .. } => Some((Class::Parameter, name)),
                _ => None,
            };
            if let Some((class, name)) = defined {
                let symbol = self.named(class, &name.text);
                self.mention(symbol, name.span, Spelling::Operand, true);
            }
            let mut start = span.start;
            for part in defined.map(|(_, name)| name).into_iter().chain(statement.formulas()) {
                self.keywords(Span { start, end: part.span.start });
                start = part.span.end;
            }
        }
        for formula in document.statements.iter().flat_map(|(_, it)| it.formulas()) {
            self.formula(formula, 0..formula.text.len(), Scope::default());
        }
    }

    /// The line where a span starts, trimmed and without its comment.
    fn line_of(&self, span: Span) -> Excerpt<'_> {
        let line = self.draft.text().line_at(span.start as usize);
        line.part(0..comment_start(line.text).unwrap_or(line.text.len())).trim()
    }

    /// A stretch of the model that has only keywords, signs and texts.
    fn keywords(&mut self, span: Span) {
        for lexeme in scan(self.draft.text().text.get(span.range()).unwrap_or_default()) {
            let class = match lexeme.usage {
                Usage::Text(_) => Class::Text,
                Usage::Operator => Class::Operator,
                _ => Class::Keyword,
            };
            self.word(span.part(lexeme.range), class);
        }
    }

    /// The line that takes a table from a file, and the bindings below it.
    pub(super) fn import(&mut self, import: &Table) {
        let Some(outside) = &import.outside else { return };
        let symbol = self.named(Class::Table, import.schema.name);
        self.mention(symbol, import.span, Spelling::Plain, true);
        let symbol = self.named(Class::Text, &outside.path.text);
        self.mention(symbol, outside.path.span, Spelling::Plain, false);
        let starts = self.draft.reading.sources.files().iter().map(|it| it.whole().span.part(0..0));
        let is_named =
            |start: &Span| self.draft.import_of(*start).is_some_and(|it| it.0 == outside.path.span);
        if let Some(start) = starts.into_iter().find(is_named) {
            self.mention(symbol, start, Spelling::Plain, true);
        }
        [&outside.sheet, &outside.range]
            .into_iter()
            .flatten()
            .for_each(|it| self.word(it.span, Class::Text));
        let mut start = import.span.end;
        let mut parts: Vec<_> =
            outside.sheet.iter().chain(&outside.range).chain([&outside.path]).collect();
        parts.sort_by_key(|part| part.span);
        for part in parts {
            let gap = self.draft.text().part(start as usize..part.span.start as usize);
            let word = gap.after(gap.text.find(char::is_alphabetic).unwrap_or(0));
            self.word(first_word(word).span, Class::Keyword);
            start = part.span.end;
        }
        let table = self.sheet.table_named(import.schema.name);
        for binding in &outside.bindings {
            let theirs = binding.formula.clone().unwrap_or_default();
            self.binding(table, &binding.name, &theirs);
        }
    }

    fn binding(&mut self, table: Option<usize>, ours: &Cell, theirs: &Cell) {
        let found = table.and_then(|table| {
            let whole = &self.sheet.document.tables[table];
            let is_bound = |it: &Heading| it.name.span == ours.span;
            let column = whole.header.iter().position(is_bound);
            let column = column.or_else(|| whole.column(&column_key(&ours.text)))?;
            Some((table, column, &whole.header[column].formula))
        });
        let Some((table, column, formula)) = found else {
            return [ours, theirs].into_iter().for_each(|it| self.word(it.span, Class::Column));
        };
        let symbol = self.column(table, column);
        self.mention(symbol, ours.span, Spelling::Plain, formula.is_some());
        match formula {
            Some(formula) if formula.text == theirs.text => {
                self.formula(theirs, 0..theirs.text.len(), Scope::cell(table, column));
            }
            _ => self.mention(symbol, theirs.span, Spelling::Plain, false),
        }
    }

    /// The statements that are half typed.
    pub(super) fn unread_statements(&mut self) {
        for line in self.draft.text().lines().filter(|line| keyword(line.trim()).is_some()) {
            let line = line.part(0..comment_start(line.text).unwrap_or(line.text.len())).trim();
            if let Some(Site::Statement(None)) = self.draft.site(line.span.start as usize) {
                let word = first_word(line);
                self.word(word.span, Class::Keyword);
                let rest = Cell::from(line.after(word.text.len()));
                self.formula(&rest, 0..rest.text.len(), Scope::default());
            }
        }
    }
}
