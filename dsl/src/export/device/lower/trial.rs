//! Solves a program as the device will, and compares with the desktop's answers.
//!
//! A program divides, so no simple bound rules out overflow. But fixed point is the
//! same on every machine: what passes here passes there.

use npl_core::fixed::types::{I16F16, I20F12, I32F32, I64F64};
use npl_core::horizon::{self, Engine, Horizon, HorizonError, ItemId, Periods, Run};
use npl_core::network::Total;
use npl_core::program::{
    self as core, Dependency, Direction, Entry, Failure, IndexSlot, Item, NumberSlot, ParameterId,
    Rule, RuleId, Sense, Size, Solver, Status, Step, Storage, Sweep, Variable, VariableId,
};
use npl_core::{Budget, Limit, Number};

use super::{Program, limit, number};
use crate::base::{Diagnostic, Exact, listed, usage};
use crate::export::device::Format;
use crate::export::device::horizon::Layout;
use crate::export::device::rounding::{Value, overflow, too_coarse};
use crate::model::{Body, Model, program as model};
use crate::solve::program::ProgramPlan;
use crate::solve::{Query, Solution};

/// The objective may be off by this share of its greatest size.
const TOLERANCE: f64 = 1e-3;
/// With more parameters than this, only the edges of their box that meet at its first corner are tried.
const MOST_PARAMETERS: usize = 4;
/// Of more optima than this, only so many are compared with the desktop's.
const MOST_COMPARED: usize = 64;

type Trial = fn(&Program, Option<&Layout>, usize) -> Result<Vec<Stop>, Failure>;

/// Each is another copy of the solver in this crate, so they are few.
const TRIALS: [(Format, Trial); 4] = [
    (Format::new(16, 16), travel::<I16F16>),
    (Format::new(20, 12), travel::<I20F12>),
    (Format::new(32, 32), travel::<I32F32>),
    (Format::new(64, 64), travel::<I64F64>),
];

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Finding {
    /// The slots of each kind that the factors need beyond the usual size.
    pub(crate) extra_slots: usize,
    pub(super) optima: usize,
    /// The objective's greatest error.
    pub(super) error: f64,
}

/// The bits of the parameters, and of the optimum there if there is one.
struct Stop {
    at: Vec<i128>,
    objective: Option<i128>,
}

fn trial_of(format: Format) -> Result<Trial, Diagnostic> {
    let found = TRIALS.iter().find(|(known, _)| *known == format);
    found.map(|&(_, trial)| trial).ok_or_else(|| {
        let known = listed(TRIALS.map(|(format, _)| format));
        usage(format!("a program cannot be exported in {format}: its formats are {known}"))
    })
}

pub(crate) fn can_try(format: Format) -> Result<(), Diagnostic> {
    trial_of(format).map(drop)
}

pub(super) fn run(
    lowered: &Program,
    program: &model::Program,
    layout: Option<&Layout>,
    format: Format,
) -> Result<Finding, Diagnostic> {
    let (trial, mut extra_slots) = (trial_of(format)?, 0);
    let imprecise = || too_coarse(format!("{format} is too coarse to solve this program"));
    let stops = loop {
        match trial(lowered, layout, extra_slots) {
            Ok(stops) => break stops,
            Err(Failure::Shortage(_)) => {
                extra_slots += lowered.entries.len().max(extra_slots).max(1)
            }
            Err(Failure::Overflow) => {
                return Err(overflow(format!("solving this program overflows {format}"), None, ""));
            }
            Err(_) => return Err(imprecise()),
        }
    };
    let optima = stops.iter().filter(|stop| stop.objective.is_some()).count();
    let (mut error, mut size, mut agreed) = (0f64, 0f64, false);
    for stop in stops.iter().step_by(stops.len().div_ceil(MOST_COMPARED).max(1)).chain(stops.last())
    {
        let at = stop.at.iter().map(|&bits| format.value(bits));
        let desktop = solve_at(program, at)?.plan.map(|plan| plan.objective);
        // Where the optima end, rounding may put a stop just beyond them.
        match (stop.objective, desktop) {
            (Some(bits), Some(exact)) => {
                error = error.max((format.value(bits) - &exact).abs().to_f64());
                (size, agreed) = (size.max(exact.abs().to_f64()), true);
            }
            (None, Some(_)) => return Err(imprecise()),
            (_, None) => {}
        }
    }
    let allowed = TOLERANCE * size + format.value(1).to_f64();
    (agreed && error <= allowed)
        .then_some(Finding { extra_slots, optima, error })
        .ok_or_else(imprecise)
}

