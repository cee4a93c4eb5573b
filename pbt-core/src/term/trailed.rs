//! State that is no term, but that backtracking must restore as it does terms.

use super::cell::{Addr, Cell};
use super::heap::Heap;

/// A number kept in the heap.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct TrailedNumber(Addr);

impl TrailedNumber {
    /// It lasts until the heap returns to an earlier mark.
    pub(crate) fn new(heap: &mut Heap, value: u32) -> Self {
        let addr: Addr = heap.allocate(1);
        heap.init(addr, Cell::pair(value, 0));
        Self(addr)
    }

    #[inline(always)]
    pub(crate) fn get(self, heap: &Heap) -> u32 {
        heap.raw(self.0).halves().0
    }

    #[inline(always)]
    pub(crate) fn set(self, heap: &mut Heap, value: u32) {
        heap.assign(self.0, Cell::pair(value, 0));
    }
}

/// A list from which backtracking takes what was pushed since.
#[derive(Debug)]
pub(crate) struct TrailedList<T> {
    /// Those beyond `length` were undone.
    items: Vec<T>,
    length: TrailedNumber,
}

impl<T> TrailedList<T> {
    pub(crate) fn new(heap: &mut Heap) -> Self {
        Self {
            items: Vec::new(),
            length: TrailedNumber::new(heap, 0),
        }
    }

    #[inline]
    pub(crate) fn items(&self, heap: &Heap) -> &[T] {
        &self.items[..self.length.get(heap) as usize]
    }

    /// Returns the position of the first.
    #[inline]
    pub(crate) fn extend(&mut self, heap: &mut Heap, items: impl IntoIterator<Item = T>) -> u32 {
        let first: u32 = self.begin(heap);
        self.items.extend(items);
        self.seal(heap);
        first
    }

    /// Drops what has been undone, and returns the position of the next.
    #[inline]
    pub(crate) fn begin(&mut self, heap: &Heap) -> u32 {
        let first: u32 = self.length.get(heap);
        self.items.truncate(first as usize);
        first
    }

    /// For after [`TrailedList::begin`]. [`TrailedList::seal`] must follow.
    #[inline]
    pub(crate) fn push_more(&mut self, item: T) {
        self.items.push(item);
    }

    /// Returns the length.
    pub(crate) fn seal(&mut self, heap: &mut Heap) -> u32 {
        self.length.set(heap, self.items.len() as u32);
        self.items.len() as u32
    }

    /// The item at a position that [`TrailedList::extend`] gave, and that has not been undone.
    #[inline(always)]
    pub(crate) fn at(&self, position: u32) -> &T {
        &self.items[position as usize]
    }

    pub(crate) fn bytes(&self, heap: &Heap) -> usize {
        size_of_val(self.items(heap))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn backtracking_takes_back_what_was_pushed_and_set() {
        let mut heap = Heap::default();
        let (mut list, number) = (
            TrailedList::new(&mut heap),
            TrailedNumber::new(&mut heap, 7),
        );
        list.extend(&mut heap, ['a']);
        let mark = heap.mark();
        assert_eq!(list.extend(&mut heap, ['b', 'c']), 1);
        number.set(&mut heap, 9);
        heap.undo(mark);
        assert_eq!(list.extend(&mut heap, ['d']), 1);
        assert_eq!(list.items(&heap), ['a', 'd']);
        assert_eq!(number.get(&heap), 7);
    }
}
