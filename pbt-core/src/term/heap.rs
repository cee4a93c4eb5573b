//! The arena and its trail.

use super::cell::{Addr, Cell, Scope, Tag, WatchIx};
use super::meter::Meter;
use super::reduce::CopyScratch;
use super::unify::UnifyScratch;
use crate::types::{CtorIx, Int, TypeIx};

/// A state of the heap to return to.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Mark {
    top: Addr,
    trail: u32,
    unbound: u32,
}

impl Mark {
    /// Whether the cell existed at the mark.
    pub(crate) fn includes(self, addr: Addr) -> bool {
        addr < self.top
    }
}

/// Cell 0 holds no term, so that address 0 can mean "none". It counts the changes made outside
/// the heap, which lets the trail restore that count for free.
const OUTSIDE_CHANGES: Addr = Addr(0);

/// Something that unification leaves to the constraint store.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Wake {
    /// This watched variable was bound.
    Bound(WatchIx),
    /// An equation outside the pattern fragment.
    Equation(Cell, Cell),
}

/// Terms, and the record of changes that backtracking undoes.
#[derive(Clone, Debug)]
pub(crate) struct Heap {
    /// Only the cells below `top` are in use. A debug build indexes a `Vec` by several calls.
    cells: Box<[Cell]>,
    /// The keys of all runs.
    pub(crate) packed: Vec<i32>,
    top: Addr,
    trail: Vec<(Addr, Cell)>,
    /// How many variables are unbound; zero spares a search for holes.
    pub(crate) unbound: u32,
    /// Whether any name was ever made. Without one, no scope needs checking.
    pub(super) has_names: bool,
    pub(crate) woken: Vec<Wake>,
    pub(crate) meter: Meter,
    pub(super) unifying: UnifyScratch,
    pub(super) copying: CopyScratch,
    pub(super) searching: Vec<Cell>,
}

impl Default for Heap {
    fn default() -> Self {
        Self {
            cells: vec![Cell::default(); 256].into(),
            packed: Vec::new(),
            top: Addr(1),
            trail: Vec::new(),
            unbound: 0,
            has_names: false,
            woken: Vec::new(),
            meter: Meter::UNLIMITED,
            unifying: UnifyScratch::default(),
            copying: CopyScratch::default(),
            searching: Vec::new(),
        }
    }
}

impl Heap {
    /// Reserves `count` cells, whose contents the caller must set.
    #[inline(always)]
    pub(crate) fn allocate(&mut self, count: u32) -> Addr {
        let start: Addr = self.top;
        self.top = start + count;
        if self.top.index() > self.cells.len() {
            self.grow();
        }
        start
    }

    #[cold]
    #[inline(never)]
    fn grow(&mut self) {
        let length: usize = self.top.index() + self.top.index() / 2;
        let mut cells: Vec<Cell> = std::mem::take(&mut self.cells).into_vec();
        cells.reserve_exact(length - cells.len());
        cells.resize(length, Cell::default());
        self.cells = cells.into();
    }

    /// How many cells are in use.
    #[inline(always)]
    pub(super) fn len(&self) -> usize {
        self.top.index()
    }

    /// The memory in use, with the trail and the work lists of unification and substitution.
    pub(crate) fn bytes(&self) -> usize {
        self.len() * size_of::<Cell>()
            + size_of_val(self.trail.as_slice())
            + self.unifying.bytes()
            + self.copying.bytes()
    }

    /// The cell as stored, which may be no term.
    #[inline(always)]
    pub(crate) fn raw(&self, addr: Addr) -> Cell {
        self.cells[addr.0 as usize]
    }

    /// Sets a cell that is newer than every mark, or whose old content does not matter.
    #[inline(always)]
    pub(crate) fn init(&mut self, addr: Addr, cell: Cell) {
        self.cells[addr.0 as usize] = cell;
    }

    /// Sets a cell until backtracking.
    #[inline(always)]
    pub(crate) fn assign(&mut self, addr: Addr, cell: Cell) -> Cell {
        let old: Cell = std::mem::replace(&mut self.cells[addr.0 as usize], cell);
        self.trail.push((addr, old));
        old
    }

