//! What the names in a formula stand for.

use super::evaluate::{Slot, Target};
use super::symbols::Symbol;
use super::{RowId, Sheet};
use crate::base::{Diagnostic, DiagnosticCode, Exact, Span, closest, fold, listed};
use crate::language::formula::{Form, Formula, Reference, Term, Value};
use crate::language::schema::Holds;

impl Sheet<'_> {
    /// What each reference of a formula stands for. `own` is the column of the formula's cell.
    pub(super) fn targets(
        &mut self,
        formula: &Formula,
        row: Option<RowId>,
        own: Option<usize>,
    ) -> Vec<(Target, Span)> {
        let resolve = |(reference, span): &(Reference, Span)| {
            let target = match reference {
                Reference::Name(name) => self.named(name, *span, row, own),
                Reference::Sum { table, column } => self.summed(table, column, *span),
            };
            let target = target.unwrap_or_else(|error| {
                self.report.push(error);
                Target::Ready(Err(None))
            });
            (target, *span)
        };
        formula.references.iter().map(resolve).collect()
    }

    /// A name may be both defined and a column only where the column cannot be meant, as in `cost = cost * 2`.
    fn named(
        &mut self,
        name: &str,
        span: Span,
        row: Option<RowId>,
        own: Option<usize>,
    ) -> Result<Target, Diagnostic> {
        let column = row.and_then(|row| {
            Some((row, self.columns[row.table].find(&self.document.tables[row.table], name)?))
        });
        let shadows = |&(row, column): &(RowId, usize)| {
            let is_text = self.columns[row.table]
                .schema_of(column)
                .is_some_and(|known| known.holds == Holds::Text);
            own != Some(column) && !is_text && !self.document.tables[row.table].schema.is_matrix
        };
        let term = |variable, parameter| {
            let terms = vec![Term { variable, parameter, coefficient: Exact::ONE, span }];
            Target::Ready(Ok(Value::Finite(Form { constant: Exact::ZERO, terms })))
        };
        match (self.symbols.find(name), column) {
            (Some(_), Some(found)) if shadows(&found) => Err(DiagnosticCode::FormulaAmbiguousName
                .error(format!("`{name}` has two meanings"))
                .label(span, "which one?")
                .label(self.document.tables[found.0.table].header[found.1].name.span, "a column")
                .hint("the model also defines this name; rename one of the two")),
            (Some(Symbol::Let(index)), _) => Ok(Target::Slot(Slot::Let(index))),
            (Some(Symbol::Parameter(index)), _) => Ok(term(None, Some(index))),
            (Some(Symbol::Variable(index)), _) => Ok(term(Some(index), None)),
            (None, Some((row, column))) => {
                self.columns[row.table].mark_used(column);
                Ok(self
                    .cell_target(row, column)
                    .or_else(|| self.default_of(row, column))
                    .unwrap_or_else(|| {
                        let error = DiagnosticCode::FormulaEmptyCell
                            .error(format!("`{name}` is empty in this row"));
                        Target::Ready(Err(Some(Box::new(
                            error
                                .label(span, "needed here")
                                .hint("fill that cell, or write this one's value"),
                        ))))
                    }))
            }
            _ if ["inf", "infinity", "unlimited"].contains(&fold(name).as_str()) => {
                Ok(Target::Ready(Ok(Value::Infinite { negative: false })))
            }
            _ => Err(self.unknown(name, span, row)),
        }
    }

    /// What an empty cell of a known column means, if it means a value.
    fn default_of(&self, row: RowId, column: usize) -> Option<Target> {
        match self.columns[row.table].schema_of(column)?.holds {
            Holds::NumberOrZero => Some(Target::Ready(Ok(Exact::ZERO.into()))),
            Holds::Limit => Some(Target::Ready(Ok(Value::Infinite { negative: false }))),
            Holds::Text | Holds::Number => None,
        }
    }

    fn unknown(&self, name: &str, span: Span, row: Option<RowId>) -> Diagnostic {
        let header = row
            .iter()
            .map(|row| &self.document.tables[row.table])
            .flat_map(|table| (0..table.header.len()).map(|column| table.written_header(column)));
        let known = header.chain(self.symbols.names.spellings().iter().map(String::as_str));
        let suggestion = if self.report.is_crowded() { None } else { closest(name, known) };
        DiagnosticCode::FormulaUnknownName
            .error(format!("`{name}` is not defined"))
            .label(span, "unknown name")
            .suggest(suggestion, "write a number here, or define the name with `let`")
    }

    fn summed(&mut self, table_name: &str, name: &str, span: Span) -> Result<Target, Diagnostic> {
        let tables = &self.document.tables;
        let unknown = |message: String, written: &str, known: Vec<&str>| {
            let error =
                DiagnosticCode::FormulaUnknownName.error(message).label(span, "summed here");
            error.suggest(
                closest(written, known.iter().copied()),
                format!("there is {}", listed(&known)),
            )
        };
        let table = tables
            .iter()
            .position(|table| table.schema.name.eq_ignore_ascii_case(table_name))
            .ok_or_else(|| {
                unknown(
                    format!("there is no table `{table_name}`"),
                    table_name,
                    tables.iter().map(|table| table.schema.name).collect(),
                )
            })?;
        let column = self.columns[table].find(&tables[table], name).ok_or_else(|| {
            let headers = tables[table].header.iter().map(|heading| &*heading.name.text).collect();
            unknown(format!("`{table_name}` has no column `{name}`"), name, headers)
        })?;
        self.columns[table].mark_used(column);
        Ok(Target::Slot(Slot::Sum { table, column }))
    }

    /// The cells of a column, less a matrix's `demand` row.
    pub(super) fn summands(&self, table: usize, column: usize) -> Vec<(Target, Span)> {
        let Some(whole) = self.document.tables.get(table) else {
            return Vec::new();
        };
        let is_margin = |row: &RowId| {
            whole.schema.is_matrix
                && self.written(row.at(0)).is_some_and(|cell| fold(&cell.text) == "demand")
        };
        let rows =
            (0..whole.rows.len()).map(|index| RowId { table, index }).filter(|row| !is_margin(row));
        let target = |row| self.cell_target(row, column).or_else(|| self.default_of(row, column));
        rows.filter_map(|row| Some((target(row)?, self.span(row.at(column))))).collect()
    }
}
