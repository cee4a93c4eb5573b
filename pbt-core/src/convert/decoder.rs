//! From terms to Rust values.

use std::any::{Any, type_name};
use std::ops::Range;

use super::variable::invent_name;
use super::{Depth, MAX_DEPTH};
use crate::error::{Error, ErrorKind};
use crate::term::{Cell, Heap, Scope, Tag};
use crate::types::{CtorIx, Int, TypeIx, Types, short_name};

/// A term that waits to be decoded.
#[derive(Clone, Copy, Debug)]
pub struct Part {
    pub(super) term: Cell,
    pub(super) depth: Depth,
}

impl Part {
    #[inline(always)]
    pub(super) fn root(term: Cell) -> Self {
        Self { term, depth: 0 }
    }
}

/// The start of a list.
pub(super) enum Stretch {
    Element(Part),
    /// Scalars, by the positions of their keys among the heap's packed ones.
    Run(Range<usize>),
    End,
}

/// The top of a term.
#[derive(Clone, Copy, Debug)]
pub struct Node {
    pub(super) term: Cell,
    /// The depth of its fields.
    pub(super) depth: Depth,
    /// The index of its constructor, [`Node::VARIABLE`], or else a case for [`Decoder::other`].
    pub variant: u32,
}

impl Node {
    pub const VARIABLE: u32 = u32::MAX;
    /// A node that lies too deep to recurse into.
    pub(super) const DEEP: u32 = u32::MAX - 1;
    const NO_VALUE: u32 = u32::MAX - 2;

    #[inline(always)]
    pub fn field(self, position: u32) -> Part {
        Part {
            term: Cell::reference(self.term.addr() + position),
            depth: self.depth,
        }
    }
}

/// A term shares its parts and a Rust value does not. This many more nodes than the heap has bytes
/// would take some hundreds of megabytes.
const MOST_NODES: usize = 1 << 23;

/// A lambda whose body is being decoded.
#[derive(Clone, Copy, Debug)]
pub struct Binder {
    pub body: Part,
    /// Its name and the note that was on it, unless the term was no lambda.
    opened: Option<(Cell, u32)>,
}

/// How many binders of each type are open. Most syntax has one such type, which costs no allocation.
#[derive(Default)]
struct OpenCounts {
    first: Option<(TypeIx, u32)>,
    others: Vec<u32>,
}

impl OpenCounts {
    #[inline(always)]
    fn of(&mut self, ty: TypeIx) -> &mut u32 {
        match self.first.get_or_insert((ty, 0)) {
            (first, count) if *first == ty => count,
            _ => Self::among(&mut self.others, ty),
        }
    }

    fn among(counts: &mut Vec<u32>, ty: TypeIx) -> &mut u32 {
        if counts.len() <= ty.index() {
            counts.resize(ty.index() + 1, 0);
        }
        &mut counts[ty.index()]
    }
}

/// Reads one term. The first error is kept until [`Decoder::finish`], and voids the value.
///
/// While a binder is open, the note on its name is its position, from 1, among the open binders of
/// its type. So a variable costs the same however far away its binder is.
pub struct Decoder<'a> {
    pub(super) heap: &'a mut Heap,
    pub(super) types: &'a Types,
    scope: Scope,
    open: OpenCounts,
    /// How many have been read.
    nodes: usize,
    /// While building from the bottom up: the values of the deep nodes to come, the next one last.
    pub(super) ready: Vec<Box<dyn Any>>,
    pub(super) error: Option<Error>,
}

impl<'a> Decoder<'a> {
    #[inline]
    pub(super) fn new(heap: &'a mut Heap, types: &'a Types, scope: Scope) -> Self {
        Self {
            heap,
            types,
            scope,
            open: OpenCounts::default(),
            nodes: 0,
            ready: Vec::new(),
            error: None,
        }
    }

    /// Brings the fresh constants into reach.
    #[inline]
    pub(super) fn begin(&mut self) -> Result<(), Error> {
        self.types.check()?;
        if self.scope != Scope::ROOT {
            self.open_scope();
        }
        Ok(())
    }

    fn open_scope(&mut self) {
        let names: Vec<Cell> = self.heap.names(self.scope).collect();
        for &name in names.iter().rev() {
            self.open_name(name);
        }
    }

