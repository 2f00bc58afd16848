//! The parametric simplex method of Gass and Saaty, which is §1 and §2 of the paper: following the
//! optimum along one direction in the parameters.
//!
//! Every value and price is kept as a line, by its value at the origin and its rate, so a move along the
//! direction changes nothing. A tournament holds the place where each margin runs out. A breakpoint then
//! costs what its pivots touch.

use npl_core::program::{ConditionKind, Side};

use super::condition::{Condition, Feasibility};
use super::layer::Layer;
use super::meter::{Attempt, Interrupt, Meter};
use super::number::{Number, just_above};
use super::pivoting::{Pivoted, Simplex, magnitude};
use super::tableau::{BasisStatus, SIDES, Tableau};
use super::tournament::{ABSENT, Tournament};
use crate::base::Exact;
use crate::model::program::Affine;

/// Which parameters move from an origin, all at one pace. They are all in bounds, or none is.
pub(crate) struct Direction {
    pub(crate) origin: Vec<Exact>,
    pub(crate) parameters: Vec<usize>,
    pub(crate) moves_bounds: bool,
    /// Moving down (§1.2) is moving up with every rate negated.
    pub(crate) is_down: bool,
}

/// How far the parameters are from the origin, in a form that no rounding has touched.
#[derive(Clone)]
pub(crate) enum Place {
    At(Exact),
    /// Where this condition's margin is zero.
    Root(Condition),
}

/// A place, and a basis that is optimal there. A sweep can start from it in any arithmetic.
#[derive(Clone)]
pub(crate) struct Checkpoint {
    pub(crate) basis: Vec<BasisStatus>,
    pub(crate) place: Place,
}

/// A stretch over which one basis is optimal.
#[derive(Clone, Debug)]
pub(crate) struct Segment {
    /// Its far end and the objective there, or `None` for a ray.
    pub(crate) end: Option<(Exact, Exact)>,
    pub(crate) slope: Exact,
    /// Whether the slope differs from that of the basis before, which rounded slopes may not show.
    pub(crate) bends: bool,
    /// What set θ0, unless the end of the sweep did or there is no end.
    pub(crate) limited_by: Option<Condition>,
    /// The basic items that reach a bound at its far end.
    pub(crate) reached: Vec<(usize, Side)>,
}

pub(crate) enum Step {
    Segment(Segment),
    /// There is no optimum beyond the present place.
    Blocked(Condition),
}

/// Conditions that run out at one place, each with its slot.
type Tied = Vec<(usize, Condition)>;

/// The *position* is the distance along the direction, and always increases.
pub(super) struct Sweep<T> {
    rate: Layer<T>,
    half: Feasibility,
    is_down: bool,
    position: T,
    /// No root whose approximation is above this can be at the position.
    horizon: f64,
    /// The objective as a line, and its slope when the position last changed.
    intercept: T,
    slope: T,
    last_slope: T,
    /// The conditions whose margins are shrinking, by their roots, negated.
    upcoming: Tournament,
    place: Place,
    /// The items whose status has changed since the position did, each with the status that it had.
    undo: Vec<(usize, BasisStatus)>,
    /// The items whose values have changed since they were last asked for.
    moved: Vec<usize>,
    has_moved: Vec<bool>,
}

impl<T: Number> Sweep<T> {
    /// Works out the rates and the objective afresh.
    pub(super) fn recompute(
        &mut self,
        point: &Layer<T>,
        tableau: &mut Tableau<T>,
        meter: &mut Meter<'_>,
    ) -> Attempt<()> {
        let rate = &mut self.rate;
        let climb = match self.half {
            Feasibility::Primal => {
                rate.compute_values(tableau, meter).and_then(|()| point.cost_of(rate, meter))?
            }
            Feasibility::Dual => {
                rate.compute_prices(tableau, meter).and_then(|()| rate.cost_of(point, meter))?
            }
        };
        self.slope = climb.plus(&rate.constant);
        self.intercept = point.cost_of(point, meter)?.plus(&point.constant);
        Ok(())
    }

