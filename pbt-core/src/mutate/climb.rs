//! Raising scores: keep the best few cases for each, and mutate those.

use std::cmp::Reverse;
use std::collections::HashSet;
use std::rc::Rc;

use super::mutator::{Material, Mutator, Specimen};
use crate::rng::Rng;
use crate::run::{Found, Solver};

/// The cases that are kept for one score. Those behind the best are ways round a local maximum.
const KEPT: usize = 6;
/// One mutant in this many has a part of a second case.
const CROSSING_PERIOD: u64 = 8;
/// A score often grows with size. So a mutant may have as many steps as a large draw, and a long
/// run multiplies that by the square root of its thousands of mutants.
const MOST_STEPS: u32 = 600;
/// The mutants that are remembered, so as not to be run again.
const MOST_SEEN: usize = 1 << 16;
/// Proofs of up to this many steps count as equally small, which leaves room to drift.
const SMALL_STEPS: u32 = 32;

/// Higher is better. Of equal scores the smaller case wins, or else parts that make no difference
/// would pile up, and take most of the edits.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
struct Rank(f64, Reverse<u32>);

impl Rank {
    /// Sizes are told apart by factors of the square root of two.
    fn new(score: f64, steps: u32) -> Self {
        let square: u64 = u64::from(steps.max(SMALL_STEPS)).pow(2);
        Self(score, Reverse(square.ilog2()))
    }
}

/// The best cases for one score, from the top. Of equals the latest is first, so that the search
/// drifts across a plateau.
type Hill = Vec<(Rank, Rc<Specimen>)>;

pub struct Climber {
    mutator: Mutator,
    hills: Vec<Hill>,
    seen: HashSet<u64>,
    mutants: u64,
    rng: Rng,
}

impl Climber {
    pub fn new(mutator: Mutator, seed: u64) -> Self {
        Self {
            mutator,
            hills: Vec::new(),
            seen: HashSet::new(),
            mutants: 0,
            rng: Rng::new(seed),
        }
    }

    /// Stands at the latest mutant.
    pub fn solver(&mut self) -> &mut Solver {
        self.mutator.solver()
    }

    /// Takes the scores, each with its number, of the case that `drawn` stands at, or else of the
    /// latest mutant. Returns whether the case is kept.
    pub fn offer(&mut self, scores: &[(usize, f64)], drawn: Option<&mut Solver>) -> bool {
        let count: usize = scores.iter().map(|it| it.0 + 1).max().unwrap_or(0);
        self.hills
            .resize_with(count.max(self.hills.len()), Hill::new);
        // A draw costs a replay to keep, so it has to do better than tie.
        let is_mutant: bool = drawn.is_none();
        let steps: u32 = drawn.as_deref().unwrap_or(self.mutator.solver()).size();
        let ranked = |&(hill, score): &(usize, f64)| (hill, Rank::new(score, steps));
        let mut ranks: Vec<(usize, Rank)> = scores.iter().map(ranked).collect();
        ranks.retain(|&(hill, rank)| {
            let last: Option<Rank> = self.hills[hill].get(KEPT - 1).map(|it| it.0);
            last.is_none_or(|last| rank > last || is_mutant && rank == last)
        });
        let adopts = |found: Found| self.mutator.adopt(&found);
        if ranks.is_empty() || !drawn.is_none_or(|solver| solver.found().is_ok_and(adopts)) {
            return false;
        }
        let Some(specimen) = self.mutator.specimen().map(Rc::new) else {
            return false;
        };
        for (hill, rank) in ranks {
            let hill: &mut Hill = &mut self.hills[hill];
            let place: usize = hill.partition_point(|it| it.0 > rank);
            hill.insert(place, (rank, Rc::clone(&specimen)));
            hill.truncate(KEPT);
        }
        true
    }

    /// Goes to the next mutant, for each score in turn. Returns whether it found one.
    pub fn advance(&mut self) -> bool {
        self.mutants += 1;
        let turn: usize = self.mutants as usize % self.hills.len().max(1);
        let Some(hill) = self.hills.get(turn).filter(|hill| !hill.is_empty()) else {
            return false;
        };
        let rng: &mut Rng = &mut self.rng;
        let any = |rng: &mut Rng| &*hill[rng.below(hill.len() as u64) as usize].1;
        let material: Material<'_> = Material {
            parent: if rng.one_in(2) { &hill[0].1 } else { any(rng) },
            donor: rng.one_in(CROSSING_PERIOD).then(|| any(rng)),
            constants: None,
            most_steps: MOST_STEPS.saturating_mul((self.mutants / 1000).isqrt().max(1) as u32),
        };
        if self.seen.len() >= MOST_SEEN {
            self.seen.clear();
        }
        let is_new = &mut |fingerprint: u64| self.seen.insert(fingerprint);
        let alone: Material<'_> = Material {
            donor: None,
            ..material
        };
        self.mutator.mutate(material, rng.bits(), is_new)
            || self.mutator.mutate(alone, rng.bits(), is_new)
    }
}