/// The desktop's answer at the nearest values within the parameters' ranges.
pub(super) fn solve_at(
    program: &model::Program,
    at: impl IntoIterator<Item = Exact>,
) -> Result<Solution<ProgramPlan>, Diagnostic> {
    let within = |(parameter, value): (&model::Parameter, Exact)| {
        let value = parameter.from.iter().cloned().fold(value, Ord::max);
        parameter.to.iter().cloned().fold(value, Ord::min)
    };
    let at: Vec<Exact> = program.parameters.iter().zip(at).map(within).collect();
    // With parameters left in, the answer would also have its region, which takes far longer.
    let mut fixed = model::Program { parameters: Vec::new(), ..program.clone() };
    fixed.numbers_mut().for_each(|number| *number = number.at(&at).into());
    crate::solve::program::solve(&Model::of(None, Body::Program(fixed)), &Query::new(), &mut |_| {
        true
    })
}

/// Sweeps along each edge of the parameters' box, or takes a horizon's inputs once round its periods.
fn travel<N: Number>(
    lowered: &Program,
    layout: Option<&Layout>,
    extra_slots: usize,
) -> Result<Vec<Stop>, Failure> {
    let bounds =
        |bounds: &[Option<Value>; 2]| bounds.each_ref().map(|bound| limit::<N>(bound.as_ref()));
    let variables = lowered.variables.iter().map(|(range, cost)| {
        let [lower, upper] = bounds(range);
        Variable { lower, upper, cost: number(cost) }
    });
    let rules = lowered.rules.iter().map(bounds).map(|[lower, upper]| Rule { lower, upper });
    let entries = lowered.entries.iter().map(|(rule, variable, value)| Entry {
        rule: RuleId(*rule),
        variable: VariableId(*variable),
        coefficient: number(value),
    });
    let dependencies = lowered.dependencies.iter().map(|(parameter, target, rate)| Dependency {
        parameter: ParameterId(*parameter),
        target: *target,
        rate: number(rate),
    });
    let starts = lowered.parameters.iter().map(|parameter| number(&parameter.start));
    let program = core::Program {
        sense: if lowered.maximize { Sense::Maximize } else { Sense::Minimize },
        constant: number(&lowered.constant),
        variables: &variables.collect::<Vec<_>>(),
        rules: &rules.collect::<Vec<_>>(),
        entries: &entries.collect::<Vec<_>>(),
        parameters: &starts.collect::<Vec<_>>(),
        dependencies: &dependencies.collect::<Vec<_>>(),
    };
    let size = match layout {
        Some(Layout { has_gains: true, .. }) => {
            Size::with_gains(program.variables.len(), program.rules.len(), program.parameters.len())
        }
        _ => program.size(),
    };
    let storage = Storage {
        numbers: &mut vec![NumberSlot::EMPTY; size.numbers + extra_slots],
        indices: &mut vec![IndexSlot::EMPTY; size.indices + extra_slots],
    };
    if let Some(layout) = layout {
        let runs =
            layout.runs.iter().map(|&[end, stride]| Run { end: end as u32, stride: stride as u32 });
        let runs: Vec<_> = runs.collect();
        let periods = Periods::new(layout.count as u32, layout.columns.len() as u32, &runs, &[]);
        return match layout.has_gains {
            true => roll(Horizon::with_gains(program, periods, storage), &program, layout),
            false => roll(Horizon::of_program(program, periods, storage), &program, layout),
        };
    }
    let solver = Solver::new(program, storage).or(Err(Failure::Overflow))?;
    let mut traveller =
        Traveller { solver, variables: lowered.variables.len() as u32, stops: Vec::new() };
    let ranges: Vec<_> =
        lowered.parameters.iter().map(|parameter| bounds(&parameter.range)).collect();
    let corners: u32 = if ranges.len() <= MOST_PARAMETERS { 1 << ranges.len() } else { 1 };
    for corner in 0..corners {
        let is_high = |id: u32| corner.checked_shr(id).is_some_and(|bits| bits & 1 == 1);
        let at = (0..)
            .zip(program.parameters)
            .zip(&ranges)
            .map(|((id, &start), [_, to])| to.finite().filter(|_| is_high(id)).unwrap_or(start));
        let at: Vec<_> = at.collect();
        traveller.go(&at)?;
        for (id, &[from, to]) in (0..).zip(&ranges).filter(|(id, _)| !is_high(*id)) {
            traveller.sweep(&at, Sweep::new(ParameterId(id), Direction::Up).until(to))?;
            if from == Limit::Unlimited {
                traveller.sweep(&at, Sweep::new(ParameterId(id), Direction::Down))?;
            }
        }
    }
    Ok(traveller.stops)
}

