//! What the cells of each column hold.

use super::Class;
use crate::base::fold;
use crate::language::schema::Holds;
use crate::language::sheet::Sheet;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Role {
    /// Names of this class, and whether the column is the one that defines them.
    Names(Class, bool),
    Predecessors,
    Formulas,
    /// Yes, no, or a formula.
    Flags,
    /// An extra column: only a formula that uses it tells whether it holds numbers.
    Extra,
}

/// The role of each column of a table.
pub(super) fn roles(sheet: &Sheet<'_>, table: usize) -> Vec<Role> {
    let columns = 0..sheet.document.tables[table].header.len();
    let mut roles: Vec<Role> =
        columns.clone().map(|column| own_role(sheet, table, column)).collect();
    for column in columns {
        if let Some(other) = sheet.alias(table, column).filter(|&it| roles[it] == Role::Extra) {
            roles[other] = roles[column];
        }
    }
    roles
}

fn own_role(sheet: &Sheet<'_>, table: usize, column: usize) -> Role {
    let schema = sheet.document.tables[table].schema;
    match (schema.name, reserved(sheet, table, column)) {
        _ if schema.is_matrix && column == 0 => {
            Role::Names(Class::Source, sheet.document.kind.is_main(schema))
        }
        _ if schema.is_matrix => Role::Formulas,
        ("periods", _) if column == 0 => Role::Names(Class::Period, true),
        (_, None) => Role::Extra,
        (_, Some("two way" | "once")) => Role::Flags,
        (_, Some("after")) => Role::Predecessors,
        (_, Some("node")) => Role::Names(Class::Node, true),
        ("branches", Some("from" | "to")) => Role::Names(Class::Node, false),
        ("branches", Some("name")) => Role::Names(Class::Branch, true),
        ("activities", Some("from" | "to")) => Role::Names(Class::Event, false),
        ("activities", Some("name")) => Role::Names(Class::Activity, true),
        ("options", Some("activity")) => Role::Names(Class::Activity, false),
        ("variables", Some("name")) => Role::Names(Class::Variable, true),
        ("constraints", Some("name")) => Role::Names(Class::Constraint, true),
        _ => Role::Formulas,
    }
}

/// The language's name for a column, if it gives the column a meaning.
pub(super) fn reserved(sheet: &Sheet<'_>, table: usize, column: usize) -> Option<&'static str> {
    let mut further = sheet.document.tables[table].schema.further_columns().iter().copied();
    let known = sheet.known(table, column).map(|known| known.name);
    known.or_else(|| further.find(|name| sheet.column_in(table, name) == Some(column)))
}

/// Whether a column of a matrix is a destination.
pub(super) fn is_destination(sheet: &Sheet<'_>, table: usize, column: usize) -> bool {
    let table = &sheet.document.tables[table];
    table.schema.is_matrix && column > 0 && fold(&table.header[column].name.text) != "supply"
}

/// What the language says of an empty cell in a column of its own.
pub(super) fn if_empty(holds: Holds, is_required: bool) -> &'static str {
    match holds {
        _ if is_required => "required",
        Holds::NumberOrZero => "0 if empty",
        Holds::Limit => "unlimited if empty",
        Holds::Text | Holds::Number => "optional",
    }
}
