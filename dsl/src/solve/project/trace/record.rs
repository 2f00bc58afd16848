//! Takes a solver's proposal, and reads it into a [`Step`].

use npl_core::fixed::types::I128F0;
use npl_core::network::NodeId;
use npl_core::paper::{Method, Place, Proposal};

use super::step::{Action, ActivityState, Step};
use super::terms::Terms;
use crate::base::Exact;
use crate::model::project::Moment;
use crate::solve::engine::{Run, Scales, Solver, Whole};
use crate::solve::project::dual::{Dual, edge};

/// A step of a project with more activities leaves out the idle ones.
const JOBS_LISTED: usize = 40;

pub(super) struct Recorder<'a> {
    dual: &'a Dual<'a>,
    method: Method,
    scales: &'a Scales,
    terms: Terms<'a>,
    /// Each activity's nodes `i` and `j`.
    nodes: Vec<[usize; 2]>,
    /// The time of each node, and each activity's duration, after the last step.
    times: Vec<Exact>,
    durations: Vec<Exact>,
}

impl<'a> Recorder<'a> {
    pub(super) fn new<'r: 'a>(dual: &'a Dual<'a>, method: Method, run: &Run<'r>) -> Self {
        let project = dual.project;
        let activities = 0..project.activities.len() as u32;
        let mut nodes: Vec<_> = activities.map(|activity| project.ends_of(activity)).collect();
        for (link, rule) in project.links.iter().zip(&dual.links) {
            let event = |moment, otherwise| rule.map_or(otherwise, |_| project.index_of(moment));
            match (link.from, link.to) {
                (Moment::Event(_), Moment::Start(activity)) => {
                    nodes[activity as usize][0] = event(link.from, dual.beginning());
                }
                (Moment::Finish(activity), Moment::Event(_)) => {
                    nodes[activity as usize][1] = event(link.to, dual.end());
                }
                _ => {}
            }
        }
        Self {
            dual,
            method,
            scales: run.scales,
            terms: Terms::of(dual),
            nodes,
            times: Vec::new(),
            durations: Vec::new(),
        }
    }

    /// Iri's method has no times before its first search.
    pub(super) fn start(&mut self, solver: &Solver<'_>) -> Option<Step<'a>> {
        (self.method == Method::FordFulkerson).then(|| {
            self.read_times(solver);
            self.step(solver, Action::Start, None)
        })
    }

    /// Accepts the proposal. `None` while the search goes on.
    pub(super) fn take(
        &mut self,
        solver: &mut Solver<'_>,
        proposal: Proposal<I128F0>,
    ) -> Option<Step<'a>> {
        let (amount, action) = match proposal {
            Proposal::Paused => return None,
            Proposal::Raise(theta) => return Some(self.shorten(solver, theta)),
            Proposal::Send { amount, .. } => (Some(amount), Action::Send),
            Proposal::Ray(_) => (None, Action::Shortest),
            Proposal::End | Proposal::OutOfRange => {
                unreachable!("the dual has a ray, and the scales leave room in 128 bits")
            }
        };
        self.read_times(solver);
        let passages = || solver.path(Place::Origin);
        let full = passages().filter(|it| amount.is_some() && it.room.finite() == amount);
        let limits = full.filter_map(|it| self.terms.flow_limit(it)).collect();
        let path = passages().filter_map(|it| self.terms.term(it)).collect();
        solver.accept();
        Some(Step {
            number: solver.steps() + u64::from(amount.is_none()),
            theta: amount.map(|amount| self.scales.amount.exact(amount.widen())),
            path,
            limits,
            ..self.step(solver, action, None)
        })
    }

    /// §4.1.3 and §4.1.4: `y` becomes `y - θσ`, and `t` becomes `t - θδ`.
    fn shorten(&mut self, solver: &mut Solver<'_>, theta: I128F0) -> Step<'a> {
        let tight = solver.raise_limits().filter(|&(_, slack)| slack == theta);
        let limits = tight.filter_map(|(passage, _)| self.terms.time_limit(passage)).collect();
        let (times, durations) = (self.times.clone(), self.durations.clone());
        solver.accept();
        self.read_times(solver);
        let theta = self.scales.price.exact(theta.widen());
        let step = self.step(solver, Action::Shorten, Some((&times, &durations, &theta)));
        Step { theta: Some(theta), limits, ..step }
    }

    /// A potential is a cost to the sink, which is minus the time that remains.
    fn read_times(&mut self, solver: &Solver<'_>) {
        let dual = self.dual;
        let potential = |node: usize| {
            solver.potential(Place::Node(NodeId(node as u32))).map_or(0, Whole::widen)
        };
        let time = |node| self.scales.price.exact(potential(node) - potential(dual.beginning()));
        self.times = (0..=dual.end()).map(time).collect();
        let duration = |activity| {
            let [start, finish] = dual.project.ends_of(activity as u32);
            dual.duration_in(activity, &self.times[finish] - &self.times[start])
        };
        self.durations = (0..self.nodes.len()).map(duration).collect();
    }

    /// The state in hand. `before` has the times and durations before λ fell, and by how much it did.
    fn step(
        &self,
        solver: &Solver<'_>,
        action: Action,
        before: Option<(&[Exact], &[Exact], &Exact)>,
    ) -> Step<'a> {
        let (dual, project) = (self.dual, self.dual.project);
        let job = |index: usize| {
            let (activity, nodes) = (&project.activities[index], self.nodes[index]);
            let signed = |branch| match solver.flow(edge(branch)).widen() {
                flow if dual.graph.branches.ends[branch as usize][0] as usize == 2 * index => flow,
                back => -back,
            };
            let (flow, duration) =
                (dual.branches_of(index).map(signed).sum(), &self.durations[index]);
            let is_idle = flow == 0 && *duration == activity.normal().duration;
            if is_idle && self.nodes.len() > JOBS_LISTED {
                return None;
            }
            let flow = self.scales.amount.exact(flow);
            let rates = activity.rates().next().zip(activity.rates().last());
            Some(ActivityState {
                name: &activity.name,
                times: nodes.map(|node| self.times[node].clone()),
                duration: duration.clone(),
                margins: rates.map(|(first, last)| {
                    [first - &flow, &flow - last].map(|it| it.max(Exact::ZERO))
                }),
                flow,
                deltas: before.map(|(times, ..)| nodes.map(|node| times[node] != self.times[node])),
                sigma: before
                    .and_then(|(_, old, theta)| (&old[index] - duration).checked_div(theta)),
            })
        };
        Step {
            number: solver.steps(),
            action,
            at: self.times[dual.end()].clone(),
            objective: project.direct_cost(&self.durations),
            price: self.scales.amount.exact(solver.total_flow().widen()),
            theta: None,
            path: Vec::new(),
            limits: Vec::new(),
            activities: (0..self.nodes.len()).filter_map(job).collect(),
        }
    }
}
