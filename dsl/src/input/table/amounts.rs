//! Finds the supplies and demands of known places, in lists that run down or across a sheet.

use super::evidence::{Content, figure, is_blank};
use super::header::WIDTH;
use super::spare::Spare;
use super::vocabulary::Amount;
use crate::base::{DiagnosticCode, Names, Report, is_error_value};
use crate::input::grid::{Grid, Line};
use crate::language::lexicon::concept::{ASIDE, CAPACITY, DESTINATION, ID, NAME, NODE, ORIGIN};
use crate::language::lexicon::{Terms, is_total};
use crate::language::syntax::{Cell, Origin};

/// How far from a caption its names and its first row may stand.
const REACH: usize = 8;
const HEADER_ROWS: usize = 3;
/// The most cells of a sheet that are asked whether they are captions, and the most captions that are followed.
const SEARCHED: usize = 50_000;
const CAPTIONS: usize = 12;

/// A list of places, each with its amount.
pub(super) struct Amounts {
    pub(super) kind: Amount,
    pub(super) caption: Cell,
    pub(super) rows: Vec<[Cell; 2]>,
    /// The places that have a capacity beside their amount, each with it.
    pub(super) capacities: Vec<[Cell; 2]>,
    pub(super) origin: Origin,
}

/// A grid as it is, or with its rows and columns exchanged.
#[derive(Clone, Copy)]
struct View<'g> {
    grid: &'g Grid,
    is_across: bool,
}

/// Where a list is in a [`View`].
struct Run<'g> {
    view: View<'g>,
    rows: std::ops::Range<usize>,
    names: usize,
    amounts: usize,
    /// How many of its places are known.
    known: usize,
}

impl<'g> View<'g> {
    fn cell(self, row: usize, column: usize) -> Option<&'g Cell> {
        let (line, column) = if self.is_across { (column, row) } else { (row, column) };
        self.grid.lines.get(line)?.row.filled(column)
    }

    fn text(self, row: usize, column: usize) -> &'g str {
        self.cell(row, column).map_or("", |cell| &cell.text)
    }

    /// Whether a row follows the one before it with no empty row between.
    fn adjoins(self, row: usize) -> bool {
        let number = |row: usize| match self.is_across {
            true => self.grid.columns.get(row).copied(),
            false => self.grid.lines.get(row).map(|line| line.number),
        };
        number(row) == number(row - 1).map(|above| above + 1)
    }

    /// The list with names and amounts in these columns that starts at the row `top`, or just below it.
    fn run(self, top: usize, [names, amounts]: [usize; 2], places: &Names) -> Option<Run<'g>> {
        let is_known = |&row: &usize| places.find(self.text(row, names)).is_some();
        let has_amount = |&row: &usize| {
            let text = self.text(row, amounts);
            figure(text).is_some() || text.eq_ignore_ascii_case("inf") || is_error_value(text)
        };
        let is_row =
            |row: &usize| is_known(row) || has_amount(row) && self.cell(*row, names).is_some();
        let first = (top..top + HEADER_ROWS).find(is_row)?;
        let end =
            (first + 1..).find(|row| !(is_known(row) || is_row(row) && self.adjoins(*row)))?;
        let known = (first..end).filter(is_known).count();
        let figures = (first..end).filter(has_amount).count();
        let words = (first..end)
            .filter(|row| !has_amount(row) && !is_blank(self.text(*row, amounts)))
            .count();
        // Any column of small numbers has some that name numbered places.
        let is_by_chance =
            known < end - first && names > 0 && figure(self.text(first, names)).is_some();
        (2 * known > end - first && figures > words && !is_by_chance).then_some(Run {
            view: self,
            rows: first..end,
            names,
            amounts,
            known,
        })
    }
}

impl Run<'_> {
    /// Each place with its cell in a column, unless that is empty or the place is a total.
    fn pairs(&self, column: usize, places: &Names) -> Vec<[Cell; 2]> {
        let pair = |row| {
            Some([self.view.cell(row, self.names)?.clone(), self.view.cell(row, column)?.clone()])
        };
        let is_place = |[name, amount]: &[Cell; 2]| {
            !is_blank(&amount.text) && (places.find(&name.text).is_some() || !is_total(&name.text))
        };
        self.rows.clone().filter_map(pair).filter(is_place).collect()
    }
    /// Whether no empty column lies between its names and its amounts.
    fn is_joined(&self) -> bool {
        let (left, right) = (self.names.min(self.amounts), self.names.max(self.amounts));
        let is_used = |column: usize| {
            !self.header(column).is_empty() || self.view.cell(self.rows.start, column).is_some()
        };
        let turned = View { is_across: !self.view.is_across, ..self.view };
        (left + 1..right).all(is_used) && (left + 1..=right).all(|column| turned.adjoins(column))
    }
    fn header(&self, column: usize) -> &str {
        self.rows.start.checked_sub(1).map_or("", |above| self.view.text(above, column))
    }
}

