//! Expands periods, storage and node capacities into a plain network: the time-expanded network of
//! Ford and Fulkerson, with each node that has a capacity split in two.

use std::collections::{BTreeMap, HashMap};

use super::read::{negative_limit, read_once};
use super::{Edges, Expansion, Graph, Network, Part};
use crate::base::{DiagnosticCode, Entry, Exact, Names, Span};
use crate::language::sheet::{Dependence, Field, Place, Reported, RowId, Sheet};
use crate::model::periods::in_period;

/// The network; incomplete if an error was reported.
pub(crate) fn read(sheet: &mut Sheet<'_>) -> Network {
    let Ok(periods) = sheet.begin_periods() else { return Network::default() };
    let periods = periods.unwrap_or_default();
    sheet.enter_period((!periods.is_empty()).then_some(0));
    let first = read_once(sheet);
    if periods.is_empty() && sheet.table("nodes").is_none() && !means_gains(sheet) {
        return first;
    }
    let mut expander = Expander::new(sheet, periods, &first);
    expander.period(0, first);
    for period in 1..expander.periods.len() {
        expander.sheet.enter_period(Some(period));
        let network = read_once(expander.sheet);
        expander.period(period, network);
    }
    expander.sheet.end_periods();
    expander.finish()
}

/// In a plain network, a `gain` column that a formula uses, or that holds only zeros, is just data.
fn means_gains(sheet: &Sheet<'_>) -> bool {
    let Some((table, column)) =
        sheet.table("branches").zip(sheet.unused_column("branches", "gain"))
    else {
        return false;
    };
    table.header[column].formula.is_some()
        || table.rows.iter().any(|row| !matches!(row.text(column), "" | "0"))
}

/// A number, and how it moves with the varied `let`.
type Moving<T> = (T, Option<Dependence>);

/// An edge of the expanded network.
#[derive(Clone)]
struct Arc {
    /// Listed nodes; `None` is the hub.
    ends: [Option<u32>; 2],
    min: Moving<Exact>,
    limit: Moving<Option<Exact>>,
    cost: Moving<Exact>,
    gain: Exact,
    /// Twice its row, and one more for the way back of a two-way row.
    row: u32,
    name: Option<String>,
    span: Span,
}

struct Expander<'s, 'a> {
    sheet: &'s mut Sheet<'a>,
    periods: Vec<String>,
    names: Vec<String>,
    /// Of each [`Part`].
    arcs: [Vec<Arc>; 5],
    sinks: Vec<Arc>,
    /// For each row of `nodes`, its node.
    rows: Vec<(RowId, u32)>,
}

impl Arc {
    fn new(ends: [Option<u32>; 2], span: Span) -> Self {
        let zero = (Exact::ZERO, None);
        Self {
            ends,
            min: zero.clone(),
            limit: (None, None),
            cost: zero,
            gain: Exact::ONE,
            row: 0,
            name: None,
            span,
        }
    }
}

impl<'s, 'a> Expander<'s, 'a> {
    fn new(sheet: &'s mut Sheet<'a>, periods: Vec<String>, first: &Network) -> Self {
        let (names, mut known) = (first.node_names.clone().unwrap_or_default(), Names::default());
        names.iter().for_each(|name| _ = known.enter(name));
        let (mut rows, mut seen) = (Vec::new(), HashMap::new());
        for row in sheet.rows("nodes") {
            let cell = sheet.text(sheet.field(row, "node"));
            let Some((cell, node)) = cell.and_then(|cell| Some((cell, known.find(&cell.text)?)))
            else {
                continue;
            };
            if let Some(first) = seen.insert(node, cell.span) {
                let error = DiagnosticCode::NetworkRepeatedNode
                    .error(format!("`{}` has two rows in `nodes`", cell.text));
                sheet.refuse(
                    error
                        .label(cell.span, "again here")
                        .label(first, "first here")
                        .hint("join the two"),
                );
            }
            rows.push((row, node));
        }
        Self { sheet, periods, names, arcs: Default::default(), sinks: Vec::new(), rows }
    }

    /// A written node in a period, unless that is after the last.
    fn node(&self, node: u32, period: usize) -> Option<u32> {
        (period < self.periods.len().max(1)).then(|| (period * self.names.len()) as u32 + node)
    }

