//! Reads the numbers and names of a saved JSON result.

use std::cell::Cell;
use std::collections::BTreeMap;
use std::io::Read;
use std::path::Path;

use serde_json::Value;
use serde_json::value::RawValue;

use super::checker::{Refutation, require, require_count};
use crate::base::{Control, Diagnostic, DiagnosticCode, Exact, SourceFile, Text, fold, text};
use crate::input::{read_path, read_stream, text_of};
use crate::solve::{At, Query};

/// A number written with this many significant digits may have been cut short.
const LONG: usize = 24;

/// A plan or a curve that was saved as JSON. It is kept as text, since a tree of a million branches would not fit.
#[derive(Debug)]
#[non_exhaustive]
pub struct Saved {
    file: SourceFile,
    asked: Value,
    /// Whether a number that may have been cut short was read.
    pub(super) has_long_numbers: Cell<bool>,
}

pub(super) fn malformed(message: impl Into<Text>) -> Refutation {
    let error = DiagnosticCode::VerifyMalformed.error(message);
    Box::new(error.hint(text![
        "a result is what ",
        Control::Solve,
        " or ",
        Control::Curve,
        " gives, saved as JSON"
    ]))
}

impl Saved {
    /// Reads a result from a file.
    ///
    /// # Errors
    /// If it cannot be read, or is not a JSON object.
    pub fn read_file(path: impl AsRef<Path>) -> Result<Self, Diagnostic> {
        Self::parse(&path.as_ref().display().to_string(), read_path(path.as_ref())?)
    }

    /// Reads a result from a stream or from bytes, as if from a file called `name`.
    ///
    /// # Errors
    /// If it cannot be read, or is not a JSON object.
    pub fn read_from(name: &str, stream: impl Read) -> Result<Self, Diagnostic> {
        Self::parse(name, read_stream(name, stream, 0)?)
    }

    fn parse(name: &str, bytes: Vec<u8>) -> Result<Self, Diagnostic> {
        let file = text_of(name, bytes)?;
        let not_json = |error| *malformed(format!("{} is not a JSON object: {error}", file.name()));
        let fields: Fields<'_> = serde_json::from_str(file.text()).map_err(not_json)?;
        let asked = serde_json::from_str(fields.get("asked").map_or("null", |raw| raw.get()))
            .map_err(not_json)?;
        Ok(Self { file, asked, has_long_numbers: Cell::new(false) })
    }

    pub(super) fn top(&self) -> Record<'_> {
        self.record(self.file.text())
    }

    /// What is not an object has no fields.
    fn record<'a>(&'a self, json: &'a str) -> Record<'a> {
        Record {
            saved: self,
            fields: serde_json::from_str(json).unwrap_or_default(),
            is_uncut: false,
        }
    }

    fn asked(&self, option: &str) -> impl Iterator<Item = (String, &str)> {
        let pairs = self.asked[option].as_object().into_iter().flatten();
        pairs.map(|(name, value)| (name.clone(), value.as_str().unwrap_or_default()))
    }

    /// The overrides that it was made with, for [`Options::set`](crate::Options::set).
    #[must_use]
    pub fn set(&self) -> Vec<(String, String)> {
        self.asked("set").map(|(name, formula)| (name, formula.to_owned())).collect()
    }

    /// The numbers that the result was asked to be at, for [`Options::at`](crate::Options::at).
    #[must_use]
    pub fn at(&self) -> Vec<(String, Exact)> {
        let value = |(name, text)| Some((name, crate::input::evaluate(text).ok()?));
        self.asked("at").filter_map(value).collect()
    }

    /// The query, with what the result was asked where the query says nothing.
    pub(super) fn complete(&self, mut query: Query) -> Result<Query, Diagnostic> {
        let number = |text: &str| {
            crate::input::evaluate(text)
                .map_err(|_| *malformed(format!("`asked` holds `{text}`, which is not a number")))
        };
        let at = |(name, text): (String, &str)| match text {
            "min" => Ok((name, At::Min)),
            "max" => Ok((name, At::Max)),
            _ => number(text).map(|value| (name, At::Value(value))),
        };
        if query.at.is_empty() && query.supply.is_empty() {
            let output = |(name, text)| number(text).map(|output| (name, output));
            query.at = self.asked("at").map(at).collect::<Result<_, _>>()?;
            query.supply = self.asked("supply").map(output).collect::<Result<_, _>>()?;
        }
        let vary = &self.asked["vary"];
        let all = vary.as_array().map_or(std::slice::from_ref(vary), Vec::as_slice);
        let all = if query.vary.is_none() { all } else { &[] };
        for (vary, name) in all.iter().filter_map(|vary| Some((vary, vary["name"].as_str()?))) {
            let [from, to] = ["from", "to"].map(|end| vary[end].as_str().map(number).transpose());
            query = query.vary_open(name, from?, to?);
        }
        Ok(query)
    }
}

