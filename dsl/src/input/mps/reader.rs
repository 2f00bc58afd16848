//! The sections of an MPS file, a line at a time.

use std::collections::{HashMap, HashSet};

use npl_core::program::Side;

use super::fields::{self, Layout};
use super::row::Row;
use super::values::{
    Read, fault, huge_limit, limit, malformed, not_linear, number, repeated, unknown,
};
use crate::base::limits::{COEFFICIENTS, DIAGNOSTICS, PROGRAM_ITEMS, too_large_program};
use crate::base::{Diagnostic, DiagnosticCode, Excerpt, Report, Severity, Span};
use crate::model::program::{Affine, Item, Program, Role};

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Section {
    Name,
    Sense,
    ObjectiveName,
    Rows,
    Columns,
    Sides,
    Ranges,
    Bounds,
    End,
    /// One that was refused.
    Other,
}

const NOT_LINEAR: [&str; 8] =
    ["QUADOBJ", "QMATRIX", "QSECTION", "QCMATRIX", "CSECTION", "SOS", "SETS", "INDICATORS"];

/// What follows `ENDATA` is not read. Some writers put a quadratic objective there.
fn after_end(text: Excerpt<'_>, line: Span) -> Diagnostic {
    let mut rest = fields::lines(text).skip_while(|it| it.span.end < line.end);
    match rest.find(|it| NOT_LINEAR.contains(&it.text.split(' ').next().unwrap_or("").trim())) {
        Some(section) => not_linear(&format!("a `{}` section", section.text.trim()), section.span),
        None => fault(
            DiagnosticCode::MpsAfterEnd,
            "the text after `ENDATA` is ignored",
            line,
            "remove it, or move `ENDATA` to the end",
        )
        .into_warning(),
    }
}

pub(super) struct Reader<'a> {
    section: Section,
    title: Option<String>,
    objective: Option<Excerpt<'a>>,
    program: Program,
    rows: Vec<Row<'a>>,
    row_indices: HashMap<&'a str, usize>,
    columns: HashMap<&'a str, usize>,
    entries: HashSet<(usize, usize)>,
    /// For each column, and whether it is its lower bound that is stated: whether that is by a number.
    stated: HashMap<(usize, bool), bool>,
    /// The sets that each of `RHS`, `RANGES` and `BOUNDS` names. The first is read.
    sets: HashMap<Section, (&'a str, HashSet<&'a str>)>,
    findings: Vec<Diagnostic>,
}

