//! Follows a program with one parameter over its range, in fractions for as long as they are cheap.

use npl_core::program::Side;

use super::session::{Session, with_rounded};
use super::simplex::{
    Attempt, Certificate, Checkpoint, Direction, Interrupt, Place, Segment, Step,
};
use crate::base::Exact;
use crate::model::program::{Parameter, spoken};
use crate::solve::{Outcome, PriceRange};

/// The work that long fractions may take for each step, beyond the session's allowance: about what printing it takes.
const WORK_PER_STEP: u64 = 20_000;

/// Jumps in floats towards an optimum, and the share by which each goes too far.
const MOST_JUMPS: usize = 200;
const OVERSHOOT: f64 = 1e-6;
/// With no more items than this, exact jumps are cheap too, and they land on values that read better in a message.
const FEW_ITEMS: usize = 100;

/// The optimum's path. It always stands at an optimum.
pub(super) struct Path<'p, 'w> {
    session: Session<'p, 'w>,
    parameter: &'p Parameter,
    direction: Direction,
    /// Where the sweep must be started before it is next used.
    restart: Option<Checkpoint>,
    /// How often rounded numbers have had to hand over to fractions.
    handovers: u32,
    is_over: bool,
    pub(super) at: Exact,
    pub(super) objective: Exact,
    /// The slope of the ray that comes from below, if there is one.
    pub(super) slope_before: Option<Exact>,
    outcome: Outcome,
}

type Listener<'a> = &'a mut dyn FnMut(&mut Path<'_, '_>, Option<Segment>) -> Attempt<()>;

/// Runs a method of whichever of the session's solvers is in use, with its meter.
macro_rules! in_use {
    ($session:expr, |$simplex:ident, $meter:pat_param| $body:expr) => {{
        let Session { is_exact, exact, rounded, meter: $meter, .. } = $session;
        if *is_exact {
            let $simplex = exact;
            $body
        } else {
            with_rounded!(rounded, |$simplex| $body)
        }
    }};
}

/// Where a certificate stops holding, if anywhere.
fn root(certificate: &Certificate) -> Option<Exact> {
    (-&certificate.margin.constant).checked_div(&certificate.margin.rate(0))
}

impl<'p, 'w> Path<'p, 'w> {
    fn new(session: Session<'p, 'w>, at: Exact) -> Self {
        let program = session.program;
        let moves_bounds = program.moves_bounds(0);
        Self {
            session,
            parameter: &program.parameters[0],
            direction: Direction {
                origin: vec![Exact::ZERO],
                parameters: vec![0],
                moves_bounds,
                is_down: false,
            },
            restart: None,
            handovers: 0,
            is_over: false,
            at,
            objective: Exact::ZERO,
            slope_before: None,
            outcome: Outcome::optimal(),
        }
    }

    /// The optimum that the session has just found.
    fn found(&self) -> Checkpoint {
        Checkpoint { basis: self.session.basis.clone(), place: Place::At(self.at.clone()) }
    }

    /// The curve's segments below and above a place, with none of the rest of it worked out.
    pub(super) fn beside(
        mut session: Session<'p, 'w>,
        at: &Exact,
    ) -> Attempt<([Option<PriceRange>; 2], Outcome)> {
        let has_optimum = session.solve(std::slice::from_ref(at))?.is_none();
        let mut path = Self::new(session, at.clone());
        let mut sides = [None, None];
        for (side, until) in [&path.parameter.from, &path.parameter.to].into_iter().enumerate() {
            (path.restart, path.direction.is_down) = (Some(path.found()), side == 0);
            let mut goes_on = has_optimum && until.as_ref() != Some(at);
            while goes_on && let Ok(segment) = path.step(until.as_ref())? {
                if segment.bends && sides[side].is_some() {
                    break;
                }
                goes_on = segment.limited_by.is_some();
                sides[side] =
                    Some(PriceRange { price: segment.slope, until: segment.end.map(|end| end.0) });
            }
        }
        Ok((sides, path.finish()))
    }

    /// Goes to the least value of the range that has an optimum, or says why none has.
    pub(super) fn begin(session: Session<'p, 'w>) -> Attempt<Result<Self, Outcome>> {
        Self::begin_telling(session, &mut |_, _| Ok(()))
    }

    /// The same, and tells the way down: first where it starts, then each segment once it is passed.
    pub(super) fn begin_telling(
        session: Session<'p, 'w>,
        tell: Listener<'_>,
    ) -> Attempt<Result<Self, Outcome>> {
        let program = session.program;
        let mut path = Self::new(session, program.parameters[0].start());
        if program.size() > FEW_ITEMS {
            path.approach()?;
        }
        let below = match path.seek()? {
            Ok(passed) => passed.filter(|it| it.margin.rate(0).is_positive()),
            Err(certificate) => return Ok(Err(path.nowhere(&certificate))),
        };
        path.restart = Some(path.found());
        match below {
            Some(certificate) => path.note_end("below", &certificate),
            None if path.parameter.from.as_ref() != Some(&path.at) => path.descend(tell)?,
            None => {}
        }
        path.objective =
            path.run(|session| in_use!(session, |simplex, _| simplex.objective_here()))?;
        path.is_over = path.parameter.to.as_ref() == Some(&path.at);
        Ok(Ok(path))
    }

