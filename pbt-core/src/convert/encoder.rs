//! From Rust values to terms, written from the top down.

use std::any::TypeId;
use std::fmt::Display;

use super::environment::{Context, Environment};
use super::variable::invent_name;
use super::{Depth, Encode, MAX_DEPTH};
use crate::error::{Error, ErrorKind};
use crate::lean;
use crate::term::{Addr, Cell, Heap, Scope, Tag};
use crate::types::{CtorIx, Int, TypeIx, Types};

/// A cell that waits for its term.
#[derive(Clone, Copy, Debug)]
pub struct Slot {
    addr: Addr,
    depth: Depth,
}

impl Slot {
    /// The slot `offset` cells on: from a node's first field, another of its fields.
    #[inline(always)]
    #[must_use]
    pub fn at(self, offset: u32) -> Self {
        Self {
            addr: Addr(self.addr.0.wrapping_add(offset)),
            depth: self.depth,
        }
    }

    /// From the slot of a list's element, that of the next.
    #[inline(always)]
    pub(super) fn next_element(self) -> Self {
        self.at(LIST_CELL)
    }

    /// Whether a value of a derived type must go through [`Encoder::defer`].
    #[inline(always)]
    pub fn is_deep(self) -> bool {
        self.depth >= MAX_DEPTH
    }
}

/// The cells that each element adds to a list: its head and its tail.
const LIST_CELL: u32 = 2;

type Deferred<'v> = Box<dyn FnOnce(&mut Encoder<'v>) + 'v>;

/// How many views and cells may enclose one another. Each is encoded a level up the stack, and a
/// value that holds itself would have no end.
const MAX_NESTING: u32 = 1_000;

/// A set, map or heap whose elements are not yet in term order.
pub(super) struct Unsorted {
    pub(super) first: Slot,
    pub(super) length: usize,
    /// The [`Describe::Bare`](super::Describe::Bare) of the set or map, or of a list of its elements.
    pub(super) list: TypeId,
    pub(super) may_repeat: bool,
}

/// Writes one Rust value to the heap. The first error is kept until [`Encoder::finish`].
pub struct Encoder<'v> {
    heap: &'v mut Heap,
    types: &'v Types,
    scope: Scope,
    /// Whether the value mentions a fresh constant of `scope`.
    is_open: bool,
    environment: Environment<'v>,
    deferred: Vec<(Context, Deferred<'v>)>,
    /// Each comes before those inside it.
    unsorted: Vec<Unsorted>,
    /// How many encoders enclose this one.
    nesting: u32,
    error: Option<Error>,
}

impl<'v> Encoder<'v> {
    #[cfg_attr(not(debug_assertions), inline)]
    pub(super) fn new(heap: &'v mut Heap, types: &'v Types, scope: Scope) -> Self {
        Self {
            heap,
            types,
            scope,
            is_open: false,
            environment: Environment::default(),
            deferred: Vec::new(),
            unsorted: Vec::new(),
            nesting: 0,
            error: None,
        }
    }

    /// Brings the fresh constants into reach, and returns the slot for the whole value.
    pub(super) fn begin(&mut self) -> Result<Slot, Error> {
        self.types.check()?;
        if self.scope != Scope::ROOT {
            let names: Vec<Cell> = self.heap.names(self.scope).collect();
            for &name in names.iter().rev() {
                self.environment.open(self.heap.name_type(name), name, None);
            }
        }
        let addr: Addr = self.heap.allocate(1);
        Ok(Slot { addr, depth: 0 })
    }

    /// Completes the term in `root`.
    pub(super) fn finish(&mut self, root: Slot) -> Result<Cell, Error> {
        self.complete()?;
        let term: Cell = self.heap.raw(root.addr);
        let is_closed: bool = term.is(Tag::Node) && !self.is_open;
        Ok(if is_closed { term.closed() } else { term })
    }

    /// Does the work that was put off.
    #[cfg_attr(not(debug_assertions), inline)]
    fn complete(&mut self) -> Result<(), Error> {
        while let Some((context, encode)) = self.deferred.pop() {
            self.environment.return_to(context);
            encode(self);
        }
        if let Some(error) = self.error.take() {
            return Err(error);
        }
        while let Some(collection) = self.unsorted.pop() {
            self.sort(&collection)?;
        }
        Ok(())
    }

