//! One reader for each format: from a file, or from tables in memory, to a checked [`Model`].
//! It uses `base`, `language` and `model`.

mod aligned;
mod arrays;
mod builder;
mod cell;
mod decode;
mod dimacs;
mod draft;
mod file;
mod foreign;
mod grid;
mod lp;
mod modes;
mod mps;
mod overrides;
mod psplib;
mod remedy;
mod size;
mod table;
mod time;
mod totals;

use std::io::Read;
use std::path::{Path, PathBuf};
use std::sync::Arc;

pub use aligned::{Aligned, align_file, align_from};
pub use arrays::{Numbers, read_graph, read_matrix};
pub use builder::ModelBuilder;
pub use cell::TableCell;
pub(crate) use draft::{Stages, read_draft};
pub(crate) use file::{read_path, read_stream, text_of};
pub use overrides::evaluate;

use self::grid::{Content, Loader};
use crate::base::{Diagnostic, Exact, Excerpt, Report, Sources, first_error};
use crate::language::schema::Kind;
use crate::language::syntax::{self, Document};
use crate::model::{Body, Model};

/// How to read a model.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Options {
    /// `let`s to override, each with its new formula.
    pub set: Vec<(String, String)>,
    /// The `let` that a [`Query`](crate::Query) will vary. Naming it here is optional: it reports
    /// all that stands in the way at once, and spares working the formulas out again.
    pub vary: Option<String>,
    /// The parameters that a [`Query`](crate::Query) will fix, with their values. Those named here may stand
    /// anywhere in a program, even where they could not vary.
    pub at: Vec<(String, Exact)>,
    /// For a table file: our name of a column, and the file's header or a formula over its headers.
    pub columns: Vec<(String, String)>,
    /// For a workbook: the sheet's name.
    pub sheet: Option<String>,
    /// For a table file: the cells to read, such as `A3:H40`.
    pub range: Option<String>,
    /// For a table file: further files of the same model, such as the nodes of a list of branches.
    pub with: Vec<PathBuf>,
    /// The code page of the text files, such as `windows-1250`. Without it, one that is not UTF-8 is guessed at.
    pub encoding: Option<String>,
}

/// What came of reading a model.
#[derive(Debug)]
#[non_exhaustive]
pub struct Reading {
    /// The model, unless there is an error among the diagnostics.
    pub model: Option<Model>,
    /// Every error, warning and note, in the order of their places.
    pub diagnostics: Vec<Diagnostic>,
    /// The texts that all spans point into.
    pub sources: Sources,
}

impl Reading {
    /// The model, for a caller that needs no warnings and one error at most.
    ///
    /// # Errors
    /// The first error among the diagnostics.
    pub fn into_result(self) -> Result<Model, Diagnostic> {
        self.model.ok_or_else(|| first_error(self.diagnostics))
    }
}

/// Reads the model in a file. Its extension, or else its content, tells the format.
/// If a table lacks supplies and demands, files beside it are tried for [`Diagnostic::remedies`].
#[must_use]
pub fn read_file(path: impl AsRef<Path>, options: &Options) -> Reading {
    read(path.as_ref(), file::read_path(path.as_ref()), options, options.with.is_empty())
}

/// Reads a model from a stream or from bytes, as if from a file called `name`.
#[must_use]
pub fn read_from(name: &str, stream: impl Read, options: &Options) -> Reading {
    read(Path::new(name), file::read_stream(name, stream, 0), options, false)
}

fn read(
    path: &Path,
    bytes: Result<Vec<u8>, Diagnostic>,
    options: &Options,
    may_look_around: bool,
) -> Reading {
    let copy = bytes.as_ref().ok().filter(|bytes| bytes.len() <= remedy::LARGEST).cloned();
    let mut reading = Reader::run(path, options, |reader| reader.model(bytes?));
    if may_look_around {
        remedy::offer_neighbours(&mut reading, path);
    }
    // A packed file may be small and its text large.
    let text: usize = reading.sources.files().iter().map(|file| file.text().len()).sum();
    let again = copy.filter(|_| text <= remedy::LARGEST).map(|bytes| {
        move |options: &Options| Reader::run(path, options, |it| it.model(bytes.clone()))
    });
    remedy::try_all(&mut reading, options, again.as_ref().map(|again| again as _));
    reading
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Format {
    Npl,
    Dimacs,
    Psplib,
    Table,
    Mps,
    Lp,
}

impl Format {
    fn of(path: &Path, whole: Excerpt<'_>) -> Self {
        let text = whole.text;
        let name = path.to_string_lossy().to_lowercase();
        let extension =
            Path::new(name.trim_end_matches(".gz")).extension().and_then(|it| it.to_str());
        match extension {
            Some("npl") => Self::Npl,
            Some("min" | "max" | "dimacs") => Self::Dimacs,
            // Some programs give a workbook's extension to plain text.
            Some("csv" | "tsv" | "tab" | "xls" | "xlsx" | "ods") => Self::Table,
            Some("sm" | "mm") => Self::Psplib,
            Some("mps") => Self::Mps,
            _ if mps::recognises(text) => Self::Mps,
            _ if dimacs::recognises(text) => Self::Dimacs,
            _ if psplib::recognises(text) => Self::Psplib,
            _ if syntax::is_model(whole) => Self::Npl,
            _ if extension == Some("lp") || lp::recognises(whole) => Self::Lp,
            _ if grid::is_delimited(whole) => Self::Table,
            _ => Self::Npl,
        }
    }
}

struct Reader<'a> {
    path: &'a Path,
    options: &'a Options,
    encoding: Option<&'static encoding_rs::Encoding>,
    sources: Sources,
    report: Report,
}

