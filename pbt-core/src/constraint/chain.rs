//! How many open terms lie in a row above or below one that is about to get its value.
//!
//! Drawn one at a time with no regard to that, the elements of a sorted list crowd at the end of their range.

use super::store::{Constraint, ConstraintIx, Event, Store};
use super::sum::{Comparison, Sum};
use crate::params::{MOST_CHAIN_LOOKS, MOST_DEMAND_LOOKS};
use crate::term::{Cell, Heap, Tag, WatchIx};
use crate::types::TypeIx;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Neighbours {
    pub(crate) below: u32,
    pub(crate) above: u32,
}

/// The open terms that must come after one.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Successors {
    pub(crate) count: u32,
    /// Those that cannot tie with the one before, whatever follows them in their terms.
    pub(crate) strict: u32,
}

impl Store {
    /// Along one chain of comparisons. A factor has those of its multiple.
    pub(crate) fn neighbours(&self, heap: &Heap, sums: &[Sum], scalar: Cell) -> Neighbours {
        let Some(own) = Self::watch_of(heap, scalar) else {
            return Neighbours::default();
        };
        let around = |watch: WatchIx| Neighbours {
            below: self.chain_length(heap, watch, Event::HighFalls),
            above: self.chain_length(heap, watch, Event::LowRises),
        };
        let mut found: Neighbours = around(own);
        for index in self.listeners(own, Event::LowRises).take(MOST_DEMAND_LOOKS) {
            if let Constraint::Sum(sum, base) = self.entries[index].constraint
                && sums[sum.index()].comparison == Comparison::Zero
            {
                for &offset in sums[sum.index()]
                    .monomials
                    .iter()
                    .flat_map(|it| &it.factors)
                {
                    if found == Neighbours::default() {
                        found =
                            Self::watch_of(heap, heap.load(base + offset)).map_or(found, around);
                    }
                }
            }
        }
        found
    }

    /// Of the unbound scalars that this event of one passes on to.
    fn chain_length(&self, heap: &Heap, mut watch: WatchIx, event: Event) -> u32 {
        let mut length: u32 = 0;
        while length < MOST_CHAIN_LOOKS {
            let next = |index: ConstraintIx| match self.entries[index].constraint {
                Constraint::Order(order) => {
                    let other: Cell =
                        [order.lesser, order.greater][usize::from(event == Event::LowRises)];
                    Self::watch_of(heap, heap.deref(other)).filter(|&it| it != watch)
                }
                _ => None,
            };
            match self
                .listeners(watch, event)
                .take(MOST_DEMAND_LOOKS)
                .find_map(next)
            {
                Some(next) => (watch, length) = (next, length + 1),
                None => break,
            }
        }
        length
    }

    /// Of a hole that is compared first in its term, along one chain of compound terms.
    pub(crate) fn successors(&self, heap: &Heap, mut hole: Cell) -> Successors {
        let mut found: Successors = Successors::default();
        while let Some(watch) =
            Self::watch_of(heap, hole).filter(|_| found.count < MOST_CHAIN_LOOKS)
        {
            let live = self
                .listeners(watch, Event::Bound)
                .map(|it| &self.entries[it]);
            let next = live
                .filter(|it| !it.retired)
                .take(MOST_DEMAND_LOOKS)
                .find_map(|entry| {
                    let Constraint::Precedes(first, second, ty) = entry.constraint else {
                        return None;
                    };
                    let next: Cell = self
                        .leading_hole(heap, second, ty)
                        .filter(|&it| it != hole)?;
                    (self.leading_hole(heap, first, ty)? == hole)
                        .then_some((next, heap.deref(first) == hole))
                });
            let Some((next, is_strict)) = next else { break };
            (hole, found.count, found.strict) =
                (next, found.count + 1, found.strict + u32::from(is_strict));
        }
        found
    }

    /// The part of a term that a comparison looks at first, if it is open.
    fn leading_hole(&self, heap: &Heap, term: Cell, mut ty: TypeIx) -> Option<Cell> {
        let mut term: Cell = heap.deref(term);
        while term.is(Tag::Node) {
            ty = self.layouts[ty.index()].leading_field(term.ctor())?;
            term = heap.arg(term, 0);
        }
        term.is(Tag::Ref).then_some(term)
    }
}
