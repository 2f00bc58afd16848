//! Finds a first basis whose region has volume, and tells why there is no optimum where there is none.

use dashu_int::IBig;
use dashu_int::ops::Abs;

use super::crossing::Pivot;
use super::dictionary::{Dictionary, Group};
use super::explore::{Explorer, Product, margins};
use super::polyhedron::{Cube, dot, homogeneous, opposite, whole};
use crate::base::Exact;
use crate::solve::Outcome;
use crate::solve::program::session::{Exactness, Session};
use crate::solve::program::simplex::{Attempt, BasisStatus, Certificate, Interrupt};

/// Points tried. Only one on the border of a region can fail.
const ATTEMPTS: usize = 20;

/// A point for each [`Group`].
type Place = [Vec<Exact>; 2];

pub(super) enum Start {
    At(Dictionary, Place),
    /// Why some point has no optimum. `None` if the domain itself has no volume.
    Nowhere(Option<Outcome>),
}

impl Explorer<'_> {
    /// Each point with no optimum yields a certificate, which cuts off all the others that it holds for.
    pub(super) fn start(&mut self) -> Attempt<Start> {
        let (mut left, mut failure, mut attempt): (Product, _, _) = (self.domain.clone(), None, 0);
        while attempt < ATTEMPTS {
            let mut place = Place::default();
            for group in Group::BOTH {
                let dimensions = self.layout.group(group).len();
                let Some(cube) = Cube::within(&left[group as usize], dimensions, self.watcher)?
                else {
                    return Ok(Start::Nowhere(failure));
                };
                place[group as usize] = cube.point(attempt);
            }
            match self.solve(&place)? {
                Ok(basis) => match self.dictionary(&basis, &place)? {
                    Some(dictionary) => return Ok(Start::At(dictionary, place)),
                    None => attempt += 1,
                },
                Err(certificate) => {
                    let group = if certificate.is_ray { Group::Costs } else { Group::Bounds };
                    left[group as usize]
                        .push(whole(&self.layout.coefficients(&certificate.margin, group)));
                    failure.get_or_insert_with(|| {
                        self.explain(&certificate, &place, "no region has an optimum")
                    });
                }
            }
        }
        Err(Interrupt::Undecided)
    }

    /// Why there is no optimum beyond the first border that was found, if one was.
    pub(super) fn beyond_the_border(&mut self, mut place: Place) -> Attempt<Option<Outcome>> {
        let Some((group, facet)) = self.border.take() else { return Ok(None) };
        let beyond = [&self.domain[group as usize][..], &[opposite(&facet)]].concat();
        let cube =
            Cube::within(&beyond, facet.len() - 1, self.watcher)?.ok_or(Interrupt::Undecided)?;
        place[group as usize] = cube.point(0);
        let certificate = self.solve(&place)?.err().ok_or(Interrupt::Undecided)?;
        Ok(Some(self.explain(&certificate, &place, "outside the regions there is no optimum")))
    }

    /// Each parameter's value, in the program's order.
    fn values(&self, place: &Place) -> Vec<Exact> {
        let mut values: Vec<_> =
            self.layout.groups.iter().flatten().zip(place.iter().flatten()).collect();
        values.sort();
        values.into_iter().map(|(_, value)| value.clone()).collect()
    }

    fn solve(&mut self, place: &Place) -> Attempt<Result<Vec<BasisStatus>, Certificate>> {
        let at = self.values(place);
        let mut session = Session::new(self.layout.program, Exactness::Always, self.watcher);
        let certificate = session.solve(&at)?;
        self.pivots += session.meter.pivots;
        Ok(certificate.map_or(Ok(session.basis), Err))
    }

    fn explain(&self, certificate: &Certificate, place: &Place, lead: &str) -> Outcome {
        let (program, at) = (self.layout.program, self.values(place));
        let (status, reason) =
            certificate.explain(program, &format!("{lead}: at {}, ", program.place(&at)), &at);
        Outcome::failed(status, reason)
    }

    /// The dictionary of an optimal basis, unless the place is on the border of its region.
    fn dictionary(&mut self, basis: &[BasisStatus], place: &Place) -> Attempt<Option<Dictionary>> {
        let (layout, points) = (self.layout, place.each_ref().map(|point| homogeneous(point)));
        let (mut dictionary, target) = Dictionary::new(layout, basis);
        self.move_to(&mut dictionary, &target)?;
        // A variable with no bounds enters for good, at the nearest bound of another. It stays out if it moves none.
        for entering in target.iter().filter(|&label| !layout.is_slack(label)) {
            let slacks =
                dictionary.rows.iter().enumerate().filter(|(_, row)| layout.is_slack(row.basic));
            let distances = slacks.filter_map(|(position, row)| {
                let speed = Exact::whole(row.term(entering)?.abs());
                Some((Exact::whole(dot(&row.constants, &points[0])).checked_div(&speed), position))
            });
            if let Some((_, row)) = distances.min() {
                self.pivot(&mut dictionary, Pivot { row, entering })?;
            }
        }
        let is_inside = |group: Group| {
            margins(layout, &dictionary, group)
                .iter()
                .all(|it| dot(it, &points[group as usize]) > IBig::ZERO)
        };
        Ok(Group::BOTH.into_iter().all(is_inside).then_some(dictionary))
    }
}
