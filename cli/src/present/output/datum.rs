//! Values and lists of rows, ready for any output form.

use std::borrow::Cow;
use std::time::Duration;

use npl_dsl::Exact;

/// A value of a JSON result, with its numbers exact.
#[derive(Clone, Debug)]
pub enum Datum<'a> {
    /// `null`.
    Nothing,
    /// `true` or `false`.
    Flag(bool),
    /// A number.
    Number(Exact),
    /// A string.
    Text(Cow<'a, str>),
    /// An array.
    List(Vec<Datum<'a>>),
    /// An object, with its fields in order.
    Record(Vec<(Cow<'a, str>, Datum<'a>)>),
}

impl<'a> Datum<'a> {
    pub(crate) fn count(count: u64) -> Self {
        Self::Number(count.into())
    }

    pub(crate) fn record<K: Into<Cow<'a, str>>>(
        fields: impl IntoIterator<Item = (K, Self)>,
    ) -> Self {
        Self::Record(fields.into_iter().map(|(key, value)| (key.into(), value)).collect())
    }

    pub(crate) fn into_owned(self) -> Datum<'static> {
        match self {
            Self::Nothing => Datum::Nothing,
            Self::Flag(flag) => Datum::Flag(flag),
            Self::Number(number) => Datum::Number(number),
            Self::Text(text) => text.into_owned().into(),
            Self::List(items) => items.into_iter().map(Self::into_owned).collect(),
            Self::Record(fields) => Datum::record(
                fields.into_iter().map(|(key, value)| (key.into_owned(), value.into_owned())),
            ),
        }
    }

    /// As the text of one cell, with `number` writing the numbers.
    pub(crate) fn flattened(&self, number: fn(&Exact) -> String) -> String {
        match self {
            Self::Nothing => String::new(),
            Self::Flag(flag) => if *flag { "yes" } else { "no" }.to_owned(),
            Self::Number(value) => number(value),
            Self::Text(text) => text.to_string(),
            Self::List(items) => {
                items.iter().map(|item| item.flattened(number)).collect::<Vec<_>>().join("; ")
            }
            Self::Record(fields) => fields
                .iter()
                .map(|(_, value)| value.flattened(number))
                .collect::<Vec<_>>()
                .join(" "),
        }
    }
}

macro_rules! conversions {
    ($($from:ty => $convert:expr,)*) => {$(
        impl<'a> From<$from> for Datum<'a> {
            fn from(value: $from) -> Self {
                $convert(value)
            }
        }
    )*};
}

conversions! {
    bool => Self::Flag,
    Exact => Self::Number,
    &Exact => |value: &Exact| Self::Number(value.clone()),
    Cow<'a, str> => Self::Text,
    &'a str => |text: &'a str| Self::Text(text.into()),
    String => |text: String| Self::Text(text.into()),
    Duration => |time: Duration| Self::from(Exact::from(time.as_nanos() as i128).checked_div(&1_000_000_000.into())),
}

impl<'a, T: Into<Datum<'a>>> From<Option<T>> for Datum<'a> {
    fn from(value: Option<T>) -> Self {
        value.map_or(Self::Nothing, Into::into)
    }
}

impl<'a, T: Into<Datum<'a>>> FromIterator<T> for Datum<'a> {
    fn from_iter<I: IntoIterator<Item = T>>(items: I) -> Self {
        Self::List(items.into_iter().map(Into::into).collect())
    }
}

/// Rows under named columns. They are made as they are written, since there may be millions.
pub(crate) struct Listing<'a> {
    pub(crate) columns: Vec<Cow<'a, str>>,
    pub(crate) rows: Box<dyn Iterator<Item = Vec<Datum<'a>>> + 'a>,
}

impl<'a> Listing<'a> {
    pub(crate) fn new<C: Into<Cow<'a, str>>, R: Into<Vec<Datum<'a>>> + 'a>(
        columns: impl IntoIterator<Item = C>,
        rows: impl Iterator<Item = R> + 'a,
    ) -> Self {
        Self {
            columns: columns.into_iter().map(Into::into).collect(),
            rows: Box::new(rows.map(Into::into)),
        }
    }

    /// With one more column, if `is_wanted`.
    pub(crate) fn and<T: Into<Datum<'a>>>(
        mut self,
        is_wanted: bool,
        name: &'a str,
        cells: impl Iterator<Item = T> + 'a,
    ) -> Self {
        if is_wanted {
            self.columns.push(name.into());
            self.rows = Box::new(self.rows.zip(cells).map(|(mut row, cell)| {
                row.push(cell.into());
                row
            }));
        }
        self
    }
}

/// The top of a [`Listing`], without the columns that are empty there.
pub(crate) struct Part<'a> {
    /// Each with whether it holds numbers.
    pub(crate) columns: Vec<(Cow<'a, str>, bool)>,
    pub(crate) rows: Vec<Vec<Datum<'a>>>,
    /// How many rows follow.
    pub(crate) more: usize,
}

impl<'a> Listing<'a> {
    pub(crate) fn first(mut self, most: usize) -> Part<'a> {
        let mut rows: Vec<_> = self.rows.by_ref().take(most).collect();
        let any =
            |column: usize, test: fn(&Datum<'_>) -> bool| rows.iter().any(|row| test(&row[column]));
        let kept: Vec<bool> = (0..self.columns.len())
            .map(|column| any(column, |datum| !datum.flattened(|_| "0".to_owned()).is_empty()))
            .collect();
        let named = self.columns.into_iter().enumerate().filter(|&(column, _)| kept[column]);
        let columns = named
            .map(|(column, name)| (name, any(column, |datum| matches!(datum, Datum::Number(_)))))
            .collect();
        for row in &mut rows {
            let mut keep = kept.iter();
            row.retain(|_| keep.next() == Some(&true));
        }
        Part { columns, rows, more: self.rows.count() }
    }
}
