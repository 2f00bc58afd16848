//! Follows a program with one parameter over its range, in exact numbers for as long as they are cheap.

use std::rc::Rc;

use npl_core::Limit;
use npl_core::program::{
    self as core, Condition, ConditionKind, Direction, ParameterId, Segment, Status, Step, Sweep,
};

use super::lower::Fixed;
use super::session::{Halt, IMPRECISE, Session};
use super::vertex::Vertex;
use crate::base::Exact;
use crate::model::program::{Affine, Parameter, spoken};
use crate::solve::{Method, Outcome};

/// A stretch over which the optimum is linear.
#[derive(Clone, Debug)]
pub(super) struct Piece {
    pub(super) from: Exact,
    /// `None` for a ray.
    pub(super) to: Option<Exact>,
    pub(super) slope: Exact,
    pub(super) limited_by: Option<Condition>,
}

/// A walk that stands at an optimum.
pub(super) struct Walk<'w, 's, 'p> {
    pub(super) session: &'w mut Session<'s, 'p>,
    parameter: &'p Parameter,
    sweep: Sweep<Fixed>,
    pub(super) at: Exact,
    pub(super) objective: Exact,
    /// The slope of the ray that comes from below, if there is one.
    pub(super) slope_before: Option<Exact>,
    /// The present basis, while everything so far is exact.
    pub(super) vertex: Option<Rc<Vertex<'p>>>,
    /// Whether exact numbers were cheap, but did not bear the core out. Every step then needs a second opinion.
    doubted: bool,
    outcome: Outcome,
}

/// The values between which a basis is optimal, where `None` is without end.
struct Interval {
    low: Option<Exact>,
    high: Option<Exact>,
}

impl Interval {
    /// The part of the parameter's range where no margin is negative, if there is any.
    fn of(vertex: &Vertex<'_>, range: &Parameter) -> Option<Self> {
        Self::keeping(vertex.margins(), range)
    }

    /// The same for the margins of its values alone: where its plan is feasible.
    fn of_values(vertex: &Vertex<'_>, range: &Parameter) -> Option<Self> {
        let margins = vertex.margins();
        Self::keeping(margins.filter(|(it, _)| !matches!(it.kind, ConditionKind::NoGain(_))), range)
    }

    fn keeping(
        margins: impl Iterator<Item = (Condition, Affine)>,
        range: &Parameter,
    ) -> Option<Self> {
        let (mut low, mut high) = (range.from.clone(), range.to.clone());
        for (_, margin) in margins {
            let rate = margin.rate(0);
            let root = (-margin.constant).checked_div(&rate)?;
            if rate.is_positive() {
                low = low.max(Some(root));
            } else if high.as_ref().is_none_or(|high| root < *high) {
                high = Some(root);
            }
        }
        (high.is_none() || low <= high).then_some(Self { low, high })
    }
}

fn at(line: &Affine, value: &Exact) -> Exact {
    line.at(std::slice::from_ref(value))
}

fn rate(line: &Affine, way: Direction) -> Exact {
    if way == Direction::Up { line.rate(0) } else { -line.rate(0) }
}

/// How far along a ray it is tested.
fn far(start: &Exact) -> Exact {
    (start.abs() + Exact::ONE) * Exact::from(1 << 10)
}

impl Session<'_, '_> {
    fn end(&self, end: &Option<Exact>) -> Result<Limit<Fixed>, Halt> {
        end.as_ref()
            .map_or(Ok(Limit::Unlimited), |end| self.scaled_parameter(0, end).map(Limit::Finite))
    }
}

impl<'w, 's, 'p> Walk<'w, 's, 'p> {
    /// Goes to the least value of the range that has an optimum, or says why none has.
    pub(super) fn begin(
        session: &'w mut Session<'s, 'p>,
        method: Method,
    ) -> Result<Result<Self, Outcome>, Halt> {
        let parameter = &session.program.parameters[0];
        let end = session.end(&parameter.to)?;
        let method =
            if method == Method::Double { core::Method::Double } else { core::Method::PrimalDual };
        let sweep = Sweep::new(ParameterId(0), Direction::Up).until(end);
        let mut walk = Self {
            session,
            parameter,
            sweep: sweep.by(method),
            at: parameter.start(),
            objective: Exact::ZERO,
            slope_before: None,
            vertex: None,
            doubted: false,
            outcome: Outcome::optimal(),
        };
        let starts_well = walk.session.solve()? == Status::Optimal;
        let mut found = starts_well || matches!(walk.session.step(&sweep)?, Step::Skipped(_));
        let stays = starts_well && parameter.from.is_some();
        // After a skip, stepping back finds the obstacle that is nearest.
        if !stays && (found || parameter.from.is_none()) {
            found = walk.descend()?;
        }
        if !found {
            return walk.nowhere().map(Err);
        }
        walk.arrive(stays)?;
        Ok(Ok(walk))
    }

