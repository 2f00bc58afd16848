//! A trace for reading, laid out like the worked example of §7.

use std::io::{self, Write};
use std::time::Duration;

use npl_dsl::Method;
use npl_dsl::network::Transport;
use npl_dsl::network::trace::{Action, Label, Margin, Setup, Step};
use npl_dsl::{Exact, Model, Outcome};

use super::StepWriter;
use crate::present::Frame;
use crate::present::output::{Datum, Listing, ROWS_SHOWN, heading, number, safe, table};
use crate::present::plan::transport::{is_readable, limit, matrix};
use crate::present::trace::theta_matrix;

pub(crate) struct Text<'a> {
    out: &'a mut dyn Write,
    model: &'a Model,
    /// The table, if it is small enough for a tableau.
    transport: Option<&'a Transport>,
    /// The flow and the cost so far.
    reached: Option<String>,
}

fn introduction(setup: &Setup) -> Vec<String> {
    let method = match setup.method {
        Method::FordFulkerson => {
            "Ford and Fulkerson's method (§3.1): labelling sends all it can at the price λ, then θ0 raises λ."
        }
        Method::ManySources => {
            "The method for many sources (§6): one set of potentials serves them all, and each sends its θ."
        }
        _ => {
            "Iri's method (§3.2): the Θ-matrix gives the potentials and a path, then θ0 raises the flow μ."
        }
    };
    let notes = [
        (
            setup.is_chosen,
            "The fast engine has no steps to show, so this one was chosen; --method picks another.",
        ),
        (
            !setup.keeps_to_curve,
            "Each plan is the cheapest for its sources' outputs. Only the last is sure to be on the curve.",
        ),
        (
            setup.keeps_to_curve && setup.method == Method::ManySources,
            "Not every source will give all it has, so only the cheapest send in each step.",
        ),
        (
            setup.is_prepared,
            "With least flows or negative costs, the start is the cheapest plan for the least total flow.",
        ),
    ];
    let symbols = format!(
        "d is a cost, c a capacity and x a flow. Node {} feeds the sources, and the sinks drain into {}.",
        setup.origin, setup.destination
    );
    let notes = notes.into_iter().filter(|note| note.0).map(|note| note.1);
    let lines = [method].into_iter().chain(notes).map(str::to_owned);
    let slack =
        "On a branch (i,j), d + u(j) − u(i) is w′ if it is positive, and −w if it is negative.";
    let slack = (setup.method == Method::FordFulkerson).then(|| slack.to_owned());
    lines.chain([symbols]).chain(slack).collect()
}

fn value(value: Option<&Exact>) -> String {
    value.map_or("∞".to_owned(), number)
}

pub(crate) fn label(label: &Label) -> String {
    let via = match &label.via {
        Some((true, from)) => format!("+{from}"),
        Some((false, from)) => format!("−{from}"),
        None => "*".to_owned(),
    };
    format!("({via}, {})", value(label.amount.as_ref()))
}

impl<'a> Text<'a> {
    pub(crate) fn new(
        out: &'a mut dyn Write,
        model: &'a Model,
        transport: Option<&'a Transport>,
    ) -> Self {
        Self {
            out,
            model,
            transport: transport.filter(|transport| is_readable(transport)),
            reached: None,
        }
    }

    fn line(&mut self, text: &str) -> io::Result<()> {
        writeln!(self.out, "{}", safe(text))
    }

    fn section(&mut self, title: &str, listing: Listing<'_>) -> io::Result<()> {
        self.line(title)?;
        table(self.out, listing, ROWS_SHOWN)?;
        writeln!(self.out)
    }

    fn search(&mut self, setup: &Setup, step: &Step) -> io::Result<()> {
        let is_labelling = setup.method == Method::FordFulkerson;
        let title = match step.action {
            _ if !is_labelling => "(a) Potentials, by the Θ recursion",
            Action::Send | Action::Ray => "(a) Labelling reaches the sink",
            _ => {
                "(a) Labelling stops short of the sink: σ is 1 on the labelled set I, and 0 on the rest, J"
            }
        };
        if step.potentials.iter().all(|it| it.value.is_none()) {
            return self
                .line("(a) No more can reach a sink from any node, so every potential is ∞.");
        }
        let has_sigma = is_labelling && step.paths.is_empty();
        let rows = step.potentials.iter().map(|potential| {
            let sigma = Datum::count(potential.label.is_some().into());
            [
                potential.symbol.as_str().into(),
                limit(potential.value.as_ref()),
                potential.label.as_ref().map(label).into(),
                has_sigma.then_some(sigma).into(),
                potential.sum.as_deref().into(),
            ]
        });
        self.line(title)?;
        step.theta_matrix
            .iter()
            .try_for_each(|matrix| theta_matrix::write(self.out, matrix, "v"))?;
        table(
            self.out,
            Listing::new(["potential", "value", "label", "σ", "as a sum"], rows),
            ROWS_SHOWN,
        )?;
        writeln!(self.out)
    }

    fn paths(&mut self, step: &Step) -> io::Result<()> {
        let is_back = step.paths.iter().flat_map(|it| &it.hops).any(|it| !it.forward);
        let note =
            if is_back { ": 1 along a branch (→), and −1 against one (←)" } else { "" };
        if let [path] = &step.paths[..] {
            self.line(&format!("(b) Path ξ{note}"))?;
            let price = number(&path.price);
            self.line(&format!("  {}, at {price} a unit", path.route()))?;
            return writeln!(self.out);
        }
        let rows = step.paths.iter().map(|path| {
            let symbol = path.symbol.as_str().into();
            [symbol, (&path.price).into(), path.route().into()]
        });
        let listing = Listing::new(["for", "price", "path"], rows);
        self.section(&format!("(b) Paths ξ{note}"), listing)
    }

