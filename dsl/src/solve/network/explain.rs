//! Says in the model's names, and at its rows, why a network cannot do what was asked.

use npl_core::network::{BranchId, Crossing, Edge, SinkId};

use crate::base::{Control, Diagnostic, DiagnosticCode, Exact, listed, text};
use crate::model::network::Network;
use crate::solve::engine::{Halt, Problem, Run};
use crate::solve::{Outcome, Status};

/// Rows labelled at most in each role.
const LABELLED: usize = 12;

/// A shortfall below one part in so many is likely to come from a spreadsheet's rounding.
const ROUNDING_SHARE: i32 = 1_000_000_000;

fn labelled(
    error: Diagnostic,
    problem: &Problem<'_>,
    edges: &[Edge],
    text: impl Fn(Edge) -> String,
) -> Diagnostic {
    edges.iter().take(LABELLED).fold(error, |error, &edge| {
        let (list, index) = problem.locate(edge);
        error.label(list.spans[index], text(edge))
    })
}

fn limit(problem: &Problem<'_>, edge: Edge) -> Exact {
    let (list, index) = problem.locate(edge);
    list.limit.number(index)
}

fn min(problem: &Problem<'_>, edge: Edge) -> Exact {
    let (list, index) = problem.locate(edge);
    list.min.number(index)
}

fn cost(problem: &Problem<'_>, edge: Edge) -> Exact {
    let (list, index) = problem.locate(edge);
    list.cost.number(index)
}

fn at_most(problem: &Problem<'_>, edge: Edge) -> String {
    let verb = match edge {
        Edge::Branch(_) => "carries",
        Edge::Source(_) if min(problem, edge).is_positive() => return at_least(problem, edge),
        Edge::Source(_) => "gives",
        Edge::Sink(_) => "takes",
    };
    format!("{verb} at most {}", limit(problem, edge))
}

fn at_least(problem: &Problem<'_>, edge: Edge) -> String {
    match edge {
        Edge::Source(_) => format!("is to give {}", min(problem, edge)),
        _ => format!("needs at least {}", min(problem, edge)),
    }
}

impl Network {
    fn names(&self, edges: &[Edge]) -> String {
        listed(edges.iter().map(|&edge| self.edge_name(edge)))
    }

    pub(crate) fn explain(&self, halt: Halt, problem: &Problem<'_>) -> Outcome {
        match halt {
            Halt::Stopped => Outcome::stopped("nothing is proven yet"),
            Halt::Infeasible(cut) => {
                Outcome::failed(Status::Infeasible, self.obstacle(&cut, problem))
            }
            Halt::Unbounded(cycle) => {
                let gain = -cycle.iter().map(|&edge| cost(problem, edge)).sum::<Exact>();
                let message = format!(
                    "the cost has no lower bound: each unit sent round {} gains {gain}",
                    self.names(&cycle)
                );
                let error = DiagnosticCode::UnboundedCycle
                    .error(message)
                    .hint("give one of these branches a capacity, or check their costs");
                Outcome::failed(
                    Status::Unbounded,
                    labelled(error, problem, &cycle, |edge| {
                        format!("unlimited, at {}", cost(problem, edge))
                    }),
                )
            }
        }
    }

    fn obstacle(&self, cut: &[(Edge, Crossing)], problem: &Problem<'_>) -> Diagnostic {
        let crossing =
            |way| cut.iter().filter(move |&&(_, crossing)| crossing == way).map(|&(edge, _)| edge);
        let forcing: Vec<_> =
            crossing(Crossing::In).filter(|&edge| !min(problem, edge).is_zero()).collect();
        let limiting: Vec<_> = crossing(Crossing::Out).collect();
        let forced: Exact = forcing.iter().map(|&edge| min(problem, edge)).sum();
        let room: Exact = limiting.iter().map(|&edge| limit(problem, edge)).sum();
        let mut need = if forcing.is_empty() {
            "no flow is forced".to_owned()
        } else {
            format!("{forced} must pass {}", self.names(&forcing))
        };
        let way = if limiting.is_empty() {
            "there is no way for it".to_owned()
        } else {
            format!("only {room} can pass {}", self.names(&limiting))
        };
        // Only `--supply` gives a source a min.
        let is_source = |edge: &Edge| matches!(edge, Edge::Source(_));
        let (code, lead, hint) = if forcing.iter().any(is_source) {
            let hint =
                text!["ask for less with ", Control::Supply, ", or raise one of these limits"];
            (DiagnosticCode::InfeasibleSupply, "these outputs cannot be shipped", hint)
        } else {
            let hint = "lower a least flow, raise a limit, or add a branch";
            (DiagnosticCode::InfeasibleMin, "the least flows cannot be met", hint.into())
        };
        if forcing.iter().all(is_source) && !forcing.is_empty() {
            need = format!("{forced} must leave {}", self.names(&forcing));
        }
        let error = code.error(format!("{lead}: {need}, but {way}"));
        let error = labelled(error, problem, &forcing, |edge| at_least(problem, edge));
        labelled(error, problem, &limiting, |edge| at_most(problem, edge)).hint(hint)
    }

