//! Small awkward programs. Small whole numbers make ties and degeneracy common.

use fastrand::Rng;
use npl_core::Number;
use npl_core::program::{Sense, Side, Target};

use crate::draft::{Draft, INF, cost, rule, variable};

/// How many seeds a test takes: `usual`, or as many times that as `NPL_SEEDS` says.
pub(crate) fn seeds(usual: u64) -> impl Iterator<Item = Rng> {
    let times = std::env::var("NPL_SEEDS").map_or(1, |times| times.parse().unwrap());
    (0..usual * times).map(Rng::with_seed)
}

fn whole(rng: &mut Rng, size: i32) -> f64 {
    f64::from(rng.i32(-size..=size))
}

/// Bounds of every kind, which usually hold `inside`.
fn bounds(rng: &mut Rng, inside: f64) -> (f64, f64) {
    let centre = inside + if rng.u8(..12) == 0 { whole(rng, 4) } else { 0.0 };
    let (lower, upper) = (centre - f64::from(rng.u8(..3)), centre + f64::from(rng.u8(..4)));
    match rng.u8(..10) {
        0 => (-INF, INF),
        1 => (centre, centre),
        2..=4 => (lower, INF),
        5 | 6 => (-INF, upper),
        _ => (lower, upper),
    }
}

pub(crate) fn program<N: Number>(rng: &mut Rng, most: usize) -> Draft<N> {
    let point: Vec<f64> = (0..rng.usize(1..=most)).map(|_| whole(rng, 3)).collect();
    let mut variables = Vec::new();
    for &inside in &point {
        let (lower, upper) = bounds(rng, inside);
        variables.push((lower, upper, whole(rng, 3)));
    }
    let mut rows = Vec::new();
    for _ in 0..rng.usize(0..=most) {
        let row: Vec<f64> = point.iter().map(|_| whole(rng, 3) * f64::from(rng.u8(..2))).collect();
        rows.push((bounds(rng, row.iter().zip(&point).map(|(a, x)| a * x).sum()), row));
    }
    let rules: Vec<_> =
        rows.iter().map(|((lower, upper), row)| (*lower, &row[..], *upper)).collect();
    let sense = if rng.bool() { Sense::Minimize } else { Sense::Maximize };
    Draft::new(sense, &variables, &rules)
}

/// Lets a parameter move some bounds, or else some costs.
pub(crate) fn with_parameter<N: Number>(
    rng: &mut Rng,
    mut draft: Draft<N>,
    id: u32,
    in_bounds: bool,
) -> Draft<N> {
    let (variables, rules) = (draft.variables.len(), draft.rules.len());
    draft = draft.moving(id, Target::Constant, whole(rng, 1));
    for _ in 0..rng.usize(1..=variables + 1) {
        let index = rng.usize(..variables + rules);
        let item = index.checked_sub(variables).map_or(variable(index), rule);
        let target = match rng.u8(..4) {
            _ if !in_bounds => cost(index % variables),
            0 => Target::Bound(item, Side::Lower),
            1 => Target::Bound(item, Side::Upper),
            _ => Target::Bounds(item),
        };
        draft = draft.moving(id, target, whole(rng, 2));
    }
    draft
}

/// A program with one parameter, of either kind.
pub(crate) fn parametric<N: Number>(rng: &mut Rng, most: usize) -> Draft<N> {
    let (draft, in_bounds) = (program(rng, most), rng.bool());
    with_parameter(rng, draft, 0, in_bounds)
}
