//! Decides which column of a file is which of ours: by its binding, its header, or its cells.

mod bind;
mod findings;
mod links;
mod readings;
mod times;

use super::evidence::Content;
use super::header::{Header, WIDTH};
use super::request::{Request, bound};
use super::vocabulary::GUESS;
use crate::base::{
    Diagnostic, DiagnosticCode, Mention, Report, Severity, Span, column_key, fold, text,
    without_unit,
};
use crate::input::grid::Line;
use crate::language::lexicon::Terms;
use crate::language::lexicon::concept::Concepts;
use crate::language::syntax::{Cell, Heading};

/// A column that the schema does not list, and that is read all the same: most of ours can be worked out from others.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Part {
    Successors,
    /// Both events of an arrow, as in `1-2`.
    Events,
    MorePredecessors,
    LinkType,
    Lag,
    /// One of three estimates of the duration.
    Estimate,
    /// These come in pairs.
    ModeDuration,
    ModeCost,
    ExtraCost,
    Crashable,
    Start,
    Finish,
    OutlineLevel,
    OutlineCode,
    Active,
    /// Of a branch. The model finds it by its header.
    Gain,
}

impl Part {
    fn name(self) -> &'static str {
        match self {
            Self::Successors => "successors",
            Self::Events => "from and to",
            Self::MorePredecessors => "after",
            Self::LinkType => "link type",
            Self::Lag => "lag",
            Self::Estimate => "an estimate",
            Self::ModeDuration => "a mode's duration",
            Self::ModeCost => "a mode's cost",
            Self::ExtraCost => "the extra cost of crashing",
            Self::Crashable => "whether it can be crashed",
            Self::Gain => "gain",
            Self::Start => "start",
            Self::Finish => "finish",
            Self::OutlineLevel | Self::OutlineCode => "outline",
            Self::Active => "whether it is active",
        }
    }
}

/// The columns of each [`Part`], in the order in which they are used.
#[derive(Clone, Default)]
pub(super) struct Parts(Vec<(Part, usize)>);

impl Parts {
    pub(super) fn all(&self, part: Part) -> impl Iterator<Item = usize> {
        self.0.iter().filter(move |(own, _)| *own == part).map(|&(_, column)| column)
    }

    pub(super) fn first(&self, part: Part) -> Option<usize> {
        self.all(part).next()
    }

    fn of(&self, column: usize) -> Option<Part> {
        self.0.iter().find(|&&(_, own)| own == column).map(|&(part, _)| part)
    }
}

pub(super) struct Roles<'a> {
    header: &'a Header,
    body: &'a [Line],
    request: &'a Request,
    terms: Vec<Terms>,
    contents: Vec<Content>,
    /// Our name for each of the file's columns.
    pub(super) names: Vec<Option<&'static str>>,
    /// Columns that are formulas over the file's.
    pub(super) formulas: Vec<Heading>,
    pub(super) parts: Parts,
    /// Whether the activities are named by their row numbers.
    pub(super) numbers_rows: bool,
    /// The columns whose roles their headers do not settle.
    guessed: Vec<usize>,
}

impl<'a> Roles<'a> {
    /// `None` if a needed column is in doubt; the report then says why.
    pub(super) fn of(
        header: &'a Header,
        body: &'a [Line],
        request: &'a Request,
        report: &mut Report,
    ) -> Option<Self> {
        let mut roles = Self::open(header, body, request);
        let mut findings: Vec<Diagnostic> =
            request.bindings.iter().filter_map(|binding| roles.bind(binding).err()).collect();
        if findings.is_empty() {
            findings.extend(roles.recognise_all().err());
        }
        if findings.is_empty() {
            findings = roles.doubts();
        }
        let is_sound = findings.iter().all(|finding| finding.severity != Severity::Error);
        findings.into_iter().for_each(|finding| report.push(finding));
        is_sound.then_some(roles)
    }

    fn open(header: &'a Header, body: &'a [Line], request: &'a Request) -> Self {
        let width = header.cells.len().min(WIDTH);
        let terms = |column: usize| {
            Terms::of(if header.is_written[column] { &header.cells[column].text } else { "" })
        };
        Self {
            header,
            body,
            request,
            terms: (0..width).map(terms).collect(),
            contents: (0..width).map(|column| Content::of(body, column)).collect(),
            names: vec![None; header.cells.len()],
            formulas: Vec::new(),
            parts: Parts::default(),
            numbers_rows: false,
            guessed: Vec::new(),
        }
    }

    /// Whether the cells show a list of activities: one column names the rows of another.
    pub(super) fn show_links(header: &'a Header, body: &'a [Line], request: &'a Request) -> bool {
        let mut roles = Self::open(header, body, request);
        roles.recognise_all().is_err() || roles.has_order()
    }

    /// Whether some columns give durations.
    pub(super) fn show_times(header: &'a Header, body: &'a [Line], request: &'a Request) -> bool {
        let mut roles = Self::open(header, body, request);
        roles.recognise_all().is_ok() && roles.has_duration()
    }

    /// The options that would read the table as branches.
    pub(super) fn as_branches(
        header: &'a Header,
        body: &'a [Line],
        request: &'a Request,
    ) -> Vec<Vec<Mention>> {
        let mut roles = Self::open(header, body, request);
        let readings = roles.recognise_all().map(|()| roles.readings()).unwrap_or_default();
        readings.iter().map(|reading| roles.remedy(reading)).collect()
    }