    pub(super) fn endless_path(&self, path: &[Edge], problem: &Problem<'_>) -> Outcome {
        let message = format!("the flow has no upper bound: nothing limits {}", self.names(path));
        let error = DiagnosticCode::UnboundedPath.error(message).hint(text![
            "give one of them a limit, or ask ",
            Control::Solve,
            " for one flow with ",
            Control::At.with("flow=")
        ]);
        Outcome::failed(
            Status::Unbounded,
            labelled(error, problem, path, |_| "unlimited".to_owned()),
        )
    }

    /// At the greatest flow: why some demand is unmet, if every sink has one and that is so.
    pub(crate) fn shortfall(&self, run: &Run<'_>) -> Option<Diagnostic> {
        let demand = run.problem.sinks.total_limit()?;
        let message =
            || format!("only {} of the demand of {demand} can be delivered", run.total_flow());
        if hungry_sinks(run).is_empty() {
            return None;
        }
        let error = self.bottleneck(DiagnosticCode::InfeasibleDemand, message(), run);
        let gap = &demand - run.total_flow();
        if &gap * Exact::from(ROUNDING_SHARE) >= demand {
            return Some(error);
        }
        Some(error.hint(text![
            format!("the shortfall of {gap} looks like rounding; "),
            Control::At.with("flow=max"),
            " ships what there is"
        ]))
    }

    /// At the end of the curve nearest to `flow`: why that cannot be reached.
    pub(super) fn off_the_curve(&self, flow: &Exact, run: &Run<'_>) -> Diagnostic {
        let (reached, problem) = (run.total_flow(), run.problem);
        if *flow > reached {
            return self.bottleneck(
                DiagnosticCode::InfeasibleFlow,
                format!("a flow of {flow} is too much: at most {reached} can be delivered"),
                run,
            );
        }
        let binding: Vec<_> = problem
            .edges()
            .filter(|&edge| min(problem, edge).is_positive() && !run.slack(edge).1)
            .collect();
        let error = DiagnosticCode::InfeasibleFlow
            .error(format!("a flow of {flow} is too little: the least possible is {reached}"));
        labelled(error, problem, &binding, |edge| at_least(problem, edge))
            .hint("the plan given is the cheapest for that least flow")
    }

    /// Points at the full edges nearest to the sinks that could take more.
    fn bottleneck(&self, code: DiagnosticCode, message: String, run: &Run<'_>) -> Diagnostic {
        let (problem, hungry) = (run.problem, hungry_sinks(run));
        let starved = starved_nodes(run, &hungry);
        let crosses = |edge: Edge, inward: bool| {
            let (list, index) = problem.locate(edge);
            let [from, to] = list.ends[index].map(|node| starved[node as usize]);
            match edge {
                Edge::Branch(_) => from != to && to == inward,
                Edge::Source(_) => inward && to,
                Edge::Sink(_) => inward && hungry.is_empty(),
            }
        };
        let full: Vec<_> = problem.edges().filter(|&edge| crosses(edge, true)).collect();
        let draining: Vec<_> = problem
            .edges()
            .filter(|&edge| crosses(edge, false) && !min(problem, edge).is_zero())
            .collect();
        let (cause, hint) = match (full.is_empty(), hungry.is_empty()) {
            (true, true) => ("there is no sink".to_owned(), "add a `sinks` table"),
            (true, false) => (
                format!("nothing leads from a source to {}", self.names(&hungry)),
                "add a branch, or check the names and directions",
            ),
            _ => (
                format!("the bottleneck is {}", self.names(&full)),
                "to deliver more, raise one of these limits",
            ),
        };
        let error = labelled(code.error(format!("{message}; {cause}")), problem, &full, |edge| {
            at_most(problem, edge)
        });
        let error = labelled(error, problem, &draining, |edge| at_least(problem, edge));
        labelled(error, problem, &hungry, |sink| {
            format!("gets {}", run.scales.amount.exact(run.whole_flow(sink)))
        })
        .hint(hint)
    }
}

fn hungry_sinks(run: &Run<'_>) -> Vec<Edge> {
    (0..run.problem.sinks.len() as u32)
        .map(|sink| Edge::Sink(SinkId(sink)))
        .filter(|&sink| run.slack(sink).0)
        .collect()
}

/// For each node, whether more could flow from it to a hungry sink.
fn starved_nodes(run: &Run<'_>, hungry: &[Edge]) -> Vec<bool> {
    let problem = run.problem;
    // Each way that flow could be added, as (to, from), sorted.
    let mut ways: Vec<(u32, u32)> = Vec::new();
    for (index, &[from, to]) in problem.branches.ends.iter().enumerate() {
        let (rises, falls) = run.slack(Edge::Branch(BranchId(index as u32)));
        ways.extend(rises.then_some((to, from)).into_iter().chain(falls.then_some((from, to))));
    }
    ways.sort_unstable();
    let mut starved = vec![false; problem.nodes as usize];
    let mut open: Vec<u32> =
        hungry.iter().map(|&sink| problem.sinks.ends[problem.locate(sink).1][0]).collect();
    while let Some(node) = open.pop() {
        if !std::mem::replace(&mut starved[node as usize], true) {
            let first = ways.partition_point(|&(to, _)| to < node);
            open.extend(
                ways[first..].iter().take_while(|&&(to, _)| to == node).map(|&(_, from)| from),
            );
        }
    }
    starved
}
