//! `npl curve` with several parameters: the map of regions.

use std::io::{self, Write};
use std::time::Duration;

use npl_dsl::program::Region;
use npl_dsl::{Outcome, Status};

use super::curve::certify;
use super::job::{Job, streamed};
use crate::arguments::{Curve, Format};
use crate::exit::{Exit, Failure, usage};
use crate::present::output::{Csv, Datum, write_to};
use crate::present::{map, picture};

pub(super) fn run(job: &Job<'_>, arguments: &Curve) -> Result<Exit, Failure> {
    let Curve { solving, output, show, .. } = arguments;
    if !show.is_empty() {
        return Err(usage(
            "`--show` takes a curve in one parameter",
            "a map's JSON has the whole plan of each region",
        ));
    }
    let axes = job.model.map_axes(&solving.query())?;
    if output.format == Format::Svg && axes.parameters.len() > 2 {
        return Err(usage(
            "a picture has room for two parameters",
            "fix the others, or use `npl report`, which has sliders for them",
        ));
    }
    // Polygons are listed in the order of their corners, so they are found first.
    if matches!(output.format, Format::Json | Format::Csv) && !map::has_corners(&axes) {
        let (outcome, time) = write_to(output.path.as_deref(), |out| {
            if output.format == Format::Csv {
                let (mut csv, mut count) = (Csv::new(out), 0);
                csv.row(&map::columns(&axes).into_iter().map(Datum::from).collect::<Vec<_>>())?;
                let found = stream(job, arguments, |region| {
                    count += 1;
                    map::rows(&axes, region, count).iter().try_for_each(|row| csv.row(row))
                })?;
                return Ok(csv.close().map(|()| found)?);
            }
            let mut json = job.frame.open_json(out)?;
            map::open_json(&mut json, &axes)?;
            let (outcome, time) =
                stream(job, arguments, |region| json.item(&map::record(&axes, region)))?;
            json.close_list()?;
            job.frame.close_json(json, &outcome, time)?;
            Ok((outcome, time))
        })?;
        return Ok(job.finish(&outcome, time, output.format));
    }
    let (mut map, time) = job.solve(|query| job.model.map(query))?;
    prove(job, arguments, &map.regions, &mut map.outcome)?;
    if output.format != Format::Svg {
        return job.present(&map, &map.outcome, time, output);
    }
    write_to(output.path.as_deref(), |out: &mut dyn Write| {
        Ok(writeln!(out, "{}", picture::map_svg(&map))?)
    })?;
    Ok(job.finish(&map.outcome, time, output.format))
}

/// Writes each region as it is found. Returns the time spent solving, less that spent writing and proving.
fn stream(
    job: &Job<'_>,
    arguments: &Curve,
    mut write: impl FnMut(&Region) -> io::Result<()>,
) -> Result<(Outcome, Duration), Failure> {
    let (progress, mut kept) = (job.progress(arguments.output.path.is_none()), Vec::new());
    let (mut outcome, time) = streamed(|stream| {
        job.model.stream_map(&progress.follow(arguments.solving.query()), |region| {
            let flow = stream.write(|| write(&region));
            kept.extend(arguments.certify.then_some(region));
            flow
        })
    })?;
    progress.end();
    prove(job, arguments, &kept, &mut outcome)?;
    Ok((outcome, time))
}

fn prove(
    job: &Job<'_>,
    arguments: &Curve,
    regions: &[Region],
    outcome: &mut Outcome,
) -> Result<(), Failure> {
    if !arguments.certify || outcome.status == Status::Stopped {
        return Ok(());
    }
    let proof = job.solve(|query| job.model.verify_map(query, regions, outcome));
    certify(proof.map(|(proof, _)| proof), regions.is_empty(), outcome)
}
