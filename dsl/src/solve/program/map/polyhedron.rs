//! Polyhedra in the space of parameters, as lists of halfspaces in whole numbers.

use std::collections::HashMap;

use dashu_int::ops::{Abs, Gcd, UnsignedAbs};
use dashu_int::{IBig, UBig};

use super::dictionary::{denominator, numerator};
use super::filter::Filter;
use crate::base::Exact;
use crate::model::program::{Constraint, Item, Program, Role};
use crate::solve::Watcher;
use crate::solve::program::session::{Exactness, Session};
use crate::solve::program::simplex::{Attempt, Interrupt};

/// So many halfspaces are each tested against all the others at once.
const FEW: usize = 40;

/// A constant and a coefficient for each parameter, whose sum is not to be negative.
pub(super) type Halfspace = Vec<IBig>;

pub(super) fn dot(a: &[IBig], b: &[IBig]) -> IBig {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}

pub(super) fn is_zero(numbers: &[IBig]) -> bool {
    numbers.iter().all(IBig::is_zero)
}

pub(super) fn opposite(halfspace: &[IBig]) -> Halfspace {
    halfspace.iter().map(|it| -it).collect()
}

/// Whether `a` is `b` times a positive number. `b` is not all zeros.
pub(super) fn is_multiple(a: &[IBig], b: &[IBig]) -> bool {
    let pairs = || a.iter().zip(b);
    pairs().all(|(a, b)| a.cmp(&IBig::ZERO) == b.cmp(&IBig::ZERO))
        && pairs()
            .find(|(_, b)| !b.is_zero())
            .is_some_and(|(top, bottom)| pairs().all(|(a, b)| a * bottom == b * top))
}

/// The same halfspace with no common divisor.
pub(super) fn reduced(halfspace: &[IBig]) -> Halfspace {
    let sizes = halfspace.iter().filter(|it| !it.is_zero()).map(UnsignedAbs::unsigned_abs);
    let divisor = sizes.reduce(Gcd::gcd).unwrap_or(UBig::ONE);
    halfspace.iter().map(|it| it / &divisor).collect()
}

/// The least whole numbers in the same proportions.
pub(super) fn whole(numbers: &[Exact]) -> Halfspace {
    let scale = denominator(numbers.iter());
    reduced(&numbers.iter().map(|it| numerator(&(it * &scale))).collect::<Vec<_>>())
}

/// A point's homogeneous coordinates.
pub(super) fn homogeneous(point: &[Exact]) -> Vec<IBig> {
    whole(&[&[Exact::ONE], point].concat())
}

/// A cube within a polyhedron.
pub(super) struct Cube {
    centre: Vec<Exact>,
    /// Half its width, which is positive.
    radius: Exact,
}

impl Cube {
    /// The greatest, up to a radius of 1: a Chebyshev centre. `None` if the polyhedron has no volume.
    pub(super) fn within(
        halfspaces: &[Halfspace],
        dimensions: usize,
        watcher: Watcher<'_>,
    ) -> Attempt<Option<Self>> {
        let item = |lower: Option<Exact>, upper: Option<Exact>| {
            let [lower, upper] = [lower, upper].map(|bound| bound.map(Into::into));
            Item { name: String::new(), role: Role::Implied, lower, upper, span: None }
        };
        let mut program = Program { maximize: true, ..Program::default() };
        (0..dimensions)
            .for_each(|_| _ = program.add_variable(item(None, None), Exact::ZERO.into()));
        program.add_variable(item(None, Some(Exact::ONE)), Exact::ONE.into());
        for halfspace in halfspaces {
            let norm: IBig = halfspace[1..].iter().map(Abs::abs).sum();
            let terms =
                halfspace[1..].iter().cloned().chain([-norm.max(IBig::ONE)]).map(Exact::whole);
            let least = Exact::whole(-&halfspace[0]);
            program
                .constraints
                .push(Constraint::new(item(Some(least), None), terms.enumerate().collect()));
        }
        let mut session = Session::new(&program, Exactness::Always, watcher);
        session.solve(&[])?.map_or(Ok(()), |_| Err(Interrupt::Undecided))?;
        let values = session.exact.values_and_prices(&[])?.into_iter().take(dimensions + 1);
        let mut centre: Vec<Exact> = values.map(|[value, _]| value).collect();
        Ok(centre.pop().filter(Exact::is_positive).map(|radius| Self { centre, radius }))
    }

