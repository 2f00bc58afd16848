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
        writeln!(out, "{}\n", signs(self))?;
        for (step, count) in self.steps_down.iter().zip(1..) {
            writeln!(
                out,
                "Step {count} down (§1.2), from {} = {}",
                safe(&self.parameter),
                figure(self, &step.from)
            )?;
            story(self, step, Way::Down)
                .iter()
                .try_for_each(|line| writeln!(out, "  {}", safe(line)))?;
            write_lines(out, self, &step.lines)?;
            writeln!(out)?;
        }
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
            story(self, step, Way::Up)
                .iter()
                .try_for_each(|line| writeln!(out, "  {}", safe(line)))?;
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
        for (key, steps) in [("steps_down", &self.steps_down), ("steps", &self.steps)] {
            json.open_list(key)?;
            steps.iter().try_for_each(|step| json.item(&record(self, step)))?;
            json.close_list()?;
        }
        Ok(())
    }

    fn csv(&self) -> Listing<'_> {
        Listing::new(COLUMNS, self.steps.iter().map(cells))
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Way {
    Up,
    Down,
}

/// Whichever of λ and μ the parameter is not. The paper minimizes, and in it both rise together.
fn conjugate(trace: &Trace, step: &TraceStep) -> Exact {
    if trace.moves_bounds == trace.maximizes { -&step.slope } else { step.slope.clone() }
}

fn signs(trace: &Trace) -> &'static str {
    if trace.maximizes {
        "The paper minimizes, so λ and μ are those of the negated objective. Here w and y are what the objective gains\n\
        from a unit more, so they are negative at a lower limit and positive at an upper one."
    } else {
        "w and y are what a unit more would cost. The paper has only lower limits; at an upper one they are negative."
    }
}

fn record<'a>(trace: &'a Trace, step: &'a TraceStep) -> Datum<'a> {
    let (own, other) =
        (step.theta.as_ref().map(|_| &step.at).into(), conjugate(trace, step).into());
    let [lambda, mu] = if trace.moves_bounds { [other, own] } else { [own, other] };
    let restricted = step.restricted.iter().map(|&index| trace.names[index].as_str()).collect();
    let fields = COLUMNS.into_iter().zip(cells(step)).chain([
        ("lambda", lambda),
        ("mu", mu),
        ("restricted", restricted),
    ]);
    Datum::record(fields.chain(records(trace, &step.lines)))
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
            fields
                .into_iter()
                .chain(line.rate.as_ref().map(|found| (rate, found.into())))
                .chain(line.xi.as_ref().map(|xi| ("xi", xi.into()))),
        )
    };
    ["variables", "constraints"]
        .into_iter()
        .zip(halves(trace, lines).map(|half| half.map(record).collect()))
}

fn write_lines(out: &mut dyn Write, trace: &Trace, lines: &[TraceLine]) -> io::Result<()> {
    let columns = match trace.moves_bounds {
        true => [["variable", "x", "w", "ξ", "ξ"], ["constraint", "value", "y", "rate", "rate"]],
        false => [["variable", "x", "w", "β", "ξ"], ["constraint", "value", "y", "σ", "rate"]],
    };
    for (columns, half) in columns.into_iter().zip(halves(trace, lines)) {
        let rows = half.map(|(name, line)| {
            let cell = |number: &Option<Exact>| {
                number.as_ref().map(|number| shown(number, trace.outcome.exact)).into()
            };
            [
                name.as_str().into(),
                cell(&line.value),
                cell(&line.price),
                cell(&line.rate),
                cell(&line.xi),
            ]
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
fn story(trace: &Trace, step: &TraceStep, way: Way) -> [String; 3] {
    let mut names: Vec<_> =
        step.restricted.iter().take(NAMES_SHOWN).map(|&index| trace.names[index].clone()).collect();
    names.extend(
        step.restricted.len().checked_sub(NAMES_SHOWN + 1).map(|more| format!("{} more", more + 1)),
    );
    let names = if names.is_empty() { "nothing".to_owned() } else { names.join(", ") };
    let (name, [slope, at]) =
        (&trace.parameter, [&step.slope, &step.at].map(|value| figure(trace, value)));
    let is_double = trace.method == Method::Double && way == Way::Up;
    let conjugate = figure(trace, &conjugate(trace, step));
    let (prime, onward) = if way == Way::Down { ("′", "down") } else { ("", "on") };
    let (restricted, other) = match (trace.moves_bounds, is_double) {
        (true, _) => (
            format!("RP*{prime}|μ keeps the price at zero for {names}, and finds λ = {conjugate}."),
            "RP|λ",
        ),
        (false, true) => {
            (format!("RP|λ holds {names} at a limit, and finds μ = {conjugate}."), "RP*|μ")
        }
        (false, false) => {
            (format!("RP{prime}|λ holds {names} at a limit, and finds d·x = {slope}."), "")
        }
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
            "From {name} = {at} {onward}, the objective goes from {objective} at a slope of {slope}."
        ),
    };
    [restricted, stride, result]
}
