//! Tells quickly, in floating point, whether a halfspace is a facet.
//!
//! A small linear program proposes a point beyond it, or multiples of the others that imply it. Either counts
//! only if it holds by far more than rounding could explain, so a verdict here is as sure as an exact one.

use dashu_int::IBig;
use dashu_int::ops::{BitTest, UnsignedAbs};

use crate::model::program::Parameter;

/// The error of a row's value, which is scaled to at most 1, is a few units of 1e-16 for each parameter.
const SURE: f64 = 1e-12;
/// The other halfspaces are drawn in by this much, so that the optimum is surely within them.
const INSET: f64 = 1e-10;
/// A smaller entry is taken for zero.
const LEAST_PIVOT: f64 = 1e-13;
/// Ranges are mapped to -1..1, and points are sought within this.
const REACH: f64 = 2.0;
/// An open range is searched over this many times the size of its other end.
const OPEN_WIDTH: f64 = 1e3;
/// Ranges within these sizes, and whole numbers cut to this many bits, neither overflow nor lose anything that counts.
const SIZES: std::ops::Range<f64> = 1e-50..1e50;
const BITS: usize = 700;
const MOST_PARAMETERS: usize = 200;

pub(super) struct Filter {
    /// The middle of each range, and half its width.
    ranges: Vec<[f64; 2]>,
    /// Whether they hold every region. Otherwise nothing can be shown to be implied.
    is_bounded: bool,
}

/// Halfspaces over the mapped ranges.
pub(super) struct Rounded {
    rows: Vec<Vec<f64>>,
    is_bounded: bool,
}

impl Filter {
    /// `None` if floating point cannot hold the ranges.
    pub(super) fn new(parameters: &[&Parameter]) -> Option<Self> {
        let range = |parameter: &&Parameter| {
            let [from, to] =
                [&parameter.from, &parameter.to].map(|end| end.as_ref().map(|it| it.to_f64()));
            let width = OPEN_WIDTH * from.or(to).unwrap_or(0.0).abs().max(1.0);
            let (from, to) = (
                from.unwrap_or(to.unwrap_or(0.0) - width),
                to.unwrap_or(from.unwrap_or(0.0) + width),
            );
            let [middle, radius] = [(from + to) / 2.0, (to - from) / 2.0];
            (SIZES.contains(&radius) && middle.abs() * SURE < radius).then_some([middle, radius])
        };
        Some(Self {
            ranges: parameters
                .iter()
                .map(range)
                .collect::<Option<_>>()
                .filter(|_| parameters.len() <= MOST_PARAMETERS)?,
            is_bounded: parameters.iter().all(|it| it.from.is_some() && it.to.is_some()),
        })
    }

    pub(super) fn rounded(&self, halfspaces: &[&[IBig]]) -> Rounded {
        let row = |halfspace: &&[IBig]| {
            let bits = halfspace.iter().map(|it| it.unsigned_abs().bit_len()).max().unwrap_or(0);
            let mut row: Vec<f64> = halfspace
                .iter()
                .map(|it| (it >> bits.saturating_sub(BITS)).to_f64().value())
                .collect();
            let mut size = row[0].abs();
            for (axis, [middle, radius]) in (1..).zip(&self.ranges) {
                size += row[axis].abs() * (middle.abs() + REACH * radius);
                row[0] += row[axis] * middle;
                row[axis] *= radius;
            }
            row.into_iter().map(|it| it / size).collect()
        };
        Rounded { rows: halfspaces.iter().map(row).collect(), is_bounded: self.is_bounded }
    }
}

fn value(row: &[f64], point: &[f64]) -> f64 {
    row[0] + row[1..].iter().zip(point).map(|(a, b)| a * b).sum::<f64>()
}

impl Rounded {
    /// Minimizes the tested row within the others by the dual simplex method, from the best corner of the ranges.
    pub(super) fn is_facet(&self, tested: usize, others: &[usize]) -> Option<bool> {
        let cost = &self.rows[tested][1..];
        let inward = |axis: usize| if cost[axis] < 0.0 { -1.0 } else { 1.0 };
        let axes = 0..cost.len();
        let mut point: Vec<f64> = axes.clone().map(|axis| -REACH * inward(axis)).collect();
        let unit =
            |axis| axes.clone().map(|it| if it == axis { inward(axis) } else { 0.0 }).collect();
        // For each tight row: the edge that leaves it, its multiplier, and which it is unless it is a range's.
        let mut edges: Vec<Vec<f64>> = axes.clone().map(unit).collect();
        let mut multipliers: Vec<f64> = cost.iter().map(|it| it.abs()).collect();
        let mut tight: Vec<Option<usize>> = vec![None; cost.len()];
        for _ in 0..4 * (others.len() + cost.len()) {
            if value(&self.rows[tested], &point) > 0.0 && self.implies(tested, &tight, &multipliers)
            {
                return Some(false);
            }
            let values =
                others.iter().map(|&other| (Some(other), value(&self.rows[other], &point) - INSET));
            let far = axes.clone().find(|&axis| point[axis].abs() > REACH * (1.0 + INSET));
            let (broken, shortfall) =
                values.min_by(|a, b| a.1.total_cmp(&b.1)).unwrap_or((None, 0.0));
            let (broken, shortfall, speeds): (_, _, Vec<f64>) = match (broken, far) {
                (Some(row), _) if shortfall < -INSET / 2.0 => {
                    let speed = |edge: &Vec<f64>| {
                        self.rows[row][1..].iter().zip(edge).map(|(a, b)| a * b).sum()
                    };
                    (Some(row), shortfall, edges.iter().map(speed).collect())
                }
                (_, Some(axis)) => {
                    let speeds = edges.iter().map(|edge| -point[axis].signum() * edge[axis]);
                    (None, REACH - point[axis].abs(), speeds.collect())
                }
                _ => {
                    let is_within =
                        others.iter().all(|&other| value(&self.rows[other], &point) > SURE);
                    return (is_within && value(&self.rows[tested], &point) < -SURE)
                        .then_some(true);
                }
            };
            let ratio = |axis: usize| multipliers[axis] / speeds[axis];
            let rising = axes.clone().filter(|&axis| speeds[axis] > LEAST_PIVOT);
            let left = rising.min_by(|&a, &b| ratio(a).total_cmp(&ratio(b)))?;
            let (step, edge): (_, Vec<f64>) =
                (ratio(left), edges[left].iter().map(|it| it / speeds[left]).collect());
            for axis in axes.clone() {
                point[axis] -= shortfall * edge[axis];
                multipliers[axis] = (multipliers[axis] - step * speeds[axis]).max(0.0);
                edges[axis].iter_mut().zip(&edge).for_each(|(own, new)| *own -= speeds[axis] * new);
            }
            (edges[left], multipliers[left], tight[left]) = (edge, step, broken);
        }
        None
    }

    /// Whether the tested row, less these multiples of others, is surely positive all over the ranges.
    fn implies(&self, tested: usize, rows: &[Option<usize>], multipliers: &[f64]) -> bool {
        let (mut rest, mut weight) = (self.rows[tested].clone(), 1.0);
        for (row, multiplier) in
            rows.iter().zip(multipliers).filter_map(|(row, it)| Some(((*row)?, it)))
        {
            rest.iter_mut()
                .zip(&self.rows[row])
                .for_each(|(rest, entry)| *rest -= multiplier * entry);
            weight += multiplier;
        }
        self.is_bounded
            && rest[0] - REACH * rest[1..].iter().map(|it| it.abs()).sum::<f64>() > SURE * weight
    }
}
