//! `npl report`: one self-contained page with pictures.

use super::job::with_model;
use crate::arguments::{Format, Report};
use crate::exit::Exit;
use crate::present::output::write_to;
use crate::present::picture;

pub(crate) fn run(Report { input, solving, output }: &Report) -> Exit {
    with_model(input, solving, output.as_deref(), |job| {
        let progress = job.progress(false);
        let report = picture::report(&picture::Subject {
            model: job.model,
            file: job.sources.files().first().map_or("", |file| file.name()),
            set: &input.set,
            query: progress.follow(solving.query()),
            along: progress.follow(solving.places()),
            varied: solving.varied(),
        });
        let (time, (page, outcome)) = (progress.end(), report?);
        write_to(output.as_deref(), |out| Ok(writeln!(out, "{page}")?))?;
        Ok(job.finish(&outcome, time, Format::Table))
    })
}
