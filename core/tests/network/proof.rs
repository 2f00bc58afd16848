//! Passing a stepper's answers to the checker.

use std::collections::BTreeMap;

use npl_core::Limit::Finite;
use npl_core::network::*;
use npl_core::{Budget, Number};

use crate::model::{Model, resume};

impl<N: Number> Model<N> {
    /// Proves the plan in hand, and returns its cost.
    pub(crate) fn prove_plan(&self, stepper: &Stepper<'_, N>) -> Total<N> {
        let plan = stepper.plan().unwrap();
        let (flow, price) = (|edge| plan.flow(edge), |node| plan.price(node));
        let mut balances = vec![Total::ZERO; self.nodes as usize];
        let (total, marginal) = (plan.total_flow(), plan.marginal_price());
        let verdict = check::optimal(&self.network(), total, marginal, flow, price, &mut balances);
        assert_eq!(verdict, Ok(plan.cost()), "{self:?}");
        plan.cost()
    }

    /// Proves how the way to a goal ended.
    pub(crate) fn prove(&self, stepper: &Stepper<'_, N>, goal: Goal<N>, outcome: Outcome<N>) {
        let network = self.network();
        match outcome {
            Outcome::Infeasible => {
                let cut = stepper.obstacle().unwrap();
                let (origin, destination) = (cut.contains_origin(), cut.contains_destination());
                check::infeasible(&network, |node| cut.contains(node), origin, destination)
                    .unwrap();
                return assert!(stepper.plan().is_none());
            }
            Outcome::Unbounded => {
                check::unbounded(&network, stepper.cycle().unwrap()).unwrap();
                return assert!(stepper.plan().is_none());
            }
            _ => self.prove_plan(stepper),
        };
        let plan = stepper.plan().unwrap();
        let flow = plan.total_flow();
        let next = self.distances(&plan, self.nodes)[self.nodes as usize + 1];
        let last = self.distances(&plan, self.nodes + 1)[self.nodes as usize].map(|cost| -cost);
        match (goal, outcome) {
            (_, Outcome::Ray(price)) => {
                check::ray(&network, price, stepper.ray().unwrap()).unwrap();
                assert_eq!(next, Some(price));
                assert!(last < Some(price), "the plan is at the start of the ray");
            }
            (Goal::Least, Outcome::Reached) => assert_eq!(last, None),
            (Goal::Greatest, Outcome::Reached) => assert_eq!(next, None),
            (Goal::Flow(wanted), Outcome::Reached) => assert_eq!(flow, wanted),
            (Goal::Flow(wanted), Outcome::End) => {
                assert_ne!(flow, wanted);
                assert_eq!(if wanted < flow { last } else { next }, None);
            }
            (Goal::Price(price), Outcome::Reached) => {
                assert_eq!(plan.marginal_price(), price);
                assert!(last < Some(price));
            }
            _ => panic!("{goal:?} ended as {outcome:?}"),
        }
        if let Some(cut) = plan.bottleneck() {
            check::greatest(&network, flow, |node| cut.contains(node)).unwrap();
            for (edge, crossing) in cut.edges() {
                let Branch { min, capacity, .. } = self.as_branch(edge);
                let bound = if crossing == Crossing::Out { capacity } else { Finite(min) };
                assert_eq!(Finite(plan.flow(edge)), bound);
            }
        }
    }

    /// The cost of moving one more unit from a node to each other, by Bellman and Ford.
    pub(crate) fn distances(&self, plan: &Plan<'_, N>, start: u32) -> Vec<Option<N>> {
        let mut arcs = vec![];
        for edge in self.network().edges() {
            let Branch { from, to, min, capacity, cost } = self.as_branch(edge);
            arcs.extend((capacity != Finite(plan.flow(edge))).then_some((from, to, cost)));
            arcs.extend((min != plan.flow(edge)).then_some((to, from, -cost)));
        }
        let mut distances = vec![None; self.nodes as usize + 2];
        distances[start as usize] = Some(N::ZERO);
        loop {
            let before = distances.clone();
            for &(from, to, cost) in &arcs {
                if let Some(distance) = distances[from.0 as usize] {
                    let known = &mut distances[to.0 as usize];
                    *known = Some(known.unwrap_or(N::MAX).min(distance + cost));
                }
            }
            if distances == before {
                return distances;
            }
        }
    }

    /// Steps to an end of the curve, proving every breakpoint and every reported change.
    pub(crate) fn walk(
        &self,
        stepper: &mut Stepper<'_, N>,
        direction: Direction,
        slice: Budget,
    ) -> Vec<Segment<N>> {
        let fills = |stepper: &Stepper<'_, N>| -> BTreeMap<Edge, Fill> {
            self.network().edges().map(|edge| (edge, stepper.plan().unwrap().fill(edge))).collect()
        };
        let mut segments: Vec<Segment<N>> = vec![];
        let mut known = fills(stepper);
        let mut cost = self.prove_plan(stepper);
        loop {
            let mut watch = |change: Change| {
                assert_eq!(known.insert(change.edge, change.now), Some(change.was));
            };
            let step = resume(Step::Paused, || {
                stepper.step_watching(direction, &mut { slice }, &mut watch)
            });
            assert_eq!(known, fills(stepper));
            let end = if direction == Direction::Up { Goal::Greatest } else { Goal::Least };
            let outcome = match step {
                Step::Segment(segment) => {
                    let plan = stepper.plan().unwrap();
                    assert_eq!(
                        (plan.total_flow(), plan.marginal_price()),
                        (segment.end, segment.price)
                    );
                    assert_eq!(segment.end > segment.start, direction == Direction::Up);
                    cost = cost.plus_product(segment.end - segment.start, segment.price);
                    assert_eq!(self.prove_plan(stepper), cost);
                    if let Some(last) = segments.last() {
                        assert_eq!(last.end, segment.start);
                        assert_ne!(last.price, segment.price);
                    }
                    segments.push(segment);
                    continue;
                }
                Step::Ray(price) => Outcome::Ray(price),
                Step::End => Outcome::Reached,
                _ => panic!("a plan was lost: {step:?}"),
            };
            self.prove(stepper, end, outcome);
            assert_eq!(self.prove_plan(stepper), cost);
            return segments;
        }
    }

    /// The whole curve, proven, and the same on the way back. Empty if there is no plan.
    pub(crate) fn curve(&self, slice: Budget) -> Vec<Segment<N>> {
        self.run(|stepper| {
            let outcome = resume(Outcome::Paused, || stepper.seek(Goal::Least, &mut { slice }));
            self.prove(stepper, Goal::Least, outcome);
            if outcome != Outcome::Reached {
                return vec![];
            }
            let up = self.walk(stepper, Direction::Up, slice);
            let down = self.walk(stepper, Direction::Down, slice);
            let mirrored = down.iter().rev().map(|it| (it.end, it.start, it.price));
            assert!(up.iter().map(|it| (it.start, it.end, it.price)).eq(mirrored));
            up
        })
    }
}
