//! `npl curve`: the whole trade-off.

use std::time::Duration;

use npl_dsl::{Diagnostic, DiagnosticCode, Family, Outcome, Proof, Status};

use super::job::{Job, streamed, with_model};
use super::workbook;
use crate::arguments::{Curve, Format};
use crate::exit::{Exit, Failure};
use crate::present::curve::{self, CurveWriter};
use crate::present::output::write_to;
use crate::present::picture;
use crate::present::verdict::precision;

pub(crate) fn run(arguments: &Curve) -> Exit {
    let Curve { input, solving, output, .. } = arguments;
    with_model(input, solving, output.path.as_deref(), |job| {
        if job.model.has_map(&solving.query()) {
            return super::map::run(job, arguments);
        }
        let axes = job.model.axes(&solving.query())?;
        let shown = &arguments.show;
        let (outcome, time) = write_to(output.path.as_deref(), |out| match output.format {
            Format::Xlsx => stream(
                job,
                arguments,
                workbook::CurveBook::new(out, job, solving, output.path.as_deref(), axes, shown)?,
            ),
            Format::Table => stream(job, arguments, curve::Table::new(out, axes, shown)),
            Format::Json => stream(job, arguments, curve::Json::open(out, &job.frame, &axes)?),
            Format::Csv => stream(job, arguments, curve::Csv::open(out, &axes, shown)?),
            Format::Svg => stream(job, arguments, picture::CurveSvg::new(out, axes)),
        })?;
        Ok(job.finish(&outcome, time, output.format))
    })
}

/// Writes each point as it is found. Returns the time spent solving, less that spent writing and proving.
fn stream(
    job: &Job<'_>,
    arguments: &Curve,
    mut writer: impl CurveWriter,
) -> Result<(Outcome, Duration), Failure> {
    let Curve { solving, output, .. } = arguments;
    let progress =
        job.progress(output.path.is_none() && matches!(output.format, Format::Json | Format::Csv));
    let query = arguments.show.iter().fold(solving.query(), |query, name| query.show(name));
    let (query, mut kept) = (progress.follow(query), Vec::new());
    let (mut outcome, time) = streamed(|stream| {
        job.model.stream_curve(&query, |mut point| {
            if arguments.certify {
                let changes = std::mem::take(&mut point.changes);
                kept.push(point.clone());
                point.changes = changes;
            }
            stream.write(|| writer.point(point))
        })
    })?;
    if arguments.certify && outcome.status != Status::Stopped {
        certify(job.model.verify_curve(&query, &kept, &outcome), kept.is_empty(), &mut outcome)?;
    }
    progress.end();
    writer.close(&job.frame, &outcome, time)?;
    Ok((outcome, time))
}

/// Adds the proof to the outcome, or else withdraws it.
pub(super) fn certify(
    proof: Result<Proof, Diagnostic>,
    is_empty: bool,
    outcome: &mut Outcome,
) -> Result<(), Failure> {
    match proof {
        Ok(proof) => {
            let note =
                DiagnosticCode::VerifyCertified.note(format!("certified {}", precision(&proof)));
            outcome.notes.push(note.hint(proof.findings.join("\n")));
        }
        // The reason for there being no curve stands, where no proof of it could be tried.
        Err(flaw) if is_empty && flaw.typed_code() != DiagnosticCode::VerifyRefuted => {}
        Err(refusal) if refusal.typed_code().family() == Family::Usage => {
            return Err(refusal.into());
        }
        Err(flaw) => {
            let message = format!("the result could not be certified: {}", flaw.message);
            let hint = "do not rely on it; if no time limit is the cause, this is a fault in npl";
            outcome.status = Status::Stopped;
            outcome.reason = Some(DiagnosticCode::StoppedUncertified.error(message).hint(hint));
        }
    }
    Ok(())
}
