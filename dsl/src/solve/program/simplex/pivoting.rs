//! The primal and dual simplex methods with no tolerances, from any basis.
//!
//! The dual method first makes the values feasible, with costs shifted where prices have the wrong sign.
//! The primal method then makes the prices so. Pricing is Dantzig's, since few pivots are left to make,
//! and Bland's rule (1977) takes over in a long stall, so that nothing cycles.

use npl_core::program::{ConditionKind, Side};

use super::condition::{Condition, Feasibility};
use super::layer::Layer;
use super::lifting::Lifting;
use super::meter::{Attempt, Interrupt, Meter};
use super::number::{Inverses, Number};
use super::parametric::Sweep;
use super::ratio::{Blocker, LeastRatio};
use super::tableau::{BasisStatus, SIDES, Tableau};
use super::tournament::{ABSENT, Tournament};
use crate::base::Exact;
use crate::model::program::{Affine, Program};

/// How a solve ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Verdict {
    Optimal,
    /// No pivot can mend this condition. If it is on a price, the values are feasible.
    Blocked(Condition),
}

/// How an attempt at a pivot ended, or a run of them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Pivoted {
    Done,
    /// It would have changed the objective or its slope, and only degenerate pivots were allowed.
    Held,
    Blocked(Condition),
}

pub(crate) struct Simplex<'p, T> {
    pub(crate) program: &'p Program,
    pub(super) tableau: Tableau<T>,
    /// The numbers at the point last solved, or at the origin of the sweep.
    pub(crate) point: Layer<T>,
    pub(super) sweep: Option<Box<Sweep<T>>>,
    /// The conditions that a pivot must mend, each in its [`slot`].
    pub(super) violated: Tournament,
    /// Degenerate pivots in a row.
    pub(super) stall: usize,
    inverses: Box<Inverses>,
    is_factorized: bool,
    /// Whether `point` is an optimum of the present basis.
    pub(super) is_optimal: bool,
}

pub(super) fn slot(item: usize, side: Side) -> usize {
    2 * item + usize::from(side == Side::Upper)
}

/// A size for ranking, where a poor guess does no harm.
pub(super) fn magnitude<T: Number>(number: &T) -> f64 {
    number.approximate().map_or(0.0, f64::abs)
}

impl<'p, T: Number> Simplex<'p, T> {
    pub(crate) fn new(program: &'p Program) -> Self {
        let mut inverses = Box::default();
        Self {
            program,
            tableau: Tableau::new(program, |_, _, entry| T::from_exact(entry, &mut inverses)),
            point: Layer::default(),
            sweep: None,
            violated: Tournament::default(),
            stall: 0,
            inverses,
            is_factorized: false,
            is_optimal: false,
        }
    }

    pub(crate) fn basis(&self) -> &[BasisStatus] {
        &self.tableau.status
    }

    /// Takes up a basis, which need not be regular. This is the way to go on after an [`Interrupt`].
    pub(crate) fn set_basis(&mut self, basis: &[BasisStatus]) {
        basis.iter().enumerate().for_each(|(item, &status)| self.tableau.set_status(item, status));
        self.is_factorized = false;
        self.is_optimal = false;
    }

    /// Whether the basis was regular.
    pub(super) fn ensure_factors(&mut self, meter: &mut Meter<'_>) -> Attempt<bool> {
        let is_regular = self.is_factorized || self.tableau.factorize(meter)?;
        self.is_factorized = true;
        Ok(is_regular)
    }

    pub(super) fn convert(&mut self, number: &Exact) -> T {
        T::from_exact(number, &mut self.inverses)
    }

    /// The values and prices of the present basis, under the bounds and costs that `read` makes of the program's.
    pub(crate) fn layer(
        &mut self,
        read: impl Fn(&Affine) -> Exact,
        meter: &mut Meter<'_>,
    ) -> Attempt<Layer<T>> {
        self.ensure_factors(meter)?;
        let mut layer = Layer::new(self.program, |number| self.convert(&read(number)));
        layer.compute_values(&mut self.tableau, meter)?;
        layer.compute_prices(&mut self.tableau, meter)?;
        Ok(layer)
    }

