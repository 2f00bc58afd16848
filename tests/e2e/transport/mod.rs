//! Transport tables, the paper's network methods, `--supply`, and their traces.

mod methods;
mod supply;
mod tables;
mod traces;

/// A model from its lines, which are divided by `/`.
fn model(lines: &str) -> String {
    format!("{}\n", lines.replace('/', "\n"))
}

const METHODS: [&str; 3] = ["ford-fulkerson", "iri", "many-sources"];
