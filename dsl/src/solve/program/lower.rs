//! From exact numbers to the core's `I64F64`, and back.
//!
//! Every number is multiplied by a power of two before it is rounded, so that
//! it keeps its significant digits whatever units the model is written in.

use npl_core::Limit;
use npl_core::fixed::types::I64F64;
use npl_core::program::{
    self as core, Dependency, Entry, ParameterId, RuleId, Sense, Side, Target, VariableId,
};

use crate::base::Exact;
use crate::model::program::{Affine, Constraint, Program};

pub(super) type Fixed = I64F64;

/// The powers of two between which all scaled numbers must lie: the least
/// keeps 11 digits, and the greatest leaves room for sums.
const LEAST: i32 = -28;
const GREATEST: i32 = 50;
/// The least power of two of a scaled coefficient. The greatest in its row is then about its inverse.
const FAINTEST: i32 = -30;
/// Where the spread allows, no scaled number is below this power of two.
const COMFORTABLE: i32 = -8;
/// Scales beyond this power of two would leave the range of `f64`, through which results are rounded.
const FARTHEST: i32 = 200;

/// The model's numbers are too far apart in size to be solved together.
pub(super) struct TooWide;

/// Exponents of two that turn the model's numbers into the core's.
pub(super) struct Scales {
    items: Vec<i32>,
    values: i32,
    costs: i32,
    pub(super) parameters: Vec<i32>,
}

/// The least, the mean and the greatest of some logarithms.
fn spread(logs: impl Iterator<Item = i32>) -> Option<[i32; 3]> {
    let (mut least, mut greatest, mut sum, mut count) = (i32::MAX, i32::MIN, 0, 0);
    for log in logs {
        (least, greatest) = (least.min(log), greatest.max(log));
        (sum, count) = (sum + i64::from(log), count + 1);
    }
    Some([least, sum.checked_div(count)? as i32, greatest])
}

/// The exponent that brings these logarithms near zero, and all within the limits.
fn centre(logs: impl Iterator<Item = i32>) -> Result<i32, TooWide> {
    let [least, mean, greatest] = spread(logs).unwrap_or_default();
    let exponent = (-mean).max(COMFORTABLE - least).min(GREATEST - greatest);
    (least + exponent >= LEAST && exponent.abs() <= FARTHEST).then_some(exponent).ok_or(TooWide)
}

/// Each item's own exponent, such that rows and columns have their entries around one.
fn balance(program: &Program) -> Vec<i32> {
    const PASSES: usize = 3;
    let variables = program.variables.len();
    let row =
        |rule: &Constraint| rule.terms.iter().map(|(j, a)| (*j, a.log2().unwrap_or(0))).collect();
    let rows: Vec<Vec<_>> = program.constraints.iter().map(row).collect();
    let mut own = vec![0; program.size()];
    for pass in 0..=PASSES {
        let mut columns = vec![None; variables];
        for (i, row) in rows.iter().enumerate() {
            let [least, _, greatest] =
                spread(row.iter().map(|&(j, log)| log - own[j])).unwrap_or_default();
            own[variables + i] = -(least + greatest) / 2;
            // A row with one entry suits any scale of its column.
            for &(j, log) in row.iter().filter(|_| row.len() > 1) {
                let log = log + own[variables + i];
                let (least, greatest) = columns[j].unwrap_or((log, log));
                columns[j] = Some((log.min(least), log.max(greatest)));
            }
        }
        for (own, (least, greatest)) in own
            .iter_mut()
            .zip(columns.into_iter().map(Option::unwrap_or_default))
            .filter(|_| pass < PASSES)
        {
            *own = (least + greatest) / 2;
        }
    }
    own
}

impl Scales {
    fn of(program: &Program) -> Result<Self, TooWide> {
        let items = balance(program);
        if items.iter().any(|own| own.abs() > FARTHEST) {
            return Err(TooWide);
        }
        let bounds = (program.items().zip(&items)).flat_map(|(item, &own)| {
            item.lower.iter().chain(&item.upper).map(move |bound| (bound, own))
        });
        let costs =
            program.variables.iter().zip(&items).map(|(variable, &own)| (&variable.cost, -own));
        let reach: Vec<_> = (program.parameters.iter())
            .map(|parameter| {
                parameter.from.iter().chain(&parameter.to).filter_map(Exact::log2).max()
            })
            .collect();
        let size = |(number, own): (&Affine, i32)| {
            let parts = number.rates.iter().filter_map(|(l, rate)| Some(rate.log2()? + reach[*l]?));
            Some(number.constant.log2().or_else(|| parts.max())? + own)
        };
        let values = centre(bounds.clone().filter_map(size))?;
        let cost_scale = centre(costs.clone().filter_map(size))?;
        let mut rates = vec![Vec::new(); reach.len()];
        let numbers = bounds
            .map(|(n, own)| (n, own + values))
            .chain(costs.map(|(n, own)| (n, own + cost_scale)));
        for (number, exponent) in numbers {
            for (parameter, rate) in &number.rates {
                rates[*parameter].extend(rate.log2().map(|log| log + exponent));
            }
        }
        let unit = |(rates, reach): (Vec<i32>, &Option<i32>)| match rates.is_empty() {
            true => centre(reach.iter().copied()),
            false => Ok(-centre(rates.into_iter())?),
        };
        let parameters = rates.into_iter().zip(&reach).map(unit).collect::<Result<_, _>>()?;
        Ok(Self { items, values, costs: cost_scale, parameters })
    }

