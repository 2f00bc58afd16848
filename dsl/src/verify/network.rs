//! Proves a network's plan, and its curve.

use npl_core::network::{Direction, Edge, Goal};

use super::checker::{Checker, Refutation, refuted, require};
use super::flow_claim::{FlowClaim, terminals};
use super::flows::{ClaimedFlow, FlowArc};
use super::program::proven_optimum;
use super::statement::{add_arc, constrain, exactly, variable};
use super::{Findings, NOT_SHORT};
use crate::base::{Exact, fold};
use crate::model::network::Network;
use crate::model::program::Program;
use crate::solve::engine::{Halt, Problem, Run, with_run};
use crate::solve::{At, Method, Outcome, Point, Query, Solution, Watcher};

/// `optimal` is what the result says of itself; if not, it gives the nearest plan there is.
pub(super) fn prove_plan(
    network: &Network,
    claim: &FlowClaim,
    query: &Query,
    optimal: bool,
    checker: &Checker,
    watcher: Watcher<'_>,
) -> Findings {
    let (at, objective) = (claim.at.clone(), claim.objective.clone());
    let (mut flows, [amounts, prices]) =
        (ClaimedFlow::new(network, checker), claim.on_graph(network)?);
    flows.prices.splice(..prices.len(), prices);
    flows.arcs.iter_mut().zip(amounts).for_each(|(arc, flow)| arc.flow = flow.into());
    let all_given = hold_outputs(network, &query.supply, &mut flows)?;
    let place = query.place(&["flow", "price", "budget"])?;
    if place.is_none() && !all_given {
        hold_demands(&mut flows, optimal);
    }
    let destination = flows.destination();
    flows.prices[destination] = match place {
        Some(("price", At::Value(price))) => price.clone(),
        _ => flows.destination_price(),
    };
    flows.prove_feasible(&at, &objective)?;
    flows.prove_cheapest()?;
    for (edge, [_, price]) in terminals(network).zip(&claim.terminals) {
        let (edges, row) = network.locate(edge);
        let (node, key) =
            (edges.ends[row][1], if matches!(edge, Edge::Sink(_)) { "sinks" } else { "sources" });
        let what = format!("the price of `{}` among the {key}", network.node_name(node));
        checker.agrees(&what, price, &flows.prices[node as usize].clone().into())?;
    }
    let falls_short = || match place {
        None => flows.arcs.iter().any(|arc| {
            let demand = arc.limit.as_ref().filter(|_| matches!(arc.edge, Edge::Sink(_)));
            !all_given && demand.is_some_and(|demand| checker.below(&arc.flow, demand))
        }),
        Some(("flow", At::Value(flow))) => !checker.same(flow, &at),
        Some(("budget", At::Value(budget))) => checker.exceeds(&objective, budget),
        Some(_) => false,
    };
    require(optimal || falls_short(), || NOT_SHORT.to_owned())?;
    let spent =
        matches!(place, Some(("budget", At::Value(budget))) if checker.same(&objective, budget));
    let mut end = |up: bool| {
        require(!can_move(network, &flows, &at, up, watcher)?, || {
            format!("a flow {} than {at} is possible", if up { "greater" } else { "smaller" })
        })?;
        Ok::<_, Refutation>(format!("No {} can be delivered.", if up { "more" } else { "less" }))
    };
    let answer = match place {
        None if all_given => Some("Each source gives what was asked.".to_owned()),
        None if optimal && network.graph.sinks.total_limit().is_some() => {
            Some("Every demand is met.".to_owned())
        }
        None | Some((_, At::Max)) => Some(end(true)?),
        Some((_, At::Min)) => Some(end(false)?),
        Some(("price", At::Value(price))) => {
            Some(format!("No other flow gains more at a price of {price}."))
        }
        Some(("flow", At::Value(flow))) if optimal => {
            require(checker.same(flow, &at), || format!("a flow of {flow} was asked for, not {at}"))
                .map(|()| None)?
        }
        Some(("flow", At::Value(flow))) => Some(end(*flow > at)?),
        Some((_, At::Value(budget))) if optimal => {
            require(!checker.exceeds(&objective, budget), || {
                format!("the plan costs more than the budget of {budget}")
            })?;
            match end(true) {
                Err(_) if spent => flows.prices[destination]
                    .is_positive()
                    .then(|| "The budget pays for no more.".to_owned()),
                finding => Some(finding?),
            }
        }
        Some(_) => None,
    };
    let cheapest = format!(
        "The plan keeps every limit, and no plan delivers {at} for less than its {objective}."
    );
    Ok([cheapest].into_iter().chain(answer).collect())
}

