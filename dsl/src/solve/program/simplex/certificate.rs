//! Certificates that a program has no optimum: Farkas's for infeasibility, and a ray for unboundedness.
//!
//! The simplex method only proposes one. It is checked here in fractions, against the program's own numbers.

use npl_core::program::{ConditionKind, Side};

use super::condition::Condition;
use super::lifting::{Lifting, Scaled, Wanted};
use super::meter::{Attempt, Meter};
use super::number::Number;
use super::pivoting::Simplex;
use crate::base::Exact;
use crate::model::program::{Affine, Program};

/// A checked proof that there is no optimum wherever its margin is negative.
#[derive(Clone, Debug)]
pub(crate) struct Certificate {
    pub(crate) is_ray: bool,
    /// Bounds that cannot all hold, or the variables of a ray, each with the side that it runs to.
    ///
    /// The bounds are an irreducible infeasible subset: they come from one row of a tableau, and no
    /// other combination of the constraints involves only some of that row's items.
    pub(crate) members: Vec<(usize, Side)>,
    pub(crate) margin: Affine,
    /// The greatest of the terms that make up the margin of a conflict, without the parameters.
    largest_term: Exact,
}

fn side_of(number: &Exact) -> Side {
    if number.is_negative() { Side::Lower } else { Side::Upper }
}

impl Certificate {
    /// By how much the bounds of a conflict miss, as a share of their size.
    pub(crate) fn relative_gap(&self, at: &[Exact]) -> f64 {
        (-self.margin.at(at))
            .checked_div(&self.largest_term)
            .map_or(1.0, |share| share.approximate())
    }

    /// Any multiples of the constraints add up to an equation `Σ weight × item = 0`. The margin is the most
    /// that the bounds let that sum be. `None` if they let it be anything.
    fn farkas(program: &Program, multiples: impl Iterator<Item = (usize, Exact)>) -> Option<Self> {
        let mut weights = vec![Exact::ZERO; program.size()];
        for (row, multiple) in multiples {
            program.constraints[row]
                .terms
                .iter()
                .for_each(|(j, a)| weights[*j] -= &(a * &multiple));
            weights[program.variables.len() + row] = multiple;
        }
        let (mut members, mut margin, mut largest_term) = (Vec::new(), Affine::ZERO, Exact::ZERO);
        for (item, weight) in weights.iter().enumerate().filter(|(_, weight)| !weight.is_zero()) {
            let term = program.item(item).bound(side_of(weight))?.times(weight);
            margin.add(&Exact::ONE, &term);
            largest_term = largest_term.max(term.constant.abs());
            members.push((item, side_of(weight)));
        }
        Some(Self { is_ray: false, members, margin, largest_term })
    }

    /// The margin is how fast the objective worsens as the variables move at these rates. `None` if that
    /// brings any bound nearer.
    fn ray(program: &Program, rates: &[Exact]) -> Option<Self> {
        let sums = program
            .constraints
            .iter()
            .map(|rule| rule.terms.iter().map(|(j, a)| a * &rates[*j]).sum());
        let mut moving = program.items().zip(rates.iter().cloned().chain(sums));
        if moving.any(|(item, rate)| !rate.is_zero() && item.bound(side_of(&rate)).is_some()) {
            return None;
        }
        let (mut members, mut margin) = (Vec::new(), Affine::ZERO);
        for (variable, rate) in rates.iter().enumerate().filter(|(_, rate)| !rate.is_zero()) {
            margin.add(&rate.negated_if(program.maximize), &program.variables[variable].cost);
            members.push((variable, side_of(rate)));
        }
        Some(Self { is_ray: true, members, margin, largest_term: Exact::ZERO })
    }
}

impl Simplex<'_, Exact> {
    /// The certificate that the present basis proposes for a condition, if it passes the check.
    pub(crate) fn certificate(
        &mut self,
        Condition { item, kind }: Condition,
        meter: &mut Meter<'_>,
    ) -> Attempt<Option<Certificate>> {
        let (program, tableau) = (self.program, &self.tableau);
        let (ConditionKind::Within(side) | ConditionKind::NoGain(side)) = kind else {
            let bounds = program.item(item).upper.as_ref().zip(program.item(item).lower.as_ref());
            let members = vec![(item, Side::Lower), (item, Side::Upper)];
            return Ok(bounds.map(|(upper, lower)| Certificate {
                is_ray: false,
                members,
                margin: upper.minus(lower),
                largest_term: upper.constant.abs(),
            }));
        };
        // Any positive multiple of the row or the column will do, so its denominator is left out.
        let mut lifting = Lifting::new(tableau, meter)?;
        if tableau.is_basic(item) {
            let row = self.inverse_row(item, lifting.as_mut(), Wanted::All, meter)?.entries;
            let multiples =
                row.into_iter().map(|(row, y)| (row as usize, y.negated_if(side == Side::Lower)));
            return Ok(Certificate::farkas(program, multiples));
        }
        let column = self.column(item, lifting.as_mut(), Wanted::All, meter)?;
        let mut rates = vec![Exact::ZERO; program.size()];
        rates[item] = column.denominator.negated_if(side == Side::Lower);
        column.entries.iter().for_each(|(basic, fall)| {
            rates[*basic as usize] = fall.negated_if(side == Side::Upper)
        });
        Ok(Certificate::ray(program, &rates[..program.variables.len()]))
    }

    /// A basic item's row of the inverse of the basis: by lifting, or else with the factors in fractions.
    pub(super) fn inverse_row(
        &mut self,
        item: usize,
        lifting: Option<&mut Lifting>,
        wanted: Wanted<'_>,
        meter: &mut Meter<'_>,
    ) -> Attempt<Scaled> {
        if let Some(lifting) = lifting {
            return lifting.solve_transposed(&[(item as u32, Exact::ONE)], wanted, meter);
        }
        self.ensure_factors(meter)?;
        self.tableau.compute_inverse_row(item, meter)?;
        Ok(Scaled {
            entries: std::mem::take(&mut self.tableau.inverse_row),
            denominator: Exact::ONE,
        })
    }

    /// The same for a nonbasic item's column of the tableau.
    pub(super) fn column(
        &mut self,
        item: usize,
        lifting: Option<&mut Lifting>,
        wanted: Wanted<'_>,
        meter: &mut Meter<'_>,
    ) -> Attempt<Scaled> {
        if let Some(lifting) = lifting {
            return lifting.solve(self.tableau.columns.line(item), wanted, meter);
        }
        self.ensure_factors(meter)?;
        self.tableau.compute_column(item, meter)?;
        Ok(Scaled { entries: std::mem::take(&mut self.tableau.column), denominator: Exact::ONE })
    }
}
