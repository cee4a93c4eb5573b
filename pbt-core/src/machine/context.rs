//! Names and hypotheses in scope. Linear hypotheses follow the paper's input/output contexts:
//! using one marks it, and backtracking takes the mark away.

use super::Machine;
use super::frame::FrameIx;
use crate::rules::RelIx;
use crate::term::{Addr, Cell, Heap, Scope};

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Context {
    pub(super) scope: Scope,
    pub(super) hypotheses: Hypotheses,
}

impl Context {
    #[inline(always)]
    pub(super) fn cell(self) -> Cell {
        Cell::pair(self.scope.0.0, self.hypotheses.latest.0)
    }

    #[inline(always)]
    pub(super) fn of(cell: Cell) -> Self {
        let (scope, latest): (u32, u32) = cell.halves();
        Self {
            scope: Scope(Addr(scope)),
            hypotheses: Hypotheses {
                latest: Addr(latest),
                hidden: false,
            },
        }
    }

    pub(super) fn hypotheses(self, heap: &Heap) -> impl Iterator<Item = Hypothesis> + '_ {
        let mut list: Hypotheses = self.hypotheses;
        std::iter::from_fn(move || list.pop(heap))
    }
}

/// A list of hypotheses, innermost first. Each is three cells: its atom; the next one and its
/// [`Usage`]; and the frame that assumed it.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Hypotheses {
    latest: Addr,
    /// A `bang` lies between the goal and these.
    hidden: bool,
}

impl Hypotheses {
    #[inline(always)]
    pub(super) fn is_empty(self) -> bool {
        self.latest == Addr(0)
    }

    /// Takes the innermost hypothesis off the list.
    #[inline(always)]
    pub(super) fn pop(&mut self, heap: &Heap) -> Option<Hypothesis> {
        let addr: Addr = (!self.is_empty()).then_some(self.latest)?;
        let Link { next, usage } = Link::of(heap.raw(addr + 1));
        let available: bool = usage == Usage::Unlimited || (usage == Usage::Once && !self.hidden);
        *self = Self {
            latest: next,
            hidden: self.hidden || usage == Usage::Barrier,
        };
        Some(Hypothesis {
            addr,
            atom: heap.raw(addr),
            usage,
            available,
        })
    }
}

/// The second cell of a hypothesis. It lies in the heap so that the trail restores its usage.
#[derive(Clone, Copy)]
struct Link {
    next: Addr,
    usage: Usage,
}

impl Link {
    #[inline(always)]
    fn cell(self) -> Cell {
        Cell::pair(self.next.0, (self.usage as u32) << Self::TAG_BITS)
    }

    #[inline(always)]
    fn of(cell: Cell) -> Self {
        let (next, usage): (u32, u32) = cell.halves();
        let usage: Usage = match usage >> Self::TAG_BITS {
            0 => Usage::Unlimited,
            1 => Usage::Once,
            2 => Usage::Spent,
            _ => Usage::Barrier,
        };
        Self {
            next: Addr(next),
            usage,
        }
    }

    /// Left clear, so that the trail does not take the cell for a variable.
    const TAG_BITS: u32 = 3;
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Usage {
    Unlimited,
    Once,
    Spent,
    /// No hypothesis, but a `bang`.
    Barrier,
}

impl Usage {
    #[inline(always)]
    pub(super) fn of(linear: bool) -> Self {
        if linear { Self::Once } else { Self::Unlimited }
    }
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Hypothesis {
    pub(super) addr: Addr,
    pub(super) atom: Cell,
    pub(super) usage: Usage,
    pub(super) available: bool,
}

impl Hypothesis {
    /// The frame that assumed the hypothesis at `addr`.
    pub(super) fn assumed_by(heap: &Heap, addr: Addr) -> FrameIx {
        FrameIx(heap.raw(addr + 2).halves().1)
    }

    #[inline(always)]
    pub(super) fn is_of(&self, relation: RelIx) -> bool {
        self.usage != Usage::Barrier && self.atom.ctor() == relation.as_ctor()
    }
}

impl Machine {
    #[inline(always)]
    pub(super) fn context_at(&self, addr: Addr) -> Context {
        Context::of(self.heap.raw(addr))
    }

    #[inline]
    pub(super) fn assume(
        &mut self,
        outer: Context,
        atom: Cell,
        usage: Usage,
        by: FrameIx,
    ) -> Context {
        let latest: Addr = self.heap.allocate(3);
        self.heap.init(latest, atom);
        let next: Addr = outer.hypotheses.latest;
        self.heap.init(latest + 1, Link { next, usage }.cell());
        self.heap.init(latest + 2, Cell::pair(0, by.0));
        Context {
            hypotheses: Hypotheses {
                latest,
                hidden: false,
            },
            ..outer
        }
    }

    /// Unifies an available hypothesis with the arguments at `args`, and spends it if it is linear.
    #[inline(always)]
    pub(super) fn use_hypothesis(&mut self, hypothesis: Addr, args: Addr) -> bool {
        let atom: Cell = self.heap.raw(hypothesis);
        for position in 0..atom.arity() {
            if !self.heap.unify(
                self.heap.load(args + position),
                self.heap.arg(atom, position),
            ) {
                return false;
            }
        }
        self.spend(hypothesis);
        true
    }

    #[inline(always)]
    fn spend(&mut self, hypothesis: Addr) {
        let link: Link = Link::of(self.heap.raw(hypothesis + 1));
        if link.usage == Usage::Once {
            let usage: Usage = Usage::Spent;
            self.heap
                .assign(hypothesis + 1, Link { usage, ..link }.cell());
        }
    }

    pub(super) fn absorb(&mut self, context: Context) {
        let mut list: Hypotheses = context.hypotheses;
        while let Some(hypothesis) = list.pop(&self.heap) {
            if hypothesis.available {
                self.spend(hypothesis.addr);
            }
        }
    }
}
