//! No two elements of a list are equal.
//!
//! Each element has one constraint, where `!=` would take one for each pair. Of two equal elements,
//! the one that is known last finds the other.

use super::store::{Constraint, Event, Store};
use crate::term::{Cell, Heap, Tag, TypedTerm};
use crate::types::{Int, TypeIx};

/// Comparing so many known elements is about the work of one tick.
const COMPARISONS_A_TICK: u64 = 16;

fn is_cons(term: Cell) -> bool {
    term.is(Tag::Node) && term != Cell::NIL
}

impl Store {
    /// Sees to each element from `rest` on, and waits for more.
    pub(super) fn distinguish(
        &mut self,
        heap: &mut Heap,
        list: Cell,
        rest: Cell,
        ty: TypeIx,
    ) -> Option<()> {
        let mut rest: Cell = heap.resolve(rest);
        while is_cons(rest) {
            self.single_out(heap, list, rest, ty)?;
            rest = heap.resolve_arg(rest, 1);
        }
        match heap.head(rest) {
            head if head.is(Tag::Ref) => {
                self.suspend(heap, Constraint::Distinct { list, rest, ty }, &[head])
            }
            _ => Some(()),
        }
    }

    /// The pigeonhole principle: fails if one of these scalars is in a list of distinct ones that has more
    /// elements than values. Labelling would try every order of the values to learn that.
    pub(crate) fn count_pigeons(&self, heap: &Heap, holes: &[TypedTerm]) -> Option<()> {
        let mut latest: Cell = Cell::NIL;
        for watch in holes
            .iter()
            .filter_map(|it| Self::watch_of(heap, heap.deref(it.0)))
        {
            for index in self.listeners(watch, Event::Bound) {
                if let Constraint::Unique { list, .. } = self.entries[index].constraint
                    && std::mem::replace(&mut latest, list) != list
                    && self.is_overcrowded(heap, list) == Some(true)
                {
                    return None;
                }
            }
        }
        Some(())
    }

    /// `None` unless each element is a scalar with a value or a domain.
    fn is_overcrowded(&self, heap: &Heap, list: Cell) -> Option<bool> {
        let (mut rest, mut count): (Cell, u32) = (heap.deref(list), 0);
        let [mut least, mut greatest]: [Int; 2] = [Int::MAX, Int::MIN];
        while is_cons(rest) && rest.arity() == 2 {
            let [low, high]: [Int; 2] = self.limits_of(heap, heap.arg(rest, 0))?;
            (least, greatest) = (least.min(low), greatest.max(high));
            (rest, count) = (heap.arg(rest, 1), count + 1);
        }
        Some(count > 0 && greatest - least + 1 < Int::from(count))
    }

    /// Fails if another element is the same as the one in `cell`, and waits until that is known.
    pub(super) fn single_out(
        &mut self,
        heap: &mut Heap,
        list: Cell,
        cell: Cell,
        ty: TypeIx,
    ) -> Option<()> {
        let element: Cell = heap.resolve_arg(cell, 0);
        let (mut rest, mut count, mut equal): (Cell, u64, u32) = (heap.resolve(list), 0, 0);
        while is_cons(rest) {
            let other: Cell = heap.resolve_arg(rest, 0);
            let is_word: bool = element.is(Tag::Small) || element.is(Tag::Ref);
            equal +=
                u32::from(other == element || (!is_word && heap.compare(other, element).is_eq()));
            (rest, count) = (heap.resolve_arg(rest, 1), count + 1);
        }
        heap.tick(1 + count / COMPARISONS_A_TICK);
        // It is the same as itself.
        (equal <= 1 && count <= self.layouts[ty.index()].capacity.into()).then_some(())?;
        if let Some(scalar) = self.layouts[ty.index()].scalar {
            self.give_domain(heap, element, scalar);
        }
        match heap.unknowns(&[element]).as_slice() {
            [] => Some(()),
            [first, ..] => self.suspend(heap, Constraint::Unique { list, cell, ty }, &[*first]),
        }
    }
}
