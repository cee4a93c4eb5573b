//! A recursion whose arguments fix its length. The rules ask for that much, so it brings its own fuel.

use super::Machine;
use super::frame::{Frame, Taken};
use crate::analysis::Recursion;
use crate::code::{Code, Slot};
use crate::params::{FUEL_A_COUNTED_STEP, MOST_LENGTH};
use crate::term::{Heap, Tag};
use crate::types::Int;

impl Machine {
    /// Whether the goal goes on towards its known length. An index that was drawn by chance is one too, so
    /// while that is in doubt the attempt fails, and not the whole run for want of fuel.
    pub(super) fn affords_counted_step(&mut self, code: &Code, goal: &Frame) -> bool {
        let has_doubt: bool = self.mode.schedule.doubts_lengths;
        if has_doubt && is_vast(code, &self.heap, goal) {
            self.budget.omissions.skipped = true;
            return false;
        } else if !(has_doubt && self.budget.is_nearly_unrationed()) {
            self.credit_progress(FUEL_A_COUNTED_STEP);
        }
        true
    }
}

#[inline]
pub(super) fn has_known_length(code: &Code, heap: &Heap, frame: &Frame) -> bool {
    let is_known = |at: u32| heap.load(frame.slot(Slot::argument(at))).is(Tag::Small);
    frame.is_goal() && {
        let recursion: &Recursion = &code.procedure(frame.relation).recursion;
        recursion.counts_length() && recursion.counters.iter().all(|it| is_known(it.0))
    }
}

/// Whether this is one of the steps that a known length asks for, which come with their own fuel.
#[inline]
pub(super) fn counts_down(code: &Code, heap: &Heap, goal: &Frame, taken: Taken) -> bool {
    let counts = |rule: usize| !code.procedure(goal.relation).recursion.lingers(rule);
    has_known_length(code, heap, goal) && taken.number().is_some_and(counts)
}

/// Whether the goal has further to count than any length that is drawn.
fn is_vast(code: &Code, heap: &Heap, goal: &Frame) -> bool {
    let count = |at: u32| heap.load(goal.slot(Slot::argument(at))).small_value();
    let recursion: &Recursion = &code.procedure(goal.relation).recursion;
    let left: u128 = match (&recursion.counters[..], recursion.end) {
        ([(from, _), (to, _)], _) => count(*from).abs_diff(count(*to)).into(),
        ([(at, _)], Some(end)) => (end - Int::from(count(*at))).abs().as_u128(),
        _ => 0,
    };
    left > 2 * MOST_LENGTH
}
