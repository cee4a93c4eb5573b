//! A recursion that is forced to repeat itself.
//!
//! With `skip([Blank, ..xs], ys) :- skip(xs, ys)` and a `ys` that no other rule fits, a goal only
//! adds blanks for ever. Refusing it at once leaves the attempt its fuel to try another `ys`.

use crate::ablation::Heuristic;
use crate::analysis::{Growth, Recursion};
use crate::code::{Procedure, Slot};
use crate::machine::{Decision, Frame, View};
use crate::term::{Cell, Tag};

/// Whether the only rule that fits the latest goal has made its subjects from nothing, as it did
/// for the goal above, whose other arguments are the same.
#[inline]
pub(super) fn repeats_for_ever(view: &View<'_>, decision: Decision) -> bool {
    if decision.was_free || !decision.builds || !matches!(decision.cost.growth, Growth::Recursive) {
        return false;
    }
    let goal: &Frame = view.frame(view.latest());
    if !goal.is_goal() {
        return false;
    }
    let procedure: &Procedure = view.code().procedure(goal.relation());
    let recursion: &Recursion = &procedure.recursion;
    // Most such goals only check a term that is there.
    if !matches!(*recursion.subjects, [first, ..] if has_made(goal, view.argument(goal, first))) {
        return false;
    }
    let above: &Frame = view.frame(view.parent(view.latest()));
    let is_repeated = |at: u32| match recursion.subjects.contains(&at) {
        true => [goal, above]
            .iter()
            .all(|it| has_made(it, view.argument(it, at))),
        false => view.argument(goal, at) == view.argument(above, at),
    };
    above.is_goal()
        && goal.relation() == above.relation()
        && recursion.is_linear
        && (decision.taken.number()).is_some_and(|rule| recursion.idle.contains(&rule))
        && !procedure.is_higher_order
        && (0..procedure.arity).all(is_repeated)
        && Heuristic::Loops.is_on()
}

/// A node that lies after the slots of a goal is younger than it.
fn has_made(goal: &Frame, term: Cell) -> bool {
    term.is(Tag::Node) && term.addr() > goal.slot(Slot::CONTEXT)
}
