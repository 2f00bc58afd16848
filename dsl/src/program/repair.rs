//! A second opinion, where exact numbers show that the core's basis is not quite optimal.
//!
//! The core takes a tiny breach of a rule or a price for none. Mostly that is harmless: two
//! limits agree to fifteen digits, and either may bind. But where rules are nearly alike, a
//! tiny breach can buy much. Pivots in exact numbers reach the true optimum, and tell which it is.

use std::rc::Rc;

use npl_core::program::{Condition, ConditionKind};

use super::lower::{Fixed, unscaled};
use super::session::{Halt, IMPRECISE, Session};
use super::vertex::Vertex;
use crate::exact::Exact;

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
        // Costs and values are scaled to keep the least of each above 2^-8.
        let least = unscaled(Fixed::ONE >> 16, self.lowered.scales.objective());
        let size = vertex.terms(at).map(|term| term.abs()).sum::<Exact>() + size + least;
        let allowed = SHARE * optimum.abs().to_f64() + NOISE * size.to_f64();
        ((optimum - claimed).abs().to_f64() <= allowed).then_some(()).ok_or(IMPRECISE)
    }

    /// Whether exact numbers prove the solver's verdict that there is no optimum `at` these
    /// parameters. If they refute it, precision has run out.
    pub(super) fn proves_no_optimum(&mut self, at: &[Exact]) -> Result<bool, Halt> {
        let obstacle = self.solver.obstacle().ok_or(IMPRECISE)?;
        let Some(vertex) = self.vertex()? else { return Ok(false) };
        let Some(is_final) = vertex.is_beyond_mending(obstacle) else { return Ok(false) };
        if !is_final || !vertex.margin(obstacle).at(at).is_negative() {
            return Err(IMPRECISE);
        }
        // Only a program that has a plan is unbounded.
        let is_on_values =
            |condition: Condition| !matches!(condition.kind, ConditionKind::NoGain(_));
        if !is_on_values(obstacle) {
            self.repaired(at, is_on_values)?;
        }
        Ok(true)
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
