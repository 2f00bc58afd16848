//! The steps of the general methods, in the symbols of §1 and §2.

use std::io::{self, Write};

use npl_dsl::Method;
use npl_dsl::program::{Trace, TraceLine, TraceStep};
use npl_dsl::{Exact, Model};

use crate::present::Presented;
use crate::present::output::{Datum, Json, Listing, ROWS_SHOWN, heading, number, safe, table};
use crate::present::plan::program::shown;

/// Names listed in one sentence.
const NAMES_SHOWN: usize = 8;

impl Presented for Trace {
    fn table(&self, out: &mut dyn Write, model: &Model) -> io::Result<()> {
        let Some((at, objective, lines)) = &self.start else {
            return writeln!(out, "No steps: {}.", self.outcome.status);
        };
        let method = if self.method == Method::Double {
            "Double parametrization (§2)"
        } else {
            "The primal-dual method (§1)"
        };
        let role = if self.moves_bounds {
            "moves limits, and is the paper's μ"
        } else {
            "moves prices, and is the paper's λ"
        };
        heading(out, model, &format!("{method}. The parameter {} {role}.", self.parameter))?;
        writeln!(
            out,
            "Start at {} = {}, with objective {}.",
            safe(&self.parameter),
            figure(self, at),
            figure(self, objective)
        )?;
        write_lines(out, self, lines)?;
        for (step, count) in self.steps.iter().zip(1..) {
            writeln!(out, "\nStep {count}")?;
            story(self, step).iter().try_for_each(|line| writeln!(out, "  {}", safe(line)))?;
            write_lines(out, self, &step.lines)?;
        }
        Ok(())
    }

    fn json(&self, json: &mut Json<'_>) -> io::Result<()> {
        json.field("method", self.method.name())?;
        json.field("parameter", self.parameter.as_str())?;
        let start = self.start.as_ref().map(|(at, objective, lines)| {
            Datum::record(
                [("at", at.into()), ("objective", objective.into())]
                    .into_iter()
                    .chain(records(self, lines)),
            )
        });
        json.field("start", start)?;
        json.open_list("steps")?;
        for step in &self.steps {
            let (lambda, mu) = match self.moves_bounds {
                true => (Some(step.slope.clone()), step.theta.as_ref().map(|_| step.at.clone())),
                false => (step.theta.as_ref().map(|_| step.at.clone()), Some(-&step.slope)),
            };
            let fields = COLUMNS.into_iter().zip(cells(step)).chain([
                ("lambda", lambda.into()),
                ("mu", mu.into()),
                (
                    "restricted",
                    step.restricted.iter().map(|&index| self.names[index].as_str()).collect(),
                ),
            ]);
            json.item(&Datum::record(fields.chain(records(self, &step.lines))))?;
        }
        json.close_list()
    }

    fn csv(&self) -> Listing<'_> {
        Listing::new(COLUMNS, self.steps.iter().map(cells))
    }
}

const COLUMNS: [&str; 6] = ["from", "at", "objective", "slope", "theta", "limited_by"];

fn cells(step: &TraceStep) -> [Datum<'_>; 6] {
    let [from, at, objective, slope] =
        [&step.from, &step.at, &step.objective, &step.slope].map(Datum::from);
    [from, at, objective, slope, step.theta.as_ref().into(), step.limited_by.as_deref().into()]
}

fn figure(trace: &Trace, value: &Exact) -> String {
    number(&shown(value, trace.outcome.exact))
}

/// The variables' names and lines, and the rules'.
fn halves<'a>(
    trace: &'a Trace,
    lines: &'a [TraceLine],
) -> [impl Iterator<Item = (&'a String, &'a TraceLine)>; 2] {
    [(0, trace.variables), (trace.variables, usize::MAX)]
        .map(|(first, count)| trace.names.iter().zip(lines).skip(first).take(count))
}

fn records<'a>(
    trace: &'a Trace,
    lines: &'a [TraceLine],
) -> impl Iterator<Item = (&'a str, Datum<'a>)> {
    let rate = if trace.moves_bounds { "value_rate" } else { "price_rate" };
    let record = move |(name, line): (&'a String, &'a TraceLine)| {
        let fields = [
            ("name", name.as_str().into()),
            ("value", line.value.as_ref().into()),
            ("price", line.price.as_ref().into()),
        ];
        Datum::record(
            fields.into_iter().chain(line.rate.as_ref().map(|found| (rate, found.into()))),
        )
    };
    ["variables", "constraints"]
        .into_iter()
        .zip(halves(trace, lines).map(|half| half.map(record).collect()))
}

fn write_lines(out: &mut dyn Write, trace: &Trace, lines: &[TraceLine]) -> io::Result<()> {
    let columns = match trace.moves_bounds {
        true => [["variable", "x", "w", "ξ"], ["constraint", "value", "y", "rate"]],
        false => [["variable", "x", "w", "β"], ["constraint", "value", "y", "σ"]],
    };
    for (columns, half) in columns.into_iter().zip(halves(trace, lines)) {
        let rows = half.map(|(name, line)| {
            let cell = |number: &Option<Exact>| {
                number.as_ref().map(|number| shown(number, trace.outcome.exact)).into()
            };
            [name.as_str().into(), cell(&line.value), cell(&line.price), cell(&line.rate)]
        });
        let mut rows = rows.peekable();
        if rows.peek().is_some() {
            writeln!(out)?;
            table(out, Listing::new(columns, rows), ROWS_SHOWN)?;
        }
    }
    Ok(())
}

/// What happens in a step, a sentence to a line.
fn story(trace: &Trace, step: &TraceStep) -> [String; 3] {
    let mut names: Vec<_> =
        step.restricted.iter().take(NAMES_SHOWN).map(|&index| trace.names[index].clone()).collect();
    names.extend(
        step.restricted.len().checked_sub(NAMES_SHOWN + 1).map(|more| format!("{} more", more + 1)),
    );
    let names = if names.is_empty() { "nothing".to_owned() } else { names.join(", ") };
    let (name, [slope, at]) =
        (&trace.parameter, [&step.slope, &step.at].map(|value| figure(trace, value)));
    let is_double = trace.method == Method::Double;
    let (restricted, other) = match (trace.moves_bounds, is_double) {
        (true, _) => {
            (format!("RP*|μ keeps the price at zero for {names}, and finds λ = {slope}."), "RP|λ")
        }
        (false, true) => (
            format!(
                "RP|λ holds {names} at a limit, and finds μ = {}.",
                figure(trace, &-&step.slope)
            ),
            "RP*|μ",
        ),
        (false, false) => (format!("RP|λ holds {names} at a limit, and finds d·x = {slope}."), ""),
    };
    let cause = step.limited_by.as_ref().map_or("the range ends".to_owned(), String::clone);
    let stride = match (&step.theta, is_double) {
        (Some(theta), false) => format!("θ0 = {}, where {cause}.", figure(trace, theta)),
        (Some(_), true) => format!("{other} raises {name} to {at}, where {cause}."),
        (None, false) => "θ0 = ∞.".to_owned(),
        (None, true) => format!("{other} raises {name} without end."),
    };
    let objective = figure(trace, &step.objective);
    let result = match step.theta {
        Some(_) => format!("Now {name} = {at}, with objective {objective}."),
        None => format!(
            "From {name} = {at} on, the objective goes from {objective} at a slope of {slope}."
        ),
    };
    [restricted, stride, result]
}
