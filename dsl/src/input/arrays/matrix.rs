//! A transport table from a matrix of costs and its two margins.

use std::ops::Range;
use std::path::Path;

use super::numbers::{Class, Numbers};
use super::{Page, balance, distinct, require_count};
use crate::base::limits::too_many_cells;
use crate::base::{Column, Diagnostic, DiagnosticCode, Entry, Report, Span};
use crate::input::{Options, Reader, Reading};
use crate::model::network::{Edges, Graph, Network, negative_limit};
use crate::model::transport::Transport;
use crate::model::{Body, Model};

/// The text of a larger matrix leaves out its costs, which take longer to write than to solve for.
const WRITTEN_CELLS: usize = 10_000;
/// Positions and counts then fit 30 bits with room to spare.
const MOST_CELLS: usize = 100_000_000;

/// Reads a transport table. `names` has those of its sources and of its destinations, and `costs`
/// goes row by row.
///
/// An infinite or empty cost forbids a route, and such an amount is unlimited. If float supplies fall short of the
/// demands by no more than their rounding, the greatest is raised, with a note.
///
/// ```
/// use npl_dsl::Query;
/// use npl_dsl::network::read_matrix;
///
/// let names = [vec!["A".to_owned()], vec!["X".to_owned(), "Y".to_owned()]];
/// let [costs, supplies, demands] = [vec![2.0, 0.5], vec![1.0], vec![0.1, 0.9]];
/// let model = read_matrix(names, costs.into(), supplies.into(), demands.into()).into_result()?;
/// let plan = model.solve(&Query::new())?.plan;
/// assert_eq!(plan.map(|plan| plan.objective().to_string()).as_deref(), Some("0.65"));
/// # Ok::<(), npl_dsl::Diagnostic>(())
/// ```
#[must_use]
pub fn read_matrix(
    names: [Vec<String>; 2],
    costs: Numbers,
    supplies: Numbers,
    demands: Numbers,
) -> Reading {
    Reader::run(Path::new(""), &Options::default(), |reader| {
        let [height, width] = [names[0].len(), names[1].len()];
        if height == 0 || width == 0 {
            let error = DiagnosticCode::TransportEmpty.error("the matrix of costs is empty");
            return Err(
                error.hint("it needs a row for each source, and a column for each destination")
            );
        }
        if height.saturating_mul(width) > MOST_CELLS {
            let error = DiagnosticCode::LimitCells.error("the matrix of costs is too large");
            return Err(error.hint(format!("it may have {MOST_CELLS} cells")));
        }
        require_count("costs", costs.len(), height * width, "source and destination")?;
        require_count("supplies", supplies.len(), height, "row")?;
        require_count("demands", demands.len(), width, "column")?;
        let [rows, columns] = names.map(|names| distinct(names, &mut reader.report));
        let matrix = Matrix { rows, columns, costs, supplies, demands };
        Ok(matrix.read(reader)?.map(|table| Model::of(None, Body::Transport(table))))
    })
}

struct Matrix {
    rows: Vec<String>,
    columns: Vec<String>,
    costs: Numbers,
    supplies: Numbers,
    demands: Numbers,
}

/// Where things stand in a matrix's text.
#[derive(Default)]
struct Places {
    rows: Vec<Range<usize>>,
    /// The costs that are written, by their positions in the matrix, ascending.
    costs: Vec<(usize, Range<usize>)>,
    supplies: Vec<Range<usize>>,
    demands: Vec<Range<usize>>,
}

