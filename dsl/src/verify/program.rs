//! Proves values and prices optimal for a linear program.

use super::Findings;
use super::judge::{Bounded, Judge, Refutation, Sum, refuted, require};
use super::program_ends::prove_no_optimum;
use super::saved::Record;
use crate::base::Exact;
use crate::model::Model;
use crate::model::program::{Item, Program};
use crate::solve::translate::stated_for_plan;
use crate::solve::{At, Query};

/// A claimed optimum where the parameters are `at`.
pub(super) struct Claim {
    pub(super) at: Vec<Exact>,
    pub(super) objective: Exact,
    /// Each variable's value and reduced cost, then each rule's left-hand side and price.
    pub(super) lines: Vec<[Exact; 2]>,
}

/// Finds fault with a value, given its price and the two as they are claimed.
type Check<'a> = &'a dyn Fn(&Bounded<'_>, &Sum, &[Exact; 2]) -> Result<(), String>;

pub(super) fn prove_plan(
    model: &Model,
    result: &Record<'_>,
    query: &Query,
    judge: &Judge,
) -> Findings {
    let (program, asked) = stated_for_plan(model, query)?;
    match result.text("status")?.as_str() {
        "optimal" => {}
        status => return prove_no_optimum(&program, &asked, status, judge),
    }
    let mut claim =
        Claim { at: Vec::new(), objective: result.number("objective")?, lines: Vec::new() };
    let mut place = Vec::new();
    if !program.parameters.is_empty() {
        for ((saved, parameter), asked) in result
            .rows("parameters", program.parameters.len())?
            .zip(&program.parameters)
            .zip(&asked)
        {
            saved.is_named("name", &parameter.name)?;
            let (name, value) = (&parameter.name, saved.number("value")?);
            let stated = if program.parameters.len() == 1 {
                result.number("at")
            } else {
                result.field("at").number(name)
            }?;
            let as_asked = !matches!(asked, Some(At::Value(asked)) if !judge.same(asked, &value));
            require(as_asked && stated == value, || {
                format!("the plan is for {name} = {value}, which is not where it should be")
            })?;
            place.push(format!(" at {name} = {value}"));
            claim.at.push(value);
        }
    }
    let variables =
        result.rows("variables", program.variables.len())?.map(|saved| (saved, "reduced_cost"));
    let rules = result.rows("constraints", program.rules.len())?.map(|saved| (saved, "price"));
    for ((saved, price), item) in variables.chain(rules).zip(program.items()) {
        saved.is_named("name", &item.name)?;
        claim.lines.push([saved.number("value")?, saved.number(price)?]);
    }
    prove(&program, &claim, judge)?;
    let better = if program.maximize { "more" } else { "less" };
    Ok(vec![format!(
        "The plan keeps every rule and bound{}, and none gives {better} than its {}.",
        place.join(","),
        claim.objective
    )])
}

pub(super) fn prove(program: &Program, claim: &Claim, judge: &Judge) -> Result<(), Refutation> {
    let (variables, rules) = claim.lines.split_at(program.variables.len());
    let costs: Vec<Exact> =
        program.variables.iter().map(|variable| variable.cost.at(&claim.at)).collect();
    let mut reduced: Vec<Sum> = costs.iter().cloned().map(Sum::from).collect();
    let mut sides = Vec::new();
    for (rule, [_, price]) in program.rules.iter().zip(rules) {
        sides.push(Sum::of(
            rule.terms.iter().map(|(variable, coefficient)| coefficient * &variables[*variable][0]),
        ));
        rule.terms
            .iter()
            .for_each(|(variable, coefficient)| reduced[*variable].add(&-(coefficient * price)));
    }
    let values = variables.iter().map(|[value, _]| value.clone().into()).chain(sides);
    let prices = reduced.into_iter().chain(rules.iter().map(|[_, price]| price.clone().into()));
    let found: Vec<(Sum, Sum)> = values.zip(prices).collect();
    let each = |check: Check<'_>| {
        program.items().zip(&found).zip(&claim.lines).try_for_each(
            |((item, (value, price)), line): ((&Item, _), _)| {
                let [lower, upper] = [&item.lower, &item.upper]
                    .map(|bound| bound.as_ref().map(|bound| bound.at(&claim.at)));
                let bounded = Bounded { value, lower: lower.as_ref(), upper: upper.as_ref() };
                check(&bounded, price, line)
                    .map_err(|fault| refuted(format!("`{}` {fault}", item.name), item.span))
            },
        )
    };
    each(&|bounded, _, _| judge.feasible(bounded))?;
    let terms = costs.iter().zip(variables).map(|(cost, [value, _])| cost * value);
    judge.agrees(
        "`objective`",
        &claim.objective,
        &Sum::of(terms.chain([program.constant.at(&claim.at)])),
    )?;
    each(&|bounded, price, _| {
        judge.at_rest(bounded, &if program.maximize { price.negated() } else { price.clone() })
    })?;
    each(&|bounded, price, [stated_value, stated_price]| match () {
        () if !judge.equal(bounded.value, stated_value) => {
            Err(format!("is given as {stated_value}, but comes to {}", bounded.value.value))
        }
        () if !judge.equal(price, stated_price) => Err(format!(
            "is given a reduced cost of {stated_price}, but the prices make it {}",
            price.value
        )),
        () => Ok(()),
    })
}
