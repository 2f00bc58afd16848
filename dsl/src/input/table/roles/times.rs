//! Finds the columns that give a plan's durations and costs in a form other than ours.

use super::{Part, Roles};
use crate::base::Exact;
use crate::input::table::evidence::{Content, always, filled};
use crate::input::table::vocabulary::SPAN;
use crate::language::lexicon::concept::*;
use crate::language::lexicon::{self, Terms};

impl Roles<'_> {
    pub(super) fn has_duration(&self) -> bool {
        let parts = [Part::Estimate, Part::ModeDuration, Part::Finish];
        self.has("duration") || parts.iter().any(|&part| self.parts.first(part).is_some())
    }

    pub(super) fn find_times(&mut self) {
        let ways =
            [Self::by_estimates, Self::by_modes, Self::by_mention, Self::by_dates, Self::by_cells];
        for way in ways {
            if self.is_open("duration") && !self.has_duration() {
                way(self);
            }
        }
        let has_limit = self.has("crash duration") || self.has("max reduction");
        if has_limit && self.is_open("crash cost") && self.is_open("crash rate") {
            let extra = self.headed(&[COST, EXTRA], CRASH | TOTAL).first().copied();
            self.guessed.extend(extra);
            self.assign(Part::ExtraCost, extra);
        }
        // A guess at a crash duration stands only beside a price.
        let is_priced = self.has("crash cost")
            || self.has("crash rate")
            || self.parts.first(Part::ExtraCost).is_some();
        if let Some(limit) =
            self.column("crash duration").filter(|it| !is_priced && self.guessed.contains(it))
        {
            self.names[limit] = None;
            self.guessed.retain(|&column| column != limit);
        }
        let is_flag = |column: &usize| {
            let is_answer =
                |text: &str| matches!(text, "0" | "1") || lexicon::meaning(text) & (YES | NO) != 0;
            self.contents[*column] != Content::Nothing && filled(self.body, *column).all(is_answer)
        };
        let flags = self.free().filter(|&column| self.terms[column].mention(CRASH | REDUCTION));
        let flag =
            flags.filter(|&it| has_limit && self.contents[it] != Content::Figures).find(is_flag);
        // Beside a crash duration, `Crashable` with ones and zeros is no max reduction.
        let reduction = self.column("max reduction").filter(|&column| {
            self.has("crash duration")
                && self.request.binding("max reduction").is_none()
                && self.terms[column].are(&[REDUCTION], 0)
        });
        if let Some(column) = flag.or(reduction.filter(is_flag)) {
            self.names[column] = None;
            self.assign(Part::Crashable, [column]);
        }
    }

    /// Optimistic, most likely and pessimistic times: by their headers, or as three rising figures under letters.
    fn by_estimates(&mut self) {
        let named = [OPTIMISTIC, LIKELY, PESSIMISTIC]
            .map(|estimate| self.free().find(|&column| self.terms[column].mention(estimate)));
        if let [Some(a), Some(m), Some(b)] = named {
            return self.assign(Part::Estimate, [a, m, b]);
        }
        let is_short =
            |&column: &usize| self.text(column).len() <= 2 || !self.header.is_written[column];
        if let [a, m, b] = self.spare_figures()[..]
            && [a, m, b].iter().all(is_short)
            && [[a, m], [m, b]].into_iter().all(|pair| always(self.body, pair, Exact::le))
        {
            self.guessed.extend([a, m, b]);
            self.assign(Part::Estimate, [a, m, b]);
        }
    }

    /// `D1, C1, D2, C2` or `Mode 1 time, Mode 1 cost`, paired by their numbers.
    fn by_modes(&mut self) {
        let numbered = |concepts: Concepts, letters: &str| {
            let fits = |column: usize| {
                let stem =
                    self.text(column).trim_end_matches(|c: char| c.is_ascii_digit() || c == '_');
                let is_letter = stem.len() == 1 && letters.contains(stem);
                let number: String = self.text(column).matches(char::is_numeric).collect();
                (is_letter || Terms::of(self.text(column)).are(&[concepts, NUMBER], MODE))
                    .then_some((number.parse::<u32>().ok()?, column))
            };
            let mut found: Vec<(u32, usize)> = self.free().filter_map(fits).collect();
            found.sort_unstable();
            found.into_iter().unzip::<_, _, Vec<_>, Vec<_>>()
        };
        let ((numbers, durations), (again, costs)) = (numbered(SPAN, "DdTt"), numbered(COST, "Cc"));
        if numbers == again && self.is_open("cost") {
            self.assign(Part::ModeDuration, durations);
            self.assign(Part::ModeCost, costs);
        }
    }

    /// The one column of figures whose header has a word for time among others.
    fn by_mention(&mut self) {
        let fits = |&column: &usize| {
            let terms = &self.terms[column];
            self.contents[column] == Content::Figures
                && terms.mention(SPAN)
                && !terms.mention(CRASH | REDUCTION | START | FINISH | COST | LAG | PER)
                && (terms.mention(DURATION) || !terms.mention(ASIDE))
        };
        if let [column] = self.free().filter(fits).collect::<Vec<_>>()[..] {
            self.names[column] = Some("duration");
            self.guessed.push(column);
        }
    }

    fn by_dates(&mut self) {
        let allowed = DATE | TIME | DAY | NORMAL | ACTIVITY;
        let [starts, finishes] = [START, FINISH].map(|end| self.headed(&[end], allowed));
        for content in [Content::Dates, Content::Figures] {
            let first =
                |all: &[usize]| all.iter().copied().find(|&it| self.contents[it] == content);
            if let Some((start, finish)) = first(&starts).zip(first(&finishes)) {
                self.assign(Part::Start, [start]);
                return self.assign(Part::Finish, [finish]);
            }
        }
    }

    /// The one reading of the figures that uses them all, if the cells bear it out: a lone column, or a whole crash table.
    fn by_cells(&mut self) {
        let count = self.spare_figures().len();
        if let [only] = &self.readings()[..]
            && only.len() == count
            && matches!(count, 1 | 4)
            && self.has_order()
        {
            for &(ours, column) in only {
                self.names[column] = Some(ours);
                self.guessed.push(column);
            }
        }
    }
}
