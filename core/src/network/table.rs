//! A slice that can be indexed with no path to a panic.

use core::ops::{Index, IndexMut, Range};
use core::slice;

/// Indices are checked when a network is built, so none is ever out of range.
/// The compiler cannot know that, and is given a spare slot to use instead of
/// a panic. Debug builds assert that it never is.
#[derive(Debug)]
pub(crate) struct Table<'a, T> {
    items: &'a mut [T],
    spare: &'a mut T,
}

impl<'a, T> Table<'a, T> {
    /// A table over the first `slots` of a slice, one of which is the spare.
    pub(crate) fn new(slice: &'a mut [T], slots: usize) -> Option<Self> {
        let (spare, items) = slice.get_mut(..slots)?.split_last_mut()?;
        Some(Self { items, spare })
    }

    pub(crate) fn iter(&self) -> slice::Iter<'_, T> {
        self.items.iter()
    }

    #[inline]
    pub(crate) fn range(&self, range: Range<u32>) -> &[T] {
        self.items.get(range.start as usize..range.end as usize).unwrap_or_default()
    }

    pub(crate) fn iter_mut(&mut self) -> slice::IterMut<'_, T> {
        self.items.iter_mut()
    }
}

#[cold]
fn out_of_range() {
    debug_assert!(false, "an index is out of range");
}

impl<T> Index<u32> for Table<'_, T> {
    type Output = T;

    #[inline]
    fn index(&self, index: u32) -> &T {
        self.items.get(index as usize).unwrap_or_else(|| {
            out_of_range();
            self.spare
        })
    }
}

impl<T> IndexMut<u32> for Table<'_, T> {
    #[inline]
    fn index_mut(&mut self, index: u32) -> &mut T {
        self.items.get_mut(index as usize).unwrap_or_else(|| {
            out_of_range();
            self.spare
        })
    }
}
