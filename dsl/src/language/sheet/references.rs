//! What the names in a formula stand for.

use super::evaluate::{Slot, Target};
use super::periods::Period;
use super::symbols::Symbol;
use super::{Meaning, RowId, Sheet};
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

    fn named(&mut self, name: &str, span: Span, context: Context) -> Resolved {
        match self.meaning(name, context.row.map(|row| row.table), context.own) {
            Meaning::Ambiguous { table, column } => Err(DiagnosticCode::FormulaAmbiguousName
                .error(format!("`{name}` has two meanings"))
                .label(span, "which one?")
                .label(self.document.tables[table].header[column].name.span, "a column")
                .hint("the model also defines this name; rename one of the two")),
            Meaning::Symbol(Symbol::Let(index)) => {
                Ok(Target::Slot((Slot::Let(index), context.period)))
            }
            Meaning::Symbol(Symbol::Parameter(index)) => {
                Ok(Target::Ready(Ok(term(None, Some(index), false, span))))
            }
            Meaning::Symbol(Symbol::Variable(row)) => Ok(self.variable(row, context.period, span)),
            Meaning::Column { table, .. } if self.periods.is_table(table) => {
                let Some(row) = self.periods.row(context.period) else {
                    return Ok(before_the_first(name, span));
                };
                self.column_value(name, span, Context { row: Some(row), own: None, ..context })
            }
            Meaning::Column { .. } => self.column_value(name, span, context),
            Meaning::Infinity => Ok(Target::Ready(Ok(Value::Infinite { negative: false }))),
            Meaning::Unknown => Err(self.unknown(name, span, context.row).for_operand(name)),
        }
    }

    fn column_value(&mut self, name: &str, span: Span, context: Context) -> Resolved {
        let found = context.row.and_then(|row| Some((row, self.column_in(row.table, name)?)));
        let (row, column) = found.ok_or_else(|| self.unknown(name, span, context.row))?;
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
        let Some((table, column)) = self.compared_column(name, context.row.map(|row| row.table))
        else {
            let error = DiagnosticCode::FormulaUnknownName
                .error(format!("there is no column `{name}` here"));
            return Err(error
                .label(span, "compared here")
                .hint("a text is compared with a column of the same row, or of `periods`"));
        };
        let is_periods = self.periods.is_table(table);
        let Some(row) = (if is_periods { self.periods.row(context.period) } else { context.row })
        else {
            return Ok(before_the_first(name, span));
        };
        self.columns[row.table].mark_used(column);
        let (rows, wanted) = (&self.document.tables[row.table].rows, fold(text));
        if self.compared_texts.insert(span.start)
            && rows.iter().all(|row| fold(row.text(column)) != wanted)
        {
            let warning = DiagnosticCode::FormulaNoSuchText
                .warning(format!("no row has `{text}` as its `{name}`"));
            let meant = closest(text, rows.iter().map(|row| row.text(column)));
            let warning = warning.label(span, "never equal").suggest(meant, "check the spelling");
            self.report.push(warning.for_word(text));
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
        // A column of names has no value, so `tol` is no slip for `to`.
        let header = row.into_iter().chain(self.periods.first_row()).flat_map(|row| {
            let table = &self.document.tables[row.table];
            let has_values = move |&column: &usize| {
                self.known(row.table, column).is_none_or(|known| known.holds != Holds::Text)
            };
            (0..table.header.len()).filter(has_values).map(|column| table.written_header(column))
        });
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
            let otherwise = format!("there is {}", listed(&known));
            error.suggest(closest(written, known.iter().copied()), otherwise).for_operand(written)
        };
        let table = self.table_named(table_name).ok_or_else(|| {
            unknown(
                format!("there is no table `{table_name}`"),
                table_name,
                tables.iter().map(|table| table.schema.name).collect(),
            )
        })?;
        let column = self.column_in(table, name).ok_or_else(|| {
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
