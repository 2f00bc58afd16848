//! Indexes the headers and the cells of tables.

use super::formulas::Scope;
use super::{Class, Indexer, Role, Spelling};
use crate::base::{Excerpt, Report, Span, Spelt, fold};
use crate::language::formula::compile;
use crate::language::sheet::{RowId, yes_or_no};
use crate::language::syntax::{Cell, Table};
use crate::model::project::written_links;

impl Indexer<'_> {
    /// Each table's name, its header, and the cells that hold names.
    pub(super) fn names(&mut self) {
        let document = self.sheet.document;
        for (position, table) in document.tables.iter().enumerate() {
            if table.outside.is_none() && !table.origin.is_file {
                let symbol = self.named(Class::Table, table.schema.name);
                self.mention(symbol, table.span, Spelling::Plain, true);
            }
            for (column, heading) in table.header.iter().enumerate() {
                if self.is_in_place(table, &heading.name) {
                    let (symbol, is_main) =
                        (self.column(position, column), document.kind.is_main(table.schema));
                    let defines = is_main || !table.schema.is_matrix;
                    self.mention(symbol, heading.name.span, Spelling::Plain, defines);
                }
            }
        }
        for (position, table) in document.tables.iter().enumerate() {
            let roles = self.index.roles[position].clone();
            for (index, row) in table.rows.iter().enumerate() {
                for (cell, role) in row.cells.iter().zip(&roles) {
                    if let &Role::Names(class, defines) = role
                        && self.is_in_place(table, cell)
                    {
                        self.name(cell, RowId { table: position, index }, class, defines);
                    }
                }
            }
        }
    }

    /// Whether a cell is filled, and is written where its span says. Reading a file makes up some that are not.
    fn is_in_place(&self, table: &Table, cell: &Cell) -> bool {
        !cell.text.is_empty() && table.origin.is_file != self.draft.is_own(cell.span)
    }

    fn name(&mut self, cell: &Cell, row: RowId, class: Class, defines: bool) {
        if class == Class::Source && fold(&cell.text) == "demand" {
            return self.word(cell.span, Class::Column);
        }
        // A constraint with no rule limits the total of the column that has its name.
        if class == Class::Constraint
            && self.sheet.text(self.sheet.field(row, "rule")).is_none()
            && let Some(table) = self.sheet.table_named("variables")
            && let Some(column) = self.sheet.column_in(table, &cell.text)
        {
            let symbol = self.column_of_numbers(table, column);
            return self.mention(symbol, cell.span, Spelling::Plain, false);
        }
        let symbol = self.named(class, &cell.text);
        self.mention(symbol, cell.span, Spelling::Plain, defines);
    }

    /// Every formula in a header or a cell.
    pub(super) fn formulas(&mut self) {
        let tables = &self.sheet.document.tables;
        let columns = || {
            let of = |table: usize| (0..tables[table].header.len()).map(move |it| (table, it));
            (0..tables.len()).flat_map(of)
        };
        self.pending = columns()
            .filter(|&(table, it)| {
                matches!(self.index.roles[table][it], Role::Formulas | Role::Flags)
            })
            .collect();
        for (table, column) in columns().filter(|&(table, _)| !tables[table].origin.is_file) {
            if let Some(formula) = &tables[table].header[column].formula {
                self.formula(formula, 0..formula.text.len(), Scope::cell(table, column));
            }
        }
        self.links();
        while let Some((table, column)) = self.pending.pop() {
            self.cells(table, column, |_, _| true);
        }
        // Nothing reads the rest, so a word there is a remark, unless it is part of arithmetic.
        let is_arithmetic = |cell: &Cell| {
            cell.text.contains(['=', '+', '*', '/', '^', '('])
                && compile(cell, &mut Report::default()).is_some()
        };
        for (table, column) in columns() {
            if self.index.roles[table][column] == Role::Extra {
                self.cells(table, column, |is_number, cell| is_number || is_arithmetic(cell));
            }
        }
    }

    /// The cells of a column that `is_wanted`, which is told whether the cell is a number.
    fn cells(&mut self, position: usize, column: usize, is_wanted: impl Fn(bool, &Cell) -> bool) {
        let table = &self.sheet.document.tables[position];
        let has_flags = self.index.roles[position][column] == Role::Flags;
        for cell in table.rows.iter().filter_map(|row| row.filled(column)) {
            let is_number = cell.text.bytes().all(|byte| byte.is_ascii_digit())
                || Spelt::of(&cell.text).is_some();
            if !self.is_in_place(table, cell) || !is_wanted(is_number, cell) {
                continue;
            } else if is_number {
                self.word(cell.span, Class::Number);
            } else if has_flags && yes_or_no(&cell.text.to_lowercase()).is_some() {
                self.word(cell.span, Class::Keyword);
            } else {
                self.formula(cell, 0..cell.text.len(), Scope::cell(position, column));
            }
        }
    }

    /// The items of a project's `after` column.
    fn links(&mut self) {
        for link in written_links(&mut self.sheet) {
            let table = &self.sheet.document.tables[link.row.table];
            let cell = self.sheet.text(self.sheet.field(link.row, "after"));
            let Some(cell) = cell.filter(|cell| self.is_in_place(table, cell)) else { continue };
            let within = |span: Span| {
                (span.start - cell.span.start) as usize..(span.end - cell.span.start) as usize
            };
            let (symbol, scope) =
                (self.named(Class::Activity, &link.name.0), Scope::row(link.row.table));
            let place = self.placer(cell, scope);
            self.mention(symbol, place(within(link.name.1)), Spelling::Link, false);
            self.word(place(within(link.kind.span)), Class::Keyword);
            if let Some(Excerpt { span, .. }) = link.lag {
                self.formula(cell, within(span), scope);
            }
        }
    }
}
