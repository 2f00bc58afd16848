//! Proves a map: that each region's plan is optimal all over it, and that the regions leave nothing out.
//!
//! A region is a polyhedron in the parameters that move bounds, times one in the others. Its plan is feasible
//! if it is so at each vertex of the first. The optimum is convex in bounds, so a feasible plan that is optimal at
//! one point inside is so everywhere; and a plan that is optimal for the costs at each vertex of the second is so
//! between them. Regions cover the convex set that has an optimum if each facet is shared, or is on its border.

use std::collections::{BTreeMap, BTreeSet};

use super::Findings;
use super::checker::{Checker, Refutation, Sum, refuted, require, require_count};
use super::cone::{Cone, Vector, dot, negated, normalized};
use super::map_statement::MapStatement;
use super::no_optimum::{freed, rewritten};
use super::program::proven_optimum;
use super::saved::{Record, malformed};
use super::statement::{constrain, exactly};
use crate::base::Exact;
use crate::model::Model;
use crate::model::program::{Affine, Program};
use crate::solve::program::{Linear, MapAxes, Region};
use crate::solve::{Outcome, Query, Status, Watcher};

/// The parameters that move bounds, and the others.
const BOUNDS: usize = 0;
const COSTS: usize = 1;

pub(super) fn saved_regions(
    axes: &MapAxes,
    result: &Record<'_>,
) -> Result<Vec<Region>, Refutation> {
    require(result.texts("parameters")? == axes.parameters, || {
        "the result has other parameters".to_owned()
    })?;
    let linear = |saved: &Record<'_>, key: &str| {
        let rates = saved.numbers(key)?;
        require_count("coefficients", rates.len(), axes.parameters.len())?;
        Ok::<_, Refutation>(Linear(Affine::new(
            saved.number("constant")?,
            rates.into_iter().enumerate().collect(),
        )))
    };
    let product = |saved: Record<'_>| {
        let place = |name: &String| axes.parameters.iter().position(|it| it == name);
        let pair = saved.texts("parameters")?.iter().map(place).collect::<Option<Vec<_>>>();
        let pair = pair
            .and_then(|it| it.try_into().ok())
            .ok_or_else(|| malformed("a product is of two parameters"))?;
        Ok((pair, saved.number("coefficient")?))
    };
    let region = |saved: Record<'_>| {
        let plan = saved.rows("plan", axes.plan.len())?.zip(&axes.plan);
        Ok(Region {
            inequalities: saved
                .list("inequalities")?
                .map(|it| linear(&it.uncut(), "coefficients"))
                .collect::<Result<_, _>>()?,
            plan: plan
                .map(|(it, name)| it.is_named("name", name).and_then(|()| linear(&it, "gradient")))
                .collect::<Result<_, _>>()?,
            objective: linear(&saved.field("objective"), "gradient")?,
            products: saved
                .field("objective")
                .list("products")?
                .map(product)
                .collect::<Result<_, Refutation>>()?,
            corners: Vec::new(),
        })
    };
    result.list("regions")?.map(region).collect()
}

