//! A header for C99 and C++. Its data are inside `static inline` functions, so what
//! is not used costs no flash and draws no warning.

use std::fmt::Display;

use npl_core::network::Edge;

use super::Format;
use super::lower::{EdgeData, Lowered, Network, Rows};
use super::names::{Group, c_string, capitals, comment};

struct Header {
    /// The prefix of macros.
    upper: String,
    /// The prefix of functions and types.
    lower: String,
    text: String,
}

pub(super) fn write(preface: &str, prefix: &str, lowered: &Lowered, format: Format) -> String {
    let mut upper = capitals(prefix);
    let is_ours = upper.split('_').next() == Some("NPL");
    if is_ours || !upper.starts_with(|c: char| c.is_ascii_alphabetic()) {
        upper = capitals(&format!("model {upper}"));
    }
    let mut header = Header { lower: upper.to_lowercase(), upper, text: preface.to_owned() };
    let is_table = matches!(lowered, Lowered::Table(_));
    let guard = if is_table { "@P_TABLE_H" } else { "@P_NETWORK_H" };
    header.template(&format!("#ifndef {guard}\n#define {guard}"));
    match lowered {
        Lowered::Network(network) => header.network(network, format),
        Lowered::Table(table) => header.table(table, format),
        Lowered::Project(_) | Lowered::Program(_) => unreachable!("C is refused for them"),
    }
    header.add("#endif");
    header.text
}

fn array(declaration: &str, elements: impl IntoIterator<Item = impl Display>) -> String {
    let lines: String = elements.into_iter().map(|element| format!("    {element},\n")).collect();
    format!("  static const {declaration} = {{\n{lines}  }};\n")
}

impl Header {
    fn add(&mut self, block: impl Display) {
        self.text += &format!("\n{block}\n");
    }

    /// Adds text that holds no name of the model, with the prefixes for `@P` and `@p`.
    fn template(&mut self, block: &str) {
        self.add(block.replace("@P", &self.upper).replace("@p", &self.lower));
    }

    fn format(&mut self, format: Format) {
        let (fraction, one) = (format.fraction, format.one());
        self.template(&format!(
            "// A number is its value times @P_ONE.\n#define @P_FRACTION_BITS {fraction}\n#define @P_ONE INT{}_C({one})",
            format.width()
        ));
    }

    /// Numbers the members of the groups in one run.
    fn indices<'a>(&mut self, doc: &str, groups: impl IntoIterator<Item = &'a Group>) {
        let members = groups.into_iter().flat_map(|group| {
            group.members.iter().map(|member| (group.word.to_uppercase(), member))
        });
        let lines = members.enumerate().map(|(index, (word, member))| {
            format!(
                "\n#define {}_{word}_{} {index} // \"{}\"",
                self.upper,
                member.identifier,
                comment(&member.name)
            )
        });
        self.add(format!("// {doc}{}", lines.collect::<String>()));
    }

    fn names(&mut self, word: &str, names: impl Iterator<Item = String>) {
        let names: Vec<_> = names.map(|name| c_string(&name)).chain(["NULL".to_owned()]).collect();
        let (count, names) = (names.len() - 1, array("char *const names[]", &names));
        self.add(format!(
            "// Each {word}'s name in UTF-8, and NULL past the last.
static inline const char *{}_{word}_name(size_t index) {{\n{names}  return names[index > {count} ? {count} : index];\n}}",
            self.lower
        ));
    }

    fn network(&mut self, network: &Network, format: Format) {
        self.add("#include \"npl.h\"");
        self.format(format);
        let (nodes, [branches, sources, sinks]) =
            (network.nodes.members.len(), network.edges.each_ref().map(Vec::len));
        self.template(&format!(
            "#define @P_NODES {nodes}\n#define @P_BRANCHES {branches}\n#define @P_SOURCES {sources}\n#define @P_SINKS {sinks}

// The bytes to give to npl_init.
#define @P_BUFFER_SIZE NPL_BUFFER_SIZE(@P_NODES, @P_BRANCHES, @P_SOURCES, @P_SINKS)"
        ));
        self.indices("The nodes.", [&network.nodes]);
        self.indices("The edges.", &network.names);

        let (mut arrays, mut pointers) = (String::new(), Vec::new());
        for (edges, (name, kind)) in network.edges.iter().zip([
            ("branches", "branch"),
            ("sources", "source"),
            ("sinks", "sink"),
        ]) {
            let edge = |EdgeData { edge, ends, min, limit, cost, .. }: &EdgeData| {
                let [from, to] = ends.map(|node| {
                    format!(
                        "{}_NODE_{}",
                        self.upper, network.nodes.members[node as usize].identifier
                    )
                });
                let limit = limit
                    .as_ref()
                    .map_or("NPL_UNLIMITED".to_owned(), |limit| format!("NPL_LIMIT({limit})"));
                match edge {
                    Edge::Branch(_) => format!("{{{from}, {to}, {min}, {limit}, {cost}}}"),
                    Edge::Source(_) => format!("{{{to}, {min}, {limit}, {cost}}}"),
                    Edge::Sink(_) => format!("{{{from}, {min}, {limit}}}"),
                }
            };
            // C has no empty arrays.
            pointers.push(if edges.is_empty() { "NULL" } else { name });
            if !edges.is_empty() {
                arrays += &array(&format!("npl_{kind} {name}[]"), edges.iter().map(edge));
            }
        }
        self.template(&format!(
            "// The network, for npl_init.
static inline const npl_network *@p_network(void) {{
{arrays}  static const npl_network network = {{@P_NODES, @P_BRANCHES, @P_SOURCES, @P_SINKS, {}}};
  return &network;
}}",
            pointers.join(", ")
        ));
        let names = |group: &Group| group.members.clone().into_iter().map(|member| member.name);
        self.names("node", names(&network.nodes));
        self.names("edge", network.names.iter().flat_map(names));
    }

    fn table(&mut self, table: &Rows, format: Format) {
        let (bits, points, columns, jumps) =
            (format.width(), table.rows.len(), table.width(), table.jumps);
        self.add("#include <stdbool.h>\n#include <stddef.h>\n#include <stdint.h>");
        self.template(&format!("typedef int{bits}_t @p_number;"));
        self.format(format);
        self.template(&format!(
            "#define @P_POINTS {points}\n#define @P_COLUMNS {columns}
// Whether a plan holds up to the next breakpoint, or else changes steadily.\n#define @P_JUMPS {jumps}"
        ));
        self.indices("The columns of a plan.", &table.columns);
        self.names("column", table.column_names());
        let rows = table.rows.iter().map(|row| {
            format!("{{{}}}", row.iter().map(ToString::to_string).collect::<Vec<_>>().join(", "))
        });
        self.template(&format!(
            "// A breakpoint below @P_POINTS, in ascending order: its {}, its {}, and then its plan.
static inline const @p_number *@p_row(size_t point) {{\n{}  return rows[point];\n}}",
            comment(&table.axes.parameter),
            table.axes.objective,
            array("@p_number rows[@P_POINTS][2 + @P_COLUMNS]", rows)
        ));
        self.template(
            &include_str!("look_up.txt").trim_end().replace("UNSIGNED", &format!("uint{bits}_t")),
        );
    }
}
