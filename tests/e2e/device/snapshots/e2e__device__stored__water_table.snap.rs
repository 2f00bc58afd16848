// The network "Water to the town" in I16F16. Written by `npl export`: change the model, not this file.
//
// Overflow: impossible. Every value looked up lies between two that are stored.
// Rounding: 3 numbers are rounded to fit I16F16, by at most 6.2e-6 and 1.1e-5%. Each is marked with ~.

#[allow(unused_imports, unreachable_pub)]
pub use self::exported::*;

#[rustfmt::skip]
#[allow(dead_code, unused_imports, unreachable_pub, clippy::all, clippy::pedantic)]
mod exported {
    /// The format of every number.
    pub type Number = ::npl_core::fixed::types::I16F16;

    const fn n(bits: i32) -> Number {
        Number::from_bits(bits)
    }

    /// The column of each branch.
    pub mod branch {
        use super::*;
        /// "Reservoir → Junction"
        pub const RESERVOIR_TO_JUNCTION: usize = 0;
        /// "Reservoir → Town"
        pub const RESERVOIR_TO_TOWN: usize = 1;
        /// "Deep well → Junction"
        pub const DEEP_WELL_TO_JUNCTION: usize = 2;
        /// "Junction → Town"
        pub const JUNCTION_TO_TOWN: usize = 3;
    }

    /// The column of each source.
    pub mod source {
        use super::*;
        /// "Reservoir"
        pub const RESERVOIR: usize = 4;
        /// "Deep well"
        pub const DEEP_WELL: usize = 5;
    }

    /// The column of each sink.
    pub mod sink {
        use super::*;
        /// "Town"
        pub const TOWN: usize = 6;
    }

    /// Each column's name, by position.
    pub const COLUMN_NAMES: &[&str] = &[
        "branch Reservoir → Junction",
        "branch Reservoir → Town",
        "branch Deep well → Junction",
        "branch Junction → Town",
        "source Reservoir",
        "source Deep well",
        "sink Town",
    ];

    /// How many numbers a plan has.
    pub const COLUMNS: usize = 7;

    /// The flow at each breakpoint, ascending.
    pub const AT: &[Number] = &[
        n(0),
        n(1966080 /* 30 */),
        n(2621440 /* 40 */),
        n(3276800 /* 50 */),
    ];

    /// The cost there.
    pub const OBJECTIVE: &[Number] = &[
        n(0),
        n(3774874 /* ~57.6 */),
        n(5347738 /* ~81.6 */),
        n(6959923 /* ~106.2 */),
    ];

    /// The plan there.
    pub const PLANS: &[[Number; COLUMNS]] = &[
        [n(0), n(0), n(0), n(0), n(0), n(0), n(0)],
        [n(1966080 /* 30 */), n(0), n(0), n(1966080 /* 30 */), n(1966080 /* 30 */), n(0), n(1966080 /* 30 */)],
        [n(1966080 /* 30 */), n(655360 /* 10 */), n(0), n(1966080 /* 30 */), n(2621440 /* 40 */), n(0), n(2621440 /* 40 */)],
        [n(1966080 /* 30 */), n(655360 /* 10 */), n(655360 /* 10 */), n(2621440 /* 40 */), n(2621440 /* 40 */), n(655360 /* 10 */), n(3276800 /* 50 */)],
    ];

    /// Whether a plan holds up to the next breakpoint, or else changes steadily.
    pub const JUMPS: bool = false;

    /// The optimum at a place, or `None` off the curve.
    pub fn objective(at: Number) -> Option<Number> {
        let [row, next] = rows_around(at)?;
        between(at, [row, next], *OBJECTIVE.get(row)?, *OBJECTIVE.get(next)?)
    }

    /// One column of the optimal plan at a place, or `None` off the curve or past the last column.
    pub fn plan(at: Number, column: usize) -> Option<Number> {
        let [row, next] = rows_around(at)?;
        let number = |row: usize| PLANS.get(row)?.get(column).copied();
        between(at, [row, next], number(row)?, number(if JUMPS { row } else { next })?)
    }

    /// The last breakpoint up to a place, and the first after it. On a breakpoint, that one twice.
    fn rows_around(at: Number) -> Option<[usize; 2]> {
        let next = AT.partition_point(|&place| place <= at);
        let row = next.checked_sub(1)?;
        Some([row, if *AT.get(row)? == at { row } else { next }])
    }

    /// The nearest number on the line from `a` to `b`, by long multiplication: no division, and no wider type.
    fn between(at: Number, [row, next]: [usize; 2], a: Number, b: Number) -> Option<Number> {
        let (start, end) = (AT.get(row)?.to_bits(), AT.get(next)?.to_bits());
        let (part, whole, rise) = (at.to_bits().abs_diff(start), end.abs_diff(start), a.to_bits().abs_diff(b.to_bits()));
        if rise == 0 {
            return Some(a);
        }
        // `share + rest / whole` is the bits of `rise` seen so far, times `part / whole`.
        let add = |(share, rest): (u32, u32), more: u32| match rest.checked_sub(whole.wrapping_sub(more)) {
            Some(over) => (share.wrapping_add(1), over),
            None => (share, rest.wrapping_add(more)),
        };
        let mut sum = (0, 0);
        for bit in (0..u32::BITS).rev() {
            sum = add((sum.0 << 1, sum.1), sum.1);
            if rise >> bit & 1 == 1 {
                sum = add(sum, part);
            }
        }
        let (share, _) = add(sum, sum.1);
        Some(n(if a < b { a.to_bits().wrapping_add_unsigned(share) } else { a.to_bits().wrapping_sub_unsigned(share) }))
    }
}
