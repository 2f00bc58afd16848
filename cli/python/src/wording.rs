//! Diagnostics in the terms of the Python package, and as its exception.

use npl_dsl::{Control, Diagnostic, Mention, Outcome, Sources};
use pyo3::prelude::*;

use crate::answer::Answer;

/// The keyword or the method that a control is.
fn name(control: Control) -> Option<&'static str> {
    Some(match control {
        Control::Set => "set",
        Control::Column => "columns",
        Control::Sheet => "sheet",
        Control::Range => "range",
        Control::With => "with_files",
        Control::Encoding => "encoding",
        Control::At => "at",
        Control::Supply => "supply",
        Control::Vary => "vary",
        Control::Method => "method",
        Control::Exact => "exact",
        Control::TimeLimit => "time_limit",
        Control::Solve => "Model.solve",
        Control::Curve => "Model.curve",
        _ => return None,
    })
}

/// A string as Python would have it written.
fn quoted(text: &str) -> String {
    format!("\"{}\"", text.replace('\\', "\\\\").replace('"', "\\\"").replace('\n', "\\n"))
}

/// One keyword argument, for mentions of one control.
fn argument(mentions: &[Mention]) -> Option<String> {
    let control = mentions.first()?.control;
    let given = || mentions.iter().filter_map(|mention| mention.argument.as_deref());
    let entry = |text: &str| match text.split_once('=').unwrap_or((text, "")) {
        (key, "") => format!("{}: ...", quoted(key)),
        (key, value) => format!("{}: {}", quoted(key), quoted(value)),
    };
    let value = match control {
        _ if given().next().is_none() => return name(control).map(str::to_owned),
        Control::Set | Control::Column | Control::At | Control::Supply => {
            format!("{{{}}}", given().map(entry).collect::<Vec<_>>().join(", "))
        }
        Control::With => format!("[{}]", given().map(quoted).collect::<Vec<_>>().join(", ")),
        _ => quoted(given().next_back()?),
    };
    Some(format!("{}={value}", name(control)?))
}

/// Its remedies are added to its hint.
pub(crate) fn worded(diagnostic: &Diagnostic) -> Diagnostic {
    let plain = diagnostic.worded(|mention| {
        let words = argument(std::slice::from_ref(mention));
        words.map_or_else(|| mention.to_string(), |words| format!("`{words}`"))
    });
    let lead = match diagnostic.remedies().len() {
        0 => return plain,
        1 => "If that is what the file means, these arguments read it:",
        _ => {
            "Each of these lines of arguments reads the file; choose the one that says what it means:"
        }
    };
    let remedy = |remedy: &Vec<Mention>| {
        let mut mentions = remedy.clone();
        mentions.sort_by_key(|mention| name(mention.control));
        let arguments = mentions.chunk_by(|a, b| a.control == b.control).filter_map(argument);
        format!("  {}", arguments.collect::<Vec<_>>().join(", "))
    };
    let lines = plain.hint.iter().cloned().chain([lead.to_owned()]);
    let hint = lines.chain(diagnostic.remedies().iter().map(remedy)).collect::<Vec<_>>().join("\n");
    plain.hint(hint)
}

pub(crate) fn reword(outcome: &mut Outcome) {
    outcome.notes.iter_mut().chain(&mut outcome.reason).for_each(|it| *it = worded(it));
}

/// An `npl.Error`.
pub(crate) fn raised(py: Python<'_>, diagnostics: &[Diagnostic], sources: &Sources) -> PyErr {
    let found = Answer::of_diagnostics(diagnostics.iter().map(worded).collect(), sources);
    let error = py.import("npl._diagnostics").and_then(|it| it.call_method1("error", (found,)));
    error.map_or_else(|failure| failure, PyErr::from_value)
}