    /// All the conditions of the present basis.
    pub(crate) fn conditions(&self) -> impl Iterator<Item = Condition> {
        (0..self.tableau.items()).flat_map(move |item| {
            let halves = [Feasibility::Primal, Feasibility::Dual].into_iter();
            halves
                .flat_map(move |half| SIDES.map(|side| self.tableau.condition(item, side, half)))
                .flatten()
        })
    }

    /// Finds the optimum where the parameters are `at`. A `suspect` condition is the first to be mended.
    pub(crate) fn solve(
        &mut self,
        at: &[Exact],
        suspect: Option<Condition>,
        meter: &mut Meter<'_>,
    ) -> Attempt<Verdict> {
        self.sweep = None;
        self.is_optimal = false;
        self.point = self.layer(|number| number.at(at), meter)?;
        for item in (0..self.tableau.items()).filter(|&item| self.tableau.bounds[item].is_boxed()) {
            if self.point.width(item).sign()?.is_lt() {
                return Ok(Verdict::Blocked(Condition { item, kind: ConditionKind::Ordered }));
            }
        }
        let pivots = meter.pivots;
        if self.classify_all(Feasibility::Primal, suspect)? {
            let costs = self.point.cost.clone();
            self.shift_costs()?;
            if let Pivoted::Blocked(condition) = self.restore(Feasibility::Primal, false, meter)? {
                return Ok(Verdict::Blocked(condition));
            }
            self.point.cost = costs;
            self.point.compute_prices(&mut self.tableau, meter)?;
        }
        self.classify_all(Feasibility::Dual, suspect)?;
        if let Pivoted::Blocked(condition) = self.restore(Feasibility::Dual, false, meter)? {
            return Ok(Verdict::Blocked(condition));
        }
        if meter.pivots > pivots {
            self.point.compute_prices(&mut self.tableau, meter)?;
        }
        self.is_optimal = true;
        Ok(Verdict::Optimal)
    }

    /// Has the optimum in hand, given a basis that was found optimal where the parameters are `at`.
    pub(crate) fn adopt(
        &mut self,
        basis: &[BasisStatus],
        at: &[Exact],
        meter: &mut Meter<'_>,
    ) -> Attempt<()> {
        if self.basis() != basis {
            self.set_basis(basis);
        }
        let is_optimal = self.is_optimal || self.solve(at, None, meter)? == Verdict::Optimal;
        is_optimal.then_some(()).ok_or(Interrupt::Undecided)
    }

    /// Takes away each price of the wrong sign.
    fn shift_costs(&mut self) -> Attempt<()> {
        for item in 0..self.tableau.items() {
            let price = &mut self.point.price[item];
            let wanted = if price.sign()?.is_lt() { Side::Upper } else { Side::Lower };
            if self.tableau.freedom[item].towards(wanted) {
                self.point.cost[item] = self.point.cost[item].minus(&std::mem::take(price));
            }
        }
        Ok(())
    }

    /// Finds the violated conditions of one half, with `first` ranked highest. Tells whether there are any.
    pub(super) fn classify_all(
        &mut self,
        half: Feasibility,
        first: Option<Condition>,
    ) -> Attempt<bool> {
        self.violated = Tournament::new(2 * self.tableau.items());
        (0..self.tableau.items()).try_for_each(|item| self.classify(item, half))?;
        for (item, side) in first.into_iter().flat_map(|first| SIDES.map(|side| (first.item, side)))
        {
            if self.violated.contains(slot(item, side)) {
                self.violated.set(slot(item, side), f64::INFINITY);
            }
        }
        Ok(self.violated.first().is_some())
    }

    fn classify(&mut self, item: usize, half: Feasibility) -> Attempt<()> {
        for side in SIDES {
            let condition = self.tableau.condition(item, side, half);
            let score = match (&mut self.sweep, condition) {
                (Some(sweep), _) => sweep.schedule(slot(item, side), condition, &self.point)?,
                (None, Some(condition)) => {
                    let margin = self.point.margin(condition);
                    if margin.sign()?.is_lt() { magnitude(&margin) } else { ABSENT }
                }
                (None, None) => ABSENT,
            };
            self.violated.set(slot(item, side), score);
        }
        Ok(())
    }

