//! What a row of an MPS file means, with its right-hand side and its range.

use npl_core::program::Side;

use super::values::{Read, limit, number};
use crate::base::{Exact, Excerpt};
use crate::model::program::{Affine, Constraint, Item, Program, Role};

/// A line of `ROWS`, and what later sections say of it.
pub(super) struct Row<'a> {
    pub(super) name: Excerpt<'a>,
    /// `N`, `L`, `G` or `E`.
    pub(super) kind: char,
    pub(super) terms: Vec<(usize, Exact)>,
    /// The right-hand side and the range.
    pub(super) given: [Option<Excerpt<'a>>; 2],
}

impl Row<'_> {
    /// A right-hand side on the objective's row is its constant, negated.
    pub(super) fn make_objective(self, program: &mut Program) -> Read {
        for (column, cost) in self.terms {
            program.variables[column].cost = cost.into();
        }
        program.constant = (-self.given[0].map(number).transpose()?.unwrap_or_default()).into();
        Ok(())
    }

    pub(super) fn make_rule(self, program: &mut Program) -> Read {
        let [side, range] = self.given;
        let falls = range.is_some_and(|range| range.text.starts_with('-'));
        let anchor =
            if self.kind == 'L' || (self.kind == 'E' && falls) { Side::Upper } else { Side::Lower };
        let own = side.map_or(Ok(Some(Exact::ZERO)), |field| limit(field, anchor))?;
        let width = match range {
            Some(range) => limit(range, if falls { Side::Lower } else { Side::Upper })?
                .map(|width| width.abs()),
            None => (self.kind == 'E').then_some(Exact::ZERO),
        };
        let other = own
            .as_ref()
            .zip(width)
            .map(|(own, width)| if anchor == Side::Upper { own - width } else { own + width });
        let bounds = if anchor == Side::Upper { [other, own] } else { [own, other] };
        let [lower, upper] =
            bounds.map(|bound| bound.filter(|_| self.kind != 'N').map(Affine::from));
        let span = side.unwrap_or(self.name).span;
        let item = Item {
            name: self.name.text.to_owned(),
            role: Role::Constraint,
            lower,
            upper,
            span: Some(span),
        };
        program.constraints.push(Constraint { anchor, ..Constraint::new(item, self.terms) });
        Ok(())
    }
}
