//! The lag of a link: a sign, a formula, and perhaps a unit as Microsoft Project writes it.

use super::Stated;
use super::read::Roll;
use crate::base::{Diagnostic, DiagnosticCode, Excerpt};
use crate::language::formula::{Value, compile};
use crate::language::sheet::{Reported, RowId, Sheet};
use crate::language::syntax::Cell;

pub(super) const SIGNS: [char; 4] = ['+', '-', '−', '–'];

/// Durations are taken to be in days wherever a lag says that it is.
const DAYS: [&str; 5] = ["d", "dy", "dys", "day", "days"];

/// The formula of a lag, and the word that follows its last number.
pub(super) fn split_unit(lag: &str) -> (&str, &str) {
    let before = lag.trim_end_matches(char::is_alphabetic);
    let formula = before.trim_end();
    // In `lag2b` the digit is part of a name.
    let stem = formula.trim_end_matches(|c: char| c.is_ascii_digit() || c == '.');
    let is_number =
        stem.len() < formula.len() && !stem.ends_with(|c: char| c.is_alphabetic() || c == '_');
    if is_number || formula.ends_with(')') { (formula, &lag[before.len()..]) } else { (lag, "") }
}

/// Whether a text that starts with a sign is one lag, and not a lag and then another predecessor.
pub(super) fn is_shaped(lag: &str, roll: &Roll) -> bool {
    let (formula, unit) = split_unit(lag);
    let is_apart = formula.len() + unit.len() < lag.len();
    if is_apart && unit != "d" && roll.names.find(unit).is_some() {
        return false;
    }
    let (mut depth, mut after_operand, mut spaced) = (0, false, false);
    for c in formula.chars() {
        if c.is_whitespace() {
            spaced = true;
            continue;
        }
        if depth == 0 && (matches!(c, ',' | ';') || after_operand && spaced && c.is_alphanumeric())
        {
            return false;
        }
        depth += i32::from(matches!(c, '(' | '[')) - i32::from(matches!(c, ')' | ']'));
        after_operand = c.is_alphanumeric() || matches!(c, ')' | ']' | '%' | '_');
        spaced = false;
    }
    depth == 0 && after_operand
}

/// The `1,5` of `3FS+1,5`, if a comma at this place, after a lag, could be a decimal mark.
pub(super) fn around_comma(cell: Excerpt<'_>, at: usize) -> Option<Excerpt<'_>> {
    let is_digit = |c: char| c.is_ascii_digit();
    let after = cell.text.get(at..)?.strip_prefix(',')?;
    let (stem, rest) =
        (cell.text[..at].trim_end_matches(is_digit), after.trim_start_matches(is_digit));
    let is_number = stem.len() < at
        && rest.len() < after.len()
        && !stem.ends_with(|c: char| c.is_alphabetic() || c == '_' || c == '.')
        && !rest.starts_with(|c: char| c.is_alphabetic() || c == '.' || SIGNS.contains(&c));
    is_number.then(|| cell.part(stem.len()..cell.text.len() - rest.len()))
}

pub(super) fn unreadable(lag: Excerpt<'_>) -> Diagnostic {
    DiagnosticCode::ProjectLag
        .error("this is not a lag")
        .label(lag.span, "cannot be read")
        .hint("write a link as `A`, `A SS+2` or `A FF-1`, with commas between links")
}

/// The lag's value, and the span of its formula.
pub(super) fn evaluate(
    sheet: &mut Sheet<'_>,
    row: RowId,
    lag: Excerpt<'_>,
) -> Result<Stated, Reported> {
    let (formula, unit) = split_unit(lag.text);
    let is_days = unit.is_empty() || DAYS.iter().any(|day| day.eq_ignore_ascii_case(unit));
    let is_share = formula.strip_suffix('%').is_some_and(|share| !share.contains('*'));
    if !is_days || is_share {
        let unit = if is_share { "%" } else { unit };
        let error = DiagnosticCode::ProjectLag.error(format!("a lag cannot be in `{unit}`"));
        return Err(sheet.refuse(
            error
                .label(lag.span, "this lag")
                .hint("write it as a plain number, in the unit of the durations"),
        ));
    }
    let span = lag.part(0..formula.len()).span;
    let text = formula.replacen(['−', '–'], "-", 1).into();
    let cell = Cell { text, span };
    if let Ok(value) = cell.text.parse() {
        return Ok(Stated { value, span });
    }
    let compiled = compile(&cell, sheet.report).ok_or(Reported)?;
    let value = match sheet.formula(&compiled, Some(row))? {
        Value::Finite(form) if form.terms.is_empty() => form.constant,
        // This notes how it moves with a varied `let`, or says why it cannot be a lag.
        _ => sheet.statement_number(&cell, "lag")?,
    };
    Ok(Stated { value, span })
}