    /// Binds an unbound variable, with no check.
    #[inline(always)]
    pub(crate) fn bind(&mut self, variable: Addr, term: Cell) {
        self.unbound = self.unbound.wrapping_sub(1);
        if let Some(watch) = self.assign(variable, term).watch() {
            self.woken.push(Wake::Bound(watch));
        }
    }

    /// The term stored at `addr`, dereferenced.
    #[inline(always)]
    pub(crate) fn load(&self, mut addr: Addr) -> Cell {
        loop {
            let cell: Cell = self.cells[addr.0 as usize];
            if !cell.is_variable() {
                return cell;
            } else if cell.is(Tag::Free) {
                return Cell::reference(addr);
            }
            addr = cell.addr();
        }
    }

    /// The cell that holds the term at `addr`, past any references.
    pub(crate) fn home(&self, mut addr: Addr) -> Addr {
        while self.raw(addr).is(Tag::Ref) {
            addr = self.raw(addr).addr();
        }
        addr
    }

    /// Follows references. The result is a reference only if it is to an unbound variable.
    #[inline(always)]
    pub(crate) fn deref(&self, term: Cell) -> Cell {
        if term.is(Tag::Ref) {
            self.load(term.addr())
        } else {
            term
        }
    }

    /// An argument of a node, dereferenced. A lambda's are its name and body, and an
    /// application's its function and argument.
    #[inline(always)]
    pub(crate) fn arg(&self, term: Cell, position: u32) -> Cell {
        self.load(term.addr() + position)
    }

    /// Notes that a dereferenced term is about to become part of another.
    #[inline(always)]
    pub(crate) fn embed(&mut self, term: Cell) -> Cell {
        if term.is(Tag::Ref) {
            let cell: &mut Cell = &mut self.cells[term.addr().index()];
            *cell = cell.embedded();
        }
        term
    }

    /// A new variable that is not yet inside any term.
    #[inline]
    pub(crate) fn lone_variable(&mut self, scope: Scope) -> Cell {
        let addr: Addr = self.allocate(1);
        self.init(addr, Cell::free(scope));
        self.unbound += 1;
        Cell::reference(addr)
    }

    #[inline]
    pub(crate) fn variable(&mut self, scope: Scope) -> Cell {
        let variable: Cell = self.lone_variable(scope);
        self.embed(variable)
    }

    /// Stores terms in consecutive cells.
    #[inline]
    fn store(&mut self, terms: &[Cell]) -> Addr {
        let start: Addr = self.allocate(terms.len() as u32);
        for (position, &term) in (0..).zip(terms) {
            let term: Cell = self.embed(self.deref(term));
            self.init(start + position, term);
        }
        start
    }

    pub(crate) fn node(&mut self, ctor: CtorIx, args: &[Cell]) -> Cell {
        let node: Cell = Cell::node(ctor, args.len() as u32, self.store(args));
        if args.iter().all(|arg| arg.is_closed()) {
            node.closed()
        } else {
            node
        }
    }

    /// A node of `functor` whose dereferenced arguments `arg` gives by position.
    #[inline(always)]
    pub(crate) fn build_node(
        &mut self,
        functor: Cell,
        arity: usize,
        mut arg: impl FnMut(&mut Self, usize) -> Cell,
    ) -> Cell {
        let start: Addr = self.allocate(arity as u32);
        let mut closed: bool = true;
        for position in 0..arity {
            let term: Cell = arg(self, position);
            closed &= self.embed(term).is_closed();
            self.init(start + position as u32, term);
        }
        if closed {
            functor.at(start).closed()
        } else {
            functor.at(start)
        }
    }

    /// As [`Heap::build_node`], for the commonest arity, of terms that need not be dereferenced.
    #[inline(always)]
    pub(crate) fn build_pair(&mut self, functor: Cell, mut fields: [Cell; 2]) -> Cell {
        let mut node: Cell = functor.at(self.allocate(2)).closed();
        if !(fields[0].is_closed() && fields[1].is_closed()) {
            for field in &mut fields {
                if field.is(Tag::Ref) {
                    *field = self.embed(self.deref(*field));
                }
            }
            node = functor.at(node.addr());
        }
        self.cells[node.addr().index()..][..2].copy_from_slice(&fields);
        node
    }

