//! Reads PSPLIB's projects, with one mode (`.sm`) or several (`.mm`). The first nonrenewable resource is a mode's cost.

use std::collections::HashMap;

use super::modes::{Chooser, Mode};
use crate::base::limits::{CELLS, ROWS, too_many_cells};
use crate::base::{Diagnostic, DiagnosticCode, Excerpt, Report, Span, Text};
use crate::language::schema::{ACTIVITIES, Kind, OPTIONS};
use crate::language::syntax::{Cell, Document, Row, Table};

const PRECEDENCES: &str = "PRECEDENCE RELATIONS";
const INFORMATION: &str = "PROJECT INFORMATION";
const DURATIONS: &str = "REQUESTS/DURATIONS";

fn is_title(line: &str, title: &str) -> bool {
    line.len() < 4 * title.len()
        && line
            .trim()
            .trim_end_matches(':')
            .split_whitespace()
            .map(str::to_uppercase)
            .eq(title.split(' '))
}

pub(super) fn recognises(text: &str) -> bool {
    const PREAMBLE: usize = 100;
    text.lines().take(PREAMBLE).any(|line| is_title(line, PRECEDENCES))
}

fn malformed(span: Span, message: impl Into<Text>, hint: &str) -> Diagnostic {
    DiagnosticCode::PsplibSyntax.error(message).label(span, "here").hint(hint)
}

/// The title of a section, and its lines between the column names and the closing stars.
fn section<'a>(
    text: Excerpt<'a>,
    title: &str,
) -> Result<(Span, impl Iterator<Item = Excerpt<'a>> + use<'a>), Diagnostic> {
    let mut lines = text.lines().map(Excerpt::trim).filter(|line| !line.text.is_empty());
    let missing = || {
        malformed(
            text.part(0..0).span,
            format!("the file has no `{title}:` section"),
            "is it a whole PSPLIB file?",
        )
    };
    let found = lines.find(|line| is_title(line.text, title)).ok_or_else(missing)?;
    let body =
        lines.skip_while(|line| line.text.starts_with(|c: char| c.is_alphabetic() || c == '-'));
    Ok((found.span, body.take_while(|line| !line.text.starts_with('*'))))
}

/// The whole numbers of a line, each with its place.
fn numbers(line: Excerpt<'_>) -> Result<Vec<(u32, Span)>, Diagnostic> {
    let number = |word: &str| {
        let start = word.as_ptr().addr() - line.text.as_ptr().addr();
        let span = line.span.part(start..start + word.len());
        word.parse().map(|number| (number, span)).map_err(|_| {
            malformed(span, "this is not a whole number", "a PSPLIB table holds only whole numbers")
        })
    };
    line.text.split_whitespace().take(CELLS).map(number).collect()
}

struct Job {
    number: u32,
    span: Span,
    after: String,
    /// How many modes it is said to have, and those that were read.
    count: u32,
    modes: Vec<Mode>,
}

#[derive(Default)]
struct Jobs {
    jobs: Vec<Job>,
    indices: HashMap<u32, usize>,
}

impl Jobs {
    fn find(&mut self, (number, span): (u32, Span)) -> Result<&mut Job, Diagnostic> {
        let unknown = || {
            malformed(
                span,
                format!("there is no job {number}"),
                "each job has a line among the precedence relations",
            )
        };
        Ok(&mut self.jobs[*self.indices.get(&number).ok_or_else(unknown)?])
    }

