//! `when`: solved in every way after each proof of `given`. The holes that it leaves in the outputs
//! go back under the certificate.

use super::Machine;
use super::choice::Alternative;
use super::flow::{Flow, require};
use super::frame::{Frame, FrameIx, Kind, Phase, Point};
use super::holes::Wanted;
use super::stack::Work;
use super::strategy::Subgoal;
use crate::code::{Code, Pc, Slot};
use crate::term::{Cell, TypedTerm};
use crate::types::TypeIx;

#[derive(Clone, Copy, Debug)]
pub(super) struct Completion {
    /// The choice points that `when` itself has left.
    choices: u32,
    /// A list of the scalars that it left open.
    pub(super) scalars: Cell,
}

impl Machine {
    /// Goes on from [`super::Stop::Proof`] into `when`, which ends with [`super::Stop::EndOfWhen`].
    pub(crate) fn enter_when(&mut self, code: &Code) {
        // Register code needs the search repeated to read a proof, and a draw would come out anew.
        self.mode.keeps_frames |= code.when_has_outputs && self.mode.schedule.is_random;
        self.push_choice(self.choice_mark(), Alternative::EndOfWhen);
        let frame: FrameIx = self.stack.push(Frame {
            base: self.query.root,
            kind: Kind::Body,
            phase: Phase::Free,
            ..Frame::default()
        });
        self.stack.start_at(Point {
            pc: code.when,
            frame,
        });
    }

    /// Ends `when` if it has nothing left to try, which saves a run of the machine.
    #[inline]
    pub(crate) fn finish_when(&mut self) -> bool {
        let is_end = |choice: &mut super::choice::Choice| {
            matches!(choice.alternative, Alternative::EndOfWhen)
        };
        !self.stack.has_start() && self.stack.choices.pop_if(is_end).is_some()
    }

    /// Goes back to the start of `when`.
    pub(crate) fn repeat_when(&mut self, code: &Code) {
        self.leave_when();
        if let Some(start) = self.stack.choices.pop() {
            self.return_to(&start);
            self.enter_when(code);
        }
    }

    /// Gives up the rest of `when`.
    pub(crate) fn leave_when(&mut self) {
        self.stack
            .cut(self.stack.start_of_when().map_or(0, |index| index + 1));
    }

    /// Looks for no other proof of `given`, though `when` may have more solutions.
    pub(crate) fn commit_to_proof(&mut self) {
        match self.stack.start_of_when() {
            Some(start) => drop(self.stack.choices.drain(..start)),
            None => self.stack.cut(0),
        }
    }

    /// Sets the limits for what is left of the search.
    pub(crate) fn set_limits(&mut self, limits: super::Limits) {
        self.budget.set_limits(limits);
    }

    /// Takes the steps of a proof that was not searched for.
    pub(crate) fn set_steps(&mut self, steps: u32) {
        self.budget.steps = steps;
    }

    pub(super) fn complete(
        &mut self,
        code: &Code,
        at: Point,
        slots: &[(Slot, TypeIx)],
        done: Pc,
    ) -> Flow<Point> {
        if self.heap.unbound == 0 {
            return Ok(at.at(done));
        }
        self.holes_to_complete(code, slots, self.query.root, Wanted::Both, true, false);
        let is_open: bool = !self.scratch.holes.is_empty();
        if !is_open || !self.budget.limits.completes_when {
            self.budget.omissions.left_open |= is_open;
            // The user's certificate might not admit the simplest value, so draws make such cases.
            require(!(is_open && self.observer.has_custom()))?;
            return self.wake_if_woken(code, at.at(done));
        }
        let is_scalar = |&&(_, ty): &&TypedTerm| code.program.types.scalar(ty).is_some();
        let scalars: Vec<Cell> = (self.scratch.holes.iter().filter(is_scalar))
            .flat_map(|&(hole, ty)| [Some(hole), Cell::small(ty.0.into())])
            .flatten()
            .collect();
        let completion: Completion = Completion {
            choices: self.stack.choices.len() as u32,
            scalars: self.heap.list(&scalars),
        };
        let frame: Frame = Frame {
            resume: at.at(done),
            base: self.query.root,
            advice: self.advise(code, self.stack[FrameIx::QUERY].advice, Subgoal::Completion),
            kind: Kind::Completion,
            ..Frame::default()
        };
        let start: Point = self.stack.push_work(frame, Work::Completion(completion));
        self.wake_if_woken(code, start.at(at.pc.next()))
    }

    /// A strategy that draws or replays makes one case of each solution.
    pub(super) fn completed(&mut self, at: Point) -> Point {
        if let (true, Work::Completion(completion)) = (
            self.mode.schedule.has_preferences,
            self.stack.work(at.frame),
        ) {
            self.skip_choices(completion.choices as usize);
        }
        self.stack[at.frame].resume
    }

    /// Whether the next thing to try is another value for a hole that `when` left.
    pub(crate) fn is_completing(&self) -> bool {
        !self.stack.has_start()
            && !self.stack.choices.is_empty()
            && !self.stack.is_past_certificate()
    }
}
