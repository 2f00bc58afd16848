//! Matches a table's header to its schema.

use std::rc::Rc;

use foldhash::HashMap;

use super::extras;
use crate::base::{
    Diagnostic, DiagnosticCode, Names, Report, column_key, fold, fold_key, listed, slip,
    without_unit,
};
use crate::language::formula::{Formula, Reference, compile};
use crate::language::schema::{Holds, Known};
use crate::language::syntax::{Document, Table};

/// What stands in a column's empty cells.
#[derive(Clone)]
pub(super) enum Fill {
    Nothing,
    Formula(Rc<Formula>),
    /// A formula that could not be compiled, as the report says.
    Broken,
}

struct Column {
    key: String,
    known: Option<&'static Known>,
    formula: Fill,
    /// The column that a text column's formula names.
    alias: Option<usize>,
    used: bool,
}

/// What each column of one table is.
pub(super) struct Columns {
    columns: Vec<Column>,
    by_key: HashMap<String, usize>,
    known: Vec<(&'static str, usize)>,
}

impl Columns {
    pub(super) fn of(table: &Table, report: &mut Report) -> Self {
        let mut this = Self { columns: Vec::new(), by_key: HashMap::default(), known: Vec::new() };
        for (position, heading) in table.header.iter().enumerate() {
            let key = if table.schema.is_matrix {
                fold(&heading.name.text)
            } else {
                column_key(&heading.name.text)
            };
            let mut known = table.schema.known(&key);
            // A matrix's corner is no column name.
            if !key.is_empty() && (position > 0 || !table.schema.is_matrix) {
                let first = *this.by_key.entry(key.clone()).or_insert(position);
                if first != position {
                    report.push(repeated(table, first, position));
                    known = None;
                }
            }
            this.known.extend(known.map(|known| (known.name, position)));
            let formula = heading.formula.as_ref().map_or(Fill::Nothing, |cell| {
                compile(cell, report).map_or(Fill::Broken, |formula| Fill::Formula(formula.into()))
            });
            this.columns.push(Column { key, known, formula, alias: None, used: false });
        }
        // In `cost = Cost * 1000`, the formula means the file's column.
        for (position, header) in table.origin.headers.iter().enumerate().rev() {
            this.by_key.entry(column_key(without_unit(header))).or_insert(position);
            this.by_key.insert(column_key(header), position);
        }
        for (position, header) in table.origin.headers.iter().enumerate() {
            let key = column_key(without_unit(header));
            if this.by_key.get(&key).is_some_and(|&other| other >= table.origin.headers.len()) {
                this.by_key.insert(key, position);
            }
        }
        (0..this.columns.len()).for_each(|position| this.link(table, position));
        this
    }

    /// Notes the columns that a column's formula names.
    fn link(&mut self, table: &Table, position: usize) {
        let Fill::Formula(formula) = self.columns[position].formula.clone() else {
            return;
        };
        for (reference, span) in &formula.references {
            let Reference::Name(name) = reference else {
                continue;
            };
            let Some(other) = self.find(table, name) else {
                continue;
            };
            self.mark_used(other);
            if *span == formula.span
                && self.schema_of(position).is_some_and(|known| known.holds == Holds::Text)
            {
                self.columns[position].alias = Some(other);
            }
        }
    }

    pub(super) fn known(&self, name: &str) -> Option<usize> {
        self.known.iter().find(|(known, _)| *known == name).map(|&(_, position)| position)
    }

    /// The column that a formula means by this name.
    pub(super) fn find(&self, table: &Table, name: &str) -> Option<usize> {
        // A name of one word is its own key, once folded.
        let is_folded = table.schema.is_matrix || name.bytes().all(|it| it.is_ascii_alphanumeric());
        let key = if is_folded { fold_key(name) } else { column_key(name).into() };
        self.by_key.get(&*key).copied()
    }

    pub(super) fn schema_of(&self, position: usize) -> Option<&'static Known> {
        self.columns.get(position)?.known
    }

    pub(super) fn formula(&self, position: usize) -> Fill {
        self.columns[position].formula.clone()
    }

    pub(super) fn alias(&self, position: usize) -> Option<usize> {
        self.columns[position].alias
    }

    /// Whether the column is known to hold numbers: the solver or a formula reads it as such.
    pub(super) fn is_numeric(&self, table: &Table, position: usize) -> bool {
        match &self.columns[position] {
            _ if table.schema.is_matrix => position > 0,
            Column { known: Some(known), .. } => known.holds != Holds::Text,
            column => column.used && self.columns.iter().all(|other| other.alias != Some(position)),
        }
    }

    pub(super) fn is_used(&self, position: usize) -> bool {
        self.columns[position].used
    }

    pub(super) fn mark_used(&mut self, position: usize) {
        self.columns[position].used = true;
    }

