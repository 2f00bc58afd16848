//! A checked project, as plain data in the order in which it was written.
//!
//! It stands for this program, with a time `t` for each [`Moment`] and a project duration `T`:
//!
//! - each activity's `t(Finish) - t(Start)` lies between its first and last [`TimeCost`], and costs
//!   what the straight lines between those points say;
//! - `t(to) >= t(from) + lag` for each link;
//! - `t(Start) >= release`, `t(Finish) <= deadline` and `t(Finish) <= T`.

mod after;
mod costs;
mod lag;
mod order;
mod read;

pub(crate) use after::written_links;
pub(crate) use read::read;

use crate::base::{Exact, Span};

/// A checked project. Its links form no cycle of activities, but its deadlines may be impossible.
#[derive(Clone, Debug, Default)]
pub(crate) struct Project {
    /// One for each row of `activities`.
    pub(crate) activities: Vec<Activity>,
    /// Row by row: an arrow's link from its tail and to its head, then the row's `after` cell.
    pub(crate) links: Vec<Link>,
    /// The names in the `from` and `to` columns.
    pub(crate) events: Vec<String>,
    /// The cost of each unit of the project's duration, never negative.
    pub(crate) overhead: Option<Exact>,
    pub(crate) due: Option<Due>,
    /// Every activity, each after all that it waits for.
    pub(crate) order: Vec<u32>,
}

/// `due D penalty P`.
#[derive(Clone, Debug)]
pub(crate) struct Due {
    pub(crate) date: Exact,
    /// For each unit of time past the date, never negative.
    pub(crate) penalty: Exact,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Activity {
    /// For an arrow with no name, its two events.
    pub(crate) name: String,
    /// The whole row.
    pub(crate) span: Span,
    /// The normal point, then ever shorter ones, down to a duration of 0 at the least. The extra
    /// cost per unit of time is never negative, and never falls from one stretch to the next.
    pub(crate) points: Vec<TimeCost>,
    /// The crash columns as they were filled, even where they allow no cut or were left out of `points`.
    pub(crate) crash: Option<Crash>,
    /// Never negative. With none, the activity starts at 0 or later.
    pub(crate) release: Option<Stated>,
    pub(crate) deadline: Option<Stated>,
}

/// A number with its cell.
#[derive(Clone, Debug)]
pub(crate) struct Stated {
    pub(crate) value: Exact,
    pub(crate) span: Span,
}

/// A duration that an activity can have, and its whole direct cost then.
#[derive(Clone, Debug)]
pub(crate) struct TimeCost {
    pub(crate) duration: Exact,
    pub(crate) cost: Exact,
    pub(crate) origin: Origin,
    /// The cell that gave the duration.
    pub(crate) span: Span,
}

/// Where a [`TimeCost`] was written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Origin {
    /// The `duration` and `cost` columns.
    Normal,
    /// The columns in the activity's [`Crash`].
    Crash,
    /// This row of `options`.
    Option(usize),
}

/// How far an activity can be shortened, and for how much.
#[derive(Clone, Debug)]
pub(crate) struct Crash {
    pub(crate) limit: CrashLimit,
    /// `None` only where the limit allows no cut.
    pub(crate) price: Option<CrashPrice>,
}

#[derive(Clone, Debug)]
pub(crate) enum CrashLimit {
    /// The `crash duration` column.
    Duration(Stated),
    /// The `max reduction` column.
    Reduction(Stated),
}

#[derive(Clone, Debug)]
pub(crate) enum CrashPrice {
    /// The `crash cost` column: the whole cost at the shortest duration.
    Total(Stated),
    /// The `crash rate` column: the extra cost per unit of time cut.
    Rate(Stated),
}

/// Something that happens at one time.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Moment {
    /// Of this activity.
    Start(u32),
    /// Of this activity.
    Finish(u32),
    /// An index into [`Project::events`].
    Event(u32),
}

/// `to` comes at least `lag` after `from`. So FS is from a `Finish` to a `Start`.
#[derive(Clone, Debug)]
pub(crate) struct Link {
    pub(crate) from: Moment,
    pub(crate) to: Moment,
    /// Negative for a lead.
    pub(crate) lag: Exact,
    /// The item of the `after` cell, or the `from` or `to` cell.
    pub(crate) span: Span,
    /// The lag's formula, with its sign. Under `--vary`, its dependence is at
    /// `Place::Statement("lag")` and has this span.
    pub(crate) lag_span: Option<Span>,
}

