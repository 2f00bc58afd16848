//! A project's steps as JSON or CSV.

use npl_dsl::project::trace::{ActivityState, Limit, NodeLabel, Start, Step, Term};

use super::text::sum;
use crate::present::output::Datum;
use crate::present::trace::{network, theta_matrix};

/// The numbers of a step, then its path and limits in words.
pub(crate) const COLUMNS: [&str; 8] =
    ["step", "action", "at", "objective", "price", "theta", "path", "limits"];

fn numbers(step: &Step<'_>) -> [Datum<'static>; 6] {
    let [at, objective, price] = [&step.at, &step.objective, &step.price].map(Datum::from);
    [
        Datum::count(step.number),
        step.action.name().into(),
        at,
        objective,
        price,
        step.theta.as_ref().into(),
    ]
}

pub(crate) fn row(step: &Step<'_>) -> Vec<Datum<'static>> {
    let limits = step.limits.iter().map(|limit| format!("{}: {}", limit.rule, limit.reason));
    let path = sum(&step.path, |term| term.symbol.clone());
    numbers(step).into_iter().chain([path.into(), limits.collect()]).collect()
}

pub(crate) fn record(step: Step<'_>) -> Datum<'_> {
    let term = |term: Term| {
        let sign = Datum::Number(if term.is_added { 1 } else { -1 }.into());
        Datum::record([("symbol", term.symbol.into()), ("sign", sign), ("time", term.time.into())])
    };
    let limit = |limit: Limit| {
        Datum::record([("rule", limit.rule.into()), ("reason", limit.reason.into())])
    };
    let numbers = numbers(&step);
    let lists =
        [step.path.into_iter().map(term).collect(), step.limits.into_iter().map(limit).collect()];
    let keys = ["name", "t_i", "t_j", "y", "f", "g", "h", "delta_i", "delta_j", "sigma"];
    let jobs = step.activities.iter().map(|job| Datum::record(keys.into_iter().zip(cells(job))));
    let fields = COLUMNS.into_iter().zip(numbers.into_iter().chain(lists));
    let start = |it: Start| {
        Datum::record([
            ("node", it.node.into()),
            ("theta", it.theta.into()),
            ("path", it.path.into_iter().map(term).collect()),
        ])
    };
    let labelled = |it: NodeLabel| {
        Datum::record([("node", it.node.into()), ("label", network::data::label(it.label))])
    };
    let more = [
        ("activities", jobs.collect()),
        ("starts", step.starts.into_iter().map(start).collect()),
        ("labels", step.labels.into_iter().map(labelled).collect()),
    ];
    Datum::record(fields.chain(more).chain(theta_matrix::field(step.theta_matrix)))
}

/// An activity's name, `t_i`, `t_j`, `y`, `f`, `g`, `h`, `δ_i`, `δ_j` and `σ`.
pub(crate) fn cells<'a>(job: &ActivityState<'a>) -> [Datum<'a>; 10] {
    let [t_i, t_j] = job.times.each_ref().map(Datum::from);
    let [g, h] = job.margins.each_ref().map(Datum::from);
    let [delta_i, delta_j] =
        [0, 1].map(|end| job.deltas.map(|it| Datum::count(it[end].into())).into());
    let [y, f] = [&job.duration, &job.flow].map(Datum::from);
    [job.name.into(), t_i, t_j, y, f, g, h, delta_i, delta_j, job.sigma.as_ref().into()]
}
