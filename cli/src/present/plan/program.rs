//! A program's optimum, as a spreadsheet solver's sensitivity report.

use std::io::{self, Write};

use npl_dsl::program::{Inequality, Neighbourhood, ProgramPlan, Sensitivity};
use npl_dsl::{Exact, Model};

use super::Solved;
use crate::present::Presented;
use crate::present::output::{Datum, Json, Listing, ROWS_SHOWN, heading, number, safe, table};
use crate::present::periods::Timeline;
use crate::present::workbook::with_status;

/// Significant digits shown of a rounded number.
const DIGITS: usize = 10;

/// A number for a table. One that was rounded already is not shown to its last digit.
pub(crate) fn shown(value: &Exact, exact: bool) -> Exact {
    let short = || value.abridged(DIGITS).trim_end_matches('…').parse().ok();
    (!exact).then(short).flatten().unwrap_or_else(|| value.clone())
}

impl Presented for Solved<'_, ProgramPlan> {
    fn table(&self, out: &mut dyn Write, model: &Model) -> io::Result<()> {
        let Some(plan) = self.plan else {
            return writeln!(out, "No plan: {}.", self.outcome.status);
        };
        let exact = self.outcome.exact;
        heading(out, model, &summary(plan, exact))?;
        let timeline = Timeline::of_program(model, plan);
        timeline.iter().try_for_each(|timeline| timeline.write(out))?;
        let mut gap = if timeline.is_some() { "\n" } else { "" };
        for (columns, lines) in [
            (["variable", "value", "reduced cost", "coefficient"], &plan.variables),
            (["constraint", "value", "price", "limit"], &plan.constraints),
        ] {
            let single: Vec<_> = lines.iter().filter(|line| line.period.is_none()).collect();
            if !single.is_empty() {
                write!(out, "{}", std::mem::replace(&mut gap, "\n"))?;
                report(out, columns, &single, exact)?;
            }
        }
        if timeline.is_some() {
            return plan
                .neighbourhood
                .iter()
                .try_for_each(|near| neighbourhood(out, plan, near, exact));
        }
        writeln!(
            out,
            "\n  The plan stays best while one coefficient moves as far as it may, and the prices hold while one limit does."
        )?;
        plan.neighbourhood.iter().try_for_each(|near| neighbourhood(out, plan, near, exact))
    }

    fn json(&self, json: &mut Json<'_>) -> io::Result<()> {
        let at = match self.plan.map_or(&[][..], |plan| &plan.at) {
            [] => Datum::Nothing,
            [(_, value)] => value.into(),
            several => {
                Datum::record(several.iter().map(|(name, value)| (name.as_str(), value.into())))
            }
        };
        json.field("at", at)?;
        json.field("objective", self.plan.map(|plan| &plan.objective))?;
        let Some(plan) = self.plan else {
            return Ok(());
        };
        let columns = |price, given| ["name", "value", price, given, "may fall", "may rise"];
        json.listing(
            "variables",
            dated(
                Listing::new(
                    columns("reduced cost", "coefficient"),
                    plan.variables.iter().map(cells),
                ),
                plan,
                plan.variables.iter(),
            ),
        )?;
        json.listing(
            "constraints",
            dated(
                Listing::new(columns("price", "limit"), plan.constraints.iter().map(cells)),
                plan,
                plan.constraints.iter(),
            ),
        )?;
        let Some(near) = &plan.neighbourhood else {
            return Ok(());
        };
        json.listing("parameters", parameters("name", plan, near, true))?;
        json.field("condition_c", near.condition_c)?;
        let row = |inequality: &Inequality| {
            let [text, cause] =
                [&inequality.text, &inequality.cause].map(|text| text.clone().into());
            [text, inequality.constant().into(), inequality.coefficients().collect(), cause]
        };
        json.listing(
            "region",
            Listing::new(
                ["rule", "constant", "coefficients", "cause"],
                near.region.iter().map(row),
            ),
        )
    }

    fn csv(&self) -> Listing<'_> {
        let rows = self.plan.iter().flat_map(|plan| {
            let variables = plan.variables.iter().map(|line| ("variable", line));
            variables.chain(plan.constraints.iter().map(|line| ("constraint", line)))
        });
        let listing = Listing::new(
            ["type", "name", "value", "price", "coefficient or limit", "may fall", "may rise"],
            rows.map(|(kind, line)| {
                [kind.into()].into_iter().chain(cells(line)).collect::<Vec<_>>()
            }),
        );
        match self.plan {
            Some(plan) => dated(listing, plan, plan.variables.iter().chain(&plan.constraints)),
            None => listing,
        }
    }

    fn summary(&self) -> String {
        with_status(
            self.plan.map(|plan| summary(plan, self.outcome.exact)).unwrap_or_default(),
            self.outcome,
        )
    }

    fn sheets<'a>(&'a self, model: &'a Model) -> Vec<(&'static str, Listing<'a>)> {
        let mut sheets = Vec::new();
        if let Some(plan) = self.plan {
            let values =
                plan.variables.iter().map(|it| [it.name.as_str().into(), (&it.value).into()]);
            sheets.push((
                "Plan",
                dated(Listing::new(["variable", "value"], values), plan, plan.variables.iter()),
            ));
            sheets
                .extend(Timeline::of_program(model, plan).map(|it| ("Periods", it.into_listing())));
        }
        sheets.push(("Sensitivity", self.csv()));
        sheets
    }
}

