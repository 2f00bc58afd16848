//! A table as constants, with its look-up.

use super::{Items, slice};
use crate::export::device::Format;
use crate::export::device::lower::Rows;
use crate::export::device::names::comment;

pub(super) fn write(items: &mut Items, table: &Rows, format: Format) {
    let mut first = 0;
    for group in &table.columns {
        let doc = format!("The column of each {}.", group.word);
        items.module(&doc, group, "usize", |index| (first + index).to_string());
        first += group.members.len();
    }
    items.names("column", table.column_names());
    items.constant("How many numbers a plan has.", "COLUMNS", "usize", table.width());

    let column = |index: usize| slice(table.rows.iter().map(|row| format!("n({})", row[index])));
    let doc = format!("The {} at each breakpoint, ascending.", comment(&table.axes.parameter));
    items.constant(&doc, "AT", "&[Number]", column(0));
    items.constant(
        &format!("The {} there.", table.axes.objective),
        "OBJECTIVE",
        "&[Number]",
        column(1),
    );
    let plans = table.rows.iter().map(|row| {
        let numbers: Vec<_> = row[2..].iter().map(|value| format!("n({value})")).collect();
        format!("[{}]", numbers.join(", "))
    });
    items.constant("The plan there.", "PLANS", "&[[Number; COLUMNS]]", slice(plans));
    items.constant(
        "Whether a plan holds up to the next breakpoint, or else changes steadily.",
        "JUMPS",
        "bool",
        table.jumps,
    );
    items.add(
        include_str!("look_up.txt").trim_end().replace("UNSIGNED", &format!("u{}", format.width())),
    );
}
