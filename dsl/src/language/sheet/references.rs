//! What the names in a formula stand for.

use super::evaluate::{Slot, Target};
use super::periods::Period;
use super::symbols::Symbol;
use super::{RowId, Sheet};
use crate::base::{Diagnostic, DiagnosticCode, Exact, Span, closest, fold, listed};
use crate::language::formula::{Fault, Form, Formula, Reference, Term, Value};
use crate::language::schema::Holds;

/// Where a formula is worked out.
#[derive(Clone, Copy)]
pub(super) struct Context {
    pub(super) row: Option<RowId>,
    /// The column of the formula's own cell.
    pub(super) own: Option<usize>,
    pub(super) period: Period,
}

type Resolved = Result<Target, Diagnostic>;

impl Sheet<'_> {
    /// What each reference of a formula stands for.
    pub(super) fn targets(&mut self, formula: &Formula, context: Context) -> Vec<(Target, Span)> {
        formula.references.iter().map(|reference| self.target(reference, context)).collect()
    }

    pub(super) fn target(
        &mut self,
        (reference, span): &(Reference, Span),
        context: Context,
    ) -> (Target, Span) {
        let target = match reference {
            Reference::Name(name) => self.named(name, *span, context),
            Reference::Column(name) => self.column_value(name, *span, context),
            Reference::Matches { column, text } => self.matches(column, text, *span, context),
            Reference::Sum { table, column } => self.summed(table, column, *span, context.period),
            Reference::Over(over, argument) => self.over(*over, argument, *span, context),
        };
        let target = target.unwrap_or_else(|error| {
            self.report.push(error);
            Target::Ready(Err(Fault::Reported))
        });
        (target, *span)
    }

    fn column_of(&self, name: &str, row: Option<RowId>) -> Option<(RowId, usize)> {
        row.and_then(|row| {
            Some((row, self.columns[row.table].find(&self.document.tables[row.table], name)?))
        })
    }

    /// A name may be both defined and a column only where the column cannot be meant, as in `cost = cost * 2`.
    fn named(&mut self, name: &str, span: Span, context: Context) -> Resolved {
        let column = self
            .column_of(name, context.row)
            .filter(|(row, _)| self.periods.of_row(*row).is_none());
        let (symbol, of_periods) =
            (self.symbols.find(name), self.column_of(name, self.periods.first_row()));
        let shadows = |&(row, column): &(RowId, usize)| {
            let is_text = self.columns[row.table]
                .schema_of(column)
                .is_some_and(|known| known.holds == Holds::Text);
            context.own != Some(column)
                && !is_text
                && !self.document.tables[row.table].schema.is_matrix
        };
        let rival = column.filter(shadows).filter(|_| symbol.is_some() || of_periods.is_some());
        if let Some((row, column)) = rival.or(of_periods.filter(|_| symbol.is_some())) {
            return Err(DiagnosticCode::FormulaAmbiguousName
                .error(format!("`{name}` has two meanings"))
                .label(span, "which one?")
                .label(self.document.tables[row.table].header[column].name.span, "a column")
                .hint("the model also defines this name; rename one of the two"));
        }
        match (symbol, of_periods, column) {
            (Some(Symbol::Let(index)), ..) => Ok(Target::Slot((Slot::Let(index), context.period))),
            (Some(Symbol::Parameter(index)), ..) => {
                Ok(Target::Ready(Ok(term(None, Some(index), false, span))))
            }
            (Some(Symbol::Variable(row)), ..) => Ok(self.variable(row, context.period, span)),
            (None, Some(_), _) => match self.periods.row(context.period) {
                Some(row) => {
                    self.column_value(name, span, Context { row: Some(row), own: None, ..context })
                }
                None => Ok(before_the_first(name, span)),
            },
            (None, None, Some(_)) => self.column_value(name, span, context),
            _ if ["inf", "infinity", "unlimited"].contains(&fold(name).as_str()) => {
                Ok(Target::Ready(Ok(Value::Infinite { negative: false })))
            }
            _ => Err(self.unknown(name, span, context.row)),
        }
    }

    fn column_value(&mut self, name: &str, span: Span, context: Context) -> Resolved {
        let (row, column) = self
            .column_of(name, context.row)
            .ok_or_else(|| self.unknown(name, span, context.row))?;
        self.columns[row.table].mark_used(column);
        let filled =
            self.cell_target(row, column, context.period).or_else(|| self.default_of(row, column));
        // In a `total`, as in a spreadsheet's SUMPRODUCT, an empty cell is 0.
        let is_summed = context.own.is_none()
            && self.rows("variables").next().is_some_and(|first| first.table == row.table);
        Ok(filled.unwrap_or_else(|| {
            let error =
                DiagnosticCode::FormulaEmptyCell.error(format!("`{name}` is empty in this row"));
            let error =
                error.label(span, "needed here").hint("fill that cell, or write this one's value");
            match self.periods.of_row(row) {
                Some(_) => Target::Periodic(Err(Fault::Found(error.into()))),
                None if is_summed => Target::Ready(Ok(Exact::ZERO.into())),
                None => Target::Ready(Err(Fault::Found(error.into()))),
            }
        }))
    }

    /// Whether a cell of the row, or else of the period, has a text. One that no row has is likely a slip.
    fn matches(&mut self, name: &str, text: &str, span: Span, context: Context) -> Resolved {
        let found = self
            .column_of(name, context.row)
            .filter(|(row, _)| self.periods.of_row(*row).is_none());
        let (row, column) = match (found, self.column_of(name, self.periods.first_row())) {
            (Some(found), _) => found,
            (None, Some((_, column))) => match self.periods.row(context.period) {
                Some(row) => (row, column),
                None => return Ok(before_the_first(name, span)),
            },
            (None, None) => {
                let error = DiagnosticCode::FormulaUnknownName
                    .error(format!("there is no column `{name}` here"));
                return Err(error
                    .label(span, "compared here")
                    .hint("a text is compared with a column of the same row, or of `periods`"));
            }
        };
        self.columns[row.table].mark_used(column);
        let (rows, wanted) = (&self.document.tables[row.table].rows, fold(text));
        if self.compared_texts.insert(span.start)
            && rows.iter().all(|row| fold(row.text(column)) != wanted)
        {
            let warning = DiagnosticCode::FormulaNoSuchText
                .warning(format!("no row has `{text}` as its `{name}`"));
            let meant = closest(text, rows.iter().map(|row| row.text(column)));
            self.report
                .push(warning.label(span, "never equal").suggest(meant, "check the spelling"));
        }
        let value = Ok(Exact::from(i32::from(fold(rows[row.index].text(column)) == wanted)).into());
        Ok(if self.periods.of_row(row).is_some() {
            Target::Periodic(value)
        } else {
            Target::Ready(value)
        })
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
            .into_iter()
            .chain(self.periods.first_row())
            .map(|row| &self.document.tables[row.table])
            .flat_map(|table| (0..table.header.len()).map(|column| table.written_header(column)));
        let known = header.chain(self.symbols.names.spellings().iter().map(String::as_str));
        let suggestion = if self.report.is_crowded() { None } else { closest(name, known) };
        DiagnosticCode::FormulaUnknownName
            .error(format!("`{name}` is not defined"))
            .label(span, "unknown name")
            .suggest(suggestion, "write a number here, or define the name with `let`")
    }

    fn summed(&mut self, table_name: &str, name: &str, span: Span, period: Period) -> Resolved {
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
        Ok(Target::Slot((Slot::Sum { table, column }, period)))
    }

    /// The cells of a column, less a matrix's `demand` row.
    pub(super) fn summands(
        &self,
        table: usize,
        column: usize,
        period: Period,
    ) -> Vec<(Target, Span)> {
        let Some(whole) = self.document.tables.get(table) else {
            return Vec::new();
        };
        let is_margin = |row: &RowId| {
            whole.schema.is_matrix
                && self.written(row.at(0)).is_some_and(|cell| fold(&cell.text) == "demand")
        };
        let rows =
            (0..whole.rows.len()).map(|index| RowId { table, index }).filter(|row| !is_margin(row));
        let target =
            |row| self.cell_target(row, column, period).or_else(|| self.default_of(row, column));
        rows.filter_map(|row| Some((target(row)?, self.span(row.at(column))))).collect()
    }
}

pub(super) fn term(
    variable: Option<u32>,
    parameter: Option<u32>,
    is_once: bool,
    span: Span,
) -> Value {
    let terms = vec![Term { variable, parameter, coefficient: Exact::ONE, is_once, span }];
    Value::Finite(Form { constant: Exact::ZERO, terms })
}

fn before_the_first(name: &str, span: Span) -> Target {
    let error = DiagnosticCode::PeriodsBeforeFirst
        .error(format!("`{name}` has no value before the first period"));
    let hint = "only a variable has one, its `initial`; guard this with `if`, or add a column to `periods`";
    Target::Periodic(Err(Fault::Found(error.label(span, "needed here").hint(hint).into())))
}
