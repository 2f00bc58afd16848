//! Decides which column of a file is which of ours: by its binding, or else by its header.

use super::header::{Header, is_called};
use super::outline;
use super::request::{Binding, Request};
use super::vocabulary::{meaning, resembles, words};
use crate::diagnostic::{Diagnostic, Report, listed};
use crate::input::grid::Line;
use crate::names::{Names, closest, column_key, fold, without_unit};
use crate::schema::Holds;
use crate::source::Span;
use crate::spelling::is_nothing;
use crate::syntax::{Cell, Heading};

/// Cells of a column that are looked at to tell what it holds.
const SAMPLE: usize = 200;

pub(super) struct Roles<'a> {
    header: &'a Header,
    body: &'a [Line],
    request: &'a Request,
    /// Our name for each of the file's columns.
    pub(super) names: Vec<Option<&'static str>>,
    /// Columns that are formulas over the file's.
    pub(super) formulas: Vec<Heading>,
    /// The columns that have no name of ours and that no formula mentions.
    pub(super) unused: Vec<usize>,
}

impl<'a> Roles<'a> {
    /// `None` if a needed column is in doubt; the report then says why.
    pub(super) fn of(
        header: &'a Header,
        body: &'a [Line],
        request: &'a Request,
        report: &mut Report,
    ) -> Option<Self> {
        let names = vec![None; header.cells.len()];
        let mut roles = Self {
            header,
            body,
            request,
            names,
            formulas: Vec::new(),
            unused: Vec::new(),
        };
        let mut errors: Vec<Diagnostic> = request
            .bindings
            .iter()
            .filter_map(|binding| roles.bind(binding).err())
            .collect();
        if errors.is_empty() {
            // Names come last, since the `after` cells tell which column they are in.
            let (named, others): (Vec<_>, Vec<_>) = header
                .schema
                .columns
                .iter()
                .map(|known| known.name)
                .partition(|&name| name == "name");
            errors.extend(
                others
                    .into_iter()
                    .chain(named)
                    .filter_map(|name| roles.recognise(name).err()),
            );
            roles.unused = (0..header.cells.len())
                .filter(|&column| roles.is_unused(column))
                .collect();
        }
        if errors.is_empty() {
            errors = roles.doubts();
        }
        let is_sound = errors
            .iter()
            .all(|error| error.severity != crate::Severity::Error);
        errors.into_iter().for_each(|error| report.push(error));
        is_sound.then_some(roles)
    }

