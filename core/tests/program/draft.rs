//! A program on the heap, with the checker applied to whatever the solver says of it.

use npl_core::fixed::types::I64F64;
use npl_core::program::*;
use npl_core::{Budget, Limit, Number};

pub(crate) const INF: f64 = f64::INFINITY;
pub(crate) const T: ParameterId = ParameterId(0);

pub(crate) fn variable(index: usize) -> Item {
    Item::Variable(VariableId(index as u32))
}

pub(crate) fn rule(index: usize) -> Item {
    Item::Rule(RuleId(index as u32))
}

pub(crate) fn cost(index: usize) -> Target {
    Target::Cost(VariableId(index as u32))
}

pub(crate) fn limit<N: Number>(value: f64) -> Limit<N> {
    if value.is_finite() { Limit::Finite(N::from_num(value)) } else { Limit::Unlimited }
}

pub(crate) fn float<N: Number>(limit: Limit<N>) -> f64 {
    match limit {
        Limit::Finite(value) => value.to_num(),
        Limit::Unlimited => INF,
    }
}

#[track_caller]
pub(crate) fn assert_near(found: f64, wanted: f64, tolerance: f64) {
    let near =
        found == wanted || (found - wanted).abs() <= tolerance * (1.0 + wanted.abs().min(1e18));
    assert!(near, "found {found}, wanted {wanted}");
}

#[derive(Clone, Debug)]
pub(crate) struct Draft<N = I64F64> {
    pub(crate) sense: Sense,
    pub(crate) variables: Vec<Variable<N>>,
    pub(crate) rules: Vec<Rule<N>>,
    pub(crate) entries: Vec<Entry<N>>,
    pub(crate) parameters: Vec<N>,
    pub(crate) dependencies: Vec<Dependency<N>>,
}

impl<N: Number> Draft<N> {
    /// Variables are `(lower, upper, cost)`, and rules `(lower, coefficients, upper)`.
    pub(crate) fn new(
        sense: Sense,
        variables: &[(f64, f64, f64)],
        rules: &[(f64, &[f64], f64)],
    ) -> Self {
        let mut entries = Vec::new();
        for (i, (_, row, _)) in rules.iter().enumerate() {
            entries.extend(row.iter().enumerate().filter(|(_, a)| **a != 0.0).map(|(j, &a)| {
                Entry {
                    rule: RuleId(i as u32),
                    variable: VariableId(j as u32),
                    coefficient: N::from_num(a),
                }
            }));
        }
        let variable = |&(lower, upper, cost): &(f64, f64, f64)| Variable {
            lower: limit(lower),
            upper: limit(upper),
            cost: N::from_num(cost),
        };
        Self {
            sense,
            variables: variables.iter().map(variable).collect(),
            rules: rules.iter().map(|r| Rule { lower: limit(r.0), upper: limit(r.2) }).collect(),
            entries,
            parameters: vec![N::ZERO],
            dependencies: Vec::new(),
        }
    }

    pub(crate) fn moving(mut self, parameter: u32, target: Target, rate: f64) -> Self {
        let len = self.parameters.len().max(parameter as usize + 1);
        self.parameters.resize(len, N::ZERO);
        let (parameter, rate) = (ParameterId(parameter), N::from_num(rate));
        self.dependencies.push(Dependency { parameter, target, rate });
        self
    }

    pub(crate) fn at(&self, parameters: &[f64]) -> Self {
        Self { parameters: parameters.iter().map(|&at| N::from_num(at)).collect(), ..self.clone() }
    }

