//! A horizon on the network stepper, which only adds and compares, and so is exact.

use core::marker::PhantomData;

use super::{Engine, Horizon, HorizonError, ItemId, Periods, Status, sealed};
use crate::network::{EdgeState, Goal, Network, Outcome, Stepper, Storage, Total};
use crate::program::{Dependency, Failure, Item, Side, Target, VariableId};
use crate::{Budget, Limit, Number};

/// Keeps a network at its greatest flow.
#[derive(Debug)]
pub struct NetworkEngine<'a, N> {
    stepper: Stepper<'a, N>,
    dependencies: &'a [Dependency<N>],
    /// The inputs for which the network's own numbers hold.
    written: &'a [N],
    inputs: &'a mut [N],
    /// The edges from this one on may not have the numbers of the present inputs.
    stale: u32,
    /// The edges from this one on have yet to take their successors' flows.
    unmoved: u32,
    has_plan: bool,
}

/// The edge that a dependency moves.
fn edge_of<N>(dependency: &Dependency<N>) -> Option<u32> {
    match dependency.target {
        Target::Cost(VariableId(edge))
        | Target::Bound(Item::Variable(VariableId(edge)), _)
        | Target::Bounds(Item::Variable(VariableId(edge))) => Some(edge),
        _ => None,
    }
}

impl<'a, N: Number> Horizon<'a, N, NetworkEngine<'a, N>> {
    /// A horizon for a network, with no plan yet.
    ///
    /// The network has its numbers for the inputs `written`. A dependency's variable is the position
    /// of an edge, and they ascend. `inputs` is memory for as many as are written, and the storage
    /// needs [room for mins](Storage::with_mins).
    ///
    /// # Errors
    /// If the periods or the dependencies do not fit the network, or memory is short.
    pub fn of_network(
        network: Network<'a, N>,
        (written, dependencies): (&'a [N], &'a [Dependency<N>]),
        periods: Periods<'a>,
        (storage, inputs): (Storage<'a, N>, &'a mut [N]),
    ) -> Result<Self, HorizonError> {
        let (edges, mut last) = (network.edge_count(), 0);
        periods.check(written.len(), edges, edges + network.node_count())?;
        let is_sound = dependencies.iter().all(|dependency| {
            let edge = edge_of(dependency).unwrap_or(edges);
            (core::mem::replace(&mut last, edge)..edges).contains(&edge)
                && (dependency.parameter.0 as usize) < written.len()
        });
        let inputs = inputs.get_mut(..written.len()).filter(|_| is_sound);
        let (inputs, stepper) =
            inputs.zip(Stepper::new(network, storage).ok()).ok_or(HorizonError::Layout)?;
        inputs.iter_mut().zip(written).for_each(|(input, written)| *input = *written);
        let engine = NetworkEngine {
            stepper,
            dependencies,
            written,
            inputs,
            stale: edges,
            unmoved: edges,
            has_plan: false,
        };
        Ok(Self { periods, engine, is_cold: true, number: PhantomData })
    }
}

impl<N: Number> NetworkEngine<'_, N> {
    /// Gives the first stale edge its numbers, and its successor's flow if that is still to do.
    fn refresh(&mut self, periods: &Periods<'_>, budget: &mut Budget) -> Result<(), HorizonError> {
        let (edge, is_moving) = (self.stale, self.stale == self.unmoved);
        let first = self.dependencies.partition_point(|it| edge_of(it) < Some(edge));
        let own = self.dependencies.iter().skip(first).take_while(|it| edge_of(it) == Some(edge));
        let (data, mut work) = (self.stepper.network.data(edge), 1);
        let flow = self.stepper.state(if is_moving { periods.successor(edge) } else { edge }).flow;
        let mut state = EdgeState { min: data.min, limit: data.capacity, cost: data.cost, flow };
        for dependency in own {
            self.apply(dependency, &mut state).ok_or(HorizonError::Failure(Failure::Overflow))?;
            work += 1;
        }
        if is_moving || work > 1 {
            self.stepper.change(edge, &state)?;
        }
        budget.spend(work);
        self.stale += 1;
        self.unmoved += u32::from(is_moving);
        Ok(())
    }

    /// The two products are rounded apart, so that the written input leaves no trace.
    fn apply(&self, dependency: &Dependency<N>, state: &mut EdgeState<N>) -> Option<()> {
        let term = |inputs: &[N]| {
            inputs.get(dependency.parameter.0 as usize)?.checked_mul(dependency.rate)
        };
        let rise = term(self.inputs)?.checked_sub(term(self.written)?)?;
        let add = |number: &mut N| number.checked_add(rise).map(|sum| *number = sum);
        match (dependency.target, &mut state.limit) {
            (Target::Cost(_), _) => add(&mut state.cost),
            (Target::Bound(_, Side::Upper), Limit::Finite(limit)) => add(limit),
            (Target::Bound(_, Side::Upper), Limit::Unlimited) => Some(()),
            (Target::Bounds(_), Limit::Finite(limit)) => add(limit).and(add(&mut state.min)),
            _ => add(&mut state.min),
        }
    }
}

impl<N: Number> Engine<N> for NetworkEngine<'_, N> {}

impl<N: Number> sealed::Engine<N> for NetworkEngine<'_, N> {
    fn input(&self, input: u32) -> Option<N> {
        self.inputs.get(input as usize).copied()
    }

    fn set(&mut self, input: u32, value: N) {
        self.inputs.get_mut(input as usize).into_iter().for_each(|input| *input = value);
        (self.stale, self.has_plan) = (0, false);
    }

    fn inherit(&mut self, periods: &Periods<'_>) {
        let edges = self.stepper.network.edge_count();
        self.stepper.inherit_prices(|node| periods.successor(edges + node) - edges);
        (self.stale, self.unmoved, self.has_plan) = (0, 0, false);
    }

    /// Its arithmetic is exact, so no plan is a bad start.
    fn forget(&mut self) {}

    fn solve(&mut self, periods: &Periods<'_>, budget: &mut Budget) -> Status {
        while self.stale < self.stepper.network.edge_count() {
            if budget.is_spent() {
                return Status::Paused;
            }
            if let Err(error) = self.refresh(periods, budget) {
                return Status::Failed(error);
            }
        }
        let outcome = self.stepper.track(Goal::Greatest, budget);
        self.has_plan = outcome == Outcome::Reached;
        match outcome {
            Outcome::Paused => Status::Paused,
            Outcome::Infeasible => Status::Infeasible,
            Outcome::Reached if self.stepper.total_demand() > Some(self.stepper.flow) => {
                Status::Short
            }
            Outcome::Reached => Status::Optimal,
            _ => Status::Unbounded,
        }
    }

    fn has_plan(&self) -> bool {
        self.has_plan
    }

    fn value(&self, ItemId(edge): ItemId) -> Option<N> {
        (edge < self.stepper.network.edge_count()).then(|| self.stepper.state(edge).flow)
    }

    fn objective(&self) -> Option<Total<N>> {
        self.stepper.plan().map(|plan| plan.cost())
    }
}
