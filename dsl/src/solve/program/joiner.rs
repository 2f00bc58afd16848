//! From the steps of a walk to the points of a curve.

use npl_core::program::Side;

use super::changes::{self, Touching};
use super::session::{Halt, with_session};
use super::walk::{Piece, Walk};
use crate::base::Exact;
use crate::model::program::{Program, spoken};
use crate::solve::{Change, Method, Outcome, Point, Watcher};

/// Rounded slopes that differ by less than this share of their size are one slope.
const SAME_SLOPE: f64 = 1e-13;

/// Makes points of pieces, joining those of one slope.
pub(super) struct Joiner<'e> {
    emit: &'e mut dyn FnMut(Point) -> bool,
    /// The last point, which waits for its segment to end.
    pending: Option<Point>,
    /// The parameter and the optimum at the end of that segment so far; `None` on a ray.
    reached: Option<(Exact, Exact)>,
    /// The bounds that items keep to just after the last point.
    touching: Touching,
    /// What has changed since, should the curve end here.
    changes: Vec<Change>,
}

impl<'e> Joiner<'e> {
    /// `emit` is handed each point, and answers whether to go on.
    pub(super) fn new(emit: &'e mut dyn FnMut(Point) -> bool) -> Self {
        Self { emit, pending: None, reached: None, touching: Vec::new(), changes: Vec::new() }
    }

    /// Adds the curve of a program whose range starts where the last one's ended.
    pub(super) fn follow(
        &mut self,
        program: &Program,
        method: Method,
        watcher: Watcher<'_>,
    ) -> Result<Outcome, Halt> {
        // Each step is worked out in exact numbers, and §2 takes the fewest.
        let method = if method == Method::Auto { Method::Double } else { method };
        let moves_bounds = program.moves_bounds(0);
        with_session(program, watcher, |session| {
            let mut walk = match Walk::begin(session, method)? {
                Ok(walk) => walk,
                Err(outcome) => return Ok(outcome),
            };
            let mut here = walk.session.touching(false)?;
            if self.pending.is_none() {
                let first = Point::new(walk.at.clone(), walk.objective.clone(), None, Vec::new());
                self.pending = Some(Point { slope_before: walk.slope_before.clone(), ..first });
                self.reached = Some((walk.at.clone(), walk.objective.clone()));
            }
            while let Some(piece) = walk.next()? {
                let start =
                    std::mem::replace(&mut here, walk.session.touching(piece.to.is_none())?);
                // Where bounds move, so does the plan, and it keeps to a bound only if it does at both ends.
                let kept = |(start, end): (Option<Side>, &Option<Side>)| {
                    end.filter(|_| !moves_bounds || start == *end)
                };
                let touching = start.into_iter().zip(&here).map(kept).collect();
                self.push(program, piece, &walk, touching)?;
            }
            self.changes = changes::between(program, &self.touching, &here);
            walk.finish()
        })
    }

    fn push(
        &mut self,
        program: &Program,
        piece: Piece,
        walk: &Walk<'_, '_, '_>,
        touching: Touching,
    ) -> Result<(), Halt> {
        // A piece that ends where the curve has been is too short to show, or comes from a walk begun again.
        let is_new = |(at, _): &mut (Exact, Exact)| piece.to.as_ref().is_none_or(|to| to > at);
        let (Some((at, objective)), Some(pending)) =
            (self.reached.take_if(is_new), &mut self.pending)
        else {
            return Ok(());
        };
        let same = |slope: &Exact| match walk.is_exact() {
            true => *slope == piece.slope,
            false => {
                (slope.to_f64() - piece.slope.to_f64()).abs() <= SAME_SLOPE * slope.to_f64().abs()
            }
        };
        self.reached = piece.to.map(|to| (to, walk.objective.clone()));
        match (&pending.slope, &self.reached) {
            (Some(slope), _) if same(slope) => {}
            (None, Some(end)) if pending.slope_before.as_ref().is_some_and(same) => {
                (pending.at, pending.objective) = end.clone();
                self.touching = touching;
            }
            (slope, _) => {
                let (is_first, changes) =
                    (slope.is_none(), changes::between(program, &self.touching, &touching));
                self.touching = touching;
                if is_first {
                    (pending.slope, pending.changes) = (Some(piece.slope), changes);
                } else if !(self.emit)(std::mem::replace(
                    pending,
                    Point::new(at, objective, Some(piece.slope), changes),
                )) {
                    self.pending = None;
                    return Err(Halt::Stopped);
                }
            }
        }
        Ok(())
    }

    pub(super) fn proven(&self, program: &Program) -> String {
        let place = |(at, _): &(Exact, Exact)| {
            format!("the curve is proven up to {} = {}", program.parameters[0].name, spoken(at))
        };
        self.reached.as_ref().map_or("nothing is proven yet".to_owned(), place)
    }

    pub(super) fn finish(self) {
        let Some(pending) = self.pending else { return };
        let last = self.reached.filter(|_| pending.slope.is_some());
        if (self.emit)(pending)
            && let Some((at, objective)) = last
        {
            (self.emit)(Point::new(at, objective, None, self.changes));
        }
    }
}
