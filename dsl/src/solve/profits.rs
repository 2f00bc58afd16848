//! A table of profits is solved as one of costs with their signs changed. This changes them back.

use std::borrow::Cow;

use super::network::NetworkPlan;
use super::{At, Plan, Point, Query};
use crate::base::{Control, Diagnostic, Exact, fold, text, usage};
use crate::model::Model;

impl Model {
    /// Whether it is a transport table of profits.
    pub(crate) fn has_profits(&self) -> bool {
        self.transport().is_some_and(|table| table.maximises())
    }

    /// The query as the solvers take it.
    pub(crate) fn in_costs<'q>(&self, query: &'q Query) -> Result<Cow<'q, Query>, Diagnostic> {
        if !self.has_profits() {
            return Ok(Cow::Borrowed(query));
        }
        let mut query = query.clone();
        for (name, at) in &mut query.at {
            match (fold(name).as_ref(), at) {
                ("price", At::Value(price)) => negate(price),
                ("budget", _) => {
                    return Err(usage("a table of profits has no budget").hint(text![
                        "give ",
                        Control::At,
                        " a `flow` or a `price`"
                    ]));
                }
                _ => {}
            }
        }
        Ok(Cow::Owned(query))
    }

    /// A point of the curve of costs as one of the model's own, or the other way round.
    pub(crate) fn signed_point(&self, mut point: Point) -> Point {
        if self.has_profits() {
            let slopes = point.slope.iter_mut().chain(&mut point.slope_before);
            slopes.chain([&mut point.objective]).for_each(negate);
        }
        point
    }

    pub(super) fn signed_plan<'m>(&self, mut plan: Plan<'m>) -> Plan<'m> {
        if let (Plan::Network(plan), true) = (&mut plan, self.has_profits()) {
            let ranges = plan.below.iter_mut().chain(&mut plan.above).map(|it| &mut it.price);
            let outputs = plan.outputs.iter_mut().flat_map(|outputs| &mut outputs.sources);
            let outputs = outputs.filter_map(|output| output.price.as_mut());
            ranges.chain(outputs).chain([&mut plan.objective]).for_each(negate);
            plan.maximises = true;
        }
        plan
    }
}

impl NetworkPlan<'_> {
    /// Whether its costs and prices are profits, as in a transport table of `profits`.
    #[must_use]
    pub fn maximises(&self) -> bool {
        self.maximises
    }

    /// A cost or a price of the network, as the model means it.
    pub(super) fn signed(&self, cost: Exact) -> Exact {
        if self.maximises { -cost } else { cost }
    }
}

fn negate(number: &mut Exact) {
    *number = -&*number;
}
