//! The step of Proposition 5.1: how one optimum moves with several parameters at once, and how far.

use super::region::Neighbourhood;
use super::session::{Exactness, Session};
use super::simplex::{Attempt, Number};
use super::solve::locate;
use crate::base::{Diagnostic, Exact};
use crate::model::Model;
use crate::model::program::{Program, spoken, written_sum};
use crate::solve::translate::{Posed, Purpose};
use crate::solve::{Outcome, Query, Watcher};

/// The restricted problems of §5 at one point, and the limits on their θ's.
#[derive(Debug)]
#[non_exhaustive]
pub struct MultiparametricStep {
    /// Each parameter's name and value, and whether it moves bounds and not costs.
    pub parameters: Vec<(String, Exact, bool)>,
    /// The optimum there, if there is one.
    pub objective: Option<Exact>,
    /// Its rate in each parameter.
    pub gradient: Vec<Exact>,
    /// Whether one answer solves every restricted problem.
    pub condition_c: bool,
    /// With `x_j`, `w_j`, and `β_j^l`.
    pub variables: Vec<Rates>,
    /// With the left-hand side, `y_i`, and `σ_i^l`.
    pub constraints: Vec<Rates>,
    /// All of them, though some may imply others.
    pub limits: Vec<ThetaLimit>,
    /// How solving went.
    pub outcome: Outcome,
}

/// A variable or a rule, and how it moves.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Rates {
    /// Its name.
    pub name: String,
    /// Its value.
    pub value: Exact,
    /// Its price.
    pub price: Exact,
    /// For each parameter, the rate of its price; or of its value, if the parameter moves bounds.
    pub rates: Vec<Exact>,
}

/// `Σ coefficient × θ ≥ least`.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct ThetaLimit {
    /// `(5.1)` for a variable's and `(5.2)` for a rule's.
    pub rule: &'static str,
    /// One for each parameter.
    pub coefficients: Vec<Exact>,
    /// Not above zero.
    pub least: Exact,
    /// It, written out.
    pub text: String,
    /// What happens where it is tight.
    pub cause: String,
}

/// At the point that `solve` would take.
pub(crate) fn multiparametric_step(
    model: &Model,
    query: &Query,
    watcher: Watcher<'_>,
) -> Result<MultiparametricStep, Diagnostic> {
    let posed = Posed::new(model, query, Purpose::Plan)?;
    let mut step = MultiparametricStep {
        parameters: Vec::new(),
        objective: None,
        gradient: Vec::new(),
        condition_c: false,
        variables: Vec::new(),
        constraints: Vec::new(),
        limits: Vec::new(),
        outcome: Outcome::optimal(),
    };
    let outcome = locate(&posed, Exactness::Always, watcher)
        .and_then(|located| located.map_or_else(Ok, |at| step.take(&posed.program, &at, watcher)));
    step.outcome =
        posed.complete(outcome.unwrap_or_else(|halt| halt.outcome("no step is proven yet")));
    Ok(step)
}

impl MultiparametricStep {
    fn take(&mut self, program: &Program, at: &[Exact], watcher: Watcher<'_>) -> Attempt<Outcome> {
        let parameters = program.parameters.iter().zip(at).enumerate();
        self.parameters = parameters
            .map(|(index, (it, value))| {
                (it.name.clone(), value.clone(), program.moves_bounds(index))
            })
            .collect();
        let mut session = Session::new(program, Exactness::Always, watcher);
        if let Some(certificate) = session.solve(at)? {
            let (status, reason) =
                certificate.explain(program, &format!("at {}, ", program.place(at)), at);
            return Ok(Outcome::failed(status, reason));
        }
        let Session { exact, meter, .. } = &mut session;
        self.condition_c = Neighbourhood::of(exact, at, meter)?.is_some_and(|it| it.condition_c);
        let line = |(item, [value, price]): (&crate::model::program::Item, [Exact; 2])| Rates {
            name: item.name.clone(),
            value,
            price,
            rates: Vec::new(),
        };
        let mut lines: Vec<_> =
            program.items().zip(exact.values_and_prices(at)?).map(line).collect();
        for (index, (.., moves_bounds)) in self.parameters.iter().enumerate() {
            let layer = exact.layer(|number| number.rate(index), meter)?;
            for (line, (value, price)) in lines.iter_mut().zip(layer.value.iter().zip(&layer.price))
            {
                line.rates.push(if *moves_bounds {
                    value.clone()
                } else {
                    price.negated_if(program.maximize)
                });
            }
        }
        let formulas = exact.formulas(meter)?;
        for (condition, margin) in formulas.margins {
            let terms = margin
                .rates
                .iter()
                .map(|(it, rate)| (rate.clone(), format!("θ({})", program.parameters[*it].name)));
            let least = -margin.at(at);
            self.limits.push(ThetaLimit {
                rule: if condition.item < program.variables.len() { "(5.1)" } else { "(5.2)" },
                coefficients: (0..at.len()).map(|it| margin.rate(it)).collect(),
                text: format!("{} ≥ {}", written_sum(terms, spoken), spoken(&least)),
                least,
                cause: program.on_running_out(condition),
            });
        }
        self.constraints = lines.split_off(program.variables.len());
        (self.variables, self.gradient, self.objective) =
            (lines, formulas.gradient, Some(exact.objective(meter)?));
        Ok(Outcome { steps: meter.pivots, ..Outcome::optimal() })
    }
}
