//! A fair share for the rules that take from a [`State`]. One that takes three operands would else come up
//! a hundred times less often than one that takes none, since they are seldom there.

use super::weights::{Choice, Weights};
use crate::ablation::Heuristic;
use crate::analysis::State;
use crate::code::Procedure;
use crate::machine::{Candidate, LatestGoal, Taken};
use crate::params::{ELEMENT_RARITY, MOST_RARE_ELEMENTS};
use crate::term::Tag;

/// The weights of a thousand rules still add up.
const MOST_WEIGHT: u64 = 1 << 54;

/// Weighs up each rule of the latest goal by how seldom it fits. While it does not, its weight goes
/// to the rules that add to the state.
#[inline]
pub(super) fn share_out(goal: &LatestGoal<'_>, candidates: &mut [Candidate], weights: &Weights) {
    if let Some(state) = &goal.recursion().state
        && Heuristic::Supply.is_on()
    {
        let is_known = |at: u32| !goal.argument(at).is(Tag::Ref);
        let side: usize = match (is_known(state.at), state.other.is_some_and(is_known)) {
            (true, false) => 0,
            (false, true) => 1,
            _ => return,
        };
        lend(
            (goal.procedure, state, side),
            (Choice::of(goal.frame), candidates),
            weights,
        );
    }
}

/// The state is known on this `side` of a step.
fn lend(
    (procedure, state, side): (&Procedure, &State, usize),
    (choice, candidates): (Choice, &mut [Candidate]),
    weights: &Weights,
) {
    let taken = |rule: usize| state.elements[rule][side];
    let rarity = |rule: usize| ELEMENT_RARITY.pow(taken(rule).clamp(1, MOST_RARE_ELEMENTS) - 1);
    let adds = |it: &Candidate| {
        (it.taken.number()).is_some_and(|rule| state.elements[rule][1 - side] > taken(rule))
    };
    let (mut supply, mut demand): (f64, f64) = (0.0, 0.0);
    // The rules are on offer in their order.
    let mut offered = (candidates
        .iter_mut()
        .filter(|it| it.taken.number().is_some()))
    .peekable();
    for (rule, clause) in procedure.clauses.iter().enumerate() {
        match offered.next_if(|it| it.taken.number() == Some(rule)) {
            Some(candidate) if candidate.is_reweighed => return,
            Some(candidate) => {
                candidate.weight = (candidate.weight * rarity(rule)).min(MOST_WEIGHT);
                supply += (candidate.weight * u64::from(adds(candidate))) as f64;
            }
            None if taken(rule) > 0 => {
                let absent: Candidate = Candidate {
                    forms: clause.latitude.forms,
                    ..Candidate::new(Taken::numbered(rule), clause.cost, clause.weight)
                };
                demand +=
                    (weights.of(choice, &absent, procedure.clauses.len()) * rarity(rule)) as f64;
            }
            None => {}
        }
    }
    for candidate in candidates.iter_mut().filter(|it| adds(it)) {
        let weight: f64 = candidate.weight as f64 * (1.0 + demand / supply);
        candidate.weight = (weight as u64).min(MOST_WEIGHT);
    }
}
