//! The items that are one thing in each period.

use std::collections::HashMap;

use crate::model::network::{Network, Part};
use crate::model::program::Program;
use crate::model::{Body, Model};

/// One thing of the model as written.
#[derive(Clone)]
pub(crate) struct Series {
    /// Such as `branch`. It is empty for what firmware has no need to name.
    pub(crate) word: &'static str,
    pub(crate) name: String,
    /// The words for its identifier.
    pub(crate) words: String,
    /// Its position in each period from the first. A branch with a delay lacks the last.
    pub(crate) items: Vec<usize>,
    /// Whether it stands once for all periods.
    pub(crate) is_once: bool,
}

/// Sorts items into series. Those of one name are told apart by their order within a period.
#[derive(Default)]
struct Sorter {
    series: Vec<Series>,
    seen: HashMap<(String, Option<String>), usize>,
    positions: HashMap<(String, usize), usize>,
}

impl Sorter {
    /// `key` is the same in each period, and `names` are the name and the words for it.
    fn add(
        &mut self,
        item: usize,
        period: Option<&str>,
        (word, key): (&'static str, String),
        [name, words]: [String; 2],
    ) {
        let key = format!("{word} {} {key}", period.is_some());
        let rank = self.seen.entry((key.clone(), period.map(str::to_owned))).or_default();
        let position = *self.positions.entry((key, *rank)).or_insert(self.series.len());
        *rank += 1;
        if position == self.series.len() {
            self.series.push(Series {
                word,
                name,
                words,
                items: Vec::new(),
                is_once: period.is_none(),
            });
        }
        self.series[position].items.push(item);
    }

    fn add_named(&mut self, item: usize, word: &'static str, (name, period): (&str, Option<&str>)) {
        self.add(item, period, (word, name.to_owned()), [name.to_owned(), name.to_owned()]);
    }

    fn add_branch(&mut self, network: &Network, branch: usize) {
        let ends = network.graph.branches.ends[branch];
        let [(from, leaving), (to, arriving)] = ends.map(|node| network.written_node(node));
        match network.part(branch) {
            Part::Branch => {
                let (row, name) = (network.series(branch), network.branch_names.get(&branch));
                let words = match name {
                    Some(name) if row % 2 == 1 => format!("{name} back"),
                    Some(name) => name.clone(),
                    None => format!("{from} to {to}"),
                };
                let names = [format!("{from} → {to}"), words];
                self.add(branch, leaving, ("branch", row.to_string()), names);
            }
            Part::Source => self.add_named(branch, "source", (&to, arriving)),
            Part::Stock => self.add_named(branch, "stock", (&from, leaving)),
            Part::Passage => self.add_named(branch, "through", (&to, arriving)),
            Part::Initial => {}
        }
    }

    /// The edges, and after them the nodes.
    fn add_network(&mut self, network: &Network) {
        let graph = &network.graph;
        (0..graph.branches.len()).for_each(|branch| self.add_branch(network, branch));
        let sources = graph.sources.ends.iter().map(|ends| ("source", ends[1]));
        let sinks = graph.sinks.ends.iter().map(|ends| ("sink", ends[0]));
        let nodes = (0..graph.nodes).map(|node| ("", node));
        for (item, (word, node)) in (graph.branches.len()..).zip(sources.chain(sinks).chain(nodes))
        {
            if network.hub() != Some(node) {
                let (name, period) = network.written_node(node);
                self.add_named(item, word, (&name, period));
            }
        }
    }

    fn add_program(&mut self, program: &Program) {
        for (item, own) in program.items().enumerate() {
            let word = if item < program.variables.len() { "variable" } else { "rule" };
            let named = program.periods.as_ref().map(|it| it.split(item, &own.name));
            self.add_named(item, word, named.unwrap_or((&own.name, None)));
        }
    }
}

pub(super) fn of(model: &Model) -> Vec<Series> {
    let mut sorter = Sorter::default();
    match &model.body {
        Body::Network(network) => sorter.add_network(network),
        Body::Program(program) => sorter.add_program(program),
        Body::Transport(_) | Body::Project(_) => {}
    }
    sorter.series
}

pub(super) fn edge_count(network: &Network) -> usize {
    let graph = &network.graph;
    graph.branches.len() + graph.sources.len() + graph.sinks.len()
}

/// The end and the stride of each run, over `total` items.
pub(super) fn runs(series: &[Series], total: usize) -> Vec<[usize; 2]> {
    let mut strides = vec![0; total];
    for pair in series.iter().flat_map(|it| it.items.windows(2)) {
        strides[pair[0]] = pair[1].saturating_sub(pair[0]);
    }
    let lengths = strides.chunk_by(|a, b| a == b);
    let runs = lengths.scan(0, |end, run| {
        *end += run.len();
        Some([*end, run[0]])
    });
    runs.collect()
}
