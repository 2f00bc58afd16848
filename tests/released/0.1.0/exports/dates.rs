// The project "Every kind of date and link" in I16F16. Written by `npl export`: change the model, not this file.
//
// Overflow: impossible. The crash rates add up to less than 32768, and every chain
// of durations, lags and dates to less than 4096.
// Rounding: none.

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

    use ::npl_core::Limit::{self, Finite, Unlimited};
    use ::npl_core::project::{
        Activity, ActivityId, Crash, EventId, FixedStorage, Link, Moment, Project, ProjectError, Sizes,
    };

    /// Each activity by name.
    pub mod activity {
        use super::*;
        /// "Dig"
        pub const DIG: ActivityId = ActivityId(0);
        /// "Pour"
        pub const POUR: ActivityId = ActivityId(1);
        /// "Frame"
        pub const FRAME: ActivityId = ActivityId(2);
        /// "Finish"
        pub const FINISH: ActivityId = ActivityId(3);
    }

    /// Each activity's name, by position.
    pub const ACTIVITY_NAMES: &[&str] = &[
        "Dig",
        "Pour",
        "Frame",
        "Finish",
    ];

    /// Each event by name.
    pub mod event {
        use super::*;
    }

    /// Each event's name, by position.
    pub const EVENT_NAMES: &[&str] = &[];

    /// The activities.
    pub const ACTIVITIES: &[Activity<'static, Number>] = &[
        Activity { release: n(65536 /* 1 */), ..Activity::new(n(327680 /* 5 */), &[Crash::new(n(131072 /* 2 */), n(3276800 /* 50 */))]) },
        Activity { deadline: Finite(n(589824 /* 9 */)), ..Activity::new(n(425984 /* 6.5 */), &[Crash::new(n(262144 /* 4 */), n(1966080 /* 30 */))]) },
        Activity::new(n(524288 /* 8 */), &[Crash::new(n(458752 /* 7 */), n(1310720 /* 20 */)), Crash::new(n(327680 /* 5 */), n(3932160 /* 60 */))]),
        Activity::new(n(196608 /* 3 */), &[Crash::new(n(65536 /* 1 */), n(819200 /* 12.5 */))]),
    ];

    /// The links.
    pub const LINKS: &[Link<Number>] = &[
        Link::new(Moment::Start(activity::DIG), Moment::Start(activity::POUR), n(131072 /* 2 */)),
        Link::new(Moment::Finish(activity::POUR), Moment::Start(activity::FRAME), n(-65536 /* -1 */)),
        Link::new(Moment::Finish(activity::DIG), Moment::Start(activity::FRAME), n(0)),
        Link::new(Moment::Finish(activity::FRAME), Moment::Finish(activity::FINISH), n(65536 /* 1 */)),
        Link::new(Moment::Start(activity::DIG), Moment::Finish(activity::FINISH), n(0)),
    ];

    /// The number of events.
    pub const EVENTS: u32 = 0;

    /// The direct cost with nothing shortened. A schedule's `extra_cost` adds to it.
    pub const NORMAL_COST: Cost = Cost::from_bits(214748364800000 /* 50000 */);

    /// The cost of each unit of the project's duration.
    pub const OVERHEAD: Number = n(2621440 /* 40 */);

    /// The due date.
    pub const DUE: Limit<Number> = Finite(n(917504 /* 14 */));

    /// The cost of each unit of time past the due date.
    pub const PENALTY: Number = n(1638400 /* 25 */);

    /// The memory that a scheduler needs.
    pub const SIZES: Sizes = Sizes::of(ACTIVITIES.len(), 5, LINKS.len(), EVENTS as usize);

    /// Exactly that memory. Start from `Memory::EMPTY`, and lend its `storage()`.
    pub type Memory = FixedStorage<Number, { SIZES.network.nodes }, { SIZES.network.edges }>;

    /// The project, checked. The export made the same check, so this does not fail.
    pub fn project() -> Result<Project<'static, Number>, ProjectError> {
        Project::new(ACTIVITIES, LINKS, EVENTS)
    }
}
