//! `npl verify`: whether a saved result is right.

use std::io::{self, Write};
use std::path::PathBuf;

use npl_dsl::verify::{Proof, Saved, verify};
use npl_dsl::{Diagnostic, Sources};

use crate::arguments::{Format, Input, Output, Solving};
use crate::diagnostics;
use crate::exit::{Exit, usage};
use crate::job::{conclude, is_standard_input, with_model};
use crate::output::{Datum, Json, safe, spare, write_to};

#[derive(Debug, clap::Args)]
#[command(after_help = "\
Example:
  npl solve water.npl --format json -o plan.json
  npl verify water.npl plan.json

A result records the --at, --supply, --set and --vary that it answers; those given here take their place.")]
pub(crate) struct Arguments {
    #[command(flatten)]
    input: Input,
    /// What `npl solve` or `npl curve` wrote with `--format json`; `-` is standard input
    result: PathBuf,
    #[command(flatten)]
    solving: Solving,
    #[command(flatten)]
    output: Output,
}

pub(crate) fn run(arguments: &Arguments) -> Exit {
    let Arguments { input, result, solving, output } = arguments;
    let fail = |failure| conclude(Err(failure), &Sources::default());
    if !matches!(output.format, Format::Table | Format::Json) {
        return fail(usage(
            "a verdict is text or JSON",
            "use `--format json`, or leave `--format` out",
        ));
    }
    if is_standard_input(&input.file) && is_standard_input(result) {
        return fail(usage(
            "the model and the result cannot both be standard input",
            "name a file for one of them",
        ));
    }
    let saved = match Saved::read(Some(result.as_path()).filter(|path| !is_standard_input(path))) {
        Ok(saved) => saved,
        Err(error) => return fail(error.into()),
    };
    let (input, solving) = match saved.query() {
        Ok(asked) => (
            Input { set: [saved.set(), input.set.clone()].concat(), ..input.clone() },
            solving.or(asked),
        ),
        Err(error) => return fail(error.into()),
    };
    with_model(&input, &solving, output.path.as_deref(), |job| {
        spare([result], output.path.as_deref())?;
        let progress = job.progress();
        let verdict =
            verify(job.model, &saved, &solving.query(), &mut |done| progress.proceed(done));
        progress.end();
        let verdict = match verdict {
            Err(error) if error.code != "npl::verify::refuted" => return Err(error.into()),
            verdict => verdict,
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
