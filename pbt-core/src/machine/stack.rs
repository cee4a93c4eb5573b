//! The frames and the choice points, and the records of the machine's own work.

use std::ops::{Index, IndexMut};

use super::choice::{Alternative, Choice};
use super::early_test::{Passed, Redraw};
use super::fill::{Filling, Unfilled};
use super::frame::{Frame, FrameIx, Kind, Phase, Point};
use super::guess::Guessing;
use super::job::Turn;
use super::label::{Labelling, Unlabelled};
use super::residual::Settling;
use super::strategy::Candidate;
use super::wait::Negation;
use super::when::Completion;
use crate::code::Routine;
use crate::constraint::Ticket;
use crate::term::{Heap, TrailedList, TrailedNumber, TypedTerm};

/// What a frame that is no part of the proof is for. It does not change once it is pushed.
#[derive(Clone, Copy, Debug)]
pub(super) enum Work {
    None,
    Fill(Filling),
    Label(Labelling),
    Settle(Settling),
    /// Looks for a term for this hole, with a rising bound.
    Deepen(TypedTerm),
    Guess(Guessing),
    Job(Ticket, Turn),
    Negation(Negation),
    /// Gives values to what this test waits for.
    EarlyTest(Ticket),
    Redraw(Redraw),
    /// The shapes of a redraw are made, and its scalars come next.
    Shaped(Redraw),
    /// Its scalars are drawn after so many tries, and wander.
    Wander(Redraw, u32),
    Passed(Passed),
    Completion(Completion),
}

pub(super) struct Stack {
    frames: Vec<Frame>,
    /// By frame. It is kept apart so that goals, which have none, stay small.
    work: Vec<Work>,
    pub(super) choices: Vec<Choice>,
    pub(super) candidates: Vec<Candidate>,
    pub(super) unfilled: TrailedList<Unfilled>,
    pub(super) unlabelled: TrailedList<Unlabelled>,
    /// Whether this branch lies in a unit of work that is already claimed.
    pub(super) is_claimed: TrailedNumber,
    /// Where the next run starts. With none, it backtracks.
    start: Option<Point>,
}

impl Stack {
    pub(super) fn new(heap: &mut Heap) -> Self {
        Self {
            frames: Vec::new(),
            work: Vec::new(),
            choices: Vec::new(),
            candidates: Vec::new(),
            unfilled: TrailedList::new(heap),
            unlabelled: TrailedList::new(heap),
            is_claimed: TrailedNumber::new(heap, 0),
            start: None,
        }
    }

    pub(super) fn clear(&mut self, query: Frame) {
        self.choices.clear();
        self.candidates.clear();
        self.frames.clear();
        self.frames.push(query);
        self.start = None;
    }

    pub(super) fn start_at(&mut self, point: Point) {
        self.start = Some(point);
    }

    #[inline(always)]
    pub(super) fn take_start(&mut self) -> Option<Point> {
        self.start.take()
    }

    #[inline(always)]
    pub(super) fn has_start(&self) -> bool {
        self.start.is_some()
    }

    #[inline(always)]
    pub(super) fn frames(&self) -> &[Frame] {
        &self.frames
    }

    #[inline(always)]
    pub(super) fn latest(&self) -> FrameIx {
        FrameIx::new(self.frames.len() - 1)
    }

    #[inline(always)]
    pub(super) fn top(&self) -> &Frame {
        &self.frames[self.latest()]
    }

    #[inline(always)]
    pub(super) fn push(&mut self, frame: Frame) -> FrameIx {
        self.frames.push(frame);
        self.latest()
    }

    /// Drops the frames after `last`.
    #[inline(always)]
    pub(super) fn unwind(&mut self, last: FrameIx) {
        self.frames.truncate(last.index() + 1);
    }

    /// Pushes `frame` with its record, and returns where that work starts.
    #[inline]
    pub(super) fn push_work(&mut self, frame: Frame, work: Work) -> Point {
        let index: FrameIx = self.push(frame);
        if self.work.len() <= index.index() {
            self.work.resize(index.index() + 1, Work::None);
        }
        self.work[index.index()] = work;
        Point {
            pc: Routine::Work.pc(),
            frame: index,
        }
    }

    /// As [`Stack::push_work`], in a frame that is otherwise a copy of `like`.
    #[inline]
    pub(super) fn helper(&mut self, work: Work, like: FrameIx, resume: Point) -> Point {
        let frame: Frame = Frame {
            resume,
            kind: Kind::Helper,
            ..self.frames[like]
        };
        self.push_work(frame, work)
    }

    /// The record of a frame that [`Stack::push_work`] made.
    #[inline(always)]
    pub(super) fn work(&self, frame: FrameIx) -> Work {
        self.work[frame.index()]
    }

    /// Drops all choice points but the first `count`.
    pub(super) fn cut(&mut self, count: usize) {
        for choice in self.choices.drain(count.min(self.choices.len())..).rev() {
            if let Alternative::Candidates(start) = choice.alternative {
                self.candidates.truncate(start as usize);
            }
        }
    }

    /// The position of the choice point that ends `when`, if that is running.
    pub(super) fn start_of_when(&self) -> Option<usize> {
        (self.choices.iter())
            .rposition(|choice| matches!(choice.alternative, Alternative::EndOfWhen))
    }

    pub(super) fn is_in_negation(&self) -> bool {
        (self.choices.iter()).any(|choice| matches!(choice.alternative, Alternative::Negated(_)))
    }

    /// Whether the next thing to try lies in `when`, a `not` or a residual search.
    pub(super) fn is_past_certificate(&self) -> bool {
        self.choices.last().is_some_and(|choice| {
            matches!(
                choice.alternative,
                Alternative::EndOfWhen | Alternative::Negated(_) | Alternative::Deepen { .. }
            ) || self.frames[choice.frame].phase != Phase::Certified
        })
    }

    pub(super) fn bytes(&self) -> usize {
        size_of_val(self.frames.as_slice())
            + self.work.len().min(self.frames.len()) * size_of::<Work>()
            + size_of_val(self.choices.as_slice())
            + size_of_val(self.candidates.as_slice())
    }
}

impl Index<FrameIx> for Stack {
    type Output = Frame;

    #[inline(always)]
    fn index(&self, index: FrameIx) -> &Frame {
        &self.frames[index]
    }
}

impl IndexMut<FrameIx> for Stack {
    #[inline(always)]
    fn index_mut(&mut self, index: FrameIx) -> &mut Frame {
        &mut self.frames[index]
    }
}
