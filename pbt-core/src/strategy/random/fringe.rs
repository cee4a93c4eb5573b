//! The lowest nodes of a tree that must be level.
//!
//! Its size would make them all alike: all ends, or all with one more node. So a coin decides instead.

use crate::ablation::Heuristic;
use crate::analysis::{Branching, Counter, Growth, Recursion};
use crate::machine::{Candidate, LatestGoal};

/// How the goal branches, if it is a recursion.
#[inline]
pub(super) fn branching(goal: &LatestGoal<'_>) -> Option<Branching> {
    let recursion: &Recursion = goal.recursion();
    let is_known =
        |&(at, _): &(u32, Counter)| goal.view.heap().int_value(goal.argument(at)).is_some();
    match recursion.is_recursive {
        true => Some(recursion.branching(|| recursion.counters.iter().all(is_known))),
        false => None,
    }
}

/// Whether this is such a node.
#[inline]
pub(super) fn is_fringe(branching: Branching, candidates: &[Candidate]) -> bool {
    let ends = |candidate: &Candidate| candidate.cost.growth != Growth::Recursive;
    branching == Branching::Level && candidates.iter().any(ends) && Heuristic::Fringe.is_on()
}
