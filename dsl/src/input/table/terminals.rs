//! Gives sources and sinks to a network that is only a list of branches.

use crate::base::limits::{NAMED_NODES, too_many_places};
use crate::base::{Diagnostic, DiagnosticCode, Names, Report, listed};
use crate::language::schema::{SINKS, SOURCES};
use crate::language::syntax::{Cell, Row, Table};

const CURE: &str =
    "to say which they are, write a model with `branches from \"FILE\"`, `sources` and `sinks`";

/// Unlimited sources where no branch arrives, and unlimited sinks where none leaves.
pub(super) fn at_dead_ends(
    branches: &Table,
    report: &mut Report,
) -> Result<Vec<Table>, Diagnostic> {
    let (mut names, mut nodes) = (Names::default(), Vec::<(&Cell, [bool; 2])>::new());
    let ends = ["from", "to"].map(|name| branches.column(name));
    for row in &branches.rows {
        for (end, cell) in
            ends.iter().enumerate().filter_map(|(end, column)| Some((end, row.filled((*column)?)?)))
        {
            let (node, is_new) = names.enter(&cell.text);
            if node as usize >= NAMED_NODES {
                return Err(too_many_places(cell.span));
            }
            nodes.extend(is_new.then_some((cell, [false; 2])));
            nodes[node as usize].1[end] = true;
        }
    }
    let tables = [(&SOURCES, [true, false]), (&SINKS, [false, true])].map(|(schema, wanted)| {
        let cells = nodes.iter().filter(|&&(_, ends)| ends == wanted);
        let rows =
            cells.map(|&(cell, _)| Row { span: cell.span, cells: vec![cell.clone()] }).collect();
        Table {
            header: vec![Cell::new("node", branches.span).into()],
            rows,
            ..Table::empty(schema, branches.span)
        }
    });
    let finding = if tables.iter().any(|table| table.rows.is_empty()) {
        DiagnosticCode::TableTerminals
            .error("this list of branches does not show its sources and sinks")
    } else {
        let [sources, sinks] =
            tables.each_ref().map(|table| listed(table.rows.iter().map(|row| row.text(0))));
        let message = format!(
            "flow is taken to start at {sources}, where no branch arrives, and to end at {sinks}, where none leaves"
        );
        DiagnosticCode::TableTerminals.warning(message)
    };
    report.push(finding.label(branches.span, "no supply or demand here").hint(CURE));
    Ok(tables.into())
}
