//! What an editor needs to know of a model that is being typed: what each word is, where it is
//! defined, what may stand at the cursor, and what the plan says of each row.
//!
//! ```
//! use npl_dsl::editor::Draft;
//!
//! let text = "project\nlet crew = 4\nactivities\n  name | duration\n  Dig  | 12 / crew\n";
//! let draft = Draft::read("plan.npl", text, Vec::new());
//! let cursor = text.find("crew").unwrap();
//! assert_eq!(draft.occurrences(cursor).len(), 2);
//! assert_eq!(draft.describe(text.find('/').unwrap()).unwrap().equations, ["12 / crew = 3"]);
//! assert!(draft.rename(cursor, "crew size")?.ends_with("12 / [crew size]\n"));
//! # Ok::<(), npl_dsl::Diagnostic>(())
//! ```
//!
//! An offset counts the bytes of the model's text as the first of the [`Sources`](crate::Sources) has it: with
//! `\n` for every line end, and without a byte-order mark.

mod annotate;
mod complete;
mod cursor;
mod describe;
mod fix;
mod index;
mod rename;
mod rewrite;
mod role;
mod same;
mod token;

use std::path::{Path, PathBuf};
use std::sync::OnceLock;

pub use annotate::{Annotation, Figure};
pub use complete::Completion;
pub use describe::Description;
pub use fix::Fix;
pub use token::{Class, Token};

use self::index::Index;
use crate::base::{Excerpt, SourceFile, Span};
use crate::input::{Reading, Stages, read_draft};

/// One version of a model's text, however faulty. Reading it finds the diagnostics; all else is worked out when asked for.
#[derive(Debug)]
pub struct Draft {
    path: PathBuf,
    unsaved: Vec<(PathBuf, String)>,
    reading: Reading,
    /// `None` if not even the model's kind could be read.
    stages: Option<Stages>,
    index: OnceLock<Index>,
}

impl Draft {
    /// Reads `text` as the `.npl` model at `path`, beside which its table files are looked for.
    /// `unsaved` has the path and the text of each table file that is to be read in place of the saved one.
    #[must_use]
    pub fn read(path: impl AsRef<Path>, text: &str, unsaved: Vec<(PathBuf, String)>) -> Self {
        let path = path.as_ref().to_owned();
        let (reading, stages) = read_draft(&path, text, &unsaved);
        Self { path, unsaved, reading, stages, index: OnceLock::new() }
    }

    /// Its diagnostics and sources, and the model if there is no error.
    #[must_use]
    pub fn reading(&self) -> &Reading {
        &self.reading
    }

    /// The words of the model's own text, in order and without overlap. An undefined name has none.
    #[must_use]
    pub fn tokens(&self) -> &[Token] {
        let tokens = &self.index().tokens;
        &tokens[..tokens.partition_point(|token| self.is_own(token.span))]
    }

    /// Every mention of what is named at `offset`, in the model and then in its table files.
    /// The path of a table file has that file's start as its definition.
    #[must_use]
    pub fn occurrences(&self, offset: usize) -> Vec<Token> {
        let symbol = self.token_at(offset).and_then(|token| token.symbol);
        let tokens = self.index().tokens.iter();
        tokens.filter(|token| symbol.is_some() && token.symbol == symbol).copied().collect()
    }

    /// For a span in a table file: where the model names that file, and its path.
    #[must_use]
    pub fn import_of(&self, span: Span) -> Option<(Span, &Path)> {
        let (file, _) = self.reading.sources.locate(span).filter(|_| !self.is_own(span))?;
        let imports = self.stages.iter().flat_map(|stages| &stages.imports);
        let names = imports.filter_map(|table| Some(table.outside.as_ref()?.path.span));
        // A sheet's name starts with its workbook's.
        let is_of = |path: &Path| {
            let rest = file.name().strip_prefix(&*path.to_string_lossy());
            rest.is_some_and(|rest| rest.is_empty() || rest.starts_with(", "))
        };
        names.zip(self.reading.sources.paths().iter().map(PathBuf::as_path)).find(|it| is_of(it.1))
    }

    /// The model's own text; empty if it is no text.
    fn text(&self) -> Excerpt<'_> {
        let own = self.reading.sources.files().first();
        own.map_or(Excerpt { text: "", span: Span::default() }, SourceFile::whole)
    }

    fn is_own(&self, span: Span) -> bool {
        span.start <= self.text().span.end
    }

    fn index(&self) -> &Index {
        self.index.get_or_init(|| Index::of(self))
    }

    /// The token that a cursor touches. Between two, a name comes before an operator.
    fn token_at(&self, offset: usize) -> Option<&Token> {
        let tokens = self.tokens();
        let first = tokens.partition_point(|token| (token.span.end as usize) < offset);
        let touched = tokens[first..].iter().take_while(|token| token.span.touches(offset));
        touched.max_by_key(|token| token.symbol.is_some())
    }
}
