//! One word of the heap.

use crate::index::index_type;
use crate::types::CtorIx;

index_type!(
    /// A position in the heap.
    pub(crate) Addr
);

impl std::ops::Add<u32> for Addr {
    type Output = Self;

    #[inline(always)]
    fn add(self, offset: u32) -> Self {
        Self(self.0.wrapping_add(offset))
    }
}

index_type!(
    /// The constraint store's record for a variable. Zero means that it has none.
    pub(crate) WatchIx
);

/// The innermost name in reach. Through its parents it stands for all of them.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Scope(pub(crate) Addr);

impl Scope {
    pub(crate) const ROOT: Self = Self(Addr(0));
}

/// The kind of a [`Cell`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Tag {
    /// Points at another cell. After dereferencing, that cell is an unbound variable.
    Ref,
    /// An unbound variable, in place. Only ever seen inside the heap.
    Free,
    /// A constructor; its arguments are consecutive cells.
    Node,
    /// An integer held in the cell.
    Small,
    /// An integer too large for [`Tag::Small`], held in four cells.
    Big,
    Name,
    /// Points at a name and a body.
    Lambda,
    /// Points at a function, an argument and the argument's type.
    Apply,
}

const TAG_BITS: u32 = 3;
const TAG_MASK: u64 = (1 << TAG_BITS) - 1;
/// On a term: it has no variable and no free name. On a free cell: it may be inside a
/// term, so binding it needs the occurs check.
const FLAG: u64 = 1 << TAG_BITS;
const CTOR_SHIFT: u32 = 4;
const ARITY_SHIFT: u32 = 18;

/// The most fields of a constructor, tuple or array.
pub(crate) const MAX_ARITY: usize = (1 << (32 - ARITY_SHIFT)) - 1;
/// The most constructors of a type, and the most relations of a program.
pub(crate) const MAX_CONSTRUCTORS: usize = 1 << (ARITY_SHIFT - CTOR_SHIFT);

/// A term: a tag, and a payload that may point into the heap.
///
/// ```text
///        63        32 31    18 17          4   3     2 0
/// Node   | arguments | arity  | constructor | closed | tag |
/// Free   | scope     | watch                | inside | tag |
/// Small  | value                            | closed | tag |
/// others | address   |                      | closed | tag |
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Cell(u64);

impl Cell {
    pub(crate) const NIL: Self = Self::leaf(CtorIx::FIRST);
    /// See `run.rs`. No other node without fields lacks the flag.
    pub(crate) const RUN: Self = Self(2 << CTOR_SHIFT | Tag::Node as u64);

    #[inline(always)]
    pub(crate) const fn is_run(self) -> bool {
        self.0 as u32 == Self::RUN.0 as u32
    }

    #[inline(always)]
    pub(crate) const fn of_packed(key: i32) -> Self {
        Self(((key as i64) << CTOR_SHIFT) as u64 | FLAG | Tag::Small as u64)
    }

    #[inline(always)]
    pub(crate) const fn pointer(tag: Tag, addr: Addr) -> Self {
        Self((addr.0 as u64) << 32 | tag as u64)
    }

    #[inline(always)]
    pub(crate) const fn reference(addr: Addr) -> Self {
        Self::pointer(Tag::Ref, addr)
    }

    /// An unbound variable that no term contains yet.
    #[inline(always)]
    pub(crate) const fn free(scope: Scope) -> Self {
        Self::pointer(Tag::Free, scope.0)
    }

    /// A constructor without fields.
    #[inline(always)]
    pub(crate) const fn leaf(ctor: CtorIx) -> Self {
        Self::node(ctor, 0, Addr(0))
    }

    #[inline(always)]
    pub(crate) const fn node(ctor: CtorIx, arity: u32, args: Addr) -> Self {
        let functor: u64 = (arity << ARITY_SHIFT | ctor.0 << CTOR_SHIFT) as u64 | Tag::Node as u64;
        if arity == 0 {
            Self(functor | FLAG)
        } else {
            Self(functor).at(args)
        }
    }

    #[inline(always)]
    pub(crate) const fn small(value: i64) -> Option<Self> {
        let shifted: i64 = value << CTOR_SHIFT;
        if shifted >> CTOR_SHIFT == value {
            Some(Self(shifted as u64 | FLAG | Tag::Small as u64))
        } else {
            None
        }
    }

    /// Two numbers that are no term, for bookkeeping kept in the heap.
    #[inline(always)]
    pub(crate) const fn pair(high: u32, low: u32) -> Self {
        Self((high as u64) << 32 | low as u64)
    }

