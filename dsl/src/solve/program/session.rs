//! Floats, filtered numbers and fractions at work on one program: each starts from the basis that the one before ended on.

use super::simplex::{
    Attempt, BasisStatus, Certificate, Condition, Double, Filtered, Floating, Interrupt, Lifting,
    Meter, Number, Simplex, Verdict, Wide,
};
use crate::base::Exact;
use crate::model::program::Program;
use crate::model::{Body, Model};
use crate::solve::{Query, Watcher};

/// The work that long fractions may always take: a millisecond's or two.
const FREE_WORK: u64 = 1_500_000;
/// The same for a program whose last digits often matter, since scaling fails on it, or that is small enough
/// to be checked by hand: about a second's.
const AMPLE_WORK: u64 = 1_000_000_000;
/// A small program has no more variables than this, or no more constraints.
const SMALL_ORDER: usize = 25;
/// Fractions count as short while no more than about one item in four has a long one.
const SHORT_WORK_PER_ITEM: u64 = 200;
/// Fresh factors clear the noise that pivots gather, so rounded numbers get this many starts while they make any.
const ROUNDED_STARTS: usize = 100;

/// When an optimum is worked out in fractions. That there is none is always proven in them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Exactness {
    Always,
    /// When that is cheap, or when rounded numbers cannot decide.
    IfCheap,
}

impl Exactness {
    /// Transport tables, projects and networks without gains are exact by every method.
    pub(crate) fn of(model: &Model, query: &Query) -> Self {
        let has_gains = model.body.network().is_some_and(|network| !network.gains.is_empty());
        if query.exact || !(has_gains || matches!(model.body, Body::Program(_))) {
            Self::Always
        } else {
            Self::IfCheap
        }
    }
}

/// The solver in filtered numbers. Once the shorter have failed on a program, the longer stay.
pub(super) enum Rounded<'p> {
    Double(Simplex<'p, Filtered<Double>>),
    Wide(Simplex<'p, Filtered<Wide>>),
}

/// Does something with the solver of a [`Rounded`], whichever it is.
macro_rules! with_rounded {
    ($rounded:expr, |$simplex:ident| $body:expr) => {
        match $rounded {
            $crate::solve::program::session::Rounded::Double($simplex) => $body,
            $crate::solve::program::session::Rounded::Wide($simplex) => $body,
        }
    };
}
pub(super) use with_rounded;

impl Rounded<'_> {
    pub(super) fn basis(&self) -> &[BasisStatus] {
        with_rounded!(self, |simplex| simplex.basis())
    }

    /// Starts afresh from its basis, with longer numbers if there are any. Tells whether there were.
    pub(super) fn widen(&mut self) -> bool {
        let (basis, is_short) = (self.basis().to_vec(), matches!(self, Self::Double(_)));
        if let Self::Double(simplex) = self {
            *self = Self::Wide(Simplex::new(simplex.program));
        }
        with_rounded!(self, |simplex| simplex.set_basis(&basis));
        is_short
    }
}

pub(crate) struct Session<'p, 'w> {
    pub(super) program: &'p Program,
    pub(super) meter: Meter<'w>,
    pub(super) floating: Floating<'p>,
    pub(super) rounded: Rounded<'p>,
    pub(super) exact: Simplex<'p, Exact>,
    /// Whether the optimum in hand is that of `exact`.
    pub(super) is_exact: bool,
    /// What confirmed it, if its fractions are long.
    pub(super) lifting: Option<Lifting>,
    /// The basis of the last optimum found.
    pub(super) basis: Vec<BasisStatus>,
    exactness: Exactness,
}

impl<'p, 'w> Session<'p, 'w> {
    pub(crate) fn new(program: &'p Program, exactness: Exactness, watcher: Watcher<'w>) -> Self {
        Self {
            program,
            meter: Meter::new(watcher),
            floating: Floating::new(program),
            rounded: Rounded::Double(Simplex::new(program)),
            exact: Simplex::new(program),
            is_exact: false,
            lifting: None,
            basis: Vec::new(),
            exactness,
        }
    }

    /// Finds the optimum where the parameters are `at`, or gives the proof that there is none.
    pub(super) fn solve(&mut self, at: &[Exact]) -> Attempt<Option<Certificate>> {
        let before = self.meter.work();
        let mut suspect = self.floating.guess(at, &mut self.meter)?;
        self.meter.allowance = None;
        let verdict = self.solve_rounded(at, suspect)?;
        self.basis = self.rounded.basis().to_vec();
        match verdict {
            Some(Verdict::Optimal) => {
                self.meter.allowance = self.allowance(self.meter.work() - before)
            }
            // A ray proves nothing without a feasible plan, which takes the whole basis.
            Some(Verdict::Blocked(condition)) if !condition.is_on_price() => {
                let certificate = self.certify_rounded(condition)?;
                if certificate.as_ref().is_some_and(|it| it.margin.at(at).is_negative()) {
                    return Ok(certificate);
                }
            }
            Some(Verdict::Blocked(condition)) => suspect = Some(condition),
            None => {}
        }
        let verdict = self.solve_exactly(at, suspect, verdict == Some(Verdict::Optimal));
        self.is_exact = verdict.is_ok();
        match verdict {
            Ok(Verdict::Optimal) => self.basis = self.exact.basis().to_vec(),
            Ok(Verdict::Blocked(condition)) => {
                let certificate = self.certify_exact(condition)?;
                let holds = |it: &Certificate| it.margin.at(at).is_negative();
                return certificate.filter(holds).map(Some).ok_or(Interrupt::Undecided);
            }
            Err(Interrupt::TooLong) => self.exact.set_basis(&self.basis),
            Err(interrupt) => return Err(interrupt),
        }
        Ok(None)
    }