/// Solves a horizon as it moves on, with the initial values as they are written.
fn roll<N: Number, E: Engine<N>>(
    horizon: Result<Horizon<'_, N, E>, HorizonError>,
    program: &core::Program<'_, N>,
    layout: &Layout,
) -> Result<Vec<Stop>, Failure> {
    let (mut horizon, mut at) = (horizon.or(Err(Failure::Overflow))?, program.parameters.to_vec());
    let stop = |_| {
        let objective = match horizon.solve(&mut Budget::unlimited()) {
            horizon::Status::Failed(HorizonError::Failure(failure)) => return Err(failure),
            horizon::Status::Optimal => {
                let mut items = 0..program.variables.len() as u32;
                let is_read = items.all(|item| horizon.value(ItemId(item)).is_some());
                let total = horizon.objective().filter(|_| is_read).ok_or(Failure::Overflow)?;
                Some(wide_bits(total).ok_or(Failure::Overflow)?)
            }
            _ => None,
        };
        let stop = Stop { at: at.iter().copied().map(bits).collect(), objective };
        horizon.advance();
        at.chunks_mut(layout.count).take(layout.columns.len()).for_each(|it| it.rotate_left(1));
        Ok(stop)
    };
    (0..if layout.can_advance { MOST_COMPARED.min(layout.count) } else { 1 }).map(stop).collect()
}

fn bits<N: Number>(number: N) -> i128 {
    number.to_bits().try_into().unwrap_or(0)
}

/// A total in last places of `N`, which it may outgrow.
fn wide_bits<N: Number>(total: Total<N>) -> Option<i128> {
    total.to_fixed::<I64F64>().map(|total| total.to_bits() >> (64 - N::FRAC_NBITS))
}

struct Traveller<'a, N> {
    solver: Solver<'a, N>,
    variables: u32,
    stops: Vec<Stop>,
}

impl<N: Number> Traveller<'_, N> {
    fn set(&mut self, at: &[N]) -> Result<(), Failure> {
        (0..).zip(at).try_for_each(|(id, &value)| self.solver.set_parameter(ParameterId(id), value))
    }

    fn go(&mut self, at: &[N]) -> Result<(), Failure> {
        self.set(at)?;
        match self.solver.solve(&mut Budget::unlimited()) {
            Status::Failed(failure) => Err(failure),
            _ => self.stop(),
        }
    }

    fn sweep(&mut self, from: &[N], sweep: Sweep<N>) -> Result<(), Failure> {
        self.set(from)?;
        loop {
            match self.solver.step(&sweep, &mut Budget::unlimited()) {
                Step::Segment(_) | Step::Skipped(_) => self.stop()?,
                Step::Failed(failure) => return Err(failure),
                Step::End(_) => return Ok(()),
                Step::Paused => {}
            }
        }
    }

    /// Notes where the solver stands, after reading its whole plan.
    fn stop(&mut self) -> Result<(), Failure> {
        let read = self.solver.optimum().map(|optimum| {
            (0..self.variables)
                .try_for_each(|id| optimum.value(Item::Variable(VariableId(id))).map(drop))?;
            optimum.objective().map(bits)
        });
        self.stops.push(Stop {
            at: (0..).map_while(|id| self.solver.parameter(ParameterId(id))).map(bits).collect(),
            objective: read.map(|objective| objective.ok_or(Failure::Overflow)).transpose()?,
        });
        Ok(())
    }
}