type Fields<'a> = BTreeMap<String, &'a RawValue>;

/// One object of a result.
pub(super) struct Record<'a> {
    saved: &'a Saved,
    fields: Fields<'a>,
    /// Whether its numbers are known to have all their digits.
    is_uncut: bool,
}

impl<'a> Record<'a> {
    fn raw(&self, key: &str) -> &'a str {
        self.fields.get(key).map_or("null", |raw| raw.get())
    }

    pub(super) fn has(&self, key: &str) -> bool {
        self.raw(key) != "null"
    }

    pub(super) fn is_false(&self, key: &str) -> bool {
        self.raw(key) == "false"
    }

    pub(super) fn text(&self, key: &str) -> Result<String, Refutation> {
        serde_json::from_str(self.raw(key))
            .map_err(|_| malformed(format!("the result has no `{key}`")))
    }

    pub(super) fn field(&self, key: &str) -> Self {
        self.saved.record(self.raw(key))
    }

    pub(super) fn optional(&self, key: &str) -> Result<Option<Exact>, Refutation> {
        self.has(key).then(|| self.number(key)).transpose()
    }

    /// The same object, whose decimals are taken as they are written.
    pub(super) fn uncut(self) -> Self {
        Self { is_uncut: true, ..self }
    }

    pub(super) fn texts(&self, key: &str) -> Result<Vec<String>, Refutation> {
        serde_json::from_str(self.raw(key))
            .map_err(|_| malformed(format!("the result has no names `{key}`")))
    }

    pub(super) fn numbers(&self, key: &str) -> Result<Vec<Exact>, Refutation> {
        self.items(key)?.iter().map(|item| self.parsed(key, item.get())).collect()
    }

    fn items(&self, key: &str) -> Result<Vec<&'a RawValue>, Refutation> {
        serde_json::from_str(self.raw(key))
            .map_err(|_| malformed(format!("the result has no list `{key}`")))
    }

    pub(super) fn number(&self, key: &str) -> Result<Exact, Refutation> {
        self.parsed(key, self.raw(key))
    }

    /// A long decimal is read as the short fraction that it was written for, if there is one.
    fn parsed(&self, key: &str, text: &str) -> Result<Exact, Refutation> {
        let value: Exact =
            text.parse().map_err(|_| malformed(format!("the result has no number `{key}`")))?;
        let digits =
            text.trim_start_matches(['-', '0', '.']).bytes().filter(u8::is_ascii_digit).count();
        if self.is_uncut || digits < LONG || !text.contains('.') {
            return Ok(value);
        }
        self.saved.has_long_numbers.set(true);
        Ok(convergents(&value).find(|fraction| fraction.to_string() == text).unwrap_or(value))
    }

    pub(super) fn list(
        &self,
        key: &str,
    ) -> Result<impl ExactSizeIterator<Item = Self> + use<'a>, Refutation> {
        let (items, saved) = (self.items(key)?, self.saved);
        Ok(items.into_iter().map(move |item| saved.record(item.get())))
    }

    /// A list that has an item for each of the model's.
    pub(super) fn rows(
        &self,
        key: &str,
        count: usize,
    ) -> Result<impl Iterator<Item = Self> + use<'a>, Refutation> {
        let rows = self.list(key)?;
        require_count(key, rows.len(), count).map(|()| rows)
    }

    /// Refutes an item that is not of this period, if there is one.
    pub(super) fn is_in(&self, period: Option<&str>) -> Result<(), Refutation> {
        period.map_or(Ok(()), |period| self.is_named("period", period))
    }

    /// Refutes an item that is not the model's at its position.
    pub(super) fn is_named(&self, key: &str, name: &str) -> Result<(), Refutation> {
        let saved = self.text(key)?;
        require(saved == name || fold(&saved) == fold(name), || {
            format!("the result has `{saved}` where the model has `{name}`")
        })
    }
}

/// The best approximations of a value by ever longer fractions, from its continued fraction.
fn convergents(value: &Exact) -> impl Iterator<Item = Exact> + use<> {
    let mut rest = Some(value.clone());
    let (mut before, mut last) = ([Exact::ZERO, Exact::ONE], [Exact::ONE, Exact::ZERO]);
    std::iter::from_fn(move || {
        let value = rest.take()?;
        let whole = value.floor();
        rest = (value - &whole).pow(-1);
        let next = [0, 1].map(|side| &whole * &last[side] + &before[side]);
        before = std::mem::replace(&mut last, next);
        last[0].checked_div(&last[1])
    })
}
