//! How one optimum moves with the parameters, and how far (§5).

use std::collections::BTreeMap;

use npl_core::program::Status;

use super::session::{Halt, Session, with_session};
use super::vertex::Vertex;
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
    pub(super) fn of(
        session: &mut Session<'_, '_>,
        vertex: Option<&Vertex<'_>>,
        at: &[Exact],
        condition_c: bool,
    ) -> Result<Self, Halt> {
        let (gradient, margins) = match vertex {
            Some(vertex) => (gradient(vertex, at), vertex.margins().collect()),
            None => {
                let gradient = (0..at.len()).map(|parameter| session.rounded_slope(parameter));
                (gradient.collect::<Result<_, _>>()?, session.rounded_margins(at)?)
            }
        };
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
        let program = session.program;
        let inequality = |(rates, (constant, condition))| {
            Inequality::new(Affine { constant, rates }, program.on_running_out(condition), program)
        };
        Ok(Self {
            gradient,
            condition_c,
            region: nearest.into_iter().rev().map(inequality).collect(),
        })
    }

    /// Drops each inequality whose margin cannot be negative while the others hold.
    pub(super) fn drop_redundant(&mut self, watcher: Watcher<'_>) -> Result<(), Halt> {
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
            let least = with_session(&program, watcher, |session| {
                session.proceed()?;
                if session.solve()? != Status::Optimal {
                    return Ok(None);
                }
                Ok(Some(match session.proven_vertex(&[])? {
                    Some(vertex) => vertex.objective().0.constant,
                    None => session.objective()? + &margin.constant,
                }))
            });
            match least {
                Ok(Some(least)) if !least.is_negative() => drop(self.region.remove(tested)),
                Err(Halt::Stopped) => return Err(Halt::Stopped),
                // One inequality too many is still the same region.
                _ => {}
            }
        }
        Ok(())
    }
}

fn gradient(vertex: &Vertex<'_>, at: &[Exact]) -> Vec<Exact> {
    let (linear, products) = vertex.objective();
    let mut gradient: Vec<_> = (0..at.len()).map(|parameter| linear.rate(parameter)).collect();
    for ([a, b], coefficient) in products {
        gradient[a] += &(&coefficient * &at[b]);
        gradient[b] += &(&coefficient * &at[a]);
    }
    gradient
}
