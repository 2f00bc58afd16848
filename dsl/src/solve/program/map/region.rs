//! A critical region, in the model's names.

use dashu_int::ops::{Abs, UnsignedAbs};
use dashu_int::{IBig, UBig};

use super::dictionary::{Group, Layout};
use super::explore::Found;
use super::polyhedron::dot;
use crate::base::Exact;
use crate::model::program::{Affine, in_formula, spoken, written_sum};

/// An inequality's coefficients have at most this many digits before the point.
const WHOLE_DIGITS: usize = 6;

/// `constant + Σ coefficient × parameter`.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Linear(pub(crate) Affine);

impl Linear {
    /// Its value where every parameter is zero.
    #[must_use]
    pub fn constant(&self) -> &Exact {
        &self.0.constant
    }

    /// Its coefficient of the parameter at this position.
    #[must_use]
    pub fn coefficient(&self, parameter: usize) -> Exact {
        self.0.rate(parameter)
    }

    /// Its value at a point. A coordinate that is left out counts as zero.
    #[must_use]
    pub fn at(&self, point: &[Exact]) -> Exact {
        let terms = self.0.rates.iter().filter_map(|(axis, rate)| Some(rate * point.get(*axis)?));
        terms.sum::<Exact>() + self.constant()
    }
}

/// A convex set of the parameters' values, over which the optimum and its plan have one formula.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Region {
    /// It is where none of these is negative. None is implied by the others, and each is a finite decimal.
    pub inequalities: Vec<Linear>,
    /// The value of each of [`MapAxes::plan`].
    pub plan: Vec<Linear>,
    /// The optimum, but for its [`products`](Self::products).
    pub objective: Linear,
    /// The optimum's terms that multiply a parameter in the costs by one in the bounds: their positions, ascending, and the coefficient.
    pub products: Vec<([usize; 2], Exact)>,
    /// Anticlockwise, if there are two parameters and it is bounded. Otherwise none.
    pub corners: Vec<[Exact; 2]>,
}

impl Region {
    pub(super) fn new(layout: &Layout<'_>, (outline, dictionary): Found<'_>) -> Self {
        let mut parts = dictionary.objective(layout);
        let mut objective = parts.next().unwrap_or_default().plus(&layout.program.constant);
        let mut products = Vec::new();
        for (&price, part) in layout.group(Group::Costs).iter().zip(parts) {
            objective.add(&part.constant, &Affine::parameter(price));
            products.extend(
                part.rates
                    .into_iter()
                    .map(|(limit, rate)| ([price.min(limit), price.max(limit)], rate)),
            );
        }
        products.sort();
        let inequalities = Group::BOTH.into_iter().flat_map(|group| {
            outline[group as usize]
                .iter()
                .map(move |facet| Linear(layout.affine(decimals(facet), group)))
        });
        let inequalities: Vec<_> = inequalities.collect();
        Self {
            corners: if layout.program.parameters.len() == 2 {
                corners(&inequalities)
            } else {
                Vec::new()
            },
            inequalities,
            plan: dictionary.plan(layout).into_iter().map(Linear).collect(),
            objective: Linear(objective),
            products,
        }
    }

    /// Whether a point is in it, or on its border.
    #[must_use]
    pub fn contains(&self, point: &[Exact]) -> bool {
        self.inequalities.iter().all(|it| !it.at(point).is_negative())
    }

    /// The optimum at a point of the region. A coordinate that is left out counts as zero.
    #[must_use]
    pub fn objective_at(&self, point: &[Exact]) -> Exact {
        let products = self
            .products
            .iter()
            .filter_map(|([a, b], rate)| Some(rate * point.get(*a)? * point.get(*b)?));
        products.sum::<Exact>() + self.objective.at(point)
    }
}

/// Whole numbers as they are if they are short, and otherwise over a power of ten that brings the coefficients below 10.
fn decimals(facet: &[IBig]) -> impl Iterator<Item = Exact> {
    let greatest = facet[1..].iter().map(Abs::abs).max().unwrap_or_default();
    let digits = greatest.unsigned_abs().to_string().len();
    let unit = UBig::from(10u8).pow(if digits > WHOLE_DIGITS { digits - 1 } else { 0 });
    facet.iter().map(move |it| Exact::from_parts(it, &unit))
}

/// From the least. Each side of a polygon ends where it meets the first side that it would otherwise cross.
fn corners(sides: &[Linear]) -> Vec<[Exact; 2]> {
    let lines: Vec<Vec<IBig>> = sides
        .iter()
        .map(|side| {
            super::polyhedron::whole(&[
                side.constant().clone(),
                side.coefficient(0),
                side.coefficient(1),
            ])
        })
        .collect();
    let end = |line: &Vec<IBig>| {
        lines.iter().enumerate().find_map(|(next, other)| {
            let minor = |a: usize, b: usize| &line[a] * &other[b] - &line[b] * &other[a];
            let point = [minor(1, 2), minor(2, 0), minor(0, 1)];
            let is_corner =
                point[0] > IBig::ZERO && lines.iter().all(|it| dot(it, &point) >= IBig::ZERO);
            let weight = (&point[0]).unsigned_abs();
            is_corner.then(|| ([1, 2].map(|axis| Exact::from_parts(&point[axis], &weight)), next))
        })
    };
    let ends: Vec<_> = lines.iter().map(end).collect::<Option<_>>().unwrap_or_default();
    let around = std::iter::successors(ends.iter().min(), |(_, next)| ends.get(*next));
    around.take(ends.len()).map(|(corner, _)| corner.clone()).collect()
}

/// What a map's numbers are called.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct MapAxes {
    /// The name of each parameter.
    pub parameters: Vec<String>,
    /// The least and the greatest value of each, where it has one.
    pub ranges: Vec<[Option<Exact>; 2]>,
    /// What the optimum is, such as `cost`.
    pub objective: &'static str,
    /// The name of each value of a [`Region::plan`].
    pub plan: Vec<String>,
}

impl MapAxes {
    /// The optimum in a region, as a formula in the model's names.
    #[must_use]
    pub fn formula(&self, region: &Region) -> String {
        let constant = (region.objective.constant().clone(), String::new());
        let products = region
            .products
            .iter()
            .map(|([a, b], rate)| (rate.clone(), format!("{}*{}", self.name(*a), self.name(*b))));
        let terms = [constant].into_iter().chain(self.terms(&region.objective.0)).chain(products);
        written_sum(terms.filter(|(coefficient, _)| !coefficient.is_zero()), spoken)
    }

    /// One of [`Region::inequalities`], as a rule in the model's names.
    #[must_use]
    pub fn rule(&self, Linear(margin): &Linear) -> String {
        let first = margin.rates.first().map_or(Exact::ONE, |(_, rate)| rate.clone());
        let shown = margin.times(&Exact::ONE.checked_div(&first).unwrap_or_default());
        let comparator = if first.is_negative() { "<=" } else { ">=" };
        format!(
            "{} {comparator} {}",
            written_sum(self.terms(&shown), spoken),
            spoken(&-&shown.constant)
        )
    }

    fn name(&self, parameter: usize) -> String {
        self.parameters.get(parameter).map(|name| in_formula(name)).unwrap_or_default()
    }

    fn terms(&self, number: &Affine) -> impl Iterator<Item = (Exact, String)> {
        number.rates.iter().map(|(parameter, rate)| (rate.clone(), self.name(*parameter)))
    }
}
