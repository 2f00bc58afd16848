//! Ranging: how far one cost or one right-hand side can move while the basis stays optimal.
//!
//! Each range is a ratio test on a row or a column of the tableau.

use std::collections::BinaryHeap;

use npl_core::program::{ConditionKind, Side};

use super::condition::Condition;
use super::lifting::{Lifting, Wanted};
use super::meter::{Attempt, Interrupt, Meter};
use super::number::Number;
use super::pivoting::Simplex;
use super::ratio::{Blocker, LeastRatio};
use super::tableau::{BasisStatus, SIDES, Tableau, opposite};
use crate::base::Exact;

/// The allowable decrease and increase of a variable's cost, or of a constraint's bound.
pub(crate) struct Range {
    /// A constraint's bound that holds it, or else its nearest.
    pub(crate) side: Option<Side>,
    /// `None` is without end.
    pub(crate) reach: [Option<Exact>; 2],
}

/// The margin of every condition of an optimum.
pub(super) struct Margins<T>(Vec<[T; 3]>);

fn place(kind: ConditionKind) -> usize {
    match kind {
        ConditionKind::Within(side) | ConditionKind::NoGain(side) => {
            usize::from(side == Side::Upper)
        }
        ConditionKind::Ordered => 2,
    }
}

impl<T: Number> Margins<T> {
    /// `convert` is given each condition with its margin.
    pub(super) fn of<S: Number>(
        optimum: &Simplex<'_, S>,
        convert: impl Fn(Condition, S) -> Attempt<T>,
    ) -> Attempt<Self> {
        let mut margins = vec![<[T; 3]>::default(); optimum.tableau.items()];
        for condition in optimum.conditions() {
            margins[condition.item][place(condition.kind)] =
                convert(condition, optimum.point.margin(condition))?;
        }
        Ok(Self(margins))
    }

    #[inline]
    fn get(&self, condition: Condition) -> &T {
        &self.0[condition.item][place(condition.kind)]
    }
}

/// What ends an item's range downwards, and upwards, with the objective minimized.
pub(super) type Limits<T> = [Option<Blocker<T>>; 2];

/// The limits of every item. Entries of the tableau whose stability is not above `floor` count as zero.
pub(super) fn limits<T: Number>(
    tableau: &mut Tableau<T>,
    margins: &Margins<T>,
    floor: f64,
    meter: &mut Meter<'_>,
) -> Attempt<Vec<Limits<T>>> {
    let mut all = Vec::with_capacity(tableau.items());
    for item in 0..tableau.items() {
        let (is_variable, bounds) = (item < tableau.variables, tableau.bounds[item]);
        let mut least = [LeastRatio::new(), LeastRatio::new()];
        let mut offer = |way: Side, condition: Condition, speed: &T| {
            least[usize::from(way == Side::Upper)].offer(
                condition,
                margins.get(condition),
                speed,
                || 0.0,
            )
        };
        let own = |kind| Condition { item, kind };
        match (is_variable, tableau.status[item]) {
            (true, BasisStatus::Basic) => {
                tableau.compute_row(item, meter)?;
                for (other, entry) in tableau.row.iter().filter(|it| it.1.stability() > floor) {
                    // A cheaper item wants to rise, as one does that is below its lower bound.
                    for way in SIDES {
                        if let Some(condition) = tableau.dual_blocker(*other, entry, way)? {
                            offer(way, condition, entry)?;
                        }
                    }
                }
            }
            (true, _) => {
                for side in SIDES.into_iter().filter(|&side| tableau.freedom[item].towards(side)) {
                    offer(opposite(side), own(ConditionKind::NoGain(side)), &T::one())?;
                }
            }
            (false, BasisStatus::At(side)) => {
                tableau.compute_column(item, meter)?;
                if bounds.is_boxed() {
                    offer(opposite(side), own(ConditionKind::Ordered), &T::one())?;
                }
                for (other, entry) in tableau.column.iter().filter(|it| it.1.stability() > floor) {
                    for way in SIDES {
                        if let Some(condition) = tableau.primal_blocker(*other, entry, way)? {
                            offer(way, condition, entry)?;
                        }
                    }
                }
            }
            (false, _) => {
                for side in SIDES.into_iter().filter(|&side| bounds.has(side)) {
                    offer(opposite(side), own(ConditionKind::Within(side)), &T::one())?;
                }
            }
        }
        all.push(least.map(|least| least.best));
    }
    Ok(all)
}

impl<T: Number> Simplex<'_, T> {
    /// The ranges from the limits of the optimum in hand. `reach` is given an item and one of its limits.
    pub(super) fn report<S>(
        &self,
        limits: Vec<Limits<S>>,
        mut reach: impl FnMut(usize, Blocker<S>) -> Attempt<Exact>,
    ) -> Attempt<Vec<Range>> {
        let range = |(item, [down, up]): (usize, Limits<S>)| {
            let mut read =
                |limit: Option<_>| limit.map(|blocker| Ok(reach(item, blocker)?.abs())).transpose();
            let (down, up) = (read(down)?, read(up)?);
            Ok(match self.tableau.status[item] {
                _ if item < self.tableau.variables => Range {
                    side: None,
                    reach: if self.program.maximize { [up, down] } else { [down, up] },
                },
                BasisStatus::At(side) => Range { side: Some(side), reach: [down, up] },
                _ if self.tableau.bounds[item].is_fixed => {
                    Range { side: Some(Side::Lower), reach: [down, up] }
                }
                // A lower bound can rise as far as the value, and an upper bound fall.
                _ if up.is_some() && down.as_ref().is_none_or(|down| up.as_ref() <= Some(down)) => {
                    Range { side: Some(Side::Lower), reach: [None, up] }
                }
                _ => Range { side: down.is_some().then_some(Side::Upper), reach: [down, None] },
            })
        };
        limits.into_iter().enumerate().map(range).collect()
    }

    fn limits(&mut self, meter: &mut Meter<'_>) -> Attempt<Vec<Limits<T>>> {
        let margins = Margins::of(self, |_, margin| Ok(margin))?;
        limits(&mut self.tableau, &margins, 0.0, meter)
    }

    /// Every item's range, at the optimum in hand.
    pub(crate) fn ranges(&mut self, meter: &mut Meter<'_>) -> Attempt<Vec<Range>> {
        self.ensure_factors(meter)?;
        let limits = self.limits(meter)?;
        self.report(limits, |_, blocker| blocker.margin.over(&blocker.speed).to_exact())
    }
}

