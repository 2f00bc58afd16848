// The program "A parameter in bounds" in I32F32. Written by `npl export`: change the model, not this file.
//
// Overflow: none in a trial of the device's own arithmetic, at 3 optima over the parameters' ranges,
// where the objective was off by at most 0. Anywhere else it is reported, and never wraps.
// Rounding: none.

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

    use ::npl_core::Limit::{Finite, Unlimited};
    use ::npl_core::program::{
        Dependency, Direction, Entry, IndexSlot, Item, NumberSlot, ParameterId, Program, Rule, RuleId, Sense, Side,
        Size, Storage, Sweep, Target, Variable, VariableId,
    };

    /// Each variable by name.
    pub mod variable {
        use super::*;
        /// "cheap"
        pub const CHEAP: VariableId = VariableId(0);
        /// "dear"
        pub const DEAR: VariableId = VariableId(1);
        /// "spare"
        pub const SPARE: VariableId = VariableId(2);
    }

    /// Each variable's name, by position.
    pub const VARIABLE_NAMES: &[&str] = &[
        "cheap",
        "dear",
        "spare",
    ];

    /// Each rule by name.
    pub mod rule {
        use super::*;
        /// "enough"
        pub const ENOUGH: RuleId = RuleId(0);
        /// "rest"
        pub const REST: RuleId = RuleId(1);
    }

    /// Each rule's name, by position.
    pub const RULE_NAMES: &[&str] = &[
        "enough",
        "rest",
    ];

    /// Each parameter by name.
    pub mod parameter {
        use super::*;
        /// "need"
        pub const NEED: ParameterId = ParameterId(0);
    }

    /// Each parameter's name, by position.
    pub const PARAMETER_NAMES: &[&str] = &[
        "need",
    ];

    /// The program.
    pub const PROGRAM: Program<'static, Number> = Program {
        sense: Sense::Minimize,
        constant: n(30064771072 /* 7 */),
        variables: &[
            Variable { lower: Finite(n(0)), upper: Finite(n(17179869184 /* 4 */)), cost: n(8589934592 /* 2 */) },
            Variable { lower: Finite(n(0)), upper: Finite(n(42949672960 /* 10 */)), cost: n(21474836480 /* 5 */) },
            Variable { lower: Unlimited, upper: Unlimited, cost: n(0) },
        ],
        rules: &[
            Rule { lower: Finite(n(0)), upper: Unlimited },
            Rule { lower: Finite(n(0)), upper: Finite(n(0)) },
        ],
        entries: &[
            Entry { rule: rule::ENOUGH, variable: variable::CHEAP, coefficient: n(8589934592 /* 2 */) },
            Entry { rule: rule::ENOUGH, variable: variable::DEAR, coefficient: n(4294967296 /* 1 */) },
            Entry { rule: rule::REST, variable: variable::DEAR, coefficient: n(4294967296 /* 1 */) },
            Entry { rule: rule::REST, variable: variable::SPARE, coefficient: n(4294967296 /* 1 */) },
        ],
        parameters: &[
            n(4294967296 /* 1 */),
        ],
        dependencies: &[
            Dependency { parameter: parameter::NEED, target: Target::Bound(Item::Rule(rule::ENOUGH), Side::Lower), rate: n(4294967296 /* 1 */) },
            Dependency { parameter: parameter::NEED, target: Target::Bounds(Item::Rule(rule::REST)), rate: n(4294967296 /* 1 */) },
            Dependency { parameter: parameter::NEED, target: Target::Constant, rate: n(4294967296 /* 1 */) },
        ],
    };

    /// Each parameter's way up to the end of its range.
    pub mod sweep {
        use super::*;
        /// "need"
        pub const NEED: Sweep<Number> = Sweep::new(parameter::NEED, Direction::Up).until(Finite(n(85899345920 /* 20 */)));
    }

    /// The slots that a solver needs.
    pub const SIZE: Size = PROGRAM.size();

    /// Exactly those slots.
    #[derive(Clone, Debug)]
    pub struct Memory([NumberSlot<Number>; SIZE.numbers], [IndexSlot; SIZE.indices]);

    impl Memory {
        /// Unused slots.
        pub const EMPTY: Self = Self([NumberSlot::EMPTY; SIZE.numbers], [IndexSlot::EMPTY; SIZE.indices]);

        /// Lends the slots.
        pub fn storage(&mut self) -> Storage<'_, Number> {
            Storage { numbers: &mut self.0, indices: &mut self.1 }
        }
    }
}