    /// Pivots until no condition of one half is violated. With `hold`, only degenerate pivots are made.
    pub(super) fn restore(
        &mut self,
        half: Feasibility,
        hold: bool,
        meter: &mut Meter<'_>,
    ) -> Attempt<Pivoted> {
        self.stall = 0;
        loop {
            let chosen = if self.uses_blands_rule() {
                self.violated.first()
            } else {
                self.violated.best().map(|it| it.0)
            };
            let Some(condition) =
                chosen.and_then(|at| self.tableau.condition(at / 2, SIDES[at % 2], half))
            else {
                return Ok(Pivoted::Done);
            };
            let pivoted = match condition.kind {
                ConditionKind::Within(side) => self.dual_pivot(condition, side, hold, meter)?,
                ConditionKind::NoGain(side) => self.primal_pivot(condition, side, hold, meter)?,
                ConditionKind::Ordered => Pivoted::Blocked(condition),
            };
            if pivoted != Pivoted::Done {
                return Ok(pivoted);
            }
            if self.tableau.lu.is_stale() {
                self.refactorize(half, meter)?;
            }
        }
    }

    /// Bland's rule is slow, and ordinary stalls end well before this.
    fn uses_blands_rule(&self) -> bool {
        self.stall > 100 + self.tableau.items()
    }

    /// Rounded numbers are also worked out afresh, which clears the noise that pivots have gathered.
    fn refactorize(&mut self, half: Feasibility, meter: &mut Meter<'_>) -> Attempt<()> {
        if !self.tableau.factorize(meter)? {
            return Err(Interrupt::Undecided);
        }
        if T::IS_ROUNDED {
            self.point.compute_values(&mut self.tableau, meter)?;
            self.point.compute_prices(&mut self.tableau, meter)?;
            if let Some(sweep) = &mut self.sweep {
                sweep.recompute(&self.point, &mut self.tableau, meter)?;
            }
            self.classify_all(half, None)?;
        }
        Ok(())
    }

    /// Offers a blocker. Ties go to the largest pivot, or under Bland's rule to the first item.
    fn offer(&self, least: &mut LeastRatio<T>, condition: Condition, speed: &T) -> Attempt<()> {
        let rank =
            || if self.uses_blands_rule() { condition.item as f64 } else { -magnitude(speed) };
        least.offer(condition, &self.point.margin(condition), speed, rank)
    }

    /// The blocker, unless the step to it is held back.
    fn take_step(
        &mut self,
        least: LeastRatio<T>,
        broken: Condition,
        hold: bool,
    ) -> Result<Blocker<T>, Pivoted> {
        let is_degenerate = least.is_zero();
        let blocker = least.best.ok_or(Pivoted::Blocked(broken))?;
        self.stall = if is_degenerate { self.stall + 1 } else { 0 };
        if hold && !is_degenerate { Err(Pivoted::Held) } else { Ok(blocker) }
    }

    fn dual_pivot(
        &mut self,
        broken: Condition,
        side: Side,
        hold: bool,
        meter: &mut Meter<'_>,
    ) -> Attempt<Pivoted> {
        self.tableau.compute_row(broken.item, meter)?;
        let mut least = LeastRatio::new();
        for (item, entry) in &self.tableau.row {
            if let Some(condition) = self.tableau.dual_blocker(*item, entry, side)? {
                self.offer(&mut least, condition, entry)?;
            }
        }
        let Blocker { condition, speed, .. } = match self.take_step(least, broken, hold) {
            Ok(blocker) => blocker,
            Err(pivoted) => return Ok(pivoted),
        };
        self.tableau.compute_column(condition.item, meter)?;
        self.exchange(condition.item, broken.item, side, &speed, Feasibility::Primal, meter)
    }

