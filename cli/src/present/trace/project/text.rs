//! A project's steps for reading beside §4.

use std::io::{self, Write};

use npl_dsl::Method;
use npl_dsl::Model;
use npl_dsl::project::trace::{Action, Step, Term};

use super::data::cells;
use crate::present::output::{Listing, ROWS_SHOWN, heading, number, safe, table};
use crate::present::trace::{network, theta_matrix};

const SYMBOLS: &str = "\
λ is the duration, and μ the cost of a unit of time. An activity runs between the times t_i and t_j, and takes y:
at most D and at least d. A flow f passes through it, and f + g − h is its crash rate c, or 0 if it cannot be shortened.";

pub(crate) struct Text<'a> {
    /// Until the heading is written.
    model: Option<&'a Model>,
    method: Method,
}

impl<'a> Text<'a> {
    pub(crate) fn new(model: &'a Model, method: Method) -> Self {
        Self { model: Some(model), method }
    }

    fn open(&self, out: &mut dyn Write, model: &Model) -> io::Result<()> {
        let (name, more) = if self.method == Method::ManySources {
            (
                "The method for many sources (§6, Remark 2): each starting activity is a source, and one Θ-matrix serves them all.",
                "\nThose whose paths are longest send at once, each its own θ, and μ is the sum of their flows.",
            )
        } else if self.method == Method::Iri {
            ("Iri's method (§4.2): the Θ-matrix gives the times at the flow μ, then μ rises.", "")
        } else {
            (
                "Kelley and Fulkerson's method (§4.1): labelling finds the most flow at the duration λ, then λ falls.",
                "\nδ is 0 at a labelled node and 1 elsewhere. As λ falls by θ, t falls by θδ and y by θσ.",
            )
        };
        heading(out, model, name)?;
        writeln!(out, "{SYMBOLS}{more}")
    }

    pub(crate) fn step(&mut self, out: &mut dyn Write, step: &Step<'_>) -> io::Result<()> {
        if let Some(model) = self.model.take() {
            self.open(out, model)?;
        }
        let [at, cost, price] = [&step.at, &step.objective, &step.price].map(number);
        let (count, theta) = (step.number, step.theta.as_ref().map(number).unwrap_or_default());
        let title = match step.action {
            Action::Start => format!("Start: λ = {at} and μ = 0. The cost is {cost}."),
            Action::Send if self.method != Method::FordFulkerson => {
                format!(
                    "Step {count}: λ = {at}, at a cost of {cost}. μ rises by θ0 = {theta}, to {price}."
                )
            }
            Action::Send => {
                format!("Step {count}: the end is labelled. μ rises by {theta}, to {price}.")
            }
            Action::Shorten => format!(
                "Step {count}: the end is not labelled. λ falls by θ0 = {theta}, to {at}. The cost is {cost}."
            ),
            _ => format!(
                "Step {count}: this path takes any flow, so λ = {at} is the shortest duration. The cost is {cost}."
            ),
        };
        writeln!(out, "\n{title}")?;
        step.theta_matrix.iter().try_for_each(|matrix| theta_matrix::write(out, matrix, "τ"))?;
        if !step.labels.is_empty() {
            let rows = step
                .labels
                .iter()
                .map(|it| [it.node.as_str().into(), network::text::label(&it.label).into()]);
            table(out, Listing::new(["node", "label"], rows), ROWS_SHOWN)?;
            writeln!(out)?;
        }
        let length = |path: &[Term]| {
            format!(
                "λ = {} = {}",
                sum(path, |term| safe(&term.symbol).into_owned()),
                sum(path, |term| number(&term.time))
            )
        };
        for start in step.starts.iter().take(ROWS_SHOWN) {
            writeln!(
                out,
                "  θ({}) = {}, along {}",
                safe(&start.node),
                number(&start.theta),
                length(&start.path)
            )?;
        }
        if !step.path.is_empty() && step.starts.is_empty() {
            writeln!(out, "  {}", length(&step.path))?;
        }
        // Labelling's amounts have no θ in the paper.
        let has_theta = self.method != Method::FordFulkerson || step.action == Action::Shorten;
        for limit in &step.limits {
            writeln!(
                out,
                "  {}: {}",
                if has_theta { limit.rule } else { "limit" },
                safe(&limit.reason)
            )?;
        }
        if has_theta || step.action == Action::Start {
            let columns = ["activity", "t_i", "t_j", "y", "f", "g", "h", "δ_i", "δ_j", "σ"];
            table(out, Listing::new(columns, step.activities.iter().map(cells)), ROWS_SHOWN)?;
        }
        Ok(())
    }
}

/// The terms with their signs between them.
pub(crate) fn sum(terms: &[Term], show: impl Fn(&Term) -> String) -> String {
    let signed = |(position, term): (usize, &Term)| {
        let (sign, text) = match (position, term.is_added) {
            (0, true) => ("", show(term)),
            (0, false) => ("−", show(term)),
            (_, true) => (" + ", show(term)),
            (_, false) => (" − ", show(term)),
        };
        if text.starts_with('-') { format!("{sign}({text})") } else { format!("{sign}{text}") }
    };
    terms.iter().enumerate().map(signed).collect()
}
