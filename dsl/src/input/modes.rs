//! Turns the modes of activities into their normal points and a table of `options`.

use crate::base::{DiagnosticCode, Exact, Report, Span};
use crate::language::syntax::{Cell, Row, Table};

/// One way to do an activity.
pub(super) struct Mode {
    pub(super) duration: Exact,
    pub(super) cost: Exact,
    pub(super) span: Span,
}

pub(super) struct Chooser {
    options: Table,
    /// The modes that are no shorter and no cheaper than their activity's cheapest.
    dominated: Vec<Span>,
}

impl Chooser {
    pub(super) fn new(mut options: Table) -> Self {
        options.header = ["activity", "duration", "cost"]
            .map(|name| Cell::new(name, options.span).into())
            .into();
        options.origin.is_file = true;
        Self { options, dominated: Vec::new() }
    }

    /// The duration and the cost of an activity's cheapest mode. The shorter ones become options.
    pub(super) fn normal(&mut self, name: &Cell, mut modes: Vec<Mode>) -> Option<[Cell; 2]> {
        modes.sort_by(|a, b| (&a.cost, &a.duration).cmp(&(&b.cost, &b.duration)));
        let cells =
            |mode: &Mode| [&mode.duration, &mode.cost].map(|it| Cell::of_number(it, mode.span));
        let (normal, others) = modes.split_first()?;
        for mode in others {
            if mode.duration < normal.duration {
                let cells = [name.clone()].into_iter().chain(cells(mode)).collect();
                self.options.rows.push(Row { span: mode.span, cells });
            } else {
                self.dominated.push(mode.span);
            }
        }
        Some(cells(normal))
    }

    pub(super) fn finish(self, report: &mut Report) -> Table {
        if let Some(row) = self.options.rows.first() {
            let note = DiagnosticCode::TableDerived
                .note("an activity may take any duration between two of its modes");
            let hint = "the cost between them is on a straight line, so a choice of whole modes may cost more";
            report.push(note.label(row.span, "a mode").hint(hint));
        }
        if let Some(&first) = self.dominated.first() {
            let message = format!(
                "modes that are neither shorter nor cheaper than another are left out ({})",
                self.dominated.len()
            );
            let warning = DiagnosticCode::TableLeftOut.warning(message);
            report.push(
                warning.label(first, "the first of them").hint("no best plan would use them"),
            );
        }
        self.options
    }
}
