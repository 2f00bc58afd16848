//! Weighs whole readings of the columns that no header explains.

use super::Roles;
use crate::base::{Exact, Mention};
use crate::input::table::evidence::{Content, Index, always, figure, filled};
use crate::input::table::request::bound;
use crate::input::table::vocabulary::suggesting;
use crate::language::lexicon::concept::*;
use crate::language::schema::Holds;

/// Our name for each of some columns.
pub(super) type Reading = Vec<(&'static str, usize)>;

/// The most columns that are weighed, and the most readings that are offered.
const WEIGHED: usize = 6;
const OFFERED: usize = 3;

impl Roles<'_> {
    /// The unused columns of figures, but for those that cannot change an answer: results, dates and numberings.
    pub(super) fn spare_figures(&self) -> Vec<usize> {
        let counts_rows = |column: usize| {
            let figures: Vec<_> = filled(self.body, column).map(figure).collect();
            let steps =
                |pair: &[Option<Exact>]| pair[0].as_ref().map(|it| it + &Exact::ONE) == pair[1];
            column == 0 && figures.windows(2).all(steps)
        };
        let is_spare = |&column: &usize| {
            let terms = &self.terms[column];
            let is_aside = terms.mention(ASIDE | ID | START | FINISH | LEVEL | PARENT | SUCCESSOR);
            self.contents[column] == Content::Figures
                && self.is_unused(column)
                && (!is_aside || terms.mention(CRASH | DURATION))
                && !terms.are(&[FLOW], 0)
                && !counts_rows(column)
        };
        self.free().filter(is_spare).collect()
    }

    /// The readings that give open roles to the most columns, the likeliest first.
    pub(super) fn readings(&self) -> Vec<Reading> {
        let mut columns = self.spare_figures();
        columns.truncate(WEIGHED);
        let mut found =
            if self.is_plan() { self.of_plan(&columns) } else { self.of_flows(&columns) };
        let merit = |reading: &Reading| {
            let is_suggested =
                |(ours, at): &&(&str, usize)| self.terms[*at].mention(suggesting(ours));
            (reading.iter().filter(is_suggested).count(), reading.len())
        };
        let best = found.iter().map(merit).max();
        found.retain(|reading| !reading.is_empty() && Some(merit(reading)) == best);
        found.truncate(OFFERED);
        found
    }

    pub(super) fn remedy(&self, reading: &[(&'static str, usize)]) -> Vec<Mention> {
        reading.iter().map(|&(ours, column)| bound(ours, self.text(column))).collect()
    }

    /// Each way to extend the readings by one open role, if `fits` the column; and the readings as they are.
    fn extended(
        &self,
        readings: Vec<Reading>,
        roles: &[&'static str],
        columns: &[usize],
        fits: impl Fn(&Reading, &str, usize) -> bool,
    ) -> Vec<Reading> {
        let mut all = Vec::new();
        for reading in readings {
            let is_taken = |column: usize| reading.iter().any(|&(_, own)| own == column);
            let are_open = roles.iter().all(|ours| self.is_open(ours));
            for &column in columns.iter().filter(|&&column| are_open && !is_taken(column)) {
                let fitting = roles.iter().filter(|ours| fits(&reading, ours, column));
                all.extend(fitting.map(|&ours| [&reading[..], &[(ours, column)]].concat()));
            }
            all.push(reading);
        }
        all
    }

    /// A crash time is at most its duration, a crash cost is at least its cost, and money runs higher than time.
    fn of_plan(&self, columns: &[usize]) -> Vec<Reading> {
        let at = |reading: &Reading, ours: &str| {
            let own = reading.iter().find(|(name, _)| *name == ours);
            own.map(|&(_, column)| column).or(self.column(ours))
        };
        let limit =
            |reading: &Reading| at(reading, "crash duration").or(at(reading, "max reduction"));
        let price = |reading: &Reading| at(reading, "crash cost").or(at(reading, "crash rate"));
        let sum = |column: usize| filled(self.body, column).filter_map(figure).sum::<Exact>();
        let fits = |reading: &Reading, ours: &str, column: usize| {
            let is_money = || {
                self.terms[column].mention(COST)
                    || at(reading, "duration").is_none_or(|it| sum(it) < sum(column))
            };
            let is_within = |[low, high]: [Option<usize>; 2]| {
                low.zip(high).is_some_and(|(low, high)| always(self.body, [low, high], Exact::le))
            };
            match ours {
                "duration" => !self.terms[column].mention(COST | PRICE),
                "crash duration" | "max reduction" => {
                    is_within([Some(column), at(reading, "duration")])
                }
                "cost" => is_money(),
                "crash cost" => {
                    limit(reading).is_some() && is_within([at(reading, "cost"), Some(column)])
                }
                _ => limit(reading).is_some() && is_money(),
            }
        };
        let steps: [&[&str]; 4] = [
            &["duration"],
            &["crash duration", "max reduction"],
            &["cost"],
            &["crash cost", "crash rate"],
        ];
        let steps = steps.into_iter().skip(usize::from(self.has_duration()));
        let mut found =
            steps.fold(vec![Vec::new()], |all, roles| self.extended(all, roles, columns, fits));
        found.retain(|it| {
            (self.has_duration() || at(it, "duration").is_some())
                && limit(it).is_some() == price(it).is_some()
        });
        // Where normal and crash figures pair up, that is no chance.
        let is_paired =
            |it: &Reading| at(it, "crash duration").is_some() && at(it, "crash cost").is_some();
        if found.iter().any(is_paired) {
            found.retain(is_paired);
        }
        found
    }

    /// Whether each of two columns repeats its names, and they share some or are words.
    fn may_be_ends(&self, ends: [usize; 2]) -> bool {
        let [tails, heads] = ends.map(|column| Index::of_column(self.body, column));
        let are_words = ends.iter().all(|&column| self.contents[column] != Content::Figures);
        tails.len().max(heads.len()) < self.body.len()
            && (are_words || filled(self.body, ends[1]).any(|head| tails.find(head).is_some()))
    }

    /// Whether a header or a second column speaks for a reading, beyond its being possible.
    pub(super) fn is_borne_out(&self, reading: &Reading) -> bool {
        reading.iter().all(|&(ours, column)| self.terms[column].mention(suggesting(ours)))
            || self.is_plan() && reading.len() > 1
    }

    fn of_flows(&self, columns: &[usize]) -> Vec<Reading> {
        let schema = self.header.schema;
        let ends =
            schema.columns.iter().filter(|known| known.required && known.holds == Holds::Text);
        let is_name = |&column: &usize| {
            self.contents[column] != Content::Nothing && !self.terms[column].mention(ID)
        };
        let ends = ends.map(|known| known.name).filter(|ours| self.is_open(ours));
        let start: Reading = ends.zip(self.free().filter(is_name)).collect();
        if let [(_, from), (_, to)] = start[..]
            && !self.may_be_ends([from, to])
        {
            return Vec::new();
        }
        let roles = schema.columns.iter().filter(|known| known.holds != Holds::Text);
        roles.fold(vec![start], |all, known| {
            let usual: &[&str] = if schema.name == "routes" {
                &["supply", "demand"]
            } else {
                &["cost", "capacity", "supply", "demand"]
            };
            let is_usual = known.required || usual.contains(&known.name);
            let fits = |_: &Reading, ours: &str, column: usize| {
                is_usual
                    || self.terms[column].mention(suggesting(ours))
                        && !self.terms[column].mention(TIME)
            };
            self.extended(all, &[known.name], columns, fits)
        })
    }
}
