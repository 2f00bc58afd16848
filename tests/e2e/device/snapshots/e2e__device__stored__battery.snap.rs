// The network "Home battery" in I16F16. Written by `npl export`: change the model, not this file.
//
// Overflow: impossible. The mins and limits add up to at most 133, of 32768 allowed, and
// a path costs at most 2, of 4096 allowed. A change that would pass either is refused.
// Rounding: 4 numbers are rounded to fit I16F16, by at most 6.2e-6 and 0.0062%. Each is marked with ~.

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
        pub const GRID_TO_HOUSE: [ItemId; 4] = [ItemId(0), ItemId(4), ItemId(8), ItemId(12)];
        /// "Roof → House"
        pub const ROOF_TO_HOUSE: [ItemId; 4] = [ItemId(1), ItemId(5), ItemId(9), ItemId(13)];
        /// "House → Battery"
        pub const HOUSE_TO_BATTERY: [ItemId; 4] = [ItemId(2), ItemId(6), ItemId(10), ItemId(14)];
        /// "Battery → House"
        pub const BATTERY_TO_HOUSE: [ItemId; 4] = [ItemId(3), ItemId(7), ItemId(11), ItemId(15)];
    }

    /// Each source by name and period, for `Horizon::value`.
    pub mod source {
        use super::*;
        /// "Grid"
        pub const GRID: [ItemId; 4] = [ItemId(16), ItemId(18), ItemId(20), ItemId(22)];
        /// "Roof"
        pub const ROOF: [ItemId; 4] = [ItemId(17), ItemId(19), ItemId(21), ItemId(23)];
    }

    /// Each sink by name and period, for `Horizon::value`.
    pub mod sink {
        use super::*;
        /// "House"
        pub const HOUSE: [ItemId; 4] = [ItemId(30), ItemId(31), ItemId(32), ItemId(33)];
    }

    /// Each stock by name and period, for `Horizon::value`.
    pub mod stock {
        use super::*;
        /// "Battery"
        pub const BATTERY: [ItemId; 4] = [ItemId(24), ItemId(25), ItemId(26), ItemId(27)];
    }

    /// The model's inputs, and its optimal plan for them.
    #[derive(Debug)]
    pub struct Horizon<'m>(horizon::Horizon<'m, Number, horizon::NetworkEngine<'m, Number>>);

    impl<'m> Horizon<'m> {
        /// A horizon with the inputs as written, and no plan yet. The export made the same checks, so this does not fail.
        pub fn new(memory: &'m mut Memory) -> Result<Self, HorizonError> {
            horizon::Horizon::of_network(network()?, (INPUTS, DEPENDENCIES), REPEATS, (memory.0.storage(), &mut memory.1)).map(Self)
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
        Run { end: 12, stride: 4 },
        Run { end: 16, stride: 0 },
        Run { end: 22, stride: 2 },
        Run { end: 24, stride: 0 },
        Run { end: 27, stride: 1 },
        Run { end: 30, stride: 0 },
        Run { end: 33, stride: 1 },
        Run { end: 34, stride: 0 },
        Run { end: 46, stride: 4 },
        Run { end: 51, stride: 0 },
    ], &[
        Carry { input: ParameterId(12), item: ItemId(24) },
    ]);

    use ::npl_core::Limit::{Finite, Unlimited};
    use ::npl_core::network::{
        Branch, BranchId, Edge, FixedStorageWithMins, Network, NetworkError, NodeId, Sink, SinkId, Sizes, Source,
        SourceId,
    };

    use ::npl_core::program::{Dependency, Item, ParameterId, Side, Target, VariableId};

    /// The number of nodes.
    pub const NODES: u32 = 17;

    /// The branches.
    pub const BRANCHES: &[Branch<Number>] = &[
        Branch::new(NodeId(0), NodeId(2), Unlimited, n(0)),
        Branch::new(NodeId(1), NodeId(2), Unlimited, n(0)),
        Branch::new(NodeId(2), NodeId(3), Finite(n(458752 /* 7 */)), n(0)),
        Branch::new(NodeId(3), NodeId(2), Finite(n(524288 /* 8 */)), n(0)),
        Branch::new(NodeId(4), NodeId(6), Unlimited, n(0)),
        Branch::new(NodeId(5), NodeId(6), Unlimited, n(0)),
        Branch::new(NodeId(6), NodeId(7), Finite(n(458752 /* 7 */)), n(0)),
        Branch::new(NodeId(7), NodeId(6), Finite(n(524288 /* 8 */)), n(0)),
        Branch::new(NodeId(8), NodeId(10), Unlimited, n(0)),
        Branch::new(NodeId(9), NodeId(10), Unlimited, n(0)),
        Branch::new(NodeId(10), NodeId(11), Finite(n(458752 /* 7 */)), n(0)),
        Branch::new(NodeId(11), NodeId(10), Finite(n(524288 /* 8 */)), n(0)),
        Branch::new(NodeId(12), NodeId(14), Unlimited, n(0)),
        Branch::new(NodeId(13), NodeId(14), Unlimited, n(0)),
        Branch::new(NodeId(14), NodeId(15), Finite(n(458752 /* 7 */)), n(0)),
        Branch::new(NodeId(15), NodeId(14), Finite(n(524288 /* 8 */)), n(0)),
        Branch::new(NodeId(16), NodeId(0), Unlimited, n(6554 /* ~0.1 */)),
        Branch::new(NodeId(16), NodeId(1), Finite(n(0)), n(0)),
        Branch::new(NodeId(16), NodeId(4), Unlimited, n(19661 /* ~0.3 */)),
        Branch::new(NodeId(16), NodeId(5), Finite(n(131072 /* 2 */)), n(0)),
        Branch::new(NodeId(16), NodeId(8), Unlimited, n(13107 /* ~0.2 */)),
        Branch::new(NodeId(16), NodeId(9), Finite(n(589824 /* 9 */)), n(0)),
        Branch::new(NodeId(16), NodeId(12), Unlimited, n(29491 /* ~0.45 */)),
        Branch::new(NodeId(16), NodeId(13), Finite(n(0)), n(0)),
        Branch::new(NodeId(3), NodeId(7), Finite(n(655360 /* 10 */)), n(0)),
        Branch::new(NodeId(7), NodeId(11), Finite(n(655360 /* 10 */)), n(0)),
        Branch::new(NodeId(11), NodeId(15), Finite(n(655360 /* 10 */)), n(0)),
        Branch::new(NodeId(15), NodeId(16), Finite(n(655360 /* 10 */)), n(0)),
        Branch::new(NodeId(16), NodeId(3), Finite(n(0)), n(0)),
    ];

    /// The sources.
    pub const SOURCES: &[Source<Number>] = &[
        Source::new(NodeId(16), Unlimited, n(0)),
    ];

    /// The sinks.
    pub const SINKS: &[Sink<Number>] = &[
        Sink::new(NodeId(2), Finite(n(262144 /* 4 */))),
        Sink::new(NodeId(6), Finite(n(393216 /* 6 */))),
        Sink::new(NodeId(10), Finite(n(196608 /* 3 */))),
        Sink::new(NodeId(14), Finite(n(589824 /* 9 */))),
    ];

    /// The network, checked. The export made the same check, so this does not fail.
    pub fn network() -> Result<Network<'static, Number>, NetworkError> {
        Network::new(NODES, BRANCHES, SOURCES, SINKS)
    }

    /// The slots that a stepper needs.
    pub const SIZES: Sizes = Sizes::of(NODES as usize, BRANCHES.len(), SOURCES.len(), SINKS.len());

    /// The inputs as they were written.
    pub const INPUTS: &[Number] = &[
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
    ];

    /// How they move the edges.
    pub const DEPENDENCIES: &[Dependency<Number>] = &[
        Dependency { parameter: ParameterId(0), target: Target::Cost(VariableId(16)), rate: n(65536 /* 1 */) },
        Dependency { parameter: ParameterId(8), target: Target::Bound(Item::Variable(VariableId(17)), Side::Upper), rate: n(65536 /* 1 */) },
        Dependency { parameter: ParameterId(1), target: Target::Cost(VariableId(18)), rate: n(65536 /* 1 */) },
        Dependency { parameter: ParameterId(9), target: Target::Bound(Item::Variable(VariableId(19)), Side::Upper), rate: n(65536 /* 1 */) },
        Dependency { parameter: ParameterId(2), target: Target::Cost(VariableId(20)), rate: n(65536 /* 1 */) },
        Dependency { parameter: ParameterId(10), target: Target::Bound(Item::Variable(VariableId(21)), Side::Upper), rate: n(65536 /* 1 */) },
        Dependency { parameter: ParameterId(3), target: Target::Cost(VariableId(22)), rate: n(65536 /* 1 */) },
        Dependency { parameter: ParameterId(11), target: Target::Bound(Item::Variable(VariableId(23)), Side::Upper), rate: n(65536 /* 1 */) },
        Dependency { parameter: ParameterId(12), target: Target::Bound(Item::Variable(VariableId(28)), Side::Lower), rate: n(65536 /* 1 */) },
        Dependency { parameter: ParameterId(12), target: Target::Bound(Item::Variable(VariableId(28)), Side::Upper), rate: n(65536 /* 1 */) },
        Dependency { parameter: ParameterId(4), target: Target::Bound(Item::Variable(VariableId(30)), Side::Upper), rate: n(65536 /* 1 */) },
        Dependency { parameter: ParameterId(5), target: Target::Bound(Item::Variable(VariableId(31)), Side::Upper), rate: n(65536 /* 1 */) },
        Dependency { parameter: ParameterId(6), target: Target::Bound(Item::Variable(VariableId(32)), Side::Upper), rate: n(65536 /* 1 */) },
        Dependency { parameter: ParameterId(7), target: Target::Bound(Item::Variable(VariableId(33)), Side::Upper), rate: n(65536 /* 1 */) },
    ];

    /// Those slots, and room for the mins and the inputs.
    #[derive(Clone, Debug)]
    pub struct Memory(FixedStorageWithMins<Number, { SIZES.nodes }, { SIZES.edges }>, [Number; INPUTS.len()]);

    impl Memory {
        /// Unused slots.
        pub const EMPTY: Self = Self(FixedStorageWithMins::EMPTY, [n(0); INPUTS.len()]);
    }
}
