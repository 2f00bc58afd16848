//! The texts that a model was read from, and places in them.

use std::ops::Range;

use super::Address;

/// A stretch of one of the [`Sources`]. All files share one range of offsets.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Span {
    pub(crate) start: u32,
    pub(crate) end: u32,
}

impl Span {
    /// The part of this span at these byte offsets from its start, cut off at its end.
    pub(crate) fn part(self, range: Range<usize>) -> Self {
        let at = |offset: usize| (self.start as usize + offset).min(self.end as usize) as u32;
        Self { start: at(range.start), end: at(range.end) }
    }

    /// The bytes that it covers, if it is in the first file.
    pub(crate) fn range(self) -> Range<usize> {
        self.start as usize..self.end as usize
    }

    /// Whether a cursor at this offset is in it, or at one of its ends.
    pub(crate) fn touches(self, offset: usize) -> bool {
        (self.start as usize..=self.end as usize).contains(&offset)
    }

    /// The least span that covers both, which must be in one file.
    pub(crate) fn to(self, other: Self) -> Self {
        Self { start: self.start.min(other.start), end: self.end.max(other.end) }
    }
}

/// A piece of a source text with its place.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Excerpt<'a> {
    pub(crate) text: &'a str,
    pub(crate) span: Span,
}

impl<'a> Excerpt<'a> {
    pub(crate) fn part(self, range: Range<usize>) -> Self {
        Self { text: &self.text[range.clone()], span: self.span.part(range) }
    }

    pub(crate) fn after(self, offset: usize) -> Self {
        self.part(offset..self.text.len())
    }

    pub(crate) fn trim(self) -> Self {
        let rest = self.text.trim_start();
        let start = self.text.len() - rest.len();
        self.part(start..start + rest.trim_end().len())
    }

    /// The line that holds this byte, without its end.
    pub(crate) fn line_at(self, offset: usize) -> Self {
        let start = self.text[..offset].rfind('\n').map_or(0, |end| end + 1);
        self.part(start..self.text[offset..].find('\n').map_or(self.text.len(), |at| offset + at))
    }

    /// The lines, without their ends.
    pub(crate) fn lines(self) -> impl Iterator<Item = Excerpt<'a>> {
        let mut start = 0;
        self.text.split('\n').map(move |line| {
            let range = start..start + line.len();
            start = range.end + 1;
            self.part(range)
        })
    }
}

/// One file, decoded, with `\n` for every line end.
#[derive(Clone, Debug)]
pub struct SourceFile {
    name: String,
    text: std::sync::Arc<String>,
    base: u32,
    /// Where each cell of a sheet starts in the text, ascending.
    cells: std::sync::Arc<Vec<(u32, Address)>>,
}

impl SourceFile {
    /// The name that messages call it by.
    #[must_use]
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The whole text.
    #[must_use]
    pub fn text(&self) -> &str {
        &self.text
    }

    /// For a sheet of a workbook, whose text is its cells row by row: the cell at a byte, such as `B3`.
    #[must_use]
    pub fn cell_at(&self, offset: usize) -> Option<String> {
        let before = self.cells.partition_point(|&(start, _)| start as usize <= offset);
        Some(self.cells.get(before.checked_sub(1)?)?.1.to_string())
    }

    pub(crate) fn whole(&self) -> Excerpt<'_> {
        let span = Span { start: self.base, end: self.base + self.text.len() as u32 };
        Excerpt { text: &self.text, span }
    }
}

/// Every file that a model was read from.
#[derive(Clone, Debug, Default)]
pub struct Sources {
    files: Vec<SourceFile>,
    pub(crate) paths: Vec<std::path::PathBuf>,
}

impl Sources {
    /// Adds a file and returns a handle on it; `None` if the offsets have run out.
    pub(crate) fn add(&mut self, name: String, text: String) -> Option<SourceFile> {
        self.add_sheet(name, text, Vec::new())
    }

    /// Adds a sheet as text, with the offset at which each of its cells starts.
    pub(crate) fn add_sheet(
        &mut self,
        name: String,
        text: String,
        cells: Vec<(u32, Address)>,
    ) -> Option<SourceFile> {
        let base = self.files.last().map_or(0, |last| last.whole().span.end + 1);
        base.checked_add(u32::try_from(text.len() + 1).ok()?)?;
        self.files.push(SourceFile { name, text: text.into(), base, cells: cells.into() });
        self.files.last().cloned()
    }

    /// The files, the model's own first.
    #[must_use]
    pub fn files(&self) -> &[SourceFile] {
        &self.files
    }

    /// The table files that the model names, whether or not they could be read.
    #[must_use]
    pub fn paths(&self) -> &[std::path::PathBuf] {
        &self.paths
    }

    /// The file that holds a span, and the bytes of its text that the span covers.
    #[must_use]
    pub fn locate(&self, span: Span) -> Option<(&SourceFile, Range<usize>)> {
        let file = self.files.iter().rfind(|file| file.base <= span.start)?;
        let offset = |at: u32| (at - file.base) as usize;
        // A cell's text may have been respelt, so a span inside it can split a character.
        let boundary =
            |at: usize| (0..=at.min(file.text.len())).rfind(|&i| file.text.is_char_boundary(i));
        Some((file, boundary(offset(span.start))?..boundary(offset(span.end))?))
    }
}
