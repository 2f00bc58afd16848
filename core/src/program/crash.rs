//! A triangular crash basis: a better first basis than that of the rules alone.
//!
//! An equation has no slack to give, so each would cost a pivot to leave the
//! basis. Variables take their places beforehand, where that keeps it triangular.

use super::arithmetic::Real;
use super::tableau::Tableau;
use crate::Number;

/// Columns are tried in passes, the sparsest first, since those rule out the fewest rows.
const LONGEST: [usize; 4] = [1, 2, 4, usize::MAX];

impl<N: Number> Tableau<'_, N> {
    pub(super) fn crash(&mut self) {
        let variables = self.matrix.variables;
        (0..variables).for_each(|variable| self.make_nonbasic_at_any_bound(variable));
        (0..self.matrix.rules).for_each(|row| self.make_basic(variables + row, row));
        self.reached.clear();
        for longest in LONGEST {
            for variable in 0..self.matrix.variables {
                let state = self.state(variable);
                if !state.is_basic() && !state.is_fixed() && self.matrix.length(variable) <= longest
                {
                    self.try_in_basis(variable);
                }
            }
        }
    }

    /// `reached` marks the rows in which a variable already chosen has an entry.
    fn try_in_basis(&mut self, variable: usize) {
        let variables = self.matrix.variables;
        let sizes = self.matrix.column(variable).map(|(row, value)| (value.abs(), row));
        let largest = sizes.clone().max().map_or(Real::ZERO, |(size, _)| size);
        let open =
            |&(_, row): &_| self.reached.get(row) == 0 && self.state(variables + row).is_fixed();
        let Some((size, row)) = sizes.filter(open).max() else {
            return;
        };
        if size.can_pivot() && largest.shifted(-1).is_ok_and(|half| size >= half) {
            self.matrix.column(variable).for_each(|(other, _)| self.reached.set(other, 1));
            self.make_nonbasic_at_any_bound(variables + row);
            self.make_basic(variable, row);
            self.factored = false;
        }
    }
}
