//! A project's schedule.

mod gantt;

use std::io::{self, Write};

use npl_dsl::PriceRange;
use npl_dsl::project::{Schedule, ScheduledActivity};
use npl_dsl::{Exact, Model, Outcome, Status};

use self::gantt::Gantt;
use super::{Solved, price_range};
use crate::present::Presented;
use crate::present::output::{Datum, Json, Listing, ROWS_SHOWN, heading, number, table};
use crate::present::workbook::with_status;

/// A schedule is read whole, so it is cut short later than other tables.
const ACTIVITIES_SHOWN: usize = 5 * ROWS_SHOWN;

/// The columns of a schedule as data. JSON also has the prices.
const COLUMNS: [&str; 11] = [
    "name",
    "duration",
    "start",
    "finish",
    "float",
    "critical",
    "normal duration",
    "cost",
    "release price",
    "deadline price",
    "end price",
];
const PRICES: usize = 3;

impl Presented for Solved<'_, Schedule<'_>> {
    fn table(&self, out: &mut dyn Write, model: &Model) -> io::Result<()> {
        let Some(schedule) = self.plan else {
            return writeln!(out, "No schedule: {}.", self.outcome.status);
        };
        heading(out, model, &summary(schedule, self.outcome))?;
        let (all, gantt) = (schedule.activities.len(), Gantt::new(&schedule.at));
        let mut shown: Vec<_> = schedule.activities.iter().collect();
        if all > ACTIVITIES_SHOWN {
            shown.retain(|activity| activity.critical);
        }
        let unless_zero = |value: Exact| Datum::from((!value.is_zero()).then_some(value));
        let rows = shown.iter().map(|it| {
            [
                it.name.into(),
                (&it.duration).into(),
                unless_zero(it.normal_duration - &it.duration),
                unless_zero(&it.cost - it.normal_cost),
                (&it.start).into(),
                (&it.finish).into(),
                if it.critical { "critical".into() } else { (&it.float).into() },
                gantt.bar(it).into(),
            ]
        });
        let axis = gantt.axis();
        let columns = ["activity", "duration", "cut", "extra", "start", "finish", "float", &axis];
        let most = if all > ACTIVITIES_SHOWN { ROWS_SHOWN } else { all };
        table(out, Listing::new(columns, rows), most)?;
        if shown.len() < all {
            let slack = all - shown.len();
            writeln!(out, "  Of {all} activities, {slack} have float and are left out.")?;
        }
        writeln!(out, "\n  {}", gantt::LEGEND)?;
        ranges(out, schedule)
    }

    fn json(&self, json: &mut Json<'_>) -> io::Result<()> {
        let schedule = self.plan;
        json.field("at", schedule.map(|it| &it.at))?;
        json.field("objective", schedule.map(|it| &it.objective))?;
        json.field("total", schedule.map(|it| &it.total))?;
        let Some(it) = schedule else {
            return Ok(());
        };
        for (key, value) in
            [("overhead", &it.overhead), ("penalty", &it.penalty), ("price", &it.price)]
        {
            json.field(key, value)?;
        }
        json.field("below", price_range(it.below.as_ref()))?;
        json.field("above", price_range(it.above.as_ref()))?;
        json.listing("activities", activities(self.plan, COLUMNS.len()))?;
        json.listing("links", links(it))
    }

    fn csv(&self) -> Listing<'_> {
        activities(self.plan, COLUMNS.len() - PRICES)
    }

    fn summary(&self) -> String {
        with_status(self.plan.map(|it| summary(it, self.outcome)).unwrap_or_default(), self.outcome)
    }

    fn sheets<'a>(&'a self, _: &'a Model) -> Vec<(&'static str, Listing<'a>)> {
        let prices = self.plan.map(|it| ("Sensitivity", links(it)));
        [("Plan", activities(self.plan, COLUMNS.len()))].into_iter().chain(prices).collect()
    }
}

fn links<'a>(schedule: &'a Schedule<'_>) -> Listing<'a> {
    let rows = schedule.links.iter().map(|link| {
        let [from, to, kind] = [link.from, link.to, link.kind].map(Datum::from);
        [from, to, kind, link.lag.into(), (&link.price).into()]
    });
    Listing::new(["from", "to", "type", "lag", "price"], rows)
}

/// The first so many of [`COLUMNS`].
fn activities<'a>(schedule: Option<&'a Schedule<'_>>, columns: usize) -> Listing<'a> {
    let row = move |it: &'a ScheduledActivity<'_>| {
        let times = [&it.duration, &it.start, &it.finish, &it.float].map(Datum::from);
        let rest =
            [it.normal_duration, &it.cost, &it.release_price, &it.deadline_price, &it.end_price];
        let cells = [it.name.into()].into_iter().chain(times).chain([it.critical.into()]);
        cells.chain(rest.map(Datum::from)).take(columns).collect::<Vec<_>>()
    };
    let rows = schedule.into_iter().flat_map(|it| &it.activities).map(row);
    Listing::new(COLUMNS[..columns].iter().copied(), rows)
}

fn summary(schedule: &Schedule<'_>, outcome: &Outcome) -> String {
    let lead = match outcome.status {
        Status::Optimal if schedule.is_best => "The best duration is",
        Status::Optimal => "The duration is",
        _ => "What was asked cannot be done. The nearest duration is",
    };
    let about = if outcome.exact { "" } else { "about " };
    let [at, cost] = [&schedule.at, &schedule.objective].map(number);
    let mut text = format!("{lead} {at}, at a direct cost of {about}{cost}");
    let extra: Exact = schedule.activities.iter().map(|it| &it.cost - it.normal_cost).sum();
    if !extra.is_zero() {
        text += &format!(" ({} for shortening)", number(&extra));
    }
    let additions: Vec<String> =
        [("an overhead", &schedule.overhead), ("a penalty", &schedule.penalty)]
            .into_iter()
            .filter(|(_, amount)| !amount.is_zero())
            .map(|(what, amount)| format!("{what} of {}", number(amount)))
            .collect();
    if !additions.is_empty() {
        let total = number(&schedule.total);
        text += &format!(". With {}, the total is {total}", additions.join(" and "));
    }
    text + "."
}

/// What a unit of time less or more does to the direct cost.
fn ranges(out: &mut dyn Write, schedule: &Schedule<'_>) -> io::Result<()> {
    let sides = [(&schedule.below, "less adds", "down"), (&schedule.above, "more saves", "up")];
    for (stretch, verb, way) in sides {
        if let Some(PriceRange { price, until: Some(until), .. }) = stretch {
            let [price, until] = [price, until].map(number);
            writeln!(
                out,
                "  Each unit of time {verb} {price} in direct cost, {way} to a duration of {until}."
            )?;
        }
    }
    Ok(())
}
