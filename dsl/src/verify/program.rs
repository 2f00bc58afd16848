//! Proves values and prices optimal for a linear program.

use super::Findings;
use super::checker::{Bounded, Checker, Refutation, Sum, refuted, require, require_count};
use super::saved::Record;
use super::statement::places;
use crate::base::Exact;
use crate::model::program::{Item, Parameter, Program};
use crate::model::{Body, Model};
use crate::solve::program::{ProgramPlan, solve};
use crate::solve::{At, Query, Watcher};

/// A claimed optimum where the parameters are `at`.
#[derive(Clone)]
pub(super) struct ProgramClaim {
    at: Vec<Exact>,
    objective: Exact,
    /// Each variable's value and reduced cost, then each constraint's left-hand side and price.
    lines: Vec<[Exact; 2]>,
}

/// Finds fault with a value, given its price and the two as they are claimed.
type Check<'a> = &'a dyn Fn(&Bounded<'_>, &Sum, &[Exact; 2]) -> Result<(), String>;

impl ProgramClaim {
    pub(super) fn of(plan: &ProgramPlan) -> Self {
        let lines = plan.variables.iter().chain(&plan.constraints);
        Self {
            at: plan.at.iter().map(|(_, value)| value.clone()).collect(),
            objective: plan.objective.clone(),
            lines: lines.map(|line| [line.value.clone(), line.price.clone()]).collect(),
        }
    }

    pub(super) fn read(program: &Program, result: &Record<'_>) -> Result<Self, Refutation> {
        let (mut at, mut lines, count) = (Vec::new(), Vec::new(), program.parameters.len());
        let parameters = (count > 0).then(|| result.rows("parameters", count)).transpose()?;
        for (saved, Parameter { name, .. }) in
            parameters.into_iter().flatten().zip(&program.parameters)
        {
            saved.is_named("name", name)?;
            let value = saved.number("value")?;
            let stated =
                if count == 1 { result.number("at") } else { result.field("at").number(name) };
            require(stated? == value, || misplaced(name, &value))?;
            at.push(value);
        }
        let variables = result.rows("variables", program.variables.len())?;
        let constraints = result.rows("constraints", program.constraints.len())?;
        let rows =
            variables.map(|it| (it, "reduced_cost")).chain(constraints.map(|it| (it, "price")));
        for (index, ((saved, price), item)) in rows.zip(program.items()).enumerate() {
            let (name, period) = program
                .periods
                .as_ref()
                .map_or((&*item.name, None), |it| it.split(index, &item.name));
            saved.is_named("name", name).and_then(|()| saved.is_in(period))?;
            lines.push([saved.number("value")?, saved.number(price)?]);
        }
        Ok(Self { at, objective: result.number("objective")?, lines })
    }
}

fn misplaced(name: &str, value: &Exact) -> String {
    format!("the plan is for {name} = {value}, which is not where it should be")
}

pub(super) fn prove_plan(
    program: &Program,
    claim: &ProgramClaim,
    query: &Query,
    checker: &Checker,
) -> Findings {
    require_count("parameters", claim.at.len(), program.parameters.len())?;
    let mut place = Vec::new();
    for ((Parameter { name, .. }, value), asked) in
        program.parameters.iter().zip(&claim.at).zip(places(program, query)?)
    {
        let is_elsewhere = matches!(asked, Some(At::Value(asked)) if !checker.same(asked, value));
        require(!is_elsewhere, || misplaced(name, value))?;
        place.push(format!(" at {name} = {value}"));
    }
    prove(program, claim, checker)?;
    let better = if program.maximize { "more" } else { "less" };
    Ok(vec![format!(
        "The plan keeps every rule and bound{}, and none gives {better} than its {}.",
        place.join(","),
        claim.objective
    )])
}

/// The optimum of a program with no parameter, from a solver's plan that has passed the checks.
pub(super) fn proven_optimum(
    program: Program,
    checker: &Checker,
    watcher: Watcher<'_>,
) -> Result<Exact, Refutation> {
    let model = Model::of(None, Body::Program(program.clone()));
    let claim = ProgramClaim::of(&checker.witness(solve(
        &model,
        &Query::new().exact(checker.wants_exact),
        watcher,
    )?)?);
    prove(&program, &claim, checker).map(|()| claim.objective)
}

fn prove(program: &Program, claim: &ProgramClaim, checker: &Checker) -> Result<(), Refutation> {
    require_count("variables and constraints", claim.lines.len(), program.size())?;
    let (variables, rules) = claim.lines.split_at(program.variables.len());
    let costs: Vec<Exact> =
        program.variables.iter().map(|variable| variable.cost.at(&claim.at)).collect();
    let mut reduced: Vec<Sum> = costs.iter().cloned().map(Sum::from).collect();
    let mut sides = Vec::new();
    for (rule, [_, price]) in program.constraints.iter().zip(rules) {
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
    each(&|bounded, _, _| checker.feasible(bounded))?;
    let terms = costs.iter().zip(variables).map(|(cost, [value, _])| cost * value);
    checker.agrees(
        "`objective`",
        &claim.objective,
        &Sum::of(terms.chain([program.constant.at(&claim.at)])),
    )?;
    each(&|bounded, price, _| {
        checker
            .complementary(bounded, &if program.maximize { price.negated() } else { price.clone() })
    })?;
    each(&|bounded, price, [stated_value, stated_price]| match () {
        () if !checker.equal(bounded.value, stated_value) => {
            Err(format!("is given as {stated_value}, but comes to {}", bounded.value.value))
        }
        () if !checker.equal(price, stated_price) => Err(format!(
            "is given a reduced cost of {stated_price}, but the prices make it {}",
            price.value
        )),
        () => Ok(()),
    })
}