/// The best list under a caption at this line and column: one that the caption heads, or else one that it is the title of.
fn best_run<'g>(
    grid: &'g Grid,
    caption: Option<(usize, usize)>,
    places: &Names,
) -> Option<Run<'g>> {
    let mut runs = Vec::new();
    for is_across in [false, true] {
        let view = View { grid, is_across };
        let (row, column) =
            caption.map_or((0, 0), |(line, at)| if is_across { (at, line) } else { (line, at) });
        let near = (column.saturating_sub(REACH)..column + 2)
            .filter(|&it| it != column && caption.is_some());
        let is_names = |&names: &usize| Amount::of(view.text(row, names)).is_none();
        let headed =
            near.filter(is_names).filter_map(|names| view.run(row + 1, [names, column], places));
        runs.extend(headed.map(|run| (true, run)));
        let top = row + usize::from(caption.is_some() && !is_across);
        let titled = [column, column + 1]
            .into_iter()
            .filter(|&it| !is_across || caption.is_none() || it > column);
        // Under a mere name of a file, one of several columns of figures is no list.
        let is_alone = |run: &Run<'_>| {
            caption.is_some() || figure(view.text(run.rows.start, run.amounts + 1)).is_none()
        };
        runs.extend(
            titled
                .filter_map(|it| view.run(top, [it, it + 1], places).filter(is_alone))
                .map(|run| (false, run)),
        );
    }
    let merit = |(is_headed, run): &(bool, Run<'_>)| {
        (
            run.is_joined(),
            run.known,
            *is_headed,
            Terms::of(run.header(run.names)).mention(NODE | NAME | ID),
            !run.header(run.names).is_empty(),
        )
    };
    runs.into_iter().rev().max_by_key(merit).map(|(_, run)| run)
}

/// The two lists of a table that has a header, a column of places, one of figures, and one that says which each figure is.
fn by_kinds(grid: &Grid, places: &Names) -> Option<Vec<Amounts>> {
    let body = grid.lines.get(1..)?;
    let columns = || 0..grid.columns.len().min(REACH);
    let kind = |line: &Line, column: usize| {
        let terms = Terms::of(line.row.text(column));
        let by_place = [(ORIGIN, Amount::Supply), (DESTINATION, Amount::Demand)]
            .into_iter()
            .find(|(it, _)| terms.are(&[*it], NODE));
        Amount::of(line.row.text(column)).or(by_place.map(|(_, kind)| kind))
    };
    let names =
        columns().find(|&it| body.iter().all(|line| places.find(line.row.text(it)).is_some()))?;
    let mut figures =
        columns().filter(|&it| it != names && Content::of(body, it) == Content::Figures);
    let amounts = figures.next().filter(|_| figures.next().is_none())?;
    let has_amount = |line: &&Line| {
        !is_blank(line.row.text(amounts))
            && figure(line.row.text(amounts)).is_none_or(|it| !it.is_zero())
    };
    let rows = || body.iter().filter(has_amount);
    let is_signed =
        rows().any(|line| figure(line.row.text(amounts)).is_some_and(|it| it.is_negative()));
    let kinds = columns().find(|&it| {
        it != names
            && !is_signed
            && rows().all(|line| kind(line, it).is_some_and(|it| it != Amount::Balance))
    })?;
    let list = |wanted: Amount| {
        let rows = || rows().filter(|line| kind(line, kinds) == Some(wanted));
        let caption = rows().next()?.row.cells[kinds].clone();
        let rows =
            rows().map(|line| [names, amounts].map(|it| line.row.cells[it].clone())).collect();
        Some(Amounts {
            kind: wanted,
            caption,
            rows,
            capacities: Vec::new(),
            origin: grid.origin.clone(),
        })
    };
    Some(vec![list(Amount::Supply)?, list(Amount::Demand)?])
}

