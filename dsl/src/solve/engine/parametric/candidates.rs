//! The arcs that pivots look at, listed by node.
//!
//! In a dense network, only the arcs of small reduced cost are listed. The
//! others cannot enter until the potentials and the costs have drifted by the list's width.

use super::basis::{Arc, Basis};
use super::line::{Line, Ratio};

/// With fewer arcs than this for each node, all are listed.
const DENSE: usize = 16;

/// The effort of an arc in building the list, where looking at a listed one is 1.
const BUILDING_EFFORT: usize = 2;

/// What shows that the arcs left out cannot enter.
struct Certificate {
    since: Ratio,
    /// The potentials then, rounded down, of the nodes whose arcs may be left out.
    potentials: Vec<i64>,
    /// The fastest that such an arc's cost moves.
    fastest: i64,
}

pub(super) struct Candidates {
    /// Where each node's arcs begin, and where the last one's end.
    firsts: Vec<u32>,
    /// An arc, and its other end.
    entries: Vec<(u32, u32)>,
    /// An arc left out had a reduced cost above this. `None` if all are to be listed.
    width: Option<i128>,
    certificate: Option<Certificate>,
    /// The arcs looked at since the list was built.
    pub(super) work: usize,
}

impl Candidates {
    pub(super) fn new(basis: &Basis) -> Self {
        let is_dense = basis.arcs.len() > DENSE * basis.potentials.len();
        let width = is_dense.then_some(0);
        Self { firsts: Vec::new(), entries: Vec::new(), width, certificate: None, work: 0 }
    }

    pub(super) fn of(&self, node: u32) -> &[(u32, u32)] {
        &self.entries[self.firsts[node as usize] as usize..self.firsts[node as usize + 1] as usize]
    }

    /// Lists the arcs for a basis that is optimal at `now`, and returns them. Only those between
    /// two of the first `inner` nodes are ever left out.
    pub(super) fn build(&mut self, basis: &Basis, inner: u32, now: Ratio) -> Vec<u32> {
        let floor =
            |line: &Line| i64::try_from(now.scaled(*line).div_euclid(now.bottom.into())).ok();
        let potentials: Option<Vec<i64>> =
            basis.potentials[..inner as usize].iter().map(floor).collect();
        let is_inner = |arc: &&Arc| arc.ends[0].max(arc.ends[1]) < inner;
        self.certificate = None;
        let listed: Vec<u32> = match (self.adapted_width(basis, now), potentials) {
            (Some(width), Some(potentials)) => {
                let bound = width.saturating_mul(now.bottom.into());
                let is_near = |arc: &Arc| {
                    let [tail, head] = arc.ends.map(|end| i128::from(potentials[end as usize]));
                    let reduced_cost =
                        now.scaled(arc.cost) + (tail - head) * i128::from(now.bottom);
                    reduced_cost * i128::from(arc.direction) <= bound
                };
                let arcs = (0..).zip(&basis.arcs).filter(|(_, arc)| !is_inner(arc) || is_near(arc));
                let listed: Vec<u32> = arcs.map(|(index, _)| index).collect();
                let fastest =
                    basis.arcs.iter().filter(is_inner).map(|arc| arc.cost.rate.abs()).max();
                let certificate =
                    Certificate { since: now, potentials, fastest: fastest.unwrap_or(0) };
                self.certificate = (listed.len() < basis.arcs.len()).then_some(certificate);
                listed
            }
            _ => (0..basis.arcs.len() as u32).collect(),
        };
        self.index(basis, &listed);
        listed
    }

    /// A wider list is built less often and looked at for longer. The sum of the two efforts is
    /// least about where they are equal. The first width would list a few arcs for each node.
    fn adapted_width(&mut self, basis: &Basis, now: Ratio) -> Option<i128> {
        let (width, building) = (self.width.as_mut()?, BUILDING_EFFORT * basis.arcs.len());
        *width = match std::mem::take(&mut self.work) {
            _ if *width == 0 => {
                let sample = basis
                    .arcs
                    .iter()
                    .step_by(DENSE + 1)
                    .map(|arc| now.scaled(basis.reduced_cost(arc)));
                let mut sample: Vec<i128> = sample.collect();
                let rank = (basis.potentials.len() / 2).min(sample.len() - 1);
                *sample.select_nth_unstable(rank).1 / i128::from(now.bottom) + 2
            }
            work if work < building / 4 => width.saturating_mul(2),
            work if work < building => width.saturating_add(*width / 4 + 1),
            work if work > 2 * building => *width - *width / 4,
            _ => *width,
        };
        Some(*width)
    }

    fn index(&mut self, basis: &Basis, listed: &[u32]) {
        let ends = |&arc: &u32| basis.arcs[arc as usize].ends;
        self.firsts = vec![0; basis.potentials.len() + 1];
        listed.iter().flat_map(ends).for_each(|end| self.firsts[end as usize] += 1);
        let mut total = 0;
        for first in &mut self.firsts {
            total += *first;
            *first = total;
        }
        self.entries.resize(total as usize, (0, 0));
        for arc in listed {
            let [tail, head] = ends(arc);
            for (end, other) in [(tail, head), (head, tail)] {
                self.firsts[end as usize] -= 1;
                self.entries[self.firsts[end as usize] as usize] = (*arc, other);
            }
        }
    }

    /// Whether no arc left out would have a reduced cost of `margin` or less, if the
    /// basis were kept up to `until`.
    pub(super) fn suffice(&mut self, basis: &Basis, until: Option<Ratio>, margin: i64) -> bool {
        let (Some(Certificate { since, potentials, fastest }), Some(width)) =
            (&self.certificate, self.width)
        else {
            return true;
        };
        let Some(until) = until else { return false };
        let bottom = i128::from(until.bottom);
        let (mut lowest, mut highest) = (i128::MAX, i128::MIN);
        for (&line, &then) in basis.potentials.iter().zip(potentials) {
            let drift = until.scaled(line) - i128::from(then) * bottom;
            lowest = lowest.min(drift);
            highest = highest.max(drift);
        }
        self.work += potentials.len() / 2;
        let cost =
            |at: Ratio| at.scaled(Line { base: 0, rate: *fastest }).div_euclid(at.bottom.into());
        // Each of the two quotients is rounded down, by less than 1.
        (highest - lowest) / bottom + cost(until) - cost(*since) + 2 + i128::from(margin) <= width
    }
}
