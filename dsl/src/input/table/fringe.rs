//! Tells a matrix's places from the totals and the side figures around them.

use super::request::{Request, bound};
use super::vocabulary::Amount;
use crate::base::{Diagnostic, DiagnosticCode, Exact, Report, text};
use crate::input::grid::Grid;
use crate::input::totals::values;
use crate::language::lexicon::is_total;
use crate::language::syntax::Cell;

/// The rows of a matrix, or its columns. Either is called a strip here.
pub(super) struct Strips<'a> {
    pub(super) grid: &'a Grid,
    pub(super) is_rows: bool,
    /// The matrix's strips, and those that cross them. The first of each holds names.
    pub(super) own: &'a [usize],
    pub(super) across: &'a [usize],
    /// The strip of amounts, and the one that crosses it.
    pub(super) margins: Option<(usize, usize)>,
    /// What the strip of amounts holds.
    pub(super) amount: Amount,
}

/// A sum under either decimal mark.
type Sum = [Exact; 2];

impl<'a> Strips<'a> {
    fn cell(&self, strip: usize, at: usize) -> Option<&'a Cell> {
        let (line, column) = if self.is_rows { (strip, at) } else { (at, strip) };
        self.grid.lines[line].row.filled(column)
    }

    fn text(&self, strip: usize, at: usize) -> &'a str {
        self.cell(strip, at).map_or("", |cell| &cell.text)
    }

    fn name(&self, strip: usize) -> &'a str {
        self.text(strip, self.across[0])
    }

    fn word(&self) -> &'static str {
        if self.is_rows { "row" } else { "column" }
    }

    fn has_number(&self, strip: usize, at: usize) -> bool {
        values(self.text(strip, at)).iter().any(Option::is_some)
    }

    fn sum(&self, cells: impl Iterator<Item = (usize, usize)> + Clone) -> Sum {
        let value = |mark: usize, (strip, at)| values(self.text(strip, at))[mark].take();
        [0, 1].map(|mark| cells.clone().filter_map(|cell| value(mark, cell)).sum())
    }

    fn equals(&self, strip: usize, at: usize, sum: &Sum) -> bool {
        values(self.text(strip, at)).iter().zip(sum).any(|(value, sum)| value.as_ref() == Some(sum))
    }

    /// The crossing strips but for names and amounts.
    fn routes(&self) -> impl Iterator<Item = usize> + Clone {
        let amounts = self.margins.map(|(_, amounts)| amounts);
        self.across[1..].iter().copied().filter(move |&at| Some(at) != amounts)
    }

    /// The strips that stay in the matrix, and the names of those with figures that are not used.
    pub(super) fn sort_out(
        &self,
        request: &Request,
        report: &mut Report,
    ) -> (Vec<usize>, Vec<String>) {
        let (mut kept, mut unused) = (self.own.to_vec(), Vec::new());
        if let Some((margin, amounts)) = self.margins {
            let is_rival =
                |strip: usize| strip != margin && Amount::of(self.name(strip)) == Some(self.amount);
            let beside = self.beside();
            if request.binding(self.amount.name()).is_none() {
                let near = self.own[1..].iter().chain(&beside).copied();
                let rival = near
                    .filter(|&strip| is_rival(strip))
                    .find(|&strip| self.contradicts(strip, margin));
                rival
                    .into_iter()
                    .for_each(|rival| report.push(self.rivals([margin, rival], request)));
            }
            // With an amount of its own it is a place, such as a destination called Stock.
            let is_place = |strip| {
                self.has_number(strip, amounts)
                    && !self.equals(strip, amounts, &self.sum(self.routes().map(|at| (strip, at))))
            };
            unused.extend(kept.extract_if(1.., |&mut strip| is_rival(strip) && !is_place(strip)));
            unused.extend(beside);
            self.remove_stray_totals(&mut kept, amounts, report);
        }
        self.remove_totals(&mut kept, report);
        (kept, unused.into_iter().map(|strip| self.name(strip).to_owned()).collect())
    }

    /// The named strips with figures that adjoin the matrix: on either side of it, or below it.
    fn beside(&self) -> Vec<usize> {
        let grid = self.grid;
        let count = if self.is_rows { grid.lines.len() } else { grid.columns.len() };
        let number =
            |at: usize| if self.is_rows { grid.lines[at].number } else { grid.columns[at] };
        let touches = |&(strip, inner): &(usize, usize)| number(strip).abs_diff(number(inner)) == 1;
        let first = self.own.iter().copied().min().filter(|_| !self.is_rows).unwrap_or(0);
        let last = self.own.iter().copied().max().unwrap_or(count);
        let before = (0..first).rev().map(|strip| (strip, strip + 1)).take_while(touches);
        let after = (last + 1..count).map(|strip| (strip, strip - 1)).take_while(touches);
        let has_figures = |strip| self.across[1..].iter().any(|&at| self.has_number(strip, at));
        let strips = before.chain(after).map(|(strip, _)| strip);
        strips.filter(|&strip| !self.name(strip).is_empty() && has_figures(strip)).collect()
    }

    /// Whether it gives amounts for most places, and not those of the margin.
    fn contradicts(&self, strip: usize, margin: usize) -> bool {
        let mut given = self.routes().filter(|&at| self.has_number(strip, at));
        2 * given.clone().count() > self.routes().count()
            && given.any(|at| values(self.text(strip, at)) != values(self.text(margin, at)))
    }

    fn rivals(&self, strips: [usize; 2], request: &Request) -> Diagnostic {
        let amount = self.amount.name();
        let error = DiagnosticCode::TableAmbiguousColumn
            .error(format!("two {}s could be `{amount}`", self.word()))
            .hint(text!["choose one, as in ", request.example(amount, self.name(strips[1]))]);
        let error = request.offer(error, strips.map(|strip| vec![bound(amount, self.name(strip))]));
        let names = strips.into_iter().filter_map(|strip| self.cell(strip, self.across[0]));
        names
            .zip(["this one", "or this one"])
            .fold(error, |error, (name, text)| error.label(name.span, text))
    }

    /// Leaves out each strip that has no name, and nothing but the sum of the amounts.
    fn remove_stray_totals(&self, kept: &mut Vec<usize>, amounts: usize, report: &mut Report) {
        let is_bare = |&strip: &usize| {
            self.name(strip).is_empty() && self.routes().all(|at| self.cell(strip, at).is_none())
        };
        let (bare, others): (Vec<usize>, Vec<usize>) = kept[1..].iter().copied().partition(is_bare);
        if bare.is_empty() {
            return;
        }
        let is_place = |strip: &&usize| self.margins.is_some_and(|(margin, _)| margin != **strip);
        let sum = self.sum(others.iter().filter(is_place).map(|&strip| (strip, amounts)));
        let is_stray = |strip: &mut usize| {
            bare.binary_search(strip).is_ok()
                && is_place(&&*strip)
                && self.equals(*strip, amounts, &sum)
        };
        for cell in kept.extract_if(1.., is_stray).filter_map(|strip| self.cell(strip, amounts)) {
            let note = DiagnosticCode::TableTotalRow.note("this is taken as a total, and left out");
            let hint = format!("if it is no total, give its {} a name", self.word());
            report.push(note.label(cell.span, "it sums the others").hint(hint));
        }
    }

    /// A lone `Total` with costs and an amount, none of them a sum, is a place. Any other is left out.
    fn remove_totals(&self, kept: &mut Vec<usize>, report: &mut Report) {
        let is_amounts = |strip| self.margins.is_some_and(|(margin, _)| margin == strip);
        let (totals, places): (Vec<usize>, Vec<usize>) = kept[1..]
            .iter()
            .filter(|&&strip| !is_amounts(strip))
            .partition(|&&strip| is_total(self.name(strip)));
        if totals.is_empty() {
            return;
        }
        let sum_at = |at: usize| (at, self.sum(places.iter().map(|&strip| (strip, at))));
        let sums: Vec<(usize, Sum)> = self.across[1..].iter().map(|&at| sum_at(at)).collect();
        for &strip in &totals {
            let figures = || sums.iter().filter(|(at, _)| self.has_number(strip, *at));
            let right = figures().filter(|(at, sum)| self.equals(strip, *at, sum)).count();
            let is_complete =
                self.margins.is_some_and(|(_, amounts)| self.has_number(strip, amounts))
                    && figures().count() > 1;
            if right == 0 && is_complete && totals.len() == 1 {
                return;
            }
            let Some(name) = self.cell(strip, self.across[0]) else { continue };
            let message = format!("this {} is taken as a total, and left out", self.word());
            let finding = DiagnosticCode::TableTotalRow
                .note(message)
                .hint("if it is no total, give it another name");
            report.push(if right == figures().count() {
                finding.label(name.span, "it sums the others")
            } else {
                finding.label(name.span, "though it is not the sum of the others").into_warning()
            });
        }
        kept.retain(|strip| totals.binary_search(strip).is_err());
    }
}
