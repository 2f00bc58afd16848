//! Finds a transport matrix in a sheet, by its `supply` and `demand`, among titles and other tables.

use super::extent::{columns, inner_names, is_number, lines};
use super::fringe::Strips;
use super::header::TITLES;
use super::request::Request;
use super::vocabulary::{Amount, says_profit};
use crate::base::{Area, Control, DiagnosticCode, Report, is_error_value, listed, text};
use crate::input::grid::Grid;
use crate::language::schema::{COSTS, PROFITS, Schema};
use crate::language::sheet::error_value;
use crate::language::syntax::{Cell, Row, Table};

/// Where a matrix is, as indices into the grid's lines and columns.
pub(super) struct Matrix {
    /// The header first, and the column of labels first.
    lines: Vec<usize>,
    columns: Vec<usize>,
    /// The line and the column of amounts.
    margins: Option<(usize, usize)>,
    /// The line that names the column of amounts, and the column that names the line of them.
    captions: (usize, usize),
    /// Whether the sources are across the top.
    is_transposed: bool,
}

impl Matrix {
    /// The first matrix with both margins whose header is at or below the line `from`.
    pub(super) fn find(grid: &Grid, from: usize, request: &Request) -> Option<Self> {
        let is = |margin, cell: &Cell| request.names_margin(margin, &cell.text);
        let first_below = |margin, top: usize, end: usize| {
            let mut lines = grid.lines.iter().enumerate().take(end).skip(top);
            lines.find_map(|(line, cells)| {
                let is_among_values =
                    || cells.row.cells.iter().filter(|cell| !cell.text.is_empty()).count() > 1;
                Some((
                    line,
                    cells
                        .row
                        .cells
                        .iter()
                        .position(|cell| is(margin, cell))
                        .filter(|_| is_among_values())?,
                ))
            })
        };
        let orientations =
            [(Amount::Supply, Amount::Demand, false), (Amount::Demand, Amount::Supply, true)];
        orientations.into_iter().find_map(|(across, down, is_transposed)| {
            let (header, amounts) = first_below(across, from, from + TITLES)?;
            let (margin, labels) = first_below(down, header + 1, usize::MAX)
                .filter(|&(_, labels)| labels != amounts)?;
            let captions = (header, labels);
            let (header, labels) = inner_names(grid, captions, margin, amounts);
            let columns = columns(grid, header, margin, labels, amounts);
            let lines = lines(grid, header, margin, &columns);
            Some(Self { lines, columns, margins: Some((margin, amounts)), captions, is_transposed })
        })
    }

    /// All below the titles, with its labels on the left: for a matrix that needs no margins.
    pub(super) fn whole(grid: &Grid) -> Option<Self> {
        let filled = |line: usize| {
            grid.lines[line].row.cells.iter().filter(|cell| !cell.text.is_empty()).count()
        };
        let widest = (0..grid.lines.len().min(TITLES)).map(filled).max()?;
        let header = (0..grid.lines.len()).find(|&line| {
            filled(line) + 1 >= widest
                && (filled(line) > 1 || grid.lines[line].row.filled(0).is_none())
        })?;
        Some(Self {
            lines: (header..grid.lines.len()).collect(),
            columns: (0..grid.columns.len()).collect(),
            margins: None,
            captions: (header, 0),
            is_transposed: false,
        })
    }

    /// Whether it has all that a matrix of this schema needs.
    pub(super) fn is_sure(&self, schema: &Schema) -> bool {
        self.margins.is_some()
            || (schema.columns.is_empty() && self.lines.len() > 1 && self.columns.len() > 1)
    }

    /// Whether the columns that a list would take for its `from` and its `to` are this matrix's names and costs.
    pub(super) fn explains(&self, from: usize, to: usize) -> bool {
        self.captions.1 == from && self.columns.contains(&to)
    }

