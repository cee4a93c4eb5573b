//! A recursion over a value that is already built is a *walk*. It stops at each place alike, so that
//! no element is favoured for being first.

use super::weights::{DETOUR, FALLBACK};
use crate::ablation::Heuristic;
use crate::analysis::{Growth, Recursion};
use crate::machine::{Candidate, Frame, Taken, View};
use crate::params::MOST_COUNTED_NODES;
use crate::rng::Rng;
use crate::term::{Cell, Tag};
use crate::types::TypeIx;

/// Whether the latest goal is one chain of calls, and can both stop here and go on.
#[inline]
pub(super) fn may_walk(view: &View<'_>, candidates: &[Candidate]) -> bool {
    let goal: &Frame = view.frame(view.latest());
    let recurses = |candidate: &Candidate| candidate.cost.growth == Growth::Recursive;
    goal.is_goal()
        && view.code().procedure(goal.relation()).recursion.is_linear
        && candidates.iter().any(recurses)
        && !candidates.iter().all(recurses)
        && Heuristic::Walks.is_on()
}

/// Whether this rule of the latest goal takes apart a value that the goal was given.
pub(super) fn consumes(view: &View<'_>, taken: Taken) -> bool {
    let goal: &Frame = view.frame(view.latest());
    let recursion: &Recursion = &view.code().procedure(goal.relation()).recursion;
    (recursion.consumed.iter())
        .any(|&(rule, at)| taken.number() == Some(rule) && !view.argument(goal, at).is(Tag::Ref))
}

/// Of the recursive rules that wind a proof up, puts first those that take a given value apart, since that
/// comes to an end. Costs do not tell: a pair costs more than a projection, which only asks for a larger pair.
/// Returns whether there are any.
#[inline]
pub(super) fn prefer_consumers(view: &View<'_>, candidates: &mut [Candidate]) -> bool {
    let winds_up = |it: &Candidate| it.cost.growth == Growth::Recursive && it.tier > FALLBACK;
    let has_consumer: bool = view.frame(view.latest()).is_goal()
        && (candidates.iter()).any(|it| winds_up(it) && consumes(view, it.taken))
        && Heuristic::Consumers.is_on();
    if has_consumer {
        for candidate in candidates {
            if winds_up(candidate) && !consumes(view, candidate.taken) {
                candidate.tier += DETOUR;
            }
        }
    }
    has_consumer
}

/// If the latest goal may stop anywhere in a list that is there, draws the place. A list with an
/// open end is taken to go on for `more` elements.
pub(super) fn draw_place(view: &View<'_>, more: u32, rng: &mut Rng) -> Option<u32> {
    let goal: &Frame = view.frame(view.latest());
    let recursion: &Recursion = &view.code().procedure(goal.relation()).recursion;
    let places = |&(at, stops_at_end): &(u32, bool)| match view
        .heap()
        .end_of_list(view.argument(goal, at))
    {
        (_, 0) => None,
        (Cell::NIL, length) => Some(length + u32::from(stops_at_end)),
        (_, length) => recursion.may_stop_early.then_some(length + more),
    };
    Some(rng.below(recursion.lists.iter().find_map(places)?.into()) as u32)
}

/// If the latest goal may stop anywhere in a tree that is there, weighs each way down by the nodes
/// that it leads to. Returns whether it did.
pub(super) fn weigh_branches(view: &View<'_>, candidates: &mut [Candidate]) -> bool {
    let (code, goal) = (view.code(), view.frame(view.latest()));
    let recursion: &Recursion = &code.procedure(goal.relation()).recursion;
    let Some(&at) = recursion
        .subjects
        .first()
        .filter(|_| recursion.lists.is_empty())
    else {
        return false;
    };
    let (tree, ty): (Cell, TypeIx) = (
        view.argument(goal, at),
        code.program.relations[goal.relation()].parameters[at as usize],
    );
    let branch = |candidate: &Candidate| {
        let field: u32 = recursion.descents[candidate.taken.number()?]?;
        Some(view.heap().arg(tree, field))
    };
    let mut recursive = candidates
        .iter()
        .filter(|it| it.cost.growth == Growth::Recursive);
    if !tree.is(Tag::Node)
        || !recursive.all(|it| branch(it).is_some_and(|branch| branch.is(Tag::Node)))
    {
        return false;
    }
    for candidate in candidates {
        let (mut pending, mut nodes): (Vec<Cell>, u64) = (Vec::from_iter(branch(candidate)), 0);
        while let Some(node) = pending.pop().filter(|_| nodes < MOST_COUNTED_NODES) {
            if node.is(Tag::Node) {
                let fields = (0..node.arity())
                    .filter(|&at| code.program.field_type(ty, node.ctor(), at as usize) == ty);
                pending.extend(fields.map(|at| view.heap().arg(node, at)));
                nodes += u64::from(node.arity() > 0);
            }
        }
        (candidate.weight, candidate.tier) = (candidate.weight * nodes.max(1), 0);
    }
    true
}
