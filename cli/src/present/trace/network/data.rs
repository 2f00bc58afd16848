//! A trace as JSON, whole, or as CSV, a row for each step.

use std::io::{self, Write};
use std::time::Duration;

use npl_dsl::Outcome;
use npl_dsl::network::trace::{Action, Label, Margin, Path, Potential, Setup, Step};

use super::StepWriter;
use crate::present::Frame;
use crate::present::output::{Csv, Datum, Json};
use crate::present::trace::theta_matrix;

fn sign(forward: bool) -> Datum<'static> {
    Datum::Number(if forward { 1 } else { -1 }.into())
}

pub(crate) fn label(label: Label) -> Datum<'static> {
    let (forward, from) = label.via.unzip();
    Datum::record([
        ("sign", forward.map(sign).into()),
        ("from", from.into()),
        ("h", label.amount.into()),
    ])
}

fn potential(potential: Potential) -> Datum<'static> {
    let fields = [
        ("node", potential.node.into()),
        ("value", potential.value.into()),
        ("sum", potential.sum.into()),
    ];
    let labelled = potential.label.map(|it| ("label", label(it)));
    Datum::record(fields.into_iter().chain(labelled))
}

fn path(path: Path) -> Datum<'static> {
    let hops = path.hops.into_iter().map(|hop| {
        let xi = ("xi", sign(hop.forward));
        Datum::record([("from", hop.from.into()), ("to", hop.to.into()), xi])
    });
    Datum::record([
        ("symbol", path.symbol.into()),
        ("amount", path.amount.into()),
        ("price", path.price.into()),
        ("hops", hops.collect()),
    ])
}

fn margin(margin: Margin) -> Datum<'static> {
    Datum::record([
        ("node", margin.node.into()),
        ("flow", margin.flow.into()),
        ("left", margin.left.into()),
    ])
}

fn record(step: Step) -> Datum<'static> {
    let limits = step.limits.into_iter().map(|limit| {
        Datum::record([
            ("thetas", limit.thetas.into_iter().collect()),
            ("most", limit.value.into()),
            ("reason", limit.reason.into()),
            ("rule", limit.rule.into()),
            ("binds", limit.binds.into()),
        ])
    });
    let rho = step
        .rho
        .into_iter()
        .map(|(symbol, rho)| Datum::record([("symbol", symbol.into()), ("value", sign(rho > 0))]));
    let branches = step.plan.into_iter().map(|flow| {
        Datum::record([
            ("symbol", flow.symbol.into()),
            ("from", flow.from.into()),
            ("to", flow.to.into()),
            ("flow", flow.flow.into()),
            ("change", flow.change.into()),
        ])
    });
    let potentials = step.potentials.into_iter().map(potential);
    Datum::record(
        [
            ("step", Datum::count(step.number)),
            ("action", step.action.name().into()),
            ("at", step.at.into()),
            ("objective", step.objective.into()),
            ("price", step.price.into()),
            ("theta", step.theta.into()),
            ("potentials", potentials.collect()),
            ("paths", step.paths.into_iter().map(path).collect()),
            ("limits", limits.collect()),
            ("rho", rho.collect()),
            ("branches", branches.collect()),
            ("sources", step.sources.into_iter().map(margin).collect()),
            ("sinks", step.sinks.into_iter().map(margin).collect()),
        ]
        .into_iter()
        .chain(theta_matrix::field(step.theta_matrix)),
    )
}

pub(crate) struct JsonSteps<'w> {
    json: Json<'w>,
    has_started: bool,
    /// The last search, which moves nothing and so is not among the steps.
    end: Option<Step>,
}

impl<'w> JsonSteps<'w> {
    pub(crate) fn open(out: &'w mut dyn Write, frame: &Frame<'_>) -> io::Result<Self> {
        Ok(Self { json: frame.open_json(out)?, has_started: false, end: None })
    }
}

impl StepWriter for JsonSteps<'_> {
    fn step(&mut self, setup: &Setup, step: Step) -> io::Result<()> {
        match step.action {
            Action::Start => {
                self.has_started = true;
                self.json.field("method", setup.method.name())?;
                self.json.field("on_curve", setup.keeps_to_curve)?;
                self.json.field("start", record(step))?;
                self.json.open_list("steps")
            }
            Action::Send | Action::Raise => self.json.item(&record(step)),
            _ => {
                self.end = Some(step);
                Ok(())
            }
        }
    }

    fn close(mut self, frame: &Frame<'_>, outcome: &Outcome, solving: Duration) -> io::Result<()> {
        if !self.has_started {
            self.json.open_list("steps")?;
        }
        self.json.close_list()?;
        self.json.field("end", self.end.map(record))?;
        frame.close_json(self.json, outcome, solving)
    }
}

pub(crate) struct CsvSteps<'w>(Csv<'w>);

impl<'w> CsvSteps<'w> {
    pub(crate) fn open(out: &'w mut dyn Write) -> io::Result<Self> {
        let mut csv = Csv::new(out);
        let columns = ["step", "action", "flow", "cost", "price", "theta", "paths", "bound by"];
        csv.row(&columns.map(Datum::from))?;
        Ok(Self(csv))
    }
}

impl StepWriter for CsvSteps<'_> {
    fn step(&mut self, _: &Setup, step: Step) -> io::Result<()> {
        let is_used = |path: &&Path| path.amount.as_ref().is_none_or(|it| !it.is_zero());
        let binding = step.limits.into_iter().filter(|limit| limit.binds);
        self.0.row(&[
            Datum::count(step.number),
            step.action.name().into(),
            step.at.into(),
            step.objective.into(),
            step.price.into(),
            step.theta.into(),
            step.paths.iter().filter(is_used).map(Path::route).collect(),
            binding.map(|limit| limit.reason).collect(),
        ])
    }

    fn close(self, _: &Frame<'_>, _: &Outcome, _: Duration) -> io::Result<()> {
        self.0.close()
    }
}