    /// The two fields of a node, dereferenced.
    #[inline(always)]
    pub(crate) fn pair(&self, node: Cell) -> [Cell; 2] {
        let start: usize = node.addr().index();
        let stored: &[Cell] = &self.cells[start..start + 2];
        let field = |at: u32| {
            if stored[at as usize].is_variable() {
                self.arg(node, at)
            } else {
                stored[at as usize]
            }
        };
        [field(0), field(1)]
    }

    /// A node of `functor` whose arguments are new variables.
    #[inline(always)]
    pub(super) fn fresh_node(&mut self, functor: Cell, scope: Scope) -> Cell {
        let start: Addr = self.allocate(functor.arity());
        for position in 0..functor.arity() {
            self.init(start + position, Cell::free(scope).embedded());
        }
        self.unbound += functor.arity();
        functor.at(start)
    }

    pub(crate) fn list(&mut self, elements: &[Cell]) -> Cell {
        self.prepend(elements, Cell::NIL)
    }

    pub(super) fn prepend(&mut self, elements: &[Cell], rest: Cell) -> Cell {
        let cons = |tail: Cell, &head: &Cell| self.node(CtorIx::CONS, &[head, tail]);
        elements.iter().rev().fold(rest, cons)
    }

    #[inline]
    pub(crate) fn lambda(&mut self, name: Cell, body: Cell) -> Cell {
        Cell::pointer(Tag::Lambda, self.store(&[name, body]))
    }

    /// An application, not reduced.
    pub(crate) fn application(&mut self, function: Cell, argument: Cell, ty: TypeIx) -> Cell {
        let start: Addr = self.store(&[function, argument]);
        let last: Addr = self.allocate(1);
        // With the lowest bits clear, the trail cannot take this cell for a variable.
        self.init(last, Cell::pair(ty.0 + 1, 0));
        Cell::pointer(Tag::Apply, start)
    }

    /// `None` if the application has been reduced: it then only stands for its "function".
    pub(crate) fn argument_type(&self, application: Cell) -> Option<TypeIx> {
        self.raw(application.addr() + 2)
            .halves()
            .0
            .checked_sub(1)
            .map(TypeIx)
    }

    pub(super) fn remember_reduct(&mut self, application: Cell, reduct: Cell) {
        self.embed(reduct);
        self.assign(application.addr(), reduct);
        self.assign(application.addr() + 2, Cell::pair(0, 0));
    }

    /// A dereferenced term, past the reductions that have been remembered.
    #[inline]
    pub(super) fn known_reduct(&self, mut term: Cell) -> Cell {
        while term.is(Tag::Apply) && self.argument_type(term).is_none() {
            term = self.arg(term, 0);
        }
        term
    }

    /// A fresh name, which opens a scope inside `parent`.
    #[inline]
    pub(crate) fn name(&mut self, parent: Scope, ty: TypeIx) -> Cell {
        self.has_names = true;
        let depth: u32 = self.depth(parent) + 1;
        let addr: Addr = self.allocate(2);
        self.init(addr, Cell::pair(parent.0.0, depth));
        self.init(addr + 1, Cell::pair(0, ty.0));
        Cell::pointer(Tag::Name, addr)
    }

    #[inline]
    pub(crate) fn name_type(&self, name: Cell) -> TypeIx {
        TypeIx(self.raw(name.addr() + 1).halves().1)
    }

    /// A number that a traversal keeps on a name while it is under its binder. Otherwise zero.
    #[inline]
    pub(crate) fn note(&self, name: Cell) -> u32 {
        self.raw(name.addr() + 1).halves().0
    }

    /// Sets the [`Heap::note`] of `name`, and returns the one to put back.
    #[inline]
    pub(crate) fn replace_note(&mut self, name: Cell, note: u32) -> u32 {
        let (old, ty): (u32, u32) = self.raw(name.addr() + 1).halves();
        self.init(name.addr() + 1, Cell::pair(note, ty));
        old
    }

    /// How many names `scope` has in reach.
    #[inline]
    pub(crate) fn depth(&self, scope: Scope) -> u32 {
        match scope {
            Scope::ROOT => 0,
            _ => self.raw(scope.0).halves().1,
        }
    }

    /// The scope around one that is not the root.
    #[inline]
    pub(crate) fn parent(&self, scope: Scope) -> Scope {
        Scope(Addr(self.raw(scope.0).halves().0))
    }

