//! Indexes the words of one formula.

use std::ops::Range;

use super::{Class, Indexer, Key, Role, Spelling};
use crate::base::{Span, fold_key};
use crate::language::formula::{Lexeme, Usage, scan};
use crate::language::sheet::{Meaning, Symbol};
use crate::language::syntax::Cell;

/// The table whose columns a formula may name, and the column that it fills.
#[derive(Clone, Copy, Default)]
pub(super) struct Scope {
    table: Option<usize>,
    own: Option<usize>,
}

impl Scope {
    pub(super) fn cell(table: usize, column: usize) -> Self {
        Self { table: Some(table), own: Some(column) }
    }

    pub(super) fn row(table: usize) -> Self {
        Self { table: Some(table), own: None }
    }
}

impl Indexer<'_> {
    /// The formula at these bytes of a cell's text.
    pub(super) fn formula(&mut self, cell: &Cell, bytes: Range<usize>, scope: Scope) {
        let place = self.placer(cell, scope);
        for lexeme in scan(cell.text.get(bytes.clone()).unwrap_or_default()) {
            let range = bytes.start + lexeme.range.start..bytes.start + lexeme.range.end;
            let span = place(range);
            let variables = || Scope { table: self.sheet.table_named("variables"), own: None };
            let scope = if lexeme.is_in_total { variables() } else { scope };
            match (self.resolved(&lexeme, scope), lexeme.usage) {
                (Some(symbol), Usage::Text(_)) => {
                    self.mention(symbol, span, Spelling::Quoted, false)
                }
                (Some(symbol), _) => self.mention(symbol, span, Spelling::Operand, false),
                (None, Usage::Text(_)) => self.word(span, Class::Text),
                (None, Usage::Number) => self.word(span, Class::Number),
                (None, Usage::Operator) => self.word(span, Class::Operator),
                (None, Usage::Function) => self.word(span, Class::Function),
                (None, _) => {
                    if let Meaning::Infinity = self.sheet.meaning(&lexeme.text, None, None) {
                        self.word(span, Class::Number);
                    }
                }
            }
        }
    }

    /// The symbol that a word names.
    fn resolved(&mut self, Lexeme { text, usage, .. }: &Lexeme, scope: Scope) -> Option<u32> {
        Some(match usage {
            Usage::Number | Usage::Operator | Usage::Function => return None,
            Usage::Value => match self.sheet.meaning(text, scope.table, scope.own) {
                Meaning::Symbol(Symbol::Let(_)) => self.named(Class::Let, text),
                Meaning::Symbol(Symbol::Parameter(_)) => self.named(Class::Parameter, text),
                Meaning::Symbol(Symbol::Variable(_)) => self.named(Class::Variable, text),
                Meaning::Column { table, column } => self.column_of_numbers(table, column),
                Meaning::Infinity | Meaning::Ambiguous { .. } | Meaning::Unknown => return None,
            },
            Usage::Compared => {
                let (table, column) = self.sheet.compared_column(text, scope.table)?;
                self.column(table, column)
            }
            Usage::Text(name) => {
                let (table, column) = self.sheet.compared_column(name.as_ref()?, scope.table)?;
                let Role::Names(class, _) = self.index.roles[table][column] else { return None };
                *self.keys.get(&Key::Named(class, fold_key(text)))?
            }
            Usage::Table => {
                self.sheet.table_named(text)?;
                self.named(Class::Table, text)
            }
            Usage::ColumnOf(table) => {
                let table = self.sheet.table_named(table)?;
                self.column_of_numbers(table, self.sheet.column_in(table, text)?)
            }
        })
    }

    /// The symbol of a column whose values are used, which shows that its cells are formulas.
    pub(super) fn column_of_numbers(&mut self, table: usize, column: usize) -> u32 {
        let role = &mut self.index.roles[table][column];
        if *role == Role::Extra {
            *role = Role::Formulas;
            self.pending.push((table, column));
        }
        self.column(table, column)
    }

    /// Says where some bytes of a cell's text are written. In a quoted cell, each `"` is written twice.
    pub(super) fn placer(
        &self,
        cell: &Cell,
        scope: Scope,
    ) -> impl Fn(Range<usize>) -> Span + use<> {
        let (start, source) =
            (cell.span.start, self.draft.text().text.get(cell.span.start as usize..));
        let is_escaped =
            scope.table.is_some() && source.is_some_and(|it| !it.starts_with(&*cell.text));
        let quotes = cell.text.match_indices('"').map(|(at, _)| at);
        let doubled: Vec<usize> = if is_escaped { quotes.collect() } else { Vec::new() };
        let most = source.map_or(cell.span.range().len(), str::len);
        move |bytes| {
            let at = |offset: usize| {
                start + (offset + doubled.partition_point(|&quote| quote < offset)).min(most) as u32
            };
            Span { start: at(bytes.start), end: at(bytes.end) }
        }
    }
}
