//! `npl check`: every error and warning, without solving.

use super::job::{with_reading, worst};
use crate::arguments::{Format, Inspection};
use crate::exit::Exit;
use crate::present::findings;
use crate::present::output::{Csv, write_to};

pub(crate) fn run(Inspection { input, output }: &Inspection) -> Exit {
    with_reading(input, output.path.as_deref(), None, |reading, _| {
        write_to(output.path.as_deref(), |out| match output.format {
            Format::Json => Ok(findings::json(out, reading)?),
            Format::Csv => Ok(Csv::listing(out, findings::csv(reading))?),
            _ => Ok(findings::summary(out, reading)?),
        })?;
        Ok(worst(&reading.diagnostics))
    })
}
