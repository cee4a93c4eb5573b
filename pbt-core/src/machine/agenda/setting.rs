//! Settings: what a recursion hands to each of its steps, such as a role, a version or a limit.
//!
//! Left open, a setting would have to suit every element of a long list, and so be the most permissive one.

use super::site_at;
use crate::ablation::Heuristic;
use crate::analysis::Growth;
use crate::code::{Code, Op, Slot};
use crate::machine::Machine;
use crate::machine::frame::Frame;
use crate::machine::holes::Wanted;
use crate::params::MOST_SETTINGS;
use crate::term::{Cell, Tag, TypedTerm};
use crate::types::{Scalar, TypeIx};

impl Machine {
    /// Whether the goal starts to build a value, and has arguments that may hold settings.
    #[inline]
    pub(in crate::machine) fn may_have_settings(&self, code: &Code, goal: &Frame) -> bool {
        let recursion = &code.procedure(goal.relation).recursion;
        let argument = |&at: &u32| self.heap.load(goal.slot(Slot::argument(at)));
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

    /// The holes of those arguments that have few values, or a stated range.
    pub(super) fn open_settings(
        &mut self,
        code: &Code,
        goal: &Frame,
        wanted: Wanted,
    ) -> Vec<TypedTerm> {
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
