//! Sparse vectors and matrices.

use super::number::Field;

/// An index, and the number there.
pub(super) type Entry<T> = (u32, T);

#[derive(Clone, Copy, Default)]
struct Span {
    start: u32,
    end: u32,
    /// The line may grow in place up to here.
    limit: u32,
}

/// The rows of a sparse matrix, or its columns, in one pool. A line that outgrows its room moves to the end.
#[derive(Clone, Default)]
pub(super) struct Lines<T> {
    spans: Vec<Span>,
    pool: Vec<Entry<T>>,
}

impl<T: Clone + Default> Lines<T> {
    /// Replaces the contents by `count` empty lines, with room for one entry each time that `lines`
    /// names a line, and for `spare` more.
    fn lay_out(&mut self, count: usize, spare: u32, lines: impl Iterator<Item = u32>) {
        self.spans.clear();
        self.spans.resize(count, Span::default());
        lines.for_each(|line| self.spans[line as usize].limit += 1);
        let mut start = 0;
        for span in &mut self.spans {
            *span = Span { start, end: start, limit: start + span.limit + spare };
            start = span.limit;
        }
        self.pool.clear();
        self.pool.resize(start as usize, Entry::default());
    }

    /// Replaces the contents by `count` lines, and moves into them entries that each name their line.
    pub(super) fn fill_from(&mut self, count: usize, spare: u32, from: &mut Vec<(u32, Entry<T>)>) {
        self.lay_out(count, spare, from.iter().map(|entry| entry.0));
        from.drain(..).for_each(|(line, entry)| self.push(line as usize, entry));
    }

    /// Replaces the contents by the `count` lines that cross those of `other`.
    pub(super) fn transpose(&mut self, other: &Self, count: usize, spare: u32) {
        let lines = (0..other.len()).flat_map(|line| other.line(line));
        self.lay_out(count, spare, lines.map(|entry| entry.0));
        for line in 0..other.len() {
            for (index, value) in other.line(line) {
                self.push(*index as usize, (line as u32, value.clone()));
            }
        }
    }

    /// Replaces the contents by `count` empty lines.
    pub(super) fn reset(&mut self, count: usize) {
        self.lay_out(count, 0, std::iter::empty());
    }

    pub(super) fn clear(&mut self) {
        self.spans.clear();
        self.pool.clear();
    }

    /// Adds a line after the last.
    pub(super) fn append(&mut self, entries: impl Iterator<Item = Entry<T>>) {
        let start = self.pool.len() as u32;
        self.pool.extend(entries);
        let end = self.pool.len() as u32;
        self.spans.push(Span { start, end, limit: end });
    }

    pub(super) fn len(&self) -> usize {
        self.spans.len()
    }

    #[inline]
    pub(super) fn line(&self, line: usize) -> &[Entry<T>] {
        let span = self.spans[line];
        &self.pool[span.start as usize..span.end as usize]
    }

    #[inline]
    pub(super) fn line_mut(&mut self, line: usize) -> &mut [Entry<T>] {
        let span = self.spans[line];
        &mut self.pool[span.start as usize..span.end as usize]
    }

    #[inline]
    pub(super) fn push(&mut self, line: usize, entry: Entry<T>) {
        if self.spans[line].end == self.spans[line].limit {
            self.relocate(line);
        }
        let span = &mut self.spans[line];
        self.pool[span.end as usize] = entry;
        span.end += 1;
    }

    fn relocate(&mut self, line: usize) {
        let (old, start) = (self.spans[line], self.pool.len());
        let length = (old.end - old.start) as usize;
        self.pool.resize(start + 2 * length + 4, Entry::default());
        let (before, after) = self.pool.split_at_mut(start);
        after[..length].swap_with_slice(&mut before[old.start as usize..old.end as usize]);
        let [start, end, limit] = [start, start + length, self.pool.len()].map(|at| at as u32);
        self.spans[line] = Span { start, end, limit };
    }

    /// Takes the entry at an index out of a line, whose order changes.
    #[inline]
    pub(super) fn remove(&mut self, line: usize, index: u32) -> Option<T> {
        let entries = self.line_mut(line);
        let at = entries.iter().position(|entry| entry.0 == index)?;
        let last = entries.len() - 1;
        entries.swap(at, last);
        let value = std::mem::take(&mut entries[last].1);
        self.spans[line].end -= 1;
        Some(value)
    }

    pub(super) fn empty(&mut self, line: usize) {
        self.spans[line].end = self.spans[line].start;
    }
}

/// A dense array with a list of the places that may not be zero.
#[derive(Default)]
pub(super) struct Scattered<T> {
    pub(super) values: Vec<T>,
    pub(super) support: Vec<u32>,
}

impl<T: Field> Scattered<T> {
    /// Makes it `length` zeros, whatever state it is in.
    pub(super) fn reset(&mut self, length: usize) {
        self.support.clear();
        self.values.clear();
        self.values.resize(length, T::default());
    }

    #[inline]
    pub(super) fn set(&mut self, index: u32, value: T) {
        self.values[index as usize] = value;
        self.support.push(index);
    }

    /// Subtracts `factor` times a sparse vector. The support may come to list a place twice.
    #[inline]
    pub(super) fn subtract<'e>(
        &mut self,
        factor: &T,
        entries: impl IntoIterator<Item = &'e Entry<T>>,
    ) where
        T: 'e,
    {
        for (index, value) in entries {
            let place = &mut self.values[*index as usize];
            if place.is_zero() {
                self.support.push(*index);
            }
            place.subtract_product(value, factor);
        }
    }

    /// Gives the entries at the support, and leaves zeros. It must be run to its end.
    #[inline]
    pub(super) fn take(&mut self) -> impl Iterator<Item = Entry<T>> {
        let values = &mut self.values[..];
        self.support.drain(..).map(|at| (at, std::mem::take(&mut values[at as usize])))
    }

    /// The same without negligible entries, and so without repeats.
    #[inline]
    pub(super) fn drain(&mut self) -> impl Iterator<Item = Entry<T>> {
        self.take().filter(|(_, value)| !value.is_negligible())
    }
}

/// A set of indices that gives up its least or its greatest quickly: a bit for each, and a bit for each word of those.
#[derive(Default)]
pub(super) struct BitQueue {
    words: Vec<u64>,
    summary: Vec<u64>,
}

impl BitQueue {
    pub(super) fn new(length: usize) -> Self {
        Self { words: vec![0; length.div_ceil(64)], summary: vec![0; length.div_ceil(64 * 64)] }
    }

    pub(super) fn clear(&mut self) {
        self.words.fill(0);
        self.summary.fill(0);
    }

    #[inline]
    pub(super) fn insert(&mut self, index: u32) {
        self.words[index as usize / 64] |= 1 << (index % 64);
        self.summary[index as usize / (64 * 64)] |= 1 << (index / 64 % 64);
    }

    #[inline]
    pub(super) fn pop<const LEAST: bool>(&mut self) -> Option<usize> {
        let end = |word: u64| (if LEAST { word.trailing_zeros() } else { word.ilog2() }) as usize;
        let mut groups = self.summary.iter();
        let group = match LEAST {
            true => groups.position(|&word| word != 0)?,
            false => groups.rposition(|&word| word != 0)?,
        };
        let word = 64 * group + end(self.summary[group]);
        let bit = end(self.words[word]);
        self.words[word] &= !(1 << bit);
        self.summary[group] &= !(u64::from(self.words[word] == 0) << (word % 64));
        Some(64 * word + bit)
    }
}
