//! A rolling horizon: its constants by period, its data, and a type with a setter for each input.

use super::{Items, indented, network, program, slice};
use crate::export::device::Format;
use crate::export::device::horizon::Layout;
use crate::export::device::lower::{Engine, Horizon};
use crate::export::device::names::{Setter, comment, grouped, setters};

pub(super) fn write(items: &mut Items, Horizon { layout, engine }: &Horizon, format: Format) {
    items.cost(format);
    items
        .add("use ::npl_core::horizon::{self, Carry, HorizonError, ItemId, Periods, Run, Status};");
    items.constant("The number of periods.", "PERIODS", "usize", layout.count);
    constants(items, layout);
    let (engine_type, start) = match engine {
        Engine::Network(..) => (
            "NetworkEngine",
            "of_network(network()?, (INPUTS, DEPENDENCIES), REPEATS, (memory.0.storage(), &mut memory.1))",
        ),
        Engine::Program(_) if layout.has_gains => {
            ("GainsEngine", "with_gains(PROGRAM, REPEATS, memory.storage())")
        }
        Engine::Program(_) => ("ProgramEngine", "of_program(PROGRAM, REPEATS, memory.storage())"),
    };
    let methods: String =
        setters(layout).map(setter).chain(layout.can_advance.then(|| ADVANCE.to_owned())).collect();
    let wrapper = include_str!("horizon.txt").trim_end().replace("ENGINE", engine_type);
    items.add(wrapper.replace("START", start).replace("METHODS", &indented(&methods)));
    repeats(items, layout);
    data(items, engine, layout.has_gains);
}

const ADVANCE: &str = "
/// Moves on by one period. Each takes the inputs and the plan of the next, and the last takes the inputs of the
/// one that has passed. With a plan in hand, each initial value becomes what it has at the end of the first period.
pub fn advance(&mut self) {
    self.0.advance();
}
";

fn setter(Setter { function, doc, index, is_series }: Setter) -> String {
    let (period, call) = match is_series {
        true => (
            "period: usize, ",
            format!("set_in_period({index}, period.try_into().unwrap_or(u32::MAX), value)"),
        ),
        false => ("", format!("set(ParameterId({index}), value)")),
    };
    format!(
        "\n/// {doc}\npub fn {function}(&mut self, {period}value: Number) -> Result<(), HorizonError> {{\n    self.0.{call}\n}}\n"
    )
}

fn constants(items: &mut Items, layout: &Layout) {
    for (group, all) in grouped(&layout.series) {
        let constants = group.members.iter().zip(all).map(|(member, series)| {
            let ids: Vec<_> = series.items.iter().map(|item| format!("ItemId({item})")).collect();
            let (kind, value) = match series.is_once {
                true => ("ItemId".to_owned(), ids.concat()),
                false => (format!("[ItemId; {}]", ids.len()), format!("[{}]", ids.join(", "))),
            };
            format!(
                "    /// \"{}\"\n    pub const {}: {kind} = {value};\n",
                comment(&member.name),
                member.identifier
            )
        });
        let (word, constants) = (group.word, constants.collect::<String>());
        items.add(format_args!(
            "/// Each {word} by name and period, for `Horizon::value`.\npub mod {word} {{\n    use super::*;\n{constants}}}"
        ));
    }
}

fn repeats(items: &mut Items, layout: &Layout) {
    let runs =
        layout.runs.iter().map(|[end, stride]| format!("Run {{ end: {end}, stride: {stride} }}"));
    let carried = layout.carried.iter().map(|[input, item]| {
        format!("Carry {{ input: ParameterId({input}), item: ItemId({item}) }}")
    });
    let periods = format!(
        "Periods::new({}, {}, {}, {})",
        layout.count,
        layout.columns.len(),
        slice(runs),
        slice(carried)
    );
    items.constant("How the model repeats.", "REPEATS", "Periods<'static>", periods);
}

fn data(items: &mut Items, engine: &Engine, has_gains: bool) {
    let (lowered, written, dependencies) = match engine {
        Engine::Network(network, written, dependencies) => (network, written, dependencies),
        Engine::Program(lowered) => {
            items.add(program::IMPORTS);
            program::data(items, lowered, None);
            return program::memory(items, lowered, has_gains);
        }
    };
    items.add(network::IMPORTS);
    items
        .add("use ::npl_core::program::{Dependency, Item, ParameterId, Side, Target, VariableId};");
    network::data(items, lowered, None);
    let inputs = slice(written.iter().map(|value| format!("n({value})")));
    items.constant("The inputs as they were written.", "INPUTS", "&[Number]", inputs);
    let dependencies = slice(dependencies.iter().map(|it| program::dependency(it, None)));
    items.constant(
        "How they move the edges.",
        "DEPENDENCIES",
        "&[Dependency<Number>]",
        dependencies,
    );
    items.add(format_args!(
        "/// Those slots, and room for the mins and the inputs.
#[derive(Clone, Debug)]
pub struct Memory({}, [Number; INPUTS.len()]);

impl Memory {{
    /// Unused slots.
    pub const EMPTY: Self = Self(FixedStorageWithMins::EMPTY, [n(0); INPUTS.len()]);
}}",
        network::SLOTS
    ));
}
