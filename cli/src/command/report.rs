//! `npl report`: one self-contained page with pictures.

use std::path::PathBuf;

use crate::arguments::{Input, Solving};
use crate::exit::Exit;
use crate::job::with_model;
use crate::output::write_to;
use crate::picture;

#[derive(Debug, clap::Args)]
#[command(
    after_help = "Examples:\n  npl report house.npl -o house.html\n  npl report water.npl --vary pumping --from 0 --to 1 -o pumping.html"
)]
pub(crate) struct Arguments {
    #[command(flatten)]
    input: Input,
    #[command(flatten)]
    solving: Solving,
    /// Write the page to a file, replacing it only once it is whole
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
}

pub(crate) fn run(Arguments { input, solving, output }: &Arguments) -> Exit {
    with_model(input, solving, output.as_deref(), |job| {
        let progress = job.progress();
        let report = picture::report(job, &mut |done| progress.proceed(done));
        let (time, (page, outcome)) = (progress.end(), report?);
        write_to(output.as_deref(), |out| Ok(writeln!(out, "{page}")?))?;
        Ok(job.finish(&outcome, time, false))
    })
}
