// The network "Home battery" in I16F16. Written by `npl export`: change the model, not this file.
//
// Overflow: none in a trial of the device's own arithmetic, at 4 optima as the horizon moves on,
// where the objective was off by at most 2.2e-5. Anywhere else it is reported, and never wraps.
// Rounding: 8 numbers are rounded to fit I16F16, by at most 6.2e-6 and 0.0062%. Each is marked with ~.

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

    /// A format for totals, to ask of `Total::to_fixed`.
    pub type Cost = ::npl_core::fixed::types::I32F32;

    use ::npl_core::horizon::{self, Carry, HorizonError, ItemId, Periods, Run, Status};

    /// The number of periods.
    pub const PERIODS: usize = 4;

    /// Each branch by name and period, for `Horizon::value`.
    pub mod branch {
        use super::*;
        /// "Grid → House"
        pub const GRID_TO_HOUSE: [ItemId; 4] = [ItemId(8), ItemId(10), ItemId(12), ItemId(14)];
        /// "Roof → House"
        pub const ROOF_TO_HOUSE: [ItemId; 4] = [ItemId(9), ItemId(11), ItemId(13), ItemId(15)];
        /// "House → Battery"
        pub const HOUSE_TO_BATTERY: [ItemId; 4] = [ItemId(0), ItemId(2), ItemId(4), ItemId(6)];
        /// "Battery → House"
        pub const BATTERY_TO_HOUSE: [ItemId; 4] = [ItemId(1), ItemId(3), ItemId(5), ItemId(7)];
    }

    /// Each source by name and period, for `Horizon::value`.
    pub mod source {
        use super::*;
        /// "Grid"
        pub const GRID: [ItemId; 4] = [ItemId(8), ItemId(10), ItemId(12), ItemId(14)];
        /// "Roof"
        pub const ROOF: [ItemId; 4] = [ItemId(9), ItemId(11), ItemId(13), ItemId(15)];
    }

    /// Each sink by name and period, for `Horizon::value`.
    pub mod sink {
        use super::*;
        /// "House"
        pub const HOUSE: [ItemId; 4] = [ItemId(21), ItemId(23), ItemId(25), ItemId(27)];
    }

    /// Each stock by name and period, for `Horizon::value`.
    pub mod stock {
        use super::*;
        /// "Battery"
        pub const BATTERY: [ItemId; 4] = [ItemId(16), ItemId(17), ItemId(18), ItemId(19)];
    }

    /// The model's inputs, and its optimal plan for them.
    #[derive(Debug)]
    pub struct Horizon<'m>(horizon::Horizon<'m, Number, horizon::GainsEngine<'m, Number>>);

    impl<'m> Horizon<'m> {
        /// A horizon with the inputs as written, and no plan yet. The export made the same checks, so this does not fail.
        pub fn new(memory: &'m mut Memory) -> Result<Self, HorizonError> {
            horizon::Horizon::with_gains(PROGRAM, REPEATS, memory.storage()).map(Self)
        }

        /// Sets "tariff" in a period, counted from the present one.
        pub fn set_tariff(&mut self, period: usize, value: Number) -> Result<(), HorizonError> {
            self.0.set_in_period(0, period.try_into().unwrap_or(u32::MAX), value)
        }

        /// Sets "load" in a period, counted from the present one.
        pub fn set_load(&mut self, period: usize, value: Number) -> Result<(), HorizonError> {
            self.0.set_in_period(1, period.try_into().unwrap_or(u32::MAX), value)
        }

        /// Sets "sun" in a period, counted from the present one.
        pub fn set_sun(&mut self, period: usize, value: Number) -> Result<(), HorizonError> {
            self.0.set_in_period(2, period.try_into().unwrap_or(u32::MAX), value)
        }

        /// Sets "initial Battery".
        pub fn set_initial_battery(&mut self, value: Number) -> Result<(), HorizonError> {
            self.0.set(ParameterId(12), value)
        }

        /// Moves on by one period. Each takes the inputs and the plan of the next, and the last takes the inputs of the
        /// one that has passed. With a plan in hand, each initial value becomes what it has at the end of the first period.
        pub fn advance(&mut self) {
            self.0.advance();
        }

        /// Finds the optimum for the present inputs, starting from the last plan.
        pub fn solve(&mut self, budget: &mut ::npl_core::Budget) -> Status {
            self.0.solve(budget)
        }

        /// A number of the plan. There is none between setting an input and the end of the next solve.
        pub fn value(&self, item: ItemId) -> Option<Number> {
            self.0.value(item)
        }

        /// The plan's cost or objective, over all periods.
        pub fn objective(&self) -> Option<Cost> {
            self.0.objective()?.to_fixed()
        }
    }

    /// How the model repeats.
    pub const REPEATS: Periods<'static> = Periods::new(4, 3, &[
        Run { end: 6, stride: 2 },
        Run { end: 8, stride: 0 },
        Run { end: 14, stride: 2 },
        Run { end: 16, stride: 0 },
        Run { end: 19, stride: 1 },
        Run { end: 21, stride: 0 },
        Run { end: 27, stride: 2 },
        Run { end: 29, stride: 0 },
    ], &[
        Carry { input: ParameterId(12), item: ItemId(16) },
    ]);

    use ::npl_core::Limit::{Finite, Unlimited};
    use ::npl_core::program::{
        Dependency, Direction, Entry, IndexSlot, Item, NumberSlot, ParameterId, Program, Rule, RuleId, Sense, Side,
        Size, Storage, Sweep, Target, Variable, VariableId,
    };

    /// The program.
    pub const PROGRAM: Program<'static, Number> = Program {
        sense: Sense::Minimize,
        constant: n(0),
        variables: &[
            Variable { lower: Finite(n(0)), upper: Finite(n(458752 /* 7 */)), cost: n(0) },
            Variable { lower: Finite(n(0)), upper: Finite(n(524288 /* 8 */)), cost: n(0) },
            Variable { lower: Finite(n(0)), upper: Finite(n(458752 /* 7 */)), cost: n(0) },
            Variable { lower: Finite(n(0)), upper: Finite(n(524288 /* 8 */)), cost: n(0) },
            Variable { lower: Finite(n(0)), upper: Finite(n(458752 /* 7 */)), cost: n(0) },
            Variable { lower: Finite(n(0)), upper: Finite(n(524288 /* 8 */)), cost: n(0) },
            Variable { lower: Finite(n(0)), upper: Finite(n(458752 /* 7 */)), cost: n(0) },
            Variable { lower: Finite(n(0)), upper: Finite(n(524288 /* 8 */)), cost: n(0) },
            Variable { lower: Finite(n(0)), upper: Unlimited, cost: n(0) },
            Variable { lower: Finite(n(0)), upper: Finite(n(0)), cost: n(0) },
            Variable { lower: Finite(n(0)), upper: Unlimited, cost: n(0) },
            Variable { lower: Finite(n(0)), upper: Finite(n(0)), cost: n(0) },
            Variable { lower: Finite(n(0)), upper: Unlimited, cost: n(0) },
            Variable { lower: Finite(n(0)), upper: Finite(n(0)), cost: n(0) },
            Variable { lower: Finite(n(0)), upper: Unlimited, cost: n(0) },
            Variable { lower: Finite(n(0)), upper: Finite(n(0)), cost: n(0) },
            Variable { lower: Finite(n(0)), upper: Finite(n(655360 /* 10 */)), cost: n(0) },
            Variable { lower: Finite(n(0)), upper: Finite(n(655360 /* 10 */)), cost: n(0) },
            Variable { lower: Finite(n(0)), upper: Finite(n(655360 /* 10 */)), cost: n(0) },
            Variable { lower: Finite(n(0)), upper: Finite(n(655360 /* 10 */)), cost: n(0) },
            Variable { lower: Finite(n(0)), upper: Finite(n(0)), cost: n(0) },
        ],
        rules: &[
            Rule { lower: Finite(n(0)), upper: Finite(n(0)) },
            Rule { lower: Finite(n(0)), upper: Finite(n(0)) },
            Rule { lower: Finite(n(0)), upper: Finite(n(0)) },
            Rule { lower: Finite(n(0)), upper: Finite(n(0)) },
            Rule { lower: Finite(n(0)), upper: Finite(n(0)) },
            Rule { lower: Finite(n(0)), upper: Finite(n(0)) },
            Rule { lower: Finite(n(0)), upper: Finite(n(0)) },
            Rule { lower: Finite(n(0)), upper: Finite(n(0)) },
        ],
        entries: &[
            Entry { rule: RuleId(0), variable: VariableId(0), coefficient: n(-65536 /* -1 */) },
            Entry { rule: RuleId(0), variable: VariableId(1), coefficient: n(65536 /* 1 */) },
            Entry { rule: RuleId(0), variable: VariableId(8), coefficient: n(65536 /* 1 */) },
            Entry { rule: RuleId(0), variable: VariableId(9), coefficient: n(65536 /* 1 */) },
            Entry { rule: RuleId(1), variable: VariableId(0), coefficient: n(58982 /* ~0.9 */) },
            Entry { rule: RuleId(1), variable: VariableId(1), coefficient: n(-65536 /* -1 */) },
            Entry { rule: RuleId(1), variable: VariableId(16), coefficient: n(-65536 /* -1 */) },
            Entry { rule: RuleId(1), variable: VariableId(20), coefficient: n(65536 /* 1 */) },
            Entry { rule: RuleId(2), variable: VariableId(2), coefficient: n(-65536 /* -1 */) },
            Entry { rule: RuleId(2), variable: VariableId(3), coefficient: n(65536 /* 1 */) },
            Entry { rule: RuleId(2), variable: VariableId(10), coefficient: n(65536 /* 1 */) },
            Entry { rule: RuleId(2), variable: VariableId(11), coefficient: n(65536 /* 1 */) },
            Entry { rule: RuleId(3), variable: VariableId(2), coefficient: n(58982 /* ~0.9 */) },
            Entry { rule: RuleId(3), variable: VariableId(3), coefficient: n(-65536 /* -1 */) },
            Entry { rule: RuleId(3), variable: VariableId(16), coefficient: n(65536 /* 1 */) },
            Entry { rule: RuleId(3), variable: VariableId(17), coefficient: n(-65536 /* -1 */) },
            Entry { rule: RuleId(4), variable: VariableId(4), coefficient: n(-65536 /* -1 */) },
            Entry { rule: RuleId(4), variable: VariableId(5), coefficient: n(65536 /* 1 */) },
            Entry { rule: RuleId(4), variable: VariableId(12), coefficient: n(65536 /* 1 */) },
            Entry { rule: RuleId(4), variable: VariableId(13), coefficient: n(65536 /* 1 */) },
            Entry { rule: RuleId(5), variable: VariableId(4), coefficient: n(58982 /* ~0.9 */) },
            Entry { rule: RuleId(5), variable: VariableId(5), coefficient: n(-65536 /* -1 */) },
            Entry { rule: RuleId(5), variable: VariableId(17), coefficient: n(65536 /* 1 */) },
            Entry { rule: RuleId(5), variable: VariableId(18), coefficient: n(-65536 /* -1 */) },
            Entry { rule: RuleId(6), variable: VariableId(6), coefficient: n(-65536 /* -1 */) },
            Entry { rule: RuleId(6), variable: VariableId(7), coefficient: n(65536 /* 1 */) },
            Entry { rule: RuleId(6), variable: VariableId(14), coefficient: n(65536 /* 1 */) },
            Entry { rule: RuleId(6), variable: VariableId(15), coefficient: n(65536 /* 1 */) },
            Entry { rule: RuleId(7), variable: VariableId(6), coefficient: n(58982 /* ~0.9 */) },
            Entry { rule: RuleId(7), variable: VariableId(7), coefficient: n(-65536 /* -1 */) },
            Entry { rule: RuleId(7), variable: VariableId(18), coefficient: n(65536 /* 1 */) },
            Entry { rule: RuleId(7), variable: VariableId(19), coefficient: n(-65536 /* -1 */) },
        ],
        parameters: &[
            n(6554 /* ~0.1 */),
            n(19661 /* ~0.3 */),
            n(13107 /* ~0.2 */),
            n(29491 /* ~0.45 */),
            n(262144 /* 4 */),
            n(393216 /* 6 */),
            n(196608 /* 3 */),
            n(589824 /* 9 */),
            n(0),
            n(131072 /* 2 */),
            n(589824 /* 9 */),
            n(0),
            n(0),
        ],
        dependencies: &[
            Dependency { parameter: ParameterId(0), target: Target::Cost(VariableId(8)), rate: n(65536 /* 1 */) },
            Dependency { parameter: ParameterId(8), target: Target::Bound(Item::Variable(VariableId(9)), Side::Upper), rate: n(65536 /* 1 */) },
            Dependency { parameter: ParameterId(1), target: Target::Cost(VariableId(10)), rate: n(65536 /* 1 */) },
            Dependency { parameter: ParameterId(9), target: Target::Bound(Item::Variable(VariableId(11)), Side::Upper), rate: n(65536 /* 1 */) },
            Dependency { parameter: ParameterId(2), target: Target::Cost(VariableId(12)), rate: n(65536 /* 1 */) },
            Dependency { parameter: ParameterId(10), target: Target::Bound(Item::Variable(VariableId(13)), Side::Upper), rate: n(65536 /* 1 */) },
            Dependency { parameter: ParameterId(3), target: Target::Cost(VariableId(14)), rate: n(65536 /* 1 */) },
            Dependency { parameter: ParameterId(11), target: Target::Bound(Item::Variable(VariableId(15)), Side::Upper), rate: n(65536 /* 1 */) },
            Dependency { parameter: ParameterId(12), target: Target::Bounds(Item::Variable(VariableId(20))), rate: n(65536 /* 1 */) },
            Dependency { parameter: ParameterId(4), target: Target::Bounds(Item::Rule(RuleId(0))), rate: n(65536 /* 1 */) },
            Dependency { parameter: ParameterId(5), target: Target::Bounds(Item::Rule(RuleId(2))), rate: n(65536 /* 1 */) },
            Dependency { parameter: ParameterId(6), target: Target::Bounds(Item::Rule(RuleId(4))), rate: n(65536 /* 1 */) },
            Dependency { parameter: ParameterId(7), target: Target::Bounds(Item::Rule(RuleId(6))), rate: n(65536 /* 1 */) },
        ],
    };

    /// The slots that a solver needs.
    pub const SIZE: Size = Size::with_gains(PROGRAM.variables.len(), PROGRAM.rules.len(), PROGRAM.parameters.len());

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
