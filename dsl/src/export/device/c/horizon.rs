//! A rolling horizon: its constants by period, its data, and a setter for each input.

use super::{Header, network, program};
use crate::export::device::Format;
use crate::export::device::horizon::Layout;
use crate::export::device::lower::{Engine, Horizon};
use crate::export::device::names::{Setter, comment, grouped, joined, setters};

pub(super) fn write(header: &mut Header, Horizon { layout, engine }: &Horizon, format: Format) {
    header.library(format);
    header.template(&format!(
        "typedef int{}_t @p_number;\n\n// An objective is its value times this.\n#define @P_OBJECTIVE_ONE INT64_C({})",
        format.width(),
        if format.width() == 32 { format.doubled() } else { format }.one()
    ));
    header.counts(&[("PERIODS", layout.count)]);
    constants(header, layout);
    let start = data(header, engine, layout.has_gains, format);
    repeats(header, layout);
    header.template(&include_str!("horizon.txt").trim_end().replace("START", &start));
    for Setter { function, doc, index, is_series } in setters(layout) {
        let (declared, call) = match is_series {
            true => (
                "uint32_t period, ",
                format!("npl_horizon_set_in_period(horizon, {index}, period, value)"),
            ),
            false => ("", format!("npl_horizon_set(horizon, {index}, value)")),
        };
        let prefix = &header.lower;
        header.add(format!(
            "// {doc}\nstatic inline npl_status {prefix}_{function}(npl_horizon *horizon, {declared}{prefix}_number value) {{
  return {call};\n}}"
        ));
    }
    if layout.can_advance {
        header.template(
            "// Moves on by one period: see npl_horizon_advance.
static inline npl_status @p_advance(npl_horizon *horizon) { return npl_horizon_advance(horizon); }",
        );
    }
}

fn constants(header: &mut Header, layout: &Layout) {
    for (group, all) in grouped(&layout.series) {
        let lines = (0..).zip(all).map(|(index, series)| {
            let (identifier, items) = (header.id(Some(&group), index), joined(&series.items));
            let definition = match series.is_once {
                true => format!("#define {identifier} {items}"),
                false => format!(
                    "static const uint32_t {identifier}[{}] = {{{items}}};",
                    series.items.len()
                ),
            };
            format!("\n{definition} // \"{}\"", comment(&series.name))
        });
        let (word, lines) = (group.word, lines.collect::<String>());
        header
            .add(format!("// Each {word} by name and period, for {}_value.{lines}", header.lower));
    }
}

/// Gives the start of the call that sets the horizon up.
fn data(header: &mut Header, engine: &Engine, has_gains: bool, format: Format) -> String {
    let (lowered, written, dependencies) = match engine {
        Engine::Network(network, written, dependencies) => (network, written, dependencies),
        Engine::Program(lowered) => {
            program::counts(header, lowered, has_gains, format);
            program::data(header, lowered, format);
            let kind = if has_gains { "_gains" } else { "" };
            return format!("npl_horizon_init{kind}_i{}(@p_program()", format.width());
        }
    };
    network::counts(header, lowered);
    header.template(&format!(
        "// The bytes to give to @p_init.
#define @P_BUFFER_SIZE NPL_HORIZON_BUFFER_SIZE(@P_NODES, @P_BRANCHES, @P_SOURCES, @P_SINKS, {})",
        written.len()
    ));
    network::data(header, lowered, None);
    let arrays = vec![
        ("npl_number".to_owned(), "written", written.iter().map(ToString::to_string).collect()),
        (
            "npl_dependency_i32".to_owned(),
            "dependencies",
            dependencies.iter().map(program::dependency).collect(),
        ),
    ];
    let counts = joined([written.len(), dependencies.len()]);
    header.constant(
        ("Its inputs as they were written, and how they move it.", "inputs"),
        "npl_inputs",
        &counts,
        arrays,
    );
    "npl_horizon_init(@p_network(), @p_inputs()".to_owned()
}

fn repeats(header: &mut Header, layout: &Layout) {
    let pairs =
        |pairs: &[[usize; 2]]| pairs.iter().map(|pair| format!("{{{}}}", joined(pair))).collect();
    let arrays = vec![
        ("npl_run".to_owned(), "runs", pairs(&layout.runs)),
        ("npl_carry".to_owned(), "carried", pairs(&layout.carried)),
    ];
    let counts =
        joined([layout.count, layout.columns.len(), layout.runs.len(), layout.carried.len()]);
    header.constant(("How it repeats.", "periods"), "npl_periods", &counts, arrays);
}