    #[inline(always)]
    pub(crate) const fn halves(self) -> (u32, u32) {
        ((self.0 >> 32) as u32, self.0 as u32)
    }

    #[inline(always)]
    pub(super) const fn from_bits(bits: u64) -> Self {
        Self(bits)
    }

    #[inline(always)]
    pub(super) const fn bits(self) -> u64 {
        self.0
    }

    #[inline(always)]
    pub(crate) const fn tag(self) -> Tag {
        match self.0 & TAG_MASK {
            0 => Tag::Ref,
            1 => Tag::Free,
            2 => Tag::Node,
            3 => Tag::Small,
            4 => Tag::Big,
            5 => Tag::Name,
            6 => Tag::Lambda,
            _ => Tag::Apply,
        }
    }

    #[inline(always)]
    pub(crate) const fn is(self, tag: Tag) -> bool {
        self.0 & TAG_MASK == tag as u64
    }

    /// Whether it is [`Tag::Ref`] or [`Tag::Free`], in one test.
    #[inline(always)]
    pub(crate) const fn is_variable(self) -> bool {
        self.0 & TAG_MASK & !(Tag::Free as u64) == 0
    }

    #[inline(always)]
    pub(crate) const fn addr(self) -> Addr {
        Addr((self.0 >> 32) as u32)
    }

    /// The same cell, pointing elsewhere.
    #[inline(always)]
    pub(crate) const fn at(self, addr: Addr) -> Self {
        Self(self.0 as u32 as u64 | (addr.0 as u64) << 32)
    }

    #[inline(always)]
    pub(crate) const fn ctor(self) -> CtorIx {
        CtorIx((self.0 as u32 >> CTOR_SHIFT) & (MAX_CONSTRUCTORS as u32 - 1))
    }

    #[inline(always)]
    pub(crate) const fn arity(self) -> u32 {
        self.0 as u32 >> ARITY_SHIFT
    }

    /// The same for equal scalars of [`Tag::Small`], and for nodes with one constructor and arity.
    #[inline(always)]
    pub(crate) const fn symbol(self) -> u64 {
        match self.is(Tag::Node) {
            true => self.0 as u32 as u64 | FLAG,
            false => self.0,
        }
    }

    /// Whether both are nodes with one constructor and arity, given that `node` is a node.
    #[inline(always)]
    pub(crate) const fn has_functor_of(self, node: Self) -> bool {
        (self.0 ^ node.0) as u32 & !(FLAG as u32) == 0
    }

    /// Whether the tops of two dereferenced terms show that they cannot be unified.
    #[inline]
    pub(crate) const fn clashes_with(self, other: Self) -> bool {
        match (self.tag(), other.tag()) {
            (Tag::Node, Tag::Node) => !self.has_functor_of(other),
            (Tag::Small, Tag::Small) => self.small_value() != other.small_value(),
            (Tag::Name, Tag::Name) => self.addr().0 != other.addr().0,
            (Tag::Node | Tag::Small, Tag::Name) | (Tag::Name, Tag::Node | Tag::Small) => true,
            _ => false,
        }
    }

    #[inline(always)]
    pub(crate) const fn small_value(self) -> i64 {
        self.0 as i64 >> CTOR_SHIFT
    }

    /// Marks a node or lambda as having no variable and no free name, so traversals skip it.
    #[inline(always)]
    pub(crate) const fn closed(self) -> Self {
        Self(self.0 | FLAG)
    }

    /// Whether this dereferenced term is known to have no variable and no free name.
    #[inline(always)]
    pub(crate) const fn is_closed(self) -> bool {
        self.0 & FLAG != 0
    }

    /// Marks a free cell as possibly inside a term.
    #[inline(always)]
    pub(crate) const fn embedded(self) -> Self {
        Self(self.0 | FLAG)
    }

    #[inline(always)]
    pub(crate) const fn is_embedded(self) -> bool {
        self.0 & FLAG != 0
    }

    /// The scope of a free cell; for a name, the scope that it opens.
    #[inline(always)]
    pub(crate) const fn scope(self) -> Scope {
        Scope(self.addr())
    }

    #[inline(always)]
    pub(crate) const fn watch(self) -> Option<WatchIx> {
        match self.0 as u32 >> CTOR_SHIFT {
            0 => None,
            index => Some(WatchIx(index)),
        }
    }

    pub(crate) const fn watched_by(self, watch: WatchIx) -> Self {
        Self(self.0 | (watch.0 << CTOR_SHIFT) as u64)
    }
}
