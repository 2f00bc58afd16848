//! Finds links and activities that are never critical, whatever is shortened.
//!
//! A link is one such if the longest way on through it, with nothing shortened, is
//! shorter than another way on from the same moment with everything shortened.

use crate::base::Exact;
use crate::model::project::{Link, Project};
use crate::solve::project::passes::Passes;

/// What the dual must have.
pub(super) struct Needed {
    pub(super) activities: Vec<bool>,
    pub(super) links: Vec<bool>,
}

/// Bounds on the time from a moment to the end, under any durations.
#[derive(Clone, Default)]
struct Tail {
    least: Exact,
    most: Exact,
    /// Whether a deadline lies ahead, which may bind however soon the end is reached.
    has_deadline: bool,
}

impl Tail {
    fn extended(&self, least: &Exact, most: &Exact) -> Self {
        Self {
            least: &self.least + least,
            most: &self.most + most,
            has_deadline: self.has_deadline,
        }
    }

    fn include(&mut self, other: Self) {
        self.least = other.least.max(std::mem::take(&mut self.least));
        self.most = other.most.max(std::mem::take(&mut self.most));
        self.has_deadline |= other.has_deadline;
    }

    /// Whether this way, entered after `delay`, can take as long as `rival`.
    fn can_reach(&self, delay: &Exact, rival: &Exact) -> bool {
        self.has_deadline || &self.most + delay >= *rival
    }
}

impl Needed {
    pub(super) fn all(project: &Project) -> Self {
        Self {
            activities: vec![true; project.activities.len()],
            links: vec![true; project.links.len()],
        }
    }

    pub(super) fn of(project: &Project, passes: &Passes<'_>) -> Self {
        let tails = tails(project, passes);
        let tail = |moment| &tails[project.index_of(moment)];
        let release = |index: usize| {
            let release = project.activities[index].release.as_ref();
            release.map_or(Exact::ZERO, |it| it.value.clone())
        };
        let starts = 0..project.activities.len();
        let least_duration =
            starts.map(|index| release(index) + &tails[2 * index].least).max().unwrap_or_default();
        let mut is_reached = vec![false; project.moments()];
        let keeps = |link: &Link, is_reached: &[bool]| {
            is_reached[project.index_of(link.from)]
                && tail(link.to).can_reach(&link.lag, &tail(link.from).least)
        };
        for &activity in &project.order {
            let (index, [start, finish]) = (activity as usize, project.ends_of(activity));
            let is_needed = passes.links_into(index).any(|link| keeps(link, &is_reached))
                || tails[start].can_reach(&release(index), &least_duration);
            (is_reached[start], is_reached[finish]) = (is_needed, is_needed);
            for link in passes.links_to_events(index) {
                is_reached[project.index_of(link.to)] |= keeps(link, &is_reached);
            }
        }
        Self {
            links: project.links.iter().map(|link| keeps(link, &is_reached)).collect(),
            activities: is_reached.into_iter().step_by(2).take(project.activities.len()).collect(),
        }
    }
}

fn tails(project: &Project, passes: &Passes<'_>) -> Vec<Tail> {
    let mut tails = vec![Tail::default(); project.moments()];
    let follow = |tails: &mut [Tail], link: &Link| {
        let onward = tails[project.index_of(link.to)].extended(&link.lag, &link.lag);
        tails[project.index_of(link.from)].include(onward);
    };
    for &index in project.order.iter().rev() {
        let (activity, [start, finish]) =
            (&project.activities[index as usize], project.ends_of(index));
        let [shortest, normal] =
            [activity.shortest(), activity.normal()].map(|point| &point.duration);
        passes.links_to_events(index as usize).for_each(|link| follow(&mut tails, link));
        tails[finish].has_deadline |= activity.deadline.is_some();
        // A finish that is held back holds back its start.
        let back = tails[start].extended(&-normal, &-shortest);
        let through = tails[finish].extended(shortest, normal);
        tails[start].include(through);
        tails[finish].include(back);
        passes.links_into(index as usize).for_each(|link| follow(&mut tails, link));
    }
    tails
}
