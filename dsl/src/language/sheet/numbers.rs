//! Reads a cell that is spelt as a spreadsheet shows it, with the rest of its table as evidence.

use super::{Reported, RowId, Sheet};
use crate::base::{
    Diagnostic, DiagnosticCode, Exact, Spelt, UNCALCULATED, is_date, is_error_value, is_pair,
};
use crate::language::formula::{Comma, Formula};
use crate::language::syntax::{Cell, Origin};

/// What a table's cells show of its way with numbers.
#[derive(Clone, Copy, Default)]
pub(super) struct Habits<'a> {
    /// A cell that reads only with a decimal point, and one that reads only with a decimal comma.
    point: Option<&'a Cell>,
    comma: Option<&'a Cell>,
    /// The first currency met.
    currency: Option<&'static str>,
    has_explained: bool,
}

/// Whether a table's decimal mark is the comma.
#[derive(Clone, Copy)]
pub(crate) enum Commas<'a> {
    /// This cell shows that it is.
    Decimal(&'a Cell),
    /// Semicolons divide the cells.
    Likely,
    Unknown,
    NotDecimal,
}

fn is_stored(origin: &Origin, cell: &Cell) -> bool {
    origin.stored_numbers.binary_search(&cell.span.start).is_ok()
}

impl<'a> Sheet<'a> {
    /// The number in a cell of `table` or in a statement. `None` if the text is to be read as a formula.
    pub(super) fn respell(
        &mut self,
        cell: &Cell,
        table: Option<usize>,
    ) -> Option<Result<Exact, Reported>> {
        let origin = table.map(|table| &self.document.tables[table].origin);
        let is_file = origin.is_some_and(|origin| origin.is_file);
        if origin.is_none_or(|origin| is_stored(origin, cell))
            && let Ok(number) = cell.text.parse()
        {
            return Some(Ok(number));
        }
        if self.symbols.find(&cell.text).is_some() {
            return None;
        }
        let Some(spelt) = Spelt::of(&cell.text) else {
            return self.no_number(cell, is_file).map(|error| Err(self.refuse(error)));
        };
        if spelt.in_brackets && !is_file && spelt.currency.is_none() {
            let warning =
                DiagnosticCode::NumberBrackets.warning("a spreadsheet would read this as negative");
            let hint = "remove the brackets, and write `-` if it is negative";
            self.report.push(warning.label(cell.span, "read as positive").hint(hint));
            return None;
        }
        if let (Some(currency), Some(table)) = (spelt.currency, table) {
            self.check_currency(cell, currency, table);
        }
        Some(match spelt.certain() {
            Some(number) => Ok(number.clone()),
            None => self.decide(cell, spelt, table),
        })
    }

    /// The error for what a formula would misread, or refuse for the wrong reason.
    fn no_number(&self, cell: &Cell, is_file: bool) -> Option<Diagnostic> {
        let text = &*cell.text;
        let names_a_value = || {
            text.split(|c: char| !c.is_alphanumeric()).any(|word| {
                word.starts_with(char::is_alphabetic) && self.symbols.find(word).is_some()
            })
        };
        let error = if is_error_value(text) {
            return Some(error_value(cell));
        } else if is_date(text) && !names_a_value() {
            DiagnosticCode::NumberDate.error(format!("`{text}` is a date or a time of day, not a number"))
                .hint("write a number, counting time from the start; if a spreadsheet made this of a number, format the cell as a number and type it again; a formula starts with `=`")
        } else if is_file && is_pair(text) {
            DiagnosticCode::NumberDate
                .error(format!("`{text}` could be a date, a range or arithmetic"))
                .hint(format!("write one number, or `={text}` for arithmetic"))
        } else {
            return None;
        };
        Some(error.label(cell.span, "a number is needed here"))
    }

