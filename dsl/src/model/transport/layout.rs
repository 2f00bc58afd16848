//! Works out which place or margin each row and column of a matrix stands for.

use crate::base::{Diagnostic, DiagnosticCode, Names, Report, Span, closest, fold, listed};
use crate::language::lexicon::concept::{CAPACITY, DEMAND, SUPPLY};
use crate::language::lexicon::{Terms, is_total, may_be_keyword};
use crate::language::syntax::{Cell, Table};

/// What a row or a column of a matrix is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Axis {
    /// The source, or the destination, with this index.
    Place(usize),
    /// The `demand` row, or the `supply` column.
    Margin,
    /// The column of names, a blank column, or one that is reported as faulty.
    Other,
}

/// The meaning of each row of a table, and of each position in its header.
#[derive(Clone, Debug, Default)]
pub(super) struct Layout {
    pub(super) rows: Vec<Axis>,
    pub(super) columns: Vec<Axis>,
}

/// The position of each place in a list of axes, with its index.
pub(super) fn places(axes: &[Axis]) -> impl Iterator<Item = (usize, usize)> + '_ {
    axes.iter().enumerate().filter_map(|(position, axis)| match axis {
        Axis::Place(index) => Some((position, *index)),
        _ => None,
    })
}

pub(super) fn margin(axes: &[Axis]) -> Option<usize> {
    axes.iter().position(|&axis| axis == Axis::Margin)
}

/// Whether a matrix has neither supplies nor demands, nor a row or a column that may have been meant for them.
pub(super) fn is_assignment(costs: &Table) -> bool {
    let columns = costs.header.iter().skip(1).map(|heading| &*heading.name.text);
    !columns.chain(costs.rows.iter().map(|row| row.text(0))).any(|name| {
        may_be_keyword(name)
            && (closest(name, ["supply", "demand"]).is_some()
                || Terms::of(name).mention(SUPPLY | DEMAND | CAPACITY))
    })
}

/// The rows or the columns of the matrices, and their places' names.
pub(super) struct Side {
    is_rows: bool,
    /// `row` or `column`.
    line: &'static str,
    /// `source` or `destination`.
    place: &'static str,
    /// `demand` or `supply`.
    margin: &'static str,
    pub(super) names: Names,
}

impl Side {
    pub(super) fn new(is_rows: bool) -> Self {
        let (line, place, margin) =
            if is_rows { ("row", "source", "demand") } else { ("column", "destination", "supply") };
        Self { is_rows, line, place, margin, names: Names::default() }
    }

