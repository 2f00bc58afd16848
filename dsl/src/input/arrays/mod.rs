//! Reads a network or a transport table from arrays of numbers, as a graph or a matrix library holds it.
//!
//! Nodes are told apart by their positions, and there are no formulas, so no sheet is made. The
//! texts that diagnostics point into are written here.

mod graph;
mod matrix;
mod numbers;

pub use graph::read_graph;
pub use matrix::read_matrix;
pub use numbers::Numbers;

use std::fmt::Write;
use std::ops::Range;

use super::cell::Content;
use crate::base::{Diagnostic, DiagnosticCode, Exact, Names, Report, Span, usage};
use crate::model::network::Graph;

/// The text of a table, which is written a cell at a time.
#[derive(Default)]
struct Page {
    text: String,
}

impl Page {
    /// Starts a line with a name, and gives where it stands.
    fn line(&mut self, name: &str) -> Range<usize> {
        self.text += if self.text.is_empty() { "" } else { "\n" };
        let start = self.text.len();
        self.text += name;
        start..self.text.len()
    }

    /// Adds a cell to the line, and gives where it stands.
    fn cell(&mut self, text: &str) -> Range<usize> {
        self.text += " | ";
        self.text += text;
        self.text.len() - text.len()..self.text.len()
    }

    /// Adds one of some numbers as a cell. Small whole ones are the rule, and formatting would take
    /// longer over them than all the rest of reading.
    fn number(&mut self, numbers: &Numbers, index: usize) -> Range<usize> {
        let start = self.cell("").start;
        match *numbers.get(index) {
            Content::Float(float) if f64::from(float as u32) == float => self.digits(float as u32),
            // Writing to a `String` cannot fail.
            ref other => write!(self.text, "{other}").unwrap_or_default(),
        }
        start..self.text.len()
    }

    fn digits(&mut self, whole: u32) {
        if whole >= 10 {
            self.digits(whole / 10);
        }
        self.text.push(char::from(b'0' + (whole % 10) as u8));
    }
}

fn require_count(what: &str, given: usize, count: usize, per: &str) -> Result<(), Diagnostic> {
    if given == count {
        return Ok(());
    }
    Err(usage(format!("the number of {what} is {given}, and must be {count}"))
        .hint(format!("give one for each {per}")))
}

/// A query finds a node whatever the case and spacing of its name, so names that differ in no
/// more than that each get their position added.
fn distinct(mut names: Vec<String>, report: &mut Report) -> Vec<String> {
    loop {
        let mut seen = Names::default();
        let classes: Vec<usize> = names.iter().map(|name| seen.enter(name).0 as usize).collect();
        if seen.spellings().len() == names.len() {
            return names;
        }
        let mut sizes = vec![0; names.len()];
        classes.iter().for_each(|&class| sizes[class] += 1);
        let mut alike = (0..names.len()).filter(|&node| sizes[classes[node]] > 1).peekable();
        if let Some(&first) = alike.peek() {
            let name = &names[first];
            let message =
                format!("some nodes have the same name but for case and spacing, such as `{name}`");
            let hint =
                format!("each is a node of its own, named with its position: `{name} #{first}`");
            report.push(DiagnosticCode::NetworkRepeatedNode.note(message).hint(hint));
        }
        alike.for_each(|node| names[node] += &format!(" #{node}"));
    }
}

/// Raises the greatest supply, if the supplies fall short of the demands by no more than `tolerance`
/// of them, as floats that were meant to have one sum do. Whole numbers are taken at their word.
fn balance(graph: &mut Graph, tolerance: f64, report: &mut Report) {
    let (Some(supply), Some(demand)) = (graph.sources.total_limit(), graph.sinks.total_limit())
    else {
        return;
    };
    let shortfall = &demand - supply;
    let limits = [&graph.sources.limit, &graph.sinks.limit];
    if !shortfall.is_positive()
        || shortfall > demand * Exact::shortest(tolerance).unwrap_or_default()
        || limits.iter().flat_map(|column| column.others()).all(|amount| amount.is_whole())
    {
        return;
    }
    let sources = &mut graph.sources;
    let Some(greatest) = (0..sources.len()).max_by_key(|&row| sources.limit.number(row)) else {
        return;
    };
    let message = format!(
        "the supplies fall short of the demands by {:e}, which is taken as the rounding of floats",
        shortfall.to_f64()
    );
    sources.limit.set(greatest, (sources.limit.number(greatest) + shortfall).into());
    report.push(
        DiagnosticCode::TransportTotal
            .note(message)
            .label(sources.spans[greatest], "this supply is raised by so much")
            .hint("exact fractions are taken as they are"),
    );
}

fn not_finite(what: &str, span: Span) -> Diagnostic {
    DiagnosticCode::ValueNotFinite
        .error(format!("{what} is minus infinity"))
        .label(span, "here")
        .hint("give a finite number")
}
