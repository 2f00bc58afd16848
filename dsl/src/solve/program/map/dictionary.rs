//! A program's simplex dictionary in whole numbers, with a column for each parameter in its bounds and a
//! row for each in its costs.
//!
//! Pivots are fraction-free (Edmonds, 1967): every entry is a determinant, so divisions are exact and no
//! common divisor is ever sought. A row that a pivot does not touch keeps its older denominator.

use std::rc::Rc;

use dashu_int::IBig;
use dashu_int::ops::{Abs, UnsignedAbs};
use npl_core::program::Side;

use super::polyhedron::Halfspace;
use crate::base::Exact;
use crate::model::program::{Affine, Item, Program};
use crate::solve::program::simplex::BasisStatus;

/// The slack of one bound of an item: twice the item, and one more for an upper bound.
/// A variable with no bounds is its own lower slack.
pub(super) type Label = usize;

/// The parameters that move bounds, or all the others.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Group {
    Bounds,
    Costs,
}

impl Group {
    pub(super) const BOTH: [Self; 2] = [Self::Bounds, Self::Costs];

    pub(super) fn other(self) -> Self {
        if self == Self::Bounds { Self::Costs } else { Self::Bounds }
    }
}

fn label(item: usize, side: Side) -> Label {
    2 * item + usize::from(side == Side::Upper)
}

/// A set of labels.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct Labels(Vec<u64>);

impl Labels {
    fn of(program: &Program, labels: impl Iterator<Item = Label>) -> Self {
        let mut set = Self(vec![0; (2 * program.size()).div_ceil(64)]);
        labels.for_each(|label| set.toggle(label));
        set
    }

    pub(super) fn contains(&self, label: Label) -> bool {
        self.0[label / 64] >> (label % 64) & 1 == 1
    }

    pub(super) fn toggle(&mut self, label: Label) {
        self.0[label / 64] ^= 1 << (label % 64);
    }

    pub(super) fn iter(&self) -> impl Iterator<Item = Label> {
        (0..64 * self.0.len()).filter(|&label| self.contains(label))
    }
}

/// What all the dictionaries of a program share.
pub(super) struct Layout<'p> {
    pub(super) program: &'p Program,
    /// The parameters of each [`Group`].
    pub(super) groups: [Vec<usize>; 2],
    /// Values are multiplied by the first, and costs by the second, to make them whole.
    scales: [Exact; 2],
}

impl<'p> Layout<'p> {
    pub(super) fn new(program: &'p Program) -> Self {
        let (bounds, costs) =
            (0..program.parameters.len()).partition(|&it| program.moves_bounds(it));
        let numbers =
            |number: &'p Affine| number.rates.iter().map(|it| &it.1).chain([&number.constant]);
        let limits = program.items().flat_map(|item| item.lower.iter().chain(&item.upper));
        let prices = program.variables.iter().map(|variable| &variable.cost);
        let scales = [denominator(limits.flat_map(numbers)), denominator(prices.flat_map(numbers))];
        Self { program, groups: [bounds, costs], scales }
    }

    pub(super) fn group(&self, group: Group) -> &[usize] {
        &self.groups[group as usize]
    }

    /// The constant, and the rate of each parameter of a group.
    pub(super) fn coefficients(&self, number: &Affine, group: Group) -> Vec<Exact> {
        let rates = self.group(group).iter().map(|&parameter| number.rate(parameter));
        [number.constant.clone()].into_iter().chain(rates).collect()
    }

    /// The opposite of [`Self::coefficients`].
    pub(super) fn affine(&self, mut numbers: impl Iterator<Item = Exact>, group: Group) -> Affine {
        let constant = numbers.next().unwrap_or_default();
        Affine::new(constant, self.group(group).iter().copied().zip(numbers).collect())
    }

    /// Whether it must not be negative, unlike a variable with no bounds.
    pub(super) fn is_slack(&self, label: Label) -> bool {
        let item = self.program.item(label / 2);
        item.lower.is_some() || item.upper.is_some()
    }
}

/// The least common denominator.
pub(super) fn denominator<'a>(numbers: impl Iterator<Item = &'a Exact>) -> Exact {
    numbers.fold(Exact::ONE, |common, number| common.with_denominator_of(number))
}

pub(super) fn numerator(whole: &Exact) -> IBig {
    whole.parts().0.clone()
}

/// The side from which a variable is measured.
fn anchor(item: &Item) -> Side {
    if item.lower.is_none() && item.upper.is_some() { Side::Upper } else { Side::Lower }
}

/// `denominator × basic = constants · (1, the parameters in bounds) + Σ term × nonbasic`.
#[derive(Clone)]
pub(super) struct Row {
    /// Meaningless in a row of costs.
    pub(super) basic: Label,
    /// Positive.
    pub(super) denominator: IBig,
    pub(super) constants: Halfspace,
    /// Ascending, and none zero.
    pub(super) terms: Vec<(Label, IBig)>,
}