    pub(super) fn value(&self, item: usize) -> i32 {
        self.values + self.items[item]
    }

    pub(super) fn price(&self, item: usize) -> i32 {
        self.costs - self.items[item]
    }

    pub(super) fn objective(&self) -> i32 {
        self.values + self.costs
    }
}

/// `number × 2^exponent` as the core takes it.
pub(super) fn scaled(number: &Exact, exponent: i32) -> Result<Fixed, TooWide> {
    number.to_bits(exponent + Fixed::FRAC_NBITS as i32).map(Fixed::from_bits).ok_or(TooWide)
}

/// `number ÷ 2^exponent` as a decimal, without the digits that are rounding errors.
pub(super) fn unscaled(number: Fixed, exponent: i32) -> Exact {
    const NOISE: u128 = 1 << 14;
    const GRAIN: i32 = -56;
    if number.to_bits().unsigned_abs() < NOISE {
        return Exact::ZERO;
    }
    let unit = 2f64.powi(-exponent - Fixed::FRAC_NBITS as i32);
    Exact::decimal(number.to_bits() as f64 * unit, 2f64.powi(GRAIN - exponent))
}

/// A program as the core takes it, without the objective's constant.
pub(super) struct Lowered {
    pub(super) scales: Scales,
    sense: Sense,
    variables: Vec<core::Variable<Fixed>>,
    rules: Vec<core::Rule<Fixed>>,
    entries: Vec<Entry<Fixed>>,
    parameters: Vec<Fixed>,
    dependencies: Vec<Dependency<Fixed>>,
}

impl Lowered {
    /// Each parameter is at its start.
    pub(super) fn of(program: &Program) -> Result<Self, TooWide> {
        let mut lowered = Self {
            scales: Scales::of(program)?,
            sense: if program.maximize { Sense::Maximize } else { Sense::Minimize },
            variables: Vec::with_capacity(program.variables.len()),
            rules: Vec::with_capacity(program.constraints.len()),
            entries: Vec::with_capacity(
                program.constraints.iter().map(|rule| rule.terms.len()).sum(),
            ),
            parameters: Vec::new(),
            dependencies: Vec::new(),
        };
        for (parameter, &exponent) in program.parameters.iter().zip(&lowered.scales.parameters) {
            lowered.parameters.push(scaled(&parameter.start(), exponent)?);
        }
        for (index, variable) in program.variables.iter().enumerate() {
            let [lower, upper] = lowered.bounds(program, index)?;
            let target = Target::Cost(VariableId(index as u32));
            let cost = lowered.number(&variable.cost, lowered.scales.price(index), target)?;
            lowered.variables.push(core::Variable { lower, upper, cost });
        }
        for (row, rule) in program.constraints.iter().enumerate() {
            let index = program.variables.len() + row;
            let [lower, upper] = lowered.bounds(program, index)?;
            lowered.rules.push(core::Rule { lower, upper });
            for (column, coefficient) in &rule.terms {
                let coefficient = scaled(
                    coefficient,
                    lowered.scales.value(index) - lowered.scales.value(*column),
                )?;
                if coefficient.unsigned_abs().checked_int_log2() < Some(FAINTEST) {
                    return Err(TooWide);
                }
                let (rule, variable) = (RuleId(row as u32), VariableId(*column as u32));
                lowered.entries.push(Entry { rule, variable, coefficient });
            }
        }
        Ok(lowered)
    }

    /// The constant of a number, after noting how it depends on the parameters.
    fn number(&mut self, number: &Affine, exponent: i32, target: Target) -> Result<Fixed, TooWide> {
        for (parameter, rate) in &number.rates {
            let rate = scaled(rate, exponent - self.scales.parameters[*parameter])?;
            self.dependencies.push(Dependency {
                parameter: ParameterId(*parameter as u32),
                target,
                rate,
            });
        }
        scaled(&number.constant, exponent)
    }

    fn bounds(&mut self, program: &Program, index: usize) -> Result<[Limit<Fixed>; 2], TooWide> {
        let (item, id, exponent) =
            (program.item(index), program.id(index), self.scales.value(index));
        let mut limit = |side, target| match item.bound(side) {
            Some(bound) => self.number(bound, exponent, target).map(Limit::Finite),
            None => Ok(Limit::Unlimited),
        };
        if item.is_equation() {
            return Ok([limit(Side::Lower, Target::Bounds(id))?; 2]);
        }
        let mut alone = |side| limit(side, Target::Bound(id, side));
        Ok([alone(Side::Lower)?, alone(Side::Upper)?])
    }

    pub(super) fn program(&self) -> core::Program<'_, Fixed> {
        core::Program {
            sense: self.sense,
            constant: Fixed::ZERO,
            variables: &self.variables,
            rules: &self.rules,
            entries: &self.entries,
            parameters: &self.parameters,
            dependencies: &self.dependencies,
        }
    }
}
