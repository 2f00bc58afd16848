//! Name resolution: what a name in a formula stands for, whatever the row and the period.

use super::{Sheet, Symbol};
use crate::base::fold;
use crate::language::schema::{Holds, Known};

/// Tables and columns are positions in the document and in the header.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Meaning {
    Symbol(Symbol),
    /// Of the formula's own table, or of `periods`.
    Column {
        table: usize,
        column: usize,
    },
    Infinity,
    /// This column, and something else too.
    Ambiguous {
        table: usize,
        column: usize,
    },
    Unknown,
}

impl Sheet<'_> {
    /// What a name means in a formula of `table` that fills its column `own`.
    /// A name may be both defined and a column only where the column cannot be meant, as in `cost = cost * 2`.
    pub(crate) fn meaning(&self, name: &str, table: Option<usize>, own: Option<usize>) -> Meaning {
        let [column, of_periods] = self.columns_named(name, table);
        let symbol = self.symbols.find(name);
        let shadows = |&(table, column): &(usize, usize)| {
            let is_text = self.known(table, column).is_some_and(|it| it.holds == Holds::Text);
            own != Some(column) && !is_text && !self.document.tables[table].schema.is_matrix
        };
        let rival = column.filter(shadows).filter(|_| symbol.is_some() || of_periods.is_some());
        if let Some((table, column)) = rival.or(of_periods.filter(|_| symbol.is_some())) {
            return Meaning::Ambiguous { table, column };
        }
        match (symbol, of_periods.or(column)) {
            (Some(symbol), _) => Meaning::Symbol(symbol),
            (None, Some((table, column))) => Meaning::Column { table, column },
            _ if ["inf", "infinity", "unlimited"].contains(&fold(name).as_str()) => {
                Meaning::Infinity
            }
            _ => Meaning::Unknown,
        }
    }

    /// The table and the column that a formula of `table` compares with a text under this name.
    pub(crate) fn compared_column(
        &self,
        name: &str,
        table: Option<usize>,
    ) -> Option<(usize, usize)> {
        let [column, of_periods] = self.columns_named(name, table);
        column.or(of_periods)
    }

    /// The column of this name in `table`, unless that is `periods`; and the one in `periods`.
    fn columns_named(&self, name: &str, table: Option<usize>) -> [Option<(usize, usize)>; 2] {
        [table.filter(|&table| !self.periods.is_table(table)), self.periods.table()]
            .map(|table| Some((table?, self.column_in(table?, name)?)))
    }

    /// The column that a formula means by this name.
    pub(crate) fn column_in(&self, table: usize, name: &str) -> Option<usize> {
        self.columns[table].find(&self.document.tables[table], name)
    }

    pub(crate) fn table_named(&self, name: &str) -> Option<usize> {
        self.document.tables.iter().position(|it| it.schema.name.eq_ignore_ascii_case(name))
    }

    /// What the solver reads a column as.
    pub(crate) fn known(&self, table: usize, column: usize) -> Option<&'static Known> {
        self.columns[table].schema_of(column)
    }

    /// The column whose texts fill this one, as under a header like `name = Task`.
    pub(crate) fn alias(&self, table: usize, column: usize) -> Option<usize> {
        self.columns[table].alias(column)
    }
}
