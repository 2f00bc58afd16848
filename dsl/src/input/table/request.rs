//! What a model or a command line says about a table file.

use std::fmt::Display;

use super::header::is_called;
use super::vocabulary::Amount;
use crate::base::{
    Area, Control, Diagnostic, DiagnosticCode, Mention, Sources, Span, Text, closest, column_key,
    fold, listed, text, without_unit,
};
use crate::input::Options;
use crate::input::grid::{Content, Grid, Loader, Refusal, Selection};
use crate::language::syntax::{Cell, Outside};

/// The option that binds a column.
pub(super) fn bound(ours: &str, theirs: &str) -> Mention {
    Control::Column.with(format!("{ours}={theirs}"))
}

/// `after = Predecessors`.
pub(super) struct Binding {
    /// Our name, as a column key.
    pub(super) ours: String,
    pub(super) span: Span,
    /// A header, a formula over headers, or `none`.
    pub(super) theirs: Cell,
}

impl Binding {
    /// The header that it names, if it names just one.
    pub(super) fn header(&self) -> &str {
        let text = &*self.theirs.text;
        let inside = |open, close| text.strip_prefix(open)?.strip_suffix(close);
        inside('[', ']').or(inside('"', '"')).or(inside('“', '”')).unwrap_or(text)
    }

    /// Whether it is this header as written, but for case, spacing and a unit.
    pub(super) fn spells(&self, header: &str) -> bool {
        [header, without_unit(header)].iter().any(|name| fold(name) == fold(self.header()))
    }

    /// Whether it has a `-` that cannot be a hyphen, as in `-Profit` and `Toll - Rebate`.
    pub(super) fn has_minus(&self) -> bool {
        let text = self.header();
        text.match_indices('-').any(|(at, _)| {
            !text[..at].ends_with(char::is_alphanumeric)
                || !text[at + 1..].starts_with(char::is_alphanumeric)
        })
    }
}

#[derive(Default)]
pub(super) struct Request {
    /// The table's name in the model that asks; `None` on the command line.
    pub(super) in_model: Option<Span>,
    pub(super) sheet: Option<Cell>,
    pub(super) range: Option<Cell>,
    pub(super) bindings: Vec<Binding>,
}

impl Request {
    pub(super) fn of_model(table: Span, outside: &Outside) -> Self {
        let bindings = outside.bindings.iter().map(|heading| Binding {
            ours: column_key(&heading.name.text),
            span: heading.name.span,
            theirs: heading.formula.clone().unwrap_or_default(),
        });
        Self {
            in_model: Some(table),
            sheet: outside.sheet.clone(),
            range: outside.range.clone(),
            bindings: bindings.collect(),
        }
    }

    /// Without the bindings, which become sources after the file itself.
    pub(super) fn of_options(options: &Options) -> Self {
        let cell =
            |text: &Option<String>| text.as_deref().map(|text| Cell::new(text, Span::default()));
        Self {
            in_model: None,
            sheet: cell(&options.sheet),
            range: cell(&options.range),
            bindings: Vec::new(),
        }
    }

    pub(super) fn bind_options(&mut self, options: &Options, sources: &mut Sources) {
        for (ours, theirs) in &options.columns {
            if let Some(file) = sources.add("column binding".to_owned(), format!("{ours}={theirs}"))
            {
                let (span, theirs) = (
                    file.whole().part(0..ours.len()).span,
                    file.whole().after(ours.len() + 1).trim().into(),
                );
                self.bindings.push(Binding { ours: column_key(ours), span, theirs });
            }
        }
    }

    pub(super) fn binding(&self, ours: &str) -> Option<&Binding> {
        self.bindings.iter().find(|binding| binding.ours == ours)
    }

    /// Whether a header or a label names a matrix's `supply` or `demand`: as bound, or else as is usual.
    pub(super) fn names_margin(&self, margin: Amount, text: &str) -> bool {
        self.binding(margin.name()).map_or_else(
            || Amount::of(text) == Some(margin),
            |binding| {
                is_called(text, binding.header()) && (binding.spells(text) || !binding.has_minus())
            },
        )
    }

    /// An error in the request itself: on the command line, that is one of usage.
    pub(super) fn error(&self, message: String) -> Diagnostic {
        match self.in_model {
            Some(_) => DiagnosticCode::TableSelection.error(message),
            None => DiagnosticCode::UsageTableFile.error(message),
        }
    }

    /// How its author would write this binding.
    pub(super) fn example(&self, ours: &str, theirs: &str) -> Text {
        match (self.in_model, theirs.chars().all(char::is_alphanumeric)) {
            (Some(_), true) => format!("`{ours} = {theirs}` below the table's line").into(),
            (Some(_), false) => format!("`{ours} = [{theirs}]` below the table's line").into(),
            (None, _) => bound(ours, theirs).into(),
        }
    }

    /// How its author would choose a sheet.
    pub(super) fn sheet_example(&self, name: &str) -> Text {
        self.in_model
            .map_or(Control::Sheet.with(name).into(), |_| format!("`sheet \"{name}\"`").into())
    }

    /// How its author would choose a range.
    pub(super) fn range_example(&self, cells: impl Display) -> Text {
        self.in_model
            .map_or(Control::Range.with(&cells).into(), |_| format!("`range {cells}`").into())
    }

    /// Adds sets of options that may settle a finding. They are tried before they are shown; a model has no options.
    pub(super) fn offer(
        &self,
        mut finding: Diagnostic,
        remedies: impl IntoIterator<Item = Vec<Mention>>,
    ) -> Diagnostic {
        finding.set_remedies(remedies.into_iter().filter(|_| self.in_model.is_none()).collect());
        finding
    }

    fn at(&self, cell: &Cell, error: Diagnostic) -> Diagnostic {
        self.in_model.into_iter().fold(error, |error, _| error.label(cell.span, "here"))
    }

    /// The cells asked for, one grid for each sheet.
    pub(super) fn load(
        &self,
        content: Content,
        loader: &mut Loader<'_>,
    ) -> Result<Vec<Grid>, Diagnostic> {
        let area = self.range.as_ref().map_or(Ok(Area::ALL), |range| {
            Area::parse(&range.text).ok_or_else(|| {
                let error = self.error(format!("`{}` is not a range", range.text));
                self.at(range, error).hint(text!["write it like ", self.range_example("A3:H40")])
            })
        })?;
        let sheet = self.sheet.clone().unwrap_or_default();
        let selection = Selection { sheet: self.sheet.as_ref().map(|sheet| &*sheet.text), area };
        loader.grids(content, selection).map_err(|refusal| match refusal {
            Refusal::Other(error) => error,
            Refusal::NoSuchSheet(names) => {
                let error =
                    self.at(&sheet, self.error(format!("there is no sheet `{}`", sheet.text)));
                let otherwise = match names.len() {
                    0 => "only a workbook has sheets; leave the sheet out".to_owned(),
                    _ => format!("the workbook has {}", listed(&names)),
                };
                error.suggest(closest(&sheet.text, names.iter().map(String::as_str)), otherwise)
            }
        })
    }
}
