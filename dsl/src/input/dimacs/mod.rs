//! Reads DIMACS minimum-cost (`p min`) and maximum-flow (`p max`) files.

mod line;

use self::line::{WORDS, bytes, capacity, number, plain_numbers, split};
use crate::base::limits::{BRANCHES, NODES, VALUE_BYTES, too_many_values};
use crate::base::{Diagnostic, DiagnosticCode, Entry, Exact, Excerpt, Report, Span};
use crate::model::network::{Edges, Network};

/// Whether the first line that is no comment is a DIMACS problem line.
pub(super) fn recognises(text: &str) -> bool {
    let mut lines = text.lines().map(str::trim_start);
    let first = lines.find(|line| !line.is_empty() && !line.starts_with(['c', 'C']));
    first.is_some_and(|line| {
        line.split_whitespace().next().is_some_and(|word| word.eq_ignore_ascii_case("p"))
    })
}

pub(super) fn read(text: Excerpt<'_>, report: &mut Report) -> Option<Network> {
    let mut reader: Option<Reader> = None;
    let mut words = [text.part(0..0); WORDS];
    let mut at = 0;
    while at < text.text.len() {
        let rest = text.after(at);
        if let Some(length) = reader.as_mut().and_then(|reader| reader.plain_branch(rest)) {
            at += length + 1;
            continue;
        }
        if report.is_hopeless() {
            return None;
        }
        let line = rest.part(0..rest.text.find('\n').unwrap_or(rest.text.len()));
        at += line.text.len() + 1;
        let count = split(line, &mut words);
        let words = &words[..count];
        let Some(first) = words.first().filter(|first| !first.text.starts_with(['c', 'C'])) else {
            continue;
        };
        let line = first.span.to(words[count - 1].span);
        let outcome = match (&mut reader, first.text) {
            (Some(reader), "a" | "A") => reader.branch(line, words, report),
            (Some(reader), "n" | "N") => reader.node(line, words),
            (Some(_), _) => {
                Err(malformed(line, "after the `p` line, every line starts with `c`, `n` or `a`"))
            }
            (None, _) => {
                reader = Some(
                    Reader::new(line, words, text.text.len())
                        .map_err(|error| report.push(error))
                        .ok()?,
                );
                Ok(())
            }
        };
        outcome.unwrap_or_else(|error| report.push(error));
        // A DIMACS file has no cells to keep, which leaves twice the room for numbers.
        if reader.as_ref().is_some_and(|reader| reader.value_bytes > 2 * VALUE_BYTES) {
            report.push(too_many_values(line));
            return None;
        }
    }
    if reader.is_none() {
        report.push(malformed(
            text.part(0..0).span,
            "the file has no problem line, `p min NODES ARCS` or `p max NODES ARCS`",
        ));
    }
    reader.map(|reader| reader.finish(report))
}

fn malformed(span: Span, hint: &str) -> Diagnostic {
    DiagnosticCode::DimacsSyntax
        .error("this is not a valid DIMACS line")
        .label(span, "here")
        .hint(hint)
}

struct Reader {
    header: Span,
    is_max: bool,
    has_negative_capacity: bool,
    claimed: usize,
    /// `a` lines seen, faulty ones too.
    seen: usize,
    /// Bytes taken by the numbers that are not small and whole.
    value_bytes: usize,
    /// The `n` line of each node that has one.
    described: std::collections::HashMap<u32, Span>,
    network: Network,
}

impl Reader {
    fn new(line: Span, words: &[Excerpt<'_>], file_bytes: usize) -> Result<Self, Diagnostic> {
        let bad = || {
            malformed(line, "a DIMACS file starts with `p min NODES ARCS` or `p max NODES ARCS`")
        };
        let [p, problem, nodes, branches] = words else {
            return Err(bad());
        };
        let is_max = problem.text.eq_ignore_ascii_case("max");
        if !p.text.eq_ignore_ascii_case("p")
            || !(is_max || problem.text.eq_ignore_ascii_case("min"))
        {
            return Err(bad());
        }
        let count = |word: &Excerpt<'_>, limit: u32, what: &str| match word.text.parse::<u32>() {
            Ok(count) if count <= limit => Ok(count),
            _ if !word.text.bytes().all(|byte| byte.is_ascii_digit()) => Err(bad()),
            _ => Err(DiagnosticCode::LimitNetworkSize
                .error(format!("this file claims too many {what}"))
                .label(word.span, "here")
                .hint(format!("a network may have {limit} {what}"))),
        };
        let (nodes, claimed) =
            (count(nodes, NODES, "nodes")?, count(branches, BRANCHES, "arcs")? as usize);
        let mut network = Network::numbered(nodes);
        const SHORTEST_LINE: usize = "a 1 2 3\n".len();
        network.graph.branches = Edges::with_capacity(claimed.min(file_bytes / SHORTEST_LINE));
        Ok(Self {
            header: line,
            is_max,
            has_negative_capacity: false,
            claimed,
            seen: 0,
            value_bytes: 0,
            described: Default::default(),
            network,
        })
    }

    fn index(&self, word: Excerpt<'_>) -> Result<u32, Diagnostic> {
        let nodes = self.network.graph.nodes;
        word.text
            .parse::<u32>()
            .ok()
            .filter(|node| (1..=nodes).contains(node))
            .map(|node| node - 1)
            .ok_or_else(|| {
                DiagnosticCode::DimacsNode
                    .error("there is no such node")
                    .label(word.span, "here")
                    .hint(format!("the `p` line declares the nodes 1 to {nodes}"))
            })
    }

