//! Proves a program's curve. What lies beyond an end is itself the optimum of a program, proven like any other.

use super::Findings;
use super::curve::{meets, probes};
use super::judge::{Judge, Refutation, require};
use super::program::{Claim, prove};
use crate::answer::Point;
use crate::exact::Exact;
use crate::model::{Body, Model};
use crate::program::{Affine, Item, Program, Role, Rule, solve, stated_for_curve};
use crate::query::{At, Query, Watcher};

pub(super) fn prove_curve(
    model: &Model,
    query: &Query,
    points: &[Point],
    whole: bool,
    judge: &Judge,
    watcher: Watcher<'_>,
) -> Findings {
    let program = stated_for_curve(model, query)?;
    let mut optimum =
        |program: &Program, at: Option<&Exact>| proven_optimum(program, at, judge, watcher);
    probes(points)
        .try_for_each(|probe| meets(judge, &probe, &optimum(&program, Some(&probe[0]))?))?;
    let (first, last, parameter) = (&points[0], &points[points.len() - 1], &program.parameters[0]);
    let ends = [
        ("Below", -Exact::ONE, first, &first.slope_before, &parameter.from),
        ("Above", Exact::ONE, last, &last.slope, &parameter.to),
    ];
    let mut findings = Vec::new();
    for (side, way, point, slope, limit) in ends.into_iter().filter(|_| whole) {
        let (at, moves_bounds) = (&point.at, program.moves_bounds(0));
        let (holds, finding) = match slope {
            Some(slope) => {
                let beyond = [at + &way, &point.objective + slope * &way];
                meets(judge, &beyond, &optimum(&program, Some(&beyond[0]))?)?;
                (
                    judge.same(&optimum(&far_away(&program, &way), None)?, &(slope * &way)),
                    format!("the slope stays {slope}"),
                )
            }
            None if limit.as_ref().is_some_and(|limit| judge.same(limit, at)) => {
                (true, "the range ends".to_owned())
            }
            None if moves_bounds => (
                judge.same(&optimum(&farthest(&program, &way), None)?, at),
                "no plan is feasible".to_owned(),
            ),
            None => (
                judge.same(&optimum(&runaway(&program, &way, at), None)?, &Exact::ZERO),
                "the objective has no bound".to_owned(),
            ),
        };
        require(holds, || format!("the curve does not end as it says at {at}"))?;
        findings.push(format!("{side} {} = {at}, {finding}.", parameter.name));
    }
    Ok(findings)
}

/// The optimum of a program with one parameter or none, from a plan that has passed the checks.
fn proven_optimum(
    program: &Program,
    at: Option<&Exact>,
    judge: &Judge,
    watcher: Watcher<'_>,
) -> Result<Exact, Refutation> {
    let model = Model { title: None, body: Body::Program(program.clone()), varied: None };
    let place = program
        .parameters
        .iter()
        .zip(at)
        .map(|(parameter, at)| (parameter.name.clone(), At::Value(at.clone())));
    let solution = solve(&model, &Query { at: place.collect(), ..Query::default() }, watcher)?;
    let plan = judge.witness(solution.outcome, solution.plan)?;
    let lines =
        plan.variables.into_iter().chain(plan.constraints).map(|line| [line.value, line.price]);
    let claim = Claim {
        at: at.into_iter().cloned().collect(),
        objective: plan.objective,
        lines: lines.collect(),
    };
    prove(program, &claim, judge).map(|()| claim.objective)
}

/// The program with no parameter, whose costs and bounds are these functions of its own.
fn rewritten(
    program: &Program,
    cost: impl Fn(&Affine) -> Exact,
    bound: impl Fn(&Affine) -> Exact,
) -> Program {
    let mut program = Program { parameters: Vec::new(), constant: Affine::ZERO, ..program.clone() };
    program.variables.iter_mut().for_each(|variable| variable.cost = cost(&variable.cost).into());
    let items = program
        .variables
        .iter_mut()
        .map(|variable| &mut variable.item)
        .chain(program.rules.iter_mut().map(|rule| &mut rule.item));
    items
        .flat_map(|item| item.lower.iter_mut().chain(&mut item.upper))
        .for_each(|limit| *limit = bound(limit).into());
    program
}

fn item(lower: Option<Exact>, upper: Option<Exact>) -> Item {
    Item {
        name: "the end of the curve".to_owned(),
        role: Role::Implied,
        lower: lower.map(Affine::from),
        upper: upper.map(Affine::from),
        span: None,
    }
}

/// Its optimum is what the program's gains with each step of `way`, in the limit.
fn far_away(program: &Program, way: &Exact) -> Program {
    let (fixed, moving) =
        (|number: &Affine| number.constant.clone(), |number: &Affine| number.rate(0) * way);
    let far = if program.moves_bounds(0) {
        rewritten(program, fixed, moving)
    } else {
        rewritten(program, moving, fixed)
    };
    Program { constant: moving(&program.constant).into(), ..far }
}

/// Its optimum is the farthest that a parameter in the bounds can go with some plan feasible.
fn farthest(program: &Program, way: &Exact) -> Program {
    let mut free = Program { maximize: way.is_positive(), ..Program::default() };
    for _ in &program.variables {
        free.add_variable(item(None, None), Affine::ZERO);
    }
    let parameter = free.add_variable(item(None, None), Exact::ONE.into());
    let variables = program
        .variables
        .iter()
        .enumerate()
        .map(|(index, variable)| (&variable.item, vec![(index, Exact::ONE)]));
    for (bounded, terms) in
        variables.chain(program.rules.iter().map(|rule| (&rule.item, rule.terms.clone())))
    {
        let rule = |bound: &Affine, item| {
            Rule::new(item, terms.iter().cloned().chain([(parameter, -bound.rate(0))]).collect())
        };
        free.rules.extend(
            bounded.lower.iter().map(|lower| rule(lower, item(Some(lower.constant.clone()), None))),
        );
        free.rules.extend(
            bounded.upper.iter().map(|upper| rule(upper, item(None, Some(upper.constant.clone())))),
        );
    }
    free
}

/// Its plans are the directions without end that a step of `way` makes better by one. Its optimum is
/// zero if one of them is level at `at`, and so gains without bound beyond.
fn runaway(program: &Program, way: &Exact, at: &Exact) -> Program {
    let mut directions =
        rewritten(program, |cost| cost.at(std::slice::from_ref(at)), |_| Exact::ZERO);
    let gain = if program.maximize { way.clone() } else { -way };
    let rates = program.variables.iter().map(|variable| variable.cost.rate(0)).enumerate();
    directions.rules.push(Rule::new(item(Some(gain.clone()), Some(gain)), rates.collect()));
    directions
}
