//! A *balance* is a counter that moves both ways, as the depth of a stack does. Once a part has its
//! size, it ends by the rules that bring the balance to where it may stop.

use super::weights::DETOUR;
use crate::analysis::{Course, Growth};
use crate::machine::{Candidate, Frame, Taken, View};

/// Whether this rule of the latest goal brings its end nearer.
pub(super) fn settles(view: &View<'_>, taken: Taken) -> bool {
    let goal: &Frame = view.frame(view.latest());
    let value_of = |at: u32| view.heap().int_value(view.argument(goal, at));
    goal.is_goal() && {
        let course: &Course = &view.code().procedure(goal.relation()).recursion.course;
        !course.balances.is_empty()
            && taken
                .number()
                .is_some_and(|rule| course.settles(rule, value_of))
    }
}

/// Puts the other recursive rules after those that do.
pub(super) fn settle(view: &View<'_>, candidates: &mut [Candidate]) {
    if candidates.iter().any(|it| settles(view, it.taken)) {
        for candidate in candidates {
            if candidate.cost.growth == Growth::Recursive && !settles(view, candidate.taken) {
                candidate.tier += DETOUR;
            }
        }
    }
}
