//! A header for C99 and C++. Its data are inside `static inline` functions, so what
//! is not used costs no flash and draws no warning.

mod horizon;
mod network;
mod program;
mod project;
mod table;
mod tree;

use std::fmt::Display;

use super::Format;
use super::lower::Lowered;
use super::names::{Group, c_string, capitals, comment};
use super::rounding::Value;

/// The type of an array's elements, its name, and the elements.
type Array = (String, &'static str, Vec<String>);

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
    let guard = match lowered {
        Lowered::Network(_) => "NETWORK",
        Lowered::Project(_) => "PROJECT",
        Lowered::Program(_) => "PROGRAM",
        Lowered::Horizon(_) => "HORIZON",
        Lowered::Table(_) | Lowered::Tree(_) => "TABLE",
    };
    header.template(&format!("#ifndef @P_{guard}_H\n#define @P_{guard}_H"));
    match lowered {
        Lowered::Network(lowered) => network::write(&mut header, lowered, format),
        Lowered::Project(lowered) => project::write(&mut header, lowered, format),
        Lowered::Program(lowered) => program::write(&mut header, lowered, format),
        Lowered::Horizon(lowered) => horizon::write(&mut header, lowered, format),
        Lowered::Table(lowered) => table::write(&mut header, lowered, format),
        Lowered::Tree(lowered) => tree::write(&mut header, lowered, format),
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

    /// The start of a header for the C library.
    fn library(&mut self, format: Format) {
        self.add("#include \"npl.h\"");
        self.format(format);
    }

    /// The start of a header that needs no library.
    fn stand_alone(&mut self, format: Format) {
        self.add("#include <stdbool.h>\n#include <stddef.h>\n#include <stdint.h>");
        self.template(&format!("typedef int{}_t @p_number;", format.width()));
        self.format(format);
    }

    /// A macro for each count.
    fn counts(&mut self, counts: &[(&str, usize)]) {
        let lines: Vec<_> =
            counts.iter().map(|(name, count)| format!("#define @P_{name} {count}")).collect();
        self.template(&lines.join("\n"));
    }

    /// A function that gives a constant of the library's type `kind`. Its `fields` are followed by
    /// a pointer to each array, which is given by its elements' type, its name and its elements.
    fn constant(
        &mut self,
        (doc, name): (&str, &str),
        kind: &str,
        fields: &str,
        arrays: Vec<Array>,
    ) {
        let (mut declared, mut pointers) = (String::new(), Vec::new());
        for (kind, name, elements) in arrays {
            // C has no empty arrays.
            pointers.push(if elements.is_empty() { "NULL" } else { name });
            if !elements.is_empty() {
                declared += &array(&format!("{kind} {name}[]"), elements);
            }
        }
        self.template(&format!(
            "// {doc}\nstatic inline const {kind} *@p_{name}(void) {{
{declared}  static const {kind} {name} = {{{fields}, {}}};\n  return &{name};\n}}",
            pointers.join(", ")
        ));
    }

    /// A member's macro, or its position if the file has no names.
    fn id(&self, group: Option<&Group>, index: u32) -> String {
        group.map_or(index.to_string(), |group| {
            format!(
                "{}_{}_{}",
                self.upper,
                group.word.to_uppercase(),
                group.members[index as usize].identifier
            )
        })
    }
}

fn limit(limit: Option<&Value>) -> String {
    limit.map_or("NPL_UNLIMITED".to_owned(), |limit| format!("NPL_LIMIT({limit})"))
}

fn written(group: &Group) -> impl Iterator<Item = String> {
    group.members.iter().map(|member| member.name.clone())
}
