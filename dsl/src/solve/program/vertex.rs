//! A basis in exact numbers: its plan and prices as formulas in the parameters.
//!
//! The core chooses the basis, with rounding. Working it out again from the
//! model's own numbers gives the exact answer, and proves it.

use npl_core::program::{Condition, ConditionKind, Side, Standing};

use super::elimination::Factors;
use crate::base::Exact;
use crate::model::program::{Affine, Program};

const SIDES: [Side; 2] = [Side::Lower, Side::Upper];

pub(super) struct Vertex<'p> {
    program: &'p Program,
    standings: Vec<Standing>,
    /// The basic variables and the rules outside the basis: the columns and rows of `factors`.
    columns: Vec<usize>,
    rows: Vec<usize>,
    factors: Factors,
    /// By item.
    values: Vec<Affine>,
    prices: Vec<Affine>,
}

impl<'p> Vertex<'p> {
    /// `None` if the basis is singular, a number needs more than `bits` bits, or `go_on` says to stop.
    pub(super) fn of(
        program: &'p Program,
        standings: Vec<Standing>,
        bits: usize,
        go_on: &mut dyn FnMut() -> bool,
    ) -> Option<Self> {
        let variables = program.variables.len();
        let is_basic = |index: &usize| standings[*index] == Standing::Basic;
        let columns: Vec<_> = (0..variables).filter(is_basic).collect();
        let rows: Vec<_> =
            (0..program.constraints.len()).filter(|row| !is_basic(&(variables + row))).collect();
        let mut positions = vec![None; variables];
        columns
            .iter()
            .enumerate()
            .for_each(|(position, &variable)| positions[variable] = Some(position));
        let kernel = rows.iter().map(|&row| {
            let terms = program.constraints[row].terms.iter();
            terms
                .filter_map(|(variable, coefficient)| {
                    Some((positions[*variable]?, coefficient.clone()))
                })
                .collect()
        });
        let factors =
            Factors::of(kernel.collect(), bits, go_on).filter(|_| rows.len() == columns.len())?;
        let mut vertex = Self {
            program,
            standings,
            columns,
            rows,
            factors,
            values: Vec::new(),
            prices: Vec::new(),
        };
        let held =
            (program.items().zip(&vertex.standings)).map(|(item, standing)| match standing {
                Standing::At(side) => item.bound(*side).cloned().unwrap_or_default(),
                _ => Affine::ZERO,
            });
        vertex.values = vertex.values_from(held.collect())?;
        vertex.prices =
            vertex.prices_from(program.variables.iter().map(|v| v.cost.clone()).collect())?;
        Some(vertex)
    }

    /// Completes the values of the items outside the basis. The others are given as zero.
    fn values_from(&self, mut values: Vec<Affine>) -> Option<Vec<Affine>> {
        let variables = self.program.variables.len();
        let sum = |row: usize, values: &[Affine]| {
            let mut sum = Affine::ZERO;
            self.program.constraints[row].terms.iter().for_each(|(j, a)| sum.add(a, &values[*j]));
            sum
        };
        let sums = self.rows.iter().map(|&row| values[variables + row].minus(&sum(row, &values)));
        let solved = self.factors.solve(sums.collect())?;
        self.columns.iter().zip(solved).for_each(|(&variable, value)| values[variable] = value);
        for row in (0..self.program.constraints.len())
            .filter(|row| self.standings[variables + row] == Standing::Basic)
        {
            values[variables + row] = sum(row, &values);
        }
        Some(values)
    }

    /// Every item's price under these costs of the variables.
    fn prices_from(&self, mut prices: Vec<Affine>) -> Option<Vec<Affine>> {
        let basic = self.columns.iter().map(|&variable| std::mem::take(&mut prices[variable]));
        let solved = self.factors.solve_transposed(basic.collect())?;
        prices.resize(self.program.size(), Affine::ZERO);
        for (&row, price) in self.rows.iter().zip(solved).filter(|(_, price)| !price.is_zero()) {
            let negated = price.negated();
            for (variable, coefficient) in &self.program.constraints[row].terms {
                if self.standings[*variable] != Standing::Basic {
                    prices[*variable].add(coefficient, &negated);
                }
            }
            prices[self.program.variables.len() + row] = price;
        }
        Some(prices)
    }

    /// Every item's value and price where the parameters are `at`.
    pub(super) fn plan(&self, at: &[Exact]) -> Vec<[Exact; 2]> {
        self.values
            .iter()
            .zip(&self.prices)
            .map(|(value, price)| [value.at(at), price.at(at)])
            .collect()
    }

    /// The rates of every item's value and price in one parameter.
    pub(super) fn rates(&self, parameter: usize) -> Vec<[Exact; 2]> {
        self.values
            .iter()
            .zip(&self.prices)
            .map(|(value, price)| [value.rate(parameter), price.rate(parameter)])
            .collect()
    }

    /// Whether an item is outside the basis, and free to move towards a side.
    fn may_move(&self, index: usize, towards: Side) -> bool {
        let standing = self.standings[index];
        standing != Standing::Basic
            && standing != Standing::At(towards)
            && !self.program.item(index).is_equation()
    }

    /// What must not be negative for the condition to hold.
    pub(super) fn margin(&self, Condition { item, kind }: Condition) -> Affine {
        let index = self.program.index(item);
        let bound = |side| self.program.item(index).bound(side).unwrap_or(&self.values[index]);
        match kind {
            ConditionKind::Within(Side::Lower) => self.values[index].minus(bound(Side::Lower)),
            ConditionKind::Within(Side::Upper) => bound(Side::Upper).minus(&self.values[index]),
            ConditionKind::Ordered => bound(Side::Upper).minus(bound(Side::Lower)),
            ConditionKind::NoGain(side) if (side == Side::Lower) == self.program.maximize => {
                self.prices[index].clone()
            }
            ConditionKind::NoGain(_) => self.prices[index].negated(),
        }
    }

