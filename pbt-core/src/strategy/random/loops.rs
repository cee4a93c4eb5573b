//! A recursion that is forced to repeat itself.
//!
//! With `skip([Blank, ..xs], ys) :- skip(xs, ys)` and a `ys` that no other rule fits, a goal only
//! adds blanks for ever. Refusing it at once leaves the attempt its fuel to try another `ys`.

use crate::ablation::Heuristic;
use crate::analysis::{Growth, Recursion};
use crate::code::{Procedure, Slot};
use crate::machine::{Decision, Frame, LatestGoal};
use crate::term::{Cell, Tag};

/// Whether the only rule that fits the latest goal has made its subjects from nothing, as it did
/// for the goal above, whose other arguments are the same.
#[inline]
pub(super) fn repeats_for_ever(goal: &LatestGoal<'_>, decision: Decision) -> bool {
    if decision.was_free || !decision.builds || !matches!(decision.cost.growth, Growth::Recursive) {
        return false;
    }
    let procedure: &Procedure = goal.procedure;
    let recursion: &Recursion = &procedure.recursion;
    // Most such goals only check a term that is there.
    if !matches!(*recursion.subjects, [first, ..] if has_made(goal.frame, goal.argument(first))) {
        return false;
    }
    let Some(above) = goal.step_before() else {
        return false;
    };
    let is_repeated = |at: u32| match recursion.subjects.contains(&at) {
        true => [goal.frame, above]
            .iter()
            .all(|it| has_made(it, goal.view.argument(it, at))),
        false => goal.argument(at) == goal.view.argument(above, at),
    };
    recursion.is_linear
        && (decision.taken.number()).is_some_and(|rule| recursion.idle.contains(&rule))
        && !procedure.is_higher_order
        && (0..procedure.arity).all(is_repeated)
        && Heuristic::Loops.is_on()
}

/// A node that lies after the slots of a goal is younger than it.
fn has_made(goal: &Frame, term: Cell) -> bool {
    term.is(Tag::Node) && term.addr() > goal.slot(Slot::CONTEXT)
}
