//! A *balance* is an argument that rises and falls, as a depth or a stack does. Once a part has its
//! size, it ends by the rules that bring the balance to where it may stop, whatever they cost.

use std::cmp::Ordering;

use super::weights::DETOUR;
use crate::ablation::Heuristic;
use crate::analysis::{Balance, Counter, Growth};
use crate::code::Procedure;
use crate::lean::Each;
use crate::machine::{Candidate, Frame, LatestGoal, Taken};
use crate::term::{Cell, Tag};
use crate::types::Int;

/// What a rule does for the end of its recursion, from best to worst.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Progress {
    Nearer,
    Unknown,
    Lacking,
}

fn balances<'a>(goal: &LatestGoal<'a>) -> &'a [Balance] {
    match Heuristic::Balances.is_on() {
        true => &goal.recursion().balances,
        false => &[],
    }
}

fn progress(goal: &LatestGoal<'_>, taken: Taken) -> Progress {
    let gain_of = |balance: &Balance| {
        let value: Cell = goal.argument(balance.at);
        let side: Ordering = match balance.end {
            Some(end) => {
                let [least, greatest]: [Ordering; 2] =
                    goal.view.limits(value)?.each(|it| it.cmp(&end));
                (least == greatest).then_some(least)?
            }
            None if value.is(Tag::Ref) => return None,
            None => value.arity().cmp(&0),
        };
        balance.gain(taken.number()?, side)
    };
    let (mut total, mut is_known): (i32, bool) = (0, true);
    for gain in balances(goal).iter().map(gain_of) {
        (total, is_known) = (total + gain.unwrap_or(0), is_known && gain.is_some());
    }
    match total {
        1.. => Progress::Nearer,
        _ if is_known => Progress::Lacking,
        _ => Progress::Unknown,
    }
}

/// Whether this rule of the latest goal may bring its end nearer.
pub(super) fn settles(goal: &LatestGoal<'_>, taken: Taken) -> bool {
    progress(goal, taken) != Progress::Lacking
}

/// Whether the latest goal counts an amount that is further from its end than at the step before. A signed
/// total that has been passed is so for ever, since nothing says that no later element is negative.
pub(super) fn strays(goal: &LatestGoal<'_>) -> bool {
    let procedure: &Procedure = goal.procedure;
    let distance = |step: &Frame| {
        let limits = |at: u32| goal.view.limits(goal.view.argument(step, at));
        let ([low, high], [least, greatest]): ([Int; 2], [Int; 2]) =
            match procedure.recursion.counters[..] {
                [(at, Counter::Amount)] => (limits(at)?, [procedure.recursion.end?; 2]),
                [(first, Counter::Amount), (second, _)] => (limits(first)?, limits(second)?),
                _ => return None,
            };
        Some((low - greatest).max(least - high).max(Int::ZERO))
    };
    let Some(now) = distance(goal.frame)
        .filter(|_| procedure.recursion.is_linear && procedure.recursion.balances.is_empty())
    else {
        return false;
    };
    goal.step_before()
        .and_then(distance)
        .is_some_and(|before| before < now)
        && Heuristic::Balances.is_on()
}

/// Puts the recursive rules of the latest goal in the order of their progress.
pub(super) fn settle(goal: &LatestGoal<'_>, candidates: &mut [Candidate]) {
    if !balances(goal).is_empty() {
        for candidate in candidates {
            if candidate.cost.growth == Growth::Recursive {
                candidate.tier += DETOUR * progress(goal, candidate.taken) as u32;
            }
        }
    }
}
