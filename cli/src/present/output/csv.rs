//! Writes CSV in which a name stays text when a spreadsheet opens it.

use std::io::{self, Write};

use npl_dsl::Exact;

use super::{Datum, Listing, safe};

pub(crate) struct Csv<'w>(csv::Writer<Unflushed<'w>>);

/// Leaves flushing to the destination, which knows whether the result is whole.
struct Unflushed<'w>(&'w mut dyn Write);

impl Write for Unflushed<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

impl<'w> Csv<'w> {
    pub(crate) fn new(out: &'w mut dyn Write) -> Self {
        Self(csv::Writer::from_writer(Unflushed(out)))
    }

    pub(crate) fn row(&mut self, row: &[Datum<'_>]) -> io::Result<()> {
        self.0.write_record(row.iter().map(cell)).map_err(|error| match error.into_kind() {
            csv::ErrorKind::Io(error) => error,
            other => io::Error::other(format!("{other:?}")),
        })
    }

    pub(crate) fn close(mut self) -> io::Result<()> {
        self.0.flush()
    }

    /// A header row, then every row.
    pub(crate) fn listing(out: &'w mut dyn Write, mut listing: Listing<'_>) -> io::Result<()> {
        let mut csv = Self::new(out);
        csv.row(&listing.columns.into_iter().map(Datum::from).collect::<Vec<_>>())?;
        listing.rows.try_for_each(|row| csv.row(&row))?;
        csv.close()
    }
}

/// A leading apostrophe keeps a spreadsheet from running text as a formula.
fn cell(datum: &Datum<'_>) -> String {
    let text = datum.flattened(Exact::to_string);
    if matches!(datum, Datum::Number(_)) {
        return text;
    }
    let guard = if text.trim_start().starts_with(['=', '+', '-', '@', '＝', '＋', '－', '＠']) {
        "'"
    } else {
        ""
    };
    format!("{guard}{}", safe(&text))
}
