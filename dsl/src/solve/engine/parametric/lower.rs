//! From exact numbers to lines of whole ones, with the big-M terms and the proof that they fit.

use npl_core::program::Side;

use super::basis::{Arc, Basis, Kind, Load, add_product};
use super::line::{Line, Probe, Ratio};
use super::sweep::Varying;
use crate::base::{Column, Entry, Exact};
use crate::solve::engine::TooWide;
use crate::solve::engine::scale::{Rounding, Scale};

/// No potential, reduced cost or flow is more than this many times the bound on a path or on
/// all flows, and each must stay below 2^62 for products to be compared in 128 bits.
const HEADROOM: i128 = 16;

/// A number of each arc: its value where the parameter is zero, and its slope.
#[derive(Default)]
struct Columns {
    value: Column,
    slope: Column,
}

impl Columns {
    fn push(&mut self, [value, slope]: [Entry; 2]) {
        self.value.push(value);
        self.slope.push(slope);
    }
}

/// A network with no sources or sinks. Either its costs have slopes, or its bounds.
#[derive(Default)]
pub(crate) struct Circulation {
    pub(crate) nodes: u32,
    /// The nodes before the few, such as an origin, that stand for the outside.
    pub(crate) inner: u32,
    ends: Vec<[u32; 2]>,
    lower: Columns,
    upper: Columns,
    cost: Columns,
    /// An unlimited arc whose flow is to be as near this side as it can be, before cost counts.
    pub(crate) foremost: Option<(u32, Side)>,
}

impl Circulation {
    pub(crate) fn new(nodes: u32, inner: u32) -> Self {
        Self { nodes, inner, ..Self::default() }
    }

    /// Adds an arc, and returns its number. Each of its numbers is a value and a slope.
    pub(crate) fn add(&mut self, ends: [u32; 2], [lower, upper, cost]: [[Entry; 2]; 3]) -> u32 {
        self.ends.push(ends);
        self.lower.push(lower);
        self.upper.push(upper);
        self.cost.push(cost);
        self.ends.len() as u32 - 1
    }
}

/// What one whole number stands for.
#[derive(Clone)]
pub(crate) struct Units {
    pub(crate) cost: Exact,
    pub(crate) amount: Exact,
    pub(crate) parameter: Exact,
}

#[derive(Clone)]
pub(super) struct Lowered<'a> {
    pub(super) circulation: &'a Circulation,
    pub(super) varying: Varying,
    pub(super) units: Units,
    cost: Scale,
    amount: Scale,
    slope: Scale,
    /// -1 where the parameter runs the other way.
    sign: i64,
}

impl<'a> Lowered<'a> {
    pub(super) fn new(circulation: &'a Circulation) -> Result<Self, TooWide> {
        let Circulation { lower, upper, cost, .. } = circulation;
        let fit = |columns: &[&Column]| {
            Scale::fit(columns, &[], 1).filter(|scale| !scale.rounds).ok_or(TooWide)
        };
        let varying =
            if cost.slope.greatest().is_zero() { Varying::Bounds } else { Varying::Costs };
        let slope = fit(&[&lower.slope, &upper.slope, &cost.slope])?;
        let (cost, amount) = (fit(&[&cost.value])?, fit(&[&lower.value, &upper.value])?);
        let varied = if varying == Varying::Costs { &cost } else { &amount };
        let parameter = varied.unit.checked_div(&slope.unit).ok_or(TooWide)?;
        let units = Units { cost: cost.unit.clone(), amount: amount.unit.clone(), parameter };
        Ok(Self { circulation, varying, units, cost, amount, slope, sign: 1 })
    }

    pub(super) fn mirrored(&self) -> Self {
        Self { sign: -self.sign, ..self.clone() }
    }

    pub(super) fn ratio(&self, value: &Exact) -> Result<Ratio, TooWide> {
        value.checked_div(&self.units.parameter).as_ref().and_then(Ratio::of).ok_or(TooWide)
    }

