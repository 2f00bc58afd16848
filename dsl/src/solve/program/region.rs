//! How one optimum moves with the parameters, and how far (§5).

use std::collections::BTreeMap;

use super::session::{Exactness, Session};
use super::simplex::{Attempt, Checkpoint, Condition, Direction, Meter, Number, Place, Simplex};
use crate::base::Exact;
use crate::model::program::{
    Affine, Constraint, Item, Program, Role, in_formula, spoken, written_sum,
};
use crate::solve::Watcher;

/// The optimum near given parameters.
#[derive(Debug)]
#[non_exhaustive]
pub struct Neighbourhood {
    /// The objective's derivative in each parameter, within the region.
    pub gradient: Vec<Exact>,
    /// Whether one answer stays optimal as any of the parameters increase a little.
    pub condition_c: bool,
    /// (5.1) and (5.2), without those that the others imply.
    pub region: Vec<Inequality>,
}

/// `constant + Σ coefficient × parameter ≥ 0`.
#[derive(Debug)]
#[non_exhaustive]
pub struct Inequality {
    /// As a rule in the model's names.
    pub text: String,
    /// What happens where it is tight.
    pub cause: String,
    margin: Affine,
    parameters: usize,
}

impl Inequality {
    /// Its constant.
    #[must_use]
    pub fn constant(&self) -> &Exact {
        &self.margin.constant
    }

    /// Its coefficient for each parameter.
    pub fn coefficients(&self) -> impl Iterator<Item = Exact> {
        (0..self.parameters).map(|parameter| self.margin.rate(parameter))
    }

    /// The margin's first rate is 1 or -1.
    fn new(margin: Affine, cause: String, program: &Program) -> Self {
        let falls = margin.rates.first().is_some_and(|(_, rate)| rate.is_negative());
        let shown = if falls { margin.negated() } else { margin.clone() };
        let terms = shown
            .rates
            .iter()
            .map(|(at, rate)| (rate.clone(), in_formula(&program.parameters[*at].name)));
        let comparator = if falls { "<=" } else { ">=" };
        let text =
            format!("{} {comparator} {}", written_sum(terms, spoken), spoken(&-&shown.constant));
        Self { text, cause, margin, parameters: program.parameters.len() }
    }
}

impl Neighbourhood {
    /// Of the optimum in hand, if the program has parameters. The basis may change to another optimal one.
    pub(super) fn of<T: Number>(
        optimum: &mut Simplex<'_, T>,
        at: &[Exact],
        meter: &mut Meter<'_>,
    ) -> Attempt<Option<Self>> {
        if at.is_empty() {
            return Ok(None);
        }
        let condition_c =
            optimum.condition_c(at, false, meter)? & optimum.condition_c(at, true, meter)?;
        let basis = optimum.basis().to_vec();
        optimum.adopt(&basis, at, meter)?;
        let Formulas { gradient, margins } = optimum.formulas(meter)?;
        // Of those that are parallel, only the nearest matters.
        let mut nearest = BTreeMap::new();
        for (condition, margin) in margins {
            let Some(scale) =
                margin.rates.first().and_then(|(_, rate)| Exact::ONE.checked_div(&rate.abs()))
            else {
                continue;
            };
            let Affine { constant, rates } = margin.times(&scale);
            let kept = nearest.entry(rates).or_insert((constant.clone(), condition));
            if constant < kept.0 {
                *kept = (constant, condition);
            }
        }
        let program = optimum.program;
        let inequality = |(rates, (constant, condition))| {
            Inequality::new(Affine { constant, rates }, program.on_running_out(condition), program)
        };
        Ok(Some(Self {
            gradient,
            condition_c,
            region: nearest.into_iter().rev().map(inequality).collect(),
        }))
    }

    /// Drops each inequality whose margin cannot be negative while the others hold.
    pub(super) fn drop_redundant(&mut self, watcher: Watcher<'_>) -> Attempt<()> {
        let parameters = self.gradient.len();
        for tested in (0..self.region.len()).rev().filter(|_| parameters > 1) {
            let item = |lower| Item {
                name: String::new(),
                role: Role::Implied,
                lower,
                upper: None,
                span: None,
            };
            let margin = &self.region[tested].margin;
            let mut program =
                Program { constant: margin.constant.clone().into(), ..Program::default() };
            for parameter in 0..parameters {
                program.add_variable(item(None), margin.rate(parameter).into());
            }
            let others = self.region.iter().enumerate().filter(|&(at, _)| at != tested);
            let rule = |margin: &Affine| {
                Constraint::new(item(Some((-&margin.constant).into())), margin.rates.clone())
            };
            program.constraints = others.map(|(_, other)| rule(&other.margin)).collect();
            let mut session = Session::new(&program, Exactness::Always, watcher);
            if session.solve(&[])?.is_none()
                && !session.exact.objective(&mut session.meter)?.is_negative()
            {
                self.region.remove(tested);
            }
        }
        Ok(())
    }
}

/// How the optimum of one basis depends on the parameters.
pub(super) struct Formulas {
    /// The objective's derivative in each, at the point last solved.
    pub(super) gradient: Vec<Exact>,
    /// The basis is optimal exactly where none of these is negative. Those that never change are left out.
    pub(super) margins: Vec<(Condition, Affine)>,
}

impl<T: Number> Simplex<'_, T> {
    pub(super) fn formulas(&mut self, meter: &mut Meter<'_>) -> Attempt<Formulas> {
        let mut margins: Vec<_> = self.conditions().map(|it| (it, Affine::ZERO)).collect();
        let mut gradient = Vec::new();
        for parameter in 0..self.program.parameters.len() {
            let rate = self.layer(|number| number.rate(parameter), meter)?;
            let climb = rate.cost_of(&self.point, meter)?.plus(&self.point.cost_of(&rate, meter)?);
            gradient.push(climb.plus(&rate.constant).negated_if(self.program.maximize).to_exact()?);
            for (condition, margin) in &mut margins {
                let rate = rate.margin(*condition).to_exact()?;
                margin.rates.extend((!rate.is_zero()).then_some((parameter, rate)));
            }
        }
        margins.retain(|(_, margin)| !margin.rates.is_empty());
        let origin = self.layer(|number| number.constant.clone(), meter)?;
        for (condition, margin) in &mut margins {
            margin.constant = origin.margin(*condition).to_exact()?;
        }
        Ok(Formulas { gradient, margins })
    }

    /// Condition C, for the parameters in bounds or for the others: one basis solves the restricted problem
    /// `RP^l` of each. That is so exactly when their optima add up to that of all moving together.
    fn condition_c(
        &mut self,
        at: &[Exact],
        moves_bounds: bool,
        meter: &mut Meter<'_>,
    ) -> Attempt<bool> {
        let all: Vec<_> =
            (0..at.len()).filter(|&it| self.program.moves_bounds(it) == moves_bounds).collect();
        let mut climb = |parameters: Vec<usize>| {
            let direction =
                Direction { origin: at.to_vec(), parameters, moves_bounds, is_down: false };
            let here = Checkpoint { basis: self.basis().to_vec(), place: Place::At(Exact::ZERO) };
            self.start(&direction, &here, meter)?;
            if self.resolve(meter)?.is_some() { Ok(None) } else { self.climb().map(Some) }
        };
        let mut sum = Some(T::default());
        for &parameter in &all {
            sum = sum.zip(climb(vec![parameter])?).map(|(sum, own)| sum.plus(&own));
        }
        if all.len() < 2 {
            return Ok(sum.is_some());
        }
        Ok(sum.zip(climb(all)?).is_some_and(|(sum, together)| sum.minus(&together).is_zero()))
    }
}