    /// The basis is optimal exactly where none of these is negative. Those that never are, are left out.
    pub(super) fn margins(&self) -> impl Iterator<Item = (Condition, Affine)> {
        let conditions = (0..self.program.size()).flat_map(move |index| {
            let kinds = SIDES.into_iter().filter_map(move |side| match self.standings[index] {
                _ if self.may_move(index, side) => Some(ConditionKind::NoGain(side)),
                Standing::Basic => {
                    self.program.item(index).bound(side).map(|_| ConditionKind::Within(side))
                }
                Standing::At(_) => {
                    Some(ConditionKind::Ordered).filter(|_| self.has_two_bounds(index))
                }
                Standing::Zero => None,
            });
            kinds.map(move |kind| Condition { item: self.program.id(index), kind })
        });
        let margins = conditions.map(|condition| (condition, self.margin(condition)));
        margins.filter(|(_, margin)| !margin.rates.is_empty() || margin.constant.is_negative())
    }

    fn has_two_bounds(&self, index: usize) -> bool {
        let item = self.program.item(index);
        item.lower.is_some() && item.upper.is_some() && !item.is_equation()
    }

    /// The first condition that fails where the parameters are `at`: one on values, if any does.
    pub(super) fn broken(&self, at: &[Exact]) -> Option<Condition> {
        let broken = self.margins().filter(|(_, margin)| margin.at(at).is_negative());
        let conditions = broken.map(|(condition, _)| condition);
        conditions.min_by_key(|condition| matches!(condition.kind, ConditionKind::NoGain(_)))
    }

    /// Whether no pivot can mend the condition, so that there is no optimum
    /// wherever its margin is negative. `None` if the numbers grow too long to tell.
    pub(super) fn is_beyond_mending(&self, condition: Condition) -> Option<bool> {
        Some(self.blockers(condition)?.is_empty())
    }

    /// The conditions whose margins shrink as a pivot mends this one, each with how fast.
    fn blockers(&self, Condition { item, kind }: Condition) -> Option<Vec<(Condition, Exact)>> {
        let (index, variables) = (self.program.index(item), self.program.variables.len());
        let (changes, flip) = match kind {
            ConditionKind::Ordered => return Some(Vec::new()),
            // The prices of the item's own value say how each other item would move it.
            ConditionKind::Within(side) => {
                let mut costs = vec![Affine::ZERO; variables];
                match index.checked_sub(variables) {
                    Some(row) => self.program.constraints[row]
                        .terms
                        .iter()
                        .for_each(|(j, a)| costs[*j] = a.clone().into()),
                    None => costs[index] = Exact::ONE.into(),
                }
                (self.prices_from(costs)?, side == Side::Upper)
            }
            ConditionKind::NoGain(side) => {
                let mut changes = vec![Affine::ZERO; self.program.size()];
                changes[index] = Exact::ONE.into();
                (self.values_from(changes)?, side == Side::Lower)
            }
        };
        let blocker = |(other, change): (usize, Affine)| {
            let to = SIDES[usize::from(change.constant.is_negative() == flip)];
            let kind = match kind {
                ConditionKind::Within(_) => {
                    self.may_move(other, to).then_some(ConditionKind::NoGain(to))
                }
                _ => self.program.item(other).bound(to).map(|_| ConditionKind::Within(to)),
            };
            Some((Condition { item: self.program.id(other), kind: kind? }, change.constant.abs()))
        };
        let moved = changes.into_iter().enumerate().filter(|(_, change)| !change.is_zero());
        Some(moved.filter_map(blocker).collect())
    }

    /// The standings after the pivot that mends a condition, primal or dual, if there is one.
    pub(super) fn mended(&self, broken: Condition, at: &[Exact]) -> Option<Vec<Standing>> {
        let ratio = |(blocker, speed): &(Condition, Exact)| {
            self.margin(*blocker).at(at).max(Exact::ZERO).checked_div(speed)
        };
        let (blocker, _) = self.blockers(broken)?.into_iter().min_by_key(ratio)?;
        let (entering, leaving, side) = match (broken.kind, blocker.kind) {
            (ConditionKind::Within(side), _) => (blocker, broken, side),
            (_, ConditionKind::Within(side)) => (broken, blocker, side),
            _ => return None,
        };
        let mut standings = self.standings.clone();
        standings[self.program.index(entering.item)] = Standing::Basic;
        standings[self.program.index(leaving.item)] = Standing::At(side);
        Some(standings)
    }

    /// Each variable's part of the objective where the parameters are `at`.
    pub(super) fn terms(&self, at: &[Exact]) -> impl Iterator<Item = Exact> {
        let variables = self.program.variables.iter().zip(&self.values);
        variables.map(|(variable, value)| variable.cost.at(at) * value.at(at))
    }

    /// The objective's part that is linear in the parameters, and the coefficient of each product of two.
    pub(super) fn objective(&self) -> (Affine, Vec<([usize; 2], Exact)>) {
        let (mut linear, mut products) = (self.program.constant.clone(), Vec::new());
        for (variable, value) in self.program.variables.iter().zip(&self.values) {
            if value.is_zero() || variable.cost.is_zero() {
                continue;
            }
            linear.add(&value.constant, &variable.cost);
            linear.add(
                &variable.cost.constant,
                &Affine { constant: Exact::ZERO, rates: value.rates.clone() },
            );
            for (a, cost_rate) in &variable.cost.rates {
                products.extend(value.rates.iter().map(|(b, rate)| ([*a, *b], cost_rate * rate)));
            }
        }
        (linear, products)
    }
}
