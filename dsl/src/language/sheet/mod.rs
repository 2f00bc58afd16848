//! The evaluated tables of a model. The reader of each kind takes its values from here.

mod columns;
mod cycle;
mod evaluate;
mod extras;
mod functions;
mod meaning;
mod numbers;
mod periods;
mod references;
mod symbols;

use std::rc::Rc;

use foldhash::{HashMap, HashMapExt, HashSet, HashSetExt};

use self::columns::Columns;
use self::evaluate::{Key, Slot, State};
pub(crate) use self::meaning::Meaning;
use self::numbers::Habits;
pub(crate) use self::numbers::{Commas, error_value};
use self::periods::Periods;
pub(crate) use self::periods::Timing;
pub(crate) use self::symbols::Symbol;
use self::symbols::Symbols;
use super::formula::{Form, Formula, Value, compile};
use super::syntax::{Cell, Document, Table};
use crate::base::{Diagnostic, DiagnosticCode, Exact, Report, Span, column_key};

/// A value is missing because of an error that is already in the report.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Reported;

/// A row of one of the model's tables.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct RowId {
    pub(crate) table: usize,
    pub(crate) index: usize,
}

/// A cell of a table, which may be empty or in a column that the table lacks.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Field {
    row: RowId,
    column: Option<usize>,
}

impl Field {
    /// Its position in the header, unless the table lacks the column.
    pub(crate) fn column(self) -> Option<usize> {
        self.column
    }
}

impl RowId {
    /// The row's cell under the header at this position.
    pub(crate) fn at(self, column: usize) -> Field {
        Field { row: self, column: Some(column) }
    }
}

/// Where a number stands in a model.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Place {
    /// `known` is the column's name in the schema, and `column` its position in the header.
    Cell { table: &'static str, row: usize, column: usize, known: Option<&'static str> },
    /// `overhead`, `due` or `penalty`.
    Statement(&'static str),
}

/// A number that was read, and how fast it moves with the varied `let`.
#[derive(Clone, Debug)]
pub(crate) struct Dependence {
    pub(crate) place: Place,
    pub(crate) slope: Exact,
    pub(crate) span: Span,
}

/// The `let` that `--vary` names. The model is read at the value written.
#[derive(Clone, Debug)]
pub(crate) struct Varied {
    pub(crate) name: String,
    pub(crate) written: Exact,
    /// In a [`Form`], this parameter is the `let` less its written value. It follows the declared ones.
    pub(crate) parameter: u32,
    pub(crate) dependences: Vec<Dependence>,
}

/// Evaluates cells and `let`s as they are asked for, each once.
pub(crate) struct Sheet<'a> {
    pub(crate) document: &'a Document,
    pub(crate) report: &'a mut Report,
    /// One for each of the document's tables.
    columns: Vec<Columns>,
    symbols: Symbols<'a>,
    periods: Periods,
    states: HashMap<Key, State>,
    /// The formulas that each period needs again; `None` for one that has an error.
    compiled: HashMap<Slot, Option<Rc<Formula>>>,
    /// The arguments of `total`, `overall` and `previous` that have been met, and the position of each.
    arguments: Vec<Rc<Formula>>,
    argument_indices: HashMap<*const Formula, usize>,
    /// Where the comparisons with a text stand that have been checked.
    compared_texts: HashSet<u32>,
    /// Bytes that long numbers, `states` and open formulas take.
    value_bytes: usize,
    /// How each table spells its numbers, once a cell has needed to know.
    habits: Vec<Option<Habits<'a>>>,
    /// Where the commas in calls stand that have been reported.
    doubted_commas: HashSet<u32>,
    varied: Option<Varied>,
}

impl<'a> Sheet<'a> {
    /// Matches the headers to the schemas and declares the names. `vary` names a `let` of the document.
    pub(crate) fn new(document: &'a Document, vary: Option<&str>, report: &'a mut Report) -> Self {
        let columns: Vec<_> =
            document.tables.iter().map(|table| Columns::of(table, report)).collect();
        columns::require_tables(document, report);
        let mut sheet = Self {
            document,
            report,
            columns,
            symbols: Symbols::default(),
            periods: Periods::default(),
            states: HashMap::new(),
            compiled: HashMap::new(),
            arguments: Vec::new(),
            argument_indices: HashMap::new(),
            compared_texts: HashSet::new(),
            value_bytes: 0,
            habits: vec![None; document.tables.len()],
            doubted_commas: HashSet::new(),
            varied: None,
        };
        sheet.find_periods();
        sheet.declare();
        sheet.varied = vary.and_then(|name| sheet.symbols.vary(name));
        sheet
    }

