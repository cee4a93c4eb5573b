//! All that a way of searching can do: answer the machine's questions.
//!
//! A strategy sees the search through a [`View`], and binds nothing. The machine checks each rule
//! and value that it is told to try as it would any other, so no strategy can prove what is false.

use std::any::Any;

use super::frame::{FrameIx, Taken};
use super::view::View;
use crate::analysis::{Cost, Counter};
use crate::code::{Rest, Site};
use crate::constraint::{Domain, Neighbours};
use crate::index::index_type;
use crate::rules::RelIx;
use crate::term::{Addr, Cell, Heap, TypedTerm};
use crate::types::{Int, Scalar};

index_type!(
    /// A strategy's own number for a goal. The machine keeps it in the frame and hands it back.
    pub(crate) Advice
);

/// How the machine runs under a strategy. The default is as written, with no questions.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Schedule {
    /// The strategy is asked about each choice.
    pub(crate) has_preferences: bool,
    /// Rules that cannot fit a goal are left out before the strategy sees them, and a scalar is
    /// drawn twice, so that the others can go first.
    pub(crate) is_random: bool,
    /// The premises of a contended body wait for each other: see `agenda.rs`.
    pub(crate) cooperates: bool,
    /// A `not`, `if` or `let` gets values for its inputs at once: see `early_test.rs`.
    pub(crate) tests_early: bool,
    /// The range that a Rust test leaves each scalar is found first: see `wander/gauge.rs`.
    pub(crate) gauges_tests: bool,
    /// A counter with a stated range gets its value before the recursion that it measures.
    pub(crate) counts_first: bool,
    /// `any` waits until all other goals are proved.
    pub(crate) fills_last: bool,
    /// A side condition may wait as long, and follows whichever goals build its value meanwhile.
    pub(crate) defers_conditions: bool,
    /// What an [`Accessor`](crate::analysis::Accessor) reads is taken to be no less than that of a leaf, and the
    /// measures of one tree to agree: see `agenda/measure.rs`.
    pub(crate) guesses_measures: bool,
    /// A vast length is refused, and any other brings only so much fuel with it.
    pub(crate) doubts_lengths: bool,
}

impl Schedule {
    /// With every goal in its place.
    pub(crate) fn as_written(self) -> Self {
        Self {
            has_preferences: self.has_preferences,
            is_random: self.is_random,
            doubts_lengths: self.doubts_lengths,
            ..Self::default()
        }
    }
}

/// What the machine is about to start on.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Subgoal<'a> {
    /// An atom, or an `any` if there is no relation.
    Premise {
        relation: Option<RelIx>,
        site: &'a Site,
        /// It may be postponed, and then come up again as [`Subgoal::Resumed`].
        may_wait: bool,
    },
    /// A postponed premise whose turn has come. The site's rest is what else is still waiting.
    Resumed {
        site: &'a Site,
    },
    Branch {
        rest: Rest,
    },
    /// The holes that a test waits for, after this many refusals.
    Inputs {
        refusals: u32,
    },
    /// The holes that `when` has left.
    Completion,
    /// One of the `total` holes of an `any`; `left` counts it and those after it.
    Hole {
        filler: RelIx,
        hole: Cell,
        /// How often it occurs.
        copies: u32,
        left: u32,
        total: u32,
        /// No `any` in the rules asks for it.
        is_left_open: bool,
        /// It is all of an argument of the property.
        is_argument: bool,
    },
}

/// A rule, hypothesis or side of a disjunction on offer.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Candidate {
    pub(crate) taken: Taken,
    pub(crate) cost: Cost,
    /// From the user's certificate. The lowest goes first.
    pub(crate) rank: i32,
    /// From the strategy. Within a rank, the lowest goes first.
    pub(crate) tier: u32,
    pub(crate) weight: u64,
    /// The weight is that of the user's certificate, and not the rule's own.
    pub(crate) is_reweighed: bool,
    /// See [`Latitude::forms`](crate::analysis::Latitude::forms).
    pub(crate) forms: u8,
    /// It leaves open an argument that most rules would decide, as a jump does the state after it.
    pub(crate) is_vague: bool,
}

impl Candidate {
    /// The tier of a candidate that is not to be tried at all.
    pub(crate) const OMITTED: u32 = u32::MAX;

    pub(crate) fn new(taken: Taken, cost: Cost, weight: u32) -> Self {
        Self {
            taken,
            cost,
            rank: 0,
            tier: 0,
            weight: weight.into(),
            is_reweighed: false,
            forms: 1,
            is_vague: false,
        }
    }
}

/// A candidate that fits the latest goal or disjunction.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Decision {
    pub(crate) taken: Taken,
    pub(crate) cost: Cost,
    /// More than one was on offer.
    pub(crate) was_free: bool,
    /// Another is left to try.
    pub(crate) has_alternative: bool,
    /// Matching it bound a variable.
    pub(crate) builds: bool,
}

