//! Writes one JSON object as a stream, with every digit of its numbers, or picks one of its fields.

use std::io::{self, Write};

use super::{Datum, Listing, is_unsafe};

/// An open object.
pub(crate) enum Json<'w> {
    /// Each field, and each item of a list, gets a line. `fields` and `items` count them.
    Written {
        out: &'w mut dyn Write,
        fields: usize,
        items: usize,
    },
    Picked(&'w mut Picked),
}

/// The names of an object's fields, and the value of the one that is wanted.
#[derive(Default)]
pub(crate) struct Picked {
    pub(crate) wanted: Option<String>,
    pub(crate) names: Vec<String>,
    pub(crate) value: Option<Datum<'static>>,
}

impl Picked {
    fn wants_last(&self) -> bool {
        self.names.last() == self.wanted.as_ref()
    }

    fn offer(&mut self, key: &str, value: Datum<'_>) {
        self.names.push(key.to_owned());
        if self.wants_last() {
            self.value = Some(value.into_owned());
        }
    }
}

impl<'w> Json<'w> {
    pub(crate) fn open(out: &'w mut dyn Write) -> io::Result<Self> {
        out.write_all(b"{")?;
        Ok(Self::Written { out, fields: 0, items: 0 })
    }

    pub(crate) fn field<'a>(&mut self, key: &str, datum: impl Into<Datum<'a>>) -> io::Result<()> {
        match self {
            Self::Written { out, fields, .. } => {
                next_key(*out, fields, key)?;
                value(*out, &datum.into())?;
            }
            Self::Picked(picked) => picked.offer(key, datum.into()),
        }
        Ok(())
    }

    pub(crate) fn open_list(&mut self, key: &str) -> io::Result<()> {
        let Self::Written { out, fields, items } = self else {
            return self.field(key, Datum::List(Vec::new()));
        };
        *items = 0;
        next_key(*out, fields, key)?;
        out.write_all(b"[")
    }

    pub(crate) fn item(&mut self, datum: &Datum<'_>) -> io::Result<()> {
        match self {
            Self::Written { out, items, .. } => {
                *items += 1;
                out.write_all(if *items == 1 { b"\n    " } else { b",\n    " })?;
                value(*out, datum)?;
            }
            Self::Picked(picked) => {
                if let (true, Some(Datum::List(items))) = (picked.wants_last(), &mut picked.value) {
                    items.push(datum.clone().into_owned());
                }
            }
        }
        Ok(())
    }

    pub(crate) fn close_list(&mut self) -> io::Result<()> {
        let Self::Written { out, items, .. } = self else { return Ok(()) };
        out.write_all(if *items == 0 { b"]" } else { b"\n  ]" })
    }

    /// Adds these items to the open list, and closes it. They are made only if they are wanted.
    pub(crate) fn rest_of_list<'a>(
        &mut self,
        mut items: impl Iterator<Item = Datum<'a>>,
    ) -> io::Result<()> {
        if !matches!(self, Self::Picked(picked) if !picked.wants_last()) {
            items.try_for_each(|item| self.item(&item))?;
        }
        self.close_list()
    }

    pub(crate) fn list<'a>(
        &mut self,
        key: &str,
        items: impl Iterator<Item = Datum<'a>>,
    ) -> io::Result<()> {
        self.open_list(key)?;
        self.rest_of_list(items)
    }

    /// A list of objects, one for each row. Spaces in column names become `_`.
    pub(crate) fn listing(&mut self, key: &str, listing: Listing<'_>) -> io::Result<()> {
        let keys: Vec<_> = listing.columns.iter().map(|column| column.replace(' ', "_")).collect();
        let names = || keys.iter().map(String::as_str);
        self.list(key, listing.rows.map(|row| Datum::record(names().zip(row))))
    }

    pub(crate) fn close(self) -> io::Result<()> {
        let Self::Written { out, .. } = self else { return Ok(()) };
        out.write_all(b"\n}\n")
    }
}

fn next_key(out: &mut dyn Write, fields: &mut usize, key: &str) -> io::Result<()> {
    out.write_all(if *fields == 0 { b"\n  " } else { b",\n  " })?;
    *fields += 1;
    string(out, key)?;
    out.write_all(b": ")
}

/// Also escapes what JSON allows and a terminal would obey.
fn string(out: &mut dyn Write, text: &str) -> io::Result<()> {
    if !text.contains(is_unsafe) {
        return Ok(serde_json::to_writer(out, text)?);
    }
    let quoted = serde_json::to_string(text)?;
    quoted.chars().try_for_each(|c| {
        if is_unsafe(c) { write!(out, "\\u{:04x}", u32::from(c)) } else { write!(out, "{c}") }
    })
}

fn value(out: &mut dyn Write, datum: &Datum<'_>) -> io::Result<()> {
    match datum {
        Datum::Nothing => out.write_all(b"null"),
        Datum::Flag(flag) => write!(out, "{flag}"),
        Datum::Number(number) => write!(out, "{number}"),
        Datum::Text(text) => string(out, text),
        Datum::Record(fields) => {
            out.write_all(b"{")?;
            for (index, (key, datum)) in fields.iter().enumerate() {
                out.write_all(if index == 0 { b"" } else { b", " })?;
                string(out, key)?;
                out.write_all(b": ")?;
                value(out, datum)?;
            }
            out.write_all(b"}")
        }
        Datum::List(items) => {
            out.write_all(b"[")?;
            for (index, item) in items.iter().enumerate() {
                out.write_all(if index == 0 { b"" } else { b", " })?;
                value(out, item)?;
            }
            out.write_all(b"]")
        }
    }
}