    /// The sheet's name, the corner, and the title just above.
    fn titles<'g>(&self, grid: &'g Grid) -> impl Iterator<Item = &'g str> + Clone {
        let (top, left) = self.captions;
        let is_title = |line: &usize| !grid.lines[*line].row.cells.iter().any(is_number);
        let lines = top.checked_sub(1).filter(is_title).into_iter().chain(top..=self.lines[0]);
        let cells =
            lines.flat_map(move |line| grid.lines[line].row.cells.iter().skip(left).take(3));
        cells.map(|cell| &*cell.text).chain(grid.sheet.as_deref())
    }

    fn area(&self, grid: &Grid) -> Area {
        let (left, right) = self
            .columns
            .iter()
            .fold((usize::MAX, 0), |(left, right), &column| (left.min(column), right.max(column)));
        Area {
            first: grid.address(self.lines[0], left),
            last: grid.address(self.lines[self.lines.len() - 1], right),
        }
    }

    /// Leaves out what is no place, and gives the names of the rows and columns that are not used.
    fn trim(&mut self, grid: &Grid, request: &Request, report: &mut Report) -> Vec<String> {
        let mut unused = Vec::new();
        for is_rows in [false, true] {
            let (own, across) = if is_rows {
                (&mut self.lines, &self.columns)
            } else {
                (&mut self.columns, &self.lines)
            };
            let margins = self
                .margins
                .map(|(line, column)| if is_rows { (line, column) } else { (column, line) });
            let amount =
                if is_rows == self.is_transposed { Amount::Supply } else { Amount::Demand };
            let (kept, names) =
                Strips { grid, is_rows, own, across, margins, amount }.sort_out(request, report);
            *own = kept;
            unused.extend(names);
        }
        unused
    }

    /// Refuses merged costs and amounts. Names, titles and the corner's total may be merged.
    fn check_merges(&self, grid: &Grid, report: &mut Report) {
        let has = |strips: &[usize], strip: &usize| strips[1..].binary_search(strip).is_ok();
        for merge in &grid.merges {
            let differs = |&line: &usize| {
                let mut columns = merge.columns.clone().filter(|column| has(&self.columns, column));
                columns.any(|column| {
                    self.margins != Some((line, column))
                        && !merge.agrees(grid.lines[line].row.text(column))
                })
            };
            if let Some(line) =
                merge.lines.clone().filter(|line| has(&self.lines, line)).find(differs)
            {
                report.push(merge.refusal(grid.lines[line].row.span));
            }
        }
    }

    /// Warns of a row of a CSV file that has a figure more than the header has cells.
    fn check_widths(&self, grid: &Grid, report: &mut Report) {
        let fields = grid.lines[self.lines[0]].fields;
        let beyond = self.columns.iter().max().map_or(0, |last| last + 1);
        let long =
            self.lines.iter().map(|&line| &grid.lines[line]).filter(|line| line.fields > fields);
        for cell in long.filter_map(|line| line.row.filled(beyond)).filter(|cell| is_number(cell)) {
            let warning =
                DiagnosticCode::TableRaggedRow.warning("this row has more cells than its header");
            report.push(
                warning
                    .label(cell.span, "not read; have the others shifted?")
                    .hint("remove the cell that is too many, or add a header"),
            );
        }
    }

    /// Says where the matrix was found, and whether another is like it.
    fn explain(
        &self,
        grid: &Grid,
        schema: &Schema,
        unused: &[String],
        request: &Request,
        report: &mut Report,
    ) {
        let Some((margin, amounts)) = self.margins else {
            return;
        };
        let header = &grid.lines[self.lines[0]].row;
        let mut named = [header.text(amounts), grid.lines[margin].row.text(self.columns[0])];
        if self.is_transposed {
            named.reverse();
        }
        let ([supply, demand], area) = (named, self.area(grid));
        let is_all =
            self.lines.len() == grid.lines.len() && self.columns.len() == grid.columns.len();
        if request.in_model.is_none() || !is_all || self.is_transposed {
            let sources = if self.is_transposed { "across the top" } else { "down the side" };
            let mut message = format!(
                "read {area} as transport {}, with sources {sources}, `{supply}` as supply and `{demand}` as demand",
                schema.name
            );
            if !unused.is_empty() {
                message += &format!("; not used: {}", listed(unused));
            }
            let note =
                DiagnosticCode::TableRecognised.note(message).label(header.span, "the header");
            report.push(
                note.hint(text!["to read other cells, write ", request.range_example("CELLS")]),
            );
        }
        if let Some(other) = Self::find(grid, self.lines[self.lines.len() - 1] + 1, request) {
            let warning = DiagnosticCode::TableSeveralTables
                .warning(format!("{} also looks like a transport table", other.area(grid)));
            let hint = text!["choose one, as in ", request.range_example(area)];
            let warning = request.offer(warning, [vec![Control::Range.with(other.area(grid))]]);
            report.push(warning.label(grid.lines[other.lines[0]].row.span, "not read").hint(hint));
        }
    }

    pub(super) fn into_table(
        mut self,
        mut grid: Grid,
        schema: &'static Schema,
        request: &Request,
        report: &mut Report,
    ) -> Table {
        let is_open = request.in_model.is_none() && schema.name == COSTS.name;
        let span = grid.lines[self.lines[0]].row.span;
        let schema = if is_open && says_profit(self.titles(&grid), span, report) {
            &PROFITS
        } else {
            schema
        };
        if let Some((margin, amounts)) = self.margins {
            let (top, left) = self.captions;
            for (from, to) in [
                ((top, amounts), (self.lines[0], amounts)),
                ((margin, left), (margin, self.columns[0])),
            ] {
                let caption = grid.lines[from.0].row.cells[from.1].clone();
                grid.lines[to.0].row.set(to.1, caption);
            }
        }
        self.check_widths(&grid, report);
        let unused = self.trim(&grid, request, report);
        self.check_merges(&grid, report);
        self.explain(&grid, schema, &unused, request, report);
        if let Some((margin, amounts)) = self.margins {
            let (across, down) =
                if self.is_transposed { ("demand", "supply") } else { ("supply", "demand") };
            grid.lines[self.lines[0]].row.cells[amounts].text = across.into();
            grid.lines[margin].row.cells[self.columns[0]].text = down.into();
        }
        let mut table =
            Table::empty(schema, request.in_model.unwrap_or(grid.lines[self.lines[0]].row.span));
        let (down, across) = if self.is_transposed {
            (&self.columns, &self.lines)
        } else {
            (&self.lines, &self.columns)
        };
        for &outer in down {
            let take = |&inner: &usize| {
                let (line, column) =
                    if self.is_transposed { (inner, outer) } else { (outer, inner) };
                let row = &mut grid.lines[line].row;
                row.cells.get_mut(column).map_or(Cell::new("", row.span.part(0..0)), std::mem::take)
            };
            let cells: Vec<Cell> = across.iter().map(take).collect();
            let span = if self.is_transposed { cells[0].span } else { grid.lines[outer].row.span };
            table.rows.push(Row { span, cells });
        }
        table.header = table.rows.remove(0).cells.into_iter().map(Into::into).collect();
        let names = table
            .header
            .iter()
            .map(|heading| &heading.name)
            .chain(table.rows.iter().map(|row| &row.cells[0]));
        names
            .filter(|cell| is_error_value(&cell.text))
            .for_each(|cell| report.push(error_value(cell)));
        table.origin = grid.origin;
        table
    }
}