    /// Steps down (§1.2) to where the curve begins. Whether there is an optimum on the way.
    fn descend(&mut self) -> Result<bool, Halt> {
        let sweep = Sweep::new(ParameterId(0), Direction::Down)
            .until(self.session.end(&self.parameter.from)?);
        loop {
            match self.session.step(&sweep)? {
                Step::Segment(Segment { to: Limit::Unlimited, slope, .. }) => {
                    self.slope_before = Some(self.session.unscaled_slope(0, slope));
                    return Ok(true);
                }
                Step::End(_) if self.session.solver.status() != Status::Optimal => {
                    return Ok(false);
                }
                Step::End(Status::Optimal) => return Ok(true),
                Step::End(_) => return self.note_obstacle("", Direction::Down).map(|()| true),
                _ => {}
            }
        }
    }

    /// Works out the first point. Unless the solver `stays` where it started, that is an end of its basis's interval.
    fn arrive(&mut self, stays: bool) -> Result<(), Halt> {
        let vertex = self.session.vertex()?;
        let is_cheap = vertex.is_some();
        let exact = vertex.and_then(|vertex| {
            let interval = Interval::of(&vertex, self.parameter)?;
            let start = match self.slope_before {
                Some(_) => interval.low.is_none().then(|| interval.high.unwrap_or_default())?,
                None => interval.low.filter(|low| !stays || *low == self.at)?,
            };
            Some((vertex, start))
        });
        if let Some((vertex, start)) = exact {
            let line = vertex.objective().0;
            if self.slope_before.is_some() {
                self.slope_before = Some(line.rate(0));
                self.session.set_parameter(0, &start)?;
                self.session.solve()?;
            }
            (self.objective, self.at, self.vertex) = (at(&line, &start), start, Some(vertex));
        } else {
            self.session.check()?;
            self.at = if stays { self.parameter.start() } else { self.session.parameter(0) };
            self.objective = self.rounded_objective()?;
            self.doubted = is_cheap;
            if stays {
                self.confirm(&self.at.clone(), &Exact::ZERO)?;
            }
            if let Some(slope) = self.slope_before.clone() {
                self.confirm_up_to(&(&self.at - far(&self.at)), &slope)?;
            }
        }
        let place =
            format!("below {}, ", self.session.program.place(std::slice::from_ref(&self.at)));
        self.outcome.notes.iter_mut().for_each(|note| note.message.insert_str(0, &place));
        Ok(())
    }

    fn rounded_objective(&self) -> Result<Exact, Halt> {
        Ok(self.session.objective()? + at(&self.session.program.constant, &self.at))
    }

    /// Warns that the curve does not cover the whole range.
    fn note_obstacle(&mut self, lead: &str, way: Direction) -> Result<(), Halt> {
        self.outcome.exact &=
            self.session.proves_obstacle(|margin| rate(margin, way).is_negative())?;
        let (_, reason) = self.session.no_optimum(lead, &[self.session.parameter(0)])?;
        self.outcome.notes.push(reason.into_warning());
        Ok(())
    }

    fn nowhere(self) -> Result<Outcome, Halt> {
        let Parameter { name, from, to } = self.parameter;
        let end = |word, end: &Option<Exact>| {
            end.as_ref().map_or(String::new(), |end| format!(" {word} {}", spoken(end)))
        };
        let mut here = self.session.parameter(0);
        // The search may have stopped just where plans begin, which rounding can miss.
        if self.session.solver.status() == Status::Unbounded
            && let Some(vertex) = self.session.vertex()?
            && let Some(Interval { low, high }) = Interval::of_values(&vertex, self.parameter)
        {
            here = high.into_iter().fold(low.into_iter().fold(here, Ord::max), Ord::min);
        }
        let here = [here];
        let place = self.session.program.place(&here);
        let lead = format!(
            "no {name}{}{} has an optimum: at {place}, ",
            end("from", from),
            end("up to", to)
        );
        // The search went down last if the range is open below. Its last proof must hold to that end.
        let (way, last) =
            if from.is_none() { (Direction::Down, from) } else { (Direction::Up, to) };
        let lasts = |margin: &Affine| match last {
            Some(last) => at(margin, last).is_negative(),
            None => !rate(margin, way).is_positive(),
        };
        let exact = self.session.proves_no_optimum(&here)?
            && self.session.proves_obstacle(lasts)?
            && self.outcome.exact;
        let (status, reason) = self.session.no_optimum(&lead, &here)?;
        Ok(Outcome {
            exact,
            steps: self.session.solver.pivots(),
            ..Outcome::failed(status, reason)
        })
    }