impl Matrix {
    /// `None` if the report has errors.
    fn read(mut self, reader: &mut Reader<'_>) -> Result<Option<Transport>, Diagnostic> {
        let (page, places) = self.write();
        let file = reader.sources.add("costs".to_owned(), page.text).ok_or_else(too_many_cells)?;
        let (whole, report) = (file.whole().span, &mut reader.report);
        let (height, width) = (self.rows.len(), self.columns.len());
        let mut spans = Vec::with_capacity(self.costs.len());
        for row in places.rows {
            spans.resize(spans.len() + width, whole.part(row));
        }
        for (cell, place) in places.costs {
            spans[cell] = whole.part(place);
            let (from, to) = (&self.rows[cell / width], &self.columns[cell % width]);
            if !self.costs.class(cell).is_finite() {
                let what = format!("the cost from `{from}` to `{to}`");
                self.costs
                    .fault(cell, &what, spans[cell])
                    .into_iter()
                    .for_each(|it| report.push(it));
            }
        }
        let margin = |amounts, what, first, cells: Vec<_>, report: &mut Report| {
            terminals(amounts, what, first, cells.into_iter().map(|cell| whole.part(cell)), report)
        };
        let sources = margin(&self.supplies, "supply", 0, places.supplies, report);
        let sinks = margin(&self.demands, "demand", height, places.demands, report);
        if report.has_errors() {
            return Ok(None);
        }
        let mut ends = Vec::with_capacity(self.costs.len());
        for source in 0..height as u32 {
            ends.extend((height as u32..(height + width) as u32).map(|sink| [source, sink]));
        }
        let routes = self.routes();
        if !routes.is_empty() {
            (ends, spans) = (allowed(ends, &routes), allowed(spans, &routes));
            self.costs.keep_finite();
        }
        let count = ends.len();
        let (min, limit) = (Column::zeros(count), Column::unlimited(count));
        let branches = Edges { ends, min, limit, cost: self.costs.into_column(), spans };
        let mut graph = Graph { nodes: (height + width) as u32, branches, sources, sinks };
        balance(&mut graph, self.supplies.tolerance.max(self.demands.tolerance), report);
        let node_names = Some([self.rows, self.columns].concat());
        let network =
            Network { graph, rows: count, node_names, is_table: true, ..Network::default() };
        Ok(Some(Transport::of_costs(network, routes)))
    }

    /// A large matrix shows only the first faulty cost of each row.
    fn write(&self) -> (Page, Places) {
        let (mut page, mut places, width) =
            (Page::default(), Places::default(), self.columns.len());
        page.line("from");
        for name in &self.columns {
            page.cell(name);
        }
        page.cell("supply");
        for (row, name) in self.rows.iter().enumerate() {
            let (start, mut cells) = (page.line(name).start, row * width..(row + 1) * width);
            if self.costs.len() <= WRITTEN_CELLS {
                places.costs.extend(cells.map(|cell| (cell, page.number(&self.costs, cell))));
            } else {
                page.cell("…");
                let is_faulty = |&cell: &usize| {
                    matches!(self.costs.class(cell), Class::NotANumber | Class::MinusInfinity)
                };
                if !self.costs.are_finite(cells.clone())
                    && let Some(cell) = cells.find(is_faulty)
                {
                    places.costs.push((cell, page.number(&self.costs, cell)));
                    page.cell("…");
                }
            }
            places.supplies.push(page.number(&self.supplies, row));
            places.rows.push(start..page.text.len());
        }
        page.line("demand");
        places.demands.extend((0..width).map(|column| page.number(&self.demands, column)));
        (page, places)
    }

    /// The branch of each cell; nothing if no route is forbidden.
    fn routes(&self) -> Vec<Option<u32>> {
        let (cells, mut branches) = (0..self.costs.len(), 0..);
        if self.costs.are_finite(cells.clone()) {
            return Vec::new();
        }
        cells.map(|cell| self.costs.class(cell).is_finite().then(|| branches.next())?).collect()
    }
}

/// What belongs to the cells that have a route.
fn allowed<T>(items: Vec<T>, routes: &[Option<u32>]) -> Vec<T> {
    items.into_iter().zip(routes).filter_map(|(item, route)| route.and(Some(item))).collect()
}

/// The sources or the sinks, at the nodes from `first` on.
fn terminals(
    amounts: &Numbers,
    what: &str,
    first: usize,
    spans: impl Iterator<Item = Span>,
    report: &mut Report,
) -> Edges {
    let (mut edges, this) = (Edges::default(), format!("this {what}"));
    for (index, span) in spans.enumerate() {
        let negative =
            (amounts.class(index) == Class::Negative).then(|| negative_limit(what, span));
        amounts.fault(index, &this, span).or(negative).into_iter().for_each(|it| report.push(it));
        let (node, limit) = ((first + index) as u32, amounts.exact(index));
        edges.push([node; 2], Entry::Whole(0), limit.into(), Entry::Whole(0), span);
    }
    edges
}
