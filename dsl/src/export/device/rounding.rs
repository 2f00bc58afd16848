//! From exact numbers to a format's bits, keeping account of what is lost.

use std::fmt;

use super::Format;
use crate::base::{Diagnostic, DiagnosticCode, Exact, Span};

/// How many of the rounded numbers a report points at.
const SHOWN: usize = 5;
/// The significant digits of a number in a comment or a message.
const DIGITS: usize = 10;

/// [`Exact::floor`], [`Exact::round`] or [`Exact::ceil`].
pub(super) type Way = fn(&Exact) -> Exact;

/// A number in a format. It displays as its bits and a comment, which suits Rust and C alike.
#[derive(Clone, Debug)]
pub(crate) struct Value {
    pub(super) bits: i128,
    exact: Exact,
    rounded: bool,
}

impl Value {
    /// Adds a part of the number that was rounded apart.
    pub(super) fn add(&mut self, bits: i128, exact: Exact, format: Format) {
        let greatest = format.greatest_bits();
        // Core refuses a network that has either end of the format in it.
        self.bits = self.bits.saturating_add(bits).clamp(-greatest, greatest);
        self.exact += &exact;
        self.rounded = format.value(self.bits) != self.exact;
    }
}

impl fmt::Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if !self.rounded && self.exact == self.bits.into() {
            return self.bits.fmt(f);
        }
        let mark = if self.rounded { "~" } else { "" };
        write!(f, "{} /* {mark}{} */", self.bits, self.exact.abridged(DIGITS).replace('…', "..."))
    }
}

/// Where a number stands in the model.
#[derive(Clone, Copy)]
pub(super) struct Place<'a> {
    /// Such as `cost`.
    pub(super) role: &'a str,
    /// The branch, activity or rule that has it.
    pub(super) owner: &'a str,
    pub(super) span: Option<Span>,
}

impl Place<'_> {
    pub(super) fn with(self, role: &'static str) -> Self {
        Self { role, ..self }
    }
}

impl fmt::Display for Place<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.owner {
            "" => write!(f, "the {}", self.role),
            owner => write!(f, "the {} of {owner}", self.role),
        }
    }
}

struct Loss {
    /// The error, as a share of the value.
    share: f64,
    story: String,
    span: Option<Span>,
}

pub(crate) struct Rounder {
    pub(super) format: Format,
    count: usize,
    greatest: Exact,
    /// The greatest shares, descending.
    worst: Vec<Loss>,
}

/// The format cannot hold the model.
pub(super) fn overflow(message: String, span: Option<Span>, label: &str) -> Diagnostic {
    let error = DiagnosticCode::StoppedOverflow.error(message);
    span.into_iter().fold(error, |error, span| error.label(span, label))
}

/// The format rounds so much that the model is another one.
pub(super) fn too_coarse(message: String) -> Diagnostic {
    DiagnosticCode::StoppedPrecision.error(message)
}

impl Rounder {
    pub(super) fn new(format: Format) -> Self {
        Self { format, count: 0, greatest: Exact::ZERO, worst: Vec::new() }
    }

    pub(super) fn number(
        &mut self,
        exact: &Exact,
        way: Way,
        place: Place<'_>,
    ) -> Result<Value, Diagnostic> {
        self.number_in(self.format, exact, way, place)
    }

    /// A limit, which is `None` where there is none.
    pub(super) fn limit(
        &mut self,
        exact: Option<&Exact>,
        way: Way,
        place: Place<'_>,
    ) -> Result<Option<Value>, Diagnostic> {
        exact.map(|exact| self.number(exact, way, place)).transpose()
    }

    pub(super) fn number_in(
        &mut self,
        format: Format,
        exact: &Exact,
        way: Way,
        place: Place<'_>,
    ) -> Result<Value, Diagnostic> {
        let scaled = exact * Exact::from(format.one());
        let range = -format.greatest_bits()..=format.greatest_bits();
        let Some(bits) = way(&scaled).to_i128().filter(|bits| range.contains(bits)) else {
            let (value, bound) = (exact.abridged(DIGITS), format.bound(1));
            let message = format!(
                "{place} is {value}, and {format} holds only numbers below {bound} in size"
            );
            return Err(overflow(message, place.span, "too large"));
        };
        let rounded = !scaled.is_whole();
        if rounded {
            self.note(exact, &format.value(bits), place);
        }
        Ok(Value { bits, exact: exact.clone(), rounded })
    }

    fn note(&mut self, exact: &Exact, kept: &Exact, place: Place<'_>) {
        let error = (exact - kept).abs();
        let share = error.checked_div(&exact.abs()).map_or(0.0, |share| share.to_f64());
        self.count += 1;
        self.greatest = error.max(std::mem::take(&mut self.greatest));
        let rank = self.worst.partition_point(|loss| loss.share >= share);
        // In a model with periods, one row has many numbers. Only the worst is shown.
        let is_alike = |loss: &Loss| loss.span.is_some() && loss.span == place.span;
        if rank < SHOWN && !self.worst[..rank].iter().any(is_alike) {
            self.worst.retain(|loss| !is_alike(loss));
            let story = format!(
                "{place}, {}, becomes {}",
                exact.abridged(DIGITS),
                kept.abridged(DIGITS + 2)
            );
            self.worst.insert(rank, Loss { share, story, span: place.span });
            self.worst.truncate(SHOWN);
        }
    }

    /// The most that a number has changed, as a share of it.
    pub(super) fn worst_share(&self) -> f64 {
        self.worst.first().map_or(0.0, |loss| loss.share)
    }

    pub(super) fn summary(&self) -> Option<String> {
        let numbers = match self.count {
            0 => return None,
            1 => "1 number is".to_owned(),
            count => format!("{count} numbers are"),
        };
        let (error, share) = (at_most(self.greatest.to_f64()), at_most(100.0 * self.worst_share()));
        Some(format!("{numbers} rounded to fit {}, by at most {error} and {share}%", self.format))
    }

    pub(super) fn report(&self) -> Option<Diagnostic> {
        let mut message = self.summary()?;
        if let Some(Loss { story, span: None, .. }) = self.worst.first() {
            message += &format!(": {story}");
        }
        let warning = DiagnosticCode::ExportRounded.warning(message).hint(
            "the code marks each with `~`; more fraction bits round less, and units that make the numbers whole round nothing",
        );
        let placed = self.worst.iter().filter_map(|loss| Some((loss.span?, &loss.story)));
        Some(placed.fold(warning, |warning, (span, story)| warning.label(span, story)))
    }
}

/// A bound in two digits, rounded up.
pub(super) fn at_most(bound: f64) -> String {
    if bound <= 0.0 {
        return "0".to_owned();
    }
    let exponent = bound.log10().floor() as i32 - 1;
    let rounded = (bound / 10f64.powi(exponent)).ceil() * 10f64.powi(exponent);
    match exponent {
        -5..=4 => format!("{rounded:.0$}", exponent.min(0).unsigned_abs() as usize),
        _ => format!("{rounded:.1e}"),
    }
}
