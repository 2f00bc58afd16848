//! The network whose cheapest flows are a project's prices, and whose prices are its times (§4.2).
//!
//! It is that of `npl_core::project` in exact numbers, less the rules that others
//! imply. "`j` comes at least `w` after `i`" is an unlimited branch from `i` to `j` that
//! costs `-w`. Each time-cost point but the last is a branch that costs minus its
//! duration, and carries as much as the rate rises there.

mod merge;
mod prune;

use std::ops::Range;

use npl_core::network::{BranchId, Edge, SourceId};

use self::merge::Merge;
use self::prune::Needed;
use super::passes::Passes;
use crate::base::{Entry, Exact, Span};
use crate::model::network::Graph;
use crate::model::project::{Activity, Moment, Project};
use crate::solve::engine::Run;

/// The branch that stands for a rule, unless other rules imply it.
pub(super) type Rule = Option<u32>;

/// The branches of the rules that tie an activity to the calendar.
#[derive(Clone, Copy, Default)]
pub(super) struct Ties {
    pub(super) release: Rule,
    pub(super) deadline: Rule,
    pub(super) end: Rule,
}

/// Its nodes are the moments, then time zero, then the end. Merging numbers the graph's nodes
/// anew, and its branches too, but for the activities' own.
pub(super) struct Dual<'a> {
    pub(super) project: &'a Project,
    pub(super) graph: Graph,
    /// Where each activity's own branches begin, and where the last one's end.
    firsts: Vec<u32>,
    pub(super) ties: Vec<Ties>,
    pub(super) links: Vec<Rule>,
    merge: Option<Merge>,
}

/// What the links say about one moment.
#[derive(Clone, Copy, Default)]
struct Linked {
    has_in: bool,
    has_out: bool,
    /// A link keeps it from coming before time zero.
    is_preceded: bool,
    /// A link keeps it from coming after the end.
    is_followed: bool,
}

pub(super) fn edge(branch: u32) -> Edge {
    Edge::Branch(BranchId(branch))
}

impl<'a> Dual<'a> {
    /// With a node for every moment, as the paper has it.
    pub(super) fn whole(project: &'a Project) -> Self {
        Self::with(project, &Needed::all(project))
    }

    /// §6, Remark 2: the source at time zero gives way to one for each release, in the order of the activities.
    pub(super) fn with_many_sources(mut self) -> Self {
        let Graph { branches, sources, .. } = &mut self.graph;
        for (position, release) in self.ties.iter().filter_map(|ties| ties.release).enumerate() {
            let (start, cost) =
                (branches.ends[release as usize][1], branches.cost.number(release as usize));
            if position == 0 {
                *sources = Default::default();
            }
            sources.push(
                [start; 2],
                Entry::Whole(0),
                Entry::Unlimited,
                cost.into(),
                Span::default(),
            );
        }
        self
    }

    /// With the same curve and fewer nodes, since the engine's work at each step grows with them.
    pub(super) fn reduced(project: &'a Project, passes: &Passes<'_>) -> Self {
        let mut dual = Self::with(project, &Needed::of(project, passes));
        let first = dual.firsts[project.activities.len()].max(1);
        dual.merge = Some(Merge::of(&mut dual.graph, first));
        dual
    }

    fn with(project: &'a Project, needed: &Needed) -> Self {
        let mut dual = Self {
            project,
            graph: Graph { nodes: project.moments() as u32 + 2, ..Graph::default() },
            firsts: vec![0],
            ties: Vec::new(),
            links: Vec::new(),
            merge: None,
        };
        let mut linked = vec![Linked::default(); project.moments()];
        for (link, _) in project.links.iter().zip(&needed.links).filter(|(_, needed)| **needed) {
            linked[project.index_of(link.from)].has_out = true;
            linked[project.index_of(link.to)].has_in = true;
        }
        for activity in 0..project.activities.len() as u32 {
            let [start, finish] = project.ends_of(activity);
            if needed.activities[activity as usize] {
                // Otherwise an activity that is given more than its normal time can wait at one end.
                dual.add_activity(activity, linked[start].has_out && linked[finish].has_in);
            }
            dual.firsts.push(dual.graph.branches.len() as u32);
        }
        dual.add_links(&mut linked, needed);
        dual.add_ties(&linked);
        dual
    }

    pub(super) fn beginning(&self) -> usize {
        self.project.moments()
    }

    pub(super) fn end(&self) -> usize {
        self.project.moments() + 1
    }

    fn add(&mut self, ends: [usize; 2], limit: Entry, time: &Exact, span: Span) -> u32 {
        let (branches, ends) = (&mut self.graph.branches, ends.map(|node| node as u32));
        branches.push(ends, Entry::Whole(0), limit, (-time).into(), span);
        branches.len() as u32 - 1
    }

    /// The second moment comes at least `time` after the first.
    fn wait(&mut self, ends: [usize; 2], time: &Exact, span: Span) -> u32 {
        self.add(ends, Entry::Unlimited, time, span)
    }

