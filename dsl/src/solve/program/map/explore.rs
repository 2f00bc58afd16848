//! Finds every critical region by going from each basis to its neighbours (Gal and Nedoma, 1972).
//!
//! A basis is optimal on the product of two polyhedra, one for each [`Group`]. Bases with the same plan are
//! neighbours in the costs, and together make one region, which is convex.

use std::collections::{BTreeSet, HashMap, VecDeque};
use std::rc::Rc;

use dashu_int::IBig;

use super::crossing::{Crossing, Pivot, Step};
use super::dictionary::{Dictionary, Group, Labels, Layout};
use super::filter::Filter;
use super::polyhedron::{Cube, Halfspace, facets, homogeneous, is_zero, opposite, reduced};
use crate::solve::Watcher;
use crate::solve::program::simplex::{Attempt, Interrupt};

/// The most numbers in one dictionary, and in all of those that wait their turn. Beyond the latter, only a basis is kept.
pub(super) const MOST_ENTRIES: usize = 20_000_000;
const MOST_WAITING: usize = 2_000_000;

/// Halfspaces for each [`Group`].
pub(super) type Product = [Vec<Halfspace>; 2];

/// The facets of a region, and one of its bases.
pub(super) type Found<'a> = (&'a [BTreeSet<Halfspace>; 2], &'a Dictionary);

/// A basis that is known to have a region.
#[derive(Default)]
struct Visit {
    is_explored: bool,
    /// Kept only where both groups have parameters.
    facets: Option<Rc<Product>>,
}

pub(super) struct Explorer<'a> {
    pub(super) layout: &'a Layout<'a>,
    /// The ranges, and whatever else the model takes for granted.
    pub(super) domain: &'a Product,
    pub(super) watcher: Watcher<'a>,
    pub(super) pivots: u64,
    /// The first facet found with no optimum beyond it.
    pub(super) border: Option<(Group, Halfspace)>,
    filters: [Option<Filter>; 2],
    visits: HashMap<Labels, Visit>,
    waiting: VecDeque<(Labels, Option<Dictionary>)>,
}

/// What lies beyond a facet.
enum Beyond {
    Nothing,
    /// A basis, whether it has the same plan, and its dictionary unless it was known.
    Basis(Labels, bool, Option<Dictionary>),
}

impl<'a> Explorer<'a> {
    pub(super) fn new(layout: &'a Layout<'a>, domain: &'a Product, watcher: Watcher<'a>) -> Self {
        let filter = |group| {
            let parameters = layout.group(group).iter().map(|&it| &layout.program.parameters[it]);
            Filter::new(&parameters.collect::<Vec<_>>())
        };
        let (visits, waiting, filters) = (HashMap::new(), VecDeque::new(), Group::BOTH.map(filter));
        Self { layout, domain, watcher, pivots: 0, border: None, filters, visits, waiting }
    }

