//! Ratio tests, the textbook one and Harris's (1973): which of many shrinking margins runs out first.

use super::arithmetic::Real;
use super::outcome::{Checked, Failure};
use crate::Number;

/// The least `margin / speed` offered so far, and what offered it.
pub(super) struct Least<N, T> {
    best: Option<(Real<N>, T)>,
    /// Whether some ratio was too large for the format.
    beyond: bool,
}

impl<N: Number, T: Copy> Least<N, T> {
    pub(super) fn new() -> Self {
        Self { best: None, beyond: false }
    }

    /// A negative margin counts as none. Divides only when the ratio is a new least.
    #[inline(always)]
    pub(super) fn offer(&mut self, margin: Real<N>, speed: Real<N>, owner: T) {
        let margin = margin.max(Real::ZERO);
        if let Some((least, _)) = self.best
            && least.times(speed).is_ok_and(|used| used <= margin)
        {
            return;
        }
        match margin.over(speed) {
            Ok(ratio) => self.best = Some((ratio, owner)),
            Err(_) => self.beyond = true,
        }
    }

    /// The least ratio, or `None` if nothing was offered.
    pub(super) fn finish(self) -> Checked<Option<(Real<N>, T)>> {
        if self.best.is_none() && self.beyond { Err(Failure::Overflow) } else { Ok(self.best) }
    }
}

/// Something that may block a pivot.
#[derive(Clone, Copy)]
pub(super) struct Blocker<N> {
    pub(super) item: usize,
    pub(super) margin: Real<N>,
    /// The size of the pivot.
    pub(super) speed: Real<N>,
}

/// Harris's test: of the blockers that run out first within the tolerance, the
/// one with the largest pivot, or if `blands_rule` the one with the least index.
#[inline(always)]
pub(super) fn harris_ratio_test<N: Number>(
    items: impl Iterator<Item = usize> + Clone,
    blocker: impl Fn(usize) -> Checked<Blocker<N>>,
    tolerance: Real<N>,
    blands_rule: bool,
) -> Checked<Option<(usize, Blocker<N>)>> {
    // Half the tolerance, so that what is overstepped still counts as kept.
    let allowance = Real(tolerance.0 >> 1);
    let mut least = Least::new();
    for at in items.clone() {
        let blocker = blocker(at)?;
        least.offer(blocker.margin.max(Real::ZERO).plus(allowance)?, blocker.speed, (at, blocker));
    }
    let Some((step, mut chosen)) = least.finish()? else {
        return Ok(None);
    };
    for at in items {
        let (blocker, best) = (blocker(at)?, chosen.1);
        let better =
            if blands_rule { blocker.item < best.item } else { blocker.speed > best.speed };
        if better && step.times(blocker.speed).map_or(true, |used| blocker.margin <= used) {
            chosen = (at, blocker);
        }
    }
    Ok(Some(chosen))
}