    /// Takes the first line of `text` and gives its length, if it is a sound arc of small whole numbers.
    /// Nearly all lines are, and this reads them in one pass over their bytes.
    fn plain_branch(&mut self, text: Excerpt<'_>) -> Option<usize> {
        let ([from, to, min, capacity, cost], length) = if self.is_max {
            plain_numbers(text.text.as_bytes())
                .map(|([from, to, capacity], length)| ([from, to, 0, capacity, 0], length))?
        } else {
            plain_numbers(text.text.as_bytes())?
        };
        let graph = &mut self.network.graph;
        let ends = [from, to].map(|node| (node as u32).wrapping_sub(1));
        if self.seen >= self.claimed
            || min > capacity
            || ends.iter().any(|&node| node >= graph.nodes)
        {
            return None;
        }
        self.seen += 1;
        graph.branches.push(
            ends,
            Entry::Whole(min),
            Entry::Whole(capacity),
            Entry::Whole(cost),
            text.span.part(0..length),
        );
        Some(length)
    }

    fn branch(
        &mut self,
        line: Span,
        words: &[Excerpt<'_>],
        report: &mut Report,
    ) -> Result<(), Diagnostic> {
        self.seen += 1;
        let (from, to, min, limit, cost) = match (self.is_max, words) {
            (true, &[_, from, to, limit]) => (from, to, None, limit, Entry::Whole(0)),
            (false, &[_, from, to, min, limit, cost]) => {
                (from, to, Some(min), limit, number(cost)?)
            }
            (true, _) => return Err(malformed(line, "an arc is `a FROM TO CAPACITY`")),
            (false, _) => return Err(malformed(line, "an arc is `a FROM TO MIN CAPACITY COST`")),
        };
        let (least, mut most) = (min.map_or(Ok(Entry::Whole(0)), number)?, capacity(limit)?);
        if least.exceeds(&most) && Entry::Whole(0).exceeds(&most) {
            most = Entry::Unlimited;
            if !std::mem::replace(&mut self.has_negative_capacity, true) {
                let warning = DiagnosticCode::DimacsUnlimited
                    .warning("a negative capacity below its min is read as unlimited");
                report.push(
                    warning
                        .label(limit.span, "the first such")
                        .hint("LEMON does so too; `inf` says it plainly"),
                );
            }
        } else if least.exceeds(&most) {
            return Err(crate::model::network::min_above_capacity(
                min.map(|min| min.span),
                limit.span,
            ));
        }
        let ends = [self.index(from)?, self.index(to)?];
        self.value_bytes += [&least, &most, &cost].map(bytes).iter().sum::<usize>();
        if self.seen <= self.claimed {
            self.network.graph.branches.push(ends, least, most, cost, line);
        }
        Ok(())
    }

    fn node(&mut self, line: Span, words: &[Excerpt<'_>]) -> Result<(), Diagnostic> {
        let form = if self.is_max {
            "a node is `n NODE s` or `n NODE t`"
        } else {
            "a node is `n NODE SUPPLY`"
        };
        let &[_, node, value] = words else {
            return Err(malformed(line, form));
        };
        let node = self.index(node)?;
        if let Some(first) = self.described.insert(node, line) {
            let error = DiagnosticCode::DimacsNode.error("this node is described twice");
            return Err(error
                .label(line, "again here")
                .label(first, "first here")
                .hint("keep one `n` line for each node"));
        }
        let graph = &mut self.network.graph;
        let (edges, limit) = match (self.is_max, value.text) {
            (true, "s" | "S") => (&mut graph.sources, Entry::Unlimited),
            (true, "t" | "T") => (&mut graph.sinks, Entry::Unlimited),
            (true, _) => return Err(malformed(line, form)),
            (false, _) => match number(value)
                .inspect(|supply| self.value_bytes += bytes(supply))?
                .finite()
                .unwrap_or_default()
            {
                supply if supply.is_zero() => return Ok(()),
                supply if supply.is_positive() => (&mut graph.sources, supply.into()),
                demand => (&mut graph.sinks, (-demand).into()),
            },
        };
        edges.push([node; 2], Entry::Whole(0), limit, Entry::Whole(0), line);
        Ok(())
    }

    fn finish(mut self, report: &mut Report) -> Network {
        let graph = &self.network.graph;
        if self.seen != self.claimed {
            let message =
                format!("the file has {} arcs, and its `p` line says {}", self.seen, self.claimed);
            let error = DiagnosticCode::DimacsCount.error(message).label(self.header, "here");
            report.push(error.hint("is the file cut short? If not, correct this line"));
        }
        if self.is_max
            && !report.has_errors()
            && (graph.sources.len() == 0 || graph.sinks.len() == 0)
        {
            let error =
                DiagnosticCode::DimacsNode.error("a maximum flow needs a source and a sink");
            report.push(
                error
                    .label(self.header, "this problem lacks one")
                    .hint("add `n NODE s` and `n NODE t`"),
            );
        }
        let spare = graph
            .sources
            .total_limit()
            .zip(graph.sinks.total_limit())
            .map(|(supply, demand)| supply - demand);
        if let Some(spare) = spare.filter(Exact::is_positive).filter(|_| !report.has_errors()) {
            let note = DiagnosticCode::DimacsSpareSupply
                .note(format!("the supplies exceed the demands by {spare}"));
            report.push(
                note.label(self.header, "unbalanced")
                    .hint("a supply is read as the most that its node can give"),
            );
        }
        self.network.rows = self.network.graph.branches.len();
        self.network
    }
}
