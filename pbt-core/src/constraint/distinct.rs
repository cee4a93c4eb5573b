//! No two elements of a list are equal.
//!
//! Each element has one constraint, where `!=` would take one for each pair. Of two equal elements,
//! the one that is known last finds the other.

use super::precede::{Layout, MOST_COUNTED_DEPTH};
use super::sightings::ListPlace;
use super::store::{Change, Constraint, Event, Store};
use crate::term::{Cell, Heap, Tag, TypedTerm};
use crate::types::{Hull, TypeIx, hull_of};

/// A list that grows is counted at each step up to this length, which is past a deck of cards or a chessboard.
const MOST_PIGEONS: usize = 128;

fn is_cons(term: Cell) -> bool {
    term.is(Tag::Node) && term != Cell::NIL
}

/// The elements that a list has so far, up to `most`.
fn elements_of(heap: &Heap, list: Cell, most: usize) -> Vec<Cell> {
    let (mut rest, mut elements): (Cell, Vec<Cell>) = (heap.deref(list), Vec::new());
    while is_cons(rest) && rest.arity() == 2 && elements.len() < most {
        elements.push(heap.arg(rest, 0));
        rest = heap.arg(rest, 1);
    }
    elements
}

impl Store {
    /// Sees to each element from `rest` on, and waits for more.
    pub(super) fn distinguish(
        &mut self,
        heap: &mut Heap,
        mut place: ListPlace,
        rest: Cell,
        ty: TypeIx,
    ) -> Option<()> {
        let mut rest: Cell = heap.resolve(rest);
        while is_cons(rest) {
            (place.position < self.layouts[ty.index()].capacity).then_some(())?;
            let element: Cell = heap.arg(rest, 0);
            self.single_out(heap, place, element, ty)?;
            (rest, place.position) = (heap.resolve_arg(rest, 1), place.position + 1);
        }
        let (list, count): (Cell, usize) = (place.list, place.position as usize);
        match heap.head(rest) {
            // The rules may not have come to the latest element yet.
            head if head.is(Tag::Ref)
                && count > 1
                && count <= MOST_PIGEONS
                && self.is_overcrowded(heap, list, ty, count - 1) =>
            {
                None
            }
            head if head.is(Tag::Ref) => {
                self.suspend(heap, Constraint::Distinct { place, rest, ty }, &[head])
            }
            _ => (!self.is_overcrowded(heap, list, ty, usize::MAX)).then_some(()),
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
                if let Constraint::Unique {
                    place: ListPlace { list, .. },
                    ty,
                    ..
                } = self.entries[index].constraint
                    && std::mem::replace(&mut latest, list) != list
                    && self.is_overcrowded(heap, list, ty, usize::MAX)
                {
                    return None;
                }
            }
        }
        Some(())
    }

    /// Whether the first so many elements are more than the values that their limits leave.
    fn is_overcrowded(&self, heap: &Heap, list: Cell, ty: TypeIx, most: usize) -> bool {
        let elements: Vec<Cell> = elements_of(heap, list, most);
        self.values_among(heap, &elements, ty, MOST_COUNTED_DEPTH) < elements.len() as u32
    }

    /// The volume of the least box that has all these terms, whatever they become, or `u32::MAX` if that is not known.
    fn values_among(&self, heap: &Heap, terms: &[Cell], ty: TypeIx, depth: u32) -> u32 {
        let layout: &Layout = &self.layouts[ty.index()];
        let volume: Option<u32> = match &layout.fields[..] {
            _ if terms.iter().all(|&it| it.is_closed() && it == terms[0]) => Some(1),
            _ if layout.scalar.is_some() => {
                let hull: Option<Hull> = hull_of(terms.iter().map(|&it| self.limits_of(heap, it)));
                hull.and_then(|[least, greatest]| (greatest - least + 1).try_into().ok())
            }
            [fields] if depth > 0 && terms.iter().all(|it| it.is(Tag::Node)) => {
                (0..).zip(fields).try_fold(1, |volume: u32, (at, &field)| {
                    let parts: Vec<Cell> = terms.iter().map(|&it| heap.arg(it, at)).collect();
                    volume
                        .checked_mul(self.values_among(heap, &parts, field, depth - 1))
                        .filter(|&it| it < u32::MAX)
                })
            }
            _ => None,
        };
        volume.unwrap_or(u32::MAX).min(layout.capacity)
    }

    /// Fails if another element is the same as this one, and waits until that is known.
    pub(super) fn single_out(
        &mut self,
        heap: &mut Heap,
        place: ListPlace,
        element: Cell,
        ty: TypeIx,
    ) -> Option<()> {
        let (list, element): (Cell, Cell) = (place.list, heap.resolve(element));
        if let Some(scalar) = self.layouts[ty.index()].scalar {
            self.give_domain(heap, element, scalar);
        }
        let unknowns: Vec<Cell> = heap.unknowns(&[element]);
        self.sightings.push(heap, place, element)?;
        self.log.push(Change::Sighted);
        let is_counted: bool = element.is(Tag::Node)
            && (1..=element.arity() as usize).contains(&unknowns.len())
            && heap.rest_of_list(list, MOST_PIGEONS as u32 + 1).1 as usize <= MOST_PIGEONS;
        let awaited: &[Cell] = match &unknowns[..] {
            [] => return Some(()),
            all if is_counted => {
                (!self.is_row_overcrowded(heap, list, element, ty)).then_some(all)?
            }
            all => &all[..1],
        };
        self.suspend(heap, Constraint::Unique { place, element, ty }, awaited)
    }

    /// The same principle for the elements that have the known fields of this one, as the cards of a suit do.
    fn is_row_overcrowded(&self, heap: &Heap, list: Cell, element: Cell, ty: TypeIx) -> bool {
        let known = || (0..element.arity()).filter(|&at| heap.arg(element, at).is_closed());
        if known().next().is_none() {
            return false;
        }
        let mut row: Vec<Cell> = elements_of(heap, list, MOST_PIGEONS);
        row.retain(|&other| {
            other.has_functor_of(element)
                && known().all(|at| heap.arg(other, at) == heap.arg(element, at))
        });
        self.values_among(heap, &row, ty, MOST_COUNTED_DEPTH) < row.len() as u32
    }
}