    /// Takes the notes off the fresh constants, and reports the first error.
    #[cfg_attr(not(debug_assertions), inline)]
    pub(super) fn finish(&mut self) -> Result<(), Error> {
        let mut scope: Scope = self.scope;
        while scope != Scope::ROOT {
            self.heap.replace_note(Cell::pointer(Tag::Name, scope.0), 0);
            scope = self.heap.parent(scope);
        }
        self.heap.meter.check_reading()?;
        self.error.take().map_or(Ok(()), Err)
    }

    /// The top of a term of a derived type.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn variant(&mut self, part: Part) -> Node {
        let mut node: Node = self.node(part);
        node.depth += 1;
        if part.depth >= MAX_DEPTH && node.term.is(Tag::Node) && node.term.arity() > 0 {
            node.variant = Node::DEEP;
        }
        node
    }

    /// The top of a term of a built-in type.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn node(&mut self, part: Part) -> Node {
        let mut term: Cell = self.heap.deref(part.term);
        self.nodes += 1;
        let variant: u32;
        if term.is(Tag::Node) && self.nodes <= MOST_NODES {
            variant = term.ctor().0;
        } else {
            (term, variant) = self.unusual_node(term);
        }
        Node {
            term,
            depth: part.depth,
            variant,
        }
    }

    /// The term resolved, and its [`Node::variant`].
    #[inline(never)]
    fn unusual_node(&mut self, term: Cell) -> (Cell, u32) {
        let term: Cell = self.heap.resolve(term);
        let variant: u32 = match term.tag() {
            _ if self.nodes > MOST_NODES && self.is_swollen() => Node::NO_VALUE,
            Tag::Node => term.ctor().0,
            Tag::Name => Node::VARIABLE,
            _ => Node::NO_VALUE,
        };
        (term, variant)
    }

    /// Whether it has read far more nodes than the heap holds, which it then takes for its error.
    #[cold]
    fn is_swollen(&mut self) -> bool {
        let is_swollen: bool = self.nodes > MOST_NODES + self.heap.bytes();
        if is_swollen && self.error.is_none() {
            let message: &str = "out of fuel: a term is too large to hand to Rust, since it repeats its parts very many times";
            self.error = Some(Error::new(ErrorKind::OutOfFuel, message));
        }
        is_swollen
    }

    /// Runs `decode` in a stack frame of its own, so that in a debug build the frame of a large
    /// enum does not hold the fields of every variant.
    #[inline]
    pub fn apart<T>(&mut self, decode: impl FnOnce(&mut Self) -> Option<T>) -> Option<T> {
        decode(self)
    }

    /// What `list` starts with. It becomes the rest.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn next_stretch(&mut self, list: &mut Part, ty: &str) -> Stretch {
        let node: Node = self.node(*list);
        if node.variant == CtorIx::CONS.0 {
            *list = node.field(1);
            return Stretch::Element(node.field(0));
        }
        if node.term.is_run() {
            *list = node.field(1);
            return Stretch::Run(self.heap.run(node.term).0);
        }
        if node.variant != CtorIx::FIRST.0 {
            self.refuse(node.term, ty);
        }
        Stretch::End
    }

    /// The scalar whose key is a `K` that `convert` accepts.
    #[inline(always)]
    pub(super) fn scalar<K: TryFrom<i64> + TryFrom<i128> + TryFrom<u128>, T>(
        &mut self,
        part: Part,
        convert: impl Fn(K) -> Option<T>,
    ) -> Option<T> {
        let term: Cell = self.heap.deref(part.term);
        if term.is(Tag::Small)
            && let Ok(key) = K::try_from(term.small_value())
            && let Some(scalar) = convert(key)
        {
            return Some(scalar);
        }
        self.unusual_scalar(term, convert)
    }

    #[inline(never)]
    fn unusual_scalar<K: TryFrom<i128> + TryFrom<u128>, T>(
        &mut self,
        term: Cell,
        convert: impl Fn(K) -> Option<T>,
    ) -> Option<T> {
        let term: Cell = self.heap.resolve(term);
        let key: Option<K> = match self.heap.int_value(term).map(Int::into_words) {
            Some((0, low)) => K::try_from(low as u128).ok(),
            Some((-1, low @ ..0)) => K::try_from(low).ok(),
            _ => None,
        };
        key.and_then(convert).or_else(|| self.mismatch(term))
    }

    /// Enters a lambda. [`Decoder::close`] follows its body, even if that has no value.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn open(&mut self, part: Part) -> Binder {
        let lambda: Node = self.node(part);
        if !lambda.term.is(Tag::Lambda) {
            self.refuse_body(lambda.term);
            return Binder {
                body: part,
                opened: None,
            };
        }
        let name: Cell = self.heap.arg(lambda.term, 0);
        Binder {
            body: lambda.field(1),
            opened: Some((name, self.open_name(name))),
        }
    }

    #[inline(always)]
    fn open_name(&mut self, name: Cell) -> u32 {
        let count: &mut u32 = self.open.of(self.heap.name_type(name));
        *count += 1;
        self.heap.replace_note(name, *count)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn close(&mut self, binder: Binder) {
        if let Some((name, note)) = binder.opened {
            *self.open.of(self.heap.name_type(name)) -= 1;
            self.heap.replace_note(name, note);
        }
    }

    /// What Rust calls the variable of the innermost open binder.
    pub fn binder_name(&mut self, binder: Binder) -> String {
        let name: Option<String> = binder.opened.and_then(|(name, _)| self.text_of(name));
        name.unwrap_or_default()
    }

    pub(super) fn variable_name(&mut self, variable: Node) -> Option<String> {
        self.text_of(variable.term)
    }

    #[inline(always)]
    pub(super) fn variable_index(&mut self, variable: Node) -> Option<usize> {
        let position: u32 = self.position_of(variable.term)?;
        let open: u32 = *self.open.of(self.heap.name_type(variable.term));
        Some((open - position) as usize)
    }

    fn text_of(&mut self, name: Cell) -> Option<String> {
        let outer: usize = self.position_of(name)? as usize - 1;
        Some(invent_name(self.types, self.heap.name_type(name), outer))
    }

    #[inline(always)]
    fn position_of(&mut self, name: Cell) -> Option<u32> {
        let position: u32 = self.heap.note(name);
        if position == 0 {
            self.out_of_scope(name);
            return None;
        }
        Some(position)
    }

    /// Records that `term` is no value of `T`.
    #[cold]
    pub(super) fn mismatch<T>(&mut self, term: Cell) -> Option<T> {
        self.refuse(term, type_name::<T>());
        None
    }

    #[cold]
    fn refuse(&mut self, term: Cell, ty: &str) {
        let ty: String = short_name(ty);
        let reason: String = match (self.heap.head(term).tag(), self.heap.int_value(term)) {
            (_, Some(key)) => format!("{key} is outside that type"),
            (Tag::Ref, _) => "the rules leave it unknown; `any` can fill it".to_owned(),
            (Tag::Name, _) if term.is(Tag::Name) => "it is a constant made by `forall` or a \
                binder, and the type has no `#[term(var)]` variant to stand for one"
                .to_owned(),
            (Tag::Name, _) => "it applies a function made by `forall`".to_owned(),
            _ => "the term has another type".to_owned(),
        };
        self.fail(format!("Rust cannot be given a `{ty}`: {reason}"));
    }

    #[cold]
    fn refuse_body(&mut self, term: Cell) {
        let reason: &str = match self.heap.head(term).tag() {
            Tag::Ref => "the rules leave it unknown; `any` can fill it",
            _ => "it is a function made by `forall`",
        };
        self.fail(format!("Rust cannot be given a binder's body: {reason}"));
    }

    #[cold]
    fn out_of_scope(&mut self, name: Cell) {
        let ty: &str = self.types.name(self.heap.name_type(name));
        self.fail(format!(
            "Rust cannot be given a `{ty}`: it is a variable whose binder is not in reach"
        ));
    }

    #[cold]
    pub(super) fn index_too_large(&mut self, index: usize, ty: &str) {
        self.fail(format!(
            "the de Bruijn index {index} does not fit the `{ty}` of its `#[term(var)]` variant"
        ));
    }

    #[cold]
    pub(super) fn fail(&mut self, message: String) {
        self.error
            .get_or_insert_with(|| Error::new(ErrorKind::BadValue, message));
    }
}
