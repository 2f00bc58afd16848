//! The error for formulas that depend on themselves.

use super::Sheet;
use super::evaluate::{Frame, Slot};
use crate::base::{Diagnostic, DiagnosticCode};

impl Sheet<'_> {
    /// Each frame waits for the next, and the last for the first.
    pub(super) fn cycle(&self, frames: &[Frame]) -> Diagnostic {
        const SHOWN: usize = 12;
        let header =
            |table: usize, column: usize| &self.document.tables[table].header[column].name.text;
        let name = |frame: &Frame| match frame.key.0 {
            Slot::Argument(..) => "the argument".to_owned(),
            Slot::Total(_) => "total(…)".to_owned(),
            Slot::Overall(..) => "overall(…)".to_owned(),
            Slot::Initial(_) => "initial".to_owned(),
            Slot::Let(index) => self.symbols.lets[index].0.text.to_string(),
            Slot::Cell(row, column) => header(row.table, column).to_string(),
            Slot::Sum { table, column } => format!(
                "sum({}.{})",
                self.document.tables[table].schema.name,
                header(table, column)
            ),
        };
        let mut chain: Vec<String> = frames.iter().take(SHOWN).map(name).collect();
        chain.extend((frames.len() > SHOWN).then(|| "…".to_owned()));
        chain.push(chain[0].clone());
        let error = DiagnosticCode::FormulaCycle.error(format!(
            "`{}` depends on itself: {}",
            chain[0],
            chain.join(" → ")
        ));
        let links = frames.iter().zip(frames.iter().cycle().skip(1)).take(SHOWN);
        let labelled = links.fold(error, |error, (frame, next)| {
            error.label(
                frame.targets[frame.visited - 1].1,
                format!("`{}` needs `{}`", name(frame), name(next)),
            )
        });
        labelled.hint("give one of them a value that does not depend on the others")
    }
}