    /// Adds one period, whose branches, sources and sinks have just been read.
    fn period(&mut self, period: usize, network: Network) {
        let dependences = self.sheet.dependences().map(std::mem::take).unwrap_or_default();
        let place = |found: Dependence| match found.place {
            Place::Cell { table, row, known: Some(known), .. } => {
                Some(((table, row, known), found))
            }
            _ => None,
        };
        let dependences: HashMap<_, _> = dependences.into_iter().filter_map(place).collect();
        let arc = |this: &Self, edges: &Edges, (table, limit), row: usize| {
            let moving = |column| dependences.get(&(table, row, column)).cloned();
            Arc {
                min: (edges.min.number(row), moving("min")),
                limit: (edges.limit.limit(row), moving(limit)),
                cost: (edges.cost.number(row), moving("cost")),
                ..Arc::new(edges.ends[row].map(|node| this.node(node, period)), edges.spans[row])
            }
        };
        let Graph { branches, sources, sinks, .. } = &network.graph;
        for row in 0..sources.len() {
            let source = arc(self, sources, ("sources", "supply"), row);
            self.arcs[Part::Source as usize].push(Arc { ends: [None, source.ends[1]], ..source });
        }
        (0..sinks.len())
            .for_each(|row| self.sinks.push(arc(self, sinks, ("sinks", "demand"), row)));
        // A faulty row is in the report, and the rows after it would not be in their places.
        let is_whole = network.rows == self.sheet.rows("branches").len();
        for row in self.sheet.rows("branches").filter(|_| is_whole) {
            let Ok((gain, delay)) = self.passing(row) else { continue };
            let name = network.branch_names.get(&row.index).cloned();
            let branch =
                Arc { gain, name, ..arc(self, branches, ("branches", "capacity"), row.index) };
            let [from, to] = branches.ends[row.index];
            let back = network.two_way.binary_search(&row.index).ok().map(|_| [to, from]);
            for ([from, to], row) in
                [[from, to]].into_iter().chain(back).zip(2 * row.index as u32..)
            {
                let ends = [self.node(from, period), self.node(to, period.saturating_add(delay))];
                self.arcs[Part::Branch as usize].extend(ends[1].map(|_| Arc {
                    ends,
                    row,
                    ..branch.clone()
                }));
            }
        }
        for (row, node) in self.rows.clone() {
            let _ = self.node_row(row, node, period);
        }
    }

    /// A branch's gain and its delay.
    fn passing(&mut self, row: RowId) -> Result<(Exact, usize), Reported> {
        let field = self.sheet.further_field(row, "gain");
        let gain = self.fixed(field, "gain")?.unwrap_or(Exact::ONE);
        if self.periods.is_empty() {
            return Ok((gain, 0));
        }
        let field = self.sheet.further_field(row, "delay");
        let delay = self.fixed(field, "delay")?.unwrap_or_default();
        if !delay.is_whole() {
            let error =
                DiagnosticCode::FormulaNotWhole.error("a delay is a whole number of periods");
            return Err(self.sheet.refuse(
                error
                    .label(self.sheet.span(field), "not whole")
                    .hint("round it, or use shorter periods"),
            ));
        }
        Ok((gain, delay.to_i128().and_then(|delay| delay.try_into().ok()).unwrap_or(usize::MAX)))
    }

    /// A number that is not negative, and that decides the network's shape.
    fn fixed(&mut self, field: Field, what: &str) -> Result<Option<Exact>, Reported> {
        let (number, moving) = self.amount(field, what, Sheet::number)?;
        let Some(Dependence { span, .. }) = moving else { return Ok(number) };
        let error = DiagnosticCode::ValueNotFixed.error(format!("a {what} cannot vary"));
        Err(self.sheet.refuse(
            error.label(span, "neither a price nor a limit").hint("write a fixed value here"),
        ))
    }

