// The project in I128F0. Written by `npl export`: change the model, not this file.
//
// Overflow: impossible. The crash rates add up to less than 170141183460469231731687303715884105728, and every chain
// of durations, lags and dates to less than 21267647932558653966460912964485513216.
// Rounding: none.

#[allow(unused_imports, unreachable_pub)]
pub use self::exported::*;

#[rustfmt::skip]
#[allow(dead_code, unused_imports, unreachable_pub, clippy::all, clippy::pedantic)]
mod exported {
    /// The format of every number.
    pub type Number = ::npl_core::fixed::types::I128F0;

    const fn n(bits: i128) -> Number {
        Number::from_bits(bits)
    }

    /// A format for totals, to ask of `Total::to_fixed`.
    pub type Cost = ::npl_core::fixed::types::I128F0;

    use ::npl_core::Limit::{self, Finite, Unlimited};
    use ::npl_core::project::{
        Activity, ActivityId, Crash, EventId, FixedStorage, Link, Moment, Project, ProjectError, Sizes,
    };

    /// Each activity by name.
    pub mod activity {
        use super::*;
        /// "1 → 2"
        pub const ACTIVITY_1_2: ActivityId = ActivityId(0);
        /// "2 → 3"
        pub const ACTIVITY_2_3: ActivityId = ActivityId(1);
        /// "1 → 3"
        pub const ACTIVITY_1_3: ActivityId = ActivityId(2);
    }

    /// Each activity's name, by position.
    pub const ACTIVITY_NAMES: &[&str] = &[
        "1 → 2",
        "2 → 3",
        "1 → 3",
    ];

    /// Each event by name.
    pub mod event {
        use super::*;
        /// "1"
        pub const EVENT_1: EventId = EventId(0);
        /// "2"
        pub const EVENT_2: EventId = EventId(1);
        /// "3"
        pub const EVENT_3: EventId = EventId(2);
    }

    /// Each event's name, by position.
    pub const EVENT_NAMES: &[&str] = &[
        "1",
        "2",
        "3",
    ];

    /// The activities.
    pub const ACTIVITIES: &[Activity<'static, Number>] = &[
        Activity::new(n(4), &[Crash::new(n(2), n(3))]),
        Activity::new(n(5), &[Crash::new(n(3), n(4))]),
        Activity::new(n(7), &[Crash::new(n(6), n(2))]),
    ];

    /// The links.
    pub const LINKS: &[Link<Number>] = &[
        Link::new(Moment::Event(event::EVENT_1), Moment::Start(activity::ACTIVITY_1_2), n(0)),
        Link::new(Moment::Finish(activity::ACTIVITY_1_2), Moment::Event(event::EVENT_2), n(0)),
        Link::new(Moment::Event(event::EVENT_2), Moment::Start(activity::ACTIVITY_2_3), n(0)),
        Link::new(Moment::Finish(activity::ACTIVITY_2_3), Moment::Event(event::EVENT_3), n(0)),
        Link::new(Moment::Event(event::EVENT_1), Moment::Start(activity::ACTIVITY_1_3), n(0)),
        Link::new(Moment::Finish(activity::ACTIVITY_1_3), Moment::Event(event::EVENT_3), n(0)),
    ];

    /// The number of events.
    pub const EVENTS: u32 = 3;

    /// The direct cost with nothing shortened. A schedule's `extra_cost` adds to it.
    pub const NORMAL_COST: Cost = Cost::from_bits(0);

    /// The cost of each unit of the project's duration.
    pub const OVERHEAD: Number = n(0);

    /// The due date.
    pub const DUE: Limit<Number> = Unlimited;

    /// The cost of each unit of time past the due date.
    pub const PENALTY: Number = n(0);

    /// The memory that a scheduler needs.
    pub const SIZES: Sizes = Sizes::of(ACTIVITIES.len(), 3, LINKS.len(), EVENTS as usize);

    /// Exactly that memory. Start from `Memory::EMPTY`, and lend its `storage()`.
    pub type Memory = FixedStorage<Number, { SIZES.network.nodes }, { SIZES.network.edges }>;

    /// The project, checked. The export made the same check, so this does not fail.
    pub fn project() -> Result<Project<'static, Number>, ProjectError> {
        Project::new(ACTIVITIES, LINKS, EVENTS)
    }
}
