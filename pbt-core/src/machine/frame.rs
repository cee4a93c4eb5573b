//! The record of one goal, choice or piece of the machine's own work.

use super::job::AgendaIx;
use super::strategy::Advice;
use crate::code::{Pc, Slot};
use crate::index::index_type;
use crate::rules::RelIx;
use crate::term::Addr;

index_type!(pub(crate) FrameIx for Frame);

impl FrameIx {
    pub(crate) const QUERY: Self = Self(0);
}

/// An instruction, and the frame that it runs in.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Point {
    pub(crate) pc: Pc,
    pub(crate) frame: FrameIx,
}

impl Point {
    #[inline(always)]
    pub(super) fn next(self) -> Self {
        self.at(self.pc.next())
    }

    #[inline(always)]
    pub(super) fn at(self, pc: Pc) -> Self {
        Self { pc, ..self }
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Kind {
    #[default]
    Query,
    /// An atom; `taken` says what proves it.
    Goal,
    /// A disjunction; `taken` is 0 for its left side and 1 for its right.
    Branch,
    /// Runs goals of the frame that is its origin: a contended body, with an agenda, or `when`.
    Body,
    /// Generates the holes that `when` has left.
    Completion,
    /// A scalar given a value.
    Label,
    Helper,
}

/// What governs a part of the search.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) enum Phase {
    /// The certificate and the strategy.
    #[default]
    Certified,
    /// Nothing but fuel: `when` and `not`.
    Free,
    /// A rising bound on height, while a term is sought to satisfy what waits for it.
    Settling,
}

/// A rule's position in its relation, a side of a disjunction, or a hypothesis.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Taken(u32);

impl Taken {
    const HYPOTHESIS: u32 = 1 << 31;

    #[inline(always)]
    pub(crate) fn numbered(number: usize) -> Self {
        Self(number as u32)
    }

    #[inline(always)]
    pub(crate) fn assumed(hypothesis: Addr) -> Self {
        Self(hypothesis.0 | Self::HYPOTHESIS)
    }

    #[inline(always)]
    pub(crate) fn hypothesis(self) -> Option<Addr> {
        (self.0 >= Self::HYPOTHESIS).then(|| Addr(self.0 - Self::HYPOTHESIS))
    }

    #[inline(always)]
    pub(crate) fn number(self) -> Option<usize> {
        (self.0 < Self::HYPOTHESIS).then_some(self.0 as usize)
    }
}

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Frame {
    /// Where to go when it is done.
    pub(super) resume: Point,
    /// The instruction and rule that it came from.
    pub(super) origin: Point,
    /// Its slots.
    pub(super) base: Addr,
    pub(super) relation: RelIx,
    pub(super) taken: Taken,
    /// The steps above it. In [`Phase::Settling`] they count from where the bound was set.
    pub(super) depth: u32,
    /// The least steps that the goals after it need.
    pub(super) reserve: u32,
    pub(super) advice: Advice,
    /// Where its goals wait if they have a choice to make.
    pub(super) agenda: Option<AgendaIx>,
    pub(super) kind: Kind,
    pub(super) phase: Phase,
}

impl Frame {
    #[inline(always)]
    pub(crate) fn slot(&self, slot: Slot) -> Addr {
        self.base + slot.0
    }

    #[inline(always)]
    pub(crate) fn kind(&self) -> Kind {
        self.kind
    }

    #[inline(always)]
    pub(crate) fn is_goal(&self) -> bool {
        self.kind == Kind::Goal
    }

    /// Whether it lies under the certificate, and not in `when`, a `not` or a residual search.
    #[inline(always)]
    pub(crate) fn is_certified(&self) -> bool {
        self.phase == Phase::Certified
    }

    #[inline(always)]
    pub(crate) fn relation(&self) -> RelIx {
        self.relation
    }

    #[inline(always)]
    pub(crate) fn taken(&self) -> Taken {
        self.taken
    }

    #[inline(always)]
    pub(crate) fn advice(&self) -> Advice {
        self.advice
    }

    /// The instruction that made it.
    #[inline(always)]
    pub(crate) fn site(&self) -> Pc {
        self.origin.pc
    }
}