    /// Hands each region to `emit`, which answers whether to go on. `first` must have a region with volume.
    pub(super) fn explore(
        &mut self,
        first: Dictionary,
        emit: &mut dyn FnMut(Found<'_>) -> bool,
    ) -> Attempt<()> {
        let (start, mut last) = (first.nonbasic.clone(), first);
        self.waiting.push_back((start.clone(), None));
        while let Some(basis) = self.waiting.pop_front() {
            if self.visits.get(&basis.0).is_some_and(|visit| visit.is_explored) {
                continue;
            }
            let (mut outline, mut alike) = (Default::default(), vec![basis]);
            while let Some((labels, dictionary)) = alike.pop() {
                if !std::mem::replace(
                    &mut self.visits.entry(labels.clone()).or_default().is_explored,
                    true,
                ) {
                    match dictionary {
                        Some(dictionary) => last = dictionary,
                        None => self.move_to(&mut last, &labels)?,
                    }
                    self.visit(&last, &start, &mut outline, &mut alike)?;
                }
            }
            if !emit((&outline, &last)) || !(self.watcher)(None) {
                return Err(Interrupt::Stopped);
            }
        }
        Ok(())
    }

    /// Crosses each facet of a basis. Those that lead to another plan, or to none, join the outline.
    fn visit(
        &mut self,
        dictionary: &Dictionary,
        first: &Labels,
        outline: &mut [BTreeSet<Halfspace>; 2],
        alike: &mut Vec<(Labels, Option<Dictionary>)>,
    ) -> Attempt<()> {
        let (own, most_waiting) =
            (self.facets(dictionary)?, MOST_WAITING / dictionary.entries().max(1));
        for (group, facet) in Group::BOTH
            .into_iter()
            .flat_map(|group| own[group as usize].iter().map(move |it| (group, it)))
        {
            let (other, mut is_outer) = (group.other() as usize, true);
            // The neighbour may change with the other group's parameters.
            let mut uncovered = vec![own[other].clone()];
            uncovered.retain(|_| !self.domain[group as usize].contains(facet));
            while let Some(mut piece) = uncovered.pop() {
                let Some(point) = self.point_in(&piece, group.other())? else { continue };
                let crossing = Crossing { layout: self.layout, first, group, facet, point: &point };
                let Beyond::Basis(labels, is_alike, next) = self.cross(dictionary, &crossing)?
                else {
                    self.border.get_or_insert((group, facet.clone()));
                    break;
                };
                let is_new = !self.visits.contains_key(&labels);
                self.visits.entry(labels.clone()).or_default();
                if let Some(next) = next.as_ref().filter(|_| self.is_mixed()) {
                    for cut in &self.facets(next)?[other] {
                        if !piece.contains(cut) {
                            uncovered.push([&piece[..], &[opposite(cut)]].concat());
                            piece.push(cut.clone());
                        }
                    }
                }
                is_outer = !is_alike;
                if is_alike {
                    alike.push((labels, next));
                } else if is_new {
                    self.waiting
                        .push_back((labels, next.filter(|_| self.waiting.len() < most_waiting)));
                }
            }
            outline[group as usize].extend(is_outer.then(|| facet.clone()));
        }
        Ok(())
    }

    fn is_mixed(&self) -> bool {
        self.layout.groups.iter().all(|group| !group.is_empty())
    }

    fn point_in(&mut self, piece: &[Halfspace], group: Group) -> Attempt<Option<Vec<IBig>>> {
        Ok(match self.layout.group(group).len() {
            0 => Some(vec![IBig::ONE]),
            dimensions => Cube::within(piece, dimensions, self.watcher)?
                .map(|cube| homogeneous(&cube.point(0))),
        })
    }

    fn cross(&mut self, from: &Dictionary, crossing: &Crossing<'_>) -> Attempt<Beyond> {
        let (mut dictionary, mut is_alike) = (from.clone(), crossing.group == Group::Costs);
        loop {
            let pivot = match crossing.step(&dictionary) {
                Step::Arrived => {
                    return Ok(Beyond::Basis(
                        dictionary.nonbasic.clone(),
                        is_alike,
                        Some(dictionary),
                    ));
                }
                Step::Border => return Ok(Beyond::Nothing),
                Step::Pivot(pivot) => pivot,
            };
            let (row, mut labels) = (&dictionary.rows[pivot.row], dictionary.nonbasic.clone());
            is_alike &= is_zero(&row.constants);
            labels.toggle(row.basic);
            labels.toggle(pivot.entering);
            // A known basis whose region has this facet can only be the neighbour.
            if !self.is_mixed() && self.visits.contains_key(&labels) {
                return Ok(Beyond::Basis(labels, is_alike, None));
            }
            self.pivot(&mut dictionary, pivot)?;
        }
    }

    /// Those of (5.1), (5.2) and the domain that the others do not imply.
    fn facets(&mut self, dictionary: &Dictionary) -> Attempt<Rc<Product>> {
        if let Some(known) = self.visits.get(&dictionary.nonbasic).and_then(|it| it.facets.clone())
        {
            return Ok(known);
        }
        let mut product = Product::default();
        for group in Group::BOTH.into_iter().filter(|&group| !self.layout.group(group).is_empty()) {
            let margins = margins(self.layout, dictionary, group);
            let all: Vec<&[IBig]> =
                margins.iter().chain(&self.domain[group as usize]).map(Vec::as_slice).collect();
            let kept = facets(&all, self.filters[group as usize].as_ref(), self.watcher)?;
            product[group as usize] = kept.into_iter().map(|at| reduced(all[at])).collect();
        }
        let product = Rc::new(product);
        if self.is_mixed() {
            self.visits.entry(dictionary.nonbasic.clone()).or_default().facets =
                Some(product.clone());
        }
        Ok(product)
    }

    pub(super) fn pivot(
        &mut self,
        dictionary: &mut Dictionary,
        Pivot { row, entering }: Pivot,
    ) -> Attempt<()> {
        dictionary.pivot(row, entering);
        self.pivots += 1;
        match () {
            () if !(self.watcher)(None) => Err(Interrupt::Stopped),
            () if dictionary.entries() > MOST_ENTRIES => Err(Interrupt::TooLong),
            () => Ok(()),
        }
    }

    /// Pivots to the basis that has these nonbasic labels.
    pub(super) fn move_to(&mut self, dictionary: &mut Dictionary, target: &Labels) -> Attempt<()> {
        let entering: Vec<_> =
            dictionary.nonbasic.iter().filter(|&it| !target.contains(it)).collect();
        entering.into_iter().try_for_each(|entering| {
            let row = dictionary.row_towards(target, entering).ok_or(Interrupt::Undecided)?;
            self.pivot(dictionary, Pivot { row, entering })
        })
    }
}

/// The values, or the reduced costs, that change with a group's parameters. The basis is optimal where none is negative.
pub(super) fn margins(
    layout: &Layout<'_>,
    dictionary: &Dictionary,
    group: Group,
) -> Vec<Halfspace> {
    let moves = |margin: &[IBig]| !is_zero(&margin[1..]);
    if group == Group::Bounds {
        let slacks = dictionary
            .rows
            .iter()
            .filter(|row| layout.is_slack(row.basic) && moves(&row.constants));
        slacks.map(|row| row.constants.clone()).collect()
    } else {
        dictionary
            .columns()
            .map(|label| dictionary.reduced_cost(label))
            .filter(|it| moves(it))
            .collect()
    }
}