/// A listing of these lines, with their periods if the plan has any.
fn dated<'a>(
    listing: Listing<'a>,
    plan: &ProgramPlan,
    lines: impl Iterator<Item = &'a Sensitivity> + 'a,
) -> Listing<'a> {
    let has_periods =
        plan.variables.iter().chain(&plan.constraints).any(|line| line.period.is_some());
    listing.and(has_periods, "period", lines.map(|line| line.period.as_deref()))
}

fn cells(line: &Sensitivity) -> [Datum<'_>; 6] {
    let [down, up] = line.ranging.each_ref().map(|reach| reach.as_ref().into());
    [
        line.name.as_str().into(),
        (&line.value).into(),
        (&line.price).into(),
        line.given.as_ref().into(),
        down,
        up,
    ]
}

fn summary(plan: &ProgramPlan, exact: bool) -> String {
    let best = if plan.maximize { "greatest" } else { "least" };
    let about = if exact { "" } else { "about " };
    let place: Vec<_> =
        plan.at.iter().map(|(name, value)| format!("{name} = {}", number(value))).collect();
    let place = if place.is_empty() { String::new() } else { format!(" at {}", place.join(", ")) };
    format!("The {best} objective{place} is {about}{}.", number(&shown(&plan.objective, exact)))
}

fn report(
    out: &mut dyn Write,
    columns: [&str; 4],
    lines: &[&Sensitivity],
    exact: bool,
) -> io::Result<()> {
    let row = |line: &&Sensitivity| {
        let [down, up] = line.ranging.each_ref().map(|reach| match reach {
            Some(reach) => shown(reach, exact).into(),
            None => line.given.as_ref().map(|_| "∞").into(),
        });
        let [value, price] = [&line.value, &line.price].map(|number| shown(number, exact).into());
        [line.name.clone().into(), value, price, line.given.as_ref().into(), down, up]
    };
    let columns = columns.into_iter().chain(["may fall by", "may rise by"]);
    table(out, Listing::new(columns, lines.iter().map(row)), ROWS_SHOWN)
}

fn parameters<'a>(
    name: &'a str,
    plan: &'a ProgramPlan,
    near: &'a Neighbourhood,
    exact: bool,
) -> Listing<'a> {
    let rows = plan.at.iter().zip(&near.gradient);
    Listing::new(
        [name, "value", "gradient"],
        rows.map(move |((name, value), slope)| {
            [name.as_str().into(), value.into(), shown(slope, exact).into()]
        }),
    )
}

fn neighbourhood(
    out: &mut dyn Write,
    plan: &ProgramPlan,
    near: &Neighbourhood,
    exact: bool,
) -> io::Result<()> {
    writeln!(out)?;
    table(out, parameters("parameter", plan, near, exact), ROWS_SHOWN)?;
    writeln!(out)?;
    if near.region.is_empty() {
        writeln!(out, "  The same constraints bind, whatever the parameters.")?;
    }
    let rows = near
        .region
        .iter()
        .map(|found| [&found.text, &found.cause].map(|text| text.as_str().into()));
    table(
        out,
        Listing::new(["the same constraints bind while", "at that limit"], rows),
        ROWS_SHOWN,
    )?;
    let verdict = match (&plan.at[..], near.condition_c) {
        ([_], true) => return Ok(()),
        ([(name, _)], false) => format!("There is no optimum at any greater {}.", safe(name)),
        (_, true) => {
            "Condition C holds: one answer serves as any of the parameters increase.".to_owned()
        }
        (_, false) => {
            "Condition C fails: no one answer serves an increase in each of the parameters."
                .to_owned()
        }
    };
    writeln!(out, "\n  {verdict}")
}
