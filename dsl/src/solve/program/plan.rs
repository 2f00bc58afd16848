//! The optimum in hand, as a sensitivity report.

use std::rc::Rc;

use npl_core::Limit;
use npl_core::program::{Leeway, Side, Status, VariableId};

use super::lower::{Fixed, unscaled};
use super::region::Neighbourhood;
use super::session::{Halt, IMPRECISE, OVERFLOW, Session};
use super::vertex::Vertex;
use crate::base::Exact;

/// An optimum.
#[derive(Debug)]
#[non_exhaustive]
pub struct ProgramPlan {
    /// Whether more is better.
    pub maximize: bool,
    /// Each parameter's name and value.
    pub at: Vec<(String, Exact)>,
    /// The value of the objective.
    pub objective: Exact,
    /// In the model's order.
    pub variables: Vec<Sensitivity>,
    /// In the model's order.
    pub constraints: Vec<Sensitivity>,
    /// How the optimum moves with the parameters, if there are any.
    pub neighbourhood: Option<Neighbourhood>,
}

/// A line of a sensitivity report.
#[derive(Debug)]
#[non_exhaustive]
pub struct Sensitivity {
    /// The variable or the rule.
    pub name: String,
    /// Its period, unless it stands once or the model has no periods.
    pub period: Option<String>,
    /// A variable's value, or a rule's left-hand side.
    pub value: Exact,
    /// A variable's reduced cost, or a rule's shadow price.
    pub price: Exact,
    /// A variable's coefficient in the objective; the bound of a rule that holds it, or else the nearest.
    pub given: Option<Exact>,
    /// How far that can fall, and how far rise, while the plan stays optimal or
    /// the prices stay valid. `None` is without end. Always rounded.
    pub ranging: [Option<Exact>; 2],
}

impl ProgramPlan {
    /// Every item's value and price.
    pub(crate) fn into_items(self) -> Vec<[Exact; 2]> {
        let lines = self.variables.into_iter().chain(self.constraints);
        lines.map(|line| [line.value, line.price]).collect()
    }
}

impl<'p> Session<'_, 'p> {
    /// The present basis in exact numbers, if that is cheap and proves it optimal where the parameters are `at`.
    /// Where they show that it is not quite optimal, they must show that its objective is as good.
    pub(super) fn proven_vertex(&mut self, at: &[Exact]) -> Result<Option<Rc<Vertex<'p>>>, Halt> {
        match self.vertex()? {
            Some(vertex) if vertex.broken(at).is_some() => {
                let claimed = self.objective()? + self.program.constant.at(at);
                self.confirm(at, &claimed, &Exact::ZERO).map(|()| None)
            }
            vertex => Ok(vertex),
        }
    }

    /// Every item's value and price, at a value of the one parameter that is known to have an optimum.
    pub(crate) fn optimum_at(&mut self, value: &Exact) -> Result<Vec<[Exact; 2]>, Halt> {
        self.set_parameter(0, value)?;
        if self.solve()? != Status::Optimal {
            return Err(IMPRECISE);
        }
        let at = std::slice::from_ref(value);
        match self.proven_vertex(at)? {
            Some(vertex) => Ok(vertex.plan(at)),
            None => self.rounded_plan(at),
        }
    }

    /// The plan, and whether it is exact.
    pub(super) fn plan(&mut self, at: &[Exact]) -> Result<(ProgramPlan, bool), Halt> {
        let program = self.program;
        let condition_c = (!at.is_empty()).then(|| self.condition_c()).transpose()?;
        let vertex = self.proven_vertex(at)?;
        let (numbers, objective) = match &vertex {
            Some(vertex) => (vertex.plan(at), vertex.terms(at).sum()),
            None => {
                self.check()?;
                (self.rounded_plan(at)?, self.objective()?)
            }
        };
        let mut variables = Vec::with_capacity(numbers.len());
        for (index, [value, price]) in numbers.into_iter().enumerate() {
            let (given, leeway) = self.sensitivity(index, at)?;
            variables.push(Sensitivity {
                name: program.item(index).name.clone(),
                period: None,
                value,
                price,
                given,
                ranging: leeway,
            });
        }
        let plan = ProgramPlan {
            maximize: program.maximize,
            at: program
                .parameters
                .iter()
                .map(|parameter| parameter.name.clone())
                .zip(at.iter().cloned())
                .collect(),
            objective: objective + program.constant.at(at),
            constraints: variables.split_off(program.variables.len()),
            variables,
            neighbourhood: condition_c
                .map(|holds| Neighbourhood::of(self, vertex.as_deref(), at, holds))
                .transpose()?,
        };
        Ok((plan, vertex.is_some()))
    }

    /// [`Sensitivity::given`] and [`Sensitivity::leeway`].
    fn sensitivity(
        &mut self,
        index: usize,
        at: &[Exact],
    ) -> Result<(Option<Exact>, [Option<Exact>; 2]), Halt> {
        /// Items between two questions to the watcher.
        const BATCH: usize = 64;
        if index % BATCH == BATCH - 1 {
            self.proceed()?;
        }
        let (program, scales) = (self.program, &self.lowered.scales);
        let read = |Leeway { down, up, .. }: Leeway<Fixed>, exponent| {
            [down, up].map(|limit| match limit {
                Limit::Finite(reach) => Some(unscaled(reach, exponent)),
                Limit::Unlimited => None,
            })
        };
        if let Some(variable) = program.variables.get(index) {
            let leeway = self.solver.cost_leeway(VariableId(index as u32)).ok_or(OVERFLOW)?;
            return Ok((Some(variable.cost.at(at)), read(leeway, scales.price(index))));
        }
        let item = program.item(index);
        if [Side::Lower, Side::Upper].iter().all(|&side| item.bound(side).is_none()) {
            return Ok((None, [None, None]));
        }
        let (side, leeway) = self.solver.bound_leeway(program.id(index)).ok_or(OVERFLOW)?;
        Ok((item.bound(side).map(|bound| bound.at(at)), read(leeway, scales.value(index))))
    }
}
