//! The lowest nodes of a tree that must be level.
//!
//! Its size would make them all alike: all ends, or all with one more node. So a coin decides instead.

use crate::ablation::Heuristic;
use crate::analysis::{Branching, Counter, Growth, Recursion};
use crate::machine::{Candidate, Frame, View};

/// How the latest goal branches, if it is a recursion. A `||` of the query itself lies in no relation.
pub(super) fn branching_of_latest(view: &View<'_>) -> Option<Branching> {
    let frame: &Frame = view.frame(view.latest());
    if !frame.is_goal() {
        return None;
    }
    let recursion: &Recursion = &view.code().procedure(frame.relation()).recursion;
    let is_known =
        |&(at, _): &(u32, Counter)| view.heap().int_value(view.argument(frame, at)).is_some();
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