    fn read_precedences<'a>(
        &mut self,
        lines: impl Iterator<Item = Excerpt<'a>>,
    ) -> Result<(), Diagnostic> {
        let mut links = Vec::new();
        for line in lines {
            let numbers = numbers(line)?;
            let form = "a line has the job, its modes, how many successors it has, and those";
            let [(number, span), (modes, modes_span), (count, count_span), ref successors @ ..] =
                numbers[..]
            else {
                return Err(malformed(line.span, "this line is too short", form));
            };
            if modes == 0 {
                return Err(malformed(modes_span, "this job has no mode", form));
            } else if count as usize != successors.len() {
                return Err(malformed(
                    count_span,
                    format!("{} successors follow, not {count}", successors.len()),
                    form,
                ));
            } else if self.indices.insert(number, self.jobs.len()).is_some() {
                return Err(malformed(
                    span,
                    format!("job {number} is listed twice"),
                    "keep one line for each job",
                ));
            } else if self.jobs.len() >= ROWS || links.len() + successors.len() > CELLS {
                return Err(too_many_cells().label(span, "reached here"));
            }
            self.jobs.push(Job {
                number,
                span,
                after: String::new(),
                count: modes,
                modes: Vec::new(),
            });
            links.extend(successors.iter().map(|&successor| (number, successor)));
        }
        links.into_iter().try_for_each(|(number, successor)| {
            self.find(successor).map(|job| job.after += &format!("{number},"))
        })
    }

    /// `resources` is how many requests a line has, and `cost` which of them is the cost.
    fn read_modes<'a>(
        &mut self,
        lines: impl Iterator<Item = Excerpt<'a>>,
        resources: usize,
        cost: Option<usize>,
    ) -> Result<(), Diagnostic> {
        // A job's further modes stand on lines without its number.
        let mut unfinished = None;
        for line in lines {
            let numbers = numbers(line)?;
            let form = "a line has the job, its mode, its duration and its requests; a further mode leaves out the job";
            let (number, rest) = match (unfinished, &numbers[..]) {
                (Some(number), rest) if rest.len() == resources + 2 => (number, rest),
                (_, [number, rest @ ..]) => (*number, rest),
                (_, []) => continue,
            };
            let short = || malformed(line.span, "this line is too short", form);
            let &(duration, span) = rest.get(1).ok_or_else(short)?;
            let cost =
                cost.map_or(Ok(0), |at| rest.get(2 + at).map(|it| it.0).ok_or_else(short))?;
            let job = self.find(number)?;
            job.modes.push(Mode { duration: duration.into(), cost: cost.into(), span });
            if job.modes.len() > job.count as usize {
                let message = format!("job {} has more durations than modes", number.0);
                return Err(malformed(number.1, message, "keep one line for each mode"));
            }
            unfinished = (job.modes.len() < job.count as usize).then_some(number);
        }
        Ok(())
    }
}

/// The letters of the resources, from the line of column names: `R` for renewable, `N` for nonrenewable.
fn resources(text: Excerpt<'_>) -> Vec<char> {
    let mut lines = text.text.lines().skip_while(|line| !is_title(line, DURATIONS)).skip(1);
    let names = lines.find(|line| !line.trim().is_empty()).unwrap_or("").split_whitespace().skip(3);
    names.filter_map(|word| word.chars().next().filter(char::is_ascii_uppercase)).collect()
}

/// The project's release date, unless it is 0.
fn release(text: Excerpt<'_>) -> Option<Cell> {
    let line = section(text, INFORMATION).ok()?.1.next()?;
    let &(date, span) = numbers(line).ok()?.get(2)?;
    (date > 0).then(|| Cell::new(date.to_string(), span))
}

pub(super) fn read(text: Excerpt<'_>, report: &mut Report) -> Result<Document, Diagnostic> {
    let ((span, precedences), (requests, durations)) =
        (section(text, PRECEDENCES)?, section(text, DURATIONS)?);
    let mut jobs = Jobs::default();
    jobs.read_precedences(precedences)?;
    let (resources, has_modes) = (resources(text), jobs.jobs.iter().any(|job| job.count > 1));
    let cost = resources.iter().position(|&kind| kind == 'N').filter(|_| has_modes);
    jobs.read_modes(durations, resources.len(), cost)?;
    let (mut chooser, release) = (Chooser::new(Table::empty(&OPTIONS, span)), release(text));
    let row = |job: Job| {
        let [name, after] = [&job.number.to_string(), job.after.trim_end_matches(',')]
            .map(|it| Cell::new(it, job.span));
        let (read, count) = (job.modes.len(), job.count as usize);
        let normal =
            chooser.normal(&name, job.modes).filter(|_| read == count).ok_or_else(|| {
                let lack = if read == 0 {
                    "no duration".to_owned()
                } else {
                    format!("{read} of its {count} modes")
                };
                malformed(
                    job.span,
                    format!("job {} has {lack}", job.number),
                    "is the file cut short?",
                )
            })?;
        Ok(Row {
            span: job.span,
            cells: [name, after].into_iter().chain(normal).chain(release.clone()).collect(),
        })
    };
    let table = Table {
        header: ["name", "after", "duration", "cost", "release"]
            .map(|name| Cell::new(name, span).into())
            .into(),
        rows: jobs.jobs.into_iter().map(row).collect::<Result<_, Diagnostic>>()?,
        ..Table::empty(&ACTIVITIES, span)
    };
    let (message, read) = match cost {
        Some(_) => (
            "the first nonrenewable resource is the cost, and other resources are ignored",
            "only durations and `N 1` are read",
        ),
        None => ("resources are ignored", "only the durations are read"),
    };
    let hint = "the schedule keeps the precedences alone, so it may use more than is available";
    report.push(DiagnosticCode::PsplibResources.note(message).label(requests, read).hint(hint));
    let options = has_modes.then(|| chooser.finish(report));
    Ok(Document::of_tables(Kind::Project, span, [table].into_iter().chain(options).collect()))
}