impl Row {
    pub(super) fn term(&self, label: Label) -> Option<&IBig> {
        self.terms.binary_search_by_key(&label, |it| it.0).ok().map(|at| &self.terms[at].1)
    }

    pub(super) fn fraction(&self, entry: &IBig) -> Exact {
        Exact::from_parts(entry, &(&self.denominator).unsigned_abs())
    }

    /// The same row over another denominator, which must make it whole.
    fn over(&self, denominator: &IBig) -> Self {
        let scaled = |entry: &IBig| entry * denominator / &self.denominator;
        Self {
            basic: self.basic,
            denominator: denominator.clone(),
            constants: self.constants.iter().map(scaled).collect(),
            terms: self.terms.iter().map(|(label, entry)| (*label, scaled(entry))).collect(),
        }
    }

    /// With `solved` in place of its basic label, whose term here is `factor`.
    fn substituted(&self, solved: &Self, factor: &IBig) -> Self {
        let joined = |own: &IBig, other: &IBig| {
            (own * &solved.denominator + other * factor) / &self.denominator
        };
        let zero = IBig::ZERO;
        let mut own = self.terms.iter().filter(|it| it.0 != solved.basic).peekable();
        let (mut other, mut terms) =
            (solved.terms.iter().peekable(), Vec::with_capacity(self.terms.len()));
        while let Some(label) = own.peek().into_iter().chain(other.peek()).map(|it| it.0).min() {
            let entries = [own.next_if(|it| it.0 == label), other.next_if(|it| it.0 == label)];
            let [own, other] = entries.map(|entry| entry.map_or(&zero, |it| &it.1));
            terms.extend(Some((label, joined(own, other))).filter(|it| !it.1.is_zero()));
        }
        let constants = self.constants.iter().zip(&solved.constants).map(|(a, b)| joined(a, b));
        Self {
            basic: self.basic,
            denominator: solved.denominator.clone(),
            constants: constants.collect(),
            terms,
        }
    }
}

/// Copies share the rows that they have in common.
#[derive(Clone)]
pub(super) struct Dictionary {
    /// One for each basic label.
    pub(super) rows: Vec<Rc<Row>>,
    /// The minimized objective's constant part, then its rate in each parameter of [`Group::Costs`].
    /// Their denominator is the basis's determinant.
    pub(super) costs: Vec<Rc<Row>>,
    pub(super) nonbasic: Labels,
    /// The labels that stay at zero once they are nonbasic, and so need no column.
    fixed: Rc<Labels>,
}

impl Dictionary {
    /// The dictionary of the slacks' basis, and the nonbasic labels that `basis` has.
    pub(super) fn new(layout: &Layout<'_>, basis: &[BasisStatus]) -> (Self, Labels) {
        let Layout { program, scales: [value_scale, cost_scale], .. } = layout;
        let variables = program.variables.len();
        let is_fixed =
            |index: usize| basis[index] != BasisStatus::Basic && program.item(index).is_equation();
        let anchors: Vec<Side> = program.items().take(variables).map(anchor).collect();
        let row = |basic, terms: &[(usize, Exact)], mut constant: Affine, scale: &Exact| {
            let mut entries = Vec::new();
            for (variable, coefficient) in terms.iter().filter(|it| !it.1.is_zero()) {
                let (side, entry) = (anchors[*variable], numerator(&(coefficient * scale)));
                program
                    .item(*variable)
                    .bound(side)
                    .into_iter()
                    .for_each(|it| constant.add(coefficient, it));
                let entry = if side == Side::Upper { -entry } else { entry };
                entries.extend((!is_fixed(*variable)).then_some((label(*variable, side), entry)));
            }
            let constants =
                layout.coefficients(&constant.times(&(scale * value_scale)), Group::Bounds);
            let constants = constants.iter().map(numerator).collect();
            Rc::new(Row { basic, denominator: IBig::ONE, constants, terms: entries })
        };
        let mut rows = Vec::new();
        for (index, item) in program.items().enumerate() {
            let own = [(index, Exact::ONE)];
            let terms = index
                .checked_sub(variables)
                .map_or(&own[..], |rule| &program.constraints[rule].terms);
            for (side, sign) in [(Side::Lower, Exact::ONE), (Side::Upper, -Exact::ONE)] {
                let is_needed =
                    anchors.get(index) != Some(&side) && !(is_fixed(index) && side == Side::Upper);
                if let Some(bound) = item.bound(side).filter(|_| is_needed) {
                    let scale = denominator(terms.iter().map(|it| &it.1)) * sign;
                    rows.push(row(label(index, side), terms, bound.negated(), &scale));
                }
            }
        }
        let prices: Vec<_> = program
            .variables
            .iter()
            .map(|it| layout.coefficients(&it.cost, Group::Costs))
            .collect();
        let scale = if program.maximize { -cost_scale } else { cost_scale.clone() };
        let cost_row = |part: usize| {
            let terms: Vec<_> =
                prices.iter().map(|price| price[part].clone()).enumerate().collect();
            row(0, &terms, Affine::ZERO, &scale)
        };
        let held = basis.iter().enumerate().filter_map(|(index, status)| match status {
            BasisStatus::Basic => None,
            BasisStatus::At(side) if !is_fixed(index) => Some(label(index, *side)),
            _ => Some(label(index, Side::Lower)),
        });
        let fixed = (0..program.size()).filter(|&index| is_fixed(index));
        let dictionary = Self {
            rows,
            costs: (0..=layout.group(Group::Costs).len()).map(cost_row).collect(),
            nonbasic: Labels::of(
                program,
                anchors.iter().enumerate().map(|(index, side)| label(index, *side)),
            ),
            fixed: Labels::of(program, fixed.map(|index| label(index, Side::Lower))).into(),
        };
        (dictionary, Labels::of(program, held))
    }

