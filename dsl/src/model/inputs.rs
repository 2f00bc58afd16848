//! The cells of a model with periods that a controller may set, and the model as they move.

use super::{Body, Model};
use crate::base::{Diagnostic, DiagnosticCode, Exact, Report, Severity, Span};
use crate::language::sheet::Sheet;
use crate::language::syntax::{Cell, Document, Statement};

/// The `let` by which inputs are moved. No model is likely to have the name.
pub(crate) const SHIFT: &str = "shift_of_the_inputs";

/// A column of `periods`, or the `initial` of one node or variable.
#[derive(Clone, Debug)]
pub(crate) struct Input {
    pub(crate) name: String,
    pub(crate) span: Span,
    /// The node or the variable, if it is an `initial`.
    pub(crate) owner: Option<String>,
    /// One for each period, or the one `initial`.
    pub(crate) values: Vec<Exact>,
    table: usize,
    column: usize,
    first_row: usize,
}

/// An input, and how fast each of its values moves with [`SHIFT`].
pub(crate) type Move<'a> = (&'a Input, Vec<Exact>);

/// A model's document, with a cell for every input.
pub(crate) struct Inputs {
    document: Document,
    periods: usize,
    /// The columns first.
    pub(crate) all: Vec<Input>,
}

impl Inputs {
    /// `None` if the model has no periods.
    pub(crate) fn of(model: &Model) -> Option<Self> {
        let mut document = Document::clone(model.document.as_deref()?);
        let periods = document.tables.iter().position(|table| table.schema.name == "periods")?;
        let mut all = columns(&document, periods);
        all.extend(initials(&mut document, matches!(model.body, Body::Network(_))));
        let span = document.span;
        let (name, formula) = (Cell::new(SHIFT, span), Cell::new("0", span));
        document.statements.push((span, Statement::Let { name, formula }));
        all.iter().filter(|it| it.owner.is_some()).for_each(|it| it.fix(&mut document));
        Some(Self { document, periods, all })
    }

    /// The model, following [`SHIFT`], with these inputs as plain numbers and moving with it as `moves` say.
    /// A cell that was worked out from another input then no longer follows that.
    ///
    /// With `is_turned`, all else in `periods` comes one period earlier.
    pub(crate) fn moving(
        &self,
        fixed: &[&Input],
        moves: &[Move<'_>],
        is_turned: bool,
    ) -> Result<Model, Vec<Diagnostic>> {
        let mut document = self.document.clone();
        document.tables[self.periods].rows.rotate_left(is_turned.into());
        fixed.iter().for_each(|input| input.fix(&mut document));
        for (input, rates) in moves {
            input.write(&mut document, |at, value| {
                format!("{} + {SHIFT} * ({})", value.to_formula(), rates[at].to_formula())
            });
        }
        let mut report = Report::default();
        Model::evaluate(document.into(), Some(SHIFT), &mut report).ok_or_else(|| {
            report.into_sorted().into_iter().filter(|it| it.severity == Severity::Error).collect()
        })
    }

    /// Why the model is not linear in these inputs together, if it is not.
    pub(crate) fn nonlinearity(&self, moves: &[Move<'_>]) -> Option<Diagnostic> {
        let errors = self.moving(&[], moves, false).err()?;
        errors.into_iter().find(|it| it.typed_code() != DiagnosticCode::ProgramPricesAndLimits)
    }
}

impl Input {
    fn fix(&self, document: &mut Document) {
        self.write(document, |_, value| value.to_formula());
    }

    fn write(&self, document: &mut Document, formula: impl Fn(usize, &Exact) -> String) {
        let rows = &mut document.tables[self.table].rows[self.first_row..];
        for (at, (row, value)) in rows.iter_mut().zip(&self.values).enumerate() {
            let span = row.filled(self.column).map_or(row.span, |cell| cell.span);
            row.set(self.column, Cell::new(format!("={}", formula(at, value)), span));
        }
    }
}

/// The columns that hold numbers, and have no formula in their header.
fn columns(document: &Document, table: usize) -> Vec<Input> {
    let mut report = Report::default();
    let mut sheet = Sheet::new(document, None, &mut report);
    let headings = document.tables[table].header.iter().enumerate().skip(1);
    let inputs = headings.filter(|(_, it)| it.formula.is_none()).filter_map(|(column, heading)| {
        let cells = sheet.rows("periods").map(|row| sheet.number(row.at(column)).ok());
        let values =
            cells.map(|value| value.map(Option::unwrap_or_default)).collect::<Option<_>>()?;
        let (name, span) =
            (document.tables[table].written_header(column).to_owned(), heading.name.span);
        Some(Input { name, span, owner: None, values, table, column, first_row: 0 })
    });
    inputs.collect()
}

/// The `initial` of each node that stores, or of each variable. The column is added if it is missing.
fn initials(document: &mut Document, is_network: bool) -> Vec<Input> {
    let (table_name, key) = if is_network { ("nodes", "node") } else { ("variables", "name") };
    let Some(table) = document.tables.iter().position(|it| it.schema.name == table_name) else {
        return Vec::new();
    };
    let mut report = Report::default();
    let mut sheet = Sheet::new(document, None, &mut report);
    let (added, mut inputs) = (document.tables[table].header.len(), Vec::new());
    for row in sheet.rows(table_name) {
        let field = match is_network {
            true => sheet.field(row, "initial"),
            false => sheet.further_field(row, "initial"),
        };
        let stores = |name| sheet.is_filled(sheet.field(row, name));
        let is_wanted = !is_network || ["storage", "initial"].into_iter().any(stores);
        let owner = sheet.text(sheet.field(row, key)).filter(|_| is_wanted);
        if let (Some(owner), Ok(value)) = (owner, sheet.number(field)) {
            inputs.push(Input {
                name: format!("initial {}", owner.text),
                span: sheet.span(field),
                owner: Some(owner.text.to_string()),
                values: vec![value.unwrap_or_default()],
                table,
                column: field.column().unwrap_or(added),
                first_row: row.index,
            });
        }
    }
    if inputs.iter().any(|input| input.column == added) {
        document.tables[table].add_column("initial", |row| Cell::new("", row.span));
    }
    inputs
}
