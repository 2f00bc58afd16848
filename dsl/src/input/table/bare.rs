//! Makes a model of a [`Block`]: a transport table, an assignment or an adjacency matrix.

use super::amounts::{self, Amounts};
use super::block::{Block, is_priced};
use super::evidence::{figure, is_blank};
use super::request::{Request, bound};
use super::spare::{Spare, Whence};
use super::terminals;
use super::vocabulary::{Amount, says_profit};
use crate::base::{Control, Diagnostic, DiagnosticCode, Exact, Names, Report, fold, text};
use crate::input::grid::Grid;
use crate::language::lexicon::Terms;
use crate::language::lexicon::concept::{CAPACITY, MAX};
use crate::language::schema::{BRANCHES, CAPACITIES, COSTS, PROFITS, Schema};
use crate::language::syntax::{Cell, Row, Table};

/// The supplies and the demands of a block's rows and columns.
type Margins = [Vec<Cell>; 2];

/// `Ok(None)` if the report has the errors.
pub(super) fn read(
    mut block: Block,
    grid: &Grid,
    spares: &mut [Spare],
    request: &Request,
    report: &mut Report,
) -> Result<Option<Vec<Table>>, Diagnostic> {
    block.merged.take().map_or(Ok(()), Err)?;
    block.title = format!("{}\n{}", block.title, grid.sheet.as_deref().unwrap_or(""));
    let (area, span) = (block.area, block.span);
    let range = text!["to read other cells, write ", Control::Range.with("CELLS")];
    let guess = |what: String, hint| {
        DiagnosticCode::TableGuess
            .warning(format!("{area} is taken as {what}"))
            .label(span, "no caption says so")
            .hint(hint)
    };
    let (margins, finding) = if let Some(margins) = fixed(&block, request) {
        (margins, None)
    } else if let Some(margins) = listed_margins(&mut block, grid, spares, report) {
        let is_sure = !block.has_neighbours || is_priced(&block.title);
        (margins, (!is_sure).then(|| guess("the costs".to_owned(), range.clone())))
    } else if block.is_adjacency() {
        return terminals::complete(branches(&block, spares, report), spares, report);
    } else if let Some((margins, place)) = own_margins(&mut block) {
        let hint =
            "to say so, add a row and a column of names, with `supply` and `demand` among them";
        (margins, Some(guess(format!("costs, with {place}"), hint.into())))
    } else if is_assignment(&block) {
        let hint = text![
            "if there are amounts, add a `supply` column and a `demand` row, or give them with ",
            Control::With
        ];
        let ones = block.size().map(|count| vec![Cell::new("1", span); count]);
        let warning = DiagnosticCode::TableNoAmounts
            .warning(format!("{area} is taken as an assignment: each supply and each demand is 1"));
        (ones, Some(warning.label(span, "no amounts go with this").hint(hint)))
    } else {
        return Err(unexplained(&block, request));
    };
    let schema = if says_profit(block.title.lines(), span, report) { &PROFITS } else { &COSTS };
    let note =
        DiagnosticCode::TableRecognised.note(format!("read {area} as transport {}", schema.name));
    report.push(note.label(span, "the first row").hint(range));
    finding.into_iter().for_each(|finding| report.push(finding));
    Ok(Some(vec![matrix(&block, schema, Some(margins))]))
}

/// The same amounts for all places, where both are bound to numbers.
fn fixed(block: &Block, request: &Request) -> Option<Margins> {
    let [supply, demand] = [("supply", 0), ("demand", 1)]
        .map(|(name, axis)| Some(vec![request.binding(name)?.theirs.clone(); block.size()[axis]]));
    Some([supply?, demand?])
}

/// The amounts of lists elsewhere, if they have every row and every column. The block is turned so that its rows are the sources.
fn listed_margins(
    block: &mut Block,
    grid: &Grid,
    spares: &mut [Spare],
    report: &mut Report,
) -> Option<Margins> {
    let mut places = Names::default();
    block.names.iter().flatten().flatten().for_each(|name| _ = places.enter(&name.text));
    let (mut trial, were_used) =
        (Report::default(), spares.iter().map(|it| it.is_used).collect::<Vec<_>>());
    let own = if block.has_neighbours {
        amounts::in_grid(grid, "", &places, &mut trial)
    } else {
        Vec::new()
    };
    let lists = amounts::find(own, spares, &places, &mut trial);
    let covering = |kind, names: &Option<Vec<Cell>>| {
        let names = names.as_ref()?;
        let fits = |list: &&Amounts| list.kind == kind && list.rows.len() == names.len();
        lists.iter().filter(fits).find(|list| list.covers(names.iter().map(|it| &*it.text)))
    };
    let both = |[rows, columns]: [usize; 2]| {
        Some([
            covering(Amount::Supply, &block.names[rows])?,
            covering(Amount::Demand, &block.names[columns])?,
        ])
    };
    let (straight, turned) = (both([0, 1]), both([1, 0]));
    let Some(found) = straight.or(turned) else {
        spares.iter_mut().zip(were_used).for_each(|(spare, was_used)| spare.is_used = was_used);
        return None;
    };
    if straight.is_none() {
        block.transpose();
    }
    trial.into_sorted().into_iter().for_each(|finding| report.push(finding));
    for list in found {
        block.origin.join(&list.origin);
        list.ignore_capacities(report);
    }
    Some([0, 1].map(|axis| {
        let by_name: std::collections::HashMap<_, _> =
            found[axis].rows.iter().map(|[name, it]| (fold(&name.text), it)).collect();
        block
            .places(axis, "")
            .iter()
            .filter_map(|name| by_name.get(&fold(&name.text)).copied().cloned())
            .collect()
    }))
}

