//! A recursion over a value that is already built is a *walk*. It stops at each place alike, so that
//! no element is favoured for being first.

use super::weights::{DETOUR, FALLBACK};
use crate::ablation::Heuristic;
use crate::analysis::{Growth, Recursion};
use crate::machine::{Candidate, LatestGoal, Taken};
use crate::params::{CLASH_LOOKS, FAVOURITE_PLACES, GRAINS, MOST_COUNTED_NODES};
use crate::rng::Rng;
use crate::term::{Cell, Heap, Tag};
use crate::types::{CtorIx, TypeIx};

/// How the many walks of one attempt are alike. Over many attempts, each place is still as likely as any other.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Habits {
    /// See [`GRAINS`].
    grain: u32,
    /// See [`FAVOURITE_PLACES`].
    favourites: (u64, u64),
    /// Says where those lie, as shares of any list.
    seed: u64,
}

impl Habits {
    pub(super) fn draw(seed: u64) -> Self {
        let rng: &mut Rng = &mut Rng::new(seed);
        Self {
            grain: rng.choose(&GRAINS),
            favourites: rng.choose(&FAVOURITE_PLACES),
            seed: rng.bits(),
        }
    }

    pub(super) fn without_grain(self) -> Self {
        Self { grain: 0, ..self }
    }

    /// One of so many places.
    #[inline]
    pub(super) fn place(self, count: u32, rng: &mut Rng) -> u32 {
        let (odds, favourites): (u64, u64) = self.favourites;
        match odds > 0 && rng.happens(odds) && Heuristic::Swarm.is_on() {
            true => Rng::new(self.seed ^ rng.below(favourites)).below(count.into()) as u32,
            false => rng.below(count.into()) as u32,
        }
    }
}

/// Whether the latest goal is one chain of calls, and can both stop here and go on.
#[inline]
pub(super) fn may_walk(goal: &LatestGoal<'_>, candidates: &[Candidate]) -> bool {
    let recurses = |candidate: &Candidate| candidate.cost.growth == Growth::Recursive;
    goal.recursion().is_linear
        && candidates.iter().any(recurses)
        && !candidates.iter().all(recurses)
        && Heuristic::Walks.is_on()
}

/// Whether this rule of the latest goal takes apart a value that the goal was given.
pub(super) fn consumes(goal: &LatestGoal<'_>, taken: Taken) -> bool {
    let recursion: &Recursion = goal.recursion();
    (recursion.consumed.iter())
        .any(|&(rule, at)| taken.number() == Some(rule) && !goal.argument(at).is(Tag::Ref))
}

/// Whether the latest goal builds one tree after the pattern of another, as a value is built for a schema.
/// That ends by itself, so it needs no size, and each list in it is a part of its own.
#[inline]
pub(super) fn is_guided(goal: &LatestGoal<'_>) -> bool {
    let recursion: &Recursion = goal.recursion();
    let is_there = |&at: &u32| goal.argument(at).is(Tag::Node);
    recursion.guides.iter().any(is_there)
        && !recursion.subjects.iter().all(is_there)
        && Heuristic::Guides.is_on()
}

/// Of the recursive rules that wind a proof up, puts first those that take a given value apart, since that
/// comes to an end. Costs do not tell: a pair costs more than a projection, which only asks for a larger pair.
/// Returns whether there are any.
#[inline]
pub(super) fn prefer_consumers(goal: &LatestGoal<'_>, candidates: &mut [Candidate]) -> bool {
    let winds_up = |it: &Candidate| it.cost.growth == Growth::Recursive && it.tier > FALLBACK;
    let has_consumer: bool = (candidates.iter()).any(|it| winds_up(it) && consumes(goal, it.taken))
        && Heuristic::Consumers.is_on();
    if has_consumer {
        for candidate in candidates {
            if winds_up(candidate) && !consumes(goal, candidate.taken) {
                candidate.tier += DETOUR;
            }
        }
    }
    has_consumer
}

