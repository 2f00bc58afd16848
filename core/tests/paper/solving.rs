//! Starts a solver on a model, and proves what it holds.

use npl_core::network::{Goal, Total, check};
use npl_core::paper::{EdgeSlot, Method, NodeSlot, Place, Sizes, Solver, Storage};
use npl_core::{Budget, Number};

use crate::model::{Model, resume};

impl<N: Number> Model<N> {
    /// Lends `work` a solver at a goal of the stepper's, if there is a plan.
    pub(crate) fn solve<T>(
        &self,
        method: Method,
        start: Goal<N>,
        work: impl FnOnce(&mut Solver<'_, N>) -> T,
    ) -> Option<T> {
        let sizes = Sizes::of_network(&self.network());
        let mut nodes = vec![NodeSlot::EMPTY; sizes.nodes];
        let mut edges = vec![EdgeSlot::EMPTY; sizes.edges];
        let storage = Storage::new(&mut nodes, &mut edges);
        let mut solver = self.run(|stepper| {
            let _ = stepper.seek(start, &mut Budget::unlimited());
            Some(Solver::new(self.network(), method, storage, &stepper.plan()?).unwrap())
        })?;
        Some(work(&mut solver))
    }

    /// Proves the solver's flows the cheapest for their total, by these prices.
    pub(crate) fn prove_with(&self, solver: &Solver<'_, N>, price: impl Fn(Place) -> N) {
        let verdict = check::optimal(
            &self.network(),
            solver.total_flow(),
            price(Place::Destination),
            |edge| solver.flow(edge),
            |node| price(Place::Node(node)),
            &mut vec![Total::ZERO; self.nodes as usize],
        );
        assert_eq!(verdict, Ok(solver.cost()), "{self:?}");
    }

    pub(crate) fn prove(&self, solver: &mut Solver<'_, N>, price: Option<N>, slice: Budget) {
        resume(false, || solver.find_prices(price, &mut { slice }));
        self.prove_with(solver, |place| solver.price(place).unwrap());
    }
}
