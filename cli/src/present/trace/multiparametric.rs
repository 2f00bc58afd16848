//! The step of Proposition 5.1, in the symbols of §5.

use std::io::{self, Write};

use npl_dsl::Model;
use npl_dsl::program::{MultiparametricStep, Rates, ThetaLimit};

use crate::present::Presented;
use crate::present::output::{Datum, Json, Listing, ROWS_SHOWN, heading, number, safe, table};

fn cells(line: &Rates) -> impl Iterator<Item = Datum<'_>> {
    let numbers = [&line.value, &line.price].into_iter().chain(&line.rates).map(Datum::from);
    [line.name.as_str().into()].into_iter().chain(numbers)
}

impl Presented for MultiparametricStep {
    fn table(&self, out: &mut dyn Write, model: &Model) -> io::Result<()> {
        let Some(objective) = &self.objective else {
            return writeln!(out, "No step: {}.", self.outcome.status);
        };
        heading(
            out,
            model,
            "One step in several parameters (§5, Proposition 5.1). Each parameter l rises by its θ(l).",
        )?;
        let place: Vec<_> = self
            .parameters
            .iter()
            .map(|(name, value, _)| format!("{} = {}", safe(name), number(value)))
            .collect();
        writeln!(out, "Start at {}, with objective {}.", place.join(", "), number(objective))?;
        writeln!(
            out,
            "For a parameter in the costs, RD^l gives the rates σ(l) of y and β(l) of w. For one in the limits, ξ(l) is the rate of the value."
        )?;
        let halves = [
            (["variable", "x", "w"], "β", &self.variables),
            (["constraint", "value", "y"], "σ", &self.constraints),
        ];
        for (columns, letter, lines) in halves.into_iter().filter(|(.., lines)| !lines.is_empty()) {
            let rates = self.parameters.iter().map(|(name, _, moves_bounds)| {
                format!("{}({name})", if *moves_bounds { "ξ" } else { letter })
            });
            let columns = columns.map(str::to_owned).into_iter().chain(rates);
            writeln!(out)?;
            table(
                out,
                Listing::new(columns, lines.iter().map(|line| Vec::from_iter(cells(line)))),
                ROWS_SHOWN,
            )?;
        }
        let rows = self
            .limits
            .iter()
            .map(|it| [it.text.as_str(), it.rule, it.cause.as_str()].map(Datum::from));
        if !self.limits.is_empty() {
            writeln!(out)?;
            table(
                out,
                Listing::new(["the step holds while", "rule", "at that limit"], rows),
                ROWS_SHOWN,
            )?;
        }
        let verdict = if self.condition_c {
            "Condition C holds: one answer solves every RP^l."
        } else {
            "Condition C fails: no one answer solves every RP^l, so some parameter cannot rise alone within these limits."
        };
        writeln!(out, "\n{verdict}")
    }

    fn json(&self, json: &mut Json<'_>) -> io::Result<()> {
        let parameters =
            self.parameters.iter().enumerate().map(|(index, (name, value, moves_bounds))| {
                [
                    name.as_str().into(),
                    value.into(),
                    (*moves_bounds).into(),
                    self.gradient.get(index).into(),
                ]
            });
        json.field("method", "primal-dual")?;
        json.listing(
            "parameters",
            Listing::new(["name", "value", "moves limits", "gradient"], parameters),
        )?;
        json.field("objective", self.objective.as_ref())?;
        for (key, lines) in [("variables", &self.variables), ("constraints", &self.constraints)] {
            let rows = lines.iter().map(|line| {
                Vec::from_iter(cells(line).take(3).chain([line.rates.iter().collect()]))
            });
            json.listing(key, Listing::new(["name", "value", "price", "rates"], rows))?;
        }
        let limit = |it: &'_ ThetaLimit| {
            [
                it.rule.into(),
                it.coefficients.iter().collect(),
                (&it.least).into(),
                it.cause.clone().into(),
            ]
        };
        json.listing(
            "limits",
            Listing::new(["rule", "coefficients", "least", "cause"], self.limits.iter().map(limit)),
        )?;
        json.field("condition_c", self.objective.as_ref().map(|_| self.condition_c))
    }

    fn csv(&self) -> Listing<'_> {
        let columns = ["type", "name", "value", "price"]
            .into_iter()
            .chain(self.parameters.iter().map(|it| it.0.as_str()));
        let lines = self
            .variables
            .iter()
            .map(|it| ("variable", it))
            .chain(self.constraints.iter().map(|it| ("constraint", it)));
        Listing::new(
            columns,
            lines.map(|(kind, line)| Vec::from_iter([kind.into()].into_iter().chain(cells(line)))),
        )
    }
}
