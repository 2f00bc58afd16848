//! A long list of exact numbers and limits, at four bytes for each small whole one.

use std::borrow::Cow;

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

/// A code below this is no value: it counts down through `floats`, and then `others`.
const LEAST_WHOLE: i32 = -(1 << 30);
const UNLIMITED: i32 = i32::MIN;

#[derive(Clone, Debug, Default)]
pub(crate) struct Column {
    /// How many values of one code come before `codes`. Most columns of mins hold nothing but zeros.
    leading: usize,
    /// Zero or unlimited.
    leading_code: i32,
    codes: Vec<i32>,
    /// The first values, if they were given as floats. Each stands for its shortest decimal, which is
    /// worked out when it is asked for: of a dense table's costs, few ever are.
    floats: Vec<f64>,
    others: Vec<Exact>,
}

impl Column {
    pub(crate) fn with_capacity(entries: usize) -> Self {
        Self { codes: Vec::with_capacity(entries), ..Self::default() }
    }

    /// No value may be NaN or minus infinity. Infinity is unlimited.
    pub(crate) fn of_floats(floats: Vec<f64>) -> Self {
        let code = |(value, index): (&f64, i32)| match *value as i32 {
            whole @ LEAST_WHOLE.. if f64::from(whole) == *value => whole,
            _ if *value == f64::INFINITY => UNLIMITED,
            _ => LEAST_WHOLE - index,
        };
        let codes = floats.iter().zip(1..floats.len() as i32 + 1).map(code).collect();
        Self { codes, floats, ..Self::default() }
    }

    pub(crate) fn zeros(count: usize) -> Self {
        Self { leading: count, ..Self::default() }
    }

    pub(crate) fn unlimited(count: usize) -> Self {
        Self { leading: count, leading_code: UNLIMITED, ..Self::default() }
    }

    #[inline]
    fn code(&mut self, entry: Entry) -> i32 {
        if let Entry::Whole(whole @ LEAST_WHOLE..) = entry {
            return whole;
        }
        entry.finite().map_or(UNLIMITED, |other| {
            if other.is_zero() {
                return 0;
            }
            self.others.push(other);
            LEAST_WHOLE - (self.floats.len() + self.others.len()) as i32
        })
    }

    #[inline]
    pub(crate) fn push(&mut self, entry: Entry) {
        match self.code(entry) {
            code if code == self.leading_code && self.codes.is_empty() => self.leading += 1,
            code => self.codes.push(code),
        }
    }

    pub(crate) fn set(&mut self, index: usize, entry: Entry) {
        if self.leading > 0 {
            let mut codes = vec![self.leading_code; std::mem::take(&mut self.leading)];
            codes.append(&mut self.codes);
            self.codes = codes;
        }
        self.codes[index] = self.code(entry);
        if index < self.floats.len() {
            self.floats[index] = self.limit(index).map_or(f64::INFINITY, |it| it.approximate());
        }
    }

    #[inline]
    fn code_at(&self, index: usize) -> i32 {
        index.checked_sub(self.leading).map_or(self.leading_code, |index| self.codes[index])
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
            code => Entry::Other(self.other(code).into_owned()),
        }
    }

    fn other(&self, code: i32) -> Cow<'_, Exact> {
        let position = (LEAST_WHOLE - code - 1) as usize;
        match self.floats.get(position) {
            Some(&float) => Cow::Owned(Exact::shortest(float).unwrap_or_default()),
            None => Cow::Borrowed(&self.others[position - self.floats.len()]),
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

    /// Every finite value that is not a small whole number.
    pub(crate) fn others(&self) -> impl Iterator<Item = Cow<'_, Exact>> {
        let has_any = !self.floats.is_empty() || !self.others.is_empty();
        let codes = if has_any { &self.codes[..] } else { &[] };
        codes
            .iter()
            .filter(|&code| (UNLIMITED + 1..LEAST_WHOLE).contains(code))
            .map(|&it| self.other(it))
    }

    /// Each value within a few units of a float's last place, unless it is beyond their range.
    /// Unlimited is infinity.
    pub(crate) fn approximations(&self) -> Cow<'_, [f64]> {
        let count = self.leading + self.codes.len();
        if self.floats.len() == count {
            return Cow::Borrowed(&self.floats);
        }
        let approximation = |index| match self.code_at(index) {
            UNLIMITED => f64::INFINITY,
            whole @ LEAST_WHOLE.. => whole.into(),
            code => self.other(code).approximate(),
        };
        (0..count).map(approximation).collect()
    }

    pub(crate) fn has_negative(&self) -> bool {
        self.codes.iter().any(|code| (LEAST_WHOLE..0).contains(code))
            || self.floats.iter().any(|&float| float < 0.0)
            || self.others.iter().any(Exact::is_negative)
    }

    /// Whether every finite value is zero.
    pub(crate) fn is_zero(&self) -> bool {
        self.codes.iter().all(|&code| code == 0 || code == UNLIMITED)
    }

    /// The greatest magnitude of a finite value, or of one that was replaced.
    pub(crate) fn greatest(&self) -> Exact {
        let whole =
            self.codes.iter().filter(|&&code| code >= LEAST_WHOLE).map(|code| code.abs()).max();
        // The sizes of floats are in the order of their bits, which are quicker to compare.
        let sizes = self.floats.iter().map(|float| float.abs().to_bits());
        let float =
            sizes.fold(
                0,
                |most, size| if size < f64::INFINITY.to_bits() { most.max(size) } else { most },
            );
        let float = Exact::shortest(f64::from_bits(float));
        self.others.iter().map(Exact::abs).chain(float).fold(whole.unwrap_or(0).into(), Ord::max)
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
