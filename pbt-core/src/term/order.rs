//! Term order: the order in which sets and maps hold their elements.

use std::cmp::Ordering;

use super::cell::{Addr, Cell, Tag};
use super::heap::Heap;
use crate::lean;
use crate::types::{CtorIx, Int, TypeIx, Types, compare_constructors};

/// The top of a term, ordered as terms are.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum Top {
    Scalar(Int),
    Node(CtorIx),
    /// A name from outside the compared term. An outer one is older, so its address is lower.
    Fresh(Addr),
    /// A name bound inside it, by de Bruijn level.
    Bound(usize),
    Lambda,
    Apply,
    Hole(Addr),
}

impl Heap {
    /// Compares ground terms of one type, up to renaming: scalars by key, and nodes by
    /// constructor and then by their arguments from the left.
    pub(crate) fn compare(&mut self, a: Cell, b: Cell) -> Ordering {
        // The names of the lambdas entered on each side. A pending pair records how many enclose it.
        let mut binders: [Vec<Cell>; 2] = Default::default();
        let mut pending: Vec<(Cell, Cell, usize)> = Vec::new();
        let mut next: Option<(Cell, Cell, usize)> = Some((a, b, 0));
        while let Some((a, b, enclosing)) = next.take().or_else(|| pending.pop()) {
            let (a, b): (Cell, Cell) = (self.resolve(a), self.resolve(b));
            if !self.tick(1) {
                break;
            }
            if a == b && (enclosing == 0 || a.is_closed()) {
                continue;
            }
            binders.iter_mut().for_each(|side| side.truncate(enclosing));
            let order: Ordering = self
                .top_of(a, &binders[0])
                .cmp(&self.top_of(b, &binders[1]));
            if order.is_ne() {
                return order;
            }
            let parts: u32 = match a.tag() {
                Tag::Node => a.arity(),
                Tag::Apply => 2,
                Tag::Lambda => {
                    binders[0].push(self.arg(a, 0));
                    binders[1].push(self.arg(b, 0));
                    next = Some((self.arg(a, 1), self.arg(b, 1), enclosing + 1));
                    0
                }
                _ => 0,
            };
            for position in (0..parts).rev() {
                let pair = (self.arg(a, position), self.arg(b, position), enclosing);
                pending.extend(next.replace(pair));
            }
        }
        Ordering::Equal
    }

    /// Term order, which is [`Heap::compare`] but for discriminants and `Reverse`. Those do not count under a binder.
    pub(crate) fn order(&mut self, a: Cell, b: Cell, types: &Types, ty: TypeIx) -> Ordering {
        if !types.has_other_orders() {
            return self.compare(a, b);
        }
        let mut pending: Vec<(Cell, Cell, TypeIx)> = vec![(a, b, ty)];
        while let Some((a, b, ty)) = pending.pop().filter(|_| self.tick(1)) {
            let (a, b): (Cell, Cell) = (self.resolve(a), self.resolve(b));
            let are_nodes: bool = a.is(Tag::Node) && b.is(Tag::Node);
            let order: Ordering = match are_nodes {
                true => compare_constructors(types.discriminants(ty), a.ctor(), b.ctor()),
                false => self.compare(a, b),
            };
            if order.is_ne() {
                return order;
            } else if are_nodes && a != b {
                let (a, b): (Cell, Cell) = types.sides(ty, (a, b));
                for at in (0..a.arity()).rev() {
                    let field: TypeIx = types.field_type(ty, a.ctor(), at as usize);
                    pending.push((self.arg(a, at), self.arg(b, at), field));
                }
            }
        }
        Ordering::Equal
    }

    /// The set or map of type `ty` that has the elements of a ground list. The first of equals stays.
    pub(crate) fn collect(&mut self, mut list: Cell, types: &Types, ty: TypeIx) -> Cell {
        let (key, is_map): (TypeIx, bool) = types.keys_of(ty);
        let mut entries: Vec<(Cell, Cell)> = Vec::new();
        while self.resolve(list) != Cell::NIL {
            list = self.resolve(list);
            let element: Cell = self.resolve_arg(list, 0);
            entries.push((
                if is_map {
                    self.arg(element, 0)
                } else {
                    element
                },
                element,
            ));
            list = self.arg(list, 1);
        }
        lean::sort_by(&mut entries, &mut |a, b| self.order(a.0, b.0, types, key));
        entries.dedup_by(|a, b| self.compare(a.0, b.0).is_eq());
        self.list(&entries.iter().map(|entry| entry.1).collect::<Vec<Cell>>())
    }

    #[inline]
    fn top_of(&self, term: Cell, binders: &[Cell]) -> Top {
        if let Some(key) = self.int_value(term) {
            return Top::Scalar(key);
        }
        match term.tag() {
            Tag::Node => Top::Node(term.ctor()),
            Tag::Name => match binders.iter().rposition(|&name| name == term) {
                Some(level) => Top::Bound(level),
                None => Top::Fresh(term.addr()),
            },
            Tag::Lambda => Top::Lambda,
            Tag::Apply => Top::Apply,
            _ => Top::Hole(term.addr()),
        }
    }
}
