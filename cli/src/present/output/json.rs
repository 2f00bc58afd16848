//! Writes one JSON object as a stream, with every digit of its numbers.

use std::io::{self, Write};

use super::{Datum, Listing, is_unsafe};

/// An open object. Each field, and each item of a list, gets a line.
pub(crate) struct Json<'w> {
    out: &'w mut dyn Write,
    fields: usize,
    items: usize,
}

impl<'w> Json<'w> {
    pub(crate) fn open(out: &'w mut dyn Write) -> io::Result<Self> {
        out.write_all(b"{")?;
        Ok(Self { out, fields: 0, items: 0 })
    }

    fn key(&mut self, key: &str) -> io::Result<()> {
        self.out.write_all(if self.fields == 0 { b"\n  " } else { b",\n  " })?;
        self.fields += 1;
        string(self.out, key)?;
        self.out.write_all(b": ")
    }

    pub(crate) fn field<'a>(&mut self, key: &str, datum: impl Into<Datum<'a>>) -> io::Result<()> {
        self.key(key)?;
        value(self.out, &datum.into())
    }

    pub(crate) fn open_list(&mut self, key: &str) -> io::Result<()> {
        self.items = 0;
        self.key(key)?;
        self.out.write_all(b"[")
    }

    fn next_item(&mut self) -> io::Result<()> {
        self.items += 1;
        self.out.write_all(if self.items == 1 { b"\n    " } else { b",\n    " })
    }

    pub(crate) fn item(&mut self, datum: &Datum<'_>) -> io::Result<()> {
        self.next_item()?;
        value(self.out, datum)
    }

    pub(crate) fn close_list(&mut self) -> io::Result<()> {
        self.out.write_all(if self.items == 0 { b"]" } else { b"\n  ]" })
    }

    /// A list of objects, one for each row. Spaces in column names become `_`.
    pub(crate) fn listing(&mut self, key: &str, listing: Listing<'_>) -> io::Result<()> {
        let keys: Vec<_> = listing.columns.iter().map(|column| column.replace(' ', "_")).collect();
        self.open_list(key)?;
        for row in listing.rows {
            self.next_item()?;
            object(self.out, keys.iter().map(String::as_str).zip(&row))?;
        }
        self.close_list()
    }

    pub(crate) fn close(self) -> io::Result<()> {
        self.out.write_all(b"\n}\n")
    }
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

fn object<'a>(
    out: &mut dyn Write,
    fields: impl Iterator<Item = (&'a str, &'a Datum<'a>)>,
) -> io::Result<()> {
    out.write_all(b"{")?;
    for (index, (key, datum)) in fields.enumerate() {
        out.write_all(if index == 0 { b"" } else { b", " })?;
        string(out, key)?;
        out.write_all(b": ")?;
        value(out, datum)?;
    }
    out.write_all(b"}")
}

fn value(out: &mut dyn Write, datum: &Datum<'_>) -> io::Result<()> {
    match datum {
        Datum::Nothing => out.write_all(b"null"),
        Datum::Flag(flag) => write!(out, "{flag}"),
        Datum::Number(number) => write!(out, "{number}"),
        Datum::Text(text) => string(out, text),
        Datum::Record(fields) => object(out, fields.iter().map(|(key, datum)| (&**key, datum))),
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
