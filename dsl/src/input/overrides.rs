//! Values given on the command line: `--set`, `--vary`, and formulas as arguments.

use super::Options;
use crate::base::{Diagnostic, Exact, Report, Sources, Span, closest, fold, listed};
use crate::language::formula::compile;
use crate::language::schema::Kind;
use crate::language::sheet::Sheet;
use crate::language::syntax::{Cell, Document, Statement};

/// Replaces the formula of each `let` that is set, and checks that a varied one exists.
pub(super) fn apply(
    options: &Options,
    statements: &mut [(Span, Statement)],
    sources: &mut Sources,
    report: &mut Report,
) {
    let mut lets: Vec<(&Cell, &mut Cell)> = Vec::new();
    for (_, statement) in statements {
        if let Statement::Let { name, formula } = statement {
            lets.push((name, formula));
        }
    }
    let names: Vec<&str> = lets.iter().map(|(name, _)| &*name.text).collect();
    let find = |name: &str| {
        names
            .iter()
            .position(|known| fold(known) == fold(name))
            .ok_or_else(|| unknown_let(name, &names))
    };
    for (name, value) in &options.set {
        let Some(file) = sources.add(format!("--set {name}"), value.clone()) else {
            continue;
        };
        let cell = Cell::from(file.whole().trim());
        match find(name) {
            Err(error) => report.push(error),
            Ok(_) if compile(&cell, &mut Report::default()).is_none() => report.push(
                Diagnostic::error(
                    "npl::usage::value",
                    format!("`{value}` is not a number or a formula"),
                )
                .hint(format!("write it like `--set {name}=1.5`")),
            ),
            Ok(index) => *lets[index].1 = cell,
        }
    }
    // `cost:COLUMN` and `rhs:ROW` name a number of a program, not a `let`.
    if let Some(Err(error)) = options.vary.as_deref().filter(|name| !name.contains(':')).map(find) {
        report.push(error);
    }
}

/// Refuses the options for table files, where the file is none.
pub(super) fn refuse_table_options(options: &Options, is_model: bool) -> Result<(), Diagnostic> {
    let given = [
        ("--column", !options.columns.is_empty()),
        ("--sheet", options.sheet.is_some()),
        ("--range", options.range.is_some()),
    ];
    let Some((option, _)) = given.into_iter().find(|&(_, is_given)| is_given) else {
        return Ok(());
    };
    let hint = if is_model {
        "in a model, write `TABLE from \"file\" sheet \"Name\" range A1:F20`, with bindings below it"
    } else {
        "leave it out"
    };
    Err(Diagnostic::error(
        "npl::usage::table_file",
        format!("`{option}` is only for a CSV file or a workbook"),
    )
    .hint(hint))
}

fn unknown_let(name: &str, known: &[&str]) -> Diagnostic {
    let otherwise = if known.is_empty() {
        "it names no values".to_owned()
    } else {
        format!("it has {}", listed(known))
    };
    Diagnostic::error("npl::usage::unknown_let", format!("the model has no `let {name}`"))
        .suggest(closest(name, known.iter().copied()), otherwise)
}

/// The value of a formula that names nothing, such as `1000/3` or `5%`.
///
/// # Errors
/// If the text is no such formula, or its value is not a finite number.
pub fn evaluate(formula: &str) -> Result<Exact, Diagnostic> {
    let span = Span { start: 0, end: formula.len() as u32 };
    let document = Document::of_tables(Kind::Network, span, Vec::new());
    let mut report = Report::default();
    let mut sheet = Sheet::new(&document, None, &mut report);
    *sheet.report = Report::default();
    sheet.statement_number(&Cell { text: formula.into(), span }, "argument").map_err(|_| {
        let cause = report.into_sorted().pop().map(|cause| cause.message).unwrap_or_default();
        Diagnostic::error("npl::usage::value", format!("`{formula}` is not a number")).hint(cause)
    })
}