    fn habits(&mut self, table: usize) -> &mut Habits<'a> {
        let (written, columns) = (&self.document.tables[table], &self.columns[table]);
        self.habits[table].get_or_insert_with(|| {
            let mut habits = Habits::default();
            let numeric =
                (0..written.header.len()).filter(|&column| columns.is_numeric(written, column));
            let cells = numeric
                .flat_map(|column| written.rows.iter().filter_map(move |row| row.filled(column)));
            for cell in cells
                .filter(|cell| cell.text.contains(['.', ',']) && !is_stored(&written.origin, cell))
            {
                match Spelt::of(&cell.text) {
                    Some(Spelt { by_comma: None, .. }) => {
                        habits.point = habits.point.or(Some(cell))
                    }
                    Some(Spelt { by_point: None, .. }) => {
                        habits.comma = habits.comma.or(Some(cell))
                    }
                    _ => {}
                }
            }
            habits
        })
    }

    fn check_currency(&mut self, cell: &Cell, currency: &'static str, table: usize) {
        let first = *self.habits(table).currency.get_or_insert(currency);
        if first != currency {
            let warning = DiagnosticCode::NumberCurrencies
                .warning(format!("this table has amounts in `{first}` and in `{currency}`"));
            self.report.push(
                warning
                    .label(cell.span, "taken one for one")
                    .hint("convert the amounts to one currency"),
            );
        }
    }

    /// The cells that show a decimal point and a decimal comma: in this table, or else in the model's other own tables.
    fn evidence(&mut self, table: Option<usize>, may_look_further: bool) -> [Option<&'a Cell>; 2] {
        let tables = &self.document.tables;
        let is_own = |table: &usize| !tables[*table].origin.is_file;
        let further = (0..tables.len())
            .filter(|other| may_look_further && table.iter().chain([other]).all(is_own));
        let mut marks = table.into_iter().chain(further).map(|table| {
            let habits = self.habits(table);
            [habits.point, habits.comma]
        });
        marks.find(|marks| marks.iter().any(Option::is_some)).unwrap_or_default()
    }

    /// Whether a comma between digits may be a decimal mark in this row's table, or else in the model.
    pub(crate) fn commas(&mut self, row: Option<RowId>) -> Commas<'a> {
        let table = row.map(|row| row.table);
        match self.evidence(table, true) {
            [_, Some(witness)] => Commas::Decimal(witness),
            [Some(_), None] => Commas::NotDecimal,
            _ if table.is_some_and(|table| self.document.tables[table].origin.semicolons) => {
                Commas::Likely
            }
            _ => Commas::Unknown,
        }
    }

    /// Reports each comma in a formula's calls that may be part of a number, once.
    pub(super) fn check_commas(&mut self, formula: &Formula, row: Option<RowId>) {
        for comma in &formula.commas {
            let doubt = DiagnosticCode::NumberAmbiguous
                .error("this could be one number or two arguments")
                .hint(Comma::HINT);
            let finding = match self.commas(row) {
                Commas::Decimal(witness) => {
                    doubt.label(comma.span, "which?").label(witness.span, "a decimal comma")
                }
                commas if comma.is_suspect || matches!(commas, Commas::Likely) => {
                    doubt.label(comma.span, "read as two").into_warning()
                }
                _ => continue,
            };
            if self.doubted_commas.insert(comma.span.start) {
                self.report.push(finding);
            }
        }
    }

    /// Chooses between the two readings of a number such as `1,500`.
    fn decide(
        &mut self,
        cell: &Cell,
        spelt: Spelt,
        table: Option<usize>,
    ) -> Result<Exact, Reported> {
        let (by_point, by_comma) =
            (spelt.by_point.unwrap_or_default(), spelt.by_comma.unwrap_or_default());
        let semicolons = table.is_some_and(|table| self.document.tables[table].origin.semicolons);
        // `1.500` is the language's own way to write 1.5, unless something speaks against it.
        let is_ordinary = !cell.text.contains(',') && spelt.currency.is_none() && !semicolons;
        let (number, mark, witness) = match self.evidence(table, !is_ordinary) {
            [_, None] if is_ordinary => return Ok(by_point),
            [Some(witness), None] => (by_point, "point", witness),
            [None, Some(witness)] => (by_comma, "comma", witness),
            [point, comma] => {
                let (small, large) = if by_point.abs() < by_comma.abs() {
                    (by_point, by_comma)
                } else {
                    (by_comma, by_point)
                };
                let error = DiagnosticCode::NumberAmbiguous
                    .error(format!("`{}` could be {large} or {small}", cell.text))
                    .label(cell.span, "a thousands separator, or a decimal mark?")
                    .hint(format!("write `{large}` or `={small}`"));
                let witnesses = point
                    .zip(Some("a decimal point"))
                    .into_iter()
                    .chain(comma.zip(Some("a decimal comma")));
                return Err(self.refuse(
                    witnesses.fold(error, |error, (witness, mark)| error.label(witness.span, mark)),
                ));
            }
        };
        if table.is_none_or(|table| !std::mem::replace(&mut self.habits(table).has_explained, true))
        {
            let note = DiagnosticCode::NumberDecimalMark
                .note(format!("`{}` is read as {number}, and others like it alike", cell.text));
            let note = note
                .label(cell.span, "here")
                .label(witness.span, format!("since the decimal mark here is a {mark}"));
            self.report.push(note.hint("numbers without thousands separators leave no doubt"));
        }
        Ok(number)
    }
}

/// A cell that holds `#REF!` or the like.
pub(crate) fn error_value(cell: &Cell) -> Diagnostic {
    let (message, hint) = match &*cell.text {
        UNCALCULATED => (
            "this formula was saved without its value".to_owned(),
            "open the workbook in a spreadsheet program and save it",
        ),
        text if text.starts_with("##") => (
            format!("`{text}` is all that a narrow column shows"),
            "widen the column, and copy or save again",
        ),
        text => (
            format!("`{text}` is a spreadsheet's error value"),
            "mend the formula in the spreadsheet, and save again",
        ),
    };
    DiagnosticCode::NumberErrorValue.error(message).label(cell.span, "no value here").hint(hint)
}
