//! `--supply`: sources that give exactly so much, the paper's `μ_l` (§6).

use std::collections::BTreeMap;

use super::solve::NoPlan;
use crate::base::{Control, DiagnosticCode, Exact, closest, fold, listed, text, usage};
use crate::model::network::{Edges, Network};
use crate::solve::engine::Problem;
use crate::solve::{Outcome, Status};

/// The sources' rows, with those of the named nodes held at their outputs.
pub(super) struct Pinned {
    pub(super) sources: Edges,
    /// For each named node: its rows from the cheapest, and its output.
    pub(super) nodes: Vec<(Vec<usize>, Exact)>,
}

impl Network {
    pub(super) fn pin(&self, supply: &[(String, Exact)]) -> Result<Pinned, NoPlan> {
        let edges = &self.graph.sources;
        let name = |row: usize| self.node_name(edges.ends[row][0]);
        let mut rows_of: BTreeMap<String, Vec<usize>> = BTreeMap::new();
        for row in (0..edges.len()).filter(|_| !supply.is_empty()) {
            rows_of.entry(fold(&name(row))).or_default().push(row);
        }
        let mut nodes: Vec<(Vec<usize>, Exact)> = Vec::new();
        for (node, output) in supply {
            let Some(rows) = rows_of.get_mut(&fold(node)).map(std::mem::take) else {
                let names: Vec<_> = (0..edges.len()).map(name).collect();
                let hint = match names.len() {
                    0 => "this model has no sources".to_owned(),
                    _ => format!("the sources are {}", listed(&names)),
                };
                let slip = closest(node, names.iter().map(|name| &**name));
                return Err(usage(format!("`{node}` is not a source")).suggest(slip, hint).into());
            };
            if rows.is_empty() {
                return Err(usage(text![Control::Supply, format!(" names `{node}` twice")])
                    .hint("give it once")
                    .into());
            }
            if output.is_negative() {
                return Err(usage(format!("`{node}` cannot give a negative amount"))
                    .hint(text![Control::Supply, " takes zero or more"])
                    .into());
            }
            nodes.push((rows, output.clone()));
        }
        nodes.sort();
        let mut sources = edges.clone();
        for (rows, output) in &mut nodes {
            // The rows of one node differ only in cost, so the cheapest is used up first.
            rows.sort_by_key(|&row| edges.cost.number(row));
            let mut left = output.clone();
            for &row in &*rows {
                let limit = edges.limit.limit(row);
                let share = limit.into_iter().fold(left.clone(), Ord::min);
                left -= &share;
                sources.min.set(row, share.clone().into());
                sources.limit.set(row, share.into());
            }
            if left.is_positive() {
                let (node, most) = (name(rows[0]), &*output - left);
                let message = format!("`{node}` cannot give {output}: its supply is {most}");
                let error = DiagnosticCode::InfeasibleSupply
                    .error(message)
                    .hint("ask for less, or raise the supply in the model");
                let reason = rows.iter().fold(error, |error, &row| {
                    let text = format!("gives at most {}", edges.limit.number(row));
                    error.label(edges.spans[row], text)
                });
                return Err(Outcome::failed(Status::Infeasible, reason).into());
            }
        }
        Ok(Pinned { sources, nodes })
    }
}

impl Pinned {
    pub(super) fn problem<'a>(&'a self, network: &'a Network, sinks: &'a Edges) -> Problem<'a> {
        Problem { sources: &self.sources, sinks, ..Problem::of(&network.graph) }
    }

    /// Whether every source's output is given, and with that the total flow.
    pub(super) fn is_complete(&self) -> bool {
        let named: usize = self.nodes.iter().map(|(rows, _)| rows.len()).sum();
        named > 0 && named == self.sources.len()
    }
}
