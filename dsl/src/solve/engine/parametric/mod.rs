//! A least-cost circulation against a parameter that moves its costs or its bounds, exactly.
//!
//! Core's stepper follows the total flow, which takes only sums. Any other parameter has
//! fractions for breakpoints, so this engine works in pairs of 64-bit whole numbers, and compares
//! them in 128 bits.

mod basis;
mod candidates;
mod line;
mod lower;
mod sweep;

use std::ops::ControlFlow;

pub(crate) use basis::{Basis, Obstacle};
pub(crate) use line::Probe;
pub(crate) use lower::{Circulation, Units};

use self::basis::Stopped;
use self::line::Ratio;
use self::lower::Lowered;
use self::sweep::Sweep;
use super::TooWide;
use crate::base::Exact;
use crate::solve::Watcher;

/// A value of the parameter at which the basis changes, or the range ends.
pub(crate) struct Station<'a> {
    pub(crate) at: Exact,
    /// A basis that is optimal here, and from here to the next station.
    pub(crate) basis: &'a Basis,
    pub(crate) units: &'a Units,
    /// What keeps the circulation from an optimum here.
    pub(crate) obstacle: Option<Obstacle>,
    pub(crate) here: Probe,
    /// The way to the next station, unless the range ends here.
    pub(crate) onward: Option<Probe>,
    /// Whether the basis is optimal for all lower values too, so that this is no breakpoint.
    pub(crate) is_open_below: bool,
}

impl Station<'_> {
    /// What keeps the circulation from an optimum just beyond this station.
    pub(crate) fn obstacle_onward(&self) -> Option<Obstacle> {
        self.basis.obstacle(self.onward?)
    }

    /// The least cost here, and its slope.
    pub(crate) fn objective(&self) -> [Exact; 2] {
        let unit = &self.units.cost * &self.units.amount;
        self.exact(self.basis.objective.map(Exact::from), &unit)
    }

    /// The value here, and the slope, of a line whose base and rate are in some unit.
    pub(crate) fn exact(&self, [base, rate]: [Exact; 2], unit: &Exact) -> [Exact; 2] {
        let slope = (rate * unit).checked_div(&self.units.parameter).unwrap_or_default();
        [base * unit + &slope * &self.at, slope]
    }

    /// The arcs whose flow has changed since the last station, perhaps more than once.
    pub(crate) fn touched(&self) -> &[u32] {
        &self.basis.touched
    }
}

/// How a sweep over the range ended.
pub(crate) struct Ending {
    pub(crate) is_stopped: bool,
    pub(crate) pivots: u64,
}

/// Hands `visit` each station from `from` to `to`, until that breaks. No lower bound may be above
/// its upper bound in that range.
pub(crate) fn follow(
    circulation: &Circulation,
    [from, to]: [Option<&Exact>; 2],
    watcher: Watcher<'_>,
    visit: &mut dyn FnMut(&Station<'_>) -> ControlFlow<()>,
) -> Result<Ending, TooWide> {
    let lowered = Lowered::new(circulation)?;
    let ratio = |end: Option<&Exact>| end.map(|end| lowered.ratio(end)).transpose();
    let (last, mut ending) = (ratio(to)?, Ending { is_stopped: false, pivots: 0 });
    let first = match ratio(from)? {
        Some(first) => first,
        None => {
            // Below the lowest breakpoint, which a sweep downward finds, one basis serves.
            let mirrored = |value: Ratio| Ratio { top: -value.top, ..value };
            let zero = Ratio { top: 0, bottom: 1 };
            let mut lowest = last.map_or(zero, |last| last.min(zero));
            let mut was_optimal = false;
            let mut descend = |station: &Station<'_>| {
                let (Probe::At(value) | Probe::JustAbove(value)) = station.here;
                lowest = mirrored(value);
                was_optimal |= station.obstacle.is_none();
                let is_done = was_optimal && station.obstacle_onward().is_some();
                if is_done { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
            };
            let start = mirrored(last.map_or(zero, |last| last.min(zero)));
            ending = sweep(&lowered.mirrored(), start, None, false, watcher, &mut descend)?;
            if ending.is_stopped {
                return Ok(ending);
            }
            Ratio { top: lowest.top.div_euclid(lowest.bottom) - 1, bottom: 1 }
        }
    };
    let upward = sweep(&lowered, first, last, from.is_none(), watcher, visit)?;
    Ok(Ending { pivots: ending.pivots + upward.pivots, ..upward })
}

fn sweep(
    lowered: &Lowered<'_>,
    mut now: Ratio,
    last: Option<Ratio>,
    mut is_open_below: bool,
    watcher: Watcher<'_>,
    visit: &mut dyn FnMut(&Station<'_>) -> ControlFlow<()>,
) -> Result<Ending, TooWide> {
    let onward = |now| (Some(now) != last).then_some(Probe::JustAbove(now));
    let probe = onward(now).unwrap_or(Probe::At(now));
    let mut basis = lowered.first_basis(now, probe)?;
    if let Err(Stopped) = basis.optimize(probe, watcher) {
        return Ok(Ending { is_stopped: true, pivots: basis.pivots });
    }
    let mut sweep = Sweep::new(basis, lowered.varying, lowered.circulation.inner, now);
    let is_stopped = loop {
        let station = Station {
            at: now.exact() * &lowered.units.parameter,
            basis: &sweep.basis,
            units: &lowered.units,
            obstacle: sweep.basis.obstacle(Probe::At(now)),
            here: Probe::At(now),
            onward: onward(now),
            is_open_below: std::mem::take(&mut is_open_below),
        };
        if visit(&station).is_break() || Some(now) == last {
            break false;
        }
        sweep.basis.touched.clear();
        let Some(next) = sweep.next_breakpoint(now).into_iter().chain(last).min() else {
            break false;
        };
        now = next;
        if Some(now) != last && sweep.pass(now, watcher).is_err() {
            break true;
        }
    };
    Ok(Ending { is_stopped, pivots: sweep.basis.pivots })
}
