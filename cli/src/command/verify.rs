//! `npl verify`: whether a saved result is right.

use std::io;

use npl_dsl::{DiagnosticCode, Saved, Sources};

use super::job::{conclude, with_model};
use crate::arguments::{Format, Input, Verify};
use crate::exit::{Exit, usage};
use crate::present::output::{is_standard_input, spare, write_to};
use crate::present::{diagnostics, verdict};

pub(crate) fn run(arguments: &Verify) -> Exit {
    let Verify { input, result, solving, output } = arguments;
    let fail = |failure| conclude(Err(failure), &Sources::default());
    if is_standard_input(&input.file) && is_standard_input(result) {
        return fail(usage(
            "the model and the result cannot both be standard input",
            "name a file for one of them",
        ));
    }
    let saved = if is_standard_input(result) {
        Saved::read_from("standard input", io::stdin().lock())
    } else {
        Saved::read_file(result)
    };
    let saved = match saved {
        Ok(saved) => saved,
        Err(error) => return fail(error.into()),
    };
    let input = Input {
        set: [saved.set(), input.set.clone()].concat(),
        places: saved.at(),
        ..input.clone()
    };
    with_model(&input, solving, output.path.as_deref(), |job| {
        spare([result], output.path.as_deref())?;
        let verdict = match job.solve(|query| job.model.verify_saved(query, &saved)) {
            Err(error) if error.typed_code() != DiagnosticCode::VerifyRefuted => {
                return Err(error.into());
            }
            verdict => verdict.map(|(proof, _)| proof),
        };
        write_to(output.path.as_deref(), |out| {
            Ok(if output.format == Format::Json {
                verdict::json(out, &verdict)
            } else {
                verdict::text(out, &verdict, &input.set)
            }?)
        })?;
        diagnostics::show(verdict.as_ref().err(), job.sources);
        Ok(if verdict.is_ok() { Exit::Solved } else { Exit::BadInput })
    })
}