    /// `None` for no limit.
    fn line(&self, columns: &Columns, scale: &Scale, arc: usize) -> Result<Option<Line>, TooWide> {
        let Some(base) = scale.entry(&columns.value, arc, Rounding::Nearest) else {
            return Ok(None);
        };
        let rate = self.slope.entry(&columns.slope, arc, Rounding::Nearest).unwrap_or(0);
        Ok(Some(Line { base: narrow(base)?, rate: narrow(rate)? * self.sign }))
    }

    /// The artificial basis, with big-M terms that hold from `first` upward.
    pub(super) fn first_basis(&self, first: Ratio, probe: Probe) -> Result<Basis, TooWide> {
        let Circulation { nodes, ends, lower, upper, cost, foremost, .. } = self.circulation;
        let room = ends.len() + 2 * *nodes as usize;
        let (mut arcs, mut loads) = (Vec::with_capacity(room), Vec::with_capacity(room));
        let (mut lowers, mut dearest, mut amounts) = (Vec::new(), [0; 2], [0; 2]);
        for (index, &ends) in ends.iter().enumerate() {
            let cost = self.line(cost, &self.cost, index)?.unwrap_or_default();
            let lower = self.line(lower, &self.amount, index)?.unwrap_or_default();
            let span = self.line(upper, &self.amount, index)?.map(|upper| upper - lower);
            let kind = if span.is_some() { Kind::Limited } else { Kind::Unlimited };
            arcs.push(Arc { ends, cost, direction: (span != Some(Line::ZERO)).into(), kind });
            loads.push(Load { flow: Line::ZERO, span: span.unwrap_or_default() });
            lowers.extend((lower != Line::ZERO).then_some((index, lower)));
            for part in 0..2 {
                dearest[part] = size(cost)[part].max(dearest[part]);
                amounts[part] += size(lower)[part] + size(span.unwrap_or_default())[part];
            }
        }
        let unlimited = arcs.iter().filter(|arc| arc.kind == Kind::Unlimited).count() as i128;
        let path = above(dearest.map(|part| part * i128::from(*nodes)), first, 1)?;
        let capacity = above(amounts, first, unlimited + 2)?;
        let most_flow = capacity * (unlimited as i64 + 2);

        let (mut excesses, mut objective) = (vec![Line::ZERO; *nodes as usize], [0; 2]);
        for (index, lower) in lowers {
            let Arc { ends: [tail, head], cost, .. } = arcs[index];
            excesses[tail as usize] += -lower;
            excesses[head as usize] += lower;
            add_product(&mut objective, cost, lower);
        }
        for (_, load) in arcs.iter().zip(&mut loads).filter(|(arc, _)| arc.kind == Kind::Unlimited)
        {
            load.span = capacity;
        }
        if let Some((index, side)) = *foremost {
            let arc = &mut arcs[index as usize];
            arc.kind = Kind::Foremost;
            arc.cost = if side == Side::Lower { path } else { -path };
        }
        Ok(Basis::new(arcs, loads, &excesses, objective, (path * 2, most_flow * 2), probe))
    }
}

fn size(line: Line) -> [i128; 2] {
    [line.base, line.rate].map(|part| part.abs().into())
}

fn narrow(whole: i128) -> Result<i64, TooWide> {
    if whole.abs() < (1 << 62) / HEADROOM { Ok(whole as i64) } else { Err(TooWide) }
}

/// A line that from `first` upward exceeds every line whose base and rate are within these
/// sizes. So many `times` it must fit.
fn above([base, rate]: [i128; 2], first: Ratio, times: i128) -> Result<Line, TooWide> {
    let below_zero = -i128::from(first.top.div_euclid(first.bottom).min(0));
    let rate = narrow(rate)?;
    let line = Line { base: narrow(base + 2 * i128::from(rate) * below_zero + 1)?, rate };
    size(line).into_iter().try_for_each(|part| narrow(part * times).map(drop))?;
    Ok(line)
}
