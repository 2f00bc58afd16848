//! What there is to say about a file's columns, once each has its role.

use super::{Part, Roles};
use crate::base::{Diagnostic, DiagnosticCode, Text, column_key, listed, text};
use crate::input::grid::Line;
use crate::input::table::evidence::{Content, Index};
use crate::input::table::request::bound;
use crate::input::table::vocabulary::{meaning, resembles, suggesting};
use crate::language::lexicon::concept::{ACTIVITY, ID, LEVEL, PARENT, PREDECESSOR, SUCCESSOR};
use crate::language::schema::Known;

/// How many rows show how a table was understood.
const SHOWN_ROWS: usize = 3;

impl Roles<'_> {
    /// The one reason why the table cannot be read; or else all that could change the answer if it went unsaid.
    pub(super) fn doubts(&self) -> Vec<Diagnostic> {
        match self.slip().or_else(|| self.missing()).or_else(|| self.possible_order()) {
            Some(error) => vec![error],
            None => [self.guesses(), self.other_names(), self.no_order(), self.unused_figures()]
                .into_iter()
                .flatten()
                .chain(self.unused_columns())
                .collect(),
        }
    }

    fn unused(&self) -> impl Iterator<Item = usize> {
        (0..self.names.len()).filter(|&column| self.is_unused(column))
    }

    fn slip(&self) -> Option<Diagnostic> {
        let known = self.header.schema.columns.iter();
        known.filter(|known| known.name != "name" && self.is_open(known.name)).find_map(|known| {
            let mut unknown =
                self.free().filter(|&it| self.is_unused(it) && self.header.meanings[it].is_none());
            let column = unknown.find(|&column| resembles(known, self.text(column)))?;
            Some(self.ask(known.name, column, "this looks like a slip"))
        })
    }

    fn ask(&self, ours: &str, column: usize, why: &str) -> Diagnostic {
        let [yes, no] =
            [self.text(column), "none"].map(|theirs| self.request.example(ours, theirs));
        let error = DiagnosticCode::TableUnknownColumn
            .error(format!("is `{}` the column `{ours}`?", self.text(column)))
            .label(self.header.cells[column].span, why)
            .hint(text!["if so, write ", yes, "; if not, ", no]);
        self.request.offer(error, [vec![bound(ours, self.text(column))]])
    }

    fn missing(&self) -> Option<Diagnostic> {
        let schema = self.header.schema;
        let is_missing = |name: &str, is_required: bool| match name {
            "duration" if self.is_plan() => !self.has_duration(),
            "name" if self.is_plan() => {
                !self.has(name) && !self.numbers_rows && !self.is_on_arrows()
            }
            _ => is_required && !self.has(name),
        };
        let missing = schema.columns.iter().filter(|known| is_missing(known.name, known.required));
        let missing: Vec<&str> = missing.map(|known| known.name).collect();
        let readings = self.readings();
        let likeliest = readings.iter().flatten().find(|(ours, _)| Some(ours) == missing.first());
        let example = self
            .request
            .example(missing.first()?, likeliest.map_or("HEADER", |it| self.text(it.1)));
        let ours = listed(schema.columns.iter().map(|known| known.name));
        let (code, seen) = match self.header.line {
            Some(_) => (
                DiagnosticCode::TableMissingColumn,
                format!("the headers are {}", listed(self.header.texts())),
            ),
            None => (DiagnosticCode::TableNoHeader, "the table has no headers".to_owned()),
        };
        let hint = text![
            self.preview(),
            "say which is which, as in ",
            example,
            format!("; the columns of `{}` are {ours}", schema.name)
        ];
        let error = code.error(format!("no column is recognised as {}", listed(&missing)));
        let error = error.label(self.span(), seen).hint(hint);
        Some(self.request.offer(error, readings.iter().map(|reading| self.remedy(reading))))
    }

    /// A column of small numbers may name activities by chance, so it is asked about and not taken.
    fn possible_order(&self) -> Option<Diagnostic> {
        let is_open = self.is_plan() && !self.has_order() && self.is_open("after");
        let names = is_open.then(|| self.index())??;
        let column = self.free().find(|&column| self.lists(column, &names).is_some())?;
        Some(self.ask("after", column, "its cells name activities"))
    }

    /// Warns if the predecessors are taken as row numbers, and would as well fit the numbers in a column.
    fn other_names(&self) -> Option<Diagnostic> {
        let list = self
            .column("after")
            .or(self.parts.first(Part::Successors))
            .filter(|_| self.numbers_rows)?;
        let fits = |&column: &usize| {
            let names = Index::of_column(self.body, column);
            let found = names.references(self.body, list);
            let is_row_number = |row: usize| names.find(&(row + 1).to_string()) == Some(row);
            names.len() == self.body.len()
                && found.resolved == found.cells
                && !(0..names.len()).all(is_row_number)
        };
        let column = self.spare_figures().into_iter().find(fits)?;
        let warning = DiagnosticCode::TableGuess
            .warning("the predecessors are taken as row numbers")
            .label(self.header.cells[column].span, "they could also name these numbers")
            .hint(text!["if they do, write ", self.request.example("name", self.text(column))]);
        Some(self.request.offer(warning, [vec![bound("name", self.text(column))]]))
    }

    fn no_order(&self) -> Option<Diagnostic> {
        let is_lacking = self.is_plan() && !self.has_order() && self.is_open("after");
        let effect = match self.parts.first(Part::Start) {
            Some(_) => "so each activity begins at its own start",
            None => "so all activities run at once",
        };
        (is_lacking && self.body.len() > 1).then(|| {
            DiagnosticCode::TableNoPredecessors
                .warning(format!("no column is taken for predecessors, {effect}"))
                .label(self.span(), "in this header")
                .hint(text!["if there is one, write ", self.request.example("after", "HEADER")])
        })
    }

    fn role(&self, column: usize) -> Option<&'static str> {
        self.names[column].or(self.parts.of(column).map(Part::name))
    }

    fn guesses(&self) -> Option<Diagnostic> {
        let taken =
            |&column: &usize| Some(format!("`{}` as {}", self.text(column), self.role(column)?));
        let (first, taken): (_, Vec<String>) =
            (*self.guessed.first()?, self.guessed.iter().filter_map(taken).collect());
        let why = if self.header.line.is_some() {
            "the header does not settle it"
        } else {
            "the table has no headers"
        };
        let hint = text![
            self.preview(),
            "if that is wrong, write ",
            self.request.example("OURS", "THEIRS")
        ];
        let warning = DiagnosticCode::TableGuess
            .warning(format!("npl guesses in taking {}", taken.join(", ")));
        Some(warning.label(self.header.cells[first].span, why).hint(hint))
    }

    /// Warns of the figures that an open role could take, or that lost theirs to a rival.
    fn unused_figures(&self) -> Option<Diagnostic> {
        let readings = self.readings();
        let known = || self.header.schema.columns.iter().map(|known| known.name);
        let is_priced = self.has("crash cost")
            || self.has("crash rate")
            || self.parts.first(Part::ExtraCost).is_some();
        let is_limited = self.has("crash duration") || self.has("max reduction");
        let could_take = |ours: &&str| match *ours {
            "duration" => false,
            "crash cost" | "crash rate" => !is_priced,
            "crash duration" | "max reduction" => !is_limited,
            _ => true,
        };
        let could_matter = |&column: &usize| {
            let is_rival = |(known, _): (&Known, usize)| self.request.binding(known.name).is_none();
            let mut open = known().filter(|ours| self.is_open(ours)).filter(could_take);
            self.header.is_written[column]
                && (self.header.meanings[column].is_some_and(is_rival)
                    || column_key(self.text(column)) == "gain"
                    || open.any(|ours| self.terms[column].mention(suggesting(ours)))
                    || readings.iter().flatten().any(|&(_, own)| own == column))
        };
        let columns: Vec<usize> = self.spare_figures().into_iter().filter(could_matter).collect();
        let (first, headers) = (*columns.first()?, listed(columns.iter().map(|&it| self.text(it))));
        let warning = DiagnosticCode::TableIgnoredColumn
            .warning(format!("the figures under {headers} are not used"))
            .label(self.header.cells[first].span, "they could change the answer")
            .hint(text!["to use them, write ", self.request.example("OURS", self.text(first))]);
        Some(self.request.offer(
            warning,
            readings.iter().filter(|it| self.is_borne_out(it)).map(|reading| self.remedy(reading)),
        ))
    }

    /// Warns of limits that are dates, of more predecessors, and of cells under no header.
    fn unused_columns(&self) -> Vec<Diagnostic> {
        let names = self.column("after").and_then(|_| self.index());
        let doubt = |column: usize| {
            let (terms, content) = (&self.terms[column], self.contents[column]);
            let lists = |names| {
                self.lists(column, names)
                    .is_some_and(|it| it.telling > 0 && content != Content::Figures)
            };
            let is_limit = || {
                meaning(self.header.schema, self.text(column))
                    .is_some_and(|(it, _)| self.is_open(it.name) && suggesting(it.name) != 0)
            };
            let (why, hint) = if content == Content::Nothing || !self.header.is_written[column] {
                return None;
            } else if names.is_some() && terms.mention(PREDECESSOR)
                || !terms.mention(SUCCESSOR) && names.as_ref().is_some_and(lists)
            {
                (
                    "it seems to hold predecessors",
                    "list all of an activity's predecessors in one column",
                )
            } else if self.is_plan()
                && self
                    .parts
                    .first(Part::OutlineLevel)
                    .or(self.parts.first(Part::OutlineCode))
                    .is_none()
                && terms.are(&[LEVEL | PARENT], ID | ACTIVITY)
            {
                (
                    "it may mark summary rows, which are read as activities",
                    "if so, give each row its `Outline level`",
                )
            } else if content != Content::Figures && is_limit() {
                ("its cells are not numbers", "write numbers, counting time from the start")
            } else {
                return None;
            };
            let warning = DiagnosticCode::TableIgnoredColumn
                .warning(format!("the column `{}` is ignored", self.text(column)));
            Some(warning.label(self.header.cells[column].span, why).hint(hint))
        };
        let mut unnamed =
            self.unused().filter(|&it| !self.header.is_written[it] && !self.counts_rows(it));
        let stray =
            unnamed.find_map(|column| self.body.iter().find_map(|line| line.row.filled(column)));
        let stray = stray.map(|cell| {
            let warning =
                DiagnosticCode::TableIgnoredColumn.warning("a column with no header is ignored");
            warning.label(cell.span, "in that column").hint("give the column a name")
        });
        self.free()
            .filter(|&column| self.is_unused(column))
            .filter_map(doubt)
            .chain(stray)
            .collect()
    }

    /// The first rows as they were understood, a line for each.
    pub(in crate::input::table) fn preview(&self) -> Text {
        const LONGEST: usize = 24;
        let row = |line: &Line| {
            let cell = |column: usize| {
                let text: String = line.row.filled(column)?.text.chars().take(LONGEST).collect();
                Some(format!("{} `{text}`", self.role(column)?))
            };
            let cells: Vec<String> = (0..self.terms.len()).filter_map(cell).collect();
            (!cells.is_empty())
                .then(|| format!("row {} has {}\n", line.number + 1, cells.join(", ")))
        };
        self.body.iter().take(SHOWN_ROWS).filter_map(row).collect::<String>().into()
    }

    /// Says what each column was taken for. In a model, only if that does not go without saying.
    pub(in crate::input::table) fn note(&self) -> Option<Diagnostic> {
        let bound = || {
            (0..self.names.len()).filter_map(|column| Some((self.text(column), self.role(column)?)))
        };
        let is_plain = |(theirs, ours): (&str, &str)| {
            column_key(theirs) == ours || self.request.binding(ours).is_some()
        };
        let unused: Vec<&str> = self
            .unused()
            .filter(|&it| self.header.is_written[it])
            .map(|it| self.text(it))
            .collect();
        if self.request.in_model.is_some()
            && unused.is_empty()
            && bound().all(is_plain)
            && !self.numbers_rows
        {
            return None;
        }
        let formulas = self.formulas.iter();
        let formulas = formulas
            .filter_map(|heading| Some((&*heading.formula.as_ref()?.text, &*heading.name.text)));
        let mut taken: Vec<String> =
            bound().chain(formulas).map(|(theirs, ours)| format!("`{theirs}` as {ours}")).collect();
        taken.extend(self.numbers_rows.then(|| "the row numbers as names".to_owned()));
        let mut message = format!("read as {}, with {}", self.header.schema.name, taken.join(", "));
        if !unused.is_empty() {
            message += &format!("; not used: {}", listed(unused));
        }
        let can_crash = self.has("crash duration")
            || self.has("max reduction")
            || self.parts.first(Part::ModeCost).is_some();
        if self.is_plan() && !can_crash && self.request.in_model.is_none() {
            message +=
                "; no column shortens an activity, so by itself this gives a curve of one point";
        }
        let note = DiagnosticCode::TableRecognised.note(message);
        let note = note.label(
            self.span(),
            if self.header.line.is_some() { "the header" } else { "the first row" },
        );
        Some(note.hint(text![
            "to read a column otherwise, write ",
            self.request.example("OURS", "THEIRS")
        ]))
    }
}