/// Why a scalar needs a value.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Occasion<'a> {
    /// Its last chance.
    Final,
    /// It comes up again after the other scalars.
    FirstTurn,
    /// It measures the recursion that has this advice. The values of a length lie about a stride apart, and if that
    /// is more than one, it ends up only near the one that is drawn.
    Counter(Counter, Advice, Stride),
    /// A test waits for it, and already holds these values. The advice is that of the test's rule.
    Test(&'a [(Scalar, Int)], Advice),
    /// A test has refused all the likely values, and reads nothing else.
    Scouting,
    /// A test accepts this value of it, and may accept the answer too. For [`Draw::AtMost`] or
    /// [`Draw::AtLeast`], it goes as far that way as the test allows.
    Wandering(Int),
    /// The user's certificate offers values.
    Offered,
}

/// What a length grows by with one step of its widest factor or of a floor, as by a row or a page.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Stride(pub(crate) u32);

impl Stride {
    pub(crate) const ONE: Self = Self(1);
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Request<'a> {
    pub(crate) hole: Cell,
    pub(crate) domain: &'a Domain,
    /// How many values it has had before.
    pub(crate) tried: u64,
    /// The open scalars that must lie on either side of it, if the search is random.
    pub(crate) neighbours: Neighbours,
    pub(crate) occasion: Occasion<'a>,
}

/// A strategy's answer to a [`Request`].
#[derive(Clone, Copy, Debug)]
pub(crate) enum Draw {
    Value(Int),
    /// The greatest value up to this one that the constraints seem to allow, such as a multiple.
    AtMost(Int),
    AtLeast(Int),
    /// The next of all its values: in order of simplicity, or as they are offered.
    Simplest,
    /// The next of all its values, going round from this position.
    Sweep(u64),
    /// Leave it without a value for now.
    Later,
    Nothing,
}

/// Where a dead end was met.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum FailureKind {
    /// At a drawn value, with others left to try.
    Value,
    /// At the limit on steps.
    Overflow,
    Other,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Recovery {
    Backtrack,
    /// Drop this many choice points first.
    Backjump(usize),
    Abandon,
}

/// The value of an earlier goal of the same relation.
#[derive(Clone, Copy)]
pub(crate) struct Repeat {
    pub(crate) source: FrameIx,
    /// It is a list, and is not repeated as it is.
    pub(crate) excerpt: Option<Excerpt>,
}

/// Pieces of a list, one after another.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Excerpt {
    /// Each from its first position, and up to its second.
    pub(crate) pieces: [[u32; 2]; 3],
    /// New elements may follow.
    pub(crate) is_open: bool,
}

impl Excerpt {
    pub(crate) fn length(&self) -> u32 {
        self.pieces.iter().map(|[from, to]| to - from).sum()
    }

    /// Puts the pieces at `home`. Returns where the rest goes, if it is open.
    pub(crate) fn write(&self, heap: &mut Heap, list: Cell, mut home: Addr) -> Option<Addr> {
        for piece in self.pieces {
            home = heap.copy_elements(list, piece, home);
        }
        heap.init(home, Cell::NIL);
        self.is_open.then_some(home)
    }
}

/// The defaults try everything, in the order written.
pub(crate) trait Strategy: Any {
    /// Starts on a proof. The advice is for the query.
    fn begin(&mut self) -> (Schedule, Advice) {
        Default::default()
    }

    /// The advice for a part of what has the advice `parent`.
    fn advise(&mut self, _view: &View<'_>, parent: Advice, _subgoal: Subgoal<'_>) -> Advice {
        parent
    }

    /// What the latest goal of `any` or `matches` is to repeat.
    fn repeat(&mut self, _view: &View<'_>) -> Option<Repeat> {
        None
    }

    /// Sets the tiers and weights of the candidates for the latest frame.
    fn rank(&mut self, _view: &View<'_>, _candidates: &mut [Candidate]) {}

    /// The position of the candidate to try next.
    fn pick(&mut self, candidates: &[Candidate]) -> usize {
        (0..candidates.len())
            .min_by_key(|&at| candidates[at].rank)
            .unwrap_or(0)
    }

    /// Whether to go on with the candidate just picked.
    fn accepts(&mut self, _view: &View<'_>, _decision: Decision) -> bool {
        true
    }

    /// One of `count` ways that nothing tells apart.
    fn choose(&mut self, _count: usize) -> usize {
        0
    }

    /// Holes are about to be filled or labelled, whichever rule left them.
    fn survey(&mut self, _view: &mut View<'_>, _is_for_scalars: bool) {}

    /// Orders scalars that are to get values one by one. The first `factors` determine others.
    fn order_labels(&mut self, _view: &View<'_>, _holes: &mut [TypedTerm], _factors: usize) {}

    /// If it will, it gives values to those of `count` scalars that need no search.
    fn sampler(&mut self, _count: usize) -> Option<&mut dyn Sampler> {
        None
    }

    fn value(&mut self, _request: Request<'_>) -> Draw {
        Draw::Simplest
    }

    fn recover(&mut self, _failure: FailureKind, _steps: u32) -> Recovery {
        Recovery::Backtrack
    }
}

/// Draws from domains in which every value works.
pub(crate) trait Sampler {
    /// A member of the domain, low enough to leave fair room for `ahead` greater ones.
    fn sample(&mut self, domain: &Domain, ahead: u32) -> Int;

    /// The constrained scalars have their values, and `count` free ones follow.
    fn begin_free(&mut self, count: usize);
}

/// Every proof, in the order written.
pub(crate) struct Exhaustive;

impl Strategy for Exhaustive {}