impl Reader<'_> {
    fn run(
        path: &Path,
        options: &Options,
        work: impl FnOnce(&mut Reader<'_>) -> Result<Option<Model>, Diagnostic>,
    ) -> Reading {
        let mut reader = Reader {
            path,
            options,
            encoding: None,
            sources: Sources::default(),
            report: Report::default(),
        };
        let model =
            options.encoding.as_deref().map(decode::encoding).transpose().and_then(|encoding| {
                reader.encoding = encoding;
                work(&mut reader)
            });
        let model = model.map_err(|error| reader.report.push(error)).ok().flatten();
        let model = model.filter(|_| !reader.report.has_errors());
        Reading { model, diagnostics: reader.report.into_sorted(), sources: reader.sources }
    }

    /// `Ok(None)` if the report has the errors.
    fn model(&mut self, bytes: Vec<u8>) -> Result<Option<Model>, Diagnostic> {
        let name = self.path.display().to_string();
        let bytes = file::unpacked(&name, bytes)?;
        let file = match self.loader(0).content(name, bytes)? {
            Content::Text(file) => file,
            workbook => return self.table_file(workbook),
        };
        let format = Format::of(self.path, file.whole());
        if format != Format::Table {
            overrides::refuse_table_options(self.options, format == Format::Npl)?;
        }
        if matches!(format, Format::Npl | Format::Psplib) {
            file::check_length(&file)?;
        }
        Ok(match format {
            Format::Npl => syntax::parse(file.whole(), &mut self.report)
                .and_then(|document| self.complete(document))
                .and_then(|document| self.check(document)),
            Format::Table => self.table_file(Content::Text(file))?,
            Format::Psplib => {
                let mut document = psplib::read(file.whole(), &mut self.report)?;
                overrides::declare_prices(self.options, &mut document)?;
                self.check(document)
            }
            Format::Dimacs => {
                let body = dimacs::read(file.whole(), &mut self.report).map(Body::Network);
                self.without_lets(None, body)
            }
            Format::Lp => {
                let program = lp::read(file.whole(), &mut self.report);
                self.without_lets(None, Some(Body::Program(program)))
            }
            Format::Mps => {
                let (program, title) = mps::read(file.whole(), &mut self.report);
                self.without_lets(title, Some(Body::Program(program)))
            }
        })
    }

    fn loader(&mut self, cells: usize) -> Loader<'_> {
        Loader {
            sources: &mut self.sources,
            report: &mut self.report,
            cells,
            encoding: self.encoding,
        }
    }

    fn table_file(&mut self, content: Content) -> Result<Option<Model>, Diagnostic> {
        let document = table::recognise(content, self.options, &mut self.loader(0));
        let mut document = document.map_err(|error| self.report.push(error)).ok().flatten();
        if let Some(project) = document.as_mut().filter(|it| it.kind == Kind::Project) {
            overrides::declare_prices(self.options, project)?;
        }
        let remedies = document.as_ref().map(table::crash_remedies).unwrap_or_default();
        let model = document.and_then(|document| self.check(document));
        for (code, remedy) in remedies {
            self.report
                .error_of(code)
                .into_iter()
                .for_each(|error| error.set_remedies(vec![remedy.clone()]));
        }
        self.report.abridge();
        Ok(model)
    }

    /// The document with the tables that are in files, if all can be read.
    fn complete(&mut self, mut document: Document) -> Option<Document> {
        self.fetch(&mut document, &file::read_regular).then_some(document)
    }

    /// Takes the totals out of a model's own tables, and fetches the others. Says whether all could be read.
    fn fetch(
        &mut self,
        document: &mut Document,
        read: &dyn Fn(&Path) -> Result<Vec<u8>, Diagnostic>,
    ) -> bool {
        let (path, mut cells) = (self.path, 0);
        for table in &mut document.tables {
            totals::remove(table, &mut self.report);
            cells += table.rows.len() * table.header.len();
        }
        table::fetch(document, path, read, &mut self.loader(cells))
    }

    /// A model of a format that names no values.
    fn without_lets(&mut self, title: Option<String>, body: Option<Body>) -> Option<Model> {
        overrides::apply(self.options, Vec::new(), &mut self.sources, &mut self.report);
        Some(Model::of(title, body?))
    }

    /// Checks the document's size, and brings a project's times to one unit.
    fn convert(&mut self, document: &mut Arc<Document>) -> Option<()> {
        size::check(document).map_err(|error| self.report.push(error)).ok()?;
        if document.kind == Kind::Project {
            time::unify(Arc::make_mut(document), self.options, &mut self.report)?;
        }
        Some(())
    }

    fn check(&mut self, document: Document) -> Option<Model> {
        let mut document = Arc::new(document);
        self.convert(&mut document)?;
        let lets = Arc::make_mut(&mut document).lets_mut().collect();
        overrides::apply(self.options, lets, &mut self.sources, &mut self.report);
        let Options { vary, at, .. } = self.options;
        Model::evaluate_holding(document, vary.as_deref(), at, &mut self.report)
    }
}
