//! Tests of programs, `--vary` and exports to text.

mod exports;
mod mps;
mod precision;
mod reading;
mod solving;
mod vary;
mod verdicts;

/// A program in `x` and `y`. `head` holds its objective and any other statements.
fn program(head: &str, rules: &[&str]) -> String {
    let rules: String =
        rules.iter().zip(1..).map(|(rule, row)| format!("  r{row} | {rule}\n")).collect();
    format!("program\n{head}\nvariables\n  name\n  x\n  y\nconstraints\n  name | rule\n{rules}")
}
