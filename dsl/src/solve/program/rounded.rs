//! The core's own rounded answer, checked and read in the model's units.

use npl_core::program::{
    CheckSlot, Checker, Condition, ConditionKind, ParameterId, Side, Standing,
};

use super::lower::{Fixed, unscaled};
use super::session::{Halt, IMPRECISE, OVERFLOW, Session, halt_at};
use crate::base::Exact;
use crate::model::program::Affine;

impl Session<'_, '_> {
    /// The optimum without the objective's constant, rounded.
    pub(super) fn objective(&self) -> Result<Exact, Halt> {
        let objective = self.solver.optimum().and_then(|optimum| optimum.objective());
        Ok(unscaled(objective.ok_or(OVERFLOW)?, self.lowered.scales.objective()))
    }

    /// Every item's value and price, as the core has them.
    fn fixed_plan(&self) -> Option<(Vec<Fixed>, Vec<Fixed>)> {
        let optimum = self.solver.optimum()?;
        let ids = (0..self.program.size()).map(|index| self.program.id(index));
        ids.map(|id| optimum.value(id).zip(optimum.price(id))).collect()
    }

    /// Has the independent checker confirm a rounded optimum to nine digits.
    pub(super) fn check(&self) -> Result<(), Halt> {
        let (values, prices) = self.fixed_plan().ok_or(OVERFLOW)?;
        let parameters: Vec<_> =
            (0..).map_while(|id| self.solver.parameter(ParameterId(id))).collect();
        let mut program = self.lowered.program();
        program.parameters = &parameters;
        let (variables, mut slots) =
            (program.variables.len(), vec![CheckSlot::EMPTY; values.len()]);
        let checker = Checker::new(program, Fixed::ONE >> 30, &mut slots);
        let proof = checker
            .and_then(|mut checker| checker.optimum(&values[..variables], &prices[variables..]));
        proof.map(drop).or(Err(IMPRECISE))
    }

    /// Every item's value and price, rounded. A value at a bound is that bound, where the parameters are `at`.
    pub(super) fn rounded_plan(&self, at: &[Exact]) -> Result<Vec<[Exact; 2]>, Halt> {
        let ((values, prices), scales) = (self.fixed_plan().ok_or(OVERFLOW)?, &self.lowered.scales);
        let read = |(index, standing)| {
            let bound = match standing {
                Standing::At(side) => {
                    self.program.item(index).bound(side).map(|bound| bound.at(at))
                }
                _ => None,
            };
            let value = bound.unwrap_or_else(|| unscaled(values[index], scales.value(index)));
            // A price of the wrong sign is within the tolerance of none.
            let wrong = if prices[index].is_negative() == self.program.maximize {
                Side::Upper
            } else {
                Side::Lower
            };
            let is_none =
                standing == Standing::At(wrong) && !self.program.item(index).is_equation();
            [
                value,
                if is_none { Exact::ZERO } else { unscaled(prices[index], scales.price(index)) },
            ]
        };
        Ok(self.standings().into_iter().enumerate().map(read).collect())
    }

    /// The rates of every item's value and price in one parameter, rounded.
    pub(super) fn rounded_rates(&mut self, parameter: usize) -> Result<Vec<[Exact; 2]>, Halt> {
        let (program, scales) = (self.program, &self.lowered.scales);
        let rates = self.solver.rates(ParameterId(parameter as u32)).map_err(halt_at)?;
        let read = |index| {
            let (id, unit) = (program.id(index), scales.parameters[parameter]);
            let value = unscaled(rates.value(id)?, scales.value(index) - unit);
            Some([value, unscaled(rates.price(id)?, scales.price(index) - unit)])
        };
        (0..program.size()).map(read).collect::<Option<_>>().ok_or(OVERFLOW)
    }

    /// The objective's rate in one parameter, rounded.
    pub(super) fn rounded_slope(&mut self, parameter: usize) -> Result<Exact, Halt> {
        let rates = self.solver.rates(ParameterId(parameter as u32)).map_err(halt_at)?;
        let slope = rates.slope().ok_or(OVERFLOW)?;
        Ok(self.unscaled_slope(parameter, slope))
    }

    pub(super) fn unscaled_slope(&self, parameter: usize, slope: Fixed) -> Exact {
        let scales = &self.lowered.scales;
        unscaled(slope, scales.objective() - scales.parameters[parameter])
            + self.program.constant.rate(parameter)
    }

    /// As [`Vertex::margins`], rounded, where the parameters are `at`.
    pub(super) fn rounded_margins(
        &mut self,
        at: &[Exact],
    ) -> Result<Vec<(Condition, Affine)>, Halt> {
        let mut margins: Vec<_> =
            self.solver.conditions().map(|condition| (condition, Affine::ZERO)).collect();
        let scales = &self.lowered.scales;
        for (parameter, value) in at.iter().enumerate() {
            let rates = self.solver.rates(ParameterId(parameter as u32)).map_err(halt_at)?;
            let step = Affine::parameter(parameter).minus(&value.clone().into());
            for (condition, sum) in &mut margins {
                let (margin, rate) = rates.margin(*condition).ok_or(OVERFLOW)?;
                let index = self.program.index(condition.item);
                let is_price = matches!(condition.kind, ConditionKind::NoGain(_));
                let exponent = if is_price { scales.price(index) } else { scales.value(index) };
                if parameter == 0 {
                    *sum = unscaled(margin, exponent).into();
                }
                sum.add(&unscaled(rate, exponent - scales.parameters[parameter]), &step);
            }
        }
        margins.retain(|(_, margin)| !margin.rates.is_empty());
        Ok(margins)
    }

    /// The bound that each item touches, if any. With `lasting`, only those that it stays at as the first parameter moves.
    pub(super) fn touching(&mut self, lasting: bool) -> Result<Vec<Option<Side>>, Halt> {
        let (program, standings) = (self.program, self.standings());
        let rates = self.solver.rates(ParameterId(0)).map_err(halt_at)?;
        let touches = |index, side| {
            let condition =
                Condition { item: program.id(index), kind: ConditionKind::Within(side) };
            program.item(index).bound(side).is_some()
                && rates
                    .margin(condition)
                    .is_some_and(|(margin, rate)| margin == 0 && (rate == 0 || !lasting))
        };
        let side = |(index, standing)| match standing {
            Standing::At(side) => Some(side),
            _ => [Side::Lower, Side::Upper].into_iter().find(|&side| touches(index, side)),
        };
        Ok(standings.into_iter().enumerate().map(side).collect())
    }
}
