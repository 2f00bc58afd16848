//! Tells whether a sheet holds a list, a matrix or nothing that is known, and reads it as such.

use super::header::Header;
use super::matrix::Matrix;
use super::request::Request;
use super::vocabulary::{ROUTES, meaning};
use super::{list, long_form, outline};
use crate::base::{Diagnostic, DiagnosticCode, Report, Spelt, listed};
use crate::input::grid::Grid;
use crate::input::totals;
use crate::language::phrases::words;
use crate::language::schema::{ACTIVITIES, BRANCHES, COSTS, Schema};
use crate::language::syntax::Table;

pub(super) enum Shape {
    List(Header),
    Matrix(Matrix, &'static Schema),
    /// With its likeliest header, if it has any cells.
    Unknown(Option<Header>),
}

impl Shape {
    pub(super) fn of(grid: &Grid, schemas: &[&'static Schema], request: &Request) -> Self {
        let matrix = schemas.iter().copied().find(|schema| schema.is_matrix);
        let known = |schema: &Schema| {
            request.bindings.iter().filter(|binding| schema.known(&binding.ours).is_some()).count()
        };
        let mut lists: Vec<&Schema> =
            schemas.iter().copied().filter(|schema| !schema.is_matrix).collect();
        let most = lists.iter().map(|schema| known(schema)).max();
        lists.retain(|schema| Some(known(schema)) == most);
        // A list that has supplies or demands is one of routes, however many other columns suit a network.
        let routes = Header::find(grid, &lists[..1], request)
            .filter(|header| header.is_complete && header.schema.name == ROUTES.name);
        let header = match routes.or_else(|| Header::find(grid, &lists, request)) {
            Some(mut header) if header.is_complete => {
                if lists[0].name == ROUTES.name
                    && header.schema.name == BRANCHES.name
                    && has_amounts(&header)
                {
                    header.schema = lists[0];
                }
                return Self::List(header);
            }
            header => header,
        };
        let is_unbound =
            request.bindings.iter().all(|binding| matches!(&*binding.ours, "supply" | "demand"));
        let found = matrix.filter(|_| is_unbound).and_then(|schema| {
            let is_named = schemas.len() == 2
                && header.as_ref().is_some_and(|header| {
                    !is_all_numbers(header) || header.cells[0].text.is_empty()
                });
            let by_margins =
                (schema.name == COSTS.name).then(|| Matrix::find(grid, 0, request)).flatten();
            Some(Self::Matrix(
                by_margins.or_else(|| {
                    Matrix::whole(grid).filter(|_| is_named && request.bindings.is_empty())
                })?,
                schema,
            ))
        });
        found.unwrap_or_else(|| match header {
            Some(header)
                if !is_all_numbers(&header)
                    && (matrix.is_none()
                        || !is_unbound
                        || header.score > 1 && header.schema.name != ROUTES.name) =>
            {
                Self::List(header)
            }
            header => Self::Unknown(header),
        })
    }

    pub(super) fn is_sure(&self) -> bool {
        match self {
            Self::List(header) => header.is_complete,
            Self::Matrix(matrix, schema) => matrix.is_sure(schema),
            Self::Unknown(_) => false,
        }
    }

    /// Orders the sheets of a workbook by how likely each is the one meant.
    pub(super) fn merit(&self) -> (bool, usize, usize) {
        match self {
            Self::List(header) | Self::Unknown(Some(header)) => {
                (self.is_sure(), header.score, header.cells.len())
            }
            _ => (self.is_sure(), 0, 0),
        }
    }

    /// One table, or two for routes with capacities. `Ok(None)` if the report has the errors.
    pub(super) fn read(
        self,
        grid: Grid,
        request: &Request,
        report: &mut Report,
    ) -> Result<Option<Vec<Table>>, Diagnostic> {
        let header = match self {
            Self::Matrix(matrix, schema) => {
                return Ok(Some(vec![matrix.into_table(grid, schema, request, report)]));
            }
            Self::Unknown(header) => return Err(unknown(&grid, header, request)),
            Self::List(header) => header,
        };
        let is_routes = header.schema.name == ROUTES.name;
        let is_lost =
            |text: &str| matches!(meaning(&BRANCHES, &words(text)), Some(("min" | "two way", _)));
        if let Some(cell) = header.cells.iter().find(|cell| is_routes && is_lost(&cell.text)) {
            let error = DiagnosticCode::TableLongForm
                .error(format!("a transport table has no place for `{}`", cell.text));
            return Err(error
                .label(cell.span, "it would be lost")
                .hint("read the list as the `branches` of a network"));
        }
        let Some(mut table) = list::read(grid, &header, request, report) else {
            return Ok(None);
        };
        totals::remove(&mut table, report);
        if header.schema.name == ACTIVITIES.name {
            outline::flatten(&mut table, report);
        }
        Ok(if is_routes { long_form::matrices(&table, report) } else { Some(vec![table]) })
    }
}

/// Whether a list of branches is one of routes whose cost is not recognised: as a network it would lose its amounts.
fn has_amounts(header: &Header) -> bool {
    let has = |ours: &str| {
        header
            .texts()
            .any(|text| meaning(&ROUTES, &words(text)).is_some_and(|(name, _)| name == ours))
    };
    let (supply, demand) = (has("supply"), has("demand"));
    supply && demand || (supply || demand) && !has("capacity")
}

fn is_all_numbers(header: &Header) -> bool {
    header.texts().all(|text| Spelt::of(text).is_some())
}

fn unknown(grid: &Grid, header: Option<Header>, request: &Request) -> Diagnostic {
    let Some(header) = header else {
        let error = DiagnosticCode::TableNoRows.error("there are no cells to read");
        return error
            .label(grid.start, "nothing here")
            .hint("check the file, its sheet and its range");
    };
    let span = grid.lines[header.line].row.span;
    if is_all_numbers(&header) {
        let hint = "add a row of headers. A transport table has the destinations' names and `supply` across the top, and the \
                    sources' names and `demand` down the side; a project has `name`, `after` and `duration`";
        return DiagnosticCode::TableNoHeader
            .error("this table has no headers")
            .label(span, "only numbers here")
            .hint(hint);
    }
    if let Some(supply) = header
        .cells
        .iter()
        .find(|cell| request.names_margin("supply", &cell.text))
        .filter(|_| header.score < 3)
    {
        let hint = format!(
            "name the rows in the first column, one of them `demand`; or say which it is, as in {}",
            request.example("demand", "LABEL")
        );
        let error = DiagnosticCode::TableUnrecognised
            .error("this looks like a transport matrix, but no row is its `demand`");
        return error.label(supply.span, "taken as the supply").hint(hint);
    }
    let hint = format!(
        "say which column is which, as in {}\n\
         a project has `name`, `duration`, `after`, `cost`, `crash duration` or `max reduction`, and `crash cost` or `crash rate`\n\
         a transport matrix has a `supply` column and a `demand` row\n\
         a list of routes has `from`, `to`, `cost`, `supply` and `demand`",
        request.example("duration", "HEADER")
    );
    let message =
        format!("cannot tell what this table is from its headers {}", listed(header.texts()));
    DiagnosticCode::TableUnrecognised.error(message).label(span, "taken as the header").hint(hint)
}