    /// The names in reach, innermost first.
    pub(crate) fn names(&self, mut scope: Scope) -> impl Iterator<Item = Cell> + '_ {
        std::iter::from_fn(move || {
            let name: Cell = (scope != Scope::ROOT).then(|| Cell::pointer(Tag::Name, scope.0))?;
            scope = self.parent(scope);
            Some(name)
        })
    }

    /// The types of the names in reach, outermost first.
    pub(crate) fn scope_types(&self, scope: Scope) -> Vec<TypeIx> {
        let mut types: Vec<TypeIx> = self.names(scope).map(|name| self.name_type(name)).collect();
        types.reverse();
        types
    }

    /// Whether `inner` has in reach every name that `outer` has.
    #[inline]
    pub(crate) fn reaches(&self, mut inner: Scope, outer: Scope) -> bool {
        // A name is always younger than its parent.
        while inner.0 > outer.0 && outer != Scope::ROOT {
            inner = self.parent(inner);
        }
        inner == outer || outer == Scope::ROOT
    }

    #[inline]
    pub(crate) fn int(&mut self, value: Int) -> Cell {
        let (high, low): (i128, i128) = value.into_words();
        self.int_of_words(high, low)
    }

    #[inline(always)]
    pub(crate) fn int_of_words(&mut self, high: i128, low: i128) -> Cell {
        match Cell::small(low as i64) {
            Some(small) if low as i64 as i128 == low && high == low >> 127 => small,
            _ => self.big(high, low),
        }
    }

    /// For an integer that [`Cell::small`] refuses.
    #[inline]
    pub(crate) fn big(&mut self, high: i128, low: i128) -> Cell {
        let start: Addr = self.allocate(4);
        let cells: &mut [Cell] = &mut self.cells[start.index()..start.index() + 4];
        (cells[0], cells[1]) = (
            Cell::from_bits((high >> 64) as u64),
            Cell::from_bits(high as u64),
        );
        (cells[2], cells[3]) = (
            Cell::from_bits((low >> 64) as u64),
            Cell::from_bits(low as u64),
        );
        Cell::pointer(Tag::Big, start).closed()
    }

    /// The value of a dereferenced term, if it is a scalar.
    #[inline]
    pub(crate) fn int_value(&self, term: Cell) -> Option<Int> {
        let word = |at: u32| i128::from(self.raw(term.addr() + at).bits());
        match term.tag() {
            Tag::Small => Some(Int::from(term.small_value())),
            Tag::Big => Some(Int::from_words(
                word(0) << 64 | word(1),
                word(2) << 64 | word(3),
            )),
            _ => None,
        }
    }

    #[inline(always)]
    pub(crate) fn mark(&self) -> Mark {
        Mark {
            top: self.top,
            trail: self.trail.len() as u32,
            unbound: self.unbound,
        }
    }

    #[inline(always)]
    pub(crate) fn undo(&mut self, mark: Mark) {
        while self.trail.len() > mark.trail as usize {
            if let Some((addr, old)) = self.trail.pop() {
                self.cells[addr.0 as usize] = old;
            }
        }
        self.top = mark.top;
        self.unbound = mark.unbound;
        self.woken.clear();
    }

    pub(crate) fn has_changed_since(&self, mark: Mark) -> bool {
        self.trail.len() > mark.trail as usize
    }

    pub(crate) fn has_grown_since(&self, mark: Mark) -> bool {
        self.top > mark.top
    }

    /// The variables older than `mark` that have changed since.
    pub(crate) fn changed_since(&self, mark: Mark) -> impl Iterator<Item = Addr> + '_ {
        let is_variable = move |&&(addr, old): &&(Addr, Cell)| {
            mark.includes(addr) && addr != OUTSIDE_CHANGES && old.is(Tag::Free)
        };
        self.trail[mark.trail as usize..]
            .iter()
            .filter(is_variable)
            .map(|&(addr, _)| addr)
    }

    /// The length that a log of changes outside the heap should have now.
    #[inline(always)]
    pub(crate) fn outside_changes(&self) -> usize {
        self.raw(OUTSIDE_CHANGES).bits() as usize
    }

    #[inline(always)]
    pub(crate) fn set_outside_changes(&mut self, count: usize) {
        self.assign(OUTSIDE_CHANGES, Cell::from_bits(count as u64));
    }
}