impl Simplex<'_, Exact> {
    /// The same, where `guide` has the same optimum in hand, and so can tell which entries of the tableau matter.
    pub(crate) fn guided_ranges<S: Number>(
        &mut self,
        guide: &mut Simplex<'_, S>,
        lifting: Option<&mut Lifting>,
        meter: &mut Meter<'_>,
    ) -> Attempt<Vec<Range>> {
        if guide.basis() != self.basis() {
            return Err(Interrupt::Undecided);
        }
        let limits = guide.limits(meter)?;
        let is_needed = |item, it: &Blocker<S>| it.condition.item != item && !it.margin.is_zero();
        let mut wanted = Vec::new();
        for (item, limits) in limits.iter().enumerate() {
            for other in
                limits.iter().flatten().filter(|it| is_needed(item, it)).map(|it| it.condition.item)
            {
                wanted.push(if self.tableau.is_basic(item) {
                    [item, other]
                } else {
                    [other, item]
                });
            }
        }
        let mut entries = self.entries(&wanted, lifting, meter)?.into_iter();
        self.report(limits, |item, blocker| {
            let margin = self.point.margin(blocker.condition);
            if !is_needed(item, &blocker) {
                return Ok(margin);
            }
            let [top, bottom] = entries.next().ok_or(Interrupt::Undecided)?;
            meter.charge(1, &top)?;
            (margin * bottom).checked_div(&top).ok_or(Interrupt::Undecided)
        })
    }

    /// Entries of the tableau, each named by its basic and its nonbasic item, as a numerator and a denominator.
    fn entries(
        &mut self,
        wanted: &[[usize; 2]],
        mut lifting: Option<&mut Lifting>,
        meter: &mut Meter<'_>,
    ) -> Attempt<Vec<[Exact; 2]>> {
        let (mut entries, mut dense) =
            (vec![Default::default(); wanted.len()], vec![Exact::ZERO; self.tableau.items()]);
        let lines = cover(wanted, self.tableau.items());
        let (count, allowance) = (lines.len() as u64, meter.allowance);
        for (done, (item, members)) in (1..).zip(lines) {
            let is_row = self.tableau.is_basic(item);
            // An entry is the sum of these multiples of places in the line.
            let terms = |tableau: &Tableau<Exact>, at: usize| match wanted[at] {
                [_, nonbasic] if is_row => tableau.columns.line(nonbasic).to_vec(),
                [basic, _] => vec![(basic as u32, Exact::ONE)],
            };
            let mut places: Vec<_> =
                members.iter().flat_map(|&at| terms(&self.tableau, at)).map(|it| it.0).collect();
            places.sort_unstable();
            let mut line = match is_row {
                true => {
                    self.inverse_row(item, lifting.as_deref_mut(), Wanted::Only(&places), meter)?
                }
                false => self.column(item, lifting.as_deref_mut(), Wanted::Only(&places), meter)?,
            };
            line.entries
                .iter_mut()
                .for_each(|(at, value)| dense[*at as usize] = std::mem::take(value));
            for at in members {
                let sum = terms(&self.tableau, at)
                    .iter()
                    .map(|(place, a)| a * &dense[*place as usize])
                    .sum();
                entries[at] = [sum, line.denominator.clone()];
            }
            line.entries.iter().for_each(|(at, _)| dense[*at as usize] = Exact::ZERO);
            // The first lines are the fullest, so the rest are reckoned at half their cost.
            let spent = allowance.zip(meter.allowance).map_or(0, |(before, now)| before - now);
            meter.foresee(spent * (count - done) / (2 * done + 8))?;
        }
        Ok(entries)
    }
}

/// Few rows and columns that hold all the wanted entries, each with the entries that it is to give.
/// One solve gives a whole line, so the fullest is taken each time.
fn cover(wanted: &[[usize; 2]], items: usize) -> Vec<(usize, Vec<usize>)> {
    let mut in_line = vec![Vec::new(); items];
    wanted
        .iter()
        .enumerate()
        .for_each(|(at, pair)| pair.iter().for_each(|&item| in_line[item].push(at)));
    let mut fullest: BinaryHeap<_> =
        in_line.iter().map(Vec::len).zip(0usize..).filter(|it| it.0 > 0).collect();
    let (mut lines, mut is_covered) = (Vec::new(), vec![false; wanted.len()]);
    while let Some((count, item)) = fullest.pop() {
        in_line[item].retain(|&at| !is_covered[at]);
        match in_line[item].len() {
            0 => {}
            fewer if fewer < count => fullest.push((fewer, item)),
            _ => {
                in_line[item].iter().for_each(|&at| is_covered[at] = true);
                lines.push((item, std::mem::take(&mut in_line[item])));
            }
        }
    }
    lines
}
