//! A basis with its factors, and the rows and columns of its tableau.

use npl_core::program::Side;

use super::lu::Lu;
use super::meter::{Attempt, Meter};
use super::number::Field;
use super::sparse::{Entry, Lines, Scattered};
use crate::base::Exact;
use crate::model::program::Program;

pub(super) const SIDES: [Side; 2] = [Side::Lower, Side::Upper];

pub(super) fn opposite(side: Side) -> Side {
    if side == Side::Lower { Side::Upper } else { Side::Lower }
}

/// What decides an item's value.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum BasisStatus {
    /// It follows from the others', and the item has no price.
    Basic,
    /// It is held at this bound.
    At(Side),
    /// The item has no bounds, and is left at zero.
    Free,
}

/// Which bounds an item has.
#[derive(Clone, Copy)]
pub(super) struct Bounds {
    pub(super) lower: bool,
    pub(super) upper: bool,
    /// They are equal, whatever the parameters.
    pub(super) is_fixed: bool,
}

impl Bounds {
    #[inline]
    pub(super) fn has(self, side: Side) -> bool {
        if side == Side::Lower { self.lower } else { self.upper }
    }

    /// Whether it has two bounds that may differ.
    #[inline]
    pub(super) fn is_boxed(self) -> bool {
        self.lower && self.upper && !self.is_fixed
    }

    /// Where it stands when it first leaves the basis.
    pub(super) fn nonbasic(self) -> BasisStatus {
        SIDES.into_iter().find(|&side| self.has(side)).map_or(BasisStatus::Free, BasisStatus::At)
    }
}

/// The ways that an item could move by entering the basis.
#[derive(Clone, Copy, Default)]
pub(super) struct Freedom {
    pub(super) falls: bool,
    pub(super) rises: bool,
}

impl Freedom {
    #[inline]
    pub(super) fn towards(self, side: Side) -> bool {
        if side == Side::Lower { self.falls } else { self.rises }
    }

    #[inline]
    pub(super) fn any(self) -> bool {
        self.falls | self.rises
    }
}

pub(super) struct Tableau<T> {
    pub(super) variables: usize,
    /// The matrix `[-A I]`.
    pub(super) columns: Lines<T>,
    pub(super) rows: Lines<T>,
    pub(super) bounds: Vec<Bounds>,
    pub(super) status: Vec<BasisStatus>,
    pub(super) freedom: Vec<Freedom>,
    pub(super) lu: Lu<T>,
    /// By basic item: how fast it falls as the item of the last column computed rises.
    pub(super) column: Vec<Entry<T>>,
    /// By item that could enter: how fast the item of the last row computed falls as it rises.
    pub(super) row: Vec<Entry<T>>,
    /// By row: the same row of the inverse of the basis.
    pub(super) inverse_row: Vec<Entry<T>>,
    /// A sum of rows or of columns in the making.
    pub(super) sum: Scattered<T>,
}

impl<T: Field> Tableau<T> {
    /// The basis of all the slacks, not yet factorized. `convert` is given a row, a variable and their coefficient.
    pub(super) fn new(
        program: &Program,
        mut convert: impl FnMut(usize, usize, &Exact) -> T,
    ) -> Self {
        let (variables, items) = (program.variables.len(), program.size());
        let (mut rows, mut columns) = (Lines::default(), Lines::default());
        for (row, rule) in program.constraints.iter().enumerate() {
            let terms = rule.terms.iter().map(|(j, a)| (*j as u32, convert(row, *j, a).negated()));
            rows.append(terms.chain([((variables + row) as u32, T::one())]));
        }
        columns.transpose(&rows, items, 0);
        let bounds = program.items().map(|item| Bounds {
            lower: item.lower.is_some(),
            upper: item.upper.is_some(),
            is_fixed: item.is_equation(),
        });
        let mut tableau = Self {
            variables,
            columns,
            rows,
            bounds: bounds.collect(),
            status: vec![BasisStatus::Basic; items],
            freedom: vec![Freedom::default(); items],
            lu: Lu::default(),
            column: Vec::new(),
            row: Vec::new(),
            inverse_row: Vec::new(),
            sum: Scattered::default(),
        };
        (0..variables).for_each(|item| tableau.set_status(item, tableau.bounds[item].nonbasic()));
        tableau
    }

