//! The pivots that lead across a facet of a basis's critical region.
//!
//! Ties are broken as if the first basis's slacks were loosened, and the costs of its other labels raised, each
//! by another power of an infinitesimal. Then just one basis is optimal at almost every point, so regions
//! neither overlap nor leave gaps. This is the lexicographic perturbation of Jones, Kerrigan and Maciejowski (2007).

use std::cmp::Ordering;
use std::collections::BTreeMap;

use dashu_int::IBig;
use dashu_int::ops::Abs;

use super::dictionary::{Dictionary, Group, Label, Labels, Layout, Row};
use super::polyhedron::{Halfspace, dot, is_multiple, is_zero};
use crate::base::Exact;

/// A pivot, as the position of its row and its entering label.
#[derive(Clone, Copy)]
pub(super) struct Pivot {
    pub(super) row: usize,
    pub(super) entering: Label,
}

pub(super) enum Step {
    /// The basis is optimal just beyond the facet.
    Arrived,
    Pivot(Pivot),
    /// There is no optimum beyond it.
    Border,
}

pub(super) struct Crossing<'a> {
    pub(super) layout: &'a Layout<'a>,
    /// The nonbasic labels of the first basis.
    pub(super) first: &'a Labels,
    pub(super) group: Group,
    /// Positive on the side that is left.
    pub(super) facet: &'a [IBig],
    /// Where the other group's parameters stand, in homogeneous coordinates.
    pub(super) point: &'a [IBig],
}

/// What may end a step: a margin over the other group's parameters, and how fast the step uses it up.
struct Blocker {
    pivot: Pivot,
    margin: Halfspace,
    speed: IBig,
}

/// The coefficient of each power of the infinitesimal that has one.
type Perturbation = BTreeMap<Label, Exact>;

fn is_negative(perturbation: &Perturbation) -> bool {
    perturbation.values().find(|it| !it.is_zero()).is_some_and(Exact::is_negative)
}

impl Crossing<'_> {
    /// The dual method crosses a facet in the bounds, and the primal method one in the costs. Pivots change no
    /// margin on the facet, so only one that is zero all over it can be negative just beyond.
    pub(super) fn step(&self, dictionary: &Dictionary) -> Step {
        let slacks = || {
            dictionary.rows.iter().enumerate().filter(|(_, row)| self.layout.is_slack(row.basic))
        };
        let blockers: Vec<Blocker> = if self.group == Group::Bounds {
            let broken =
                slacks().find(|(_, row)| is_multiple(&row.constants, self.facet)).or_else(|| {
                    slacks()
                        .find(|(_, row)| is_zero(&row.constants) && self.loosening_is_negative(row))
                });
            let Some((row, broken)) = broken else { return Step::Arrived };
            let raising = broken.terms.iter().filter(|(_, entry)| *entry > IBig::ZERO);
            let blocker = |(entering, speed): &(Label, IBig)| Blocker {
                pivot: Pivot { row, entering: *entering },
                margin: dictionary.reduced_cost(*entering),
                speed: speed.clone(),
            };
            raising.map(blocker).collect()
        } else {
            let columns =
                || dictionary.columns().map(|label| (label, dictionary.reduced_cost(label)));
            let broken = columns().find(|(_, cost)| is_multiple(cost, self.facet)).or_else(|| {
                columns().find(|(label, cost)| {
                    is_zero(cost) && is_negative(&self.raising(dictionary, *label))
                })
            });
            let Some((entering, _)) = broken else { return Step::Arrived };
            let falling = slacks().filter_map(|(row, it)| {
                let speed = it.term(entering).filter(|entry| **entry < IBig::ZERO)?.abs();
                Some(Blocker {
                    pivot: Pivot { row, entering },
                    margin: it.constants.clone(),
                    speed,
                })
            });
            falling.collect()
        };
        let heights = blockers.iter().map(|blocker| (dot(&blocker.margin, self.point), blocker));
        let nearest = heights.min_by(|(a_height, a), (b_height, b)| {
            let order = |own: &IBig, other: &IBig| (own * &b.speed).cmp(&(other * &a.speed));
            let mut rates =
                a.margin.iter().zip(&b.margin).skip(1).map(|(own, other)| order(own, other));
            order(a_height, b_height)
                .then_with(|| rates.find(|it| it.is_ne()).unwrap_or(Ordering::Equal))
                .then_with(|| self.break_tie(dictionary, a.pivot, b.pivot))
        });
        nearest.map_or(Step::Border, |(_, blocker)| Step::Pivot(blocker.pivot))
    }

    fn break_tie(&self, dictionary: &Dictionary, a: Pivot, b: Pivot) -> Ordering {
        let mut difference = Perturbation::new();
        for (pivot, sign) in [(a, Exact::ONE), (b, -Exact::ONE)] {
            let row = &dictionary.rows[pivot.row];
            let speed = row.term(pivot.entering).map(|entry| row.fraction(entry).abs());
            let weight = sign.checked_div(&speed.unwrap_or_default()).unwrap_or_default();
            let margin = match self.group {
                Group::Bounds => self.raising(dictionary, pivot.entering),
                Group::Costs => self.loosening(dictionary, pivot.row),
            };
            for (power, coefficient) in margin {
                *difference.entry(power).or_default() += &(coefficient * &weight);
            }
        }
        if is_negative(&difference) { Ordering::Less } else { Ordering::Greater }
    }

    /// The sign of [`Self::loosening`], which its lowest power decides.
    fn loosening_is_negative(&self, row: &Row) -> bool {
        let lowest = row.terms.iter().find(|(label, _)| !self.first.contains(*label));
        lowest.is_some_and(|(label, entry)| {
            *entry > IBig::ZERO && (*label < row.basic || self.first.contains(row.basic))
        })
    }

    /// What the loosening adds to a row's value.
    fn loosening(&self, dictionary: &Dictionary, position: usize) -> Perturbation {
        let row = &dictionary.rows[position];
        let loosened = row.terms.iter().filter(|(label, _)| !self.first.contains(*label));
        let own = (!self.first.contains(row.basic)).then_some((row.basic, Exact::ONE));
        loosened.map(|(label, entry)| (*label, -row.fraction(entry))).chain(own).collect()
    }

    /// What the raised costs add to a label's reduced cost.
    fn raising(&self, dictionary: &Dictionary, label: Label) -> Perturbation {
        let raised = dictionary.rows.iter().filter(|row| self.first.contains(row.basic));
        let own = self.first.contains(label).then_some((label, Exact::ONE));
        raised
            .filter_map(|row| Some((row.basic, row.fraction(row.term(label)?))))
            .chain(own)
            .collect()
    }
}
