//! A search tree as constants, with its look-up.

use super::{Items, slice};
use crate::export::device::Format;
use crate::export::device::lower::Tree;
use crate::export::device::names::joined;

pub(super) fn write(items: &mut Items, tree: &Tree, format: Format) {
    let (bits, wide) = (format!("i{}", format.width()), format!("i{}", 2 * format.width()));
    let index = format!("u{}", tree.index_bits());
    items.indices(&tree.parameters, "usize", |position| position.to_string());
    items.module("The columns of a plan.", &tree.columns, "usize", |it| it.to_string());
    items.names("column", tree.columns.members.iter().map(|member| member.name.clone()));
    items.constant("How many parameters a place has.", "PARAMETERS", "usize", tree.ranges.len());
    items.constant("How many numbers a plan has.", "COLUMNS", "usize", tree.columns.members.len());
    let ranges = tree.ranges.iter().map(|[from, to]| format!("[n({from}), n({to})]"));
    items.constant(
        "Each parameter's least and greatest value.",
        "RANGES",
        "&[[Number; 2]]",
        slice(ranges),
    );

    let mut array = |doc: &str, name: &str, kind: String, elements: String| {
        items.add(format_args!("// {doc}\nconst {name}: &[{kind}] = {elements};"));
    };
    let rows = || tree.rows.iter();
    let coefficients = slice(rows().map(|row| format!("[{}]", joined(&row.coefficients))));
    array(
        "A row is (constant + coefficients times the parameters' bits) >> shift.",
        "CONSTANTS",
        wide.clone(),
        slice(rows().map(|row| row.constant)),
    );
    array(
        "Each row's coefficients.",
        "COEFFICIENTS",
        format!("[{bits}; PARAMETERS]"),
        coefficients,
    );
    array(
        "Each row's shift.",
        "SHIFTS",
        "u8".to_owned(),
        format!("&[{}]", joined(rows().map(|row| row.shift))),
    );
    let tests = slice(tree.tests.iter().map(|test| format!("[{}]", joined(test))));
    array(
        "A row, and where to go on if it is negative and if not. After the tests come the regions.",
        "TESTS",
        format!("[{index}; 3]"),
        tests,
    );
    let plans = slice(tree.plans.iter().map(|plan| format!("[{}]", joined(plan))));
    array(
        "The row of each number of each region.",
        "PLANS",
        format!("[{index}; {}]", tree.plans[0].len()),
        plans,
    );

    if let Some(objective) = tree.objective {
        items.add(format_args!(
            "/// The {objective} at a place, or `None` outside the ranges or where there is no optimum.
pub fn objective(at: [Number; PARAMETERS]) -> Option<Number> {{
    look_up(&at, COLUMNS)
}}"
        ));
    }
    items.add(include_str!("search.txt").trim_end().replace("WIDE", &wide).replace("BITS", &bits));
}
