//! Rust source. It uses only what `npl-core` documents, so it compiles against later releases.

mod horizon;
mod network;
mod program;
mod project;
mod table;
mod tree;

use std::fmt::Display;

use super::Format;
use super::lower::Lowered;
use super::names::{Group, comment};
use super::rounding::Value;

/// The items of the file, each after an empty line.
struct Items(String);

pub(super) fn write(preface: &str, lowered: &Lowered, format: Format) -> String {
    let mut items = Items(String::new());
    items.add(format_args!(
        "/// The format of every number.
pub type Number = ::npl_core::fixed::types::{format};

const fn n(bits: i{}) -> Number {{
    Number::from_bits(bits)
}}",
        format.width()
    ));
    match lowered {
        Lowered::Network(lowered) => network::write(&mut items, lowered, format),
        Lowered::Project(lowered) => project::write(&mut items, lowered, format),
        Lowered::Program(lowered) => program::write(&mut items, lowered),
        Lowered::Table(rows) => table::write(&mut items, rows, format),
        Lowered::Horizon(lowered) => horizon::write(&mut items, lowered, format),
        Lowered::Tree(lowered) => tree::write(&mut items, lowered, format),
    }
    // `include!` takes no inner attributes, so the items are in a module that can have outer ones.
    format!(
        "{preface}
#[allow(unused_imports, unreachable_pub)]
pub use self::exported::*;

#[rustfmt::skip]
#[allow(dead_code, unused_imports, unreachable_pub, clippy::all, clippy::pedantic)]
mod exported {{
{}}}
",
        indented(items.0.trim_start())
    )
}

fn indented(text: &str) -> String {
    text.lines().map(|line| format!("    {line}").trim_end().to_owned() + "\n").collect()
}

fn limit(limit: Option<&Value>) -> String {
    limit.map_or("Unlimited".to_owned(), |value| format!("Finite(n({value}))"))
}

/// A constructor's call, with those fields set that it does not take.
fn built(name: &str, arguments: &str, fields: &[Option<String>]) -> String {
    let fields: String = fields.iter().flatten().map(|field| format!("{field}, ")).collect();
    match fields.as_str() {
        "" => format!("{name}::new({arguments})"),
        _ => format!("{name} {{ {fields}..{name}::new({arguments}) }}"),
    }
}

/// A field for [`built`], unless it is zero.
fn field(name: &str, value: &Value) -> Option<String> {
    (value.bits != 0).then(|| format!("{name}: n({value})"))
}

/// A slice with one element on each line.
fn slice(elements: impl IntoIterator<Item = impl Display>) -> String {
    let lines: String = elements.into_iter().map(|element| format!("    {element},\n")).collect();
    format!("&[{}{lines}]", if lines.is_empty() { "" } else { "\n" })
}

/// The path of a member's constant.
fn path(group: &Group, index: impl TryInto<usize>) -> String {
    let member = &group.members[index.try_into().unwrap_or(0)];
    format!("{}::{}", group.word, member.identifier)
}

/// A position as `kind(index)`, or by its path if the file names it.
fn id(group: Option<&Group>, kind: &str, index: u32) -> String {
    group.map_or_else(|| format!("{kind}({index})"), |group| path(group, index))
}

impl Items {
    fn add(&mut self, item: impl Display) {
        self.0 += &format!("\n{item}\n");
    }

    fn constant(&mut self, doc: &str, name: &str, kind: &str, value: impl Display) {
        self.add(format_args!("/// {doc}\npub const {name}: {kind} = {value};"));
    }

    /// The alias for totals.
    fn cost(&mut self, format: Format) {
        let doubled = format.doubled();
        self.add(format_args!("/// A format for totals, to ask of `Total::to_fixed`.\npub type Cost = ::npl_core::fixed::types::{doubled};"));
    }

    /// A module with a constant of type `kind` for each member.
    fn module(&mut self, doc: &str, group: &Group, kind: &str, value: impl Fn(usize) -> String) {
        let constants = group.members.iter().enumerate().map(|(index, member)| {
            let (name, identifier) = (comment(&member.name), &member.identifier);
            format!("    /// \"{name}\"\n    pub const {identifier}: {kind} = {};\n", value(index))
        });
        let (word, constants) = (group.word, constants.collect::<String>());
        self.add(format_args!("/// {doc}\npub mod {word} {{\n    use super::*;\n{constants}}}"));
    }

    /// A [`module`](Self::module), and the list of its members' names.
    fn indices(&mut self, group: &Group, kind: &str, value: impl Fn(usize) -> String) {
        self.module(&format!("Each {} by name.", group.word), group, kind, value);
        self.names(group.word, group.members.iter().map(|member| member.name.clone()));
    }

    fn names(&mut self, word: &str, names: impl Iterator<Item = String>) {
        let (doc, name) =
            (format!("Each {word}'s name, by position."), format!("{}_NAMES", word.to_uppercase()));
        self.constant(&doc, &name, "&[&str]", slice(names.map(|name| format!("{name:?}"))));
    }
}
