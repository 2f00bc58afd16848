//! Networks with gains as horizons. The general solver, in a wider format, is the judge of each verdict.

use fastrand::Rng;
use npl_core::Limit::{Finite, Unlimited};
use npl_core::fixed::types::{I16F16, I32F32, I64F64};
use npl_core::horizon::{self, Horizon, HorizonError, ItemId, Periods, Run};
use npl_core::program::*;
use npl_core::{Budget, Number};

/// Every variable has a parameter in its cost and in its capacity, and every rule one in its demand.
struct Net<N> {
    variables: Vec<Variable<N>>,
    rules: Vec<Rule<N>>,
    entries: Vec<Entry<N>>,
    dependencies: Vec<Dependency<N>>,
    parameters: Vec<N>,
}

/// A number that every format holds exactly.
fn number<N: Number>(value: f64) -> N {
    N::from_num(I16F16::from_num(value))
}

impl<N: Number> Net<N> {
    /// Has, by chance, loops that gain or lose or do neither, parallel edges, mins and negative costs.
    fn seeded(seed: u64) -> Self {
        let rng = &mut Rng::with_seed(seed);
        let (nodes, zero) = (rng.u32(1..14), Finite(N::ZERO));
        let gains =
            *rng.choice(&[&[1.0][..], &[1.0, 0.9], &[1.0, 1.0, 0.5, 0.75, 0.95, 1.25]]).unwrap();
        let rules = vec![Rule { lower: zero, upper: zero }; nodes as usize];
        let mut net = Self {
            variables: vec![],
            rules,
            entries: vec![],
            dependencies: vec![],
            parameters: vec![],
        };
        for variable in (0..rng.u32(nodes..6 * nodes)).map(VariableId) {
            let [from, to] = [rng.u32(..nodes + 2), rng.u32(..nodes)];
            let ends = [(from, -1.0), (to, *rng.choice(gains).unwrap())];
            for (node, gain) in ends.into_iter().skip(usize::from(from >= nodes || from == to)) {
                net.entries.push(Entry { rule: RuleId(node), variable, coefficient: number(gain) });
            }
            let lower = Finite(number(f64::from(rng.u8(..25) == 0)));
            let upper = if rng.u8(..4) == 0 { Unlimited } else { Finite(number(1.0)) };
            net.variables.push(Variable { lower, upper, cost: number(f64::from(rng.i8(-5..6))) });
            net.depend(Target::Cost(variable));
            net.depend(Target::Bound(Item::Variable(variable), Side::Upper));
        }
        (0..nodes).for_each(|node| net.depend(Target::Bounds(Item::Rule(RuleId(node)))));
        net.entries.sort_by_key(|entry| (entry.rule, entry.variable));
        net
    }

    fn depend(&mut self, target: Target) {
        let parameter = ParameterId(self.parameters.len() as u32);
        let rate = number(if matches!(target, Target::Bounds(_)) { 0.125 } else { 1.0 });
        self.dependencies.push(Dependency { parameter, target, rate });
        self.parameters.push(number(4.0));
    }

    fn program(&self) -> Program<'_, N> {
        let Self { variables, rules, entries, dependencies, parameters } = self;
        Program {
            sense: Sense::Minimize,
            constant: N::ZERO,
            variables,
            rules,
            entries,
            parameters,
            dependencies,
        }
    }
}

fn slots<N: Number>(size: Size) -> (Vec<NumberSlot<N>>, Vec<IndexSlot>) {
    (vec![NumberSlot::EMPTY; size.numbers], vec![IndexSlot::EMPTY; size.indices])
}

fn judged(net: &Net<I64F64>) -> (Status, Option<f64>) {
    let (mut numbers, mut indices) = slots(net.program().size());
    let mut solver =
        Solver::new(net.program(), Storage { numbers: &mut numbers, indices: &mut indices })
            .unwrap();
    (
        solver.solve(&mut Budget::unlimited()),
        solver.optimum().map(|it| it.objective().unwrap().to_num()),
    )
}

/// The verdicts over some seeds: optimal, infeasible and unbounded.
fn follow<N: Number>(tolerance: f64) -> [usize; 3] {
    let mut tally = [0; 3];
    for mut rng in crate::random::seeds(600) {
        let seed = rng.u64(..);
        let (net, mut judge) = (Net::<N>::seeded(seed), Net::seeded(seed));
        let items = (net.variables.len() + net.rules.len()) as u32;
        // Moving on then scrambles the basis.
        let runs = [Run { end: items - 1, stride: 1 }];
        let size = Size::with_gains(net.variables.len(), net.rules.len(), net.parameters.len());
        let (mut numbers, mut indices) = slots(size);
        let storage = Storage { numbers: &mut numbers, indices: &mut indices };
        let mut horizon =
            Horizon::with_gains(net.program(), Periods::new(1, 0, &runs, &[]), storage).unwrap();
        for _ in 0..6 {
            for _ in 0..5 {
                let (input, value) =
                    (rng.usize(..net.parameters.len()), f64::from(rng.u8(..40)) / 4.0);
                judge.parameters[input] = number(value);
                horizon.set(ParameterId(input as u32), number(value)).unwrap();
                let _ = horizon.solve(&mut Budget::of(rng.u32(..200)));
            }
            let status = horizon.solve(&mut Budget::unlimited());
            match (judged(&judge), status) {
                ((Status::Optimal, Some(best)), horizon::Status::Optimal) => {
                    let found: f64 =
                        horizon.objective().unwrap().to_fixed::<I64F64>().unwrap().to_num();
                    assert!(
                        (found - best).abs() < tolerance * (1.0 + best.abs()),
                        "seed {seed}: {found} for {best}"
                    );
                    let value = |item: u32| horizon.value(ItemId(item)).unwrap().to_num::<f64>();
                    let mut balances: Vec<f64> =
                        (net.variables.len() as u32..items).map(value).collect();
                    for entry in &net.entries {
                        balances[entry.rule.0 as usize] -=
                            entry.coefficient.to_num::<f64>() * value(entry.variable.0);
                    }
                    assert!(balances.iter().all(|rest| rest.abs() < tolerance), "seed {seed}");
                    tally[0] += 1;
                }
                ((Status::Infeasible, _), horizon::Status::Infeasible) => tally[1] += 1,
                ((Status::Unbounded, _), horizon::Status::Unbounded) => tally[2] += 1,
                other => panic!("seed {seed}: {other:?}"),
            }
            if rng.bool() {
                horizon.advance();
            }
        }
    }
    tally
}

#[test]
fn every_verdict_and_cost_is_the_general_solvers() {
    for tally in [follow::<I16F16>(1e-3), follow::<I32F32>(1e-7)] {
        assert!(tally[0] > 1000 && tally[1] > 100 && tally[2] > 0, "{tally:?}");
    }
}

#[test]
fn a_program_that_is_no_network_is_refused() {
    let mut net = Net::<I16F16>::seeded(1);
    net.rules.resize(net.rules.len() + 2, net.rules[0]);
    for rule in net.rules.len() as u32 - 2..net.rules.len() as u32 {
        net.entries.push(Entry { rule: RuleId(rule), ..net.entries[0] });
    }
    let (mut numbers, mut indices) = slots(net.program().size());
    let storage = Storage { numbers: &mut numbers, indices: &mut indices };
    let refusal = Horizon::with_gains(net.program(), Periods::new(1, 0, &[], &[]), storage).err();
    assert_eq!(refusal, Some(HorizonError::Layout));
}
