//! Proves that there is no optimum.
//!
//! A program is infeasible if its elastic program (phase 1 of the simplex method) has an optimum
//! above zero: the prices that prove that optimum are a Farkas certificate. It is unbounded if it
//! is feasible and has an improving ray.

use super::Findings;
use super::checker::{Checker, require};
use super::program::proven_optimum;
use super::saved::malformed;
use super::statement::{
    FREE, NOT_NEGATIVE, Scope, constrain, places, seeks_an_end, stated, variable,
};
use super::varied::parametric_program;
use crate::base::Exact;
use crate::model::program::{Affine, Item, Program};
use crate::model::{Body, Model};
use crate::solve::{At, Query, Status, Watcher};

const NO_ANSWER: &str = "the result holds no answer, so there is nothing to prove";

/// Proves the status of a solution that has no plan.
pub(super) fn prove_without_plan(
    model: &Model,
    query: &Query,
    status: Status,
    checker: &Checker,
    watcher: Watcher<'_>,
) -> Findings {
    // A cycle of negative cost leaves a network without an optimum at any flow.
    let scope = if status == Status::Unbounded { Scope::Curve } else { Scope::Asked };
    let mut program = stated(model, query, scope)?;
    if let Body::Program(own) = &model.body {
        for (index, place) in places(own, query)?.into_iter().enumerate().rev() {
            match place {
                None => program.fix(index, &own.parameters[index].start()),
                Some(At::Value(value)) => program.fix(index, value),
                Some(_) => {
                    return Err(malformed(
                        "that a curve has no end is proven from the curve, not from a plan",
                    ));
                }
            }
        }
    }
    let proof = prove(&program, status, checker, watcher);
    let is_budget = matches!(query.place(&["budget"]), Ok(Some(_)));
    let is_least = matches!(query.at.first(), Some((_, At::Min)));
    let seeks_most =
        model.body.network().is_some() && !is_least && (is_budget || seeks_an_end(model, query));
    if proof.is_ok() || status != Status::Unbounded || !seeks_most {
        return proof;
    }
    let mut most =
        rewritten(&stated(model, query, Scope::Asked)?, |_| Exact::ZERO, |it| it.constant.clone());
    most.variables[0].cost = (-Exact::ONE).into();
    prove(&most, status, checker, watcher)
        .map(|_| vec!["Any amount can be delivered, so no flow is the greatest.".to_owned()])
}

/// Proves the status of a curve that has no points.
pub(super) fn prove_without_curve(
    model: &Model,
    query: &Query,
    status: Status,
    checker: &Checker,
    watcher: Watcher<'_>,
) -> Findings {
    if query.vary.is_none() && !matches!(model.body, Body::Program(_)) {
        return prove(&stated(model, query, Scope::Curve)?, status, checker, watcher);
    }
    if status != Status::Infeasible {
        return Err(malformed("the curve has no points, so there is nothing to prove"));
    }
    let following = model.varying(query)?;
    let written = following.varied.as_ref().map(|it| it.written.clone()).unwrap_or_default();
    let program = parametric_program(&following, query, [&written, &written])?;
    let (mut anywhere, range) = (freed(&program), &program.parameters[0]);
    let parameter = (program.variables.len(), Exact::ONE);
    constrain(&mut anywhere, [range.from.clone(), range.to.clone()], [parameter]);
    prove(&anywhere, status, checker, watcher)
}

fn prove(program: &Program, status: Status, checker: &Checker, watcher: Watcher<'_>) -> Findings {
    if !matches!(status, Status::Infeasible | Status::Unbounded) {
        return Err(malformed(NO_ANSWER));
    }
    let breach = proven_optimum(elastic(program), checker, watcher)?;
    if status == Status::Infeasible {
        require(checker.exceeds(&breach, &Exact::ZERO), || {
            "there is a plan that keeps every rule and bound".to_owned()
        })?;
        return Ok(vec![format!(
            "No plan keeps every rule and bound: within the bounds, the rules are broken by {} or more in all.",
            breach.abridged(10)
        )]);
    }
    require(checker.same(&breach, &Exact::ZERO), || {
        "no plan keeps every rule and bound".to_owned()
    })?;
    // Among the rays that gain one at most, the best gains either one or nothing.
    let mut rays = rewritten(program, |cost| cost.constant.clone(), |_| Exact::ZERO);
    let costs = program.variables.iter().map(|variable| variable.cost.constant.clone());
    constrain(&mut rays, [Some(-Exact::ONE), Some(Exact::ONE)], costs.enumerate());
    let gain = proven_optimum(rays, checker, watcher)?;
    require(checker.same(&gain.abs(), &Exact::ONE), || "the objective has a bound".to_owned())?;
    Ok(vec!["A plan keeps every rule and bound, and can be made better without end.".to_owned()])
}

