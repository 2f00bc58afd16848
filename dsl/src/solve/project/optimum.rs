//! An optimum of a project's general program, read as times and prices.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use crate::base::Exact;
use crate::model::project::Project;

/// Each item's value and price. The variables begin with the moments. The rules end with
/// two for each activity, its duration and its finish within the project, and then the links.
pub(crate) struct Optimum<'a> {
    project: &'a Project,
    moments: &'a [[Exact; 2]],
    activities: &'a [[Exact; 2]],
    links: &'a [[Exact; 2]],
}

impl<'a> Optimum<'a> {
    pub(crate) fn new(project: &'a Project, items: &'a [[Exact; 2]]) -> Self {
        let (rest, links) = items.split_at(items.len() - project.links.len());
        let activities = &rest[rest.len() - 2 * project.activities.len()..];
        Self { project, moments: &items[..project.moments()], activities, links }
    }

    /// The prices of each activity's release, deadline and end.
    pub(crate) fn tie_prices(&self) -> impl Iterator<Item = [Exact; 3]> {
        let activities = self.moments.chunks_exact(2).zip(self.activities.chunks_exact(2));
        activities.map(|(ends, rules)| [ends[0][1].clone(), -&ends[1][1], rules[1][1].clone()])
    }

    pub(crate) fn link_prices(&self) -> impl Iterator<Item = Exact> {
        self.links.iter().map(|[_, price]| price.clone())
    }

    /// The durations in the earliest of all the schedules that are as cheap. That one is unique,
    /// and is what the network engine finds, so that ties fall the same way by every method.
    ///
    /// A schedule is as cheap if every rule that has a price stays tight. So a moment can
    /// come earlier by the least slack along any chain of rules that holds it back.
    pub(crate) fn earliest_durations(&self) -> Vec<Exact> {
        let project = self.project;
        let time = |moment: usize| &self.moments[moment][0];
        let mut gains: Vec<_> = (0..project.moments()).map(|moment| time(moment).clone()).collect();
        for (index, [_, deadline, end]) in self.tie_prices().enumerate() {
            let [start, finish] = project.ends_of(index as u32);
            project.activities[index].release.iter().for_each(|it| gains[start] -= &it.value);
            if !deadline.is_zero() || !end.is_zero() {
                gains[finish] = Exact::ZERO;
            }
        }
        let slacks = self.slacks();
        let mut open: BinaryHeap<_> = gains.iter().cloned().zip(0..).map(Reverse).collect();
        while let Some(Reverse((gain, moment))) = open.pop() {
            if gain > gains[moment] {
                continue;
            }
            for (held, slack) in &slacks[moment] {
                let most = &gain + slack;
                if most < gains[*held] {
                    gains[*held] = most.clone();
                    open.push(Reverse((most, *held)));
                }
            }
        }
        let duration = |index| {
            let [start, finish] = project.ends_of(index).map(|end| time(end) - &gains[end]);
            finish - start
        };
        (0..project.activities.len() as u32).map(duration).collect()
    }

    /// For each moment, those that it holds back, and how much earlier each can come while it stays.
    fn slacks(&self) -> Vec<Vec<(usize, Exact)>> {
        let project = self.project;
        let mut slacks = vec![Vec::new(); project.moments()];
        let mut hold = |from: usize, to: usize, least: &Exact| {
            let slack = &self.moments[to][0] - &self.moments[from][0] - least;
            // Only rounding can make it negative.
            slacks[from].push((to, slack.max(Exact::ZERO)));
        };
        for (link, [_, price]) in project.links.iter().zip(self.links) {
            let [from, to] = [link.from, link.to].map(|moment| project.index_of(moment));
            hold(from, to, &link.lag);
            if !price.is_zero() {
                hold(to, from, &-&link.lag);
            }
        }
        for (index, activity) in project.activities.iter().enumerate() {
            // Cuts that cost less than the activity's price are made, and those that cost more are not.
            let ([start, finish], price) =
                (project.ends_of(index as u32), &self.activities[2 * index][1]);
            let made = activity.rates().filter(|rate| rate < price).count();
            let allowed = activity.rates().filter(|rate| rate <= price).count();
            let taken = &self.moments[finish][0] - &self.moments[start][0];
            let mut range = [allowed, made].map(|point| &activity.points[point].duration);
            // A rounded price may just miss the rate of a cut that is made in part.
            if taken < *range[0] || taken > *range[1] {
                range = [&taken; 2];
            }
            hold(start, finish, range[0]);
            hold(finish, start, &-range[1]);
        }
        slacks
    }
}