    fn add_activity(&mut self, index: u32, must_not_stretch: bool) {
        let activity = &self.project.activities[index as usize];
        let [start, finish] = self.project.ends_of(index);
        let mut before = Exact::ZERO;
        for (point, rate) in activity.points.iter().zip(activity.rates()) {
            if rate > before {
                let rise = (&rate - &before).into();
                self.add([start, finish], rise, &point.duration, activity.span);
            }
            before = rate;
        }
        self.wait([start, finish], &activity.shortest().duration, activity.span);
        if must_not_stretch {
            self.wait([finish, start], &-&activity.normal().duration, activity.span);
        }
    }

    fn add_links(&mut self, linked: &mut [Linked], needed: &Needed) {
        let project = self.project;
        for (link, &is_needed) in project.links.iter().zip(&needed.links) {
            let [from, to] = [link.from, link.to].map(|moment| project.index_of(moment));
            // An event that opens or closes the project holds nothing back.
            let is_idle = match (link.from, link.to) {
                _ if !is_needed => true,
                (Moment::Event(_), _) => !linked[from].has_in,
                (_, Moment::Event(_)) => !linked[to].has_out,
                _ => false,
            };
            if !is_idle && !link.lag.is_negative() {
                (linked[from].is_followed, linked[to].is_preceded) = (true, true);
            }
            let rule = (!is_idle).then(|| self.wait([from, to], &link.lag, link.span));
            self.links.push(rule);
        }
    }

    /// Any number of activities may start or end the project (§6, Remark 2).
    fn add_ties(&mut self, linked: &[Linked]) {
        let (project, beginning, end) = (self.project, self.beginning(), self.end());
        for (index, activity) in project.activities.iter().enumerate() {
            if self.branches_of(index).is_empty() {
                self.ties.push(Ties::default());
                continue;
            }
            let ([start, finish], span) = (project.ends_of(index as u32), activity.span);
            let release = activity.release.as_ref().map(|it| it.value.clone());
            let release = release.filter(Exact::is_positive);
            let release = release.or((!linked[start].is_preceded).then_some(Exact::ZERO));
            let ties = Ties {
                release: release.map(|time| self.wait([beginning, start], &time, span)),
                deadline: (activity.deadline.as_ref())
                    .map(|it| self.wait([finish, beginning], &-&it.value, it.span)),
                end: (!linked[finish].is_followed)
                    .then(|| self.wait([finish, end], &Exact::ZERO, span)),
            };
            self.ties.push(ties);
        }
        if project.activities.is_empty() {
            self.wait([beginning, end], &Exact::ZERO, Span::default());
        }
        let Graph { sources, sinks, .. } = &mut self.graph;
        for (terminals, node) in [(sources, beginning), (sinks, end)] {
            let (zero, ends) = (|| Entry::Whole(0), [node as u32; 2]);
            terminals.push(ends, zero(), Entry::Unlimited, zero(), Span::default());
        }
    }

    /// The branches between an activity's start and finish.
    pub(super) fn branches_of(&self, activity: usize) -> Range<u32> {
        self.firsts[activity]..self.firsts[activity + 1]
    }

    /// The activity that has this branch among its own.
    pub(super) fn owner(&self, branch: u32) -> Option<usize> {
        let after = self.firsts.partition_point(|&first| first <= branch);
        (after < self.firsts.len()).then(|| after - 1)
    }

    /// The time from an activity's start to its finish, in units of the price scale; `None` if it is left out.
    pub(super) fn gap(&self, run: &Run<'_>, activity: usize) -> Option<i128> {
        let own = self.branches_of(activity).next()?;
        let [start, finish] = self.graph.branches.ends[own as usize];
        Some(run.whole_price(start) - run.whole_price(finish))
    }

    /// The flow on the branch of every [`Rule`], in units of the amount scale.
    pub(super) fn flows(&self, run: &Run<'_>) -> Vec<i128> {
        let flow = |branch| run.whole_flow(edge(branch));
        let total = run.whole_flow(Edge::Source(SourceId(0)));
        match &self.merge {
            Some(merge) => merge.flows(flow, total, [self.beginning(), self.end()]),
            None => (0..self.graph.branches.len() as u32).map(flow).collect(),
        }
    }

    /// The paper's `y_ij = min(D_ij, t_j - t_i)`. The lower bound matters only where times are rounded.
    pub(super) fn duration_in(&self, activity: usize, gap: Exact) -> Exact {
        let activity = &self.project.activities[activity];
        let [least, greatest] =
            [activity.shortest(), activity.normal()].map(|point| &point.duration);
        (&gap).clamp(least, greatest).clone()
    }

    /// Every activity's duration under the run's prices.
    pub(super) fn durations(&self, run: &Run<'_>) -> Vec<Exact> {
        let duration = |(index, activity): (usize, &Activity)| match self.gap(run, index) {
            Some(gap) => self.duration_in(index, run.scales.price.exact(gap)),
            None => activity.normal().duration.clone(),
        };
        self.project.activities.iter().enumerate().map(duration).collect()
    }
}
