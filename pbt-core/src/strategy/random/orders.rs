//! Constructors that leave fair room for the terms which must come after theirs.

use crate::ablation::Heuristic;
use crate::analysis::Growth;
use crate::constraint::Successors;
use crate::lean;
use crate::machine::{Candidate, LatestGoal};
use crate::rng::Rng;
use crate::types::{CtorIx, TypeIx, Types, compare_constructors};

/// If the latest goal fills a hole in a chain, as in a set of an enum, ranks its constructors so that the
/// first which fits starts any of the possible chains alike.
#[inline]
pub(super) fn leave_room(goal: &LatestGoal<'_>, candidates: &mut [Candidate], rng: &mut Rng) {
    if candidates.len() < 2 || !goal.view.code().is_filler(goal.frame.relation()) {
        return;
    }
    let successors: Successors = goal.view.successors(goal.argument(0));
    let is_plain = |it: &Candidate| {
        it.tier == 0 && it.cost.growth != Growth::Recursive && it.taken.number().is_some()
    };
    if successors.count == 0 || !candidates.iter().all(is_plain) || !Heuristic::FairOrders.is_on() {
        return;
    }
    let types: &Types = &goal.view.code().program.types;
    let ty: TypeIx = goal.parameter(0);
    let ctor = |it: &Candidate| CtorIx::new(it.taken.number().unwrap_or(0));
    lean::sort_by(candidates, &mut |left, right| {
        compare_constructors(types.discriminants(ty), ctor(left), ctor(right))
    });
    // Values with fields may differ in those.
    let has_fields: bool = types.constructors(ty).iter().any(|it| !it.is_empty());
    rank(
        candidates,
        successors.count,
        successors.strict * u32::from(!has_fields),
        rng,
    );
}

/// Goes up the candidates, and stops at each with the share of the chains from there on that start with it. So
/// those that an earlier term rules out change nothing for the others.
fn rank(candidates: &mut [Candidate], count: u32, strict: u32, rng: &mut Rng) {
    let all: u32 = candidates.len() as u32;
    for (place, candidate) in (0..).zip(candidates) {
        let left: u32 = all - place;
        candidate.tier = match () {
            () if left <= strict => Candidate::OMITTED,
            () if rng.below((left + count - strict).into()) <= count.into() => place,
            () => all + place,
        };
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::analysis::Cost;
    use crate::machine::Taken;

    /// How often each of four is ranked first.
    fn firsts(count: u32, strict: u32) -> [u32; 4] {
        let (rng, mut firsts) = (&mut Rng::new(1), [0; 4]);
        for _ in 0..6_000 {
            let mut candidates =
                [0, 1, 2, 3].map(|it| Candidate::new(Taken::numbered(it), Cost::HYPOTHESIS, 1));
            rank(&mut candidates, count, strict, rng);
            firsts[(0..4).min_by_key(|&at| candidates[at].tier).unwrap()] += 1;
        }
        firsts.map(|it| (it + 250) / 500)
    }

    #[test]
    fn each_chain_is_as_likely_as_any_other() {
        // In twelfths. Three of the six pairs start with the first, two with the second and one with the third.
        assert_eq!(firsts(1, 1), [6, 4, 2, 0]);
        assert_eq!(firsts(3, 3), [12, 0, 0, 0]);
        assert_eq!(firsts(1, 0), [5, 4, 2, 1]);
    }
}
