//! A stack for the inner loop. A debug build makes several calls for each use of a `Vec`, and none
//! for indexing a slice.

pub(super) struct Pile<T> {
    /// Those from `len` on mean nothing.
    pub(super) items: Box<[T]>,
    pub(super) len: usize,
}

impl<T> Default for Pile<T> {
    fn default() -> Self {
        Self {
            items: Box::default(),
            len: 0,
        }
    }
}

impl<T: Copy> Pile<T> {
    #[inline(always)]
    pub(super) fn push(&mut self, item: T) {
        if self.len < self.items.len() {
            self.items[self.len] = item;
        } else {
            self.grow(item);
        }
        self.len += 1;
    }

    /// Makes the item in its place. One that is passed is put together on the stack, and copying it
    /// from there stalls the processor.
    #[inline(always)]
    pub(super) fn push_with(&mut self, item: impl Fn() -> T) {
        if self.len < self.items.len() {
            self.items[self.len] = item();
        } else {
            self.grow(item());
        }
        self.len += 1;
    }

    /// Makes more room, and fills it with `blank`.
    #[cold]
    pub(super) fn grow(&mut self, blank: T) {
        let mut items: Vec<T> = std::mem::take(&mut self.items).into_vec();
        items.resize(items.len() * 3 / 2 + 64, blank);
        self.items = items.into();
    }

    pub(super) fn as_slice(&self) -> &[T] {
        &self.items[..self.len]
    }
}
