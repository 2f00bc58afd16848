//! From the segments of each basis to the points of a curve.

use npl_core::program::Side;

use super::changes::Binding;
use super::path::Path;
use super::session::{Exactness, Session};
use super::simplex::{Attempt, Interrupt, Segment};
use crate::base::Exact;
use crate::model::program::{Program, spoken};
use crate::solve::{Outcome, Point, Watcher};

/// Makes points of segments, joining those of one slope.
pub(super) struct Joiner<'e> {
    emit: &'e mut dyn FnMut(Point) -> bool,
    /// The last point, which waits for its segment to end.
    pending: Option<Point>,
    /// The parameter and the optimum at the end of that segment so far; `None` on a ray.
    end: Option<(Exact, Exact)>,
    /// The items that reach a bound there.
    reached: Vec<(usize, Side)>,
    /// Whether the slope has changed in a segment that rounding made too short to show.
    has_bent: bool,
    binding: Binding,
}

impl<'e> Joiner<'e> {
    /// `emit` is handed each point, and answers whether to go on.
    pub(super) fn new(emit: &'e mut dyn FnMut(Point) -> bool) -> Self {
        Self {
            emit,
            pending: None,
            end: None,
            reached: Vec::new(),
            has_bent: true,
            binding: Binding::default(),
        }
    }

    /// Adds the curve of a program whose range starts where the last one's ended.
    pub(super) fn follow(
        &mut self,
        program: &Program,
        exactness: Exactness,
        watcher: Watcher<'_>,
    ) -> Attempt<Outcome> {
        let mut path = match Path::begin(Session::new(program, exactness, watcher))? {
            Ok(path) => path,
            Err(outcome) => return Ok(outcome),
        };
        if self.pending.is_none() {
            let first = Point::new(path.at.clone(), path.objective.clone(), None, Vec::new());
            self.pending = Some(Point { slope_before: path.slope_before.clone(), ..first });
            self.end = Some((path.at.clone(), path.objective.clone()));
        }
        while let Some(segment) = path.next()? {
            self.push(program, segment, &mut path)?;
        }
        // Where a curve ends is known exactly, even if its breakpoints are rounded.
        if let (Some(pending), Some((at, _))) = (&self.pending, &mut self.end)
            && pending.at < path.at
        {
            at.clone_from(&path.at);
        }
        Ok(path.finish())
    }

    fn push(
        &mut self,
        program: &Program,
        segment: Segment,
        path: &mut Path<'_, '_>,
    ) -> Attempt<()> {
        self.has_bent |= segment.bends || path.is_exact();
        let shows =
            |(at, _): &mut (Exact, Exact)| segment.end.as_ref().is_none_or(|end| end.0 > *at);
        let (Some((at, objective)), Some(pending)) = (self.end.take_if(shows), &mut self.pending)
        else {
            return Ok(());
        };
        let (has_bent, updates) = (std::mem::take(&mut self.has_bent), path.take_binding());
        let is_same = |slope: &Exact| !has_bent || *slope == segment.slope;
        (self.end, self.reached) = (segment.end, segment.reached);
        match (&pending.slope, &self.end) {
            (Some(slope), _) if is_same(slope) => self.binding.extend(&updates),
            (None, Some(end)) if pending.slope_before.as_ref().is_some_and(is_same) => {
                (pending.at, pending.objective) = end.clone();
                self.binding.begin(&updates);
            }
            (None, _) => {
                pending.slope = Some(segment.slope);
                self.binding.begin(&updates);
            }
            (Some(_), _) => {
                let next = Point::new(at, objective, Some(segment.slope), Vec::new());
                let point = Point {
                    changes: self.binding.changes(program),
                    ..std::mem::replace(pending, next)
                };
                self.binding.begin(&updates);
                if !(self.emit)(point) {
                    self.pending = None;
                    return Err(Interrupt::Stopped);
                }
            }
        }
        Ok(())
    }

    pub(super) fn proven(&self, program: &Program) -> String {
        let place = |(at, _): &(Exact, Exact)| {
            format!("the curve is proven up to {} = {}", program.parameters[0].name, spoken(at))
        };
        self.end.as_ref().map_or("nothing is proven yet".to_owned(), place)
    }

    pub(super) fn finish(mut self, program: &Program) {
        let Some(mut pending) = self.pending else { return };
        let last = self.end.filter(|_| pending.slope.is_some());
        if pending.slope.is_some() {
            pending.changes = self.binding.changes(program);
        }
        if (self.emit)(pending)
            && let Some((at, objective)) = last
        {
            self.binding.begin(&Vec::from_iter(
                self.reached.iter().map(|&(item, side)| (item, Some(side))),
            ));
            (self.emit)(Point::new(at, objective, None, self.binding.changes(program)));
        }
    }
}
