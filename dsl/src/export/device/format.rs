//! Fixed-point formats, by name.

use std::fmt;
use std::str::FromStr;

use crate::base::{Diagnostic, Exact, usage};

/// A signed fixed-point format of 32, 64 or 128 bits, named as in the `fixed` crate.
///
/// ```
/// let format: npl_dsl::export::Format = "i20f12".parse()?;
/// assert_eq!(format.to_string(), "I20F12");
/// # Ok::<(), npl_dsl::Diagnostic>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Format {
    /// With the sign, and at least two, so that 1 is a number.
    pub(super) integer: u32,
    pub(super) fraction: u32,
}

impl Format {
    /// The formats that are chosen from, in order.
    pub(super) const COMMON: [Self; 12] = [
        Self::new(16, 16),
        Self::new(20, 12),
        Self::new(24, 8),
        Self::new(32, 0),
        Self::new(8, 24),
        Self::new(32, 32),
        Self::new(48, 16),
        Self::new(64, 0),
        Self::new(16, 48),
        Self::new(64, 64),
        Self::new(96, 32),
        Self::new(128, 0),
    ];

    pub(super) const fn new(integer: u32, fraction: u32) -> Self {
        Self { integer, fraction }
    }

    pub(super) fn width(self) -> u32 {
        self.integer + self.fraction
    }

    /// The format for totals: it holds any product of two numbers, unless that takes over 128 bits.
    pub(super) fn doubled(self) -> Self {
        match self.width() {
            128 => self,
            _ => Self::new(2 * self.integer, 2 * self.fraction),
        }
    }

    /// The bits of the greatest value.
    pub(super) fn greatest_bits(self) -> i128 {
        i128::MAX >> (128 - self.width())
    }

    /// The bits of 1.
    pub(super) fn one(self) -> i128 {
        1 << self.fraction
    }

    /// The value that some bits stand for.
    pub(super) fn value(self, bits: i128) -> Exact {
        Exact::from(bits).checked_div(&self.one().into()).unwrap_or_default()
    }

    /// The power of two that all values are below, divided by `share`.
    pub(super) fn bound(self, share: i128) -> Exact {
        self.value(self.greatest_bits() / share) + self.value(1)
    }
}

impl fmt::Display for Format {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "I{}F{}", self.integer, self.fraction)
    }
}

impl FromStr for Format {
    type Err = Diagnostic;

    fn from_str(text: &str) -> Result<Self, Diagnostic> {
        let name = text.trim().to_ascii_uppercase();
        let parse = || {
            let (integer, fraction) = name.strip_prefix('I')?.split_once('F')?;
            let (integer, fraction): (u8, u8) = (integer.parse().ok()?, fraction.parse().ok()?);
            Some(Self::new(integer.into(), fraction.into()))
        };
        parse().filter(|format| matches!(format.width(), 32 | 64 | 128) && format.integer >= 2).ok_or_else(|| {
            usage(format!("`{}` is not a number format", text.escape_debug()))
                .hint("write one such as I16F16: at least 2 integer bits, then fraction bits, 32, 64 or 128 in all")
        })
    }
}
