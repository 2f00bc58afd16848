//! Proves a program's curve, or that it has no optimum. What lies beyond an end, and whether there is
//! any plan, are themselves optima of programs, proven like any other.

use super::Findings;
use super::curve::{meets, probes};
use super::judge::{Judge, Refutation, require};
use super::program::{Claim, prove};
use super::saved::malformed;
use crate::base::Exact;
use crate::model::program::{Affine, Item, Parameter, Program, Role, Rule};
use crate::model::{Body, Model};
use crate::solve::program::solve;
use crate::solve::translate::stated_for_curve;
use crate::solve::{At, Point, Query, Watcher};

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

/// Proves the `status` of a result without a plan, where the parameters are as `asked`.
pub(super) fn prove_no_optimum(
    program: &Program,
    asked: &[Option<At>],
    status: &str,
    judge: &Judge,
) -> Findings {
    let value = |(parameter, asked): (&Parameter, &Option<At>)| match asked {
        None => Ok(parameter.start()),
        Some(At::Value(value)) => Ok(value.clone()),
        Some(_) => {
            Err(malformed("that a curve has no end is proven from the curve, not from a plan"))
        }
    };
    let at = program.parameters.iter().zip(asked).map(value).collect::<Result<Vec<_>, _>>()?;
    if !matches!(status, "infeasible" | "unbounded") {
        return Err(malformed("the result holds no answer, so there is nothing to prove"));
    }
    let optimum = |program: &Program| proven_optimum(program, None, judge, &mut |_| true);
    let here = |number: &Affine| number.at(&at);
    let breach = optimum(&loosened(&rewritten(program, |_| Exact::ZERO, here)))?;
    if status == "infeasible" {
        require(judge.exceeds(&breach, &Exact::ZERO), || {
            "there is a plan that keeps every rule and bound".to_owned()
        })?;
        return Ok(vec![format!(
            "No plan keeps every rule and bound: within the bounds, the rules are broken by {} or more in all.",
            breach.abridged(10)
        )]);
    }
    require(judge.same(&breach, &Exact::ZERO), || "no plan keeps every rule and bound".to_owned())?;
    let gain = optimum(&directions(program, &at))?;
    require(judge.same(&gain.abs(), &Exact::ONE), || "the objective has a bound".to_owned())?;
    Ok(vec!["A plan keeps every rule and bound, and can be made better without end.".to_owned()])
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
    let claim = Claim {
        at: at.into_iter().cloned().collect(),
        objective: plan.objective.clone(),
        lines: plan.into_items(),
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

/// Its optimum is the least sum by which a plan within the bounds breaks the rules. The program has no costs.
fn loosened(program: &Program) -> Program {
    let mut loose = Program { maximize: false, ..program.clone() };
    let breach =
        |loose: &mut Program| loose.add_variable(item(Some(Exact::ZERO), None), Exact::ONE.into());
    // Where a variable's bounds cross, the upper one counts as a rule.
    for (index, variable) in loose.variables.iter_mut().enumerate() {
        let Item { lower, upper, .. } = &mut variable.item;
        if let Some(upper) = upper
            .take_if(|upper| lower.as_ref().is_some_and(|lower| lower.constant > upper.constant))
        {
            loose
                .rules
                .push(Rule::new(item(None, Some(upper.constant)), vec![(index, Exact::ONE)]));
        }
    }
    for rule in std::mem::take(&mut loose.rules) {
        let [lower, upper] =
            [rule.item.lower, rule.item.upper].map(|bound| bound.map(|bound| bound.constant));
        let sides = [
            lower.map(|lower| (item(Some(lower), None), Exact::ONE)),
            upper.map(|upper| (item(None, Some(upper)), -Exact::ONE)),
        ];
        for (side, sign) in sides.into_iter().flatten() {
            let terms = rule.terms.iter().cloned().chain([(breach(&mut loose), sign)]).collect();
            loose.rules.push(Rule::new(side, terms));
        }
    }
    loose
}

/// Its plans are the directions without end that gain one at most, so it gains either one or nothing.
fn directions(program: &Program, at: &[Exact]) -> Program {
    let mut directions = rewritten(program, |cost| cost.at(at), |_| Exact::ZERO);
    let costs =
        directions.variables.iter().map(|variable| variable.cost.constant.clone()).enumerate();
    directions.rules.push(Rule::new(item(Some(-Exact::ONE), Some(Exact::ONE)), costs.collect()));
    directions
}
