// The program "Product mix" in I32F32. Written by `npl export`: change the model, not this file.
//
// Overflow: impossible. Every value looked up lies between two that are stored.
// Rounding: 2 numbers are rounded to fit I32F32, by at most 6.7e-11 and 2.6e-9%. Each is marked with ~.

#[allow(unused_imports, unreachable_pub)]
pub use self::exported::*;

#[rustfmt::skip]
#[allow(dead_code, unused_imports, unreachable_pub, clippy::all, clippy::pedantic)]
mod exported {
    /// The format of every number.
    pub type Number = ::npl_core::fixed::types::I32F32;

    const fn n(bits: i64) -> Number {
        Number::from_bits(bits)
    }

    /// The column of each variable.
    pub mod variable {
        use super::*;
        /// "doors"
        pub const DOORS: usize = 0;
        /// "windows"
        pub const WINDOWS: usize = 1;
    }

    /// Each column's name, by position.
    pub const COLUMN_NAMES: &[&str] = &[
        "variable doors",
        "variable windows",
    ];

    /// How many numbers a plan has.
    pub const COLUMNS: usize = 2;

    /// The t at each breakpoint, ascending.
    pub const AT: &[Number] = &[
        n(0),
        n(5522100809 /* ~1.285714286... */),
        n(21474836480 /* 5 */),
        n(42949672960 /* 10 */),
    ];

    /// The objective there.
    pub const OBJECTIVE: &[Number] = &[
        n(154618822656 /* 36 */),
        n(143574621038 /* ~33.42857143... */),
        n(223338299392 /* 52 */),
        n(395136991232 /* 92 */),
    ];

    /// The plan there.
    pub const PLANS: &[[Number; COLUMNS]] = &[
        [n(8589934592 /* 2 */), n(25769803776 /* 6 */)],
        [n(17179869184 /* 4 */), n(12884901888 /* 3 */)],
        [n(17179869184 /* 4 */), n(0)],
        [n(17179869184 /* 4 */), n(0)],
    ];

    /// Whether a plan holds up to the next breakpoint, or else changes steadily.
    pub const JUMPS: bool = true;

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
        let add = |(share, rest): (u64, u64), more: u64| match rest.checked_sub(whole.wrapping_sub(more)) {
            Some(over) => (share.wrapping_add(1), over),
            None => (share, rest.wrapping_add(more)),
        };
        let mut sum = (0, 0);
        for bit in (0..u64::BITS).rev() {
            sum = add((sum.0 << 1, sum.1), sum.1);
            if rise >> bit & 1 == 1 {
                sum = add(sum, part);
            }
        }
        let (share, _) = add(sum, sum.1);
        Some(n(if a < b { a.to_bits().wrapping_add_unsigned(share) } else { a.to_bits().wrapping_sub_unsigned(share) }))
    }
}
