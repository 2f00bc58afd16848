//! The Θ-matrix of a step, and the iterates of its recursion.

use std::io::{self, Write};

use npl_dsl::Exact;
use npl_dsl::network::trace::ThetaMatrix;

use crate::present::output::{Datum, Listing, table};
use crate::present::plan::transport::limit;

/// One table: a row for each node, with its entries of Θ and then its iterates, which are called `letter`.
pub(super) fn write(out: &mut dyn Write, matrix: &ThetaMatrix, letter: &str) -> io::Result<()> {
    writeln!(
        out,
        "  Θ from row i to column j, with · for ∞; then {letter}ᵏ⁺¹(i) = min over j of Θ(i,j) + {letter}ᵏ(j)"
    )?;
    let raised = |power: usize| {
        power
            .to_string()
            .bytes()
            .filter_map(|digit| "⁰¹²³⁴⁵⁶⁷⁸⁹".chars().nth(usize::from(digit - b'0')))
            .collect::<String>()
    };
    let numbers = (1..=matrix.nodes.len()).map(|node| node.to_string());
    let iterates = (0..matrix.iterates.len()).map(|round| format!("{letter}{}", raised(round)));
    let columns = ["i", "node"]
        .map(str::to_owned)
        .into_iter()
        .chain(numbers)
        .chain([String::new()])
        .chain(iterates);
    let rows =
        matrix.nodes.iter().zip(&matrix.entries).enumerate().map(|(node, (name, entries))| {
            let entries =
                entries.iter().map(|entry| entry.as_ref().map_or("·".into(), Datum::from));
            let iterates = matrix.iterates.iter().map(|values| limit(values[node].as_ref()));
            Vec::from_iter(
                [Datum::count(node as u64 + 1), name.as_str().into()]
                    .into_iter()
                    .chain(entries)
                    .chain(["│".into()])
                    .chain(iterates),
            )
        });
    table(out, Listing::new(columns, rows), usize::MAX)?;
    writeln!(out)
}

/// Its field of a step in JSON, if it has one.
pub(super) fn field(matrix: Option<ThetaMatrix>) -> Option<(&'static str, Datum<'static>)> {
    let rows = |rows: Vec<Vec<Option<Exact>>>| rows.into_iter().map(Datum::from_iter).collect();
    let ThetaMatrix { nodes, entries, iterates, .. } = matrix?;
    let fields = [
        ("nodes", nodes.into_iter().collect()),
        ("entries", rows(entries)),
        ("iterates", rows(iterates)),
    ];
    Some(("theta_matrix", Datum::record(fields)))
}