    /// Does as [`Self::seek`] in floats, whose jumps cost far less. They go a little too far, so as to land where
    /// there is an optimum. Wherever they end is as good a place to start from as any.
    fn approach(&mut self) -> Attempt<()> {
        let Session { floating, meter, .. } = &mut self.session;
        let mut last_distance = 0.0;
        for _ in 0..MOST_JUMPS {
            let Some(blocked) = floating.guess(std::slice::from_ref(&self.at), meter)? else {
                break;
            };
            let (at, distance) =
                (self.at.approximate(), floating.distance_to_root(blocked, meter)?);
            let next = at + distance + (OVERSHOOT * (at.abs() + distance.abs())).copysign(distance);
            if !next.is_normal() || distance * last_distance < 0.0 {
                break;
            }
            let (next, Parameter { from, to, .. }) = (Exact::decimal(next), self.parameter);
            if from.as_ref().is_some_and(|from| next < *from)
                || to.as_ref().is_some_and(|to| next > *to)
            {
                break;
            }
            (self.at, last_distance) = (next, distance);
        }
        Ok(())
    }

    /// Finds an optimum, jumping each time to where the proof that there is none stops holding. No proof serves
    /// twice, so the jumps end. Gives the last proof, as an error if the whole range has been ruled out.
    fn seek(&mut self) -> Attempt<Result<Option<Certificate>, Certificate>> {
        let (mut low, mut high) = (self.parameter.from.clone(), self.parameter.to.clone());
        let mut passed = None;
        while let Some(certificate) = self.session.solve(std::slice::from_ref(&self.at))? {
            let Some(root) = root(&certificate) else { return Ok(Err(certificate)) };
            let (behind, ahead) =
                if root > self.at { (&mut low, &high) } else { (&mut high, &low) };
            if ahead.as_ref().is_some_and(|end| *end != root && (*end < root) == (self.at < root)) {
                return Ok(Err(certificate));
            }
            *behind = Some(root.clone());
            (self.at, passed) = (root, Some(certificate));
        }
        Ok(Ok(passed))
    }

    fn nowhere(&self, certificate: &Certificate) -> Outcome {
        let (Parameter { name, from, to }, program) = (self.parameter, self.session.program);
        let end = |word, end: &Option<Exact>| {
            end.as_ref().map_or(String::new(), |end| format!(" {word} {}", spoken(end)))
        };
        // The end of the range that comes nearest to having an optimum is the one to tell of.
        let nearest = match root(certificate) {
            Some(root) if root > self.at => to.clone().filter(|to| *to < root),
            _ => None,
        };
        let here = [nearest.unwrap_or_else(|| self.at.clone())];
        let (from, to, place) = (end("from", from), end("up to", to), program.place(&here));
        let lead = format!("no {name}{from}{to} has an optimum: at {place}, ");
        let (status, reason) = certificate.explain(program, &lead, &here);
        Outcome { steps: self.session.meter.pivots, ..Outcome::failed(status, reason) }
    }

    /// Steps down (§1.2) to where the curve begins, and turns round.
    fn descend(&mut self, tell: Listener<'_>) -> Attempt<()> {
        self.direction.is_down = true;
        self.objective =
            self.run(|session| in_use!(session, |simplex, _| simplex.objective_here()))?;
        tell(self, None)?;
        loop {
            let segment = match self.step(self.parameter.from.as_ref())? {
                Ok(segment) => segment,
                Err(certificate) => break self.note_end("below", &certificate),
            };
            match &segment.end {
                Some(end) => (self.at, self.objective) = end.clone(),
                None => self.slope_before = Some(segment.slope.clone()),
            }
            let is_last = segment.limited_by.is_none();
            tell(self, Some(segment))?;
            if is_last {
                break;
            }
        }
        self.restart = Some(in_use!(&mut self.session, |simplex, _| simplex.checkpoint())?);
        self.direction.is_down = false;
        Ok(())
    }

    /// Warns that the curve does not cover the whole range, and stands exactly at its end.
    fn note_end(&mut self, side: &str, certificate: &Certificate) {
        self.at = root(certificate).unwrap_or_else(|| self.at.clone());
        let (program, at) = (self.session.program, std::slice::from_ref(&self.at));
        let (_, reason) =
            certificate.explain(program, &format!("{side} {}, ", program.place(at)), at);
        self.outcome.notes.push(reason.into_warning());
    }