    fn root(&self, condition: Condition, point: &Layer<T>) -> T {
        point.margin(condition).over(&self.rate.margin(condition)).negated()
    }

    /// Notes where the condition in a slot runs out. If that is here, it gives its score as a violated one.
    #[inline]
    pub(super) fn schedule(
        &mut self,
        slot: usize,
        condition: Option<Condition>,
        point: &Layer<T>,
    ) -> Attempt<f64> {
        let (mut upcoming, mut violated) = (ABSENT, ABSENT);
        if let Some(condition) = condition
            && let rate = self.rate.margin(condition)
            && rate.sign()?.is_lt()
        {
            let margin = point.margin(condition);
            let root = -margin.approximate_over(&rate)?;
            if root <= self.horizon && margin.plus(&rate.times(&self.position)).sign()?.is_le() {
                violated = magnitude(&rate);
            } else {
                upcoming = -root;
            }
        }
        self.upcoming.set(slot, upcoming);
        Ok(violated)
    }

    fn note_moved(&mut self, item: usize) {
        if !std::mem::replace(&mut self.has_moved[item], true) {
            self.moved.push(item);
        }
    }

    /// The item of the computed column is about to rise by `step` at the origin, and to change its status.
    pub(super) fn note_move(
        &mut self,
        item: usize,
        step: &T,
        point: &Layer<T>,
        tableau: &Tableau<T>,
    ) {
        let fall = step.negated();
        self.intercept.subtract_product(&point.price[item], &fall);
        self.slope.subtract_product(&self.rate.price[item], &fall);
        self.undo.push((item, tableau.status[item]));
        self.note_moved(item);
        tableau.column.iter().for_each(|entry| self.note_moved(entry.0 as usize));
    }

    /// Makes a pivot on the rates.
    pub(super) fn pivot(
        &mut self,
        entering: usize,
        leaving: usize,
        side: Side,
        reciprocal: &T,
        point: &Layer<T>,
        tableau: &Tableau<T>,
    ) {
        let (rise, price_step) = self.rate.steps(entering, leaving, side, reciprocal);
        self.slope.subtract_product(&point.price[entering], &rise.negated());
        self.rate.move_values(entering, &rise, &tableau.column);
        self.rate.move_prices(entering, leaving, &price_step, &tableau.row);
        self.undo.push((leaving, BasisStatus::Basic));
    }

    fn set_position(&mut self, position: T, place: Place) -> Attempt<()> {
        self.horizon = just_above(position.approximate_over(&T::one())?);
        (self.position, self.place) = (position, place);
        self.last_slope = self.slope.clone();
        self.undo.clear();
        Ok(())
    }

    /// The nearest root (Proposition 1.3), with all the conditions that have it.
    fn nearest(&mut self, point: &Layer<T>, tableau: &Tableau<T>) -> Attempt<Option<(T, Tied)>> {
        let Some((_, score)) = self.upcoming.best() else { return Ok(None) };
        let mut nearest: Option<(T, Vec<_>)> = None;
        for slot in self.upcoming.at_least(-just_above(-score)) {
            let Some(condition) = tableau.condition(slot / 2, SIDES[slot % 2], self.half) else {
                continue;
            };
            let root = self.root(condition, point);
            match &mut nearest {
                Some((least, tied)) if root.compare(least)?.is_eq() => tied.push((slot, condition)),
                Some((least, _)) if root.compare(least)?.is_gt() => {}
                _ => nearest = Some((root, vec![(slot, condition)])),
            }
        }
        Ok(nearest)
    }
}

