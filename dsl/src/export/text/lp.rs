//! Writes the CPLEX LP format.

use super::portable::{Portable, bounds};
use super::{Written, on_one_line};
use crate::base::{Diagnostic, Exact};
use crate::model::Model;

/// Terms are wrapped here, far within the 255 characters that every reader takes in a line.
const WIDTH: usize = 100;

/// Words that some reader takes for a keyword wherever they stand.
const RESERVED: &str = "min minimize minimise minimum max maximize maximise maximum subject such st s.t. st. \
    bound bounds free gen general generals int integer integers bin binary binaries semi semis sos end";

pub(super) fn lp(model: &Model) -> Result<Written, Diagnostic> {
    let mut out = Written::default();
    let Portable { program, columns, rows, objective } = Portable::of(model, "LP", word, &mut out)?;
    model.title().into_iter().for_each(|title| out.line(format!("\\ {}", on_one_line(title))));
    out.line(if program.maximize { "Maximize" } else { "Minimize" });
    // Every variable stands here, so that readers number them in the model's order.
    let costs = program.variables.iter().map(|variable| &variable.cost.constant);
    out.sum(&objective, columns.iter().zip(costs), "");
    out.line("Subject To");
    // GLPK and HiGHS read no range, so it is two constraints.
    let (mut taken, mut written) =
        (rows.iter().cloned().collect::<std::collections::HashSet<_>>(), 0);
    for (constraint, name) in program.constraints.iter().zip(&rows) {
        let sides = match bounds(&constraint.item) {
            [lower, upper] if lower == upper => [("=", lower), ("", None)],
            [lower, upper] => [("<=", upper), (">=", lower)],
        };
        let mut name = name.clone();
        for (index, (sense, limit)) in
            sides.into_iter().filter_map(|(sense, limit)| Some((sense, limit?))).enumerate()
        {
            while index > 0 && !taken.insert(name.clone()) {
                name += "_min";
            }
            let nothing =
                columns.first().filter(|_| constraint.terms.is_empty()).map(|it| (it, &ZERO));
            let terms = constraint.terms.iter().map(|(variable, term)| (&columns[*variable], term));
            let end = format!(" {sense} {}", out.decimal(limit));
            out.sum(&name, terms.chain(nothing), &end);
            written += 1;
        }
    }
    // GLPK needs a constraint.
    if let Some(first) = columns.first().filter(|_| written == 0) {
        out.line(format!(" always: 0 {first} >= 0"));
    }
    out.line("Bounds");
    for (variable, name) in program.variables.iter().zip(&columns) {
        let line = match bounds(&variable.item).map(|bound| bound.map(|bound| out.decimal(bound))) {
            [None, None] => format!(" {name} free"),
            [Some(lower), None] if lower == "0" => continue,
            [Some(lower), None] => format!(" {name} >= {lower}"),
            [lower, Some(upper)] if lower.as_ref() == Some(&upper) => format!(" {name} = {upper}"),
            [lower, Some(upper)] => {
                format!(" {} <= {name} <= {upper}", lower.as_deref().unwrap_or("-inf"))
            }
        };
        out.line(line);
    }
    out.line("End");
    Ok(out)
}

static ZERO: Exact = Exact::ZERO;

impl Written {
    fn sum<'a>(
        &mut self,
        label: &str,
        terms: impl Iterator<Item = (&'a String, &'a Exact)>,
        end: &str,
    ) {
        let mut line = format!(" {label}:");
        for (name, coefficient) in terms {
            let sign = if coefficient.is_negative() { '-' } else { '+' };
            let term = format!(" {sign} {} {name}", self.decimal(&coefficient.abs()));
            if line.len() + term.len() > WIDTH {
                self.line(std::mem::replace(&mut line, "  ".to_owned()));
            }
            line += &term;
        }
        self.line(line + end);
    }
}

/// A name of ASCII letters, digits and `_`, that no reader takes for a keyword or a number.
fn word(name: &str) -> String {
    let word = deunicode::deunicode(&name.replace('→', "to"))
        .replace(|c: char| !c.is_ascii_alphanumeric(), "_");
    let lower = word.to_ascii_lowercase();
    let is_number = lower.starts_with(|c: char| c.is_ascii_digit())
        || lower.starts_with("inf")
        || lower.starts_with("nan");
    if is_number || RESERVED.split_whitespace().any(|it| it == lower) {
        format!("_{word}")
    } else {
        word
    }
}