fn sum<'c>(cells: impl Iterator<Item = &'c Cell>) -> Exact {
    cells.filter_map(|cell| figure(&cell.text)).sum()
}

/// The sums of the last column and of the last row, without the corner where they meet, and that corner.
fn edges(block: &Block) -> ([Exact; 2], Option<Exact>) {
    let [rows, columns] = block.size().map(|count| count - 1);
    let sums = [
        sum(block.cells[..rows].iter().map(|row| &row[columns])),
        sum(block.cells[rows][..columns].iter()),
    ];
    (sums, figure(&block.cells[rows][columns].text))
}

/// Takes off the last column and row, or the first, if their corner is empty or is the sum of both.
fn own_margins(block: &mut Block) -> Option<(Margins, String)> {
    let ([supply, demand], corner) = edges(block);
    let last = block.size().map(|count| count - 1);
    let is_balanced = supply == demand && corner.is_some_and(|it| it == supply || it.is_zero());
    let is_full = |[row, column]: [usize; 2]| {
        let down =
            block.cells.iter().enumerate().filter(|(at, _)| *at != row).map(|(_, it)| &it[column]);
        let across =
            block.cells[row].iter().enumerate().filter(|(at, _)| *at != column).map(|(_, it)| it);
        down.chain(across).all(|cell| figure(&cell.text).is_some())
    };
    let is_gap = |[row, column]: [usize; 2]| is_blank(&block.cells[row][column].text);
    let (at, place) = match () {
        () if (is_gap(last) || is_balanced) && is_full(last) => (last, "last"),
        () if is_gap([0, 0]) && is_full([0, 0]) && block.names.iter().all(Option::is_none) => {
            ([0, 0], "first")
        }
        () => return None,
    };
    let captions = [0, 1].map(|axis| {
        block.names[axis].as_mut().and_then(|names| Amount::of(&names.remove(at[axis]).text))
    });
    let mut across = block.cells.remove(at[0]);
    across.remove(at[1]);
    let down = block.cells.iter_mut().map(|row| row.remove(at[1])).collect();
    if captions[0] == Some(Amount::Supply) || captions[1] == Some(Amount::Demand) {
        block.transpose();
        return Some((
            [across, down],
            format!("supplies in its {place} row and demands in its {place} column"),
        ));
    }
    Some(([down, across], format!("supplies in its {place} column and demands in its {place} row")))
}

/// Whether a block is square, and neither its names nor its corner suggest amounts.
fn is_assignment(block: &Block) -> bool {
    let (sums, corner) = edges(block);
    block.size()[0] == block.size()[1]
        && !block.names.iter().flatten().flatten().any(|name| Amount::of(&name.text).is_some())
        && (block.names.iter().any(Option::is_some)
            || corner.is_none_or(|corner| !sums.contains(&corner)))
}

fn unexplained(block: &Block, request: &Request) -> Diagnostic {
    if block.names.iter().all(Option::is_none) {
        let hint = "add a row of headers. A transport table has the destinations' names and `supply` across the top, and the \
                    sources' names and `demand` down the side; a project has `name`, `after` and `duration`; a network has \
                    `from`, `to`, `capacity` and `cost`";
        let error = DiagnosticCode::TableNoHeader.error("this table has no headers");
        return error.label(block.span, "only numbers here").hint(hint);
    }
    let hint = text![
        "name a column `supply` and a row `demand`, or say which they are, as in ",
        request.example("demand", "LABEL"),
        ", or give them with ",
        Control::With,
        "\nfor an assignment, each is 1"
    ];
    let error = DiagnosticCode::TableNoAmounts.error(format!(
        "{} looks like a matrix, but its supplies and demands are not found",
        block.area
    ));
    let has_amounts =
        block.names.iter().flatten().flatten().any(|name| Amount::of(&name.text).is_some());
    let ones = (!has_amounts && is_priced(&block.title))
        .then(|| vec![bound("supply", "1"), bound("demand", "1")]);
    request.offer(error.label(block.span, "its first row").hint(hint), ones)
}

