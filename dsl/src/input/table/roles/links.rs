//! Finds the columns that name a plan's activities and put them in order.

use super::{Part, Roles};
use crate::base::{Exact, fold};
use crate::input::table::evidence::{Content, Index, References, SAMPLE, figure, filled, is_blank};
use crate::input::table::plan::{events, link_type};
use crate::language::lexicon::concept::*;

/// The most columns that are tried as names, or as lists of names.
const TRIED: usize = 16;

/// What a list of links refers to.
#[derive(Clone, Copy)]
enum Names {
    Column(usize),
    RowNumbers,
}

impl Roles<'_> {
    pub(super) fn has_order(&self) -> bool {
        self.has("after") || self.parts.first(Part::Successors).is_some() || self.is_on_arrows()
    }

    pub(super) fn is_on_arrows(&self) -> bool {
        self.has("from") && self.has("to") || self.parts.first(Part::Events).is_some()
    }

    /// Activities on arrows, under headers that could mean something else: `Start` and `End`, or names such as `1-2`.
    pub(super) fn find_arrows(&mut self) {
        if let (Some(end), None) | (None, Some(end)) = (self.column("from"), self.column("to"))
            && ["from", "to"].iter().all(|it| self.request.binding(it).is_none())
            && self.has("after")
        {
            self.names[end] = None;
        }
        let (after, duration) = (self.column("after"), self.column("duration"));
        let Some(duration) = duration.filter(|_| {
            self.is_open("from") && self.is_open("to") && self.request.binding("after").is_none()
        }) else {
            return;
        };
        let is_full =
            |column: &usize| filled(self.body, *column).count() == self.body.len().min(SAMPLE);
        let [tail, head] = [START | ORIGIN, FINISH | DESTINATION | SUCCESSOR]
            .map(|end| self.headed(&[end], NODE).first().copied());
        // A finish that is the start plus the duration, or its last day, is a time.
        let are_times = |tail: usize, head: usize| {
            self.body
                .iter()
                .take(SAMPLE)
                .filter(|line| {
                    let [start, finish, time] = [tail, head, duration]
                        .map(|it| figure(line.row.text(it)).unwrap_or_default());
                    (start + time - finish).abs() <= Exact::ONE
                })
                .count()
                * 5
                > self.body.len().min(SAMPLE) * 4
        };
        if let Some((tail, head)) = after.or(tail).filter(is_full).zip(head.filter(is_full))
            && self.contents[tail] != Content::Dates
            && !filled(self.body, tail).any(|it| it.contains([',', ';']))
            && (after.is_none() || self.terms[head].mention(SUCCESSOR))
            && self.may_be_ends([tail, head])
            && (self.contents[tail] != Content::Figures || !are_times(tail, head))
        {
            return self.guess([("from", tail), ("to", head)]);
        }
        let has_events = |column: &usize| {
            let events: Option<Vec<[&str; 2]>> = filled(self.body, *column).map(events).collect();
            events.is_some_and(|all| {
                all.iter().any(|[_, head]| all.iter().any(|[tail, _]| tail == head))
            })
        };
        let names = self
            .free()
            .take(TRIED)
            .filter(is_full)
            .find(has_events)
            .filter(|_| after.is_none() && self.headed(&[SUCCESSOR], ACTIVITY).is_empty());
        self.guessed.extend(names);
        self.assign(Part::Events, names);
    }

    pub(super) fn find_links(&mut self) {
        let numbered = self.headed(&[PREDECESSOR, NUMBER], ACTIVITY | ID);
        if let (true, Some(&first)) = (self.is_open("after"), numbered.first()) {
            self.names[first] = Some("after");
        }
        if self.is_open("after") && !self.has_order() {
            let successors = self.headed(&[SUCCESSOR], ACTIVITY | ID | NAME);
            self.assign(Part::Successors, successors.first().copied());
        }
        if self.is_open("after") && !self.has_order() {
            self.find_list_by_cells();
        }
        let list = self.column("after").or(self.parts.first(Part::Successors));
        match list.and_then(|list| self.names_for(list)) {
            _ if !self.is_open("name") => {}
            Some(Names::Column(column)) => self.names[column] = Some("name"),
            Some(Names::RowNumbers) => self.numbers_rows = true,
            None => {
                let labels = self.candidates("name").into_iter().map(|(_, column)| column);
                let first = self.free().next().filter(|_| !self.is_on_arrows());
                let mut all = labels.clone().chain(first);
                let is_distinct =
                    |&column: &usize| Index::of_column(self.body, column).len() == self.body.len();
                let has_repeats = |&column: &usize| {
                    Index::of_column(self.body, column).len()
                        < self.body.iter().filter(|it| it.row.filled(column).is_some()).count()
                };
                let label = labels.clone().next().map(|label| {
                    if has_repeats(&label) && list.is_none() {
                        all.find(is_distinct).unwrap_or(label)
                    } else {
                        label
                    }
                });
                let first = first.filter(|&column| self.contents[column] != Content::Figures);
                label.or(first).into_iter().for_each(|column| self.names[column] = Some("name"));
            }
        }
        if let Some(after) = self.column("after") {
            self.find_link_parts(after);
        }
        let outline = [
            (Part::OutlineLevel, self.headed(&[OUTLINE, LEVEL], 0)),
            (Part::OutlineCode, self.headed(&[OUTLINE], ID)),
            (Part::Active, self.headed(&[ACTIVE], 0)),
        ];
        outline.into_iter().for_each(|(part, columns)| self.assign(part, columns.first().copied()));
    }

    fn row_numbers(&self) -> Index {
        Index::of((1..=self.body.len()).map(|number| number.to_string()))
    }

    pub(super) fn index(&self) -> Option<Index> {
        let column = self.column("name").map(|column| Index::of_column(self.body, column));
        column.or_else(|| self.numbers_rows.then(|| self.row_numbers()))
    }

    /// What a list refers to. A column that is headed as names comes first: another could fit by chance, and hide a slip.
    fn names_for(&self, list: usize) -> Option<Names> {
        let fit = |column| Index::of_column(self.body, column).references(self.body, list);
        let by_rows = || self.row_numbers().references(self.body, list);
        let mut best: Option<(usize, References)> = None;
        for (_, column) in self.candidates("name").into_iter().take(TRIED) {
            if best.is_some_and(|(_, best)| best.resolved == best.cells) {
                break;
            }
            let found = fit(column);
            if best.is_none_or(|(_, best)| found.resolved > best.resolved) {
                best = Some((column, found));
            }
        }
        match best {
            Some((_, found)) if found.cells == 0 => None,
            Some((column, found)) if found.resolved > 0 => {
                // Microsoft Project links by ID, which is the row number, and never by outline code.
                let has_dots =
                    |column| filled(self.body, column).any(|text| fold(text).contains('.'));
                let is_outline = self.terms[column].mention(OUTLINE) && has_dots(column);
                let is_by_rows =
                    is_outline && !has_dots(list) && by_rows().resolved >= found.resolved;
                Some(if is_by_rows { Names::RowNumbers } else { Names::Column(column) })
            }
            _ => {
                let mut others =
                    self.free().take(TRIED).filter(|&column| self.may_be_names(column));
                let other = others.find(|&column| fit(column).are_most());
                other
                    .map(Names::Column)
                    .or_else(|| by_rows().are_most().then_some(Names::RowNumbers))
            }
        }
    }

    /// Whether a column could name the rows. Numbers do so only at the left, or under a header for names.
    fn may_be_names(&self, column: usize) -> bool {
        let sample = &self.body[..self.body.len().min(SAMPLE)];
        let is_placed = column == 0 || self.terms[column].mention(ID | ACTIVITY);
        (self.contents[column] != Content::Figures || is_placed)
            && 2 * Index::of_column(sample, column).len() > sample.len()
    }

    /// Whether a column's cells name other rows, as predecessors do: some row has none.
    pub(super) fn lists(&self, list: usize, names: &Index) -> Option<References> {
        let is_none = |text: &str| is_blank(text) || text == "0";
        let has_start = self.body.iter().any(|line| is_none(line.row.text(list)));
        let is_other = self.terms[list].mention(PARENT | ASIDE | OUTLINE | LEVEL | START | FINISH);
        let found = (has_start && !is_other).then(|| names.references(self.body, list))?;
        found.are_most().then_some(found)
    }

    /// Takes the column that names most rows of another as the predecessors, or as the successors if it names rows below.
    fn find_list_by_cells(&mut self) {
        let free = || self.free().take(TRIED);
        let columns =
            self.column("name").into_iter().chain(free().filter(|&it| self.may_be_names(it)));
        let indices = columns.map(|column| (Some(column), Index::of_column(self.body, column)));
        let mut found: Vec<(usize, References)> = Vec::new();
        for (names, index) in indices.chain([(None, self.row_numbers())]) {
            let lists = free().filter(|&list| {
                Some(list) != names
                    && !self.terms[list].mention(COST | CRASH | REDUCTION | LAG | DURATION)
            });
            // Row numbers are no evidence for a column of single numbers.
            let counts = |(list, it): &(usize, References)| {
                names.is_some() || it.telling > 0 || self.terms[*list].mention(PREDECESSOR)
            };
            found.extend(
                lists.filter_map(|list| Some((list, self.lists(list, &index)?))).filter(counts),
            );
        }
        let mentions = |list: usize| self.terms[list].mention(PREDECESSOR);
        // Single numbers could name rows by chance, but seldom several in a row, and only rows above.
        let is_chain =
            |it: &References| it.resolved == it.cells && it.cells > 2 && it.downward == 0;
        let is_upward = |it: &References| it.upward >= it.downward;
        let is_borne_out =
            |(list, it): &&(usize, References)| it.telling > 0 || mentions(*list) || is_chain(it);
        let merit = |(list, it): &&(usize, References)| {
            (mentions(*list), it.telling > 0, is_upward(it), it.resolved)
        };
        let Some(&(list, best)) = found.iter().filter(is_borne_out).rev().max_by_key(merit) else {
            return;
        };
        let is_named = mentions(list);
        let is_clear = best.downward == 0 || is_named;
        if self.terms[list].mention(SUCCESSOR) || best.upward == 0 && !is_clear {
            self.assign(Part::Successors, [list]);
        } else {
            self.names[list] = Some("after");
        }
        self.guessed.extend((!is_clear || best.telling == 0 && !is_named).then_some(list));
    }

    /// Further columns of predecessors, and columns with the type or the lag of each row's links.
    fn find_link_parts(&mut self, after: usize) {
        if self.request.binding("after").is_none() {
            self.assign(Part::MorePredecessors, self.headed(&[PREDECESSOR, NUMBER], ACTIVITY | ID));
        }
        let is_spill = |&column: &usize| !self.header.is_written[column] && self.is_unused(column);
        let spill: Vec<usize> = (after + 1..self.terms.len()).take_while(is_spill).collect();
        if let Some(names) = self.index().filter(|_| spill.last() == Some(&(self.names.len() - 1)))
        {
            let is_named = |&column: &usize| {
                let found = names.references(self.body, column);
                found.resolved == found.cells
            };
            if spill.iter().all(is_named) {
                self.guessed
                    .extend(spill.iter().filter(|&&it| self.contents[it] == Content::Figures));
                self.assign(Part::MorePredecessors, spill);
            }
        }
        let has_types = |&column: &usize| {
            let mut types = filled(self.body, column).flat_map(|text| text.split([',', ';']));
            self.contents[column] == Content::Words && types.all(|text| link_type(text).is_some())
        };
        let types = self.free().find(has_types);
        self.assign(Part::LinkType, types);
        self.assign(Part::Lag, self.headed(&[LAG], TIME | PERIOD).first().copied());
    }
}
