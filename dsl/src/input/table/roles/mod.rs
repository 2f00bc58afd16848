//! Decides which column of a file is which of ours: by its binding, or else by its header.

mod findings;

use super::header::{Header, is_called};
use super::outline;
use super::request::{Binding, Request};
use super::vocabulary::meaning;
use crate::base::{
    Diagnostic, DiagnosticCode, Exact, Names, Report, Span, closest, column_key, fold, is_nothing,
    listed, without_unit,
};
use crate::input::grid::Line;
use crate::language::phrases::words;
use crate::language::schema::Holds;
use crate::language::syntax::{Cell, Heading};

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
        let mut roles =
            Self { header, body, request, names, formulas: Vec::new(), unused: Vec::new() };
        let mut errors: Vec<Diagnostic> =
            request.bindings.iter().filter_map(|binding| roles.bind(binding).err()).collect();
        if errors.is_empty() {
            // Names come last, since the `after` cells tell which column they are in.
            let (named, others): (Vec<_>, Vec<_>) = header
                .schema
                .columns
                .iter()
                .map(|known| known.name)
                .partition(|&name| name == "name");
            errors.extend(
                others.into_iter().chain(named).filter_map(|name| roles.recognise(name).err()),
            );
            roles.unused =
                (0..header.cells.len()).filter(|&column| roles.is_unused(column)).collect();
        }
        if errors.is_empty() {
            errors = roles.doubts();
        }
        let is_sound = errors.iter().all(|error| error.severity != crate::Severity::Error);
        errors.into_iter().for_each(|error| report.push(error));
        is_sound.then_some(roles)
    }

    fn text(&self, column: usize) -> &'a str {
        &self.header.cells[column].text
    }

    pub(super) fn span(&self) -> Span {
        let spans =
            self.header.cells.iter().filter(|cell| !cell.text.is_empty()).map(|cell| cell.span);
        spans.reduce(Span::to).unwrap_or_default()
    }

    fn column(&self, ours: &str) -> Option<usize> {
        self.names.iter().position(|&name| name == Some(ours))
    }

    fn has(&self, ours: &str) -> bool {
        self.column(ours).is_some()
            || self.formulas.iter().any(|heading| *heading.name.text == *ours)
    }

    fn is_unused(&self, column: usize) -> bool {
        let name = fold(without_unit(self.text(column)));
        let mentions = |formula: &Cell| fold(&formula.text).contains(&name);
        let is_outline =
            self.header.schema.name == "activities" && outline::is_read(self.text(column));
        self.names[column].is_none()
            && !name.is_empty()
            && !is_outline
            && !self.formulas.iter().filter_map(|heading| heading.formula.as_ref()).any(mentions)
    }

    fn bind(&mut self, binding: &Binding) -> Result<(), Diagnostic> {
        let (schema, request, wanted) = (self.header.schema, self.request, binding.header());
        let known = schema.known(&binding.ours);
        let is_step = request.bindings.iter().any(|other| {
            other.span != binding.span && column_key(&other.theirs.text).contains(&binding.ours)
        });
        if known.is_none() && !is_step {
            let ours = || schema.columns.iter().map(|known| known.name);
            let error =
                request.error(format!("`{}` is not a column of `{}`", binding.ours, schema.name));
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
        let is_text =
            known.is_some_and(|known| known.holds == Holds::Text && known.name != "two way");
        // A loose match overlooks `-`, so arithmetic comes before it.
        let may_be_loose = is_text || !self.subtracts(binding);
        let fitting =
            || columns().filter(|&column| may_be_loose || binding.spells(self.text(column)));
        let mut called: Vec<usize> = fitting()
            .filter(|&column| column_key(self.text(column)) == column_key(wanted))
            .collect();
        if called.is_empty() {
            called.extend(fitting().filter(|&column| is_called(self.text(column), wanted)));
        }
        if called.is_empty() && !may_be_loose {
            called.extend(fitting());
        }
        let is_formula = wanted.contains(['+', '-', '−', '–', '*', '/', '^', '(', '%'])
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

    /// Whether a `-` in a binding is a minus sign, unless a header is spelt just so.
    fn subtracts(&self, binding: &Binding) -> bool {
        let is_operand = |part: &str| self.header.texts().any(|text| is_called(text, part));
        let mut parts = binding.theirs.text.split('-');
        match self.request.in_model {
            _ if !binding.header().contains('-') => false,
            _ if binding.has_minus() => true,
            // The other parts may be `let`s.
            Some(_) => parts.any(is_operand),
            None => parts.all(|part| is_operand(part) || part.parse::<Exact>().is_ok()),
        }
    }

    fn rivals(&self, ours: &str, columns: [usize; 2]) -> Diagnostic {
        let error =
            DiagnosticCode::TableAmbiguousColumn.error(format!("two columns could be `{ours}`"));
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
        let mut candidates: Vec<(usize, usize)> =
            (0..self.names.len()).filter(is_free).filter_map(rank).collect();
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
            cells.iter().filter(|cell| cell.iter().any(|&start| is_name[start as usize])).count(),
            cells.len(),
        )
    }
}
