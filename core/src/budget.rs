//! How much work a call may do before it returns.

/// An allowance of work. One unit is about one branch, node or matrix entry looked at.
///
/// A solver whose budget runs out pauses, and carries on from the same place
/// when called again. It always completes the piece of work that it has begun,
/// so any budget above zero makes progress.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Budget {
    left: Option<u32>,
}

impl Budget {
    /// A budget that never runs out.
    #[must_use]
    pub const fn unlimited() -> Self {
        Self { left: None }
    }

    /// A budget of so many units.
    #[must_use]
    pub const fn of(units: u32) -> Self {
        Self { left: Some(units) }
    }

    /// The units that remain, or `None` for an unlimited budget.
    #[must_use]
    pub const fn left(&self) -> Option<u32> {
        self.left
    }

    /// Whether nothing remains.
    #[must_use]
    pub const fn is_spent(&self) -> bool {
        matches!(self.left, Some(0))
    }

    #[inline]
    pub(crate) fn spend(&mut self, units: u32) {
        if let Some(left) = &mut self.left {
            *left = left.saturating_sub(units);
        }
    }

    /// Whether another piece of work may begin.
    #[inline]
    pub(crate) fn proceed(&self) -> Result<(), Paused> {
        if self.is_spent() { Err(Paused) } else { Ok(()) }
    }
}

/// The budget ran out before the work was done.
pub(crate) struct Paused;
