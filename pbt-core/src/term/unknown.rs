//! Finding what is still unknown in a term.

use super::cell::{Cell, Scope, Tag};
use super::heap::Heap;
use super::walk::{Signature, TypedTerm};
use crate::types::{CtorIx, Shape, TypeIx};

/// How far down a term is near its top: a closure, a struct that it holds, and one inside that.
const NEAR_LEVELS: u32 = 3;
/// The fields of a node that are looked at there. An array has too many.
const NEAR_FIELDS: u32 = 12;

impl Heap {
    /// The first unbound variable in a list of terms, with a list of the terms that remain to be
    /// searched, so that waiting for a growing term takes linear time in all.
    pub(crate) fn first_unknown(&mut self, list: Cell) -> Option<(Cell, Cell)> {
        let mut stack: Vec<Cell> = std::mem::take(&mut self.searching);
        let found: Option<(Cell, Cell)> = self.search_list(list, &mut stack);
        stack.clear();
        self.searching = stack;
        found
    }

    fn search_list(&mut self, mut list: Cell, stack: &mut Vec<Cell>) -> Option<(Cell, Cell)> {
        loop {
            let term: Cell = match stack.pop() {
                Some(term) => self.resolve(term),
                None if list == Cell::NIL => return None,
                None => {
                    let first: Cell = self.resolve_arg(list, 0);
                    list = self.arg(list, 1);
                    first
                }
            };
            self.tick(1).then_some(())?;
            let head: Cell = self.head(term);
            if head.is(Tag::Ref) {
                stack.push(term);
                let cons = |rest: Cell, &term: &Cell| self.node(CtorIx::CONS, &[term, rest]);
                return Some((head, stack.iter().fold(list, cons)));
            }
            self.push_parts(term, stack);
        }
    }

    /// Every unbound variable in the terms, also in the arguments of unknown functions.
    pub(crate) fn unknowns(&mut self, terms: &[Cell]) -> Vec<Cell> {
        let mut stack: Vec<Cell> = terms.to_vec();
        let mut found: Vec<Cell> = Vec::new();
        while let Some(term) = stack.pop().filter(|_| self.tick(1)) {
            match self.resolve(term) {
                variable if variable.is(Tag::Ref) => found.push(variable),
                term => self.push_parts(term, &mut stack),
            }
            if stack.is_empty() {
                // Reducing a later part may have bound a variable that was found earlier.
                stack.extend(found.extract_if(.., |&mut it| self.deref(it) != it));
            }
        }
        found
    }

    /// The names that a resolved term may mention, if nothing else is known of it. Substitution
    /// turns a variable into an unknown function of its latest names, and that is a hole as well.
    pub(crate) fn hole_scope(&self, term: Cell) -> Option<Scope> {
        if term.is(Tag::Ref) {
            return Some(self.raw(term.addr()).scope());
        }
        let head: Cell = Some(self.head(term)).filter(|head| head.is(Tag::Ref))?;
        let widen = |outer: Scope, (name, _): (Cell, TypeIx)| {
            (name.is(Tag::Name) && self.parent(name.scope()) == outer).then(|| name.scope())
        };
        (self.spine(term).into_iter()).try_fold(self.raw(head.addr()).scope(), widen)
    }

    /// Some part of the terms that is outside the pattern fragment.
    pub(crate) fn part_beyond_patterns(&mut self, terms: &[Cell]) -> Option<Cell> {
        let mut stack: Vec<Cell> = terms.to_vec();
        while let Some(term) = stack.pop().filter(|_| self.tick(1)) {
            let term: Cell = self.resolve(term);
            if self.is_beyond_patterns(term) {
                return Some(term);
            }
            self.push_parts(term, &mut stack);
        }
        None
    }

    /// The first part of a list that is not a cell with an element, and the cells before it.
    pub(crate) fn end_of_list(&self, list: Cell) -> (Cell, u32) {
        self.rest_of_list(list, u32::MAX)
    }

    /// As [`Heap::end_of_list`], but it passes at most so many cells.
    pub(crate) fn rest_of_list(&self, list: Cell, most: u32) -> (Cell, u32) {
        let (mut rest, mut length): (Cell, u32) = (self.deref(list), 0);
        while rest.is(Tag::Node) && rest.arity() == 2 && length < most {
            (rest, length) = (self.arg(rest, 1), length + 1);
        }
        (rest, length)
    }

    /// The unbound variables of a term as it stands, with nothing reduced.
    pub(crate) fn variables_in(&mut self, term: Cell) -> Vec<Cell> {
        let (mut stack, mut found): (Vec<Cell>, Vec<Cell>) = (vec![self.deref(term)], Vec::new());
        while let Some(term) = stack.pop().filter(|_| self.tick(1)) {
            found.extend(term.is(Tag::Ref).then_some(term));
            self.push_parts(term, &mut stack);
        }
        found
    }

    /// Shows `visit` the unbound variables near the top of a dereferenced term, but for those in the
    /// elements of a list.
    pub(crate) fn visit_near_top(
        &self,
        signature: &dyn Signature,
        term: TypedTerm,
        visit: &mut dyn FnMut(Cell),
    ) {
        self.visit_levels(signature, term, NEAR_LEVELS, visit);
    }

    fn visit_levels(
        &self,
        signature: &dyn Signature,
        (term, ty): TypedTerm,
        levels: u32,
        visit: &mut dyn FnMut(Cell),
    ) {
        if term.is(Tag::Ref) {
            visit(term);
        } else if term.is(Tag::Node) && !term.is_closed() && levels > 0 {
            let is_list: bool = matches!(signature.types().shape(ty), Shape::List { .. });
            for at in u32::from(is_list)..term.arity().min(NEAR_FIELDS) {
                let field: TypeIx = signature.fields(ty, term.ctor())[at as usize];
                self.visit_levels(signature, (self.arg(term, at), field), levels - 1, visit);
            }
        }
    }

    fn push_parts(&self, term: Cell, stack: &mut Vec<Cell>) {
        let count: u32 = match term.tag() {
            _ if term.is_closed() => 0,
            Tag::Node => term.arity(),
            Tag::Lambda | Tag::Apply => 2,
            _ => 0,
        };
        stack.extend((0..count).rev().map(|position| self.arg(term, position)));
    }

    /// Resolves a term of a scalar type, which depends on no name even where scoping allows it.
    #[inline]
    pub(crate) fn resolve_scalar(&mut self, term: Cell) -> Cell {
        let term: Cell = self.resolve(term);
        if term.is(Tag::Apply) && self.head(term).is(Tag::Ref) {
            self.open_head(term, false)
        } else {
            term
        }
    }
}