    /// The table of this name, if the model has it.
    pub(crate) fn table(&self, name: &str) -> Option<&'a Table> {
        self.document.tables.iter().find(|table| table.schema.name == name)
    }

    /// The rows of the table of this name; none if the model lacks it.
    pub(crate) fn rows(&self, name: &str) -> impl ExactSizeIterator<Item = RowId> + use<> {
        let table = self.document.tables.iter().position(|table| table.schema.name == name);
        let count = table.map_or(0, |table| self.document.tables[table].rows.len());
        (0..count).map(move |index| RowId { table: table.unwrap_or(0), index })
    }

    /// The row's cell in the column that has this name in the schema.
    pub(crate) fn field(&self, row: RowId, name: &str) -> Field {
        Field { row, column: self.columns[row.table].known(name) }
    }

    /// The row's cell in one of the schema's further columns, such as `initial`.
    pub(crate) fn further_field(&mut self, row: RowId, name: &str) -> Field {
        debug_assert!(self.document.tables[row.table].schema.further_columns().contains(&name));
        let column = self.columns[row.table].find(&self.document.tables[row.table], name);
        column.into_iter().for_each(|column| self.columns[row.table].mark_used(column));
        Field { row, column }
    }

    /// The position of a column with just this header, if nothing has used it so far.
    pub(crate) fn unused_column(&self, table: &str, name: &str) -> Option<usize> {
        let row = self.rows(table).next()?;
        let (table, columns) = (&self.document.tables[row.table], &self.columns[row.table]);
        let is_free = |&column: &usize| {
            !columns.is_used(column) && column_key(table.written_header(column)) == name
        };
        columns.find(table, name).filter(is_free)
    }

    /// How the numbers read so far move with the varied `let`, if there is one.
    pub(crate) fn dependences(&mut self) -> Option<&mut Vec<Dependence>> {
        self.varied.as_mut().map(|varied| &mut varied.dependences)
    }

    pub(crate) fn row_span(&self, row: RowId) -> Span {
        self.document.tables[row.table].rows[row.index].span
    }

    /// The cell if it is filled, else its whole row.
    pub(crate) fn span(&self, field: Field) -> Span {
        self.text(field).map_or(self.row_span(field.row), |cell| cell.span)
    }

    fn written(&self, field: Field) -> Option<&'a Cell> {
        self.document.tables[field.row.table].rows[field.row.index].filled(field.column?)
    }

    /// Whether the cell, or else its column's header, gives it anything.
    pub(crate) fn is_filled(&self, field: Field) -> bool {
        field
            .column
            .and_then(|column| self.cell_target(field.row, column, self.periods.present()))
            .is_some()
    }

    /// The cell as text, unless it is empty. Under a header like `name = Task`, the other column's.
    pub(crate) fn text(&self, field: Field) -> Option<&'a Cell> {
        let alias = || self.columns[field.row.table].alias(field.column?);
        self.written(field).or_else(|| self.written(field.row.at(alias()?)))
    }

    /// The text in a column that every row must fill.
    pub(crate) fn required_text(&mut self, row: RowId, name: &str) -> Result<&'a Cell, Reported> {
        let field = self.field(row, name);
        self.text(field).ok_or_else(|| self.missing(field, name))
    }

    /// Reports that a cell must be filled, unless its whole column is missing: that is reported once.
    pub(crate) fn missing(&mut self, field: Field, name: &str) -> Reported {
        if field.column.is_some() {
            let error = DiagnosticCode::TableEmptyCell.error(format!("this row has no `{name}`"));
            self.report.push(
                error
                    .label(self.row_span(field.row), "here")
                    .hint("fill the cell, or remove the row"),
            );
        }
        Reported
    }

    /// Adds an error to the report.
    pub(crate) fn refuse(&mut self, error: Diagnostic) -> Reported {
        self.report.push(error);
        Reported
    }

    /// A finite number, or `None` for an empty cell.
    pub(crate) fn number(&mut self, field: Field) -> Result<Option<Exact>, Reported> {
        let value = self.value(field)?;
        value.map(|value| self.finite(value, self.place(field), self.span(field))).transpose()
    }

    /// An upper limit, or `None` for an empty cell or `inf`.
    pub(crate) fn limit(&mut self, field: Field) -> Result<Option<Exact>, Reported> {
        match self.value(field)? {
            None | Some(Value::Infinite { negative: false }) => Ok(None),
            Some(value) => self.finite(value, self.place(field), self.span(field)).map(Some),
        }
    }

    /// The finite number in a statement, which `what` names for [`Place::Statement`].
    pub(crate) fn statement_number(
        &mut self,
        cell: &Cell,
        what: &'static str,
    ) -> Result<Exact, Reported> {
        if let Some(number) = self.respell(cell, None) {
            return number;
        }
        let formula = compile(cell, self.report).ok_or(Reported)?;
        let (value, timing) = self.timed_formula(&formula, None)?;
        if timing.is_periodic {
            return Err(self.refuse(of_one_period(cell.span)));
        }
        self.finite(value, Place::Statement(what), cell.span)
    }

    /// The value of a formula that may name the columns of `row`.
    pub(crate) fn formula(
        &mut self,
        formula: &Formula,
        row: Option<RowId>,
    ) -> Result<Value, Reported> {
        self.timed_formula(formula, row).map(|(value, _)| value)
    }

    /// The same, with what it has to do with periods.
    pub(crate) fn timed_formula(
        &mut self,
        formula: &Formula,
        row: Option<RowId>,
    ) -> Result<(Value, Timing), Reported> {
        self.evaluate(formula, row).ok_or(Reported)
    }

    /// A cell's value with its terms in variables and parameters, or `None` for an empty cell.
    pub(crate) fn value(&mut self, field: Field) -> Result<Option<Value>, Reported> {
        Ok(self.timed_value(field)?.map(|(value, _)| value))
    }

    /// The same, with what it has to do with periods.
    pub(crate) fn timed_value(
        &mut self,
        field: Field,
    ) -> Result<Option<(Value, Timing)>, Reported> {
        field.column.map_or(Ok(None), |column| self.cell(field.row, column))
    }

    /// Yes or no; an empty cell is no.
    pub(crate) fn flag(&mut self, field: Field) -> Result<bool, Reported> {
        let text = self.text(field).map(|cell| cell.text.to_lowercase());
        if let Some(flag) = text.as_deref().and_then(yes_or_no) {
            return Ok(flag);
        }
        match text.as_deref() {
            Some(word)
                if word.chars().all(char::is_alphabetic)
                    && !self.is_nothing(word)
                    && self.symbols.find(word).is_none() =>
            {
                let error = DiagnosticCode::TableYesOrNo.error("this cell takes yes or no");
                Err(self.refuse(
                    error
                        .label(self.span(field), "neither")
                        .hint("write `yes` or `no`, or leave it empty"),
                ))
            }
            _ => Ok(self.number(field)?.is_some_and(|number| !number.is_zero())),
        }
    }

    fn place(&self, field: Field) -> Place {
        let (table, column) = (field.row.table, field.column.unwrap_or(0));
        let known = self.columns[table].schema_of(column).map(|known| known.name);
        Place::Cell {
            table: self.document.tables[table].schema.name,
            row: field.row.index,
            column,
            known,
        }
    }

    /// The number in a value, noting how it depends on the varied `let`.
    fn finite(&mut self, value: Value, place: Place, span: Span) -> Result<Exact, Reported> {
        let Value::Finite(Form { constant, terms }) = value else {
            let error = DiagnosticCode::ValueNotFinite.error("this must be a finite number");
            return Err(self
                .refuse(error.label(span, "unlimited").hint("only an upper limit can be `inf`")));
        };
        for term in terms {
            match &mut self.varied {
                Some(varied)
                    if term.variable.is_none() && term.parameter == Some(varied.parameter) =>
                {
                    varied.dependences.push(Dependence { place, slope: term.coefficient, span });
                }
                _ => {
                    let error = DiagnosticCode::ValueNotFixed.error("this must be a fixed number");
                    return Err(self.refuse(
                        error.label(term.span, "this varies").hint("use a number or a `let` here"),
                    ));
                }
            }
        }
        Ok(constant)
    }

    /// An upper limit with its sign changed, as a cost is of a profit; `None` for an empty cell or `inf`.
    pub(crate) fn negated_limit(&mut self, field: Field) -> Result<Option<Exact>, Reported> {
        let known = self.varied.as_ref().map_or(0, |varied| varied.dependences.len());
        let limit = self.limit(field)?;
        let dependences =
            self.varied.iter_mut().flat_map(|varied| &mut varied.dependences[known..]);
        dependences.for_each(|dependence| dependence.slope = -&dependence.slope);
        Ok(limit.map(|limit| -limit))
    }

    /// A finite number, 0 for an empty cell, or `None` for `inf`.
    pub(crate) fn price(&mut self, field: Field) -> Result<Option<Exact>, Reported> {
        match self.value(field)? {
            None => Ok(Some(Exact::ZERO)),
            Some(Value::Infinite { negative: false }) => Ok(None),
            Some(value) => self.finite(value, self.place(field), self.span(field)).map(Some),
        }
    }

    /// Checks what no reader asked for: the remaining `let`s and the unused columns.
    pub(crate) fn finish(mut self) -> Option<Varied> {
        self.settle_lets();
        self.end_periods();
        for (columns, table) in self.columns.iter().zip(&self.document.tables) {
            columns.check_unused(table, self.report);
        }
        self.varied
    }
}

/// What a word in lower case says in a cell that takes yes or no.
pub(crate) fn yes_or_no(word: &str) -> Option<bool> {
    match word {
        "yes" | "y" | "true" | "x" | "✓" => Some(true),
        "no" | "n" | "false" => Some(false),
        _ => None,
    }
}

/// A value of one period stands where there is one for all.
pub(crate) fn of_one_period(span: Span) -> Diagnostic {
    let error = DiagnosticCode::PeriodsNotOnce
        .error("this holds for all periods, and cannot depend on one");
    error.label(span, "of one period").hint("use a `let`, or sum it with `overall`")
}