impl<'a> Reader<'a> {
    pub(super) fn read(text: Excerpt<'a>, layout: Layout) -> Self {
        let mut reader = Self {
            section: Section::Name,
            title: None,
            objective: None,
            program: Program::default(),
            rows: Vec::new(),
            row_indices: HashMap::new(),
            columns: HashMap::new(),
            entries: HashSet::new(),
            stated: HashMap::new(),
            sets: HashMap::new(),
            findings: Vec::new(),
        };
        let (mut fields, mut last) = (Vec::new(), text.part(0..0).span);
        let mut comments = text.text.lines().take_while(|line| line.starts_with('*'));
        // PuLP states the sense in a comment.
        reader.program.maximize =
            comments.any(|line| line.trim_end().eq_ignore_ascii_case("*SENSE:Maximize"));
        for line in fields::lines(text) {
            layout.cut(line, &mut fields);
            last = line.trim().span;
            if reader.section == Section::End {
                reader.findings.push(after_end(text, last));
                break;
            }
            // From the third field on, `$` opens a comment, unless that is a name.
            let is_comment = |field: &Excerpt<'_>| {
                field.text.starts_with('$')
                    && !reader.row_indices.contains_key(field.text)
                    && !reader.columns.contains_key(field.text)
            };
            fields.truncate(
                fields.iter().skip(2).position(is_comment).map_or(usize::MAX, |at| at + 2),
            );
            let outcome =
                reader.header(line, &fields).unwrap_or_else(|| reader.data(last, &fields));
            reader.findings.extend(outcome.err());
            let items = reader.rows.len() + reader.columns.len();
            if items > PROGRAM_ITEMS || reader.entries.len() > COEFFICIENTS {
                reader.findings.push(too_large_program(last));
                return reader;
            }
            if reader.findings.len() > 2 * DIAGNOSTICS && reader.errors() > 0 {
                return reader;
            }
        }
        if reader.section != Section::End {
            reader.findings.push(fault(
                DiagnosticCode::MpsSyntax,
                "the file ends without `ENDATA`",
                last,
                "it may have been cut short",
            ));
        }
        reader
    }

    pub(super) fn errors(&self) -> usize {
        self.findings.iter().filter(|finding| finding.severity == Severity::Error).count()
    }

    /// Opens a section, if the line does so.
    fn header(&mut self, line: Excerpt<'a>, fields: &[Excerpt<'a>]) -> Option<Read> {
        let (word, rest) = fields.split_first().filter(|_| !fields::is_indented(line))?;
        let section = match (word.text.to_ascii_uppercase().as_str(), rest.len()) {
            ("NAME", _) if matches!(self.section, Section::Name | Section::Sense) => {
                self.title = rest.first().map(|_| {
                    line.after(word.text.len()).trim().text.trim_end_matches(" FREE").to_owned()
                });
                return Some(Ok(()));
            }
            ("OBJSENSE" | "OBJSENS", 0 | 1) => Section::Sense,
            ("OBJNAME", 0 | 1) => Section::ObjectiveName,
            ("ROWS", 0) => Section::Rows,
            ("COLUMNS", 0) => Section::Columns,
            ("RHS", 0 | 1) => Section::Sides,
            ("RANGES", 0 | 1) => Section::Ranges,
            ("BOUNDS", 0 | 1) => Section::Bounds,
            ("ENDATA", 0) => Section::End,
            (name, _) if NOT_LINEAR.contains(&name) => {
                self.section = Section::Other;
                return Some(Err(not_linear(&format!("a `{}` section", word.text), word.span)));
            }
            (_, 0) if !matches!(self.section, Section::Sense | Section::ObjectiveName) => {
                self.section = Section::Other;
                return Some(Err(malformed(
                    word.span,
                    "the sections are NAME, OBJSENSE, ROWS, COLUMNS, RHS, RANGES, BOUNDS and ENDATA",
                )));
            }
            _ => return None,
        };
        self.section = section;
        // After `RHS`, `RANGES` or `BOUNDS`, a word only names the set.
        let has_data =
            !rest.is_empty() && matches!(section, Section::Sense | Section::ObjectiveName);
        Some(if has_data { self.data(line.span, rest) } else { Ok(()) })
    }

    fn data(&mut self, line: Span, fields: &[Excerpt<'a>]) -> Read {
        match (self.section, fields) {
            (Section::Other, _) => Ok(()),
            (Section::Sense, [word]) => {
                self.program.maximize = match word.text.to_ascii_uppercase().as_str() {
                    "MAX" | "MAXIMIZE" | "MAXIMISE" => true,
                    "MIN" | "MINIMIZE" | "MINIMISE" => false,
                    _ => return Err(malformed(line, "the sense is `MIN` or `MAX`")),
                };
                Ok(())
            }
            (Section::ObjectiveName, [name]) => {
                self.objective = Some(*name);
                Ok(())
            }
            (Section::Rows, [kind, name]) => self.row(*kind, *name),
            (Section::Rows, _) => Err(malformed(line, "a row is `N`, `L`, `G` or `E`, and a name")),
            (Section::Columns, [_, marker, kind])
                if marker.text.eq_ignore_ascii_case("'MARKER'") =>
            {
                kind.text
                    .eq_ignore_ascii_case("'INTEND'")
                    .then_some(())
                    .ok_or_else(|| not_linear("integer variables", line))
            }
            (Section::Columns, [name, pairs @ ..]) if matches!(pairs.len(), 2 | 4) => {
                self.column(*name, pairs)
            }
            (Section::Columns, _) => Err(malformed(
                line,
                "write a column, then one or two rows, each with its coefficient",
            )),
            (Section::Sides | Section::Ranges, _) if (2..=5).contains(&fields.len()) => {
                self.sides(fields)
            }
            (Section::Sides | Section::Ranges, _) => Err(malformed(
                line,
                "write the set's name, then one or two rows, each with its value",
            )),
            (Section::Bounds, [kind, rest @ ..]) => self.bound(line, *kind, rest),
            _ => Err(malformed(line, "it belongs to no section")),
        }
    }

    fn row(&mut self, kind: Excerpt<'a>, name: Excerpt<'a>) -> Read {
        let kind = match kind.text.to_ascii_uppercase().parse() {
            Ok(letter @ ('N' | 'L' | 'G' | 'E')) => letter,
            _ => return Err(malformed(kind.span, "a row's type is `N`, `L`, `G` or `E`")),
        };
        if let Some(&first) = self.row_indices.get(name.text) {
            return Err(repeated(&format!("the row `{}`", name.text), name.span)
                .label(self.rows[first].name.span, "first here"));
        }
        self.row_indices.insert(name.text, self.rows.len());
        self.rows.push(Row { name, kind, terms: Vec::new(), given: [None, None] });
        Ok(())
    }

    fn row_index(&self, name: Excerpt<'_>) -> Read<usize> {
        self.row_indices.get(name.text).copied().ok_or_else(|| unknown("row", name, "ROWS"))
    }

    fn column(&mut self, name: Excerpt<'a>, pairs: &[Excerpt<'a>]) -> Read {
        let column = *self.columns.entry(name.text).or_insert_with(|| {
            let item = Item {
                name: name.text.to_owned(),
                role: Role::Variable,
                lower: Some(Affine::ZERO),
                upper: None,
                span: Some(name.span),
            };
            self.program.add_variable(item, Affine::ZERO)
        });
        for pair in pairs.chunks_exact(2) {
            let (row, coefficient) = (self.row_index(pair[0])?, number(pair[1])?);
            if !self.entries.insert((row, column)) {
                return Err(repeated(
                    &format!("the coefficient of `{}` in `{}`", name.text, pair[0].text),
                    pair[1].span,
                ));
            }
            self.rows[row].terms.push((column, coefficient));
        }
        Ok(())
    }

    /// Whether lines of this set are read. Solvers differ on a second set, so there is a warning.
    fn is_read(&mut self, set: &Excerpt<'a>) -> bool {
        let (first, others) = self.sets.entry(self.section).or_insert((set.text, HashSet::new()));
        if *first != set.text && others.insert(set.text) {
            let message = format!(
                "the set `{}` is ignored, since this section has `{first}` already",
                set.text
            );
            let hint = "solvers differ here; keep one set, or give them one name";
            self.findings
                .push(fault(DiagnosticCode::MpsSecondSet, message, set.span, hint).into_warning());
        }
        *first == set.text
    }

    fn sides(&mut self, fields: &[Excerpt<'a>]) -> Read {
        let (set, pairs) = fields.split_at(fields.len() % 2);
        if !set.iter().all(|name| self.is_read(name)) {
            return Ok(());
        }
        for pair in pairs.chunks_exact(2) {
            let row = self.row_index(pair[0])?;
            let side = if pair[1].text.starts_with('-') { Side::Lower } else { Side::Upper };
            limit(pair[1], side)?;
            if self.rows[row].given[usize::from(self.section == Section::Ranges)]
                .replace(pair[1])
                .is_some()
            {
                return Err(repeated(&format!("this value of `{}`", pair[0].text), pair[1].span));
            }
        }
        Ok(())
    }

    fn bound(&mut self, line: Span, kind: Excerpt<'a>, rest: &[Excerpt<'a>]) -> Read {
        let kind = kind.text.to_ascii_uppercase();
        let (set, name, value) = match (kind.as_str(), rest) {
            ("BV" | "LI" | "UI", _) => return Err(not_linear("integer variables", line)),
            ("SC" | "SI", _) => return Err(not_linear("semi-continuous variables", line)),
            ("UP" | "LO" | "FX" | "FR" | "MI" | "PL", [set, name, value]) => {
                (Some(set), name, value)
            }
            ("UP" | "LO" | "FX", [name, value]) => (None, name, value),
            // The set's name is blank, and a value follows that means nothing.
            ("FR" | "MI" | "PL", [name, value])
                if !self.columns.contains_key(value.text) && number(*value).is_ok() =>
            {
                (None, name, name)
            }
            ("FR" | "MI" | "PL", [set, name]) => (Some(set), name, name),
            ("FR" | "MI" | "PL", [name]) => (None, name, name),
            _ => {
                return Err(malformed(
                    line,
                    "a bound is `UP`, `LO`, `FX`, `FR`, `MI` or `PL`, the set's name, a column and a value",
                ));
            }
        };
        if !set.into_iter().all(|name| self.is_read(name)) {
            return Ok(());
        }
        let column =
            *self.columns.get(name.text).ok_or_else(|| unknown("column", *name, "COLUMNS"))?;
        let item = &mut self.program.variables[column].item;
        let stated = |side| limit(*value, side).map(|limit| limit.map(Affine::from));
        match kind.as_str() {
            "UP" => item.upper = stated(Side::Upper)?,
            "LO" => item.lower = stated(Side::Lower)?,
            "FX" => (item.lower, item.upper) = (stated(Side::Lower)?, stated(Side::Upper)?),
            "FR" => (item.lower, item.upper) = (None, None),
            "MI" => item.lower = None,
            _ => item.upper = None,
        }
        item.span = Some(line);
        let sides = [(true, ["UP", "PL"]), (false, ["LO", "MI"])];
        let has_number = matches!(kind.as_str(), "UP" | "LO" | "FX");
        for (is_lower, _) in sides.iter().filter(|(_, others)| !others.contains(&kind.as_str())) {
            if self.stated.insert((column, *is_lower), has_number) == Some(true) {
                let warning = repeated(&format!("a bound of `{}`", name.text), line).into_warning();
                self.findings
                    .push(warning.hint("the later one holds, but solvers differ here; remove one"));
            }
        }
        Ok(())
    }

    pub(super) fn finish(mut self, report: &mut Report) -> (Program, Option<String>) {
        let named = self
            .objective
            .map(|name| self.row_index(name).map_err(|error| self.findings.push(error)).ok());
        let objective = named.unwrap_or_else(|| self.rows.iter().position(|row| row.kind == 'N'));
        for (index, row) in std::mem::take(&mut self.rows).into_iter().enumerate() {
            let outcome = if Some(index) == objective {
                row.make_objective(&mut self.program)
            } else {
                row.make_rule(&mut self.program)
            };
            self.findings.extend(outcome.err());
        }
        for (column, variable) in self.program.variables.iter_mut().enumerate() {
            let item = &mut variable.item;
            if item.upper.as_ref().is_some_and(|upper| upper.constant.is_negative())
                && !self.stated.contains_key(&(column, true))
            {
                let message = format!(
                    "`{}` has a negative upper bound and no lower one, so it is taken to have none",
                    item.name
                );
                let hint = "solvers differ here; state the lower bound with `LO` or `MI`";
                self.findings.push(
                    fault(
                        DiagnosticCode::MpsNegativeUpper,
                        message,
                        item.span.unwrap_or_default(),
                        hint,
                    )
                    .into_warning(),
                );
                item.lower = None;
            }
        }
        self.findings.extend(huge_limit(&self.program));
        self.findings.into_iter().for_each(|finding| report.push(finding));
        (self.program, self.title)
    }
}