    /// Elimination in fractions is quickest while they are short, and the only way to pivot. Otherwise lifting is.
    fn solve_exactly(
        &mut self,
        at: &[Exact],
        suspect: Option<Condition>,
        seems_optimal: bool,
    ) -> Attempt<Verdict> {
        self.lifting = None;
        self.exact.set_basis(&self.basis);
        if seems_optimal {
            let allowance = self
                .meter
                .allowance
                .replace(SHORT_WORK_PER_ITEM * (self.program.size() as u64 + 100));
            let verdict = self.exact.solve(at, None, &mut self.meter);
            self.meter.allowance = allowance;
            if verdict != Err(Interrupt::TooLong) {
                return verdict;
            }
            self.exact.set_basis(&self.basis);
            self.lifting = self.exact.confirm(at, &mut self.meter)?;
        }
        if self.lifting.is_some() {
            Ok(Verdict::Optimal)
        } else {
            self.exact.solve(at, suspect, &mut self.meter)
        }
    }

    /// The work that long fractions may take, where finding the basis took so much.
    fn allowance(&self, spent: u64) -> Option<u64> {
        let order = self.program.variables.len().min(self.program.constraints.len());
        let free = if order > SMALL_ORDER && self.floating.is_well_scaled() {
            FREE_WORK
        } else {
            AMPLE_WORK
        };
        (self.exactness == Exactness::IfCheap).then_some(free + spent / 4)
    }

    /// `None` if rounded numbers cannot decide.
    fn solve_rounded(
        &mut self,
        at: &[Exact],
        suspect: Option<Condition>,
    ) -> Attempt<Option<Verdict>> {
        with_rounded!(&mut self.rounded, |simplex| simplex.set_basis(self.floating.basis()));
        for _ in 0..ROUNDED_STARTS {
            let pivots = self.meter.pivots;
            match with_rounded!(&mut self.rounded, |simplex| simplex.solve(
                at,
                suspect,
                &mut self.meter
            )) {
                Err(Interrupt::Undecided) if self.rounded.widen() || self.meter.pivots > pivots => {
                }
                Err(Interrupt::Undecided) => break,
                verdict => return verdict.map(Some),
            }
        }
        Ok(None)
    }

    /// The certificate for a condition that blocks `rounded`, if fractions bear it out.
    pub(super) fn certify_rounded(&mut self, blocked: Condition) -> Attempt<Option<Certificate>> {
        self.exact.set_basis(self.rounded.basis());
        self.certify_exact(blocked)
    }

    pub(super) fn certify_exact(&mut self, blocked: Condition) -> Attempt<Option<Certificate>> {
        let allowance = self.meter.allowance.take();
        let certificate = self.exact.certificate(blocked, &mut self.meter);
        self.meter.allowance = allowance;
        certificate
    }

    /// Every item's value and price, at a value of the one parameter that is known to have an optimum.
    pub(crate) fn optimum_at(&mut self, value: &Exact) -> Attempt<Vec<[Exact; 2]>> {
        let at = std::slice::from_ref(value);
        match self.solve(at)? {
            None if self.is_exact => self.exact.values_and_prices(at),
            None => with_rounded!(&self.rounded, |simplex| simplex.values_and_prices(at)),
            Some(_) => Err(Interrupt::Undecided),
        }
    }
}

impl<T: Number> Simplex<'_, T> {
    /// Every item's value and price, in the model's sense. A value at a bound is that bound, to its last digit.
    pub(super) fn values_and_prices(&self, at: &[Exact]) -> Attempt<Vec<[Exact; 2]>> {
        let read = |(index, status): (usize, &BasisStatus)| {
            let bound = match status {
                BasisStatus::At(side) => self.program.item(index).bound(*side),
                _ => None,
            };
            let value =
                bound.map_or_else(|| self.point.value[index].to_exact(), |it| Ok(it.at(at)))?;
            Ok([value, self.point.price[index].negated_if(self.program.maximize).to_exact()?])
        };
        self.basis().iter().enumerate().map(read).collect()
    }

    /// The objective at the point last solved.
    pub(super) fn objective(&self, meter: &mut Meter<'_>) -> Attempt<Exact> {
        let minimized = self.point.cost_of(&self.point, meter)?.plus(&self.point.constant);
        minimized.negated_if(self.program.maximize).to_exact()
    }
}