    fn amount(
        &mut self,
        field: Field,
        what: &str,
        read: fn(&mut Sheet<'a>, Field) -> Result<Option<Exact>, Reported>,
    ) -> Result<Moving<Option<Exact>>, Reported> {
        let amount = (read(self.sheet, field)?, self.sheet.dependences().and_then(Vec::pop));
        if amount.0.as_ref().is_some_and(Exact::is_negative) {
            return Err(self
                .sheet
                .refuse(negative_limit(what, self.sheet.span(field)).hint("write 0 or more")));
        }
        Ok(amount)
    }

    fn stock(&mut self, field: Field) -> Result<Moving<Exact>, Reported> {
        let (stock, moving) = self.amount(field, "stock", Sheet::number)?;
        Ok((stock.unwrap_or_default(), moving))
    }

    fn node_row(&mut self, row: RowId, node: u32, period: usize) -> Result<(), Reported> {
        let [capacity, storage, holding, initial, last] =
            ["capacity", "storage", "holding cost", "initial", "final"]
                .map(|name| self.sheet.field(row, name));
        let (here, next, span) =
            (self.node(node, period), self.node(node, period + 1), self.sheet.row_span(row));
        let limit = self.amount(capacity, "capacity", Sheet::limit)?;
        if limit.0.is_some() {
            self.arcs[Part::Passage as usize].push(Arc { limit, ..Arc::new([here, here], span) });
        }
        let stores = |field: &Field| {
            self.sheet.is_filled(*field)
                && (!self.periods.is_empty()
                    || self.sheet.text(*field).is_none_or(|cell| cell.text != "0"))
        };
        let Some(kept) = [storage, holding, initial, last].into_iter().find(stores) else {
            return Ok(());
        };
        if self.periods.is_empty() {
            let error =
                DiagnosticCode::PeriodsMissing.error("nothing can be stored without periods");
            return Err(self.sheet.refuse(
                error.label(self.sheet.span(kept), "kept for when?").hint("add a `periods` table"),
            ));
        }
        let mut stock = Arc { limit: (Some(Exact::ZERO), None), ..Arc::new([here, next], span) };
        if self.sheet.is_filled(storage) {
            stock.limit = self.amount(storage, "storage", Sheet::limit)?;
        }
        stock.cost = (
            self.sheet.number(holding)?.unwrap_or_default(),
            self.sheet.dependences().and_then(Vec::pop),
        );
        if period == 0 && self.sheet.is_filled(initial) {
            let min = self.stock(initial)?;
            let limit = (Some(min.0.clone()), min.1.clone());
            self.arcs[Part::Initial as usize].push(Arc {
                min,
                limit,
                ..Arc::new([None, here], span)
            });
        }
        if next.is_none() {
            stock.min = self.stock(last)?;
            if stock.limit.0.as_ref().is_some_and(|most| *most < stock.min.0) {
                let error = DiagnosticCode::NetworkMinAboveCapacity
                    .error("this node must end with more than it can store");
                let error = error
                    .label(self.sheet.span(last), "at least this")
                    .label(self.sheet.span(storage), "at most this");
                return Err(self
                    .sheet
                    .refuse(error.hint("lower the `final` stock, or raise the `storage`")));
            }
        }
        self.arcs[Part::Stock as usize].push(stock);
        Ok(())
    }

    fn finish(mut self) -> Network {
        self.arcs[Part::Passage as usize].sort_by_key(|arc| arc.ends);
        let entrances: Vec<u32> =
            self.arcs[Part::Passage as usize].iter().filter_map(|arc| arc.ends[1]).collect();
        let (listed, has_hub) = (
            self.names.len() * self.periods.len().max(1),
            !self.arcs[Part::Stock as usize].is_empty(),
        );
        let hub = (listed + entrances.len()) as u32;
        let entrance = |node: u32| {
            entrances.binary_search(&node).map_or(node, |index| (listed + index) as u32)
        };
        let has_gains = self.arcs[Part::Branch as usize].iter().any(|arc| arc.gain != Exact::ONE);
        let (mut network, mut moving, mut ends) = (Network::default(), Vec::new(), [0; 5]);
        let graph = &mut network.graph;
        if has_hub {
            let (zero, span) = (Entry::Whole(0), self.sheet.document.span);
            graph.sources.push([hub; 2], zero.clone(), Entry::Unlimited, zero, span);
        }
        let rows = self.arcs[Part::Branch as usize].iter().map(|arc| arc.row).collect();
        let (mut gains, mut names) = (BTreeMap::new(), BTreeMap::new());
        for (part, arcs) in Part::ALL.into_iter().zip(self.arcs) {
            for mut arc in arcs {
                let [from, to] = arc.ends.map(|node| node.unwrap_or(hub));
                let own = match part {
                    Part::Branch | Part::Source => [from, entrance(to)],
                    Part::Passage => [entrance(from), to],
                    Part::Stock | Part::Initial => [from, to],
                };
                if part == Part::Source && !has_hub {
                    arc.push([own[1]; 2], &mut graph.sources, ("sources", "supply"), &mut moving);
                    continue;
                }
                // With gains, more may be left in stock than ever came from the hub, so none goes back.
                let gain = if has_gains && to == hub { Exact::ZERO } else { arc.gain.clone() };
                gains.extend((gain != Exact::ONE).then_some((graph.branches.len(), gain)));
                names.extend(arc.name.take().map(|name| (graph.branches.len(), name)));
                arc.push(own, &mut graph.branches, ("branches", "capacity"), &mut moving);
            }
            ends[part as usize] = graph.branches.len();
        }
        for arc in self.sinks {
            let ends = arc.ends.map(|node| node.unwrap_or(hub));
            arc.push(ends, &mut graph.sinks, ("sinks", "demand"), &mut moving);
        }
        self.sheet.dependences().into_iter().for_each(|all| *all = std::mem::take(&mut moving));
        graph.nodes = hub + u32::from(has_hub);
        let name = |node: u32| {
            let (node, count) = (node as usize, self.names.len());
            in_period(&self.names[node % count], self.periods.get(node / count).map(String::as_str))
        };
        let nodes = (0..listed as u32).chain(entrances.iter().copied()).map(name);
        Network {
            rows: graph.branches.len(),
            node_names: Some(nodes.chain(has_hub.then(|| "all sources".to_owned())).collect()),
            branch_names: names,
            gains,
            expansion: Some(
                Expansion {
                    periods: self.periods,
                    names: self.names,
                    entrances,
                    rows,
                    ends,
                    has_hub,
                }
                .into(),
            ),
            ..network
        }
    }
}

impl Arc {
    /// Adds it to a list, as if it had been written as the next row of that table.
    fn push(
        self,
        ends: [u32; 2],
        edges: &mut Edges,
        (table, limit): (&'static str, &'static str),
        moving: &mut Vec<Dependence>,
    ) {
        for (known, found) in [("min", self.min.1), (limit, self.limit.1), ("cost", self.cost.1)] {
            let place = Place::Cell { table, row: edges.len(), column: 0, known: Some(known) };
            moving.extend(found.map(|found| Dependence { place, ..found }));
        }
        edges.push(ends, self.min.0.into(), self.limit.0.into(), self.cost.0.into(), self.span);
    }
}
