//! Maps exact values to a drawing's coordinates, and finds round values to mark.

use npl_dsl::Exact;

/// A coordinate, written to a tenth of a pixel.
pub(super) fn px(value: f64) -> String {
    format!("{value:.1}")
}

/// A value as a label in a picture. From five digits on, its thousands are set apart by narrow
/// spaces, which no country reads as a decimal mark.
pub(super) fn label(value: &Exact) -> String {
    let mut text = value.abridged(6);
    let (start, end) =
        (usize::from(value.is_negative()), text.find(['.', '…']).unwrap_or(text.len()));
    if end - start > 4 {
        (start + 1..end).rev().skip(2).step_by(3).for_each(|at| text.insert(at, '\u{202f}'));
    }
    text
}

#[derive(Clone)]
pub(super) struct Axis {
    low: Exact,
    high: Exact,
    pixels: [f64; 2],
}

impl Axis {
    /// Covers all the values between two coordinates. One value alone is put in the middle.
    pub(super) fn covering<'a>(
        values: impl Iterator<Item = &'a Exact> + Clone,
        pixels: [f64; 2],
    ) -> Self {
        let (low, high) = (
            values.clone().min().cloned().unwrap_or_default(),
            values.max().cloned().unwrap_or_default(),
        );
        if low == high {
            Self { low: low - Exact::ONE, high: high + Exact::ONE, pixels }
        } else {
            Self { low, high, pixels }
        }
    }

    /// The share is taken exactly, since nearby large values may be one and the same float.
    pub(super) fn at(&self, value: &Exact) -> f64 {
        let share = (value - &self.low)
            .checked_div(&(&self.high - &self.low))
            .map_or(0.0, |share| share.to_f64());
        self.pixels[0] + share * (self.pixels[1] - self.pixels[0])
    }

    pub(super) fn ticks(&self, most: usize) -> Vec<Exact> {
        round_values(&self.low, &self.high, most)
    }
}

/// The multiples of 1, 2 or 5 times a power of ten that cut a range into at most `most` parts.
pub(super) fn round_values(low: &Exact, high: &Exact, most: usize) -> Vec<Exact> {
    let least_step = (high - low).to_f64() / most as f64;
    let power = least_step.log10().floor();
    let factor = [1, 2, 5]
        .into_iter()
        .find(|&factor| f64::from(factor) * 10f64.powf(power) >= least_step * 0.999)
        .unwrap_or(10);
    let Ok(step) = format!("{factor}e{power}").parse::<Exact>() else {
        return Vec::new();
    };
    let first = low.checked_div(&step).map(|steps| steps.ceil() * &step);
    std::iter::successors(first, |value| Some(value + &step))
        .take_while(|value| value <= high)
        .take(most + 2)
        .collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn values(low: &str, high: &str, most: usize) -> String {
        let values = round_values(&low.parse().unwrap(), &high.parse().unwrap(), most);
        values.iter().map(Exact::to_string).collect::<Vec<_>>().join(" ")
    }

    #[test]
    fn thousands_are_set_apart() {
        for (value, text) in [
            ("1234.5", "1234.5"),
            ("-12345", "-12_345"),
            ("123456", "123_456"),
            ("1234567.891", "1_234_567.89…"),
        ] {
            assert_eq!(label(&value.parse().unwrap()), text.replace('_', "\u{202f}"));
        }
    }

    #[test]
    fn round_values_are_round_and_in_range() {
        assert_eq!(values("0", "106.2", 6), "0 20 40 60 80 100");
        assert_eq!(values("-0.13", "0.1", 3), "-0.1 0 0.1");
        assert_eq!(
            values("100000000000000000001", "100000000000000000002", 1),
            "100000000000000000001 100000000000000000002"
        );
        assert_eq!(values("3", "3", 5), "");
    }
}
