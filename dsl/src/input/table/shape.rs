//! Tells what a sheet holds, by weighing its readings: as a list, as a matrix with captions, or as a bare block.

use super::block::{Block, is_priced};
use super::evidence::{Content, figure};
use super::header::Header;
use super::matrix::Matrix;
use super::request::Request;
use super::roles::Roles;
use super::vocabulary::{Amount, ROUTES};
use crate::base::{Diagnostic, DiagnosticCode, Mention, listed, text};
use crate::input::grid::Grid;
use crate::language::schema::{ACTIVITIES, BRANCHES, CAPACITIES, Schema};

pub(super) enum Shape {
    List(Header),
    Matrix(Matrix, &'static Schema),
    Block(Box<Block>),
    /// With its likeliest header, if it has any cells.
    Unknown(Option<Header>),
}

impl Shape {
    /// The first of these that fits: a header with all that its table needs; a matrix with a supply and a demand;
    /// cells that name each other's rows; a block of figures; a header with some of what its table needs.
    pub(super) fn of(grid: &Grid, schemas: &[&'static Schema], request: &Request) -> Self {
        let matrix = schemas.iter().copied().find(|schema| schema.is_matrix);
        let bindings = || request.bindings.iter();
        let matrix =
            matrix.filter(|_| bindings().all(|it| matches!(&*it.ours, "supply" | "demand")));
        let known =
            |schema: &Schema| bindings().filter(|it| schema.known(&it.ours).is_some()).count();
        let mut lists: Vec<&Schema> = schemas.iter().copied().filter(|it| !it.is_matrix).collect();
        let most = lists.iter().map(|schema| known(schema)).max();
        lists.retain(|schema| Some(known(schema)) == most);
        let Some(header) = best_header(grid, &lists, request) else {
            return Self::Unknown(None);
        };
        let captioned =
            || Matrix::find(grid, 0, request).zip(matrix.filter(|it| it.name != CAPACITIES.name));
        if header.is_firm() {
            // `From` and `To` may also be the titles of a matrix's two sides.
            let ends = header.column("from").zip(header.column("to")).filter(|&(from, to)| {
                let [from, to] =
                    [from, to].map(|column| Content::of(&grid.lines[header.top..], column));
                from != Content::Figures && to == Content::Figures
            });
            let rival =
                ends.and_then(|(from, to)| captioned().filter(|(it, _)| it.explains(from, to)));
            return rival
                .map_or(Self::List(header), |(matrix, schema)| Self::Matrix(matrix, schema));
        } else if let Some((matrix, schema)) = captioned() {
            return Self::Matrix(matrix, schema);
        } else if header.is_complete {
            return Self::List(header);
        }
        if lists.iter().any(|schema| schema.name == ACTIVITIES.name) {
            let plan = header.recast(grid, &ACTIVITIES, request);
            if Roles::show_links(&plan, &grid.lines[plan.top..], request)
                && header.column("from").is_none()
            {
                return Self::List(plan);
            }
        }
        match matrix {
            // A model has said that this is a matrix.
            Some(schema) if schemas.len() == 2 => {
                let has_names = header.line.is_some()
                    || grid.lines[header.top]
                        .row
                        .filled(0)
                        .is_none_or(|it| figure(&it.text).is_none());
                let whole =
                    Matrix::whole(grid).filter(|_| has_names && request.bindings.is_empty());
                whole.map_or(Self::Unknown(Some(header)), |matrix| Self::Matrix(matrix, schema))
            }
            Some(_) => {
                let is_list = header.score > 1 && header.schema.name != ROUTES.name;
                let are_numbers = bindings().all(|it| figure(&it.theirs.text).is_some());
                match (!is_list && are_numbers).then(|| Block::find(grid)).flatten() {
                    Some(block) => Self::Block(block.into()),
                    None if is_list => Self::List(header),
                    None => Self::by_dates_or_unknown(grid, header, request),
                }
            }
            None => Self::List(header),
        }
    }

    /// A name, a start and a finish make a plan, though they have no column of ours but the name.
    fn by_dates_or_unknown(grid: &Grid, header: Header, request: &Request) -> Self {
        let plan = header.recast(grid, &ACTIVITIES, request);
        if plan.column("name").is_some()
            && Roles::show_times(&plan, &grid.lines[plan.top..], request)
        {
            return Self::List(plan);
        }
        Self::Unknown(Some(header))
    }

    pub(super) fn is_sure(&self) -> bool {
        match self {
            Self::List(header) => header.is_firm(),
            Self::Matrix(matrix, schema) => matrix.is_sure(schema),
            Self::Block(_) | Self::Unknown(_) => false,
        }
    }

    /// Orders the sheets of a workbook by how likely each is the one meant.
    pub(super) fn merit(&self, sheet: Option<&str>) -> (bool, usize, usize) {
        match self {
            Self::List(header) => {
                (self.is_sure(), 2 + usize::from(header.is_complete), header.score)
            }
            Self::Matrix(..) => (self.is_sure(), 2, 0),
            Self::Block(block) => {
                (false, 1, usize::from(is_priced(&block.title) || sheet.is_some_and(is_priced)))
            }
            Self::Unknown(header) => (false, 0, header.as_ref().map_or(0, |it| it.cells.len())),
        }
    }
}

/// A list that has supplies or demands is one of routes, however many other columns suit a network.
fn best_header(grid: &Grid, lists: &[&'static Schema], request: &Request) -> Option<Header> {
    let header = Header::find(grid, lists, request)?;
    if lists[0].name != ROUTES.name
        || header.column("from").is_none() && request.binding("from").is_none()
    {
        return Some(header);
    }
    let routes = header.recast(grid, &ROUTES, request);
    let [supply, demand, cost, capacity] = ["supply", "demand", "cost", "capacity"]
        .map(|it| routes.column(it).is_some() || request.binding(it).is_some());
    // Without a cost that is recognised, a network would lose the amounts in silence.
    let is_branches = header.schema.name == BRANCHES.name;
    let is_routes = (supply || demand) && (cost || is_branches && (supply && demand || !capacity));
    Some(match lists.iter().find(|schema| schema.name == BRANCHES.name) {
        _ if is_routes => routes,
        Some(branches) if header.schema.name == ROUTES.name && !supply && !demand => {
            header.recast(grid, branches, request)
        }
        _ => header,
    })
}

/// The refusal of a sheet that is none of the shapes.
pub(super) fn unknown(grid: &Grid, header: Option<Header>, request: &Request) -> Diagnostic {
    let Some(header) = header else {
        let error = DiagnosticCode::TableNoRows.error("there are no cells to read");
        return error
            .label(grid.start, "nothing here")
            .hint("check the file, its sheet and its range");
    };
    let span = grid.lines[header.line.unwrap_or(header.top)].row.span;
    let supply = header.cells.iter().find(|cell| request.names_margin(Amount::Supply, &cell.text));
    if let Some(supply) = supply.filter(|_| header.score < 3 && header.cells.len() > 2) {
        let hint = text![
            "name the rows in the first column, one of them `demand`; or say which it is, as in ",
            request.example("demand", "LABEL")
        ];
        let error = DiagnosticCode::TableUnrecognised
            .error("this looks like a transport matrix, but no row is its `demand`");
        return error.label(supply.span, "taken as the supply").hint(hint);
    }
    let hint = text![
        "say which column is which, as in ",
        request.example("duration", if header.line.is_some() { "HEADER" } else { "column B" }),
        "\na project has `name`, `duration`, `after`, `cost`, `crash duration` or `max reduction`, and `crash cost` or `crash rate`\n\
         a transport matrix has a `supply` column and a `demand` row\n\
         a list of branches or routes has `from`, `to`, `cost` and `capacity`, and perhaps `supply` and `demand`"
    ];
    let error = match header.line {
        Some(_) => DiagnosticCode::TableUnrecognised
            .error(format!(
                "cannot tell what this table is from its headers {}",
                listed(header.texts())
            ))
            .label(span, "taken as the header"),
        None => DiagnosticCode::TableNoHeader
            .error("this table has no headers")
            .label(span, "its first row"),
    };
    request.offer(error.hint(hint), as_branches(grid, &header, request))
}

/// The ways to read a table as a list of branches, if its first two columns share names.
pub(super) fn as_branches(grid: &Grid, header: &Header, request: &Request) -> Vec<Vec<Mention>> {
    let (header, body) = (header.recast(grid, &BRANCHES, request), &grid.lines[header.top..]);
    Roles::as_branches(&header, body, request)
}