    /// Does something with the sweep, in another arithmetic if the one in use cannot.
    fn run<R>(&mut self, work: impl Fn(&mut Session<'p, 'w>) -> Attempt<R>) -> Attempt<R> {
        let (mut is_fresh, mut forced_at) = (false, None);
        loop {
            let (session, direction) = (&mut self.session, &self.direction);
            let started = self.restart.as_ref().map_or(Ok(()), |from| {
                is_fresh = true;
                in_use!(&mut *session, |simplex, meter| simplex.start(direction, from, meter))
            });
            let interrupt = match started.and_then(|()| {
                self.restart = None;
                work(session)
            }) {
                Ok(result) => {
                    self.outcome.exact &= session.is_exact;
                    if let Some(before) = forced_at {
                        // Changing over is costly, so each time fractions are kept for longer.
                        self.handovers = (self.handovers + 1).min(8);
                        session.meter.allowance =
                            Some((session.meter.work() - before) << self.handovers);
                    }
                    return Ok(result);
                }
                Err(Interrupt::Undecided) if session.is_exact => return Err(Interrupt::Undecided),
                Err(Interrupt::Stopped) => return Err(Interrupt::Stopped),
                Err(interrupt) => interrupt,
            };
            let from = match self.restart.take() {
                Some(from) => from,
                None => in_use!(&mut *session, |simplex, _| simplex.checkpoint())?,
            };
            // Fresh factors clear the noise that pivots gather, so they are tried before fractions are.
            session.is_exact =
                interrupt == Interrupt::Undecided && !session.rounded.widen() && is_fresh;
            if session.is_exact {
                (session.meter.allowance, forced_at) = (None, Some(session.meter.work()));
            }
            in_use!(session, |simplex, _| simplex.set_basis(&from.basis));
            self.restart = Some(from);
        }
    }

    /// A segment, or the proof that there is no optimum further on.
    fn step(&mut self, until: Option<&Exact>) -> Attempt<Result<Segment, Certificate>> {
        if let Some(allowance) = &mut self.session.meter.allowance {
            *allowance += WORK_PER_STEP;
        }
        let is_down = self.direction.is_down;
        self.run(|session| {
            let certificate = match in_use!(&mut *session, |simplex, meter| simplex
                .step(until, meter))?
            {
                Step::Segment(segment) => return Ok(Ok(segment)),
                Step::Blocked(condition) if session.is_exact => session.certify_exact(condition)?,
                Step::Blocked(condition) => session.certify_rounded(condition)?,
            };
            let holds_ahead = |it: &Certificate| {
                !it.margin.rates.is_empty() && it.margin.rate(0).is_positive() == is_down
            };
            certificate.filter(holds_ahead).map(Err).ok_or(Interrupt::Undecided)
        })
    }

    /// Takes the next step, if there is one.
    pub(super) fn next(&mut self) -> Attempt<Option<Segment>> {
        if self.is_over {
            return Ok(None);
        }
        match self.step(self.parameter.to.as_ref())? {
            Ok(segment) => Ok(Some(self.arrive(segment))),
            Err(certificate) => {
                self.note_end("beyond", &certificate);
                self.is_over = true;
                Ok(None)
            }
        }
    }

    /// Takes a further step at the same slope, if there is one.
    pub(super) fn extend(&mut self) -> Attempt<Option<Segment>> {
        if self.is_over {
            return Ok(None);
        }
        let until = self.parameter.to.as_ref();
        let segment =
            self.run(|session| in_use!(session, |simplex, meter| simplex.extend(until, meter)))?;
        Ok(segment.map(|segment| self.arrive(segment)))
    }

    fn arrive(&mut self, segment: Segment) -> Segment {
        self.is_over = segment.limited_by.is_none();
        if let Some(end) = &segment.end {
            (self.at, self.objective) = end.clone();
        }
        if let (Some(from), Some(to)) = (&self.parameter.from, &self.parameter.to) {
            let [from, to, at] = [from, to, &self.at].map(Exact::approximate);
            self.session.meter.done =
                Some((at - from) / (to - from)).filter(|share| share.is_finite());
        }
        segment
    }

    /// For each item that may have changed since the last call, the bound that it keeps to in the last segment.
    pub(super) fn take_binding(&mut self) -> Vec<(usize, Option<Side>)> {
        in_use!(&mut self.session, |simplex, _| simplex.take_binding())
    }

    /// Every item's value and price here, each with its rate.
    pub(super) fn lines(&mut self) -> Attempt<Vec<[[Exact; 2]; 2]>> {
        self.run(|session| in_use!(session, |simplex, meter| simplex.lines(meter)))
    }

    /// Whether all so far is exact.
    pub(super) fn is_exact(&self) -> bool {
        self.outcome.exact
    }

    /// How it went, once there are no more steps.
    pub(super) fn finish(self) -> Outcome {
        Outcome { steps: self.session.meter.pivots, ..self.outcome }
    }
}
