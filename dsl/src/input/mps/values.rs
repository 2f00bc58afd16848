//! The numbers of an MPS file, and what can be wrong with one.

use npl_core::program::Side;

use crate::base::{Diagnostic, DiagnosticCode, Exact, Excerpt, Span, Text};
use crate::model::program::{Affine, Program};

pub(crate) type Read<T = ()> = Result<T, Diagnostic>;

pub(crate) fn fault(
    code: DiagnosticCode,
    message: impl Into<Text>,
    span: Span,
    hint: &str,
) -> Diagnostic {
    code.error(message).label(span, "here").hint(hint)
}

pub(super) fn malformed(line: Span, hint: &str) -> Diagnostic {
    fault(DiagnosticCode::MpsSyntax, "this is not a valid MPS line", line, hint)
}

pub(super) fn not_linear(what: &str, span: Span) -> Diagnostic {
    let hint =
        "npl solves linear programs in continuous variables; remove this to solve the relaxation";
    fault(DiagnosticCode::MpsNotLinear, format!("this program has {what}"), span, hint)
}

pub(crate) fn number(field: Excerpt<'_>) -> Read<Exact> {
    // Fortran writes `1D3` for `1E3`.
    field.text.parse().or_else(|_| field.text.replace(['d', 'D'], "e").parse()).map_err(|error| {
        fault(
            DiagnosticCode::MpsNumber,
            format!("cannot read this value: {error}"),
            field.span,
            "write a plain decimal, like `12` or `-1.5e3`",
        )
    })
}

/// A bound, or `None` if it is unlimited on its own side: by convention, from 1e30 on.
pub(crate) fn limit(field: Excerpt<'_>, side: Side) -> Read<Option<Exact>> {
    let word = field.text.trim_start_matches(['+', '-']);
    if !word.eq_ignore_ascii_case("inf") && !word.eq_ignore_ascii_case("infinity") {
        let value = number(field)?;
        if value.abs() < Exact::from(10i128.pow(30)) {
            return Ok(Some(value));
        }
    }
    if field.text.starts_with('-') == (side == Side::Lower) {
        return Ok(None);
    }
    Err(fault(
        DiagnosticCode::ProgramUnreachableBound,
        "no value can reach this bound",
        field.span,
        "1e30 and above is unlimited",
    ))
}

/// Warns of the first limit that is a number here, and unlimited for some other solvers.
pub(crate) fn huge_limit(program: &Program) -> Option<Diagnostic> {
    let is_huge = |bound: &Affine| bound.constant.abs() >= Exact::from(10i128.pow(20));
    let item = program.items().find(|item| item.lower.iter().chain(&item.upper).any(is_huge))?;
    let message =
        format!("a limit of `{}` is 1e20 or more in size, and is read as that number", item.name);
    let hint = "HiGHS reads it as unlimited; write 1e30 if that is meant";
    Some(fault(DiagnosticCode::MpsHugeLimit, message, item.span?, hint).into_warning())
}

pub(super) fn unknown(what: &str, name: Excerpt<'_>, section: &str) -> Diagnostic {
    let hint = format!("it must first appear under {section}; letter case matters");
    fault(
        DiagnosticCode::MpsUnknownName,
        format!("there is no {what} `{}`", name.text),
        name.span,
        &hint,
    )
}

pub(super) fn repeated(what: &str, span: Span) -> Diagnostic {
    fault(DiagnosticCode::MpsRepeated, format!("{what} is given twice"), span, "remove one")
}