    fn rho(&mut self, step: &Step) -> io::Result<()> {
        if step.rho.is_empty() {
            return self.line("(b) ρ is 0 on every branch").and(writeln!(self.out));
        }
        let rows = (step.rho.iter())
            .map(|(symbol, rho)| [symbol.as_str().into(), Exact::from(i32::from(*rho)).into()]);
        let title = "(b) ρ, which is 0 on the other branches";
        self.section(title, Listing::new(["branch", "ρ"], rows))
    }

    fn limits(&mut self, step: &Step) -> io::Result<()> {
        let rows = step.limits.iter().map(|limit| {
            [
                format!("{} ≤ {}", limit.thetas.join(" + "), number(&limit.value)).into(),
                limit.reason.as_str().into(),
                limit.rule.into(),
                limit.binds.then_some("binds").into(),
            ]
        });
        let columns = ["limit", "which is", "rule", ""];
        self.section("(c) Limits", Listing::new(columns, rows))
    }

    /// The tableau of §7, or else the branches in use.
    fn plan(&mut self, title: &str, step: &Step) -> io::Result<()> {
        let Some(transport) = self.transport else {
            let mut flows: Vec<_> = step.plan.iter().collect();
            // What is cut short should be what did not change.
            if flows.len() > ROWS_SHOWN {
                flows.sort_by_key(|flow| flow.change.is_zero());
            }
            let rows = flows.into_iter().map(|flow| {
                let change = Some(&flow.change).filter(|change| !change.is_zero());
                [flow.symbol.as_str().into(), (&flow.flow).into(), change.into()]
            });
            return self.section(title, Listing::new(["branch", "flow", "change"], rows));
        };
        self.line(title)?;
        let left = |margins: &[Margin]| margins.iter().map(|it| limit(it.left.as_ref())).collect();
        let given = step.sources.iter().map(|it| (&it.flow).into()).collect();
        let flow = |route| {
            let found = step.plan.binary_search_by_key(&route, |flow| flow.branch);
            found.map_or(Exact::ZERO, |index| step.plan[index].flow.clone())
        };
        let beside = [("μ", given), ("supply left", left(&step.sources))];
        let below = [("demand left", left(&step.sinks))];
        matrix(self.out, transport, flow, &beside, &below)?;
        writeln!(self.out)
    }
}

impl StepWriter for Text<'_> {
    fn step(&mut self, setup: &Setup, step: Step) -> io::Result<()> {
        let reached = format!("μ = {} at a cost of {}", number(&step.at), number(&step.objective));
        let reached = self.reached.insert(reached).clone();
        let [theta, price] = [&step.theta, &step.price].map(|it| value(it.as_ref()));
        let is_labelling = setup.method == Method::FordFulkerson;
        if step.action == Action::Start {
            let lines = introduction(setup);
            self.model.title().map_or(Ok(()), |title| self.line(title))?;
            lines.iter().try_for_each(|line| self.line(line))?;
            writeln!(self.out)?;
            let lambda = step.price.as_ref().map(|_| format!(", and λ = {price}"));
            return self.plan(&format!("Start: {reached}{}", lambda.unwrap_or_default()), &step);
        }
        match step.action {
            Action::Send | Action::Raise => self.line(&format!("━━ Step {} ━━", step.number))?,
            _ => self.line("━━ The last search ━━")?,
        }
        self.search(setup, &step)?;
        match step.action {
            Action::Send => {
                self.paths(&step)?;
                self.limits(&step)?;
                let amounts: Vec<_> = (step.paths.iter().take(ROWS_SHOWN))
                    .map(|path| format!("{} = {}", path.symbol, value(path.amount.as_ref())))
                    .collect();
                let sent = match setup.method {
                    Method::Iri => format!("θ0 = {theta}"),
                    _ if amounts.len() < step.paths.len() => format!("The θ's add up to {theta}"),
                    _ => amounts.join(", "),
                };
                self.plan(&format!("(d) {sent}, so {reached}"), &step)
            }
            Action::Raise => {
                self.rho(&step)?;
                self.limits(&step)?;
                self.line(&format!(
                    "(d) θ0 = {theta} is added to the potentials of I, so λ = {price}"
                ))?;
                writeln!(self.out)
            }
            Action::Ray => {
                self.paths(&step)?;
                self.line(&format!(
                    "Nothing limits this path: any amount more can be sent at {price} a unit."
                ))
            }
            _ => self.line(match setup.method {
                _ if is_labelling => {
                    "No branch from I to J limits θ, so no price brings more flow."
                }
                Method::Iri => "The source's potential is ∞, so no more can be sent.",
                _ => {
                    "No source has both supply left and a finite potential, so no more can be sent."
                }
            }),
        }
    }

    fn close(self, _: &Frame<'_>, outcome: &Outcome, _: Duration) -> io::Result<()> {
        let Some(reached) = self.reached else {
            return heading(self.out, self.model, &format!("No steps: {}.", outcome.status));
        };
        let plural = if outcome.steps == 1 { "" } else { "s" };
        writeln!(self.out, "After {} step{plural}, {reached}.", outcome.steps)
    }
}
