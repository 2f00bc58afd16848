//! Values given from outside a model: overridden `let`s, and formulas on their own.

use super::Options;
use crate::base::{
    Control, Diagnostic, DiagnosticCode, Exact, Report, Sources, Span, fold, text, usage,
};
use crate::language::formula::compile;
use crate::language::schema::Kind;
use crate::language::sheet::Sheet;
use crate::language::syntax::{Cell, Document, Statement};
use crate::model::program::names_a_let;
use crate::model::unknown_let;

/// Replaces the formula of each `let` that is set, and checks that a varied one exists.
pub(super) fn apply(
    options: &Options,
    mut lets: Vec<(&Cell, &mut Cell)>,
    sources: &mut Sources,
    report: &mut Report,
) {
    let names: Vec<&str> = lets.iter().map(|(name, _)| &*name.text).collect();
    let find = |name: &str| {
        names
            .iter()
            .position(|known| fold(known) == fold(name))
            .ok_or_else(|| unknown_let(name, &names))
    };
    for (name, value) in &options.set {
        let Some(file) = sources.add(format!("the value set for {name}"), value.clone()) else {
            continue;
        };
        let cell = Cell::from(file.whole().trim());
        match find(name) {
            Err(error) => report.push(error),
            Ok(_) if compile(&cell, &mut Report::default()).is_none() => report.push(
                DiagnosticCode::UsageValue
                    .error(format!("`{value}` is not a number or a formula"))
                    .hint(text!["write it like ", Control::Set.with(format!("{name}=1.5"))]),
            ),
            Ok(index) => *lets[index].1 = cell,
        }
    }
    if let Some(Err(error)) = options.vary.as_deref().filter(|name| names_a_let(name)).map(find) {
        report.push(error);
    }
}

/// Gives a project from a table file the `overhead`, or the `due` date and `penalty`, that is set or varied.
pub(super) fn declare_prices(options: &Options, document: &mut Document) -> Result<(), Diagnostic> {
    let asked = || options.set.iter().map(|(name, _)| name).chain(&options.vary);
    let [overhead, due, penalty] = ["overhead", "due", "penalty"]
        .map(|name| asked().any(|it| fold(it) == name).then(|| Cell::new(name, document.span)));
    let names = [&overhead, &due, &penalty].into_iter().flatten().cloned();
    let lets = names.map(|name| Statement::Let { name, formula: Cell::new("0", document.span) });
    let mut statements: Vec<Statement> = lets.collect();
    statements.extend(overhead.map(|rate| Statement::Overhead { rate }));
    match (due, penalty) {
        (Some(date), Some(penalty)) => statements.push(Statement::Due { date, penalty }),
        (None, None) => {}
        _ => {
            let hint = text![
                "give both, as in ",
                Control::Set.with("due=30"),
                " and ",
                Control::Set.with("penalty=500")
            ];
            return Err(usage("a `due` date and its `penalty` go together").hint(hint));
        }
    }
    let span = document.span;
    document.statements.extend(statements.into_iter().map(|statement| (span, statement)));
    Ok(())
}

/// Refuses the options for table files, where the file is none.
pub(super) fn refuse_table_options(options: &Options, is_model: bool) -> Result<(), Diagnostic> {
    let given = [
        (Control::Column, !options.columns.is_empty()),
        (Control::Sheet, options.sheet.is_some()),
        (Control::Range, options.range.is_some()),
        (Control::With, !options.with.is_empty()),
    ];
    let Some((option, _)) = given.into_iter().find(|&(_, is_given)| is_given) else {
        return Ok(());
    };
    let hint = if is_model {
        "in a model, write `TABLE from \"file\" sheet \"Name\" range A1:F20`, with bindings below it"
    } else {
        "leave it out"
    };
    Err(DiagnosticCode::UsageTableFile
        .error(text![option, " is only for a CSV file or a workbook"])
        .hint(hint))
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
        DiagnosticCode::UsageValue.error(format!("`{formula}` is not a number")).hint(cause)
    })
}
