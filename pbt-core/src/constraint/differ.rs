//! `!=`: two terms do not match, whatever their wildcards stand for.

use std::collections::HashSet;

use super::store::{Constraint, Store};
use crate::term::{Addr, Cell, Heap, Mark, Tag, Wake};

/// Matches any term. It stands only under constructors, in the sides of a `!=`. To everything else
/// it is a constructor without fields, so it is no hole. It is not marked as closed, so the search
/// for one can skip what is.
pub(crate) const WILDCARD: Cell = Cell::pointer(Tag::Node, Addr(1));

/// Whether the tops of two dereferenced terms decide that they differ.
#[inline(always)]
pub(crate) fn differ_plainly(left: Cell, right: Cell) -> bool {
    left.is_closed() && right.is_closed() && left.clashes_with(right)
}

impl Store {
    /// Tries to match the terms: they differ if that fails, and match if it changes nothing.
    pub(super) fn differ(
        &mut self,
        heap: &mut Heap,
        left: Cell,
        right: Cell,
        constraint: Constraint,
    ) -> Option<()> {
        let (left, right): (Cell, Cell) = (heap.deref(left), heap.deref(right));
        if differ_plainly(left, right) {
            return Some(());
        }
        let pending: Vec<Wake> = std::mem::take(&mut heap.woken);
        let mark: Mark = heap.mark();
        let mut involved: Vec<Cell> = Vec::new();
        let may_match: bool = try_match(heap, left, right, &mut involved);
        let is_equation = |wake: &Wake| matches!(wake, Wake::Equation(..));
        // Terms with unknown functions can become equal through a variable that was not bound here.
        let has_functions: bool = heap.has_grown_since(mark) || heap.woken.iter().any(is_equation);
        // Making two variables one may bind either, so both are watched.
        let changed = heap.changed_since(mark).map(Cell::reference);
        involved.extend(changed.flat_map(|variable| [variable, heap.deref(variable)]));
        let do_match: bool = involved.is_empty() && heap.woken.is_empty();
        involved.retain(|term| term.is(Tag::Ref) && mark.includes(term.addr()));
        heap.undo(mark);
        heap.woken = pending;
        if !may_match {
            return Some(());
        }
        if do_match {
            return None;
        }
        if has_functions {
            let mark: Mark = heap.mark();
            involved = heap.unknowns(&[left, right]);
            if heap.changed_since(mark).next().is_some() {
                // What the unification changed may have been only what reducing the terms does.
                return self.differ(heap, left, right, constraint);
            }
        }
        self.suspend(heap, constraint, &involved)
    }
}

/// Unifies the terms apart from their wildcards. A variable that faces a pattern with one cannot
/// take it as its value, and is added to `awaited`.
fn try_match(heap: &mut Heap, left: Cell, right: Cell, awaited: &mut Vec<Cell>) -> bool {
    let is_open_node = |term: Cell| term.is(Tag::Node) && !term.is_closed();
    let mut pending: Vec<(Cell, Cell)> = Vec::new();
    let mut next: Option<(Cell, Cell)> = Some((left, right));
    while let Some((left, right)) = next.take().or_else(|| pending.pop()) {
        heap.tick(1);
        let (left, right): (Cell, Cell) = (heap.deref(left), heap.deref(right));
        if left == right || left == WILDCARD || right == WILDCARD {
            continue;
        }
        let (node, other): (Cell, Cell) = match is_open_node(left) {
            true => (left, right),
            false => (right, left),
        };
        if is_open_node(node) && other.is(Tag::Node) {
            if !other.has_functor_of(node) {
                return false;
            }
            let parts = (0..node.arity()).rev();
            pending.extend(parts.map(|at| (heap.arg(left, at), heap.arg(right, at))));
        } else if is_open_node(node) && has_wildcard(heap, node) {
            let other: Cell = heap.resolve(other);
            match heap.head(other) {
                _ if other.is(Tag::Node) => next = Some((node, other)),
                head if head.is(Tag::Ref) => awaited.push(head),
                _ => return false,
            }
        } else if !heap.unify(left, right) {
            return false;
        }
    }
    true
}

fn has_wildcard(heap: &mut Heap, node: Cell) -> bool {
    let mut seen: HashSet<Cell> = HashSet::new();
    let mut pending: Vec<Cell> = Vec::new();
    let mut next: Option<Cell> = Some(node);
    while let Some(node) = next.take().or_else(|| pending.pop()) {
        heap.tick(1);
        for part in (0..node.arity()).map(|at| heap.arg(node, at)) {
            if part == WILDCARD {
                return true;
            }
            if part.is(Tag::Node) && !part.is_closed() && seen.insert(part) {
                pending.push(part);
            }
        }
    }
    false
}
