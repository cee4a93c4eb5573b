//! Runs: stretches of a list of narrow scalars, at four bytes an element where cells take sixteen.
//!
//! Only an eager draw makes one, and only decoding and measuring read one. A run's cell points at
//! two more: the range of its keys in [`Heap::packed`], and the rest of the list.

use std::ops::Range;

use super::cell::{Addr, Cell};
use super::heap::Heap;
use crate::types::CtorIx;

impl Heap {
    /// Puts an empty run at `list`, and returns the address of its tail.
    pub(crate) fn begin_run(&mut self, list: Addr) -> Addr {
        let (fields, start): (Addr, u32) = (self.allocate(2), self.packed.len() as u32);
        self.init(list, Cell::RUN.at(fields));
        self.init(fields, Cell::pair(start, start));
        fields + 1
    }

    /// Adds the last `count` keys to the latest run, whose tail is at `end`.
    #[inline(always)]
    pub(crate) fn extend_run(&mut self, end: Addr, count: u32) {
        let range: Addr = Addr(end.0 - 1);
        self.init(
            range,
            Cell::from_bits(self.raw(range).bits() + count as u64),
        );
    }

    /// Puts the elements of `list` at these positions at `home`, and returns where the rest goes.
    pub(crate) fn copy_elements(
        &mut self,
        list: Cell,
        [from, to]: [u32; 2],
        mut home: Addr,
    ) -> Addr {
        let (mut rest, mut at): (Cell, u32) = (self.deref(list), 0);
        while at < to {
            let (start, end): (u32, u32) = match rest.is_run() {
                true => self.raw(rest.addr()).halves(),
                false => (0, 1),
            };
            let (first, last): (u32, u32) =
                (start + from.saturating_sub(at), end.min(start + (to - at)));
            if first < last {
                let fields: Addr = self.allocate(2);
                let (cell, head): (Cell, Cell) = match rest.is_run() {
                    true => (Cell::RUN.at(fields), Cell::pair(first, last)),
                    false => (
                        Cell::node(CtorIx::CONS, 2, fields),
                        Cell::reference(rest.addr()),
                    ),
                };
                self.init(home, cell);
                self.init(fields, head);
                home = fields + 1;
            }
            (rest, at) = (self.arg(rest, 1), at + (end - start));
        }
        home
    }

    /// The elements of a list, as far as it is built.
    pub(crate) fn length(&self, list: Cell) -> usize {
        let (mut rest, mut length): (Cell, usize) = (self.deref(list), 0);
        loop {
            if rest.has_functor_of(Cell::node(CtorIx::CONS, 2, Addr(0))) {
                length += 1;
            } else if rest.is_run() {
                length += self.run(rest).0.len();
            } else {
                return length;
            }
            rest = self.arg(rest, 1);
        }
    }

    /// Where the keys of a run are, and the rest of its list.
    #[inline]
    pub(crate) fn run(&self, run: Cell) -> (Range<usize>, Cell) {
        let (start, end): (u32, u32) = self.raw(run.addr()).halves();
        (start as usize..end as usize, self.arg(run, 1))
    }
}