    /// Takes the next step, if there is one.
    pub(super) fn next(&mut self) -> Result<Option<Piece>, Halt> {
        let segment = match self.session.step(&self.sweep)? {
            Step::Segment(segment) => segment,
            Step::End(Status::Optimal) => return Ok(None),
            Step::End(_) => {
                let place = self.session.program.place(std::slice::from_ref(&self.at));
                return self
                    .note_obstacle(&format!("beyond {place}, "), Direction::Up)
                    .map(|()| None);
            }
            _ => return Err(IMPRECISE),
        };
        let (from, height) = (self.at.clone(), self.objective.clone());
        let slope = match self.stride_exactly(&segment)? {
            Some(slope) => slope,
            None => {
                let slope = self.stride_roughly(&segment)?;
                if self.doubted {
                    // A segment too short to see may still be steep enough to matter.
                    let (claimed, size) = self.line_at(&from, &slope);
                    self.session.agree(&height, &claimed, &size)?;
                }
                let is_ray = segment.to == Limit::Unlimited;
                self.confirm_up_to(
                    &if is_ray { &from + far(&from) } else { from.clone() },
                    &slope,
                )?;
                slope
            }
        };
        let to = (segment.to != Limit::Unlimited).then(|| self.at.clone());
        if let (Some(first), Some(last)) = (&self.parameter.from, &self.parameter.to) {
            self.session.done =
                (&self.at - first).checked_div(&(last - first)).map(|share| share.to_f64());
        }
        Ok(Some(Piece { from, to, slope, limited_by: segment.limited_by }))
    }

    /// The optimum is convex or concave, so a line that meets it at the last
    /// point and over this basis's interval is the optimum in between as well.
    fn stride_exactly(&mut self, segment: &Segment<Fixed>) -> Result<Option<Exact>, Halt> {
        let Some(vertex) = self.vertex.take().map_or(Ok(None), |_| self.session.vertex())? else {
            return Ok(None);
        };
        // Unless all of the following bears it out.
        self.doubted = true;
        let line = vertex.objective().0;
        let Some(interval) =
            Interval::of(&vertex, self.parameter).filter(|_| at(&line, &self.at) == self.objective)
        else {
            return Ok(None);
        };
        let is_last = segment.limited_by.is_none();
        match interval.high {
            high if is_last && high != self.parameter.to => return Ok(None),
            Some(high) if high >= self.at => (self.objective, self.at) = (at(&line, &high), high),
            None if is_last => {}
            _ => return Ok(None),
        }
        (self.vertex, self.doubted) = (Some(vertex), false);
        Ok(Some(line.rate(0)))
    }

    fn stride_roughly(&mut self, segment: &Segment<Fixed>) -> Result<Exact, Halt> {
        if segment.to != Limit::Unlimited {
            let end = self.parameter.to.clone().filter(|_| segment.limited_by.is_none());
            self.at = end.unwrap_or_else(|| self.session.parameter(0)).max(self.at.clone());
            self.objective = self.rounded_objective()?;
        }
        Ok(self.session.unscaled_slope(0, segment.slope))
    }

    /// The height at `place` of the line of this slope through the present point, and the size of its terms.
    fn line_at(&self, place: &Exact, slope: &Exact) -> (Exact, Exact) {
        let size = self.objective.abs() + slope.abs() * (place.abs() + self.at.abs());
        (&self.objective + slope * (place - &self.at), size)
    }

    /// If in doubt, makes sure that the optimum at `place` lies on that line.
    fn confirm(&mut self, place: &Exact, slope: &Exact) -> Result<(), Halt> {
        if !self.doubted {
            return Ok(());
        }
        let (claimed, size) = self.line_at(place, slope);
        self.session.confirm(std::slice::from_ref(place), &claimed, &size)
    }

    /// The same for all the way to `end`. A convex or concave curve that meets a line three times is that line.
    /// The ends themselves are left out, since they are rounded and may lie just where there is no optimum.
    fn confirm_up_to(&mut self, end: &Exact, slope: &Exact) -> Result<(), Halt> {
        const PARTS: i32 = 1 << 10;
        if !self.doubted {
            return Ok(());
        }
        let part = (end - &self.at).checked_div(&PARTS.into()).unwrap_or_default();
        let places = [1, PARTS / 2, PARTS - 1].map(|parts| &self.at + &part * Exact::from(parts));
        places.iter().try_for_each(|place| self.confirm(place, slope))
    }

    pub(super) fn is_exact(&self) -> bool {
        self.vertex.is_some()
    }

    /// How it went, once there are no more steps.
    pub(super) fn finish(self) -> Result<Outcome, Halt> {
        if !self.is_exact() {
            self.session.check()?;
        }
        let (exact, steps) = (self.outcome.exact && self.is_exact(), self.session.solver.pivots());
        Ok(Outcome { exact, steps, ..self.outcome })
    }
}
