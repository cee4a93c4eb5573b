//! Guides order the choices of a certified search: at random, or after a sketch of a proof.
//! A guide can only reorder and omit choices, so it cannot prove what is false.

mod dice;
mod echo;
mod effort;
mod guess;
mod preview;
mod random;
mod replay;
mod scalars;
mod sketch;

pub(crate) use dice::Dice;
pub(crate) use random::{Attempt, Random};
pub(crate) use replay::{Latitude, Replay};
pub(crate) use sketch::*;

use effort::Setback;

use super::choice::Candidate;
use super::frame::{Frame, FrameIx, Phase, Point};
use super::holes::TypedTerm;
use super::machine::{Machine, Stop};
use crate::code::{Code, Cost, Op, Site};
use crate::rules::RelIx;
use crate::term::Cell;
use crate::types::Int;

pub(crate) enum Guide {
    None,
    Random(Box<Random>),
    Replay(Box<Replay>),
}

/// A guide's answer when asked for a scalar's next value.
pub(super) enum Draw {
    Value(Int),
    /// The next in order of simplicity.
    Simplest,
    /// Leave it until the others have values.
    Later,
    Nothing,
}

impl Guide {
    pub(super) fn root_advice(&self) -> u32 {
        match self {
            Self::None => 0,
            Self::Random(random) => random.attempt.aim,
            Self::Replay(_) => Replay::ROOT,
        }
    }

    /// The position of the candidate to try next.
    #[inline]
    pub(super) fn pick(&mut self, candidates: &[Candidate]) -> usize {
        match self {
            Self::Random(random) if candidates.len() > 1 => random.pick(candidates),
            _ => (0..candidates.len())
                .min_by_key(|&at| candidates[at].tier)
                .unwrap_or(0),
        }
    }
}

impl Machine {
    #[inline(never)]
    pub(super) fn advise_call(&mut self, caller: FrameIx, relation: RelIx, site: &Site) -> u32 {
        let advice: u32 = self.frames[caller].advice;
        match &mut self.guide {
            Guide::None => 0,
            Guide::Random(random) => random.deadline(caller, advice, self.steps, site),
            Guide::Replay(replay) => replay.take_child(&mut self.heap, advice, Key::Goal(relation)),
        }
    }

    pub(super) fn advise_branch(&mut self, code: &Code, at: Point) -> u32 {
        let advice: u32 = self.frames[at.frame].advice;
        match (&mut self.guide, &code.instructions[at.pc].op) {
            (Guide::Random(_), Op::Or { rest, .. }) => advice.saturating_sub(rest.least_steps),
            (Guide::Replay(replay), _) => replay.take_child(&mut self.heap, advice, Key::Branch),
            _ => 0,
        }
    }

    /// The advice for all the holes of one `any`.
    pub(super) fn advise_fill(
        &mut self,
        code: &Code,
        caller: FrameIx,
        site: &Site,
        outputs: bool,
    ) -> u32 {
        let advice: u32 = self.frames[caller].advice;
        if outputs {
            self.match_variables(code);
        }
        match &mut self.guide {
            Guide::Random(random) if !outputs => random.deadline(caller, advice, self.steps, site),
            _ => advice,
        }
    }

    /// The advice for the first of `count` holes.
    pub(super) fn advise_hole(
        &mut self,
        code: &Code,
        fill: &Frame,
        goal: &Frame,
        count: u32,
    ) -> u32 {
        let cost: Cost = code.procedure(goal.relation).cost;
        match &mut self.guide {
            Guide::None => 0,
            Guide::Random(random) => random.hole_deadline(fill.advice, self.steps, cost, count),
            Guide::Replay(replay) => replay.take_filling(&mut self.heap, fill.advice, goal),
        }
    }

    /// Ranks the candidates from `start` on, which are for the latest frame.
    pub(super) fn rank_candidates(&mut self, code: &Code, start: usize) {
        let frame: &Frame = &self.frames[self.latest()];
        let is_hopeless: bool = frame.is_goal() && self.is_out_of_range(code, frame);
        match &mut self.guide {
            Guide::None => {}
            Guide::Random(_) if is_hopeless => self.candidates.truncate(start),
            Guide::Random(random) => random.rank(&mut self.candidates[start..], frame, self.steps),
            Guide::Replay(_) => self.rank_by_sketch(code, start),
        }
    }

    /// Whether an integer argument lies where no proof of the relation has it.
    #[inline]
    fn is_out_of_range(&self, code: &Code, goal: &Frame) -> bool {
        code.procedure(goal.relation)
            .ranges
            .iter()
            .any(|&(slot, [least, greatest])| {
                let argument: Cell = self.heap.load(goal.slot(slot));
                let known: Option<[Int; 2]> = self.heap.int_value(argument).map(|key| [key; 2]);
                let domain = || Some(self.store.domain_of(&self.heap, argument)?.limits);
                known
                    .or_else(domain)
                    .is_some_and(|[low, high]| high < least || greatest < low)
            })
    }

    /// Whether the latest goal may go on with the rule that it has just matched.
    #[inline]
    pub(super) fn may_overdraw(&mut self, generated: bool) -> bool {
        let index: FrameIx = self.latest();
        let inherited: u16 = self.frames[self.frames[index].origin.frame].overdraft;
        let (Guide::Random(random), frame) = (&mut self.guide, &mut self.frames[index]) else {
            return true;
        };
        if frame.phase == Phase::Preview {
            return true;
        }
        frame.overdraft =
            inherited.saturating_add((generated && frame.advice <= self.steps).into());
        random.partial |= frame.overdraft > random.attempt.overdraft;
        frame.overdraft <= random.attempt.overdraft
    }

    pub(super) fn order_labels(&mut self, code: &Code, holes: &mut [TypedTerm]) {
        self.match_variables(code);
        match &mut self.guide {
            Guide::None => {}
            Guide::Random(random) => match (self.store.waiting(0).next(), random.dice.below(4)) {
                // What waits for the rest of a term can then object to each value as it is drawn.
                (Some(_), 0 | 1) => holes.reverse(),
                (Some(_), 2) => {}
                // In a chain of comparisons, values drawn in order would crowd at its far end.
                _ => random.dice.shuffle(holes),
            },
            Guide::Replay(replay) => replay.order_labels(holes, self.frames.len()),
        }
    }

    /// Lets a random search that is stuck jump back over recent choices, or give up.
    #[inline(never)]
    pub(super) fn note_failure(&mut self) {
        if matches!(self.guide, Guide::Replay(_))
            && !self.is_past_certificate()
            && let Guide::Replay(replay) = &mut self.guide
            && !replay.survives_dead_end()
        {
            self.halt = Some(Stop::Interrupted);
        }
        if !matches!(self.guide, Guide::Random(_)) || self.is_past_certificate() {
            return;
        }
        let needed: u32 = self
            .steps
            .saturating_add(self.frames[self.latest()].reserve);
        let setback: Setback = if self.is_relabelling() {
            Setback::Value
        } else if self.pruned && needed.saturating_add(2) >= self.limits.steps {
            Setback::Overflow
        } else {
            Setback::Other
        };
        if let Guide::Random(random) = &mut self.guide {
            let jump: Option<usize> = random.effort.after(setback, self.steps, self.fuel);
            random.partial |= jump != Some(0);
            match jump {
                Some(0) => {}
                Some(jump) => self.cut(self.choices.len().saturating_sub(jump)),
                None => self.halt = Some(Stop::Interrupted),
            }
        }
    }
}
