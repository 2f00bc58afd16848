//! What there is to say about a file's columns, once each has its role.

use super::{Roles, SAMPLE};
use crate::base::{Diagnostic, DiagnosticCode, column_key, listed};
use crate::input::table::vocabulary::{meaning, resembles};
use crate::language::phrases::words;

impl Roles<'_> {
    /// What is missing, and what would change the answer if it were passed over in silence.
    pub(super) fn doubts(&self) -> Vec<Diagnostic> {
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
            let error = DiagnosticCode::TableMissingColumn
                .error(format!("no header is recognised as {}", listed(&missing)));
            let ours = listed(schema.columns.iter().map(|known| known.name));
            let hint = format!(
                "say which is which, as in {example}; the columns of `{}` are {ours}",
                schema.name
            );
            doubts.push(
                error
                    .label(self.span(), format!("the headers are {}", listed(self.header.texts())))
                    .hint(hint),
            );
        }
        if doubts.is_empty() && schema.name == "activities" && !is_on_arrows && is_open("after") {
            doubts.extend(self.no_order());
        }
        doubts.extend(self.further_predecessors());
        doubts
    }

    /// Whether most of a column's cells name activities, and some are empty, as with predecessors.
    fn lists_names(&self, column: usize, names: usize) -> bool {
        let (hits, filled) = self.references(column, names);
        2 * hits > filled && filled < self.body.len().min(SAMPLE)
    }

    /// Warns of unused columns that look like more of `after`, as `Predecessor 2` does.
    fn further_predecessors(&self) -> Vec<Diagnostic> {
        let (Some(after), Some(names)) = (self.column("after"), self.column("name")) else {
            return Vec::new();
        };
        let stem = |column: usize| {
            let words = words(self.text(column));
            words.trim_end_matches(|c: char| c.is_numeric() || c == ' ' || c == 's').to_owned()
        };
        let is_further = |&&column: &&usize| {
            let header = stem(column);
            if header == stem(after)
                || meaning(self.header.schema, &header).is_some_and(|(ours, _)| ours == "after")
            {
                return self.references(column, names).1 > 0;
            }
            // Any column of small numbers seems to name numbered activities.
            let has_words =
                self.body.iter().any(|line| line.row.text(column).starts_with(char::is_alphabetic));
            has_words
                && !["successor", "parent", "summary"].iter().any(|word| header.contains(word))
                && self.lists_names(column, names)
        };
        let warn = |&column: &usize| {
            let message = format!("the column `{}` is ignored", self.text(column));
            DiagnosticCode::TableIgnoredColumn
                .warning(message)
                .label(self.header.cells[column].span, "it seems to hold predecessors")
                .hint(format!("list all of an activity's predecessors in `{}`", self.text(after)))
        };
        self.unused.iter().take(SAMPLE).filter(is_further).map(warn).collect()
    }

    fn unbound(&self, ours: &str, column: usize, why: &str) -> Diagnostic {
        let (yes, no) =
            (self.request.example(ours, self.text(column)), self.request.example(ours, "none"));
        DiagnosticCode::TableUnknownColumn
            .error(format!("is `{}` the column `{ours}`?", self.text(column)))
            .label(self.header.cells[column].span, why)
            .hint(format!("if so, write {yes}; if not, {no}"))
    }

    /// A project without predecessors is seldom what is meant.
    fn no_order(&self) -> Option<Diagnostic> {
        let names = self.column("name")?;
        match self.unused.iter().take(SAMPLE).find(|&&column| self.lists_names(column, names)) {
            Some(&column) if words(self.text(column)).contains("successor") => Some(
                self.unbound("after", column, "these are successors")
                    .hint("add a column of predecessors: the activities that each one comes after"),
            ),
            Some(&column) => Some(self.unbound("after", column, "its cells name activities")),
            None => (self.body.len() > 1).then(|| {
                DiagnosticCode::TableNoPredecessors
                    .warning("no column is taken for predecessors, so all activities run at once")
                    .label(self.span(), "in this header")
                    .hint(format!(
                        "if there is one, write {}",
                        self.request.example("after", "HEADER")
                    ))
            }),
        }
    }

    /// Says what each column was taken for. In a model, only if that does not go without saying.
    pub(in crate::input::table) fn note(&self) -> Option<Diagnostic> {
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
        let taken: Vec<String> =
            bound().chain(formulas).map(|(theirs, ours)| format!("`{theirs}` as {ours}")).collect();
        let mut message = format!("read as {}, with {}", self.header.schema.name, taken.join(", "));
        if !self.unused.is_empty() {
            message += &format!(
                "; not used: {}",
                listed(self.unused.iter().map(|&column| self.text(column)))
            );
        }
        let note = DiagnosticCode::TableRecognised.note(message).label(self.span(), "the header");
        Some(note.hint(format!(
            "to read a column otherwise, write {}",
            self.request.example("OURS", "THEIRS")
        )))
    }
}
