//! Reads and checks the tables of a `network`.

use super::typos::{self, Mention};
use super::{Edges, Network};
use crate::base::limits::{NAMED_NODES, too_many_places};
use crate::base::{Diagnostic, DiagnosticCode, Entry, Exact, Names, Span};
use crate::language::sheet::{Reported, RowId, Sheet};

struct Reader<'s, 'a> {
    sheet: &'s mut Sheet<'a>,
    nodes: Names,
    mentions: Vec<Mention>,
    network: Network,
}

/// The branches, sources and sinks in the present period; incomplete if an error was reported.
pub(super) fn read_once(sheet: &mut Sheet<'_>) -> Network {
    let tables = &sheet.document.tables;
    let mut reader = Reader {
        sheet,
        nodes: Names::default(),
        mentions: Vec::new(),
        network: Network::default(),
    };
    let mut all_read = true;
    // In the file's order, so that each node is spelt and listed as it is first written.
    for table in tables.iter().filter(|table| table.schema.name != "periods") {
        for row in reader.sheet.rows(table.schema.name) {
            // A faulty row is in the report, and the others are still checked.
            let read = match table.schema.name {
                "sources" => reader.terminal(row, "supply"),
                "sinks" => reader.terminal(row, "demand"),
                "nodes" => reader.node(row, "node").map(drop),
                _ => reader.branch(row),
            };
            all_read &= read.is_ok();
            if let Some(excess) = reader.mentions.get(NAMED_NODES) {
                reader.sheet.refuse(too_many_places(excess.first));
                return reader.network;
            }
        }
    }
    reader.finish(all_read)
}

/// A branch whose least flow is above its greatest. With no `min`, the capacity is negative.
pub(crate) fn min_above_capacity(min: Option<Span>, capacity: Span) -> Diagnostic {
    match min {
        Some(min) => DiagnosticCode::NetworkMinAboveCapacity
            .error("this branch must carry more than it can")
            .label(min, "at least this")
            .label(capacity, "at most this")
            .hint("lower the min, or raise the capacity"),
        None => negative_limit("capacity", capacity),
    }
}

pub(crate) fn not_two_way(what: &str, span: Span) -> Diagnostic {
    DiagnosticCode::NetworkTwoWay
        .error(format!("a two-way branch cannot have {what}"))
        .label(span, "it could be met by flowing both ways at once")
        .hint("write a row for each direction")
}

pub(crate) fn negative_limit(what: &str, span: Span) -> Diagnostic {
    DiagnosticCode::ValueNegative
        .error(format!("a {what} cannot be negative"))
        .label(span, "below zero")
        .hint("write it as a positive amount; an empty cell is unlimited")
}

impl Reader<'_, '_> {
    fn node(&mut self, row: RowId, column: &str) -> Result<u32, Reported> {
        let cell = self.sheet.required_text(row, column)?;
        let (node, is_new) = self.nodes.enter(&cell.text);
        if is_new {
            self.mentions.push(Mention { first: cell.span, count: 0, on_branch: false });
        }
        let mention = &mut self.mentions[node as usize];
        mention.count += 1;
        mention.on_branch |= column != "node";
        Ok(node)
    }

    fn terminal(&mut self, row: RowId, limit_name: &str) -> Result<(), Reported> {
        let node = self.node(row, "node");
        let field = self.sheet.field(row, limit_name);
        let (limit, cost) =
            (self.sheet.limit(field), self.sheet.number(self.sheet.field(row, "cost")));
        if limit.as_ref().is_ok_and(|limit| limit.as_ref().is_some_and(Exact::is_negative)) {
            return Err(self.sheet.refuse(negative_limit(limit_name, self.sheet.span(field))));
        }
        let graph = &mut self.network.graph;
        let edges: &mut Edges =
            if limit_name == "supply" { &mut graph.sources } else { &mut graph.sinks };
        edges.push(
            [node?; 2],
            Entry::Whole(0),
            limit?.into(),
            cost?.unwrap_or_default().into(),
            self.sheet.row_span(row),
        );
        Ok(())
    }

    fn branch(&mut self, row: RowId) -> Result<(), Reported> {
        let (from, to) = (self.node(row, "from"), self.node(row, "to"));
        let sheet = &mut *self.sheet;
        let [min_at, capacity_at, cost_at, two_way_at, name_at] =
            ["min", "capacity", "cost", "two way", "name"].map(|name| sheet.field(row, name));
        let (min, cost, two_way) =
            (sheet.number(min_at), sheet.price(cost_at), sheet.flag(two_way_at));
        // A cost of `inf` forbids the branch. It keeps its row, with no capacity.
        let is_forbidden = matches!(cost, Ok(None));
        let capacity_at = if is_forbidden { cost_at } else { capacity_at };
        let capacity = if is_forbidden { Ok(Some(Exact::ZERO)) } else { sheet.limit(capacity_at) };
        let (min, capacity) =
            (min?.map(|min| if is_forbidden { min.max(Exact::ZERO) } else { min }), capacity?);
        if capacity.as_ref().is_some_and(|capacity| capacity < min.as_ref().unwrap_or(&Exact::ZERO))
        {
            return Err(sheet.refuse(min_above_capacity(
                min.map(|_| sheet.span(min_at)),
                sheet.span(capacity_at),
            )));
        }
        let (min, cost, two_way) = (min.unwrap_or_default(), cost?.unwrap_or_default(), two_way?);
        if two_way && (!min.is_zero() || cost.is_negative()) {
            let (what, at) =
                if min.is_zero() { ("a negative cost", cost_at) } else { ("a min", min_at) };
            return Err(sheet.refuse(not_two_way(what, sheet.span(at))));
        }
        let ends = [from?, to?];
        let index = self.network.graph.branches.len();
        self.network.graph.branches.push(
            ends,
            min.into(),
            capacity.into(),
            cost.into(),
            sheet.row_span(row),
        );
        self.network.two_way.extend(two_way.then_some(index));
        self.network
            .branch_names
            .extend(sheet.text(name_at).map(|name| (index, name.text.to_string())));
        Ok(())
    }

    /// Unless every row was read, what seems to be absent may only be unreadable.
    fn finish(self, all_read: bool) -> Network {
        let Self { sheet, nodes, mentions, mut network } = self;
        let is_whole = all_read && !sheet.report.has_errors();
        typos::check(nodes.spellings(), &mentions, is_whole, sheet.report);
        network.add_ways_back();
        let branches = &network.graph.branches;
        // With neither, mins and negative costs still drive a flow round cycles.
        let circulates = !branches.min.greatest().is_zero() || branches.cost.has_negative();
        let lacking = match (network.graph.sources.len(), network.graph.sinks.len()) {
            (0, 0) if !circulates => Some(("sources and sinks", "`sources` and `sinks` tables")),
            (0, 1..) if sheet.table("nodes").is_none() => Some(("sources", "a `sources` table")),
            (1.., 0) => Some(("sinks", "a `sinks` table")),
            _ => None,
        };
        if let Some((what, tables)) = lacking.filter(|_| is_whole && !sheet.report.has_errors()) {
            let warning = DiagnosticCode::NetworkNoTerminals
                .warning(format!("nothing can be delivered without {what}"));
            sheet.report.push(
                warning
                    .label(sheet.document.span, "this network has none")
                    .hint(format!("add {tables}")),
            );
        }
        network.graph.nodes = mentions.len() as u32;
        network.node_names = Some(nodes.into_spellings());
        network
    }
}
