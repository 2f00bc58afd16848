//! Inlay hints: the plan's figures at the end of each line, one below the other.

use std::ops::RangeInclusive;

use gen_lsp_types as lsp;
use npl_dsl::editor::{Annotation, Figure};
use npl_dsl::{Exact, Status};
use unicode_width::UnicodeWidthStr;

use super::snapshot::Snapshot;

/// How many figures a line shows, and how many periods of one.
const SHOWN: usize = 6;
/// The significant digits of a figure. `npl solve` has more.
const DIGITS: usize = 6;
/// A line wider than this does not push its neighbours' hints to the right.
const WIDEST: usize = 140;
/// How many lines above and below are looked at for the widest.
const REACH: usize = 200;

/// The hints of some lines of the source file at position `file`.
pub(super) fn hints(
    snapshot: &Snapshot,
    file: usize,
    wanted: RangeInclusive<u32>,
) -> Vec<lsp::InlayHint> {
    let lines = snapshot.lines(file);
    let near =
        wanted.start().saturating_sub(REACH as u32)..=wanted.end().saturating_add(REACH as u32);
    let labels = labels(snapshot, file, near);
    let mut hints = Vec::new();
    for block in labels.chunk_by(|above, below| above.0 + 1 == below.0) {
        let widths = block.iter().map(|(line, _)| lines.line(*line).width());
        let widest = widths.clone().filter(|&width| width <= WIDEST).max().unwrap_or(0);
        for ((line, label), width) in
            block.iter().zip(widths).filter(|(it, _)| wanted.contains(&it.0))
        {
            hints.push(lsp::InlayHint {
                position: lines.position(lines.bytes(*line).end),
                label: format!("{}{label}", " ".repeat(widest.saturating_sub(width) + 1)).into(),
                padding_left: Some(true),
                padding_right: None,
                kind: None,
                text_edits: None,
                tooltip: None,
                data: None,
            });
        }
    }
    hints
}

/// Those of the lines that the plan has figures for, each with its figures in words.
pub(super) fn labels(
    snapshot: &Snapshot,
    file: usize,
    wanted: RangeInclusive<u32>,
) -> Vec<(u32, String)> {
    let Some(Ok(solution)) = snapshot.solved.get() else { return Vec::new() };
    let all = solution.plan.as_deref().unwrap_or_default();
    let place = |annotation: &Annotation| {
        let (file, bytes) = snapshot.locate(annotation.span);
        (file, snapshot.lines(file).line_of(bytes.start))
    };
    let first = all.partition_point(|it| place(it) < (file, *wanted.start()));
    let count = all[first..].partition_point(|it| place(it) <= (file, *wanted.end()));
    let label = |of_line: &[Annotation]| {
        let mut figures = of_line.iter().flat_map(|annotation| &annotation.figures);
        let mut parts: Vec<_> = figures.by_ref().take(SHOWN).map(worded).collect();
        parts.extend(figures.next().map(|_| "…".to_owned()));
        let is_caveat =
            solution.outcome.status != Status::Optimal && std::ptr::eq(&of_line[0], &all[0]);
        let caveat =
            is_caveat.then(|| format!("{}; the nearest plan has ", solution.outcome.status));
        (place(&of_line[0]).1, caveat.unwrap_or_default() + &parts.join(" · "))
    };
    all[first..first + count].chunk_by(|a, b| place(a) == place(b)).map(label).collect()
}

/// `flow 30`; with periods `flow 80, 80, 100`, or `flow 0 to 5` if they are many.
fn worded(Figure { name, values, .. }: &Figure) -> String {
    let [least, most] =
        [values.iter().min(), values.iter().max()].map(|it| it.unwrap_or(&Exact::ZERO).clone());
    let number = |value: &Exact| value.abridged(DIGITS);
    let values = match values.len() {
        _ if least == most => number(&least),
        ..=SHOWN => values.iter().map(number).collect::<Vec<_>>().join(", "),
        _ => format!("{} to {}", number(&least), number(&most)),
    };
    format!("{} {values}", if name.is_empty() { "=" } else { name })
}
