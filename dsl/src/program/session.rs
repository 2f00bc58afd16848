//! The core's solver at work on a program, under a watcher, read in the model's units.

use npl_core::program::{
    CheckSlot, Checker, Condition, ConditionKind, Failure, IndexSlot, NumberSlot, ParameterId,
    ProgramError, Side, Size, Solver, Standing, Status, Step, Storage, Sweep,
};

use super::lower::{Fixed, Lowered, TooWide, scaled, unscaled};
use super::vertex::Vertex;
use super::{Affine, Program};
use crate::exact::Exact;
use crate::query::{SLICE, Watcher};

/// A program with this many rules or fewer is worked out exactly, however long
/// its fractions grow, within reason. A larger one is while they fit a machine word.
const FEW_RULES: usize = 25;
const BITS_FOR_FEW: usize = 1 << 12;
const BITS_FOR_MANY: usize = 64;

/// Why the work ended without an answer.
#[derive(Clone, Copy, Debug)]
pub(super) enum Halt {
    /// The watcher said to stop.
    Stopped,
    TooWide,
    Failed(Failure),
}

pub(super) const IMPRECISE: Halt = Halt::Failed(Failure::Precision);
pub(super) const OVERFLOW: Halt = Halt::Failed(Failure::Overflow);

impl From<TooWide> for Halt {
    fn from(_: TooWide) -> Self {
        Self::TooWide
    }
}

impl From<Failure> for Halt {
    fn from(failure: Failure) -> Self {
        Self::Failed(failure)
    }
}

pub(super) struct Session<'s, 'p> {
    pub(super) program: &'p Program,
    pub(super) lowered: &'s Lowered,
    pub(super) solver: Solver<'s, Fixed>,
    watcher: Watcher<'s>,
    /// The share of the work done, if that is known.
    pub(super) done: Option<f64>,
}

/// Does `work` with a solver whose parameters are at their starts. If the
/// factors outgrow their storage, it is done again from the beginning with more.
pub(super) fn with_session<'p, R>(
    program: &'p Program,
    watcher: Watcher<'_>,
    mut work: impl FnMut(&mut Session<'_, 'p>) -> Result<R, Halt>,
) -> Result<R, Halt> {
    let lowered = Lowered::of(program)?;
    let mut size = lowered.program().size();
    loop {
        let mut numbers = vec![NumberSlot::EMPTY; size.numbers];
        let mut indices = vec![IndexSlot::EMPTY; size.indices];
        let storage = Storage { numbers: &mut numbers, indices: &mut indices };
        let solver = Solver::new(lowered.program(), storage).map_err(|_: ProgramError| OVERFLOW)?;
        match work(&mut Session {
            program,
            lowered: &lowered,
            solver,
            watcher: &mut *watcher,
            done: None,
        }) {
            // Starting again is costly, so the room grows faster than it is asked to.
            Err(Halt::Failed(Failure::Shortage(asked))) => {
                size = Size { numbers: 2 * asked.numbers, indices: 2 * asked.indices };
            }
            result => return result,
        }
    }
}