/// A map that was stopped claims nothing of what lies between its regions.
pub(super) fn prove(
    model: &Model,
    query: &Query,
    regions: &[Region],
    status: Status,
    checker: &Checker,
    watcher: Watcher<'_>,
) -> Findings {
    let first = regions
        .first()
        .ok_or_else(|| malformed("the map has no regions, so there is nothing to prove"))?;
    require(matches!(status, Status::Optimal | Status::Stopped), || {
        format!("the result is said to be {status}, but has regions")
    })?;
    let statement = MapStatement::new(model, query, first)?;
    let parameters = 0..statement.program.parameters.len();
    let (bounds, costs) = parameters.partition(|&it| statement.program.moves_bounds(it));
    let mut prover = Prover {
        statement: &statement,
        groups: [bounds, costs],
        checker,
        watcher,
        optima: BTreeMap::new(),
        borders: BTreeSet::new(),
    };
    let within = |number: usize, flaw: Refutation| match flaw.typed_code() {
        crate::DiagnosticCode::VerifyRefuted => {
            refuted(format!("in region {}, {}", number + 1, flaw.message), None)
        }
        _ => flaw,
    };
    let shapes = regions
        .iter()
        .enumerate()
        .map(|(number, region)| prover.optimal(region).map_err(|flaw| within(number, flaw)));
    let shapes: Vec<Shape> = shapes.collect::<Result<_, _>>()?;
    let mut findings = vec![match regions.len() {
        1 => "The plan of the one region is optimal all over it.".to_owned(),
        count => format!("The plans of all {count} regions are optimal all over them."),
    }];
    if status == Status::Optimal {
        let mut sides: BTreeMap<_, Vec<&Shape>> = BTreeMap::new();
        shapes.iter().for_each(|shape| {
            shape.sides().for_each(|side| sides.entry(side).or_default().push(shape))
        });
        for (number, shape) in shapes.iter().enumerate() {
            for (group, facet) in shape.sides() {
                let beyond = negated(facet);
                if !shape.is_covered(
                    group,
                    facet,
                    sides.get(&(group, &beyond)).map_or(&[], Vec::as_slice),
                ) {
                    prover
                        .on_the_border(shape, group, facet)
                        .map_err(|flaw| within(number, flaw))?;
                }
            }
            prover.go_on()?;
        }
        findings.push("Each facet is shared with other regions, or else a range, the model or its optimum ends there.".to_owned());
    }
    Ok(findings)
}

/// A region's polyhedron for each group of parameters.
struct Shape {
    facets: [Vec<Vector>; 2],
    cones: [Cone; 2],
}

impl Shape {
    fn sides(&self) -> impl Iterator<Item = (usize, &Vector)> {
        [BOUNDS, COSTS]
            .into_iter()
            .flat_map(|group| self.facets[group].iter().map(move |it| (group, it)))
    }

    fn face(&self, group: usize, facet: &[Exact]) -> [Cone; 2] {
        let mut face = self.cones.clone();
        face[group].cut(&negated(facet));
        face
    }

    /// Whether nothing is left of a facet once these regions are taken from it.
    fn is_covered(&self, group: usize, facet: &[Exact], neighbours: &[&Self]) -> bool {
        let mut pieces = vec![self.face(group, facet)];
        for neighbour in neighbours {
            let mut rest = Vec::new();
            for mut piece in pieces {
                for (group, side) in neighbour.sides() {
                    let beyond = negated(side);
                    if !piece[group].reaches_into(&beyond) {
                        continue;
                    }
                    rest.push(piece.clone());
                    if !piece[group].reaches_into(side) {
                        break;
                    }
                    rest.last_mut().into_iter().for_each(|outside| outside[group].cut(&beyond));
                    piece[group].cut(side);
                }
            }
            pieces = rest;
        }
        pieces.is_empty()
    }
}

struct Prover<'a, 'w> {
    statement: &'a MapStatement<'a>,
    groups: [Vec<usize>; 2],
    checker: &'a Checker,
    watcher: Watcher<'w>,
    /// Those proven so far, by the place of each group.
    optima: BTreeMap<[Vector; 2], Exact>,
    /// The facets with no optimum anywhere beyond them.
    borders: BTreeSet<(usize, Vector)>,
}

impl Prover<'_, '_> {
    fn go_on(&mut self) -> Result<(), Refutation> {
        let stop = || Outcome::stopped("the map is not proven").reason.map(Box::new);
        (!(self.watcher)(None)).then(stop).flatten().map_or(Ok(()), Err)
    }

    fn vector(&self, number: &Affine, group: usize) -> Vector {
        let rates = self.groups[group].iter().map(|&parameter| number.rate(parameter));
        [number.constant.clone()].into_iter().chain(rates).collect()
    }

    /// Each parameter's value, from a point for each group.
    fn point(&self, places: [&[Exact]; 2]) -> Vec<Exact> {
        let mut values: Vec<_> =
            self.groups.iter().flatten().zip(places.iter().flat_map(|it| &it[1..])).collect();
        values.sort();
        values.into_iter().map(|(_, value)| value.clone()).collect()
    }

