//! A sifted plan has the cost, the natural prices and the segments of a run on all branches.

use fastrand::Rng;

use super::*;
use crate::network::{read_graph, read_matrix};
use crate::solve::{At, Plan, Query};
use crate::{Model, Reading};

fn names(count: usize) -> Vec<String> {
    (0..count).map(|node| node.to_string()).collect()
}

/// Few different amounts make it degenerate, and zeros leave nodes out of reach.
fn amounts(rng: &mut Rng, count: usize, style: u8) -> Vec<f64> {
    let amount = |_| match style {
        0 => 1.0,
        1 => f64::from(rng.u8(..4)),
        _ => rng.f64(),
    };
    (0..count).map(amount).collect()
}

/// Few different costs make ties.
fn costs(rng: &mut Rng, height: usize, width: usize) -> Vec<f64> {
    let (style, places) = (rng.u8(..4), amounts(rng, 2 * (height + width), 2));
    let cost = |cell: usize| {
        let [from, to] = [cell / width, height + cell % width].map(|node| &places[2 * node..]);
        match style {
            0 => f64::from(rng.u8(..30)),
            1 => rng.f64() - 0.5,
            2 => (from[0] - to[0] - 1.0).powi(2) + (from[1] - to[1]).powi(2),
            _ if rng.u8(..5) == 0 => f64::INFINITY,
            _ => f64::from(rng.u16(..)) / 100.0,
        }
    };
    (0..height * width).map(cost).collect()
}

fn table(rng: &mut Rng, sizes: std::ops::Range<usize>) -> Reading {
    let ([height, width], style) = ([(); 2].map(|()| rng.usize(sizes.clone())), rng.u8(..3));
    let width = if rng.bool() { height } else { width };
    let (supplies, mut demands) = (amounts(rng, height, style), amounts(rng, width, style));
    if width == height {
        demands = supplies.iter().rev().copied().collect();
    }
    let costs = costs(rng, height, width).into();
    read_matrix([names(height), names(width)], costs, supplies.into(), demands.into())
}

/// Every node leads to every other, with capacities that bind, and cycles that pay.
fn complete_graph(rng: &mut Rng) -> Reading {
    let nodes = rng.u32(46..52);
    let ends: Vec<_> = (0..nodes).flat_map(|from| (0..nodes).map(move |to| [from, to])).collect();
    let mut numbers = |count, range: std::ops::Range<i32>| {
        (0..count).map(|_| f64::from(rng.i32(range.clone()))).collect::<Vec<_>>().into()
    };
    let demands = numbers(nodes as usize, -9..9);
    let (capacities, costs) = (numbers(ends.len(), 0..4), numbers(ends.len(), -9..400));
    read_graph(names(nodes as usize), demands, ends, capacities, costs, false)
}

/// Whether sifting gave the plan, which is then checked.
fn is_sifted(model: &Model, share: Option<i32>) -> bool {
    let network = model.body.network().unwrap();
    let totals = [&network.graph.sources, &network.graph.sinks].map(|it| it.total_limit().unwrap());
    let most = totals.into_iter().min().unwrap();
    let flow =
        share.map(|share| (most * Exact::from(share)).checked_div(&4.into()).unwrap().floor());
    let goal = flow.as_ref().map_or(Goal::Greatest, Goal::Flow);
    let flows = Vec::from_iter(flow.clone());
    let problem = Problem { point: Some(goal), flows, ..Problem::of(&network.graph) };
    let (Ok(pinned), watcher) = (network.pin(&[]), &mut |_| true) else {
        panic!("nothing is pinned")
    };
    let Ok(Some(sifted)) = sift(network, &pinned, &problem, goal, false, watcher) else {
        return false;
    };
    let whole = with_run(&problem, Method::Auto, watcher, |run| {
        arrive(network, &pinned, run, goal, false, None).ok().unwrap().1.unwrap()
    });
    let facts = |plan: &NetworkPlan<'_>| {
        let prices: Vec<_> = plan.nodes().map(|node| node.price).collect();
        (plan.at.clone(), plan.objective.clone(), plan.below.clone(), plan.above.clone(), prices)
    };
    assert_eq!(facts(sifted.plan.as_ref().unwrap()), facts(&whole.unwrap()));
    let query = Query::new().at("flow", flow.map_or(At::Max, At::Value));
    assert_eq!(model.verify(&query, &sifted.map(Plan::Network)).unwrap().tolerance, None);
    true
}

#[test]
fn sifting_changes_no_answer() {
    let seeds = 40 * std::env::var("NPL_SEEDS").map_or(1, |times| times.parse().unwrap());
    let is_sifted = |&seed: &u64| {
        let rng = &mut Rng::with_seed(seed);
        let reading = match seed % 10 {
            0 => table(rng, 100..110),
            1 | 2 => complete_graph(rng),
            _ => table(rng, 50..60),
        };
        is_sifted(&reading.into_result().unwrap(), rng.bool().then(|| rng.i32(1..=4)))
    };
    let sifted = (0..seeds).filter(is_sifted).count() as u64;
    assert!(10 * sifted >= 9 * seeds, "only {sifted} of {seeds} were sifted");
}

#[test]
fn a_dense_table_that_cannot_be_served_is_explained() {
    let (size, rng) = (50, &mut Rng::with_seed(1));
    let cost = |cell: usize| if cell % size == 7 { f64::INFINITY } else { rng.f64() };
    let (costs, ones) = ((0..size * size).map(cost).collect::<Vec<_>>(), vec![1.0; size]);
    let reading =
        read_matrix([names(size), names(size)], costs.into(), ones.clone().into(), ones.into());
    let outcome = reading.into_result().unwrap().solve(&Query::new()).unwrap().outcome;
    assert_eq!(outcome.status, Status::Infeasible);
    assert!(outcome.reason.unwrap().message.ends_with("nothing leads from a source to `7`"));
}
