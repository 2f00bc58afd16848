//! Finds how far a matrix reaches around the captions of its supplies and demands.

use super::header::TITLES;
use crate::base::{Spelt, is_nothing};
use crate::input::grid::Grid;
use crate::language::syntax::Cell;

pub(super) fn is_number(cell: &Cell) -> bool {
    Spelt::of(&cell.text).is_some()
}

/// The line and the column with the places' own names. Under labels in two levels they lie further in than `captions`.
pub(super) fn inner_names(
    grid: &Grid,
    captions: (usize, usize),
    margin: usize,
    amounts: usize,
) -> (usize, usize) {
    let (top, left) = captions;
    let row = |line: usize| &grid.lines[line].row;
    let places =
        || (top + 1..margin).filter(|&line| row(line).filled(amounts).is_some_and(is_number));
    let names_all = |column: usize| places().all(|line| row(line).filled(column).is_some());
    let is_inner = left + 2 < amounts
        && row(margin).filled(left + 1).is_none()
        && !names_all(left)
        && names_all(left + 1);
    let labels = left + usize::from(is_inner);
    let routes = || (labels + 1..amounts).filter(|&column| row(margin).filled(column).is_some());
    let heads_all = |line: &usize| routes().all(|column| row(*line).filled(column).is_some());
    ((top..places().next().unwrap_or(top)).find(heads_all).unwrap_or(top), labels)
}

/// The labels, then all up to the amounts, and what continues the matrix on either side.
pub(super) fn columns(
    grid: &Grid,
    header: usize,
    margin: usize,
    labels: usize,
    amounts: usize,
) -> Vec<usize> {
    let (head, foot) = (&grid.lines[header].row, &grid.lines[margin].row);
    let (left, right) = (labels.min(amounts), labels.max(amounts));
    let is_empty_between = left + 1 == right;
    let continues = |&(column, neighbour): &(usize, usize)| {
        let is_adjacent = grid.columns[column].abs_diff(grid.columns[neighbour]) == 1;
        let has_costs = || {
            grid.lines[header + 1..]
                .iter()
                .take(TITLES)
                .any(|line| line.row.filled(column).is_some_and(is_number))
        };
        head.filled(column).is_some()
            && if is_empty_between {
                has_costs()
            } else {
                is_adjacent && foot.filled(column).is_some_and(is_number)
            }
    };
    let before = (0..left).rev().map(|column| (column, column + 1)).take_while(continues).count();
    let after = (right + 1..grid.columns.len())
        .map(|column| (column, column - 1))
        .take_while(continues)
        .count();
    let others = (left - before..=right + after).filter(|&column| column != labels);
    [labels].into_iter().chain(others).collect()
}

/// The header, then all down to the margin, and what continues the matrix below that.
pub(super) fn lines(grid: &Grid, header: usize, margin: usize, columns: &[usize]) -> Vec<usize> {
    let row = |line: usize| &grid.lines[line].row;
    let has_cells =
        |&line: &usize| columns.iter().any(|&column| row(line).filled(column).is_some());
    let is_first = !(header + 1..margin).any(|line| has_cells(&line));
    let continues = |&line: &usize| {
        let is_adjacent = grid.lines[line].number == grid.lines[line - 1].number + 1;
        let numbers = columns[1..]
            .iter()
            .filter(|&&column| row(line).filled(column).is_some_and(is_number))
            .count();
        (is_adjacent && (is_first || numbers > 1 && row(line).filled(columns[0]).is_some()))
            || (is_first && numbers > 0)
    };
    let after = (margin + 1..grid.lines.len()).take_while(continues).count();
    let is_wordy = |&column: &usize| !row(header + 1).text(column).contains(char::is_numeric);
    let label = row(header + 1).text(columns[0]);
    let has_units = (label.is_empty() || is_nothing(label)) && columns.iter().all(is_wordy);
    let body = (header + 1 + usize::from(has_units)..=margin + after).filter(has_cells);
    [header].into_iter().chain(body).collect()
}