    /// Exchanges the basic label of a row for one that has a term there.
    pub(super) fn pivot(&mut self, position: usize, entering: Label) {
        let row = self.rows[position].over(&self.costs[0].denominator);
        let Some(pivot) = row.term(entering).cloned() else { return };
        let signed = |entry: IBig| if pivot > IBig::ZERO { -entry } else { entry };
        let others = row.terms.into_iter().filter(|it| it.0 != entering);
        let leaving = (!self.fixed.contains(row.basic)).then_some((row.basic, -row.denominator));
        let mut terms: Vec<_> =
            others.chain(leaving).map(|(label, entry)| (label, signed(entry))).collect();
        terms.sort_by_key(|it| it.0);
        let constants = row.constants.into_iter().map(signed).collect();
        let solved = Rc::new(Row { basic: entering, denominator: pivot.abs(), constants, terms });
        self.rows[position] = solved.clone();
        for other in &mut self.rows {
            if let Some(factor) = other.term(entering) {
                *other = other.substituted(&solved, factor).into();
            }
        }
        for cost in &mut self.costs {
            match cost.term(entering) {
                Some(factor) => *cost = cost.substituted(&solved, factor).into(),
                None if cost.denominator == solved.denominator => {}
                None => *cost = cost.over(&solved.denominator).into(),
            }
        }
        self.nonbasic.toggle(entering);
        self.nonbasic.toggle(row.basic);
    }

    /// The pivot that brings `entering` into the basis on the way to another set of nonbasic labels.
    pub(super) fn row_towards(&self, target: &Labels, entering: Label) -> Option<usize> {
        let rows = self.rows.iter().enumerate();
        let rows =
            rows.filter(|(_, row)| target.contains(row.basic) && row.term(entering).is_some());
        rows.min_by_key(|(_, row)| row.terms.len()).map(|(position, _)| position)
    }

    /// The nonbasic labels that could enter.
    pub(super) fn columns(&self) -> impl Iterator<Item = Label> {
        self.nonbasic.iter().filter(|&label| !self.fixed.contains(label))
    }

    /// Over the parameters of [`Group::Costs`], times the determinant.
    pub(super) fn reduced_cost(&self, label: Label) -> Halfspace {
        self.costs.iter().map(|row| row.term(label).cloned().unwrap_or_default()).collect()
    }

    pub(super) fn entries(&self) -> usize {
        self.rows.iter().map(|row| row.terms.len() + row.constants.len()).sum()
    }

    /// Each variable's value.
    pub(super) fn plan(&self, layout: &Layout<'_>) -> Vec<Affine> {
        let variables = &layout.program.variables;
        let anchored = variables.iter().map(|it| it.item.bound(anchor(&it.item)).cloned());
        let mut plan: Vec<Affine> = anchored.map(Option::unwrap_or_default).collect();
        let scale = numerator(&layout.scales[0]);
        for row in &self.rows {
            let side = variables.get(row.basic / 2).map(|it| anchor(&it.item));
            if let Some(side) = side.filter(|&side| label(row.basic / 2, side) == row.basic) {
                let bottom = (&row.denominator * &scale).unsigned_abs();
                let slack = layout.affine(
                    row.constants.iter().map(|it| Exact::from_parts(it, &bottom)),
                    Group::Bounds,
                );
                let value = &mut plan[row.basic / 2];
                *value = if side == Side::Upper { value.minus(&slack) } else { slack.plus(value) };
            }
        }
        plan
    }

    /// The objective but for its constant: the part that no cost's parameter multiplies, then that of each.
    pub(super) fn objective(&self, layout: &Layout<'_>) -> impl Iterator<Item = Affine> {
        let sign = if layout.program.maximize { -Exact::ONE } else { Exact::ONE };
        let unit = sign.checked_div(&(&layout.scales[0] * &layout.scales[1])).unwrap_or_default();
        self.costs.iter().map(move |row| {
            layout.affine(row.constants.iter().map(|it| row.fraction(it) * &unit), Group::Bounds)
        })
    }
}