    fn shape(&self, region: &Region) -> Result<Shape, Refutation> {
        let mut shape = Shape {
            facets: Default::default(),
            cones: [BOUNDS, COSTS].map(|it| Cone::whole(self.groups[it].len())),
        };
        for Linear(margin) in &region.inequalities {
            let is_in = |group: &usize| {
                !margin.rates.is_empty()
                    && margin.rates.iter().all(|(it, _)| self.groups[*group].contains(it))
            };
            let group = [BOUNDS, COSTS].into_iter().find(is_in);
            let group = group.ok_or_else(|| {
                refuted("an inequality is neither of the bounds nor of the costs", None)
            })?;
            let facet = normalized(&self.vector(margin, group));
            shape.cones[group].cut(&facet);
            shape.facets[group].push(facet);
        }
        let has_volume = shape.sides().all(|(group, facet)| shape.cones[group].reaches_into(facet));
        require(has_volume, || "the inequalities leave no room".to_owned()).map(|()| shape)
    }

    fn optimal(&mut self, region: &Region) -> Result<Shape, Refutation> {
        let (shape, program) = (self.shape(region)?, &self.statement.program);
        let empty = || refuted("the inequalities leave no room", None);
        let inside = shape.cones[BOUNDS]
            .inside()
            .filter(|_| shape.cones[COSTS].inside().is_some())
            .ok_or_else(empty)?;
        let plan = self.statement.variables(region, self.checker)?;
        let is_of_bounds =
            |value: &Affine| value.rates.iter().all(|(it, _)| self.groups[BOUNDS].contains(it));
        require(plan.iter().all(is_of_bounds), || "the plan moves with a cost".to_owned())?;
        let plan: Vec<Vector> = plan.iter().map(|value| self.vector(value, BOUNDS)).collect();
        self.feasible(&plan, &shape.cones[BOUNDS].generators())?;
        self.comes_to_its_objective(region, &plan)?;
        for costs in shape.cones[COSTS].generators() {
            let price = |cost: &Affine| dot(&self.vector(cost, COSTS), &costs);
            let claimed = Sum::of(
                program
                    .variables
                    .iter()
                    .zip(&plan)
                    .map(|(it, value)| price(&it.cost) * dot(value, &inside)),
            );
            let place = [inside.clone(), costs.clone()];
            if !self.optima.contains_key(&place) {
                let there =
                    rewritten(program, price, |bound| dot(&self.vector(bound, BOUNDS), &inside));
                let optimum = proven_optimum(there, self.checker, self.watcher)?;
                self.optima.insert(place.clone(), optimum);
            }
            require(self.checker.equal(&claimed, &self.optima[&place]), || {
                "another plan is better".to_owned()
            })?;
        }
        self.go_on().map(|()| shape)
    }

    fn feasible(&self, plan: &[Vector], generators: &[Vector]) -> Result<(), Refutation> {
        let program = &self.statement.program;
        for (index, item) in program.items().enumerate() {
            let own = [(index, Exact::ONE)];
            let terms = index
                .checked_sub(plan.len())
                .map_or(&own[..], |rule| &program.constraints[rule].terms);
            let value =
                |axis: usize| Sum::of(terms.iter().map(|(variable, a)| a * &plan[*variable][axis]));
            let value: Vec<Sum> = (0..=self.groups[BOUNDS].len()).map(value).collect();
            for (bound, sign) in [(&item.lower, Exact::ONE), (&item.upper, -Exact::ONE)] {
                let Some(bound) = bound.as_ref().map(|bound| self.vector(bound, BOUNDS)) else {
                    continue;
                };
                let is_kept = |place: &Vector| {
                    let mut slack = Sum::from(-dot(&bound, place) * &sign);
                    value
                        .iter()
                        .zip(place)
                        .for_each(|(part, weight)| slack.add_multiple(part, &(weight * &sign)));
                    !self.checker.below(&slack, &Exact::ZERO)
                };
                let is_tight = value.iter().zip(&bound).all(|(value, bound)| value.value == *bound);
                require(is_tight || generators.iter().all(is_kept), || {
                    format!("the plan breaks a limit of `{}`", item.name)
                })?;
            }
        }
        Ok(())
    }