    /// The name of each line that has one. A line with values and no name is reported.
    fn headings<'t>(&self, table: &'t Table, report: &mut Report) -> Vec<Option<&'t Cell>> {
        let filled = |cell: &&Cell| !cell.text.is_empty();
        let mut unnamed = |span: Span| {
            let message = format!("this {} of `{}` has no name", self.line, table.schema.name);
            let hint = format!("name its {}, or remove it", self.place);
            let error = DiagnosticCode::TransportUnnamed.error(message);
            report.push(error.label(span, "nothing could use this").hint(hint));
        };
        let mut headings: Vec<Option<&Cell>> = Vec::new();
        if self.is_rows {
            for row in &table.rows {
                let name = row.cells.first().filter(filled);
                if name.is_none() {
                    unnamed(row.span);
                }
                headings.push(name);
            }
        } else {
            for (position, heading) in table.header.iter().enumerate() {
                let name = Some(&heading.name).filter(|name| position > 0 && filled(name));
                let mut cells = table.rows.iter().filter_map(|row| row.cells.get(position));
                if name.is_none()
                    && position > 0
                    && let Some(cell) = heading.formula.as_ref().or_else(|| cells.find(filled))
                {
                    unnamed(cell.span);
                }
                headings.push(name);
            }
        }
        self.drop_repeats(&mut headings, report);
        headings
    }

    fn drop_repeats(&self, headings: &mut [Option<&Cell>], report: &mut Report) {
        let (mut seen, mut firsts) = (Names::default(), Vec::new());
        for heading in headings {
            let Some(name) = *heading else { continue };
            let (index, is_new) = seen.enter(&name.text);
            if is_new {
                firsts.push(name.span);
                continue;
            }
            *heading = None;
            // The sheet reports a repeated column.
            if self.is_rows {
                let message = format!("there are two rows `{}`", name.text);
                report.push(
                    DiagnosticCode::TransportRepeatedRow
                        .error(message)
                        .label(name.span, "again here")
                        .label(firsts[index as usize], "first here")
                        .hint("rename or remove one"),
                );
            }
        }
    }

    /// Learns the places from `costs`.
    pub(super) fn declare(
        &mut self,
        costs: &Table,
        is_assignment: bool,
        report: &mut Report,
    ) -> Vec<Axis> {
        let headings = self.headings(costs, report);
        let mut axis = |name: &Cell| match fold(&name.text).as_str() {
            word if word == self.margin => Axis::Margin,
            _ => {
                if is_total(&name.text) {
                    let message = format!("`{}` is read as a {}", name.text, self.place);
                    report.push(
                        DiagnosticCode::TransportTotal
                            .warning(message)
                            .label(name.span, "like the others")
                            .hint(format!("remove this {} if it holds totals", self.line)),
                    );
                }
                Axis::Place(self.names.enter(&name.text).0 as usize)
            }
        };
        let axes: Vec<Axis> =
            headings.iter().map(|name| name.map_or(Axis::Other, &mut axis)).collect();
        if margin(&axes).is_none() && !is_assignment {
            report.push(self.no_margin(costs, headings.into_iter().flatten().collect()));
        } else if self.names.spellings().is_empty() {
            let message = format!("`{}` has no {}", costs.schema.name, self.place);
            report.push(
                DiagnosticCode::TransportEmpty
                    .error(message)
                    .label(costs.span, "this table")
                    .hint(format!("add a {} for each {}", self.line, self.place)),
            );
        }
        axes
    }

    /// To guess the margin would turn a place into limits, or limits into a place.
    fn no_margin(&self, costs: &Table, names: Vec<&Cell>) -> Diagnostic {
        let (line, margin) = (self.line, self.margin);
        let message = format!("`{}` needs a `{margin}` {line}", costs.schema.name);
        let error = DiagnosticCode::TransportNoMargin.error(message);
        let slip = closest(margin, names.iter().map(|name| &*name.text));
        match names.iter().find(|name| Some(&*name.text) == slip) {
            Some(name) => error
                .label(name.span, format!("read as a {}", self.place))
                .suggest(Some(margin), ""),
            None => error.label(costs.span, "this table has none").hint(format!(
                "add one, or call the {line} of amounts `{margin}`; an empty cell in it is unlimited"
            )),
        }
    }

    /// Finds the places of `capacities` by name.
    pub(super) fn find(&self, capacities: &Table, report: &mut Report) -> Vec<Axis> {
        let headings = self.headings(capacities, report);
        let mut axis = |name: &Cell| {
            if let Some(index) = self.names.find(&name.text) {
                return Axis::Place(index as usize);
            }
            let message = format!("`{}` is not a {} in `costs`", name.text, self.place);
            let error = DiagnosticCode::TransportUnknownPlace
                .error(message)
                .label(name.span, format!("no such {} there", self.line));
            report.push(if fold(&name.text) == self.margin {
                error.hint(format!("the {} is given in `costs` alone", self.margin))
            } else {
                let slip = (!report.is_crowded()).then(|| self.names.closest(&name.text));
                let known = listed(self.names.spellings());
                error.suggest(slip.flatten(), format!("`costs` has {known}"))
            });
            Axis::Other
        };
        headings.into_iter().map(|name| name.map_or(Axis::Other, &mut axis)).collect()
    }
}