    pub(crate) fn program(&self) -> Program<'_, N> {
        Program {
            sense: self.sense,
            constant: N::ZERO,
            variables: &self.variables,
            rules: &self.rules,
            entries: &self.entries,
            parameters: &self.parameters,
            dependencies: &self.dependencies,
        }
    }

    pub(crate) fn try_run<R>(
        &self,
        size: Size,
        run: impl FnOnce(&mut Solver<N>) -> R,
    ) -> Result<R, ProgramError> {
        let mut numbers = vec![NumberSlot::EMPTY; size.numbers];
        let mut indices = vec![IndexSlot::EMPTY; size.indices];
        let storage = Storage { numbers: &mut numbers, indices: &mut indices };
        Ok(run(&mut Solver::new(self.program(), storage)?))
    }

    pub(crate) fn run<R>(&self, run: impl FnOnce(&mut Solver<N>) -> R) -> R {
        self.try_run(self.program().size(), run).unwrap()
    }

    /// The checker's tolerance: half the fraction bits.
    pub(crate) fn tolerance() -> f64 {
        0.5f64.powi(N::FRAC_NBITS as i32 / 2)
    }

    pub(crate) fn check<R>(&self, check: impl FnOnce(&mut Checker<N>) -> R) -> R {
        let mut slots = vec![CheckSlot::EMPTY; self.variables.len() + self.rules.len()];
        check(
            &mut Checker::new(self.program(), N::from_num(Self::tolerance()), &mut slots).unwrap(),
        )
    }

    /// The variables' values and the rules' prices.
    pub(crate) fn plan(&self, solver: &Solver<N>) -> (Vec<N>, Vec<N>) {
        let optimum = solver.optimum().unwrap();
        let values = (0..self.variables.len()).map(|j| optimum.value(variable(j)).unwrap());
        let prices = (0..self.rules.len()).map(|i| optimum.price(rule(i)).unwrap());
        (values.collect(), prices.collect())
    }

    /// Proves what the solver says at its present parameters, and gives the objective or the status.
    #[track_caller]
    pub(crate) fn prove(&self, solver: &mut Solver<N>) -> Result<f64, Status> {
        let mut here = self.clone();
        here.parameters = (0..).map_while(|id| solver.parameter(ParameterId(id))).collect();
        let status = solver.status();
        let proof = match status {
            Status::Optimal => {
                let (values, prices) = self.plan(solver);
                let proven = here.check(|checker| checker.optimum(&values, &prices));
                let proven = proven.unwrap_or_else(|flaw| panic!("{flaw:?} in {here:?}"));
                let claimed = solver.optimum().unwrap().objective().unwrap();
                assert_near(claimed.to_num(), proven.to_num(), Self::tolerance());
                return Ok(claimed.to_num());
            }
            Status::Infeasible => here.check(|checker| checker.conflict(&conflict(solver))),
            Status::Unbounded => {
                let mut direction = vec![N::ZERO; self.variables.len()];
                solver.runaway(|id, rate| direction[id.0 as usize] = rate).unwrap();
                here.check(|checker| checker.runaway(&direction))
            }
            _ => Ok(()),
        };
        assert_eq!(proof, Ok(()), "{status:?}: {here:?}");
        Err(status)
    }

    /// The proven answer of a fresh solver.
    #[track_caller]
    pub(crate) fn answer(&self) -> Result<f64, Status> {
        self.run(|solver| {
            solver.solve(&mut Budget::unlimited());
            self.prove(solver)
        })
    }

    /// All the steps of a sweep, given `slice` units of work at a time, with the plan proven after each.
    pub(crate) fn walk(
        &self,
        solver: &mut Solver<N>,
        sweep: Sweep<N>,
        slice: Option<u32>,
    ) -> Walked<N> {
        let (mut segments, mut skipped) = (Vec::new(), None);
        loop {
            match solver.step(&sweep, &mut slice.map_or(Budget::unlimited(), Budget::of)) {
                Step::Segment(segment) => segments.push(segment),
                Step::Skipped(to) => skipped = Some(to.to_num()),
                Step::Paused => continue,
                Step::End(beyond) => {
                    return Walked { segments, skipped, beyond };
                }
                Step::Failed(failure) => panic!("{failure} in {sweep:?} of {self:?}"),
            }
            self.prove(solver).unwrap();
            assert!(segments.len() < 10_000, "{self:?}");
        }
    }
}

pub(crate) fn conflict<N: Number>(solver: &mut Solver<N>) -> Vec<Bound<N>> {
    let mut bounds = Vec::new();
    solver.conflict(|bound| bounds.push(bound)).unwrap();
    bounds
}

#[derive(Debug, PartialEq)]
pub(crate) struct Walked<N> {
    pub(crate) segments: Vec<Segment<N>>,
    pub(crate) skipped: Option<f64>,
    pub(crate) beyond: Status,
}

impl<N: Number> Walked<N> {
    /// Where each segment starts, its objective there, and its slope.
    pub(crate) fn pieces(&self) -> Vec<[f64; 3]> {
        (self.segments.iter()).map(|s| [s.from, s.objective, s.slope].map(N::to_num)).collect()
    }
}

#[track_caller]
pub(crate) fn assert_pieces(found: &[[f64; 3]], wanted: &[[f64; 3]], tolerance: f64) {
    assert_eq!(found.len(), wanted.len(), "found {found:?}, wanted {wanted:?}");
    for (found, wanted) in found.as_flattened().iter().zip(wanted.as_flattened()) {
        assert_near(*found, *wanted, tolerance);
    }
}
