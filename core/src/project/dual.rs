//! The network whose cheapest flows are a project's prices, and whose prices are its times (§4.2).
//!
//! Each rule "`j` comes at least `w` after `i`" is an unlimited branch from `i` to
//! `j` that costs `-w`. Each crash stage is a branch from the activity's start to
//! its finish that costs minus the duration at which the stage begins, and carries
//! as much as the rate rises there: Fulkerson's `f(i, j, 1)`. A node's time is minus
//! its price, and the total flow is the cost of a unit of the project's duration.
//!
//! The branches are each activity's five rules, the links, the crash stages, and
//! last the rule that a project with no activities takes no time.

use super::problem::{Activity, ActivityId, LinkId, Moment, Project, ProjectError, Rule};
use super::storage::EndSlot;
use crate::Limit::{self, Finite, Unlimited};
use crate::Number;
use crate::network::{Branch, BranchId, Edge, Network, NetworkError, NodeId, Sink, Source};

/// Time zero.
pub(super) const BEGINNING: NodeId = NodeId(0);
/// The end of the project.
pub(super) const END: NodeId = NodeId(1);
/// The branches that every activity has.
pub(super) const RULES: u32 = 5;

impl<N: Number> Project<'_, N> {
    pub(super) fn node(&self, moment: Moment) -> NodeId {
        self.index(moment).map_or(BEGINNING, |index| NodeId(index + 2))
    }

    /// The branch that stands for a rule.
    pub(super) fn branch(&self, rule: Rule) -> Option<u32> {
        let count = self.activities().len() as u32;
        let (ActivityId(activity), offset) = match rule {
            Rule::Release(activity) => (activity, 0),
            Rule::Shortest(activity) => (activity, 1),
            Rule::Longest(activity) => (activity, 2),
            Rule::Deadline(activity) => (activity, 3),
            Rule::End(activity) => (activity, 4),
            Rule::Link(LinkId(link)) => {
                let is_known = (link as usize) < self.links().len();
                return is_known.then(|| RULES * count + link);
            }
        };
        (activity < count).then(|| RULES * activity + offset)
    }

    /// The branch of an activity's first crash stage.
    pub(super) fn first_stage(&self, ActivityId(activity): ActivityId) -> u32 {
        let earlier = self.activities().iter().take(activity as usize);
        let stages: usize = earlier.map(|it| it.crashes.len()).sum();
        RULES * self.activities().len() as u32 + (self.links().len() + stages) as u32
    }

    /// The rule that an edge stands for.
    pub(super) fn rule(&self, edge: Edge) -> Option<Rule> {
        let Edge::Branch(BranchId(index)) = edge else {
            return None;
        };
        if let Some(link) = index.checked_sub(RULES * self.activities().len() as u32) {
            return ((link as usize) < self.links().len()).then_some(Rule::Link(LinkId(link)));
        }
        let activity = ActivityId(index / RULES);
        Some(match index % RULES {
            0 => Rule::Release(activity),
            1 => Rule::Shortest(activity),
            2 => Rule::Longest(activity),
            3 => Rule::Deadline(activity),
            _ => Rule::End(activity),
        })
    }

    /// Writes the dual into exactly as many branches as [`Project::sizes`] says.
    pub(super) fn dual<'s>(
        &self,
        branches: &'s mut [Branch<N>],
        ends: &'s mut EndSlot<N>,
    ) -> Result<Network<'s, N>, ProjectError> {
        let mut slots = branches.iter_mut();
        let mut add = |branch| slots.next().into_iter().for_each(|slot| *slot = branch);
        for (id, activity) in self.numbered_activities() {
            self.rules_of(id, activity).into_iter().for_each(&mut add);
        }
        for link in self.links() {
            add(wait(self.node(link.from), self.node(link.to), link.lag));
        }
        for (id, activity) in self.numbered_activities() {
            let (start, finish) = self.ends_of(id);
            for (before, stage) in activity.stages() {
                let rise = Finite(stage.rate - before.rate);
                add(Branch::new(start, finish, rise, -before.duration));
            }
        }
        let room = if self.activities().is_empty() { Unlimited } else { Finite(N::ZERO) };
        add(Branch::new(BEGINNING, END, room, N::ZERO));
        ends.source = [Source::new(BEGINNING, Unlimited, N::ZERO)];
        ends.sink = [Sink::new(END, Unlimited)];
        let nodes = self.moment_count() as u32 + 2;
        Network::new(nodes, branches, &ends.source, &ends.sink).map_err(|error| match error {
            NetworkError::AmountOverflow => ProjectError::RateOverflow,
            NetworkError::CostOverflow => ProjectError::TimeOverflow,
            _ => ProjectError::TooLarge,
        })
    }

    fn ends_of(&self, id: ActivityId) -> (NodeId, NodeId) {
        (self.node(Moment::Start(id)), self.node(Moment::Finish(id)))
    }

    fn rules_of(&self, id: ActivityId, activity: &Activity<'_, N>) -> [Branch<N>; RULES as usize] {
        let (start, finish) = self.ends_of(id);
        let (capacity, cost) = deadline_terms(activity.deadline);
        [
            wait(BEGINNING, start, activity.release),
            wait(start, finish, activity.shortest()),
            wait(finish, start, -activity.duration),
            Branch::new(finish, BEGINNING, capacity, cost),
            wait(finish, END, N::ZERO),
        ]
    }
}

/// The capacity and the cost of a deadline's branch, which is closed where there is none.
pub(super) fn deadline_terms<N: Number>(deadline: Limit<N>) -> (Limit<N>, N) {
    match deadline {
        Finite(deadline) => (Unlimited, deadline),
        Unlimited => (Finite(N::ZERO), N::ZERO),
    }
}

/// `to` comes at least `time` after `from`. A time that saturates is refused with the network.
fn wait<N: Number>(from: NodeId, to: NodeId, time: N) -> Branch<N> {
    Branch::new(from, to, Unlimited, time.saturating_neg())
}
