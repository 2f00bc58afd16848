//! Reads PSPLIB's single-mode projects (`.sm`), without their resources.

use std::collections::HashMap;

use crate::base::limits::{CELLS, ROWS, too_many_cells};
use crate::base::{Diagnostic, DiagnosticCode, Excerpt, Report, Span, Text};
use crate::language::schema::{ACTIVITIES, Kind};
use crate::language::syntax::{Cell, Document, Row, Table};

const PRECEDENCES: &str = "PRECEDENCE RELATIONS";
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
            "is it a whole PSPLIB .sm file?",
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
    duration: Option<Cell>,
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
            if modes != 1 {
                return Err(malformed(
                    modes_span,
                    "this job does not have exactly one mode",
                    "only single-mode files are read",
                ));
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
            self.jobs.push(Job { number, span, after: String::new(), duration: None });
            links.extend(successors.iter().map(|&successor| (number, successor)));
        }
        links.into_iter().try_for_each(|(number, successor)| {
            self.find(successor).map(|job| job.after += &format!("{number},"))
        })
    }

    fn read_durations<'a>(
        &mut self,
        lines: impl Iterator<Item = Excerpt<'a>>,
    ) -> Result<(), Diagnostic> {
        for line in lines {
            let [job, _, (duration, span), ..] = numbers(line)?[..] else {
                return Err(malformed(
                    line.span,
                    "this line is too short",
                    "a line has the job, its mode, its duration and its requests",
                ));
            };
            if self.find(job)?.duration.replace(Cell::new(duration.to_string(), span)).is_some() {
                return Err(malformed(
                    job.1,
                    format!("job {} has two durations", job.0),
                    "keep one line for each job",
                ));
            }
        }
        Ok(())
    }
}

pub(super) fn read(text: Excerpt<'_>, report: &mut Report) -> Result<Document, Diagnostic> {
    let ((span, precedences), (requests, durations)) =
        (section(text, PRECEDENCES)?, section(text, DURATIONS)?);
    let mut jobs = Jobs::default();
    jobs.read_precedences(precedences)?;
    jobs.read_durations(durations)?;
    let row = |job: Job| {
        let duration = job.duration.ok_or_else(|| {
            malformed(
                job.span,
                format!("job {} has no duration", job.number),
                "is the file cut short?",
            )
        })?;
        let cells = vec![
            Cell::new(job.number.to_string(), job.span),
            Cell::new(job.after.trim_end_matches(','), job.span),
            duration,
        ];
        Ok(Row { span: job.span, cells })
    };
    let table = Table {
        header: ["name", "after", "duration"].map(|name| Cell::new(name, span).into()).into(),
        rows: jobs.jobs.into_iter().map(row).collect::<Result<_, Diagnostic>>()?,
        ..Table::empty(&ACTIVITIES, span)
    };
    let note = DiagnosticCode::PsplibResources.note("resources are ignored");
    report
        .push(note.label(requests, "only the durations are read").hint(
            "the schedule keeps the precedences alone, so it may use more than is available",
        ));
    Ok(Document::of_tables(Kind::Project, span, vec![table]))
}
