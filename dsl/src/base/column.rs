//! A long list of exact numbers and limits, at four bytes for each small whole one.

use super::Exact;

/// One value of a [`Column`].
#[derive(Clone, Debug)]
pub(crate) enum Entry {
    Whole(i32),
    Other(Exact),
    Unlimited,
}

impl Entry {
    pub(crate) fn finite(self) -> Option<Exact> {
        match self {
            Self::Whole(whole) => Some(whole.into()),
            Self::Other(other) => Some(other),
            Self::Unlimited => None,
        }
    }

    /// Whether this finite value is above `limit`.
    pub(crate) fn exceeds(&self, limit: &Self) -> bool {
        match (self, limit) {
            (Self::Whole(value), Self::Whole(limit)) => value > limit,
            (_, Self::Unlimited) => false,
            _ => self.clone().finite() > limit.clone().finite(),
        }
    }
}

impl From<Exact> for Entry {
    fn from(value: Exact) -> Self {
        value
            .to_i128()
            .and_then(|whole| whole.try_into().ok())
            .map_or(Self::Other(value), Self::Whole)
    }
}

impl From<Option<Exact>> for Entry {
    fn from(limit: Option<Exact>) -> Self {
        limit.map_or(Self::Unlimited, Self::from)
    }
}

impl From<i128> for Entry {
    #[inline]
    fn from(whole: i128) -> Self {
        whole.try_into().map_or_else(|_| Self::Other(whole.into()), Self::Whole)
    }
}

/// A code below this is no value: it counts down through `others`.
const LEAST_WHOLE: i32 = -(1 << 30);
const UNLIMITED: i32 = i32::MIN;

#[derive(Clone, Debug, Default)]
pub(crate) struct Column {
    /// How many zeros come before `codes`. Most columns of mins hold nothing else.
    zeros: usize,
    codes: Vec<i32>,
    others: Vec<Exact>,
}

impl Column {
    pub(crate) fn with_capacity(entries: usize) -> Self {
        Self { codes: Vec::with_capacity(entries), ..Self::default() }
    }

    #[inline]
    fn code(&mut self, entry: Entry) -> i32 {
        if let Entry::Whole(whole @ LEAST_WHOLE..) = entry {
            return whole;
        }
        entry.finite().map_or(UNLIMITED, |other| {
            self.others.push(other);
            LEAST_WHOLE - self.others.len() as i32
        })
    }

    #[inline]
    pub(crate) fn push(&mut self, entry: Entry) {
        match self.code(entry) {
            0 if self.codes.is_empty() => self.zeros += 1,
            code => self.codes.push(code),
        }
    }

    pub(crate) fn set(&mut self, index: usize, entry: Entry) {
        self.codes.splice(..0, std::iter::repeat_n(0, std::mem::take(&mut self.zeros)));
        self.codes[index] = self.code(entry);
    }

    #[inline]
    fn code_at(&self, index: usize) -> i32 {
        index.checked_sub(self.zeros).map_or(0, |index| self.codes[index])
    }

    /// The value, if it is small and whole.
    #[inline]
    pub(crate) fn whole(&self, index: usize) -> Option<i32> {
        Some(self.code_at(index)).filter(|&code| code >= LEAST_WHOLE)
    }

    pub(crate) fn entry(&self, index: usize) -> Entry {
        match self.code_at(index) {
            UNLIMITED => Entry::Unlimited,
            whole @ LEAST_WHOLE.. => Entry::Whole(whole),
            code => Entry::Other(self.others[(LEAST_WHOLE - code - 1) as usize].clone()),
        }
    }

    /// The value, or `None` where unlimited.
    pub(crate) fn limit(&self, index: usize) -> Option<Exact> {
        self.entry(index).finite()
    }

    /// The value, in a column that has no unlimited ones.
    pub(crate) fn number(&self, index: usize) -> Exact {
        self.limit(index).unwrap_or_default()
    }

    /// Every value that is not a small whole number, and perhaps some that were replaced.
    pub(crate) fn others(&self) -> &[Exact] {
        &self.others
    }

    pub(crate) fn has_negative(&self) -> bool {
        self.codes.iter().any(|code| (LEAST_WHOLE..0).contains(code))
            || self.others.iter().any(Exact::is_negative)
    }

    /// The greatest magnitude of a finite value.
    pub(crate) fn greatest(&self) -> Exact {
        let whole =
            self.codes.iter().filter(|&&code| code >= LEAST_WHOLE).map(|code| code.abs()).max();
        self.others.iter().map(Exact::abs).fold(whole.unwrap_or(0).into(), Ord::max)
    }
}

impl FromIterator<Entry> for Column {
    fn from_iter<I: IntoIterator<Item = Entry>>(entries: I) -> Self {
        let entries = entries.into_iter();
        let mut column = Self::with_capacity(entries.size_hint().0);
        entries.for_each(|entry| column.push(entry));
        column
    }
}
