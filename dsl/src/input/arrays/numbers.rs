//! An array of numbers, as it was given.

use std::borrow::Cow;

use super::not_finite;
use crate::base::{Column, Diagnostic, Entry, Exact, Span};
use crate::input::cell::{Content, TableCell, not_a_number};

/// How far apart, as a share, two sums of `f64`s may be that were meant to be one. Scaling a million
/// of them to a total leaves less.
const DOUBLE_TOLERANCE: f64 = 1e-12;
/// The same for `f32`s: about eight units of their last place.
const SINGLE_TOLERANCE: f64 = 1e-6;

/// An array for [`read_graph`](super::read_graph) or [`read_matrix`](super::read_matrix).
///
/// A float is read as its shortest decimal, and NaN is an error. An array of [`TableCell`]s may
/// also have fractions, decimals as text, and empty cells, but no formulas.
#[derive(Clone, Debug)]
pub struct Numbers {
    values: Values,
    /// How far a sum of them may be from what was meant, as a share of it.
    pub(super) tolerance: f64,
}

#[derive(Clone, Debug)]
enum Values {
    Floats(Vec<f64>),
    Cells(Vec<Content>),
}

impl From<Vec<f64>> for Numbers {
    fn from(floats: Vec<f64>) -> Self {
        Self { values: Values::Floats(floats), tolerance: DOUBLE_TOLERANCE }
    }
}

impl From<Vec<f32>> for Numbers {
    fn from(floats: Vec<f32>) -> Self {
        // A decimal of nine digits is also the shortest of the `f64` nearest to it.
        let widened = |float: f32| format!("{float:e}").parse().unwrap_or(f64::NAN);
        let floats = floats.into_iter().map(widened).collect();
        Self { values: Values::Floats(floats), tolerance: SINGLE_TOLERANCE }
    }
}

impl From<Vec<TableCell>> for Numbers {
    fn from(cells: Vec<TableCell>) -> Self {
        let read = |TableCell(content)| match &content {
            Content::Text(text) if text == "inf" => Content::Float(f64::INFINITY),
            Content::Text(text) => text.parse().map_or(content, Content::Exact),
            _ => content,
        };
        let cells: Vec<Content> = cells.into_iter().map(read).collect();
        let has_floats = cells.iter().any(|cell| matches!(cell, Content::Float(_)));
        let tolerance = if has_floats { DOUBLE_TOLERANCE } else { 0.0 };
        Self { values: Values::Cells(cells), tolerance }
    }
}

/// What a value is, as far as that is known without its digits.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Class {
    NotANumber,
    MinusInfinity,
    Negative,
    Zero,
    Positive,
    Infinity,
    Empty,
}

impl Class {
    #[inline]
    fn of_float(float: f64) -> Self {
        match float {
            f64::INFINITY => Self::Infinity,
            f64::NEG_INFINITY => Self::MinusInfinity,
            0.0 => Self::Zero,
            _ if float > 0.0 => Self::Positive,
            _ if float < 0.0 => Self::Negative,
            _ => Self::NotANumber,
        }
    }

    pub(super) fn is_finite(self) -> bool {
        matches!(self, Self::Negative | Self::Zero | Self::Positive)
    }
}

impl Numbers {
    pub(super) fn len(&self) -> usize {
        match &self.values {
            Values::Floats(floats) => floats.len(),
            Values::Cells(cells) => cells.len(),
        }
    }

    pub(super) fn get(&self, index: usize) -> Cow<'_, Content> {
        match &self.values {
            Values::Floats(floats) => Cow::Owned(Content::Float(floats[index])),
            Values::Cells(cells) => Cow::Borrowed(&cells[index]),
        }
    }

    #[inline]
    pub(super) fn class(&self, index: usize) -> Class {
        match &self.values {
            Values::Floats(floats) => Class::of_float(floats[index]),
            Values::Cells(cells) => match &cells[index] {
                Content::Empty => Class::Empty,
                Content::Text(_) => Class::NotANumber,
                Content::Float(float) => Class::of_float(*float),
                Content::Exact(number) if number.is_negative() => Class::Negative,
                Content::Exact(number) if number.is_zero() => Class::Zero,
                Content::Exact(_) => Class::Positive,
            },
        }
    }

    pub(super) fn are_finite(&self, mut indices: std::ops::Range<usize>) -> bool {
        match &self.values {
            Values::Floats(floats) => {
                floats[indices].iter().fold(true, |all, it| all & it.is_finite())
            }
            Values::Cells(_) => indices.all(|index| self.class(index).is_finite()),
        }
    }

    /// The value, unless it is not finite.
    pub(super) fn exact(&self, index: usize) -> Option<Exact> {
        match self.get(index).into_owned() {
            Content::Exact(number) => Some(number),
            Content::Float(float) => Exact::shortest(float),
            Content::Empty | Content::Text(_) => None,
        }
    }

    /// The error for a value that is no number, or minus infinity. `what` says which value it is.
    pub(super) fn fault(&self, index: usize, what: &str, span: Span) -> Option<Diagnostic> {
        match self.class(index) {
            Class::NotANumber => Some(not_a_number(what, &self.get(index), span)),
            Class::MinusInfinity => Some(not_finite(what, span)),
            _ => None,
        }
    }

    /// Replaces a value by 0.
    pub(super) fn clear(&mut self, index: usize) {
        match &mut self.values {
            Values::Floats(floats) => floats[index] = 0.0,
            Values::Cells(cells) => cells[index] = Content::Exact(Exact::ZERO),
        }
    }

    /// Leaves out all that is not finite.
    pub(super) fn keep_finite(&mut self) {
        let mut kept = (0..self.len())
            .map(|index| self.class(index).is_finite())
            .collect::<Vec<_>>()
            .into_iter();
        match &mut self.values {
            Values::Floats(floats) => floats.retain(|_| kept.next() == Some(true)),
            Values::Cells(cells) => cells.retain(|_| kept.next() == Some(true)),
        }
    }

    /// None may have a [`fault`](Self::fault). What is not finite is unlimited.
    pub(super) fn into_column(self) -> Column {
        match self.values {
            Values::Floats(floats) => Column::of_floats(floats),
            Values::Cells(_) => {
                (0..self.len()).map(|index| Entry::from(self.exact(index))).collect()
            }
        }
    }
}
