//! Whether two models are the same problem, whatever their names and wherever they are written.

use crate::base::Exact;
use crate::model::Body;
use crate::model::network::{Edges, Network};
use crate::model::program::{Item, Program};
use crate::model::project::{Activity, Project, Stated};

pub(super) fn is_same(a: &Body, b: &Body) -> bool {
    match (a, b) {
        (Body::Network(a), Body::Network(b)) => same_network(a, b),
        (Body::Transport(a), Body::Transport(b)) => {
            a.maximises() == b.maximises() && same_network(&a.network, &b.network)
        }
        (Body::Project(a), Body::Project(b)) => same_project(a, b),
        (Body::Program(a), Body::Program(b)) => same_program(a, b),
        _ => false,
    }
}

fn all_alike<T>(a: &[T], b: &[T], is_alike: impl Fn(&T, &T) -> bool) -> bool {
    a.len() == b.len() && a.iter().zip(b).all(|(a, b)| is_alike(a, b))
}

fn same_network(a: &Network, b: &Network) -> bool {
    let numbers =
        |edges: &Edges, at| [&edges.min, &edges.limit, &edges.cost].map(|column| column.limit(at));
    let same_edges = |a: &Edges, b: &Edges| {
        a.ends == b.ends && (0..a.len()).all(|at| numbers(a, at) == numbers(b, at))
    };
    (a.graph.nodes, &a.two_way, &a.gains) == (b.graph.nodes, &b.two_way, &b.gains)
        && same_edges(&a.graph.branches, &b.graph.branches)
        && same_edges(&a.graph.sources, &b.graph.sources)
        && same_edges(&a.graph.sinks, &b.graph.sinks)
}

fn same_project(a: &Project, b: &Project) -> bool {
    fn window(activity: &Activity) -> [Option<&Exact>; 2] {
        [&activity.release, &activity.deadline].map(|it| it.as_ref().map(|it: &Stated| &it.value))
    }
    let same_activity = |a: &Activity, b: &Activity| {
        window(a) == window(b)
            && all_alike(&a.points, &b.points, |a, b| a.duration == b.duration && a.cost == b.cost)
    };
    a.overhead == b.overhead
        && all_alike(a.due.as_slice(), b.due.as_slice(), |a, b| {
            a.date == b.date && a.penalty == b.penalty
        })
        && all_alike(&a.activities, &b.activities, same_activity)
        && all_alike(&a.links, &b.links, |a, b| (a.from, a.to, &a.lag) == (b.from, b.to, &b.lag))
}

fn same_program(a: &Program, b: &Program) -> bool {
    let same_bounds = |a: &Item, b: &Item| a.lower == b.lower && a.upper == b.upper;
    (a.maximize, &a.constant) == (b.maximize, &b.constant)
        && all_alike(&a.parameters, &b.parameters, |a, b| a.from == b.from && a.to == b.to)
        && all_alike(&a.variables, &b.variables, |a, b| {
            a.cost == b.cost && same_bounds(&a.item, &b.item)
        })
        && all_alike(&a.constraints, &b.constraints, |a, b| {
            a.terms == b.terms && same_bounds(&a.item, &b.item)
        })
}
