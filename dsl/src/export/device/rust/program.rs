//! A general program as constants.

use npl_core::program::{Item, RuleId, Target, VariableId};

use super::{Items, id, indented, limit, path, slice};
use crate::export::device::lower::{Dependency, Program};
use crate::export::device::names::Group;
use crate::export::device::rounding::Value;

fn bounds([lower, upper]: &[Option<Value>; 2]) -> String {
    format!("lower: {}, upper: {}", limit(lower.as_ref()), limit(upper.as_ref()))
}

pub(super) const IMPORTS: &str = "use ::npl_core::Limit::{Finite, Unlimited};
use ::npl_core::program::{
    Dependency, Direction, Entry, IndexSlot, Item, NumberSlot, ParameterId, Program, Rule, RuleId, Sense, Side,
    Size, Storage, Sweep, Target, Variable, VariableId,
};";

pub(super) fn write(items: &mut Items, program: &Program) {
    items.add(IMPORTS);
    for (names, kind) in program.names.iter().zip(["VariableId", "RuleId", "ParameterId"]) {
        items.indices(names, kind, |index| format!("{kind}({index})"));
    }
    data(items, program, Some(&program.names));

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
    memory(items, program, false);
}

pub(super) fn memory(items: &mut Items, program: &Program, has_gains: bool) {
    let size = match program.finding.extra_slots {
        _ if has_gains => {
            "Size::with_gains(PROGRAM.variables.len(), PROGRAM.rules.len(), PROGRAM.parameters.len())".to_owned()
        }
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

/// `names` are those of the variables, the rules and the parameters, if the file has them.
pub(super) fn dependency(
    (parameter, target, rate): &Dependency,
    names: Option<&[Group; 3]>,
) -> String {
    let variable = |index| id(names.map(|it| &it[0]), "VariableId", index);
    let item = |item| match item {
        Item::Variable(VariableId(index)) => format!("Item::Variable({})", variable(index)),
        Item::Rule(RuleId(index)) => {
            format!("Item::Rule({})", id(names.map(|it| &it[1]), "RuleId", index))
        }
    };
    let target = match *target {
        Target::Constant => "Constant".to_owned(),
        Target::Cost(VariableId(index)) => format!("Cost({})", variable(index)),
        Target::Bound(bounded, side) => format!("Bound({}, Side::{side:?})", item(bounded)),
        Target::Bounds(bounded) => format!("Bounds({})", item(bounded)),
    };
    let parameter = id(names.map(|it| &it[2]), "ParameterId", *parameter);
    format!("Dependency {{ parameter: {parameter}, target: Target::{target}, rate: n({rate}) }}")
}

pub(super) fn data(items: &mut Items, program: &Program, names: Option<&[Group; 3]>) {
    let entry = |(rule, variable, value): &(u32, u32, Value)| {
        let rule = id(names.map(|it| &it[1]), "RuleId", *rule);
        let variable = id(names.map(|it| &it[0]), "VariableId", *variable);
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
        ("dependencies", slice(program.dependencies.iter().map(|it| dependency(it, names)))),
    ];
    let fields = fields.map(|(name, value)| format!("{name}: {value},\n"));
    let literal = format!("Program {{\n{}}}", indented(&fields.concat()));
    items.constant("The program.", "PROGRAM", "Program<'static, Number>", literal);
}