    fn recognise_all(&mut self) -> Result<(), Diagnostic> {
        let (schema, is_plan) = (self.header.schema, self.is_plan());
        // The names of activities are in the column that the predecessors refer to.
        for known in schema.columns.iter().filter(|known| !is_plan || known.name != "name") {
            self.recognise(known.name)?;
        }
        if is_plan {
            self.find_arrows();
            self.find_links();
            self.find_times();
        } else {
            self.find_ends();
            let gain = self
                .free()
                .find(|&it| schema.name == "branches" && column_key(self.text(it)) == "gain");
            self.assign(Part::Gain, gain);
        }
        Ok(())
    }

    /// In a list whose other headers are known, takes the two columns that could be its ends.
    fn find_ends(&mut self) {
        let names: Vec<usize> =
            self.free().filter(|&it| self.header.is_written[it]).take(2).collect();
        if let [from, to] = names[..]
            && self.is_open("from")
            && self.is_open("to")
            && self.header.score > 1
            && from + 1 == to
            && self.may_be_ends([from, to])
        {
            self.guess([("from", from), ("to", to)]);
        }
    }

    fn guess(&mut self, reading: impl IntoIterator<Item = (&'static str, usize)>) {
        for (ours, column) in reading {
            self.names[column] = Some(ours);
            self.guessed.push(column);
        }
    }

    /// Gives a role to the column whose header ranks first for it.
    fn recognise(&mut self, ours: &'static str) -> Result<(), Diagnostic> {
        let column = match self.candidates(ours)[..] {
            [] => return Ok(()),
            [(rank, first), (next, second), ..]
                if rank == next && !matches!(ours, "name" | "node" | "activity") =>
            {
                let hint =
                    text!["choose one, as in ", self.request.example(ours, self.text(first))];
                let remedies = [first, second].map(|column| vec![bound(ours, self.text(column))]);
                return Err(self
                    .request
                    .offer(self.rivals(ours, [first, second]).hint(hint), remedies));
            }
            [(rank, first), ..] => {
                self.guessed.extend((rank == GUESS).then_some(first));
                first
            }
        };
        self.names[column] = Some(ours);
        Ok(())
    }

    /// The free columns whose headers stand for an open one of ours, each after its rank, the best first.
    fn candidates(&self, ours: &str) -> Vec<(usize, usize)> {
        let rank = |column: usize| {
            let meaning = self.header.meanings[column].filter(|(known, _)| known.name == ours);
            meaning.map(|(_, rank)| (rank, column))
        };
        let mut found: Vec<_> =
            self.free().filter(|_| self.is_open(ours)).filter_map(rank).collect();
        found.sort_unstable();
        found
    }

    fn rivals(&self, ours: &str, columns: [usize; 2]) -> Diagnostic {
        DiagnosticCode::TableAmbiguousColumn
            .error(format!("two columns could be `{ours}`"))
            .label(self.header.cells[columns[0]].span, "this one")
            .label(self.header.cells[columns[1]].span, "or this one")
    }

    fn is_plan(&self) -> bool {
        self.header.schema.name == "activities"
    }

    fn text(&self, column: usize) -> &'a str {
        &self.header.cells[column].text
    }

    pub(super) fn span(&self) -> Span {
        let is_shown =
            |&(_, is_written): &(&Cell, &bool)| *is_written || self.header.line.is_none();
        let cells = self.header.cells.iter().zip(&self.header.is_written).filter(is_shown);
        cells.map(|(cell, _)| cell.span).reduce(Span::to).unwrap_or_default()
    }

    fn column(&self, ours: &str) -> Option<usize> {
        self.names.iter().position(|&name| name == Some(ours))
    }

    fn has(&self, ours: &str) -> bool {
        self.column(ours).is_some()
            || self.formulas.iter().any(|heading| *heading.name.text == *ours)
    }

    /// Whether the table could have this column, and neither a header nor a binding has settled it.
    fn is_open(&self, ours: &str) -> bool {
        self.header.schema.known(ours).is_some()
            && !self.has(ours)
            && self.request.binding(ours).is_none()
    }

    /// Whether a column has no role, and no formula mentions it.
    pub(super) fn is_unused(&self, column: usize) -> bool {
        let mentions =
            |formula: &Cell| fold(&formula.text).contains(&fold(without_unit(self.text(column))));
        // The model itself reads these by their headers.
        let is_for_the_model = match self.header.schema.name {
            "periods" | "variables" | "constraints" => {
                self.header.is_written[column] || column == 0
            }
            "branches" => {
                self.request.in_model.is_some() && column_key(self.text(column)) == "delay"
            }
            _ => false,
        };
        self.names[column].is_none()
            && !is_for_the_model
            && self.parts.of(column).is_none()
            && !self.formulas.iter().filter_map(|heading| heading.formula.as_ref()).any(mentions)
    }

    /// The columns that have no role yet.
    fn free(&self) -> impl Iterator<Item = usize> {
        let is_free =
            |&column: &usize| self.names[column].is_none() && self.parts.of(column).is_none();
        (0..self.terms.len()).filter(is_free)
    }

    /// The free columns whose headers are made of these concepts.
    fn headed(&self, needed: &[Concepts], allowed: Concepts) -> Vec<usize> {
        self.free().filter(|&column| self.terms[column].are(needed, allowed)).collect()
    }

    fn assign(&mut self, part: Part, columns: impl IntoIterator<Item = usize>) {
        self.parts.0.extend(columns.into_iter().map(|column| (part, column)));
    }
}