/// The lists in one grid. Without a caption in its cells, its `title` may be one.
pub(super) fn in_grid(
    grid: &Grid,
    title: &str,
    places: &Names,
    report: &mut Report,
) -> Vec<Amounts> {
    if let Some(lists) = by_kinds(grid, places) {
        return lists;
    }
    let cells = grid.lines.iter().enumerate().flat_map(|(line, it)| {
        it.row
            .cells
            .iter()
            .enumerate()
            .take(WIDTH)
            .map(move |(column, cell)| ((line, column), cell))
    });
    let is_caption =
        |(_, cell): &(_, &Cell)| !cell.text.is_empty() && places.find(&cell.text).is_none();
    let captions = cells.take(SEARCHED).filter(is_caption);
    let captions =
        captions.filter_map(|(at, cell)| Some((Some(at), Amount::of(&cell.text)?, cell.clone())));
    let mut captions: Vec<_> = captions.take(CAPTIONS).collect();
    // Beside a supply or a demand, a capacity is that of a node.
    let is_capacity = |cell: &Cell| Terms::of(&cell.text).mention(CAPACITY);
    if captions.iter().any(|(_, kind, cell)| *kind != Amount::Demand && !is_capacity(cell)) {
        captions.retain(|(.., cell)| !is_capacity(cell));
    }
    if captions.is_empty() {
        let kind = title.split(|c: char| !c.is_alphabetic()).find_map(Amount::of);
        captions.extend(kind.map(|kind| (None, kind, Cell::new(title, grid.start))));
    }
    let runs: Vec<_> = captions
        .into_iter()
        .filter_map(|(at, kind, caption)| Some((best_run(grid, at, places)?, kind, caption)))
        .collect();
    let mut found: Vec<Amounts> = runs
        .iter()
        .map(|(run, kind, caption)| Amounts {
            kind: *kind,
            caption: caption.clone(),
            rows: run.pairs(run.amounts, places),
            capacities: Vec::new(),
            origin: grid.origin.clone(),
        })
        .collect();
    if let Some(((run, ..), first)) = runs.first().zip(found.first_mut()) {
        let is_read =
            |column: usize| runs.iter().any(|(it, ..)| it.names == column || it.amounts == column);
        let mut others = (run.names..run.names + REACH)
            .take_while(|&it| it == run.names || !run.header(it).is_empty());
        let capacity =
            others.find(|&it| !is_read(it) && Terms::of(run.header(it)).are(&[CAPACITY], NODE));
        first.capacities = capacity.map(|column| run.pairs(column, places)).unwrap_or_default();
        report_others(run, |column| is_read(column) || capacity == Some(column), report);
    }
    found
}

/// Warns of the figures that adjoin a list of amounts and are not read, such as the cost at each source.
fn report_others(run: &Run<'_>, is_read: impl Fn(usize) -> bool, report: &mut Report) {
    let Some(above) = run.rows.start.checked_sub(1) else { return };
    let headers = (run.names..run.names + REACH)
        .map_while(|column| Some((column, run.view.cell(above, column)?)));
    let could_matter = |(column, header): &(usize, &Cell)| {
        !is_read(*column)
            && figure(run.view.text(run.rows.start, *column)).is_some()
            && !Terms::of(&header.text).mention(ASIDE | ID)
    };
    if let Some((_, header)) = headers.into_iter().find(could_matter) {
        let warning = DiagnosticCode::TableIgnoredColumn
            .warning(format!("the figures under `{}` are not used", header.text));
        let hint =
            "only supplies and demands are read here; a model's `sources` may also have a `cost`";
        report.push(warning.label(header.span, "they could change the answer").hint(hint));
    }
}

/// The lists in all spare cells. Of two that give one kind of amount for the same places, the first holds.
pub(super) fn find(
    mut found: Vec<Amounts>,
    spares: &mut [Spare],
    places: &Names,
    report: &mut Report,
) -> Vec<Amounts> {
    for spare in spares.iter_mut().filter(|spare| !spare.is_used) {
        let lists = in_grid(&spare.grid, &spare.title, places, report);
        spare.is_used = !lists.is_empty();
        found.extend(lists);
    }
    let mut kept: Vec<Amounts> = Vec::new();
    for list in found.into_iter().filter(|list| !list.rows.is_empty()) {
        let is_same = |other: &&Amounts| {
            other.kind == list.kind && other.rows[0][0].text == list.rows[0][0].text
        };
        let Some(first) = kept.iter().find(is_same) else {
            kept.push(list);
            continue;
        };
        if !first.rows.iter().flatten().map(|it| &it.text).eq(list
            .rows
            .iter()
            .flatten()
            .map(|it| &it.text))
        {
            let warning = DiagnosticCode::TableSeveralTables
                .warning(format!("the {} is given twice", list.kind.name()));
            let warning =
                warning.label(list.caption.span, "not read").label(first.caption.span, "read");
            report.push(warning.hint("remove the list that is not meant"));
        }
    }
    for list in &kept {
        let message = format!(
            "read `{}` as {}, for {} places",
            list.caption.text,
            list.kind.name(),
            list.rows.len()
        );
        report.push(
            DiagnosticCode::TableRecognised
                .note(message)
                .label(list.caption.span, "here")
                .hint("rename it if it is something else"),
        );
    }
    kept
}

impl Amounts {
    /// Warns of its capacities, where the model is a transport table.
    pub(super) fn ignore_capacities(&self, report: &mut Report) {
        if let Some([_, first]) = self.capacities.first() {
            let warning = DiagnosticCode::TableIgnoredColumn
                .warning(format!("the capacities beside `{}` are not used", self.caption.text));
            report.push(
                warning
                    .label(first.span, "the first of them")
                    .hint("in a transport table, a place has only its supply or its demand"),
            );
        }
    }
    /// Whether it has an amount for each of these places.
    pub(super) fn covers<'n>(&self, mut places: impl Iterator<Item = &'n str>) -> bool {
        let mut names = Names::default();
        self.rows.iter().for_each(|[name, _]| _ = names.enter(&name.text));
        places.all(|place| names.find(place).is_some())
    }
}
