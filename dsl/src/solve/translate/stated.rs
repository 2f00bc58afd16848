//! The program that a query is about, for those who check an answer to it.

use super::{Posed, Purpose};
use crate::base::Diagnostic;
use crate::model::Model;
use crate::model::program::Program;
use crate::solve::{At, Query, usage};

/// The program of a plan, and where each of its parameters was asked to be.
pub(crate) fn stated_for_plan(
    model: &Model,
    query: &Query,
) -> Result<(Program, Vec<Option<At>>), Diagnostic> {
    let posed = Posed::new(model, query, Purpose::Plan)?;
    Ok((posed.program.into_owned(), posed.at))
}

/// The program of a curve, which has one parameter.
pub(crate) fn stated_for_curve(model: &Model, query: &Query) -> Result<Program, Diagnostic> {
    let posed = Posed::along_one(model, query)?;
    if posed.foremost.is_some() {
        let error = usage(
            "this curve follows the greatest or least flow or duration, which cannot be certified",
        );
        return Err(error.hint("give that flow or duration as a number, with `--at`"));
    }
    Ok(posed.program.into_owned())
}