fn matrix(block: &Block, schema: &'static Schema, margins: Option<Margins>) -> Table {
    let word = |text: &str| Cell::new(text, block.span);
    let mut table = Table { origin: block.origin.clone(), ..Table::empty(schema, block.span) };
    let header = [word("from")]
        .into_iter()
        .chain(block.places(1, "D"))
        .chain(margins.as_ref().map(|_| word("supply")));
    table.header = header.map(Into::into).collect();
    let (mut supplies, demands) =
        margins.map(|[supplies, demands]| (supplies.into_iter(), demands)).unzip();
    for (name, costs) in block.places(0, "S").into_iter().zip(&block.cells) {
        let span = costs[0].span.to(costs[costs.len() - 1].span);
        let supply = supplies.as_mut().and_then(Iterator::next);
        table.rows.push(Row {
            span,
            cells: [name].into_iter().chain(costs.iter().cloned()).chain(supply).collect(),
        });
    }
    table.rows.extend(demands.map(|demands| Row {
        span: demands[0].span,
        cells: [word("demand")].into_iter().chain(demands).collect(),
    }));
    table
}

fn is_limit(title: &str) -> bool {
    Terms::of_all(title).mention(CAPACITY | MAX) && !is_priced(title)
}

/// The first spare block that `fits`, given its title.
fn spare_block(spares: &mut [Spare], fits: impl Fn(&Spare, &Block, &str) -> bool) -> Option<Block> {
    spares.iter_mut().filter(|spare| !spare.is_used).find_map(|spare| {
        let block = Block::find(&spare.grid).filter(|it| {
            it.merged.is_none() && fits(spare, it, &format!("{} {}", it.title, spare.title))
        })?;
        spare.is_used = true;
        Some(block)
    })
}

/// The `capacities` of a transport table, from a further file.
pub(super) fn capacities(spares: &mut [Spare]) -> Option<Table> {
    let fits =
        |spare: &Spare, _: &Block, title: &str| spare.whence == Whence::File && is_limit(title);
    spare_block(spares, fits).map(|block| matrix(&block, &CAPACITIES, None))
}

/// The branches of an adjacency matrix of costs or of capacities, with the other from a matrix of the same nodes.
fn branches(block: &Block, spares: &mut [Spare], report: &mut Report) -> Table {
    let (nodes, has_limits) = (block.places(1, ""), is_limit(&block.title));
    let is_twin = |_: &Spare, other: &Block, title: &str| {
        other.is_adjacency()
            && other.places(1, "").iter().map(|it| &it.text).eq(nodes.iter().map(|it| &it.text))
            && if has_limits { is_priced(title) } else { is_limit(title) }
    };
    let twin = spare_block(spares, is_twin);
    let (costs, limits) =
        if has_limits { (twin.as_ref(), Some(block)) } else { (Some(block), twin.as_ref()) };
    let mut table = Table { origin: block.origin.clone(), ..Table::empty(&BRANCHES, block.span) };
    twin.iter().for_each(|twin| table.origin.join(&twin.origin));
    table.header =
        ["from", "to", "cost", "capacity"].map(|name| Cell::new(name, block.span).into()).into();
    // The diagonal shows how a missing branch is written, but beside capacities a cost of 0 is a cost.
    let filler = &costs.unwrap_or(block).cells[0][0].text;
    let is_zero = |text: &str| figure(text).is_some_and(|it| it.is_zero());
    let marks_gaps = costs.is_some() && !(is_zero(filler) && limits.is_some());
    for (from, to) in (0..nodes.len()).flat_map(|from| (0..nodes.len()).map(move |to| (from, to))) {
        let [cost, limit] = [costs, limits].map(|block| block.map(|it| it.cells[from][to].clone()));
        let is_none = |cell: &Cell| is_blank(&cell.text) || cell.text.eq_ignore_ascii_case("x");
        let is_gap = cost.as_ref().is_some_and(|it| is_none(it) || marks_gaps && it.text == filler)
            || limit.as_ref().is_some_and(|it| is_none(it) || is_zero(&it.text));
        if from != to && !is_gap {
            let cells = vec![
                nodes[from].clone(),
                nodes[to].clone(),
                cost.unwrap_or_default(),
                limit.unwrap_or_default(),
            ];
            table.rows.push(Row { span: block.cells[from][to].span, cells });
        }
    }
    let what = if has_limits { "capacities" } else { "costs" };
    let mut message = format!(
        "{} is taken as the {what} of branches from each row's node to each column's",
        block.area
    );
    if marks_gaps && !filler.is_empty() {
        message += &format!(", and `{filler}` as no branch");
    }
    let warning = DiagnosticCode::TableGuess
        .warning(message)
        .label(block.span, "the same nodes as down the side");
    report.push(warning.hint("a list with `from`, `to`, `cost` and `capacity` leaves no doubt"));
    table
}
