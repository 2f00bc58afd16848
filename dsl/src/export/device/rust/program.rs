//! A general program as constants.

use npl_core::program::{Item, RuleId, Target, VariableId};

use super::{Items, indented, limit, path, slice};
use crate::export::device::lower::Program;
use crate::export::device::rounding::Value;

fn bounds([lower, upper]: &[Option<Value>; 2]) -> String {
    format!("lower: {}, upper: {}", limit(lower.as_ref()), limit(upper.as_ref()))
}

pub(super) fn write(items: &mut Items, program: &Program) {
    items.add(
        "use ::npl_core::Limit::{Finite, Unlimited};
use ::npl_core::program::{
    Dependency, Direction, Entry, IndexSlot, Item, NumberSlot, ParameterId, Program, Rule, RuleId, Sense, Side,
    Size, Storage, Sweep, Target, Variable, VariableId,
};",
    );
    for (names, kind) in program.names.iter().zip(["VariableId", "RuleId", "ParameterId"]) {
        items.indices(names, kind, |index| format!("{kind}({index})"));
    }
    items.constant("The program.", "PROGRAM", "Program<'static, Number>", literal(program));

    let parameters = &program.names[2];
    let mut sweeps = parameters.clone();
    sweeps.word = "sweep";
    items.module(
        "Each parameter's way up to the end of its range.",
        &sweeps,
        "Sweep<Number>",
        |index| {
            let end = limit(program.parameters[index].range[1].as_ref());
            format!("Sweep::new({}, Direction::Up).until({end})", path(parameters, index))
        },
    );

    let size = match program.finding.extra_slots {
        0 => "PROGRAM.size()".to_owned(),
        extra => format!(
            "Size {{ numbers: PROGRAM.size().numbers + {extra}, indices: PROGRAM.size().indices + {extra} }}"
        ),
    };
    items.constant("The slots that a solver needs.", "SIZE", "Size", size);
    items.add(
        "/// Exactly those slots.
#[derive(Clone, Debug)]
pub struct Memory([NumberSlot<Number>; SIZE.numbers], [IndexSlot; SIZE.indices]);

impl Memory {
    /// Unused slots.
    pub const EMPTY: Self = Self([NumberSlot::EMPTY; SIZE.numbers], [IndexSlot::EMPTY; SIZE.indices]);

    /// Lends the slots.
    pub fn storage(&mut self) -> Storage<'_, Number> {
        Storage { numbers: &mut self.0, indices: &mut self.1 }
    }
}",
    );
}

fn literal(program: &Program) -> String {
    let [variables, rules, parameters] = &program.names;
    let item = |item| match item {
        Item::Variable(VariableId(id)) => format!("Item::Variable({})", path(variables, id)),
        Item::Rule(RuleId(id)) => format!("Item::Rule({})", path(rules, id)),
    };
    let dependency = |(parameter, target, rate): &(u32, Target, Value)| {
        let target = match *target {
            Target::Constant => "Constant".to_owned(),
            Target::Cost(VariableId(id)) => format!("Cost({})", path(variables, id)),
            Target::Bound(bounded, side) => format!("Bound({}, Side::{side:?})", item(bounded)),
            Target::Bounds(bounded) => format!("Bounds({})", item(bounded)),
        };
        let parameter = path(parameters, *parameter);
        format!(
            "Dependency {{ parameter: {parameter}, target: Target::{target}, rate: n({rate}) }}"
        )
    };
    let entry = |(rule, variable, value): &(u32, u32, Value)| {
        let (rule, variable) = (path(rules, *rule), path(variables, *variable));
        format!("Entry {{ rule: {rule}, variable: {variable}, coefficient: n({value}) }}")
    };
    let variable =
        |(range, cost): &(_, Value)| format!("Variable {{ {}, cost: n({cost}) }}", bounds(range));
    let fields = [
        ("sense", if program.maximize { "Sense::Maximize" } else { "Sense::Minimize" }.to_owned()),
        ("constant", format!("n({})", program.constant)),
        ("variables", slice(program.variables.iter().map(variable))),
        ("rules", slice(program.rules.iter().map(|range| format!("Rule {{ {} }}", bounds(range))))),
        ("entries", slice(program.entries.iter().map(entry))),
        (
            "parameters",
            slice(program.parameters.iter().map(|parameter| format!("n({})", parameter.start))),
        ),
        ("dependencies", slice(program.dependencies.iter().map(dependency))),
    ];
    let fields = fields.map(|(name, value)| format!("{name}: {value},\n"));
    format!("Program {{\n{}}}", indented(&fields.concat()))
}
