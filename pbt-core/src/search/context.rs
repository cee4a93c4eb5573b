//! Names and hypotheses in scope. Linear hypotheses follow the paper's input/output contexts:
//! using one marks it, and backtracking takes the mark away.

use super::frame::FrameIx;
use super::machine::Machine;
use crate::rules::RelIx;
use crate::term::{Addr, Cell, Scope};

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
        self.heap.init(
            latest + 1,
            Cell::pair(outer.hypotheses.latest.0, usage as u32),
        );
        self.heap.init(latest + 2, Cell::pair(0, by.0));
        Context {
            hypotheses: Hypotheses {
                latest,
                hidden: false,
            },
            ..outer
        }
    }

    /// Takes the innermost hypothesis off the list.
    #[inline(always)]
    pub(super) fn next_hypothesis(&self, list: &mut Hypotheses) -> Option<Hypothesis> {
        let addr: Addr = (!list.is_empty()).then_some(list.latest)?;
        let (next, usage): (u32, u32) = self.heap.raw(addr + 1).halves();
        let usage: Usage =
            [Usage::Unlimited, Usage::Once, Usage::Spent, Usage::Barrier][usage as usize % 4];
        let available: bool = usage == Usage::Unlimited || (usage == Usage::Once && !list.hidden);
        *list = Hypotheses {
            latest: Addr(next),
            hidden: list.hidden || usage == Usage::Barrier,
        };
        Some(Hypothesis {
            addr,
            atom: self.heap.raw(addr),
            usage,
            available,
        })
    }

    pub(super) fn hypotheses(&self, context: Context) -> impl Iterator<Item = Hypothesis> + '_ {
        let mut list: Hypotheses = context.hypotheses;
        std::iter::from_fn(move || self.next_hypothesis(&mut list))
    }

    pub(super) fn assumed_by(&self, hypothesis: Addr) -> FrameIx {
        FrameIx(self.heap.raw(hypothesis + 2).halves().1)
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
        let (next, usage): (u32, u32) = self.heap.raw(hypothesis + 1).halves();
        if usage == Usage::Once as u32 {
            self.heap
                .assign(hypothesis + 1, Cell::pair(next, Usage::Spent as u32));
        }
    }

    pub(super) fn absorb(&mut self, context: Context) {
        let mut list: Hypotheses = context.hypotheses;
        while let Some(hypothesis) = self.next_hypothesis(&mut list) {
            if hypothesis.available {
                self.spend(hypothesis.addr);
            }
        }
    }
}