    /// Encodes a value that will not outlive this call, so that no part of it can be put off.
    pub(super) fn temporary<T: Encode<M> + ?Sized, M>(&mut self, value: &T, slot: Slot) {
        let Some(mut inner) = self.nested() else {
            return;
        };
        value.encode_term(&mut inner, slot);
        let (error, is_open): (Option<Error>, bool) = (inner.complete().err(), inner.is_open);
        drop(inner);
        (self.error, self.is_open) = (error, self.is_open || is_open);
    }

    /// An encoder under the same binders, unless this one has failed.
    fn nested(&mut self) -> Option<Box<Encoder<'_>>> {
        if self.nesting == MAX_NESTING {
            self.fail(format!(
                "a Rust value holds itself, or has over {MAX_NESTING} views or cells inside one another"
            ));
        }
        self.error.is_none().then(|| {
            Box::new(Encoder {
                environment: self.environment.in_reach(),
                nesting: self.nesting + 1,
                ..Encoder::new(self.heap, self.types, self.scope)
            })
        })
    }

    /// Encodes `value` later, from the bottom of the stack.
    #[cold]
    pub fn defer<T: Encode<M>, M>(&mut self, value: &'v T, slot: Slot) {
        let encode: fn(&'v T, &mut Self, Slot) = T::encode_term;
        let slot: Slot = Slot { depth: 0, ..slot };
        let later: Deferred<'v> = Box::new(move |encoder| encode(value, encoder, slot));
        self.deferred.push((self.environment.context(), later));
    }

    /// Writes a node of a derived type, and returns the slot of its first field.
    #[cfg_attr(not(debug_assertions), inline)]
    pub fn variant(&mut self, slot: Slot, ctor: u32, arity: u32) -> Slot {
        Slot {
            depth: slot.depth + 1,
            ..self.node(slot, CtorIx(ctor), arity)
        }
    }

    /// Writes a node, and returns the slot of its first field.
    #[cfg_attr(not(debug_assertions), inline)]
    pub(super) fn node(&mut self, slot: Slot, ctor: CtorIx, arity: u32) -> Slot {
        let addr: Addr = self.heap.allocate(arity);
        self.write_compound(slot.addr, Cell::node(ctor, arity, addr));
        Slot { addr, ..slot }
    }

    /// Writes a list, and returns the slot of its first element.
    pub(super) fn list(&mut self, slot: Slot, length: usize) -> Option<Slot> {
        let room: u32 = (u32::MAX - self.heap.allocate(0).0) / LIST_CELL;
        if length > room as usize {
            self.fail(format!("a list of {length} elements is too long for rules"));
            return None;
        }
        let first: Addr = self.heap.allocate(length as u32 * LIST_CELL);
        let mut link: Addr = slot.addr;
        for position in 0..length as u32 {
            let head: Addr = first + position * LIST_CELL;
            self.write_compound(link, Cell::node(CtorIx::CONS, LIST_CELL, head));
            link = head + 1;
        }
        self.heap.init(link, Cell::NIL);
        Some(Slot {
            addr: first,
            ..slot
        })
    }

    /// Sorts a list when its elements are complete. Call it before encoding them.
    pub(super) fn sort_later(&mut self, collection: Unsorted) {
        if collection.length > 1 {
            self.unsorted.push(collection);
        }
    }

    #[inline]
    pub(super) fn scalar<K: Copy + Into<Int> + TryInto<i64>>(&mut self, slot: Slot, key: K) {
        let small: Option<Cell> = key.try_into().ok().and_then(Cell::small);
        let cell: Cell = small.unwrap_or_else(|| self.heap.int(key.into()));
        self.heap.init(slot.addr, cell);
    }

    /// Writes a lambda over a variable of the type `bound`, which Rust may call `text`, and returns
    /// the slot of its body. [`Encoder::close`] follows the body.
    pub fn open(&mut self, slot: Slot, bound: TypeId, text: Option<&'v str>) -> Slot {
        let ty: TypeIx = self.variable_type(bound);
        let name: Cell = self.heap.name(Scope::ROOT, ty);
        let lambda: Cell = self.heap.lambda(name, Cell::NIL);
        self.write_compound(slot.addr, lambda);
        self.environment.open(ty, name, text);
        Slot {
            addr: lambda.addr() + 1,
            ..slot
        }
    }

    pub fn close(&mut self) {
        self.environment.close();
    }

    /// Writes the variable with a de Bruijn index, which is `None` if `written` is no `usize`.
    pub(super) fn indexed_variable(
        &mut self,
        slot: Slot,
        owner: TypeId,
        index: Option<usize>,
        written: &dyn Display,
    ) {
        let ty: TypeIx = self.variable_type(owner);
        let names: &[Cell] = self.environment.stack(ty);
        match index.and_then(|index| names.iter().rev().nth(index)) {
            Some(&name) => self.write_name(slot, name),
            None => {
                let binders: String = match names.len() {
                    0 => "no binder".to_owned(),
                    1 => "only 1 binder".to_owned(),
                    count => format!("only {count} binders"),
                };
                self.dangling(ty, &format!("index {written} lies under {binders}"));
            }
        }
    }

    pub(super) fn named_variable(&mut self, slot: Slot, owner: TypeId, text: &str) {
        let ty: TypeIx = self.variable_type(owner);
        let found: Option<Cell> = self.environment.find(ty, text);
        match found.or_else(|| self.constant_called(ty, text)) {
            Some(name) => self.write_name(slot, name),
            None => self.dangling(ty, &format!("the name {text:?} lies under no binder")),
        }
    }

    fn write_name(&mut self, slot: Slot, name: Cell) {
        // The names of the value's own binders are younger than the scope.
        self.is_open |= name.addr() <= self.scope.0;
        self.heap.init(slot.addr, name);
    }

    /// The fresh constant in reach that decoding calls `text`.
    fn constant_called(&self, ty: TypeIx, text: &str) -> Option<Cell> {
        let of_type = |name: &Cell| self.heap.name_type(*name) == ty;
        let constants: usize = self.heap.names(self.scope).filter(of_type).count();
        let level: usize = (0..constants).find(|&at| invent_name(self.types, ty, at) == text)?;
        Some(self.environment.stack(ty)[level])
    }

    fn variable_type(&self, id: TypeId) -> TypeIx {
        let mut known = self.types.with_variables().iter();
        let found = known.find(|(known, _)| *known == id);
        found.expect("a value's type is described before use").1
    }

    /// Outside every binder, a part of a Rust value can have no free name.
    #[inline(always)]
    fn write_compound(&mut self, addr: Addr, cell: Cell) {
        let is_closed: bool = self.environment.is_empty();
        self.heap
            .init(addr, if is_closed { cell.closed() } else { cell });
    }

    /// Rust's own order is no guide: a hash table has none, and `Ord` may be written by hand.
    fn sort(&mut self, collection: &Unsorted) -> Result<(), Error> {
        let heap: &mut Heap = self.heap;
        let places = (0..collection.length as u32).map(|at| collection.first.addr + at * LIST_CELL);
        let mut elements: Vec<Cell> = places.clone().map(|addr| heap.raw(addr)).collect();
        let list: Option<TypeIx> = self.types.find(collection.list);
        let (key, is_map): (TypeIx, bool) =
            (self.types).keys_of(list.expect("a value's type is described before use"));
        let mut compare = |a: &Cell, b: &Cell| match is_map {
            true => heap.order(heap.arg(*a, 0), heap.arg(*b, 0), self.types, key),
            false => heap.order(*a, *b, self.types, key),
        };
        if elements.is_sorted_by(|a, b| compare(a, b).is_lt()) {
            return Ok(());
        }
        lean::sort_by(&mut elements, &mut compare);
        if !collection.may_repeat && !elements.is_sorted_by(|a, b| compare(a, b).is_lt()) {
            let message: &str = "a set or map has two keys that Rust tells apart and rules do not, \
                such as two that differ only in a skipped field or the names of bound variables";
            return Err(Error::new(ErrorKind::BadValue, message));
        }
        for (addr, element) in places.zip(elements) {
            heap.init(addr, element);
        }
        Ok(())
    }

    #[cold]
    fn dangling(&mut self, ty: TypeIx, reason: &str) {
        let name: &str = self.types.name(ty);
        self.fail(format!(
            "a Rust value has a dangling variable of type `{name}`: {reason} for it"
        ));
    }

    #[cold]
    pub(super) fn fail(&mut self, message: String) {
        self.error
            .get_or_insert_with(|| Error::new(ErrorKind::BadValue, message));
    }
}