    pub(super) fn items(&self) -> usize {
        self.status.len()
    }

    #[inline]
    pub(super) fn is_basic(&self, item: usize) -> bool {
        self.status[item] == BasisStatus::Basic
    }

    #[inline]
    pub(super) fn set_status(&mut self, item: usize, status: BasisStatus) {
        let is_free = status != BasisStatus::Basic && !self.bounds[item].is_fixed;
        let [falls, rises] = SIDES.map(|side| is_free && status != BasisStatus::At(side));
        self.status[item] = status;
        self.freedom[item] = Freedom { falls, rises };
    }

    /// Factorizes afresh, and tells whether the basis was regular. If not, slacks have made it so.
    pub(super) fn factorize(&mut self, meter: &mut Meter<'_>) -> Attempt<bool> {
        self.sum.reset(self.items());
        let basic = (0..self.items()).filter(|&item| self.status[item] == BasisStatus::Basic);
        let repair = self.lu.factorize(&self.columns, self.rows.len(), basic, meter)?;
        repair.dropped.iter().for_each(|&item| self.set_status(item, self.bounds[item].nonbasic()));
        repair.added.iter().for_each(|&item| self.set_status(item, BasisStatus::Basic));
        Ok(repair.is_empty())
    }

    pub(super) fn compute_column(&mut self, item: usize, meter: &mut Meter<'_>) -> Attempt<()> {
        self.lu.solve(self.columns.line(item), true, &mut self.column, meter)
    }

    pub(super) fn compute_inverse_row(
        &mut self,
        item: usize,
        meter: &mut Meter<'_>,
    ) -> Attempt<()> {
        self.lu.solve_transposed(&[(item as u32, T::one())], true, &mut self.inverse_row, meter)
    }

    pub(super) fn compute_row(&mut self, item: usize, meter: &mut Meter<'_>) -> Attempt<()> {
        self.compute_inverse_row(item, meter)?;
        self.complete_row(meter)
    }

    /// PRICE: the row of the tableau, from that of the inverse.
    pub(super) fn complete_row(&mut self, meter: &mut Meter<'_>) -> Attempt<()> {
        let Self { rows, inverse_row, sum, freedom, row, .. } = self;
        let length = |(row, _): &Entry<T>| rows.line(*row as usize).len();
        let operations: usize = inverse_row.iter().map(length).sum();
        row.clear();
        if T::IS_CHEAP && operations > freedom.len() / 4 {
            for (at, weight) in inverse_row.iter() {
                let weight = weight.negated();
                for (item, entry) in rows.line(*at as usize) {
                    sum.values[*item as usize].subtract_product(entry, &weight);
                }
            }
            // Every entry is written, and kept or not without a branch.
            row.resize(freedom.len() + 1, Entry::default());
            let mut kept = 0;
            for (item, (value, freedom)) in sum.values.iter_mut().zip(&*freedom).enumerate() {
                let is_kept = freedom.any() & !value.is_negligible();
                row[kept] = (item as u32, std::mem::take(value));
                kept += usize::from(is_kept);
            }
            row.truncate(kept);
        } else {
            for (at, weight) in inverse_row.iter() {
                let entries = rows.line(*at as usize);
                sum.subtract(
                    &weight.negated(),
                    entries.iter().filter(|it| freedom[it.0 as usize].any()),
                );
                meter.charge_if_long(entries.len(), weight)?;
            }
            row.extend(sum.drain());
        }
        meter.tick(operations)
    }

    /// The entry of the computed column in a basic item's row.
    pub(super) fn pivot(&self, leaving: usize) -> Option<&T> {
        self.column.iter().find(|entry| entry.0 as usize == leaving).map(|entry| &entry.1)
    }

    /// Brings the item of the computed column into the basis. That of the computed row goes to `side`.
    pub(super) fn exchange(&mut self, entering: usize, leaving: usize, side: Side, reciprocal: &T) {
        self.lu.update(leaving, entering, reciprocal);
        self.set_status(entering, BasisStatus::Basic);
        self.set_status(leaving, BasisStatus::At(side));
    }
}