impl<T: Number> Simplex<'_, T> {
    /// Begins a sweep from a checkpoint.
    pub(crate) fn start(
        &mut self,
        direction: &Direction,
        from: &Checkpoint,
        meter: &mut Meter<'_>,
    ) -> Attempt<()> {
        if self.basis() != from.basis {
            self.set_basis(&from.basis);
        }
        self.is_optimal = false;
        if !self.ensure_factors(meter)? {
            return Err(Interrupt::Undecided);
        }
        self.point = self.layer(|number| number.at(&direction.origin), meter)?;
        let pace =
            |number: &Affine| direction.parameters.iter().map(|&it| number.rate(it)).sum::<Exact>();
        let items = self.tableau.items();
        let mut sweep = Box::new(Sweep {
            rate: Layer::new(self.program, |number| {
                self.convert(&pace(number)).negated_if(direction.is_down)
            }),
            half: if direction.moves_bounds { Feasibility::Primal } else { Feasibility::Dual },
            is_down: direction.is_down,
            position: T::default(),
            horizon: 0.0,
            intercept: T::default(),
            slope: T::default(),
            last_slope: T::default(),
            upcoming: Tournament::new(2 * items),
            place: from.place.clone(),
            undo: Vec::new(),
            moved: (0..items).collect(),
            has_moved: vec![true; items],
        });
        sweep.recompute(&self.point, &mut self.tableau, meter)?;
        let position = match &from.place {
            Place::At(value) => self.convert(value).negated_if(direction.is_down),
            Place::Root(condition) => sweep.root(*condition, &self.point),
        };
        sweep.set_position(position, from.place.clone())?;
        let half = self.sweep.insert(sweep).half;
        self.classify_all(half, None).map(drop)
    }

    /// It is an error to ask about a sweep that was never begun.
    fn sweep(&self) -> Attempt<&Sweep<T>> {
        self.sweep.as_deref().ok_or(Interrupt::Undecided)
    }

    /// The sweep as it stood when its position last changed.
    pub(crate) fn checkpoint(&self) -> Attempt<Checkpoint> {
        let (sweep, mut basis) = (self.sweep()?, self.basis().to_vec());
        sweep.undo.iter().rev().for_each(|&(item, status)| basis[item] = status);
        Ok(Checkpoint { basis, place: sweep.place.clone() })
    }

    /// A position as the parameters' distance from the origin, and the objective there.
    fn read(&self, position: &T) -> Attempt<(Exact, Exact)> {
        let sweep = self.sweep()?;
        let objective = sweep.intercept.plus(&sweep.slope.times(position));
        Ok((
            position.negated_if(sweep.is_down).to_exact()?,
            objective.negated_if(self.program.maximize).to_exact()?,
        ))
    }

    /// The objective at the present place.
    pub(crate) fn objective_here(&self) -> Attempt<Exact> {
        Ok(self.read(&self.sweep()?.position)?.1)
    }

    /// How fast the minimized objective rises along the direction.
    pub(crate) fn climb(&self) -> Attempt<T> {
        Ok(self.sweep()?.slope.clone())
    }

    /// Solves the restricted problems (§1.1): pivots to a basis that stays optimal a little further on.
    /// Gives the condition that shows that there is none, if so.
    pub(crate) fn resolve(&mut self, meter: &mut Meter<'_>) -> Attempt<Option<Condition>> {
        Ok(match self.restore(self.sweep()?.half, false, meter)? {
            Pivoted::Blocked(condition) => Some(condition),
            _ => None,
        })
    }

    /// One step, which goes no further than `until`. It must not have been reached yet.
    pub(crate) fn step(&mut self, until: Option<&Exact>, meter: &mut Meter<'_>) -> Attempt<Step> {
        match self.resolve(meter)? {
            Some(condition) => Ok(Step::Blocked(condition)),
            None => self.advance(until, meter).map(Step::Segment),
        }
    }

    /// A further step at the same slope, if degenerate pivots lead to one: `RP*|μ` of §2.
    pub(crate) fn extend(
        &mut self,
        until: Option<&Exact>,
        meter: &mut Meter<'_>,
    ) -> Attempt<Option<Segment>> {
        match self.restore(self.sweep()?.half, true, meter)? {
            Pivoted::Done => self.advance(until, meter).map(Some),
            _ => Ok(None),
        }
    }

    /// Moves by θ0, or to `until` if that is no further.
    fn advance(&mut self, until: Option<&Exact>, meter: &mut Meter<'_>) -> Attempt<Segment> {
        let is_down = self.sweep()?.is_down;
        let end =
            until.map(|until| (self.convert(until).negated_if(is_down), Place::At(until.clone())));
        let sweep = self.sweep.as_deref_mut().ok_or(Interrupt::Undecided)?;
        let (target, tied) = match (sweep.nearest(&self.point, &self.tableau)?, end) {
            (Some((root, _)), Some(end)) if end.0.compare(&root)?.is_lt() => {
                (Some(end), Vec::new())
            }
            (Some((root, tied)), Some(end)) if end.0.compare(&root)?.is_eq() => (Some(end), tied),
            (Some((root, tied)), _) => (Some((root, Place::Root(tied[0].1))), tied),
            (None, end) => (end, Vec::new()),
        };
        let bound = |&(_, Condition { item, kind }): &_| match kind {
            ConditionKind::Within(side) => Some((item, side)),
            _ => None,
        };
        let mut segment = Segment {
            end: None,
            slope: sweep.slope.negated_if(self.program.maximize != is_down).to_exact()?,
            bends: !sweep.slope.minus(&sweep.last_slope).is_zero(),
            limited_by: None,
            reached: tied.iter().filter_map(bound).collect(),
        };
        let Some((position, place)) = target else { return Ok(segment) };
        meter.charge(8 + tied.len(), &position)?;
        let (at, objective) = self.read(&position)?;
        match &place {
            Place::At(until) => segment.end = Some((until.clone(), objective)),
            Place::Root(condition) => {
                (segment.end, segment.limited_by) = (Some((at, objective)), Some(*condition))
            }
        }
        let sweep = self.sweep.as_deref_mut().ok_or(Interrupt::Undecided)?;
        sweep.set_position(position, place)?;
        for (slot, condition) in tied {
            sweep.upcoming.set(slot, ABSENT);
            self.violated.set(slot, magnitude(&sweep.rate.margin(condition)));
        }
        Ok(segment)
    }

    /// For each item that may have changed since the last call, the bound that it keeps to while the basis lasts.
    pub(crate) fn take_binding(&mut self) -> Vec<(usize, Option<Side>)> {
        let Some(sweep) = &mut self.sweep else { return Vec::new() };
        let binding = |item: usize| {
            sweep.has_moved[item] = false;
            let keeps_to = |&side: &Side| {
                self.tableau.bounds[item].has(side)
                    && sweep.rate.slack(item, side).is_zero()
                    && self.point.slack(item, side).is_zero()
            };
            match self.tableau.status[item] {
                BasisStatus::At(side) => (item, Some(side)),
                _ => (item, SIDES.into_iter().find(keeps_to)),
            }
        };
        sweep.moved.drain(..).map(binding).collect()
    }

    /// Every item's value and price at the present place, and their rates, in the model's sense.
    pub(crate) fn lines(&mut self, meter: &mut Meter<'_>) -> Attempt<Vec<[[Exact; 2]; 2]>> {
        let sweep = self.sweep.as_deref_mut().ok_or(Interrupt::Undecided)?;
        self.point.compute_prices(&mut self.tableau, meter)?;
        sweep.rate.compute_prices(&mut self.tableau, meter)?;
        let read = |origin: &T, rate: &T, negate: bool| {
            let here = origin.plus(&rate.times(&sweep.position)).negated_if(negate);
            Ok([here.to_exact()?, rate.negated_if(negate != sweep.is_down).to_exact()?])
        };
        let line = |item: usize| {
            let value = read(&self.point.value[item], &sweep.rate.value[item], false)?;
            Ok([
                value,
                read(&self.point.price[item], &sweep.rate.price[item], self.program.maximize)?,
            ])
        };
        (0..self.tableau.items()).map(line).collect()
    }
}
