//! Settings: what a recursion hands to each of its steps, such as a role, a version or a limit.
//!
//! Left open, a setting would have to suit every element of a long list, and so be the most permissive one.

use super::{Floors, site_at};
use crate::ablation::Heuristic;
use crate::analysis::Growth;
use crate::code::{Code, Op, Rest, Slot};
use crate::constraint::Ticket;
use crate::machine::Machine;
use crate::machine::flow::Flow;
use crate::machine::frame::{Frame, FrameIx, Point};
use crate::machine::holes::Wanted;
use crate::machine::job::{Job, Turn};
use crate::params::MOST_SETTINGS;
use crate::term::{Cell, Tag, TypedTerm};
use crate::types::{Scalar, TypeIx};

impl Machine {
    /// Whether the goal starts to build a value, and has arguments that may hold settings.
    #[inline]
    pub(in crate::machine) fn may_have_settings(&self, code: &Code, goal: &Frame) -> bool {
        let recursion = &code.procedure(goal.relation).recursion;
        let argument = |&at: &u32| self.heap.load(goal.slot(Slot::argument(at)));
        // A replay fills last too, but draws nothing first.
        !recursion.settings.is_empty()
            && (self.mode.schedule.counts_first && self.mode.schedule.fills_last)
            && site_at(code, goal.origin).cost.growth != Growth::Recursive
            && recursion
                .settings
                .iter()
                .map(argument)
                .any(|it| !it.is_closed())
            && recursion
                .subjects
                .iter()
                .map(argument)
                .any(|it| self.heap.end_of_list(it).0.is(Tag::Ref))
            && matches!(code.instructions[goal.origin.pc].op, Op::Call(..))
            && Heuristic::Settings.is_on()
    }

    /// Lets a postponed premise lead, once it has its settings and its counter. Half the time the
    /// settings are left to it, since they may be what its steps work out.
    pub(in crate::machine) fn set_and_lead(
        &mut self,
        code: &Code,
        ticket: Ticket,
        (like, resume): (FrameIx, Point),
        rest: Rest,
        turn: Option<Turn>,
    ) -> Flow<Point> {
        let job: Job = *self.jobs.get(ticket);
        if let Some(goal) = job.goal().filter(|it| self.may_have_settings(code, it)) {
            let shapes: Vec<TypedTerm> = match turn {
                None => self.open_settings(code, &goal, Wanted::Compounds),
                Some(_) => Vec::new(),
            };
            let scalars: Vec<TypedTerm> = self.open_settings(code, &goal, Wanted::Scalars);
            if !(shapes.is_empty() && scalars.is_empty())
                && (turn.is_some() || self.strategy.choose(2) == 0)
            {
                if shapes.is_empty() {
                    let next: Point = self.hold_until(ticket, Turn::Set, (like, resume));
                    return self.label_settings(code, &scalars, next);
                }
                let next: Point = self.hold_until(ticket, Turn::Shaped, (like, resume));
                let like: Frame = Frame {
                    resume: next,
                    depth: self.stack[job.origin.frame].depth,
                    ..self.stack[next.frame]
                };
                self.scratch.holes = shapes;
                return self.fill_holes(code, job.origin, like);
            }
        }
        self.count_and_lead(code, ticket, (like, resume), rest, Floors::Due)
    }

    /// The holes of those arguments that have few values, or a stated range.
    fn open_settings(&mut self, code: &Code, goal: &Frame, wanted: Wanted) -> Vec<TypedTerm> {
        self.scratch.holes.clear();
        for &at in &code.procedure(goal.relation).recursion.settings {
            let ty: TypeIx = code.program.relations[goal.relation].parameters[at as usize];
            self.find_holes(
                code,
                (Cell::reference(goal.slot(Slot::argument(at))), ty),
                wanted,
            );
        }
        let mut holes: Vec<TypedTerm> = self.scratch.holes.clone();
        holes.retain(
            |&(hole, ty)| match (code.program.types.scalar(ty), code.facts(ty).filler) {
                (Some(Scalar::Bool), _) => wanted == Wanted::Scalars,
                (Some(_), _) => {
                    wanted == Wanted::Scalars && self.domain(code, hole, ty).has_stated_maximum()
                }
                (None, Some(filler)) => {
                    wanted == Wanted::Compounds
                        && code.procedure(filler).cost.growth == Growth::Bounded
                }
                (None, None) => false,
            },
        );
        // So many are data, which the steps may as well decide.
        holes.truncate(MOST_SETTINGS * usize::from(holes.len() <= MOST_SETTINGS));
        holes
    }
}