/// If the latest goal may stop anywhere in a list that is there, draws the place. A list with an
/// open end is taken to go on for `more` elements.
pub(super) fn draw_place(
    goal: &LatestGoal<'_>,
    more: u32,
    habits: Habits,
    rng: &mut Rng,
) -> Option<u32> {
    let recursion: &Recursion = goal.recursion();
    let cells = |at: u32| {
        (goal.view.heap())
            .rest_of_list(goal.argument(at), habits.grain)
            .1
    };
    if recursion.cuts_list
        && habits.grain > 0
        && recursion.lists.iter().any(|it| cells(it.0) == habits.grain)
    {
        return Some(rng.up_to(habits.grain));
    }
    let places =
        |&(at, stops_at_end): &(u32, bool)| match goal.view.heap().end_of_list(goal.argument(at)) {
            (_, 0) => None,
            (Cell::NIL, length) => Some(length + u32::from(stops_at_end)),
            (_, length) => recursion.may_stop_early.then_some(length + more),
        };
    let count: u32 = recursion.lists.iter().find_map(places)?;
    let habits: Habits = if recursion.only_picks() {
        habits
    } else {
        Habits::default()
    };
    Some(match fitting_places(goal).as_deref() {
        Some(places @ [_, ..]) => places[habits.place(places.len() as u32, rng) as usize],
        _ => habits.place(count, rng),
    })
}

/// The elements that may be what the goal looks for, if others cannot. From any
/// place it would go on to the next that fits, and so favour those after a gap.
fn fitting_places(goal: &LatestGoal<'_>) -> Option<Vec<u32>> {
    let heap: &Heap = goal.view.heap();
    let recursion: &Recursion = goal.recursion();
    let is_known = |term: Cell| !term.is(Tag::Ref) || goal.view.limits(term).is_some();
    let known = || (recursion.sought.iter()).filter(|it| is_known(goal.argument(it.argument)));
    known().next()?;
    let fits = |cell: Cell| {
        known().all(|sought| {
            let field = |term: Cell, &at: &u32| {
                (term.is(Tag::Node) && at < term.arity()).then(|| heap.arg(term, at))
            };
            let part: Option<Cell> = sought.path.iter().try_fold(cell, field);
            part.is_none_or(|part| {
                !clash(goal, [part, goal.argument(sought.argument)], &mut {
                    CLASH_LOOKS
                })
            })
        })
    };
    let (mut rest, mut place): (Cell, u32) = (goal.argument(recursion.lists[0].0), 0);
    let mut places: Vec<u32> = Vec::new();
    while rest.is(Tag::Node) && rest.arity() == 2 {
        if fits(rest) {
            places.push(place);
        }
        (rest, place) = (heap.arg(rest, 1), place + 1);
    }
    (rest == Cell::NIL).then_some(places)
}

/// Whether two terms are seen to differ, with a look at so many of their nodes.
fn clash(goal: &LatestGoal<'_>, [left, right]: [Cell; 2], looks: &mut u32) -> bool {
    let heap: &Heap = goal.view.heap();
    if right.is(Tag::Ref) {
        let limits = goal.view.limits(right).zip(heap.int_value(left));
        return limits.is_some_and(|([low, high], key)| key < low || high < key);
    }
    *looks = looks.saturating_sub(1);
    let is_alike: bool = left != right && left.is(Tag::Node) && right.has_functor_of(left);
    let differs =
        |at: u32| *looks > 0 && clash(goal, [heap.arg(left, at), heap.arg(right, at)], looks);
    left.clashes_with(right) || (is_alike && (0..left.arity()).any(differs))
}

/// If the latest goal may stop anywhere in a tree that is there, weighs each way down by the nodes
/// that it leads to. Returns whether it did.
pub(super) fn weigh_branches(goal: &LatestGoal<'_>, candidates: &mut [Candidate]) -> bool {
    let (code, recursion) = (goal.view.code(), goal.recursion());
    let Some(&at) = recursion
        .subjects
        .first()
        .filter(|_| recursion.lists.is_empty())
    else {
        return false;
    };
    let (tree, ty): (Cell, TypeIx) = (goal.argument(at), goal.parameter(at));
    let branch = |candidate: &Candidate| {
        let (ctor, field): (CtorIx, u32) = recursion.descents[candidate.taken.number()?]?;
        // While a constraint is still to be woken, rules are on offer whose heads do not fit.
        (tree.ctor() == ctor).then(|| goal.view.heap().arg(tree, field))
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
                pending.extend(fields.map(|at| goal.view.heap().arg(node, at)));
                nodes += u64::from(node.arity() > 0);
            }
        }
        (candidate.weight, candidate.tier) = (candidate.weight * nodes.max(1), 0);
    }
    true
}
