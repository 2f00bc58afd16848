//! Takes a solver's proposal, and reads it into a [`Step`].

use npl_core::fixed::types::I128F0;
use npl_core::network::NodeId;
use npl_core::paper::{Method, Passage, Place, Proposal};

use super::step::{Action, ActivityState, NodeLabel, Start, Step};
use super::terms::Terms;
use crate::base::Exact;
use crate::model::project::Moment;
use crate::solve::engine::{Problem, Run, Scales, Solver, Whole};
use crate::solve::network::trace::Label;
use crate::solve::project::dual::{Dual, edge};
use crate::solve::theta_matrix::{ThetaMatrix, open_passages};

/// A step of a project with more activities leaves out the idle ones.
const JOBS_LISTED: usize = 40;

pub(super) struct Recorder<'a> {
    dual: &'a Dual<'a>,
    method: Method,
    problem: &'a Problem<'a>,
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
            problem: run.problem,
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
        let path = solver.path(Place::Origin).filter_map(|it| self.terms.term(it)).collect();
        let passages =
            self.problem.edges().filter_map(|edge| solver.passage(edge, solver.shift(edge) > 0));
        let is_full = |it: &Passage<_>| {
            amount.is_some()
                && solver.shift(it.edge) != 0
                && it.room.finite() == Some(solver.shift(it.edge).abs())
        };
        let full: Vec<_> = match self.method {
            Method::CheapestSources => passages.filter(is_full).collect(),
            _ => solver.path(Place::Origin).filter(is_full).collect(),
        };
        let limits = full.into_iter().filter_map(|it| self.terms.flow_limit(it)).collect();
        let starts = if amount.is_some() && self.method == Method::CheapestSources {
            self.starts(solver)
        } else {
            Vec::new()
        };
        let (labels, theta_matrix) = (self.labels(solver), self.theta_matrix(solver));
        solver.accept();
        Some(Step {
            starts,
            labels,
            theta_matrix,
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
        let (times, durations, labels) =
            (self.times.clone(), self.durations.clone(), self.labels(solver));
        solver.accept();
        self.read_times(solver);
        let theta = self.scales.price.exact(theta.widen());
        let step = self.step(solver, Action::Shorten, Some((&times, &durations, &theta)));
        Step { theta: Some(theta), limits, labels, ..step }
    }

    /// The name of a moment. Time zero and the end stand for the source and the sink too.
    fn name(&self, place: Place) -> String {
        let project = self.dual.project;
        let node = match place {
            Place::Origin => self.dual.beginning(),
            Place::Node(NodeId(node)) => node as usize,
            Place::Destination => self.dual.end(),
        };
        let event = || project.events.get(node - 2 * project.activities.len());
        match project.activities.get(node / 2) {
            Some(activity) => format!("{} of {}", ["start", "finish"][node % 2], activity.name),
            None => match event() {
                Some(event) => format!("event {event}"),
                None if node == self.dual.end() => "the end".to_owned(),
                None => "time zero".to_owned(),
            },
        }
    }

    fn starts(&self, solver: &Solver<'_>) -> Vec<Start> {
        let start = |first: Passage<_>| Start {
            node: self.name(first.to),
            theta: self.scales.amount.exact(solver.shift(first.edge).widen()),
            path: [first]
                .into_iter()
                .chain(solver.path(first.to))
                .filter_map(|it| self.terms.term(it))
                .collect(),
        };
        solver.senders().filter_map(|source| solver.passage(source, true)).map(start).collect()
    }

    fn labels(&self, solver: &Solver<'_>) -> Vec<NodeLabel> {
        let is_listed = self.method == Method::FordFulkerson && self.nodes.len() <= JOBS_LISTED;
        let labels = is_listed.then(|| solver.labels()).into_iter().flatten();
        let labels = labels.filter(|it| matches!(it.place, Place::Node(_))).map(|it| {
            let via = it
                .via
                .filter(|via| via.from != Place::Origin)
                .map(|via| (via.forward, self.name(via.from)));
            let amount = it.amount.finite().map(|amount| self.scales.amount.exact(amount.widen()));
            NodeLabel { node: self.name(it.place), label: Label { via, amount } }
        });
        labels.collect()
    }

    fn theta_matrix(&self, solver: &Solver<'_>) -> Option<ThetaMatrix> {
        let places = (0..=self.dual.end() as u32)
            .map(|node| Place::Node(NodeId(node)))
            .map(|it| (it, self.name(it)));
        (self.method != Method::FordFulkerson)
            .then(|| ThetaMatrix::of(solver, self.scales, self.problem.edges(), places))?
    }

    /// With many sources, each start would come as late as its own flow allows. Here they share one λ: the way back
    /// through a source that has flow leads to the origin's potential, and the recursion goes on from there.
    fn potentials(&self, solver: &Solver<'_>) -> Vec<i128> {
        let known = |place| solver.potential(place).map_or(0, Whole::widen);
        let mut potentials: Vec<_> =
            (0..=self.dual.end() as u32).map(|node| known(Place::Node(NodeId(node)))).collect();
        let mut has_fallen = self.method == Method::CheapestSources;
        while std::mem::take(&mut has_fallen) {
            for passage in open_passages(solver, self.problem.edges()) {
                let onward = if let Place::Node(to) = passage.to {
                    potentials[to.0 as usize]
                } else {
                    known(passage.to)
                };
                if let Place::Node(from) = passage.from
                    && onward + passage.cost.widen() < potentials[from.0 as usize]
                {
                    (potentials[from.0 as usize], has_fallen) =
                        (onward + passage.cost.widen(), true);
                }
            }
        }
        potentials
    }

    /// A potential is a cost to the sink, which is minus the time that remains.
    fn read_times(&mut self, solver: &Solver<'_>) {
        let (dual, potentials) = (self.dual, self.potentials(solver));
        let time =
            |node: usize| self.scales.price.exact(potentials[node] - potentials[dual.beginning()]);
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
            let [first, last] =
                [activity.rates().next(), activity.rates().last()].map(Option::unwrap_or_default);
            Some(ActivityState {
                name: &activity.name,
                times: nodes.map(|node| self.times[node].clone()),
                duration: duration.clone(),
                margins: [first - &flow, &flow - last].map(|it| it.max(Exact::ZERO)),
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
            starts: Vec::new(),
            labels: Vec::new(),
            theta_matrix: None,
            limits: Vec::new(),
            activities: (0..self.nodes.len()).filter_map(job).collect(),
        }
    }
}