    /// Compares each coefficient of the objective with that of the costs times the plan.
    fn comes_to_its_objective(&self, region: &Region, plan: &[Vector]) -> Result<(), Refutation> {
        let program = &self.statement.program;
        let axes = |group: usize| {
            [None].into_iter().chain(self.groups[group].iter().copied().map(Some)).enumerate()
        };
        let mut products = 0;
        for ((part, limit), (_, price)) in
            axes(BOUNDS).flat_map(|limit| axes(COSTS).map(move |price| (limit, price)))
        {
            let of = |number: &Affine, parameter: Option<usize>| {
                parameter.map_or(number.constant.clone(), |it| number.rate(it))
            };
            let mut found = Sum::of(
                program
                    .variables
                    .iter()
                    .zip(plan)
                    .map(|(it, value)| of(&it.cost, price) * &value[part]),
            );
            let claimed = match limit.zip(price) {
                Some((a, b)) => {
                    let terms =
                        region.products.iter().filter(|(pair, _)| *pair == [a.min(b), a.max(b)]);
                    terms.inspect(|_| products += 1).map(|(_, rate)| rate.clone()).sum()
                }
                None => {
                    found.add(&of(&program.constant, limit.or(price)));
                    of(&region.objective.0, limit.or(price))
                }
            };
            self.checker.agrees("a coefficient of the objective", &claimed, &found)?;
        }
        require_count("products", region.products.len(), products)
    }

    /// Proves that a range, the model or its optimum ends at a facet.
    fn on_the_border(
        &mut self,
        shape: &Shape,
        group: usize,
        facet: &Vector,
    ) -> Result<(), Refutation> {
        let program = &self.statement.program;
        let ends = self.groups[group].iter().flat_map(|&index| {
            let (parameter, own) = (&program.parameters[index], Affine::parameter(index));
            let from = parameter.from.clone().map(|from| own.minus(&from.into()));
            from.into_iter().chain(parameter.to.clone().map(|to| Affine::from(to).minus(&own)))
        });
        let is_an_end = ends.into_iter().any(|end| normalized(&self.vector(&end, group)) == *facet);
        if is_an_end || self.borders.contains(&(group, facet.clone())) {
            return Ok(());
        }
        let beyond =
            if group == BOUNDS { self.least_feasible(facet) } else { self.ray_along(facet) };
        match proven_optimum(beyond, self.checker, self.watcher) {
            Ok(least) if least.is_zero() => _ = self.borders.insert((group, facet.clone())),
            Err(flaw) if flaw.typed_code() != crate::DiagnosticCode::VerifyRefuted => {
                return Err(flaw);
            }
            _ => {
                let [on, within] = [shape.face(group, facet), shape.cones.clone()].map(|cones| {
                    let [bounds, costs] = cones.each_ref().map(Cone::inside);
                    Some(self.point([&bounds?, &costs?]))
                });
                let ends_there =
                    on.zip(within).is_some_and(|(on, within)| self.statement.ends_at(&on, &within));
                require(ends_there, || {
                    "there is an optimum beyond a facet, and no region".to_owned()
                })?;
            }
        }
        Ok(())
    }

    /// Its optimum is the least that a halfspace can be where there is a plan.
    fn least_feasible(&self, facet: &[Exact]) -> Program {
        let mut free = freed(&self.statement.program);
        let parameters = &mut free.variables[self.statement.program.variables.len()..];
        parameters.iter_mut().for_each(|it| it.cost = Affine::ZERO);
        self.groups[BOUNDS]
            .iter()
            .zip(&facet[1..])
            .for_each(|(&it, rate)| parameters[it].cost = rate.clone().into());
        Program { constant: facet[0].clone().into(), ..free }
    }

    /// Its plans are the directions without end whose cost is this halfspace, and which so gain beyond it.
    fn ray_along(&self, facet: &[Exact]) -> Program {
        let program = &self.statement.program;
        let mut rays = rewritten(program, |_| Exact::ZERO, |_| Exact::ZERO);
        let costs: Vec<Vector> =
            program.variables.iter().map(|it| self.vector(&it.cost, COSTS)).collect();
        for (part, wanted) in facet.iter().enumerate() {
            let wanted = if program.maximize { -wanted } else { wanted.clone() };
            constrain(
                &mut rays,
                exactly(wanted),
                costs.iter().map(|cost| cost[part].clone()).enumerate(),
            );
        }
        rays
    }
}
