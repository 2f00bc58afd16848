//! A project as a program.
//!
//! The variables are the time of each moment, the project's duration, and what
//! is cut from each stretch between an activity's time-cost points.

use std::collections::HashMap;

use super::translation::{Moving, Translation};
use crate::base::{Diagnostic, DiagnosticCode, Exact, Span};
use crate::language::sheet::{Dependence, Place, Varied};
use crate::model::program::{Constraint, Role, in_prices_and_limits};
use crate::model::project::{
    Activity, Crash, CrashLimit, CrashPrice, Moment, Origin, Project, Stated,
};

/// The table, the row and the column; or a statement, and where it starts if it is a lag.
type Key = (&'static str, usize, &'static str);

struct Translator<'a> {
    project: &'a Project,
    varied: Option<&'a Varied>,
    /// Those that nothing has asked for yet.
    dependences: HashMap<Key, &'a Dependence>,
    translation: Translation,
}

/// With `prices_time`, the objective includes the overhead and the penalty.
pub(super) fn translate(
    project: &Project,
    varied: Option<&Varied>,
    prices_time: bool,
) -> Result<Translation, Diagnostic> {
    let key = |found: &Dependence| match found.place {
        Place::Cell { table, row, known, .. } => (table, row, known.unwrap_or_default()),
        Place::Statement("lag") => ("lag", found.span.start as usize, ""),
        Place::Statement(what) => (what, 0, ""),
    };
    let dependences = varied
        .iter()
        .flat_map(|varied| &varied.dependences)
        .map(|found| (key(found), found))
        .collect();
    let mut translator =
        Translator { project, varied, dependences, translation: Translation::default() };
    translator.moments();
    translator.duration(prices_time);
    for (row, activity) in project.activities.iter().enumerate() {
        translator.activity(row, activity)?;
    }
    translator.links();
    let unused = translator.dependences.iter().filter(|(key, _)| key.0 == "options");
    match unused.map(|(_, found)| found.span).min() {
        Some(span) => {
            Err(not_linear(span, "this point is left out as written, and would come and go"))
        }
        None => Ok(translator.translation),
    }
}

fn not_linear(span: Span, why: &str) -> Diagnostic {
    DiagnosticCode::FormulaNotLinear
        .error("the cost of shortening an activity is not linear in the varied value")
        .label(span, why)
        .hint("give the activity a `crash rate`, or a `max reduction` that does not vary")
}

