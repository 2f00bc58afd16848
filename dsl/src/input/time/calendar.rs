//! Units of time, and how many working days each is.

use std::collections::BTreeSet;

use crate::base::{Diagnostic, DiagnosticCode, Exact, Span, fold, without_unit};
use crate::input::{Options, evaluate};
use crate::language::lexicon::concept::{Concepts, DAY, HOUR, MIN, MINUTE, MONTH, WEEK};
use crate::language::lexicon::{self, Terms};
use crate::language::syntax::{Cell, Document, Statement};

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(in crate::input) enum Unit {
    Minute,
    Hour,
    Day,
    Week,
    Month,
}

/// Each unit with its concept, and the plural that messages use.
const UNITS: [(Unit, Concepts, &str); 5] = [
    (Unit::Minute, MINUTE, "minutes"),
    (Unit::Hour, HOUR, "hours"),
    (Unit::Day, DAY, "days"),
    (Unit::Week, WEEK, "weeks"),
    (Unit::Month, MONTH, "months"),
];

/// The `let`s that define the working calendar, with Microsoft Project's defaults and the units that need each.
const CALENDAR: [(&str, i32, &[Unit]); 3] = [
    ("hours_per_day", 8, &[Unit::Minute, Unit::Hour]),
    ("days_per_week", 5, &[Unit::Week]),
    ("days_per_month", 20, &[Unit::Month]),
];

impl Unit {
    pub(super) fn of(word: &str) -> Option<Self> {
        Self::among(if word.is_empty() { 0 } else { lexicon::meaning(word) })
    }

    pub(super) fn among(concepts: Concepts) -> Option<Self> {
        UNITS.iter().find(|(_, concept, _)| concepts & concept != 0).map(|&(unit, ..)| unit)
    }

    pub(super) fn plural(self) -> &'static str {
        UNITS[self as usize].2
    }

    /// The unit in a file's header: `Duration (weeks)`, `CRASH_DAYS`.
    pub(in crate::input) fn of_header(header: &str) -> Option<Self> {
        let name = without_unit(header);
        let is_clear =
            |word: &&str| word.len() > 1 || matches!(*word, "d" | "h" | "w" | "D" | "H" | "W");
        let inside = header[name.len()..].split(|c: char| !c.is_alphabetic()).filter(is_clear);
        // Outside brackets, `min` is a minimum, and the Japanese for hour also means time.
        let terms = Terms::of(&name.replace("時間", ""));
        inside
            .into_iter()
            .find_map(Self::of)
            .or_else(|| terms.iter().filter(|it| it & MIN == 0).find_map(Self::among))
    }
}

/// The values of [`CALENDAR`], and those in use as part of a sentence.
#[derive(Default)]
pub(super) struct Calendar {
    values: [Option<Exact>; 3],
    pub(super) terms: String,
}

impl Calendar {
    /// Takes each value from `--set`, a `let` or its default, and declares it so that `--set` finds it.
    pub(super) fn settle(
        &mut self,
        units: &BTreeSet<Unit>,
        span: Span,
        document: &mut Document,
        options: &Options,
    ) -> Result<(), Diagnostic> {
        for (value, (name, default, needing)) in self.values.iter_mut().zip(CALENDAR) {
            let declared = document.statements.iter().find_map(|(_, statement)| match statement {
                Statement::Let { name: own, formula } if fold(&own.text) == name => {
                    Some(formula.clone())
                }
                _ => None,
            });
            let formula = declared.clone().unwrap_or(Cell::new(default.to_string(), span));
            let set = options.set.iter().rfind(|(set, _)| fold(set) == name);
            if needing.iter().any(|unit| units.contains(unit)) {
                let is_fixed = options.vary.as_deref().is_none_or(|varied| fold(varied) != name);
                let number = evaluate(set.map_or(&*formula.text, |(_, text)| text))
                    .ok()
                    .filter(|number| is_fixed && number.is_positive());
                let number = number.ok_or_else(|| {
                    let error = DiagnosticCode::TimeCalendar
                        .error(format!("`{name}` must be a fixed number above zero"));
                    error
                        .label(formula.span, "needed here")
                        .hint(format!("write it like `let {name} = {default}`, and do not vary it"))
                })?;
                self.terms += &format!(
                    "{} {} {}",
                    if self.terms.is_empty() { ", at" } else { " and" },
                    number.abridged(6),
                    name.replace('_', " ")
                );
                *value = Some(number);
                document.calendar.push(name);
            }
            if declared.is_none() && set.is_some() {
                document
                    .statements
                    .push((span, Statement::Let { name: Cell::new(name, span), formula }));
            }
        }
        Ok(())
    }

    pub(super) fn days(&self, unit: Unit) -> Exact {
        let [hours, week, month] = self.values.clone().map(|value| value.unwrap_or(Exact::ONE));
        let part = |count: Exact| Exact::ONE.checked_div(&count).unwrap_or_default();
        match unit {
            Unit::Minute => part(hours * Exact::from(60)),
            Unit::Hour => part(hours),
            Unit::Day => Exact::ONE,
            Unit::Week => week,
            Unit::Month => month,
        }
    }
}
