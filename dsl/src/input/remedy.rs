//! Tries the options that a finding offers, and keeps those with which the file is read.

use std::path::{Path, PathBuf};

use super::{Options, Reading, table};
use crate::base::{Control, Diagnostic, DiagnosticCode, Mention, Severity};

/// A larger file is not read again, and so gets no offers.
pub(super) const LARGEST: usize = 2 << 20;
/// How often one file may be read again.
const TRIALS: usize = 12;
/// How many remedies a finding keeps.
const OFFERED: usize = 3;

/// Leaves each finding the remedies that work. One that leads to another refusal is joined to the remedies of that.
pub(super) fn try_all(
    reading: &mut Reading,
    options: &Options,
    read: Option<&dyn Fn(&Options) -> Reading>,
) {
    let mut trials = TRIALS;
    for finding in &mut reading.diagnostics {
        let offered = finding.take_remedies().into_iter();
        let mut kept: Vec<_> = offered
            .flat_map(|it| read.map(|read| proven(it, options, read, &mut trials)))
            .flatten()
            .collect();
        kept.truncate(OFFERED);
        finding.set_remedies(kept);
    }
}

/// Where supplies and demands are lacking, offers the table files in the same folder whose names suggest them.
pub(super) fn offer_neighbours(reading: &mut Reading, path: &Path) {
    const ENTRIES: usize = 500;
    let lacks_amounts = |it: &&mut Diagnostic| {
        matches!(it.typed_code(), DiagnosticCode::TableTerminals | DiagnosticCode::TableNoAmounts)
    };
    let Some((finding, folder)) =
        reading.diagnostics.iter_mut().find(lacks_amounts).zip(path.parent())
    else {
        return;
    };
    let is_candidate = |other: &PathBuf| {
        other != path
            && other.extension() == path.extension()
            && other
                .file_stem()
                .is_some_and(|stem| table::suggests_amounts(&stem.to_string_lossy()))
            && other.metadata().is_ok_and(|it| it.is_file() && it.len() <= LARGEST as u64)
    };
    let entries =
        Path::new(".").join(folder).read_dir().into_iter().flatten().flatten().take(ENTRIES);
    let mut files: Vec<PathBuf> =
        entries.map(|entry| folder.join(entry.file_name())).filter(is_candidate).collect();
    files.sort();
    let with =
        |files: &[PathBuf]| files.iter().map(|file| Control::With.with(file.display())).collect();
    let offers = match files.len() {
        0 => return,
        1 | 2 => vec![with(&files)],
        _ => files.chunks(1).take(OFFERED).map(with).collect(),
    };
    let own = finding.take_remedies();
    finding.set_remedies([offers, own].concat());
}

fn proven(
    remedy: Vec<Mention>,
    options: &Options,
    read: &dyn Fn(&Options) -> Reading,
    trials: &mut usize,
) -> Vec<Vec<Mention>> {
    let Some((left, changed)) = trials.checked_sub(1).zip(applied(&remedy, options)) else {
        return Vec::new();
    };
    *trials = left;
    let Reading { model: None, mut diagnostics, .. } = read(&changed) else {
        return vec![remedy];
    };
    let error = diagnostics.iter_mut().find(|finding| finding.severity == Severity::Error);
    let further = error.map(|error| error.take_remedies()).unwrap_or_default();
    further
        .into_iter()
        .flat_map(|more| proven([remedy.clone(), more].concat(), options, read, trials))
        .collect()
}

/// The options with a remedy added; `None` if it would contradict them.
fn applied(remedy: &[Mention], options: &Options) -> Option<Options> {
    let mut options = options.clone();
    for Mention { control, argument } in remedy {
        let argument = argument.clone()?;
        match control {
            Control::Column => {
                let (ours, theirs) = argument.split_once('=')?;
                options.columns.push((ours.to_owned(), theirs.to_owned()));
            }
            Control::With => options.with.push(argument.into()),
            Control::Sheet if options.sheet.is_none() => options.sheet = Some(argument),
            Control::Range if options.range.is_none() => options.range = Some(argument),
            _ => return None,
        }
    }
    Some(options)
}
