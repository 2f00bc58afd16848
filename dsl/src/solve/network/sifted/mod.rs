//! Finds a dense network's plan on the few branches that a [`Sieve`] chooses.

#[cfg(test)]
mod tests;

use npl_core::network::Goal;

use super::plan::NetworkPlan;
use super::solve::arrive;
use super::supply::Pinned;
use crate::base::Exact;
use crate::model::network::Network;
use crate::solve::engine::{Halt, Problem, Sieve, with_run};
use crate::solve::{Method, Solution, Status, Watcher};

/// The optimal plan of a dense network, found on a few of its branches. `None` leaves it to a run on
/// all of them, which is also the one to explain why there is no optimum.
pub(super) fn sift<'a>(
    network: &'a Network,
    pinned: &Pinned,
    problem: &Problem<'_>,
    goal: Goal<&Exact>,
    demanded: bool,
    watcher: Watcher<'_>,
) -> Result<Option<Solution<NetworkPlan<'a>>>, Halt> {
    /// A good guess needs one run or two.
    const MOST_RUNS: usize = 8;
    let Some(mut sieve) = Sieve::new(problem, watcher)? else { return Ok(None) };
    for _ in 0..MOST_RUNS {
        let Some(branches) = sieve.branches() else { break };
        let part = Problem { branches: &branches, ..problem.clone() };
        let found = with_run(&part, Method::Auto, watcher, |run| {
            let found = arrive(network, pinned, run, goal, demanded, Some(&mut sieve));
            found.map(|(outcome, plan)| (run.complete(outcome), plan))
        });
        let (mut outcome, mut plan) = match found {
            Ok(Err(Halt::Stopped)) => return Err(Halt::Stopped),
            Ok(Ok((outcome, Some(plan)))) => (outcome, plan),
            _ => break,
        };
        if sieve.len() > branches.len() {
            continue;
        } else if outcome.status != Status::Optimal {
            break;
        }
        plan.flows = sieve.spread(&plan.flows);
        outcome.steps += sieve.pivots;
        return Ok(Some(Solution { outcome, plan: Some(plan) }));
    }
    Ok(None)
}