/// The program with no parameter, whose costs and bounds are these functions of its own.
pub(super) fn rewritten(
    program: &Program,
    cost: impl Fn(&Affine) -> Exact,
    bound: impl Fn(&Affine) -> Exact,
) -> Program {
    let mut new = Program { parameters: Vec::new(), ..program.clone() };
    new.numbers_mut().for_each(|number| *number = bound(number).into());
    for (variable, old) in new.variables.iter_mut().zip(&program.variables) {
        variable.cost = cost(&old.cost).into();
    }
    Program { constant: Affine::ZERO, ..new }
}

/// Each bound of a variable or a constraint: its terms, its value, and whether it is a lower one.
fn inequalities(program: &Program) -> impl Iterator<Item = (Vec<(usize, Exact)>, &Affine, bool)> {
    let variables = (0..program.variables.len()).map(|index| vec![(index, Exact::ONE)]);
    let terms = variables.chain(program.constraints.iter().map(|it| it.terms.clone()));
    terms.zip(program.items()).flat_map(|(terms, Item { lower, upper, .. })| {
        let sides = [(lower, true), (upper, false)].into_iter();
        sides.filter_map(move |(bound, is_lower)| Some((terms.clone(), bound.as_ref()?, is_lower)))
    })
}

fn one_sided(bound: &Affine, is_lower: bool) -> [Option<Exact>; 2] {
    [is_lower, !is_lower].map(|has| has.then(|| bound.constant.clone()))
}

/// The program with its parameters as its last variables, whose sum is the objective.
pub(super) fn freed(program: &Program) -> Program {
    let mut free = Program::default();
    program.variables.iter().for_each(|_| _ = variable(&mut free, FREE, Exact::ZERO));
    program.parameters.iter().for_each(|_| _ = variable(&mut free, FREE, Exact::ONE));
    for (terms, bound, is_lower) in inequalities(program) {
        let rates = bound.rates.iter().map(|(it, rate)| (program.variables.len() + it, -rate));
        let moved = terms.into_iter().chain(rates);
        constrain(&mut free, one_sided(bound, is_lower), moved);
    }
    free
}

/// Its optimum is the least sum by which a plan within the bounds breaks the constraints.
/// Where a variable's bounds cross, the upper one counts as a constraint.
fn elastic(program: &Program) -> Program {
    let (mut elastic, mut crossed) = (Program::default(), Vec::new());
    for (index, item) in program.items().take(program.variables.len()).enumerate() {
        let [lower, mut upper] =
            [&item.lower, &item.upper].map(|it| Some(it.as_ref()?.constant.clone()));
        let below = upper.take_if(|upper| lower.as_ref().is_some_and(|lower| lower > upper));
        crossed.extend(
            below.and(item.upper.as_ref()).map(|it| (vec![(index, Exact::ONE)], it, false)),
        );
        variable(&mut elastic, [lower, upper], Exact::ZERO);
    }
    let bounds = program.variables.iter().flat_map(|it| it.item.lower.iter().chain(&it.item.upper));
    for (terms, bound, is_lower) in inequalities(program).skip(bounds.count()).chain(crossed) {
        let breach = variable(&mut elastic, NOT_NEGATIVE, Exact::ONE);
        let sign = if is_lower { Exact::ONE } else { -Exact::ONE };
        constrain(
            &mut elastic,
            one_sided(bound, is_lower),
            terms.into_iter().chain([(breach, sign)]),
        );
    }
    elastic
}
