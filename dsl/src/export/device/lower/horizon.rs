//! A rolling horizon in a format's bits.

use npl_core::program::{Item, Side, Target, VariableId};

use super::program::Dependency;
use super::{Network, Program};
use crate::base::{Diagnostic, Exact};
use crate::export::device::horizon::{self, Layout};
use crate::export::device::rounding::{Place, Rounder, Value, too_coarse};
use crate::export::device::{FAITHFUL, Format};

pub(crate) struct Horizon {
    pub(crate) layout: Layout,
    pub(crate) engine: Engine,
}

pub(crate) enum Engine {
    /// With the inputs as written, and the dependencies in the order of their edges.
    Network(Network, Vec<Value>, Vec<Dependency>),
    Program(Program),
}

impl Horizon {
    /// A network's rates are in the format `rates`.
    pub(crate) fn of(
        horizon: &horizon::Horizon,
        rates: Format,
        rounder: &mut Rounder,
    ) -> Result<Self, Diagnostic> {
        let (program, layout) = (&horizon.program, horizon.layout.clone());
        let Some(network) = &horizon.network else {
            let mut lowered = Program::rounded(program, &horizon.written, rounder)?;
            lowered.try_out(program, Some(&layout), rounder.format)?;
            return Ok(Self { layout, engine: Engine::Program(lowered) });
        };
        let written = program.parameters.iter().zip(&horizon.written).map(|(input, value)| {
            rounder.number(
                value,
                Exact::round,
                Place { role: "input", owner: &input.name, span: None },
            )
        });
        let written: Vec<Value> = written.collect::<Result<_, _>>()?;
        let constants = program.variables.iter().map(|it| {
            let [min, limit] = [&it.item.lower, &it.item.upper]
                .map(|it| it.as_ref().map(|it| it.constant.clone()));
            (min.unwrap_or_default(), limit, it.cost.constant.clone())
        });
        let (mut lowered, mut dependencies) =
            (Network::rounded(network, constants, rounder)?, Vec::new());
        let edges = lowered.edges.iter_mut().flatten().zip(&program.variables);
        for (index, (edge, variable)) in (0..).zip(edges) {
            let (id, item) = (VariableId(index), &variable.item);
            let bound = |side| Target::Bound(Item::Variable(id), side);
            let numbers = [
                (bound(Side::Lower), item.lower.as_ref().zip(Some(&mut edge.min))),
                (bound(Side::Upper), item.upper.as_ref().zip(edge.limit.as_mut())),
                (Target::Cost(id), Some((&variable.cost, &mut edge.cost))),
            ];
            let place = Place { role: "input's factor", owner: &item.name, span: item.span };
            for (target, (number, value)) in
                numbers.into_iter().filter_map(|(it, both)| Some((it, both?)))
            {
                for (input, exact) in &number.rates {
                    let rate = rounder.number_in(rates, exact, Exact::round, place)?;
                    if (rates.value(rate.bits) - exact).abs().to_f64()
                        > FAITHFUL * exact.abs().to_f64()
                    {
                        return Err(coarse_factor(place, exact, rates));
                    }
                    // Core rounds the product down too when it takes it off again, so an input of
                    // zero leaves exactly the constant.
                    let product =
                        (rates.value(rate.bits) * Exact::from(written[*input].bits)).floor();
                    let bits = product.to_i128().unwrap_or(i128::MAX);
                    value.add(bits, exact * &horizon.written[*input], rounder.format);
                    dependencies.push((*input as u32, target, rate));
                }
            }
        }
        lowered.check(rounder.format)?;
        Ok(Self { layout, engine: Engine::Network(lowered, written, dependencies) })
    }

    pub(super) fn proof(&self, format: Format) -> Vec<String> {
        match &self.engine {
            Engine::Network(network, ..) => network.proof(format),
            Engine::Program(program) => program.proof("as the horizon moves on"),
        }
    }
}

/// A rounded factor would be in every value that the firmware sets.
fn coarse_factor(place: Place<'_>, factor: &Exact, rates: Format) -> Diagnostic {
    let message = format!(
        "{place} is {}, which {rates} cannot hold within 0.1%: give its column the units in which it is used",
        factor.abridged(6)
    );
    place.span.into_iter().fold(too_coarse(message), |error, span| error.label(span, "scaled here"))
}
