//! The core's solver at work on a program, under a watcher.

use std::rc::Rc;

use npl_core::program::{
    Failure, IndexSlot, NumberSlot, ParameterId, ProgramError, Size, Solver, Standing, Status,
    Step, Storage, Sweep,
};

use super::lower::{Fixed, Lowered, TooWide, scaled, unscaled};
use super::vertex::Vertex;
use crate::base::Exact;
use crate::model::program::Program;
use crate::solve::{SLICE, Watcher};

/// A program with this many rules or fewer is worked out exactly, however long
/// its fractions grow, within reason. A larger one is while they fit a machine word.
const FEW_RULES: usize = 25;
const BITS_FOR_FEW: usize = 1 << 12;
const BITS_FOR_MANY: usize = 64;

/// Why the work ended without an answer.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Halt {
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

pub(crate) struct Session<'s, 'p> {
    pub(super) program: &'p Program,
    pub(super) lowered: &'s Lowered,
    pub(super) solver: Solver<'s, Fixed>,
    watcher: Watcher<'s>,
    /// The share of the work done, if that is known.
    pub(super) done: Option<f64>,
    /// The last basis worked out, with the bits it was allowed. A curve asks for its first and its last twice.
    known: Option<(Vec<Standing>, usize, Option<Rc<Vertex<'p>>>)>,
}

/// Does `work` with a solver whose parameters are at their starts. If the
/// factors outgrow their storage, it is done again from the beginning with more.
pub(crate) fn with_session<'p, R>(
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
            known: None,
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

    pub(super) fn standings(&self) -> Vec<Standing> {
        let standing = |index| self.solver.standing(self.program.id(index));
        (0..self.program.size()).filter_map(standing).collect()
    }

    /// A basis in exact numbers, unless they need more than `bits` bits.
    pub(super) fn vertex_of(
        &mut self,
        standings: Vec<Standing>,
        bits: usize,
    ) -> Result<Option<Rc<Vertex<'p>>>, Halt> {
        if let Some((known, allowed, vertex)) = &self.known
            && (known, *allowed) == (&standings, bits)
        {
            return Ok(vertex.clone());
        }
        let mut watched = Ok(());
        let vertex = Vertex::of(self.program, standings.clone(), bits, &mut || {
            watched = self.proceed();
            watched.is_ok()
        });
        watched?;
        Ok(self.known.insert((standings, bits, vertex.map(Rc::new))).2.clone())
    }

    /// The present basis in exact numbers, if that is cheap.
    pub(super) fn vertex(&mut self) -> Result<Option<Rc<Vertex<'p>>>, Halt> {
        let few = self.program.constraints.len() <= FEW_RULES;
        self.vertex_of(self.standings(), if few { BITS_FOR_FEW } else { BITS_FOR_MANY })
    }
}

pub(super) fn halt_at(status: Status) -> Halt {
    match status {
        Status::Failed(failure) => failure.into(),
        _ => IMPRECISE,
    }
}
