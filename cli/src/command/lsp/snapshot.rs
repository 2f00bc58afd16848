//! One version of a model, shared by the threads that solve it and answer for it.

use std::ops::{ControlFlow, Range};
use std::path::PathBuf;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, OnceLock};
use std::time::{Duration, Instant};

use gen_lsp_types::{self as lsp, Uri};
use npl_dsl::editor::{Annotation, Draft};
use npl_dsl::{Diagnostic, Query, Solution, SourceFile, Span};

use super::buffer::Buffer;
use super::positions::{Lines, line_starts};
use super::uri;

/// A model that takes longer to solve gets no hints, so that an open file cannot keep a core busy for ever.
pub(super) const TIME_LIMIT: Duration = Duration::from_secs(15);
/// A model that takes longer to read than this is not read once for every keystroke.
const SLOW: Duration = Duration::from_millis(20);

pub(super) struct Snapshot {
    pub(super) uri: Uri,
    pub(super) version: i32,
    pub(super) draft: Draft,
    pub(super) line_end: &'static str,
    /// Set when solving ends, unless it was cancelled.
    pub(super) solved: OnceLock<Result<Solution<Vec<Annotation>>, Diagnostic>>,
    /// For each source file, when first needed.
    starts: Vec<OnceLock<Vec<usize>>>,
    has_mark: bool,
    reading_time: Duration,
    is_stale: AtomicBool,
}

impl Snapshot {
    pub(super) fn read(
        uri: &Uri,
        version: i32,
        buffer: &Buffer,
        unsaved: Vec<(PathBuf, String)>,
    ) -> Self {
        let (start, text) = (Instant::now(), buffer.text());
        let draft = Draft::read(uri::to_path(uri), &text, unsaved);
        Self {
            uri: uri.clone(),
            version,
            line_end: buffer.line_end,
            solved: OnceLock::new(),
            starts: vec![OnceLock::new(); draft.reading().sources.files().len()],
            has_mark: text.starts_with('\u{feff}'),
            reading_time: start.elapsed(),
            is_stale: AtomicBool::new(false),
            draft,
        }
    }

    pub(super) fn is_slow(&self) -> bool {
        self.reading_time > SLOW
    }

    pub(super) fn is_stale(&self) -> bool {
        self.is_stale.load(Ordering::Relaxed)
    }

    /// Says that there is a newer text, which cancels solving.
    pub(super) fn outdate(&self) {
        self.is_stale.store(true, Ordering::Relaxed);
    }

    /// Waits as long as reading took, which lets a large model's next keystroke come first. Then solves.
    pub(super) fn solve(self: &Arc<Self>) {
        std::thread::sleep(self.reading_time);
        let this = self.clone();
        let observer = move |_| {
            if this.is_stale() { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
        };
        let query = Query::new().time_limit(TIME_LIMIT).observe(observer);
        if let Some(solved) =
            (!self.is_stale()).then(|| self.draft.solve(&query)).filter(|_| !self.is_stale())
        {
            let _ = self.solved.set(solved);
        }
    }

    pub(super) fn files(&self) -> &[SourceFile] {
        self.draft.reading().sources.files()
    }

    pub(super) fn paths(&self) -> &[PathBuf] {
        self.draft.reading().sources.paths()
    }

    /// The lines of the source file at this position. The model's own are at 0.
    pub(super) fn lines(&self, file: usize) -> Lines<'_> {
        let text = self.files().get(file).map_or("", SourceFile::text);
        let starts =
            self.starts.get(file).map_or(&[0][..], |it| it.get_or_init(|| line_starts(text)));
        Lines { text, starts, has_mark: self.has_mark && file == 0 }
    }

    /// The position of a span's source file, and its bytes there.
    pub(super) fn locate(&self, span: Span) -> (usize, Range<usize>) {
        let found = self.draft.reading().sources.locate(span).and_then(|(file, bytes)| {
            Some((self.files().iter().position(|it| std::ptr::eq(it, file))?, bytes))
        });
        found.unwrap_or((0, 0..0))
    }

    /// A span's range in its own file.
    pub(super) fn range(&self, span: Span) -> lsp::Range {
        let (file, bytes) = self.locate(span);
        self.lines(file).range(bytes)
    }

    /// For a span in a workbook: its sheet and cell, in words.
    pub(super) fn cell(&self, span: Span) -> Option<String> {
        let (file, bytes) = self.locate(span);
        let file = self.files().get(file)?;
        Some(format!(
            "{}, cell {}",
            file.name().rsplit(['/', '\\']).next()?,
            file.cell_at(bytes.start)?
        ))
    }

    /// Where an editor can show a span. One in a workbook is shown where the model names the file.
    pub(super) fn location(&self, span: Span) -> lsp::Location {
        match self.draft.import_of(span) {
            Some((named, _)) if self.cell(span).is_some() => self.location(named),
            Some((_, path)) => lsp::Location { uri: uri::of_path(path), range: self.range(span) },
            None => lsp::Location { uri: self.uri.clone(), range: self.range(span) },
        }
    }
}