    /// A point inside with few digits. Each further `attempt` gives a scattered one, with more.
    pub(super) fn point(&self, attempt: usize) -> Vec<Exact> {
        let spread = Exact::from(10).pow(2 * attempt.min(4) as i32).unwrap_or_default();
        let (mut unit, tenth) = (Exact::ONE, Exact::from(10).pow(-1).unwrap_or_default());
        while &unit * &spread > self.radius {
            unit = unit * &tenth;
        }
        let coordinate = |(axis, centre): (usize, &Exact)| {
            // Knuth's multiplicative hash, as a share from -1/2 to 1/2.
            let hash = ((axis + 1) * (axis + 31 * attempt + 7)) as u32;
            let share = Exact::from_parts(
                &(hash.wrapping_mul(2_654_435_761) as i32).into(),
                &(UBig::ONE << 32),
            );
            let shift = if attempt == 0 { Exact::ZERO } else { (share * &spread).round() };
            (centre.checked_div(&unit).unwrap_or_default().round() + shift) * &unit
        };
        self.centre.iter().enumerate().map(coordinate).collect()
    }
}

/// The positions of those that no parallel one implies, ascending.
fn nearest_of_parallels(halfspaces: &[&[IBig]]) -> Vec<usize> {
    let size = |at: usize| halfspaces[at][1..].iter().map(Abs::abs).sum::<IBig>();
    let mut nearest: HashMap<Halfspace, usize> = HashMap::new();
    for (at, halfspace) in halfspaces.iter().enumerate() {
        let known = nearest.entry(reduced(&halfspace[1..])).or_insert(at);
        if &halfspace[0] * size(*known) <= &halfspaces[*known][0] * size(at) {
            *known = at;
        }
    }
    let mut positions: Vec<usize> = nearest.into_values().collect();
    positions.sort_unstable();
    positions
}

/// The positions of the halfspaces that are facets of a polyhedron with volume. Of two alike, the later stays.
pub(super) fn facets(
    halfspaces: &[&[IBig]],
    filter: Option<&Filter>,
    watcher: Watcher<'_>,
) -> Attempt<Vec<usize>> {
    let rounded = filter.map(|filter| filter.rounded(halfspaces));
    let mut kept: Vec<usize> = (0..halfspaces.len()).collect();
    if kept.len() > FEW {
        // Most are implied by the few that are kept before them, starting from the ranges (Clarkson, 1994).
        kept.clear();
        for tested in nearest_of_parallels(halfspaces).into_iter().rev() {
            let verdict = rounded.as_ref().and_then(|rounded| rounded.is_facet(tested, &kept));
            kept.extend((verdict != Some(false)).then_some(tested));
        }
        kept.reverse();
    }
    for tested in kept.clone() {
        kept.retain(|&other| other != tested);
        let is_facet = match rounded.as_ref().and_then(|rounded| rounded.is_facet(tested, &kept)) {
            Some(is_facet) => is_facet,
            None if kept
                .iter()
                .any(|&other| is_multiple(halfspaces[other], halfspaces[tested])) =>
            {
                false
            }
            None => {
                let others = kept.iter().map(|&other| halfspaces[other].to_vec());
                let beyond: Vec<_> = others.chain([opposite(halfspaces[tested])]).collect();
                Cube::within(&beyond, halfspaces[tested].len() - 1, watcher)?.is_some()
            }
        };
        kept.extend(is_facet.then_some(tested));
    }
    Ok(kept)
}