impl Moment {
    /// The activity that starts or finishes.
    pub(crate) fn activity(self) -> Option<u32> {
        match self {
            Self::Start(activity) | Self::Finish(activity) => Some(activity),
            Self::Event(_) => None,
        }
    }
}

impl Link {
    /// `FS`, `SS`, `FF` or `SF`; or the end of an arrow that it ties to an event, `tail` or `head`.
    pub(crate) fn kind(&self) -> &'static str {
        match (self.from, self.to) {
            (Moment::Event(_), _) => "tail",
            (_, Moment::Event(_)) => "head",
            (Moment::Finish(_), Moment::Start(_)) => "FS",
            (Moment::Start(_), Moment::Start(_)) => "SS",
            (Moment::Finish(_), Moment::Finish(_)) => "FF",
            (Moment::Start(_), Moment::Finish(_)) => "SF",
        }
    }
}

impl Activity {
    pub(crate) fn normal(&self) -> &TimeCost {
        &self.points[0]
    }

    pub(crate) fn shortest(&self) -> &TimeCost {
        &self.points[self.points.len() - 1]
    }

    /// The extra cost per unit of time cut, between each point and the next.
    pub(crate) fn rates(&self) -> impl Iterator<Item = Exact> {
        self.points.windows(2).map(|pair| pair[0].rate_to(&pair[1]))
    }

    /// The shortest point that costs no more than the normal one.
    pub(crate) fn last_free(&self) -> usize {
        let is_free = |point: &&TimeCost| point.cost == self.normal().cost;
        self.points[1..].iter().take_while(is_free).count()
    }

    /// The direct cost at a duration between the shortest and the normal one.
    pub(crate) fn cost_at(&self, duration: &Exact) -> Exact {
        let longer = self.points.partition_point(|point| point.duration > *duration);
        match (longer.checked_sub(1), self.points.get(longer)) {
            (Some(before), Some(after)) => {
                let rate = self.points[before].rate_to(after);
                &after.cost - &(&rate * &(duration - &after.duration))
            }
            (_, after) => after.unwrap_or(self.shortest()).cost.clone(),
        }
    }
}

impl TimeCost {
    /// The extra cost per unit of time cut, on the way to a shorter point.
    pub(crate) fn rate_to(&self, shorter: &Self) -> Exact {
        (&shorter.cost - &self.cost)
            .checked_div(&(&self.duration - &shorter.duration))
            .unwrap_or_default()
    }
}

impl Project {
    /// How many moments there are.
    pub(crate) fn moments(&self) -> usize {
        2 * self.activities.len() + self.events.len()
    }

    /// Numbers the moments from 0: each activity's start and finish, then the events.
    pub(crate) fn index_of(&self, moment: Moment) -> usize {
        match moment {
            Moment::Start(activity) => 2 * activity as usize,
            Moment::Finish(activity) => 2 * activity as usize + 1,
            Moment::Event(event) => 2 * self.activities.len() + event as usize,
        }
    }

    /// The name of a moment's activity or event.
    pub(crate) fn name_of(&self, moment: Moment) -> &str {
        match moment {
            Moment::Start(activity) | Moment::Finish(activity) => {
                &self.activities[activity as usize].name
            }
            Moment::Event(event) => &self.events[event as usize],
        }
    }

    pub(crate) fn has_free_cuts(&self) -> bool {
        self.activities.iter().any(|activity| activity.last_free() > 0)
    }

    pub(crate) fn direct_cost(&self, durations: &[Exact]) -> Exact {
        let activities = self.activities.iter().zip(durations);
        activities.map(|(activity, duration)| activity.cost_at(duration)).sum()
    }

    /// A direct cost with the overhead and the penalty.
    pub(crate) fn total(&self, cost: &Exact, duration: &Exact) -> Exact {
        cost + self.time_costs(duration).into_iter().sum::<Exact>()
    }

    /// The overhead and the penalty of a project that takes so long.
    pub(crate) fn time_costs(&self, duration: &Exact) -> [Exact; 2] {
        let late = |due: &Due| &due.penalty * &(duration - &due.date).max(Exact::ZERO);
        [self.overhead.as_ref().map(|rate| rate * duration), self.due.as_ref().map(late)]
            .map(Option::unwrap_or_default)
    }
}