impl<'p> Session<'_, 'p> {
    pub(super) fn proceed(&mut self) -> Result<(), Halt> {
        (self.watcher)(self.done).then_some(()).ok_or(Halt::Stopped)
    }

    /// Optimal, infeasible or unbounded.
    pub(super) fn solve(&mut self) -> Result<Status, Halt> {
        loop {
            match self.solver.solve(&mut { SLICE }) {
                Status::Paused => self.proceed()?,
                Status::Failed(failure) => return Err(failure.into()),
                status => return Ok(status),
            }
        }
    }

    /// A step that is neither paused nor failed.
    pub(super) fn step(&mut self, sweep: &Sweep<Fixed>) -> Result<Step<Fixed>, Halt> {
        loop {
            self.proceed()?;
            match self.solver.step(sweep, &mut { SLICE }) {
                Step::Paused => {}
                Step::Failed(failure) => return Err(failure.into()),
                step => return Ok(step),
            }
        }
    }

    pub(super) fn condition_c(&mut self) -> Result<bool, Halt> {
        loop {
            match self.solver.condition_c(&mut { SLICE }) {
                Err(Status::Paused) => self.proceed()?,
                result => return result.map_err(halt_at),
            }
        }
    }

    pub(super) fn scaled_parameter(&self, parameter: usize, value: &Exact) -> Result<Fixed, Halt> {
        Ok(scaled(value, self.lowered.scales.parameters[parameter])?)
    }

    pub(super) fn set_parameter(&mut self, parameter: usize, value: &Exact) -> Result<(), Halt> {
        let value = self.scaled_parameter(parameter, value)?;
        Ok(self.solver.set_parameter(ParameterId(parameter as u32), value)?)
    }

    /// A parameter's present value, rounded.
    pub(super) fn parameter(&self, parameter: usize) -> Exact {
        let value = self.solver.parameter(ParameterId(parameter as u32)).unwrap_or_default();
        unscaled(value, self.lowered.scales.parameters[parameter])
    }

    fn standings(&self) -> Vec<Standing> {
        let standing = |index| self.solver.standing(self.program.id(index));
        (0..self.program.size()).filter_map(standing).collect()
    }

    /// The present basis in exact numbers, unless they need more than `bits` bits.
    pub(super) fn vertex_within(&mut self, bits: usize) -> Result<Option<Vertex<'p>>, Halt> {
        let (standings, mut watched) = (self.standings(), Ok(()));
        let vertex = Vertex::of(self.program, standings, bits, &mut || {
            watched = self.proceed();
            watched.is_ok()
        });
        watched.map(|()| vertex)
    }

    /// The present basis in exact numbers, if that is cheap.
    pub(super) fn vertex(&mut self) -> Result<Option<Vertex<'p>>, Halt> {
        let few = self.program.rules.len() <= FEW_RULES;
        self.vertex_within(if few { BITS_FOR_FEW } else { BITS_FOR_MANY })
    }

    /// Whether the solver's obstacle is proven in exact numbers. If they refute it, precision has run out.
    pub(super) fn proves_obstacle(&mut self) -> Result<bool, Halt> {
        let obstacle = self.solver.obstacle().ok_or(IMPRECISE)?;
        match self.vertex()?.and_then(|vertex| vertex.is_beyond_mending(obstacle)) {
            Some(false) => Err(IMPRECISE),
            proven => Ok(proven.is_some()),
        }
    }

    /// The optimum without the objective's constant, rounded.
    pub(super) fn objective(&self) -> Result<Exact, Halt> {
        let objective = self.solver.optimum().and_then(|optimum| optimum.objective());
        Ok(unscaled(objective.ok_or(OVERFLOW)?, self.lowered.scales.objective()))
    }

    /// Every item's value and price, as the core has them.
    fn fixed_plan(&self) -> Option<(Vec<Fixed>, Vec<Fixed>)> {
        let optimum = self.solver.optimum()?;
        let ids = (0..self.program.size()).map(|index| self.program.id(index));
        ids.map(|id| optimum.value(id).zip(optimum.price(id))).collect()
    }

    /// Has the independent checker confirm a rounded optimum to nine digits.
    pub(super) fn check(&self) -> Result<(), Halt> {
        let (values, prices) = self.fixed_plan().ok_or(OVERFLOW)?;
        let parameters: Vec<_> =
            (0..).map_while(|id| self.solver.parameter(ParameterId(id))).collect();
        let mut program = self.lowered.program();
        program.parameters = &parameters;
        let (variables, mut slots) =
            (program.variables.len(), vec![CheckSlot::EMPTY; values.len()]);
        let checker = Checker::new(program, Fixed::ONE >> 30, &mut slots);
        let proof = checker
            .and_then(|mut checker| checker.optimum(&values[..variables], &prices[variables..]));
        proof.map(drop).or(Err(IMPRECISE))
    }

    /// Every item's value and price, rounded. A value at a bound is that bound, where the parameters are `at`.
    pub(super) fn rounded_plan(&self, at: &[Exact]) -> Result<Vec<[Exact; 2]>, Halt> {
        let ((values, prices), scales) = (self.fixed_plan().ok_or(OVERFLOW)?, &self.lowered.scales);
        let read = |(index, standing)| {
            let bound = match standing {
                Standing::At(side) => {
                    self.program.item(index).bound(side).map(|bound| bound.at(at))
                }
                _ => None,
            };
            let value = bound.unwrap_or_else(|| unscaled(values[index], scales.value(index)));
            [value, unscaled(prices[index], scales.price(index))]
        };
        Ok(self.standings().into_iter().enumerate().map(read).collect())
    }

    /// The rates of every item's value and price in one parameter, rounded.
    pub(super) fn rounded_rates(&mut self, parameter: usize) -> Result<Vec<[Exact; 2]>, Halt> {
        let (program, scales) = (self.program, &self.lowered.scales);
        let rates = self.solver.rates(ParameterId(parameter as u32)).map_err(halt_at)?;
        let read = |index| {
            let (id, unit) = (program.id(index), scales.parameters[parameter]);
            let value = unscaled(rates.value(id)?, scales.value(index) - unit);
            Some([value, unscaled(rates.price(id)?, scales.price(index) - unit)])
        };
        (0..program.size()).map(read).collect::<Option<_>>().ok_or(OVERFLOW)
    }

    /// The objective's rate in one parameter, rounded.
    pub(super) fn rounded_slope(&mut self, parameter: usize) -> Result<Exact, Halt> {
        let rates = self.solver.rates(ParameterId(parameter as u32)).map_err(halt_at)?;
        let slope = rates.slope().ok_or(OVERFLOW)?;
        Ok(self.unscaled_slope(parameter, slope))
    }

    pub(super) fn unscaled_slope(&self, parameter: usize, slope: Fixed) -> Exact {
        let scales = &self.lowered.scales;
        unscaled(slope, scales.objective() - scales.parameters[parameter])
            + self.program.constant.rate(parameter)
    }

    /// As [`Vertex::margins`], rounded, where the parameters are `at`.
    pub(super) fn rounded_margins(
        &mut self,
        at: &[Exact],
    ) -> Result<Vec<(Condition, Affine)>, Halt> {
        let mut margins: Vec<_> =
            self.solver.conditions().map(|condition| (condition, Affine::ZERO)).collect();
        let scales = &self.lowered.scales;
        for (parameter, value) in at.iter().enumerate() {
            let rates = self.solver.rates(ParameterId(parameter as u32)).map_err(halt_at)?;
            let step = Affine::parameter(parameter).minus(&value.clone().into());
            for (condition, sum) in &mut margins {
                let (margin, rate) = rates.margin(*condition).ok_or(OVERFLOW)?;
                let index = self.program.index(condition.item);
                let is_price = matches!(condition.kind, ConditionKind::NoGain(_));
                let exponent = if is_price { scales.price(index) } else { scales.value(index) };
                if parameter == 0 {
                    *sum = unscaled(margin, exponent).into();
                }
                sum.add(&unscaled(rate, exponent - scales.parameters[parameter]), &step);
            }
        }
        margins.retain(|(_, margin)| !margin.rates.is_empty());
        Ok(margins)
    }

    /// The bound that each item touches, if any. With `lasting`, only those that it stays at as the first parameter moves.
    pub(super) fn touching(&mut self, lasting: bool) -> Result<Vec<Option<Side>>, Halt> {
        let (program, standings) = (self.program, self.standings());
        let rates = self.solver.rates(ParameterId(0)).map_err(halt_at)?;
        let touches = |index, side| {
            let condition =
                Condition { item: program.id(index), kind: ConditionKind::Within(side) };
            program.item(index).bound(side).is_some()
                && rates
                    .margin(condition)
                    .is_some_and(|(margin, rate)| margin == 0 && (rate == 0 || !lasting))
        };
        let side = |(index, standing)| match standing {
            Standing::At(side) => Some(side),
            _ => [Side::Lower, Side::Upper].into_iter().find(|&side| touches(index, side)),
        };
        Ok(standings.into_iter().enumerate().map(side).collect())
    }
}

fn halt_at(status: Status) -> Halt {
    match status {
        Status::Failed(failure) => failure.into(),
        _ => IMPRECISE,
    }
}
