// The network in I16F16. Written by `npl export`: change the model, not this file.
//
// Size: 5 regions in 617 bytes of flash; a look-up makes at most 8 comparisons, 4 of them in the tree.
// Overflow: impossible. Every point that has an optimum reaches a region in the device's own arithmetic,
// and each number there is off by at most 1.0e-4.
// Rounding of the ranges: none.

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

    /// Each parameter by name.
    pub mod parameter {
        use super::*;
        /// "stock"
        pub const STOCK: usize = 0;
        /// "need"
        pub const NEED: usize = 1;
    }

    /// Each parameter's name, by position.
    pub const PARAMETER_NAMES: &[&str] = &[
        "stock",
        "need",
    ];

    /// The columns of a plan.
    pub mod column {
        use super::*;
        /// "Charge (House → Battery)_now_"
        pub const CHARGE_NOW: usize = 0;
        /// "Discharge (Battery → House)_now_"
        pub const DISCHARGE_NOW: usize = 1;
        /// "Charge (House → Battery)_next_"
        pub const CHARGE_NEXT: usize = 2;
        /// "Discharge (Battery → House)_next_"
        pub const DISCHARGE_NEXT: usize = 3;
        /// "House_now_"
        pub const SOURCE_HOUSE_NOW: usize = 4;
        /// "House_next_"
        pub const SOURCE_HOUSE_NEXT: usize = 5;
        /// "the stock of Battery_now_"
        pub const STOCK_OF_BATTERY_NOW: usize = 6;
        /// "the stock of Battery_next_"
        pub const STOCK_OF_BATTERY_NEXT: usize = 7;
        /// "the initial stock of Battery"
        pub const INITIAL_STOCK_OF_BATTERY: usize = 8;
        /// "all sources"
        pub const ALL_SOURCES: usize = 9;
        /// "House_now_"
        pub const SINK_HOUSE_NOW: usize = 10;
        /// "House_next_"
        pub const SINK_HOUSE_NEXT: usize = 11;
        /// "total flow"
        pub const TOTAL_FLOW: usize = 12;
    }

    /// Each column's name, by position.
    pub const COLUMN_NAMES: &[&str] = &[
        "Charge (House → Battery)[now]",
        "Discharge (Battery → House)[now]",
        "Charge (House → Battery)[next]",
        "Discharge (Battery → House)[next]",
        "House[now]",
        "House[next]",
        "the stock of Battery[now]",
        "the stock of Battery[next]",
        "the initial stock of Battery",
        "all sources",
        "House[now]",
        "House[next]",
        "total flow",
    ];

    /// How many parameters a place has.
    pub const PARAMETERS: usize = 2;

    /// How many numbers a plan has.
    pub const COLUMNS: usize = 13;

    /// Each parameter's least and greatest value.
    pub const RANGES: &[[Number; 2]] = &[
        [n(0), n(393216 /* 6 */)],
        [n(0), n(917504 /* 14 */)],
    ];

    // A row is (constant + coefficients times the parameters' bits) >> shift.
    const CONSTANTS: &[i64] = &[
        0,
        -140737488355328,
        -281474976710656,
        -246290604621824,
        774058870308864,
        -422212465065984,
        844426003873792,
        0,
        536870912,
        536870912,
        140738025226240,
        536870912,
        140738025226240,
        131072,
        536870912,
        140738025226240,
        140738025226240,
        -140736951484416,
        -140736951484416,
        262144,
        197033020568371,
        393216,
        -197031946826548,
        225180518239436,
        -84442224577741,
        603161201250889,
        743898689606217,
        -422211928195072,
        321686224540233,
        -261369352795868,
    ];

    // Each row's coefficients.
    const COEFFICIENTS: &[[i32; PARAMETERS]] = &[
        [-1073741824, 1073741824],
        [1073741824, -1073741824],
        [1342177280, 0],
        [-1342177280, 1342177280],
        [1342177280, -1342177280],
        [0, 1073741824],
        [0, -1073741824],
        [0, 0],
        [1073741824, -1073741824],
        [0, 1073741824],
        [-1073741824, 1073741824],
        [1073741824, 0],
        [0, 1073741824],
        [0, 0],
        [-1533916891, 1533916891],
        [-1533916891, 1533916891],
        [-460175067, 1533916891],
        [1073741824, 0],
        [1073741824, -1073741824],
        [0, 0],
        [1073741824, 0],
        [0, 0],
        [-1073741824, 1073741824],
        [0, 1073741824],
        [-1610612736, 1610612736],
        [-1533916891, 0],
        [-1533916891, 0],
        [0, 1073741824],
        [-460175067, 1073741824],
        [-766958446, 1610612736],
    ];

    // Each row's shift.
    const SHIFTS: &[u8] = &[0, 0, 0, 0, 0, 0, 0, 0, 30, 30, 30, 30, 30, 0, 30, 30, 30, 30, 30, 0, 30, 0, 30, 30, 29, 30, 30, 30, 30, 29];

    // A row, and where to go on if it is negative and if not. After the tests come the regions.
    const TESTS: &[[u8; 3]] = &[
        [0, 1, 2],
        [1, 7, 9],
        [2, 3, 5],
        [3, 8, 4],
        [4, 12, 10],
        [5, 8, 6],
        [6, 12, 11],
    ];

    // The row of each number of each region.
    const PLANS: &[[u8; 14]] = &[
        [7, 8, 7, 9, 10, 7, 9, 7, 11, 12, 13, 9, 12, 10],
        [14, 7, 7, 9, 15, 7, 9, 7, 11, 16, 13, 9, 12, 15],
        [7, 13, 7, 9, 7, 7, 17, 18, 11, 11, 13, 9, 12, 7],
        [19, 7, 7, 20, 21, 22, 20, 7, 11, 23, 13, 9, 12, 24],
        [25, 7, 7, 21, 26, 27, 21, 7, 11, 28, 13, 9, 12, 29],
    ];

    /// The cost at a place, or `None` outside the ranges or where there is no optimum.
    pub fn objective(at: [Number; PARAMETERS]) -> Option<Number> {
        look_up(&at, COLUMNS)
    }

    /// One column of the optimal plan at a place. `None` outside the ranges, where there is no optimum, or past the last column.
    pub fn plan(at: [Number; PARAMETERS], column: usize) -> Option<Number> {
        if column < COLUMNS { look_up(&at, column) } else { None }
    }

    fn look_up(at: &[Number; PARAMETERS], column: usize) -> Option<Number> {
        if at.iter().zip(RANGES).any(|(value, [from, to])| value < from || value > to) {
            return None;
        }
        let mut node = 0;
        while let Some(&[row, below, above]) = TESTS.get(node) {
            node = if sum(row as usize, at)? < 0 { below } else { above } as usize;
        }
        let row = *PLANS.get(node.wrapping_sub(TESTS.len()))?.get(column)? as usize;
        Some(n(sum(row, at)?.wrapping_shr((*SHIFTS.get(row)?).into()) as i32))
    }

    /// The export has shown that nothing wraps within the ranges.
    fn sum(row: usize, at: &[Number; PARAMETERS]) -> Option<i64> {
        let terms = COEFFICIENTS.get(row)?.iter().zip(at).map(|(&a, x)| i64::from(a).wrapping_mul(x.to_bits().into()));
        Some(terms.fold(*CONSTANTS.get(row)?, i64::wrapping_add))
    }
}
