//! Chooses the tests of the tree: at each node, the facet that leaves the fewest regions on its fuller side.

use std::collections::BTreeSet;

use super::polytope::{Form, Polytope, negated};
use crate::base::Exact;

/// A tree with more tests is larger than a solver by far.
const MOST_TESTS: usize = 100_000;
/// So many facets, spread over those of a node's regions, are weighed against each other.
const CANDIDATES: usize = 96;
/// In weighing a facet, a vertex counts as on it within this share of the size of its terms.
const NEAR: f64 = 1e-10;

#[derive(Clone, Copy)]
pub(crate) enum Child {
    Test(usize),
    Region(usize),
    Outside,
}

pub(crate) struct Test {
    pub(crate) form: Form,
    /// Where to go on if the form is negative, and where if it is not.
    pub(crate) children: [Child; 2],
}

/// The part of a region that lies in a node's cell.
struct Piece {
    region: usize,
    shape: Polytope,
}

struct Grower<'a> {
    inequalities: &'a [Vec<Form>],
    /// The inequalities that hold in every region.
    borders: BTreeSet<&'a Form>,
    tests: Vec<Test>,
}

/// `None` if the tree would be too large.
pub(super) fn grow(ranges: &[[Exact; 2]], inequalities: &[Vec<Form>]) -> Option<Vec<Test>> {
    let cell = Polytope::of_box(ranges);
    let piece = |(region, forms): (usize, &Vec<Form>)| Piece {
        region,
        shape: forms.iter().fold(cell.clone(), |shape, form| shape.clipped(form)),
    };
    let pieces: Vec<Piece> = inequalities.iter().enumerate().map(piece).collect();
    let mut borders: BTreeSet<&Form> = inequalities.iter().flatten().collect();
    borders.retain(|form| {
        let holds = |piece: &Piece| !piece.shape.values(form).iter().any(Exact::is_negative);
        sides(form, &pieces)[0] == 0 && pieces.iter().all(holds)
    });
    let mut grower = Grower { inequalities, borders, tests: Vec::new() };
    grower.node(cell, pieces)?;
    Some(grower.tests)
}

/// About how many pieces reach where a form is negative, and how many where it is positive.
fn sides(form: &Form, pieces: &[Piece]) -> [usize; 2] {
    let near: Vec<f64> = form.iter().map(Exact::to_f64).collect();
    let reaches = |piece: &&Piece, sign: f64| {
        piece.shape.vertices.iter().any(|vertex| {
            let terms = near[1..].iter().zip(&vertex.near).map(|(a, x)| a * x).chain([near[0]]);
            let (sum, size) = terms.fold((0.0, 0.0), |(sum, size), it| (sum + it, size + it.abs()));
            sign * sum > NEAR * size
        })
    };
    [-1.0, 1.0].map(|sign| pieces.iter().filter(|piece| reaches(piece, sign)).count())
}

impl Grower<'_> {
    fn node(&mut self, cell: Polytope, pieces: Vec<Piece>) -> Option<Child> {
        if let [piece] = &pieces[..] {
            return Some(self.leaf(cell, piece.region));
        }
        let form = self.choose(&pieces).filter(|_| self.tests.len() < MOST_TESTS)?;
        let mut sides = [Vec::new(), Vec::new()];
        for Piece { region, shape } in pieces {
            for (side, shape) in sides.iter_mut().zip(shape.split(&form)) {
                side.extend(shape.map(|shape| Piece { region, shape }));
            }
        }
        let (index, [below, above]) = (self.tests.len(), sides);
        let cells = [cell.clipped(&negated(&form)), cell.clipped(&form)];
        self.tests.push(Test { form, children: [Child::Outside; 2] });
        let [lower, upper] = cells;
        self.tests[index].children = [self.node(lower, below)?, self.node(upper, above)?];
        Some(Child::Test(index))
    }

    /// Two pieces do not overlap, so some facet of one has a part of the other beyond it.
    fn choose(&self, pieces: &[Piece]) -> Option<Form> {
        let facets = pieces.iter().flat_map(|piece| &self.inequalities[piece.region]);
        let facets: BTreeSet<&Form> = facets.filter(|form| !self.borders.contains(form)).collect();
        let sample = facets.iter().step_by(facets.len().div_ceil(CANDIDATES).max(1));
        let mut weighed: Vec<_> = sample.map(|&form| (sides(form, pieces), form)).collect();
        weighed.retain(|([below, _], _)| *below > 0);
        weighed.sort_by_key(|&([below, above], _)| (below.max(above), below + above));
        let divides = |form: &&Form| {
            pieces.iter().any(|piece| piece.shape.values(form).iter().any(Exact::is_negative))
        };
        weighed.into_iter().map(|(_, form)| form).chain(facets).find(divides).cloned()
    }

    /// Tests the region's borders that cross the cell.
    fn leaf(&mut self, mut cell: Polytope, region: usize) -> Child {
        let first = self.tests.len();
        for form in self.inequalities[region].iter().filter(|form| self.borders.contains(form)) {
            if cell.values(form).iter().any(Exact::is_negative) {
                cell = cell.clipped(form);
                let children = [Child::Outside, Child::Test(self.tests.len() + 1)];
                self.tests.push(Test { form: form.clone(), children });
            }
        }
        match self.tests[first..].last_mut() {
            Some(last) => {
                last.children[1] = Child::Region(region);
                Child::Test(first)
            }
            None => Child::Region(region),
        }
    }
}
