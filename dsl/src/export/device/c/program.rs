//! A general program for the C library.

use npl_core::program::{Item, RuleId, Side, Target, VariableId};

use super::{Header, limit, written};
use crate::export::device::Format;
use crate::export::device::lower::{Dependency, Program};
use crate::export::device::rounding::Value;

pub(super) fn write(header: &mut Header, program: &Program, format: Format) {
    let ([variables, rules, parameters], bits) = (&program.names, format.width());
    header.library(format);
    counts(header, program, false, format);
    header.indices("The items: the variables, and then the rules.", [variables, rules]);
    header.indices("The parameters.", [parameters]);
    let ranges = parameters.members.iter().zip(&program.parameters).flat_map(|(member, it)| {
        let ends = ["FROM", "TO"].into_iter().zip(&it.range);
        ends.filter_map(|(end, value)| {
            Some(format!("\n#define @P_{end}_{} ({})", member.identifier, value.as_ref()?))
        })
    });
    header.template(&format!("// The ends of their ranges.{}", ranges.collect::<String>()));
    data(header, program, format);
    header.template(&format!(
        "// Sets up a solver for it, in a buffer of @P_BUFFER_SIZE bytes.
static inline npl_status @p_init(void *buffer, size_t size, npl_solver **solver) {{
  return npl_solver_init_i{bits}(@p_program(), buffer, size, solver);
}}"
    ));
    header.names("item", written(variables).chain(written(rules)));
}

pub(super) fn counts(header: &mut Header, program: &Program, has_gains: bool, format: Format) {
    header.counts(&[
        ("VARIABLES", program.variables.len()),
        ("RULES", program.rules.len()),
        ("ENTRIES", program.entries.len()),
        ("PARAMETERS", program.parameters.len()),
    ]);
    let bits = format.width();
    let extra = match program.finding.extra_slots {
        0 => String::new(),
        slots => format!(" + {}", slots * (bits as usize / 8 + size_of::<u32>())),
    };
    let (kind, entries) = if has_gains { ("GAINS", "") } else { ("PROGRAM", "@P_ENTRIES, ") };
    header.template(&format!(
        "// The bytes to give to @p_init.
#define @P_BUFFER_SIZE (NPL_{kind}_BUFFER_SIZE(int{bits}_t, @P_VARIABLES, @P_RULES, {entries}@P_PARAMETERS){extra})"
    ));
}

pub(super) fn dependency((parameter, target, rate): &Dependency) -> String {
    let item = |item| match item {
        Item::Variable(VariableId(id)) => format!("NPL_VARIABLE({id})"),
        Item::Rule(RuleId(id)) => format!("NPL_RULE({id})"),
    };
    let target = match *target {
        Target::Constant => "NPL_CONSTANT".to_owned(),
        Target::Cost(VariableId(id)) => format!("NPL_COST({id})"),
        Target::Bound(bounded, Side::Lower) => format!("NPL_LOWER({})", item(bounded)),
        Target::Bound(bounded, Side::Upper) => format!("NPL_UPPER({})", item(bounded)),
        Target::Bounds(bounded) => format!("NPL_BOTH({})", item(bounded)),
    };
    format!("{{{parameter}, {target}, {rate}}}")
}

pub(super) fn data(header: &mut Header, program: &Program, format: Format) {
    let bounds =
        |bounds: &[Option<Value>; 2]| bounds.each_ref().map(|it| limit(it.as_ref())).join(", ");
    let kind = |name| format!("npl_{name}_i{}", format.width());
    let variables =
        program.variables.iter().map(|(range, cost)| format!("{{{}, {cost}}}", bounds(range)));
    let entries = program
        .entries
        .iter()
        .map(|(rule, variable, value)| format!("{{{rule}, {variable}, {value}}}"));
    let starts = program.parameters.iter().map(|it| it.start.to_string());
    let arrays = vec![
        (kind("variable"), "variables", variables.collect()),
        (
            kind("rule"),
            "rules",
            program.rules.iter().map(|it| format!("{{{}}}", bounds(it))).collect(),
        ),
        (kind("entry"), "entries", entries.collect()),
        (format!("int{}_t", format.width()), "parameters", starts.collect()),
        (kind("dependency"), "dependencies", program.dependencies.iter().map(dependency).collect()),
    ];
    let fields = format!(
        "{}, {}, @P_VARIABLES, @P_RULES, @P_ENTRIES, @P_PARAMETERS, {}",
        u8::from(program.maximize),
        program.constant,
        program.dependencies.len()
    );
    header.constant(("The program.", "program"), &kind("program"), &fields, arrays);
}