/// Whether the total could be greater, or else smaller. With gains a cycle can make or lose flow, so
/// that is itself a linear program.
fn can_move(
    network: &Network,
    flows: &ClaimedFlow<'_>,
    at: &Exact,
    up: bool,
    watcher: Watcher<'_>,
) -> Result<bool, Refutation> {
    if network.gains.is_empty() {
        return Ok(flows.can_move(up));
    }
    let mut program = Program { maximize: up, ..Program::default() };
    let mut balances = vec![Vec::new(); flows.prices.len()];
    let total = variable(&mut program, [None, Some(at + Exact::ONE)], Exact::ONE);
    balances[flows.destination()].push((total, -Exact::ONE));
    for arc in &flows.arcs {
        add_arc(&mut program, &mut balances, arc, Exact::ZERO);
    }
    balances.remove(flows.origin());
    balances.into_iter().for_each(|terms| constrain(&mut program, exactly(Exact::ZERO), terms));
    Ok(!flows.checker.same(&proven_optimum(program, flows.checker, watcher)?, at))
}

/// Holds each source that `--supply` names at its output, cheapest row first. Says whether that is all of them.
fn hold_outputs(
    network: &Network,
    supply: &[(String, Exact)],
    flows: &mut ClaimedFlow<'_>,
) -> Result<bool, Refutation> {
    let mut held = 0;
    for (name, output) in supply {
        let named = |arc: &&mut FlowArc| {
            matches!(arc.edge, Edge::Source(_))
                && fold(&network.node_name(arc.ends[1] as u32)) == fold(name)
        };
        let mut rows: Vec<_> = flows.arcs.iter_mut().filter(named).collect();
        rows.sort_by(|a, b| a.cost.cmp(&b.cost));
        held += rows.len();
        let mut left = output.clone();
        for row in rows {
            row.min = row.limit.clone().into_iter().fold(left.clone(), Ord::min);
            row.limit = Some(row.min.clone());
            left -= &row.min;
        }
        require(left.is_zero(), || format!("`{name}` cannot give {output}"))?;
    }
    Ok(held > 0 && held == network.graph.sources.len())
}

/// With no `--at`, every demand is `met`; or else, if there are demands, nothing goes to the other sinks.
fn hold_demands(flows: &mut ClaimedFlow<'_>, met: bool) {
    for sink in flows.arcs.iter_mut().filter(|arc| matches!(arc.edge, Edge::Sink(_))) {
        match &sink.limit {
            Some(demand) if met => sink.min = demand.clone(),
            None if !met => sink.limit = Some(Exact::ZERO),
            _ => {}
        }
    }
}

/// Prices that prove a segment's end optimal, with the segment's slope as the destination's price,
/// put the whole curve on or above that segment's line. The plans at its two ends put it on or below.
pub(super) fn prove_curve(
    network: &Network,
    points: &[Point],
    whole: bool,
    checker: &Checker,
    watcher: Watcher<'_>,
) -> Findings {
    let (first, last) = (&points[0], &points[points.len() - 1]);
    let mut flows = ClaimedFlow::new(network, checker);
    with_run(&Problem::of(&network.graph), Method::Auto, watcher, |run| {
        let prove = |flows: &mut ClaimedFlow<'_>,
                     moved: Result<(), Halt>,
                     run: &Run<'_>,
                     point: &Point,
                     slope| {
            let outcome = moved
                .map_or_else(|halt| network.explain(halt, run.problem), |()| Outcome::optimal());
            checker.witness(Solution { outcome: run.complete(outcome), plan: Some(()) })?;
            take_plan(run, slope, flows);
            let proven = flows
                .prove_feasible(&point.at, &point.objective)
                .and_then(|()| flows.prove_cheapest());
            proven.map_err(|flaw| {
                refuted(
                    format!(
                        "the plan at flow {} does not bear out the curve: {}",
                        point.at, flaw.message
                    ),
                    None,
                )
            })
        };
        prove(&mut flows, run.seek(Goal::Least).map(drop), run, first, None)?;
        require(!flows.can_move(false) && first.slope_before.is_none(), || {
            format!("the curve does not begin at {}", first.at)
        })?;
        for pair in points.windows(2) {
            prove(
                &mut flows,
                run.step(Direction::Up).map(drop),
                run,
                &pair[1],
                pair[0].slope.as_ref(),
            )?;
        }
        let end = match &last.slope {
            _ if !whole => return Ok(Vec::new()),
            None => (!flows.can_move(true)).then(|| format!("no more than {}", last.at)),
            Some(slope) => {
                prove(&mut flows, run.step(Direction::Up).map(drop), run, last, Some(slope))?;
                flows.has_ray().then(|| format!("any amount beyond {} at {slope} a unit", last.at))
            }
        };
        let end = end.ok_or_else(|| {
            refuted(format!("the curve does not end as it says at {}", last.at), None)
        })?;
        Ok(vec![format!("No less than {} can be delivered, and {end}.", first.at)])
    })?
}

fn take_plan(run: &Run<'_>, slope: Option<&Exact>, flows: &mut ClaimedFlow<'_>) {
    flows
        .arcs
        .iter_mut()
        .for_each(|arc| arc.flow = run.scales.amount.exact(run.whole_flow(arc.edge)).into());
    let destination = flows.destination();
    for node in 0..flows.origin() {
        flows.prices[node] = run.scales.price.exact(run.whole_price(node as u32));
    }
    flows.prices[destination] = slope.cloned().unwrap_or_else(|| flows.destination_price());
}