    fn text(&self, column: usize) -> &'a str {
        &self.header.cells[column].text
    }

    pub(super) fn span(&self) -> Span {
        let spans = self
            .header
            .cells
            .iter()
            .filter(|cell| !cell.text.is_empty())
            .map(|cell| cell.span);
        spans.reduce(Span::to).unwrap_or_default()
    }

    fn column(&self, ours: &str) -> Option<usize> {
        self.names.iter().position(|&name| name == Some(ours))
    }

    fn has(&self, ours: &str) -> bool {
        self.column(ours).is_some()
            || self
                .formulas
                .iter()
                .any(|heading| *heading.name.text == *ours)
    }

    fn is_unused(&self, column: usize) -> bool {
        let name = fold(without_unit(self.text(column)));
        let mentions = |formula: &Cell| fold(&formula.text).contains(&name);
        let is_outline =
            self.header.schema.name == "activities" && outline::is_read(self.text(column));
        self.names[column].is_none()
            && !name.is_empty()
            && !is_outline
            && !self
                .formulas
                .iter()
                .filter_map(|heading| heading.formula.as_ref())
                .any(mentions)
    }

    fn bind(&mut self, binding: &Binding) -> Result<(), Diagnostic> {
        let (schema, request, wanted) = (self.header.schema, self.request, binding.header());
        let known = schema.known(&binding.ours);
        let is_step = request.bindings.iter().any(|other| {
            other.span != binding.span && column_key(&other.theirs.text).contains(&binding.ours)
        });
        if known.is_none() && !is_step {
            let ours = || schema.columns.iter().map(|known| known.name);
            let error = request.error(format!(
                "`{}` is not a column of `{}`",
                binding.ours, schema.name
            ));
            let otherwise = format!("our name comes first, and is one of {}", listed(ours()));
            return Err(error
                .label(binding.span, "unknown")
                .suggest(closest(&binding.ours, ours()), otherwise));
        } else if self.has(&binding.ours) {
            return Err(request
                .error(format!("`{}` is bound twice", binding.ours))
                .label(binding.span, "again here")
                .hint("remove one"));
        }
        let columns = || 0..self.names.len();
        let mut called: Vec<usize> = columns()
            .filter(|&column| column_key(self.text(column)) == column_key(wanted))
            .collect();
        if called.is_empty() {
            called.extend(columns().filter(|&column| is_called(self.text(column), wanted)));
        }
        let is_text =
            known.is_some_and(|known| known.holds == Holds::Text && known.name != "two way");
        let is_formula = wanted.contains(['+', '-', '*', '/', '^', '(', '%'])
            || wanted.starts_with(|c: char| c.is_ascii_digit())
            || wanted == "inf";
        let may_be_let = request.in_model.is_some() && !wanted.contains(' ');
        let formula = match (&called[..], known) {
            (&[first, second, ..], _) => {
                return Err(self
                    .rivals(&binding.ours, [first, second])
                    .hint("rename one of them, or leave it out of the range"));
            }
            (&[column], Some(known)) if self.names[column].is_none() => {
                self.names[column] = Some(known.name);
                return Ok(());
            }
            (&[column], _) => Cell::new(
                format!("[{}]", self.text(column).replace(']', "]]")),
                binding.theirs.span,
            ),
            _ if is_nothing(wanted) => return Ok(()),
            _ if !is_text && (is_formula || may_be_let) => binding.theirs.clone(),
            _ => {
                let error = request
                    .error(format!("the file has no column `{wanted}`"))
                    .label(binding.theirs.span, "not in its header");
                return Err(error.suggest(
                    closest(wanted, self.header.texts()),
                    format!("it has {}", listed(self.header.texts())),
                ));
            }
        };
        self.formulas.push(Heading {
            name: Cell::new(&*binding.ours, binding.span),
            formula: Some(formula),
        });
        Ok(())
    }

    fn rivals(&self, ours: &str, columns: [usize; 2]) -> Diagnostic {
        let error = Diagnostic::error(
            "npl::table::ambiguous_column",
            format!("two columns could be `{ours}`"),
        );
        error
            .label(self.header.cells[columns[0]].span, "this one")
            .label(self.header.cells[columns[1]].span, "or this one")
    }

    fn recognise(&mut self, ours: &'static str) -> Result<(), Diagnostic> {
        let schema = self.header.schema;
        let rank = |column: usize| {
            meaning(schema, &words(self.text(column)))
                .filter(|&(name, _)| name == ours)
                .map(|(_, rank)| (rank, column))
        };
        let is_free =
            |&column: &usize| self.names[column].is_none() && self.request.binding(ours).is_none();
        let mut candidates: Vec<(usize, usize)> = (0..self.names.len())
            .filter(is_free)
            .filter_map(rank)
            .collect();
        candidates.sort_unstable();
        let is_label = matches!(ours, "name" | "node" | "activity");
        let column = match (&candidates[..], self.column("after")) {
            ([], _) => return Ok(()),
            ([(_, first), _, ..], Some(after)) if is_label => {
                let best = candidates
                    .iter()
                    .take(SAMPLE)
                    .rev()
                    .max_by_key(|&&(_, column)| self.references(after, column).0);
                best.map_or(*first, |&(_, column)| column)
            }
            (&[(rank, first), (next, second), ..], _)
                if rank == next || (rank > 0 && !is_label) =>
            {
                return Err(self.rivals(ours, [first, second]).hint(format!(
                    "choose one, as in {}",
                    self.request.example(ours, self.text(first))
                )));
            }
            ([(_, first), ..], _) => *first,
        };
        self.names[column] = Some(ours);
        Ok(())
    }

    /// Of the first filled cells of `list`: how many start with a name from the column `names`, and how many there are.
    fn references(&self, list: usize, names: usize) -> (usize, usize) {
        let filled = self
            .body
            .iter()
            .map(|line| line.row.text(list))
            .filter(|text| !text.is_empty() && !is_nothing(text));
        let mut starts = Names::default();
        let cells: Vec<Vec<u32>> = filled
            .take(SAMPLE)
            .map(|text| {
                let first = text.split([',', ';']).next().unwrap_or(text).trim();
                let cuts = first.char_indices().zip(first.chars().skip(1)).take(SAMPLE);
                // A name ends before a link type, a lag, or the next of names run together.
                let ends = cuts.filter(|&((_, c), next)| {
                    !next.is_lowercase() && (!next.is_numeric() || !c.is_alphanumeric())
                });
                ends.map(|((at, c), _)| &first[..at + c.len_utf8()])
                    .chain([first])
                    .map(|start| starts.enter(start).0)
                    .collect()
            })
            .collect();
        let mut is_name = vec![false; starts.spellings().len()];
        self.body
            .iter()
            .filter_map(|line| starts.find(line.row.text(names)))
            .for_each(|start| is_name[start as usize] = true);
        (
            cells
                .iter()
                .filter(|cell| cell.iter().any(|&start| is_name[start as usize]))
                .count(),
            cells.len(),
        )
    }

    /// What is missing, and what would change the answer if it were passed over in silence.
    fn doubts(&self) -> Vec<Diagnostic> {
        let schema = self.header.schema;
        let is_open = |name: &str| !self.has(name) && self.request.binding(name).is_none();
        let mut doubts = Vec::new();
        for ours in schema
            .columns
            .iter()
            .map(|known| known.name)
            .filter(|&name| name != "name" && is_open(name))
        {
            if let Some(&column) = self
                .unused
                .iter()
                .find(|&&column| resembles(schema, ours, &words(self.text(column))))
            {
                doubts.push(self.unbound(ours, column, "this looks like a slip"));
            }
        }
        let is_on_arrows = self.has("from") && self.has("to");
        let is_needed = |name: &str, required| {
            required || (schema.name == "activities" && name == "name" && !is_on_arrows)
        };
        let missing: Vec<_> = schema
            .columns
            .iter()
            .filter(|known| is_needed(known.name, known.required) && !self.has(known.name))
            .map(|known| known.name)
            .collect();
        if let ([], [first, ..]) = (&doubts[..], &missing[..]) {
            let example = self.request.example(
                first,
                self.unused
                    .first()
                    .filter(|_| self.unused.len() == 1)
                    .map_or("HEADER", |&column| self.text(column)),
            );
            let error = Diagnostic::error(
                "npl::table::missing_column",
                format!("no header is recognised as {}", listed(&missing)),
            );
            let ours = listed(schema.columns.iter().map(|known| known.name));
            let hint = format!(
                "say which is which, as in {example}; the columns of `{}` are {ours}",
                schema.name
            );
            doubts.push(
                error
                    .label(
                        self.span(),
                        format!("the headers are {}", listed(self.header.texts())),
                    )
                    .hint(hint),
            );
        }
        if doubts.is_empty() && schema.name == "activities" && !is_on_arrows && is_open("after") {
            doubts.extend(self.no_order());
        }
        doubts
    }

    fn unbound(&self, ours: &str, column: usize, why: &str) -> Diagnostic {
        let (yes, no) = (
            self.request.example(ours, self.text(column)),
            self.request.example(ours, "none"),
        );
        Diagnostic::error(
            "npl::table::unknown_column",
            format!("is `{}` the column `{ours}`?", self.text(column)),
        )
        .label(self.header.cells[column].span, why)
        .hint(format!("if so, write {yes}; if not, {no}"))
    }

    /// A project without predecessors is seldom what is meant.
    fn no_order(&self) -> Option<Diagnostic> {
        let names = self.column("name")?;
        let lists_names = |&&column: &&usize| {
            let (hits, filled) = self.references(column, names);
            2 * hits > filled && filled < self.body.len().min(SAMPLE)
        };
        match self.unused.iter().take(SAMPLE).find(lists_names) {
            Some(&column) if words(self.text(column)).contains("successor") => Some(
                self.unbound("after", column, "these are successors")
                    .hint("add a column of predecessors: the activities that each one comes after"),
            ),
            Some(&column) => Some(self.unbound("after", column, "its cells name activities")),
            None => (self.body.len() > 1).then(|| {
                Diagnostic::warning(
                    "npl::table::no_predecessors",
                    "no column is taken for predecessors, so all activities run at once",
                )
                .label(self.span(), "in this header")
                .hint(format!(
                    "if there is one, write {}",
                    self.request.example("after", "HEADER")
                ))
            }),
        }
    }

    /// Says what each column was taken for. In a model, only if that does not go without saying.
    pub(super) fn note(&self) -> Option<Diagnostic> {
        let bound = || {
            self.names
                .iter()
                .enumerate()
                .filter_map(|(column, name)| Some((self.text(column), (*name)?)))
        };
        let is_plain = |(theirs, ours): (&str, &str)| {
            column_key(theirs) == ours || self.request.binding(ours).is_some()
        };
        if self.request.in_model.is_some() && self.unused.is_empty() && bound().all(is_plain) {
            return None;
        }
        let formulas = self
            .formulas
            .iter()
            .filter_map(|heading| Some((&*heading.formula.as_ref()?.text, &*heading.name.text)));
        let taken: Vec<String> = bound()
            .chain(formulas)
            .map(|(theirs, ours)| format!("`{theirs}` as {ours}"))
            .collect();
        let mut message = format!(
            "read as {}, with {}",
            self.header.schema.name,
            taken.join(", ")
        );
        if !self.unused.is_empty() {
            message += &format!(
                "; not used: {}",
                listed(self.unused.iter().map(|&column| self.text(column)))
            );
        }
        let note =
            Diagnostic::note("npl::table::columns", message).label(self.span(), "the header");
        Some(note.hint(format!(
            "to read a column otherwise, write {}",
            self.request.example("OURS", "THEIRS")
        )))
    }
}
