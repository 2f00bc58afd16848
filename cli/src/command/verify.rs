//! `npl verify`: whether a saved result is right.

use std::io::{self, Write};

use npl_dsl::DiagnosticCode;
use npl_dsl::{Diagnostic, Sources};
use npl_dsl::{Proof, Saved};

use super::job::{conclude, with_model};
use crate::arguments::{Format, Input, Verify};
use crate::exit::{Exit, usage};
use crate::present::diagnostics;
use crate::present::output::{Datum, Json, is_standard_input, safe, spare, write_to};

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
                json(out, &verdict)
            } else {
                text(out, &input, &verdict)
            }?)
        })?;
        diagnostics::show(verdict.as_ref().err(), job.sources);
        Ok(if verdict.is_ok() { Exit::Solved } else { Exit::BadInput })
    })
}

/// How closely a proof holds, to follow a word like "Verified".
pub(crate) fn precision(proof: &Proof) -> String {
    match &proof.tolerance {
        None => "in exact arithmetic".to_owned(),
        Some(tolerance) => format!("to a relative tolerance of {:e}", tolerance.to_f64()),
    }
}

fn text(out: &mut dyn Write, input: &Input, verdict: &Result<Proof, Diagnostic>) -> io::Result<()> {
    let Ok(proof) = verdict else {
        return writeln!(out, "Refuted.");
    };
    let set: String =
        input.set.iter().map(|(name, formula)| format!(", with {name} = {formula}")).collect();
    writeln!(out, "Verified {}{}.", precision(proof), safe(&set))?;
    proof.findings.iter().try_for_each(|finding| writeln!(out, "  {}", safe(finding)))
}

fn json(out: &mut dyn Write, verdict: &Result<Proof, Diagnostic>) -> io::Result<()> {
    let mut json = Json::open(out)?;
    json.field("verified", verdict.is_ok())?;
    match verdict {
        Ok(proof) => {
            json.field("tolerance", proof.tolerance.clone().unwrap_or_default())?;
            json.field(
                "findings",
                proof.findings.iter().map(String::as_str).collect::<Datum<'_>>(),
            )?;
        }
        Err(refutation) => json.field("reason", refutation.message.as_str())?,
    }
    json.close()
}
