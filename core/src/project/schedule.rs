//! Reading times and prices.

use super::dual::{BEGINNING, END};
use super::problem::{ActivityId, Moment, Project, Rule};
use crate::Number;
use crate::network::{NodeId, Plan, Total};

/// Times that keep every rule at the least cost for their duration, and prices that prove it.
///
/// Everything but [`extra_cost`](Self::extra_cost) takes constant time. What the
/// project does not have reads as zero.
#[derive(Clone, Copy, Debug)]
pub struct Schedule<'s, N> {
    pub(super) project: &'s Project<'s, N>,
    pub(super) plan: Plan<'s, N>,
}

impl<N: Number> Schedule<'_, N> {
    /// The project's duration, the paper's λ.
    #[must_use]
    pub fn duration(&self) -> N {
        self.time_at(END)
    }

    /// When a moment comes, the paper's `t_i`.
    #[must_use]
    pub fn time(&self, moment: Moment) -> N {
        self.time_at(self.project.node(moment))
    }

    /// How long an activity takes, the paper's `y_ij`.
    #[must_use]
    pub fn duration_of(&self, activity: ActivityId) -> N {
        self.time(Moment::Finish(activity)) - self.time(Moment::Start(activity))
    }

    /// The price of the project's duration, the paper's μ: a unit more saves at
    /// most this much, and a unit less costs at least this much.
    #[must_use]
    pub fn price_of_time(&self) -> N {
        self.plan.total_flow()
    }

    /// A rule's price, in the same sense: its flow in the dual, the paper's `f_ij`.
    #[must_use]
    pub fn price(&self, rule: Rule) -> N {
        self.project.branch(rule).map_or(N::ZERO, |branch| self.plan.stepper.state(branch).flow)
    }

    /// What all the shortening costs. This takes a pass over the activities.
    #[must_use]
    pub fn extra_cost(&self) -> Total<N> {
        let mut total = Total::ZERO;
        for (id, activity) in self.project.numbered_activities() {
            let longest = self.project.branch(Rule::Longest(id)).unwrap_or(0);
            let cut = self.plan.stepper.state(longest).cost - self.duration_of(id);
            for (before, stage) in activity.stages() {
                let beyond = cut - (activity.duration - before.duration);
                total = total.plus_product(beyond.max(N::ZERO), stage.rate - before.rate);
            }
        }
        total
    }

    fn time_at(&self, node: NodeId) -> N {
        self.plan.price(BEGINNING) - self.plan.price(node)
    }
}