impl Translator<'_> {
    fn moving(&mut self, value: &Exact, key: Key) -> Moving {
        Moving::new(value.clone(), self.dependences.remove(&key), self.varied)
    }

    fn cell(&mut self, stated: &Stated, row: usize, column: &'static str) -> Moving {
        self.moving(&stated.value, ("activities", row, column))
    }

    /// Adds the rule `later - earlier >= lag`.
    fn order(
        &mut self,
        name: String,
        [earlier, later]: [usize; 2],
        lag: Moving,
        span: Option<Span>,
    ) {
        let role = if span.is_some() { Role::Constraint } else { Role::Implied };
        let item = self.translation.item(name, role, [Some(lag), None], span);
        let terms = vec![(earlier, -Exact::ONE), (later, Exact::ONE)];
        self.translation.program.constraints.push(Constraint::new(item, terms));
    }

    /// Adds a variable for each moment, at the index that the project gives it.
    fn moments(&mut self) {
        let project = self.project;
        for (row, activity) in project.activities.iter().enumerate() {
            let release =
                activity.release.as_ref().map(|release| self.cell(release, row, "release"));
            let deadline =
                activity.deadline.as_ref().map(|deadline| self.cell(deadline, row, "deadline"));
            release.iter().for_each(|release| {
                self.translation.presume(release, "a release would be negative")
            });
            let moments = [
                ("start", [Some(release.unwrap_or_default()), None], &activity.release),
                ("finish", [None, deadline], &activity.deadline),
            ];
            for (what, bounds, stated) in moments {
                let role = if stated.is_some() { Role::Constraint } else { Role::Implied };
                let span = stated.as_ref().map(|stated| stated.span);
                let item = self.translation.item(
                    format!("{what} of {}", activity.name),
                    role,
                    bounds,
                    span,
                );
                self.translation.variable(item, Moving::default());
            }
        }
        for event in &project.events {
            self.translation.implied(format!("event {event}"), Moving::default());
        }
    }

    fn duration(&mut self, prices_time: bool) {
        let project = self.project;
        let overhead = project.overhead.as_ref().map(|rate| self.moving(rate, ("overhead", 0, "")));
        let penalty = project.due.as_ref().map(|due| self.moving(&due.penalty, ("penalty", 0, "")));
        let [overhead, penalty] = [overhead, penalty].map(Option::unwrap_or_default);
        self.translation.presume(&overhead, "the overhead would be negative");
        self.translation.presume(&penalty, "the penalty would be negative");
        let overhead = if prices_time { overhead } else { Moving::default() };
        let duration = self.translation.implied("project duration".to_owned(), overhead);
        self.translation.measure = duration;
        if let Some(due) = project.due.as_ref().filter(|_| prices_time) {
            let date = self.moving(&due.date, ("due", 0, ""));
            let item = self.translation.item(
                "lateness".to_owned(),
                Role::Variable,
                [Some(Moving::default()), None],
                None,
            );
            let lateness = self.translation.variable(item, penalty);
            self.order("due date".to_owned(), [duration, lateness], date.times(&-Exact::ONE), None);
        }
    }

    /// The duration and the cost at the crash limit.
    fn crash_point(
        &mut self,
        row: usize,
        crash: &Crash,
        normal: &[Moving; 2],
    ) -> Result<[Moving; 2], Diagnostic> {
        let cut = match &crash.limit {
            CrashLimit::Duration(shortest) => {
                normal[0].plus(-1, &self.cell(shortest, row, "crash duration"))
            }
            CrashLimit::Reduction(cut) => self.cell(cut, row, "max reduction"),
        };
        let cost = match (&crash.price, cut.span) {
            (Some(CrashPrice::Total(total)), _) => self.cell(total, row, "crash cost"),
            (Some(CrashPrice::Rate(stated)), _) => {
                let rate = self.cell(stated, row, "crash rate");
                self.translation.presume(&rate, "a crash rate would be negative");
                match (rate, cut.span) {
                    (Moving { span: Some(price), .. }, Some(limit)) => {
                        return Err(in_prices_and_limits(None, price, limit));
                    }
                    (_, Some(_)) => normal[1].plus(1, &cut.times(&stated.value)),
                    (rate, None) => normal[1].plus(1, &rate.times(&cut.number.constant)),
                }
            }
            (None, Some(span)) => {
                return Err(not_linear(span, "this makes room for a cut that has no price"));
            }
            (None, None) => normal[1].clone(),
        };
        Ok([normal[0].plus(-1, &cut), cost])
    }

    /// Each time-cost point, the normal one first.
    fn points(&mut self, row: usize, activity: &Activity) -> Result<Vec<[Moving; 2]>, Diagnostic> {
        let mut points: Vec<[Moving; 2]> = Vec::new();
        let normal = activity.normal();
        let (table, at) = if let Origin::Option(at) = normal.origin {
            ("options", at)
        } else {
            ("activities", row)
        };
        let normal = [
            self.moving(&normal.duration, (table, at, "duration")),
            self.moving(&normal.cost, (table, at, "cost")),
        ];
        let crash = activity
            .crash
            .as_ref()
            .map(|crash| self.crash_point(row, crash, &normal))
            .transpose()?;
        points.push(normal);
        for point in &activity.points[1..] {
            match point.origin {
                Origin::Option(at) => points.push([
                    self.moving(&point.duration, ("options", at, "duration")),
                    self.moving(&point.cost, ("options", at, "cost")),
                ]),
                _ => points.extend(crash.clone()),
            }
        }
        // A crash limit that cuts nothing as written may cut something at other values.
        if points.len() == 1 {
            points.extend(crash.filter(|crash| crash[0].number != points[0][0].number));
        }
        Ok(points)
    }

    fn activity(&mut self, row: usize, activity: &Activity) -> Result<(), Diagnostic> {
        let points = self.points(row, activity)?;
        let [start, finish] = [Moment::Start(row as u32), Moment::Finish(row as u32)]
            .map(|m| self.project.index_of(m));
        let mut terms = vec![(start, -Exact::ONE), (finish, Exact::ONE)];
        let mut cheaper = Moving::default();
        for (stretch, pair) in points.windows(2).enumerate() {
            let (length, extra) =
                (pair[0][0].plus(-1, &pair[1][0]), pair[1][1].plus(-1, &pair[0][1]));
            let rate = rate(&length, &extra)?;
            self.translation.presume(&length, "an activity's shorter duration would be the longer");
            self.translation.presume(
                &rate.plus(-1, &cheaper),
                "a cut would cost less than nothing, or than the cut before",
            );
            let name = match points.len() {
                2 => activity.name.clone(),
                _ => format!("{} (cut {})", activity.name, stretch + 1),
            };
            let item = self.translation.item(
                name,
                Role::Activity,
                [Some(Moving::default()), Some(length)],
                Some(activity.span),
            );
            terms.push((self.translation.variable(item, rate.clone()), Exact::ONE));
            cheaper = rate;
        }
        self.translation.presume(&points[points.len() - 1][0], "a duration would be negative");
        let [duration, cost] = points[0].clone();
        self.translation.program.constant.add(&Exact::ONE, &cost.number);
        let (name, bounds) =
            (format!("duration of {}", activity.name), [Some(duration.clone()), Some(duration)]);
        let item =
            self.translation.item(name, Role::Constraint, bounds, Some(activity.normal().span));
        self.translation.program.constraints.push(Constraint::new(item, terms));
        let name = format!("{} within the project", activity.name);
        self.order(name, [finish, self.translation.measure], Moving::default(), None);
        Ok(())
    }

    fn links(&mut self) {
        let project = self.project;
        for link in &project.links {
            let found = link
                .lag_span
                .and_then(|span| self.dependences.get(&("lag", span.start as usize, "")));
            let lag = Moving::new(link.lag.clone(), found.copied(), self.varied);
            let name = format!("{} → {}", project.name_of(link.from), project.name_of(link.to));
            self.order(
                name,
                [link.from, link.to].map(|moment| project.index_of(moment)),
                lag,
                Some(link.span),
            );
        }
    }
}

/// The extra cost for each unit cut. Where the length varies, it must not.
fn rate(length: &Moving, extra: &Moving) -> Result<Moving, Diagnostic> {
    let Some(span) = length.span else {
        return Ok(
            extra.times(&Exact::ONE.checked_div(&length.number.constant).unwrap_or_default())
        );
    };
    let rate = extra.number.rate(0).checked_div(&length.number.rate(0)).unwrap_or_default();
    if length.number.times(&rate) == extra.number {
        return Ok(rate.into());
    }
    Err(not_linear(span, "the cost per unit of time cut is divided by this"))
}