    fn primal_pivot(
        &mut self,
        broken: Condition,
        towards: Side,
        hold: bool,
        meter: &mut Meter<'_>,
    ) -> Attempt<Pivoted> {
        let (entering, mut least) = (broken.item, LeastRatio::new());
        self.tableau.compute_column(entering, meter)?;
        if self.tableau.bounds[entering].is_boxed() {
            self.offer(
                &mut least,
                Condition { item: entering, kind: ConditionKind::Ordered },
                &T::one(),
            )?;
        }
        for (item, entry) in &self.tableau.column {
            if let Some(condition) = self.tableau.primal_blocker(*item, entry, towards)? {
                self.offer(&mut least, condition, entry)?;
            }
        }
        let Blocker { condition, margin, speed } = match self.take_step(least, broken, hold) {
            Ok(blocker) => blocker,
            Err(pivoted) => return Ok(pivoted),
        };
        if let ConditionKind::Within(side) = condition.kind {
            self.tableau.compute_row(condition.item, meter)?;
            return self.exchange(entering, condition.item, side, &speed, Feasibility::Dual, meter);
        }
        // It reaches its own other bound first.
        self.move_values(entering, &margin.negated_if(towards == Side::Lower), meter)?;
        self.tableau.set_status(entering, BasisStatus::At(towards));
        self.classify(entering, Feasibility::Dual)?;
        Ok(Pivoted::Done)
    }

    /// Raises the item of the computed column by `step`.
    fn move_values(&mut self, item: usize, step: &T, meter: &mut Meter<'_>) -> Attempt<()> {
        if let Some(sweep) = &mut self.sweep {
            sweep.note_move(item, step, &self.point, &self.tableau);
        }
        self.point.move_values(item, step, &self.tableau.column);
        meter.charge(self.tableau.column.len(), step)
    }

    /// Makes the pivot whose row and column have been computed, on the way to restoring one half.
    fn exchange(
        &mut self,
        entering: usize,
        leaving: usize,
        side: Side,
        pivot: &T,
        half: Feasibility,
        meter: &mut Meter<'_>,
    ) -> Attempt<Pivoted> {
        let reciprocal = pivot.reciprocal();
        let (rise, price_step) = self.point.steps(entering, leaving, side, &reciprocal);
        self.move_values(entering, &rise, meter)?;
        if let Some(sweep) = &mut self.sweep {
            sweep.pivot(entering, leaving, side, &reciprocal, &self.point, &self.tableau);
        }
        self.point.move_prices(entering, leaving, &price_step, &self.tableau.row);
        self.tableau.exchange(entering, leaving, side, &reciprocal);
        meter.pivots += 1;
        meter.charge(self.tableau.row.len() + self.tableau.column.len(), &price_step)?;
        let touched = |tableau: &Tableau<T>, at: usize| match half {
            Feasibility::Primal => tableau.column.get(at).map(|entry| entry.0),
            Feasibility::Dual => tableau.row.get(at).map(|entry| entry.0),
        };
        let mut at = 0;
        while let Some(item) = touched(&self.tableau, at) {
            self.classify(item as usize, half)?;
            at += 1;
        }
        self.classify(entering, half)?;
        self.classify(leaving, half)?;
        Ok(Pivoted::Done)
    }
}

impl Simplex<'_, Exact> {
    /// Has the optimum in hand by lifting, if the present basis is optimal where the parameters are `at`.
    pub(crate) fn confirm(
        &mut self,
        at: &[Exact],
        meter: &mut Meter<'_>,
    ) -> Attempt<Option<Lifting>> {
        let Some(mut lifting) = Lifting::new(&self.tableau, meter)? else { return Ok(None) };
        self.sweep = None;
        self.tableau.sum.reset(self.tableau.items());
        self.point = Layer::new(self.program, |number| number.at(at));
        self.point.lift(&mut self.tableau, &mut lifting, meter)?;
        let is_optimal =
            self.conditions().all(|condition| !self.point.margin(condition).is_negative());
        self.is_optimal = is_optimal;
        Ok(is_optimal.then_some(lifting))
    }
}
