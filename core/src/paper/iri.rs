//! §3.2.2 and §3.2.3: successive shortest paths by Iri's method (Iri, 1960), in which the
//! flow μ is the parameter.

use super::residual::lesser;
use super::solver::{Proposal, Solver};
use crate::{Limit, Number};

impl<N: Number> Solver<'_, N> {
    /// The step that follows from the potentials of the recursion.
    pub(super) fn send_along_path(&mut self, most: Limit<N>) -> Proposal<N> {
        let (source, _) = self.ends();
        // If u_0 = ∞, there is no solution for a greater μ.
        let Some(u_0) = self.nodes[source].potential else {
            return Proposal::End;
        };
        let price = self.signed(u_0);
        // §3.2.2: u_0 is a sum of ±d along the onward arcs, and ξ is their sign.
        // §3.2.3: θ1 is the least c - x where ξ = 1, and θ2 the least x where ξ = -1.
        let rooms = self.onward(source).map(|arc| arc.room);
        let Limit::Finite(amount) = rooms.fold(most, lesser) else {
            return Proposal::Ray(price);
        };
        // x becomes x + θ0 ξ.
        let mut node = source;
        while let Some(id) = self.nodes[node].onward {
            self.shift_along(id, amount);
            node = self.arc(id).head;
        }
        Proposal::Send { amount, price }
    }
}
