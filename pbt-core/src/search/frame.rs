//! The record of one goal, choice or piece of the machine's own work.

use crate::code::{Pc, Slot};
use crate::index::index_type;
use crate::rules::RelIx;
use crate::term::Addr;

index_type!(pub(super) FrameIx for Frame);

/// An instruction, and the frame that it runs in.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Point {
    pub(super) pc: Pc,
    pub(super) frame: FrameIx,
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
pub(super) enum Kind {
    #[default]
    Helper,
    /// An atom; `taken` says what proves it.
    Goal,
    /// A disjunction; `taken` is 0 for its left side and 1 for its right.
    Branch,
    /// A scalar given a value; `taken` counts the values before it, where a window limits them.
    Label,
}

/// What governs a part of the search.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) enum Phase {
    /// The certificate.
    #[default]
    Certified,
    /// Nothing but fuel: `when` and `not`.
    Free,
    /// A rising bound on height, while a term is sought to satisfy what waits for it.
    Settling,
    /// Random search, while it tries a premise ahead of its turn.
    Preview,
}

impl Phase {
    /// Whether a guide, if there is one, orders the choices.
    #[inline(always)]
    pub(super) fn is_guided(self) -> bool {
        matches!(self, Self::Certified | Self::Preview)
    }
}

/// A rule's position in its relation, or a hypothesis.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Taken(u32);

impl Taken {
    const HYPOTHESIS: u32 = 1 << 31;

    #[inline(always)]
    pub(super) fn number(number: usize) -> Self {
        Self(number as u32)
    }

    #[inline(always)]
    pub(super) fn hypothesis(hypothesis: Addr) -> Self {
        Self(hypothesis.0 | Self::HYPOTHESIS)
    }

    #[inline(always)]
    pub(super) fn as_hypothesis(self) -> Option<Addr> {
        (self.0 >= Self::HYPOTHESIS).then(|| Addr(self.0 - Self::HYPOTHESIS))
    }

    #[inline(always)]
    pub(super) fn index(self) -> usize {
        self.0 as usize
    }
}

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Frame {
    /// Where to go when it is done.
    pub(super) resume: Point,
    /// The instruction and rule that it came from.
    pub(super) origin: Point,
    /// Its slots.
    pub(super) base: Addr,
    pub(super) relation: RelIx,
    pub(super) taken: Taken,
    /// The steps above it.
    pub(super) depth: u32,
    /// The least steps that the goals after it need.
    pub(super) reserve: u32,
    /// The guide's own: a step count to finish by, or a node of a sketch.
    pub(super) advice: u32,
    /// How many choices above it were made with no steps left to spend.
    pub(super) overdraft: u16,
    pub(super) kind: Kind,
    pub(super) phase: Phase,
}

impl Frame {
    #[inline(always)]
    pub(super) fn slot(&self, slot: Slot) -> Addr {
        self.base + slot.0
    }

    pub(super) fn is_goal(&self) -> bool {
        self.kind == Kind::Goal
    }

    pub(super) fn is_label(&self) -> bool {
        self.kind == Kind::Label
    }
}