    /// Reports each known column that is absent while required, or while an unused column resembles it.
    pub(super) fn check_unused(&self, table: &Table, report: &mut Report) {
        self.check_extras(table, report);
        if table.header.is_empty() || table.origin.is_file {
            return;
        }
        let unused = || {
            self.columns
                .iter()
                .zip(&table.header)
                .filter(|(column, _)| column.known.is_none() && !column.used)
        };
        for known in table.schema.columns.iter().filter(|known| self.known(known.name).is_none()) {
            let name = known.name;
            let misspelt = unused().find(|(column, _)| resembles(&column.key, name));
            let synonym =
                unused().find(|(column, _)| known.synonyms.contains(&without_unit(&column.key)));
            if let Some((_, heading)) = misspelt.or(synonym.filter(|_| known.required)) {
                let message =
                    format!("`{}` is not a column of `{}`", heading.name.text, table.schema.name);
                let error = DiagnosticCode::TableUnknownColumn.error(message);
                report.push(
                    error
                        .label(heading.name.span, "no formula uses it either")
                        .suggest(Some(name), ""),
                );
            } else if let Some((_, heading)) = synonym
                .filter(|_| known.holds != Holds::Text || name == "after" || name == "two way")
            {
                let warning = DiagnosticCode::TableIgnoredColumn
                    .warning(format!("the column `{}` is ignored", heading.name.text));
                report.push(
                    warning.label(heading.name.span, "nothing uses it").suggest(Some(name), ""),
                );
            } else if known.required {
                let headers = listed(table.header.iter().map(|heading| &heading.name.text));
                let span = table
                    .header
                    .iter()
                    .map(|heading| heading.name.span)
                    .reduce(|a, b| a.to(b))
                    .unwrap_or(table.span);
                let error = DiagnosticCode::TableMissingColumn
                    .error(format!("`{}` needs a `{name}` column", table.schema.name));
                report.push(
                    error
                        .label(span, "this header has none")
                        .hint(format!("the header has {headers}; add `{name}`, or rename one")),
                );
            }
        }
        self.check_unnamed(table, report);
    }

    /// Reports the unused columns that stand for none of ours, and yet were meant to matter.
    fn check_extras(&self, table: &Table, report: &mut Report) {
        let is_absent = |known: &&Known| self.known(known.name).is_none();
        let is_extra = |&position: &usize| {
            let column = &self.columns[position];
            let stands_for = |known: &Known| {
                known.synonyms.contains(&without_unit(&column.key))
                    || resembles(&column.key, known.name)
            };
            column.known.is_none()
                && !column.used
                && !table.schema.columns.iter().filter(is_absent).any(stands_for)
        };
        // A file's columns of predecessors are found as it is read.
        let named = self
            .known("name")
            .filter(|_| table.schema.name == "activities" && !table.origin.is_file);
        let mut names = None;
        for position in (0..self.columns.len()).filter(is_extra) {
            let finding = extras::unsupported(table, position).or_else(|| {
                let named = named?;
                let names = names.get_or_insert_with(|| {
                    let mut names = Names::default();
                    for cell in table.rows.iter().filter_map(|row| row.filled(named)) {
                        names.enter(&cell.text);
                    }
                    names
                });
                extras::links(table, position, names)
            });
            finding.into_iter().for_each(|finding| report.push(finding));
        }
    }

    /// Reports a value under an empty header, which nothing could read.
    fn check_unnamed(&self, table: &Table, report: &mut Report) {
        let unnamed = (0..self.columns.len())
            .filter(|&position| self.columns[position].key.is_empty() && !table.schema.is_matrix);
        for position in unnamed {
            if let Some(cell) = table
                .rows
                .iter()
                .filter_map(|row| row.cells.get(position))
                .find(|cell| !cell.text.is_empty())
            {
                let warning = DiagnosticCode::TableIgnoredColumn
                    .warning("a column with no header is ignored");
                report.push(
                    warning.label(cell.span, "in that column").hint("give the column a name"),
                );
            }
        }
    }
}

/// Whether a header looks like a slip for a known column, or like that column with a unit after it.
fn resembles(key: &str, known: &str) -> bool {
    let with_unit =
        key.strip_prefix(known).is_some_and(|rest| rest.trim_start().starts_with(['(', '[']));
    // Among three-letter words only a swap or a lost letter is a slip: `bin` is no `min`.
    let other_word = key.len() == 3 && known.len() <= 3 && !key.starts_with(&known[..1]);
    with_unit || (slip(key, known).is_some() && !other_word && !(key == "note" && known == "node"))
}

fn repeated(table: &Table, first: usize, again: usize) -> Diagnostic {
    let name = &table.header[again].name;
    DiagnosticCode::TableRepeatedColumn
        .error(format!("there are two columns `{}`", name.text))
        .label(name.span, "again here")
        .label(table.header[first].name.span, "first here")
        .hint("rename or remove one")
}

/// Reports it if the model lacks the table that its kind needs.
pub(super) fn require_tables(document: &Document, report: &mut Report) {
    if !document.tables.iter().any(|table| document.kind.is_main(table.schema)) {
        let schema = &document.kind.tables()[0];
        let error = DiagnosticCode::TableMissing
            .error(format!("a {} needs a `{}` table", document.kind, schema.name));
        let hint = format!("write `{}` alone on a line, then a header row", schema.name);
        report.push(error.label(document.span, "this model has none").hint(hint));
    }
}
