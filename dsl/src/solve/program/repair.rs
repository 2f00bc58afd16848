//! A second opinion, where exact numbers show that the core's basis is not quite optimal.
//!
//! The core takes a tiny breach of a rule or a price for none. Mostly that is harmless: two
//! limits agree to fifteen digits, and either may bind. But where rules are nearly alike, a
//! tiny breach can buy much. Pivots in exact numbers reach the true optimum, and tell which it is.

use std::rc::Rc;

use npl_core::program::{Condition, ConditionKind, Status};

use super::lower::{Fixed, unscaled};
use super::session::{Halt, IMPRECISE, Session};
use super::vertex::Vertex;
use crate::base::Exact;
use crate::model::program::Affine;

/// The basis is nearly optimal, so few are needed. This also ends a cycle.
const PIVOTS: usize = 100;
/// The longest number in a basis, in bits.
const BITS: usize = 1 << 13;
/// A rounded objective may be off by this share of itself.
const SHARE: f64 = 1e-9;
/// Where its terms cancel, also by this share of them, which is what is lost in writing them as decimals.
const NOISE: f64 = 1e-13;

impl<'p> Session<'_, 'p> {
    /// Fails unless `claimed` is the optimum where the parameters are `at`.
    /// It was worked out from rounded numbers as large as `size`.
    pub(super) fn confirm(
        &mut self,
        at: &[Exact],
        claimed: &Exact,
        size: &Exact,
    ) -> Result<(), Halt> {
        let vertex = self.repaired(at, |_| true)?;
        let optimum = vertex.terms(at).sum::<Exact>() + self.program.constant.at(at);
        let size = vertex.terms(at).map(|term| term.abs()).sum::<Exact>() + size;
        self.agree(&optimum, claimed, &size)
    }

    /// Fails unless two objectives, worked out from rounded numbers as large as `size`, are one.
    pub(super) fn agree(&self, one: &Exact, other: &Exact, size: &Exact) -> Result<(), Halt> {
        // Costs and values are scaled to keep the least of each above 2^-8.
        let least = unscaled(Fixed::ONE >> 16, self.lowered.scales.objective());
        let allowed = SHARE * one.abs().to_f64() + NOISE * (size + least).to_f64();
        ((one - other).abs().to_f64() <= allowed).then_some(()).ok_or(IMPRECISE)
    }

    /// Whether exact numbers prove the solver's obstacle: no pivot mends it, and its margin
    /// `is_broken` where there is said to be no optimum. If they refute it, precision has run out.
    pub(super) fn proves_obstacle(
        &mut self,
        is_broken: impl Fn(&Affine) -> bool,
    ) -> Result<bool, Halt> {
        let obstacle = self.solver.obstacle().ok_or(IMPRECISE)?;
        let Some(vertex) = self.vertex()? else { return Ok(false) };
        let Some(is_final) = vertex.is_beyond_mending(obstacle) else { return Ok(false) };
        (is_final && is_broken(&vertex.margin(obstacle))).then_some(true).ok_or(IMPRECISE)
    }

    /// The same for the verdict `at` these parameters. Only a program that has a plan is unbounded.
    pub(super) fn proves_no_optimum(&mut self, at: &[Exact]) -> Result<bool, Halt> {
        let proven = self.proves_obstacle(|margin| margin.at(at).is_negative())?;
        if proven && self.solver.status() == Status::Unbounded {
            self.repaired(at, |broken| !matches!(broken.kind, ConditionKind::NoGain(_)))?;
        }
        Ok(proven)
    }

    /// Pivots from the present basis until no condition that `matters` is broken.
    fn repaired(
        &mut self,
        at: &[Exact],
        matters: fn(Condition) -> bool,
    ) -> Result<Rc<Vertex<'p>>, Halt> {
        let mut standings = self.standings();
        for _ in 0..PIVOTS {
            self.proceed()?;
            let vertex = self.vertex_of(standings, BITS)?.ok_or(IMPRECISE)?;
            match vertex.broken(at).filter(|&broken| matters(broken)) {
                Some(broken) => standings = vertex.mended(broken, at).ok_or(IMPRECISE)?,
                None => return Ok(vertex),
            }
        }
        Err(IMPRECISE)
    }
}
