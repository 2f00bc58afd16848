//! The names that any formula may use: `let`s, parameters and variables.

use super::{RowId, Sheet, Varied};
use crate::base::{DiagnosticCode, Exact, Names, Span};
use crate::language::syntax::{Cell, Statement};

#[derive(Clone, Copy, Debug)]
pub(crate) enum Symbol {
    /// An index into [`Symbols::lets`].
    Let(usize),
    /// Counted in the order of the `parameter` statements.
    Parameter(u32),
    /// A row of `variables`.
    Variable(RowId),
}

#[derive(Default)]
pub(super) struct Symbols<'a> {
    pub(super) names: Names,
    meanings: Vec<(Symbol, Span)>,
    /// Each name with its formula.
    pub(super) lets: Vec<(&'a Cell, &'a Cell)>,
    parameters: u32,
    pub(super) varied_let: Option<usize>,
}

impl Symbols<'_> {
    pub(super) fn find(&self, name: &str) -> Option<Symbol> {
        Some(self.meanings[self.names.find(name)? as usize].0)
    }

    /// Makes a `let` vary. Its written value is filled in when it is evaluated.
    pub(super) fn vary(&mut self, name: &str) -> Option<Varied> {
        let Symbol::Let(index) = self.find(name)? else {
            return None;
        };
        self.varied_let = Some(index);
        let name = self.lets[index].0.text.to_string();
        Some(Varied {
            name,
            written: Exact::ZERO,
            parameter: self.parameters,
            dependences: Vec::new(),
        })
    }
}

impl Sheet<'_> {
    pub(super) fn declare(&mut self) {
        for (_, statement) in &self.document.statements {
            match statement {
                Statement::Let { name, formula } => {
                    self.symbols.lets.push((name, formula));
                    self.declare_one(name, Symbol::Let(self.symbols.lets.len() - 1));
                }
                Statement::Parameter { name, .. } => {
                    self.declare_one(name, Symbol::Parameter(self.symbols.parameters));
                    self.symbols.parameters += 1;
                }
                _ => {}
            }
        }
        for row in self.rows("variables") {
            if let Some(name) = self.text(self.field(row, "name")) {
                self.declare_one(name, Symbol::Variable(row));
            }
        }
    }

    fn declare_one(&mut self, name: &Cell, symbol: Symbol) {
        match self.symbols.names.enter(&name.text) {
            (_, true) => self.symbols.meanings.push((symbol, name.span)),
            (first, false) => self.report.push(
                DiagnosticCode::FormulaRepeatedName
                    .error(format!("`{}` is defined twice", name.text))
                    .label(name.span, "again here")
                    .label(self.symbols.meanings[first as usize].1, "first here")
                    .hint("rename or remove one; letter case and spaces do not tell names apart"),
            ),
        }
    }
}
