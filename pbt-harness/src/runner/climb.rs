//! One thread's work on the scores that `target!` gives.

use pbt_core::mutate::{Climber, Mutator};
use pbt_core::run::{Settings, Solver};

use super::job::Job;
use crate::context::Score;
use crate::hash;

/// Each name keeps cases of its own, so names that are made from the data would fill the memory.
const MOST_NAMES: usize = 64;
/// After so many mutants in a row have led nowhere, all draws are blind until one is worth keeping.
const MOST_MISSES: u32 = 4;

/// The highest score under each name, in the order in which the names were met.
#[derive(Default)]
pub(crate) struct Records(pub(crate) Vec<Score>);

impl Records {
    /// Returns the number of the name.
    pub(super) fn enter(&mut self, score: Score) -> usize {
        let Some(at) = self.0.iter().position(|best| best.name == score.name) else {
            self.0.push(score);
            return self.0.len() - 1;
        };
        self.0[at].value = self.0[at].value.max(score.value);
        at
    }
}

#[derive(Default)]
pub(super) struct Climb {
    /// Made at the first score, so that a property with none pays nothing.
    climber: Option<Box<Climber>>,
    misses: u32,
    pub(super) records: Records,
    /// The draws that were given to a mutant, and got none.
    pub(super) abandoned: u64,
}

impl Climb {
    /// A solver that stands at a mutant, if `blind` has left a draw for one.
    #[inline]
    pub(super) fn next_mutant(&mut self, blind: &mut Solver) -> Option<&mut Solver> {
        let climber: &mut Climber = self.climber.as_mut()?;
        while blind.take_spare_draw() {
            if climber.advance() {
                self.misses = 0;
                return Some(climber.solver());
            }
            (self.misses, self.abandoned) = (self.misses + 1, self.abandoned + 1);
            blind.lend_draws(self.misses < MOST_MISSES);
        }
        None
    }

    /// Takes the scores of a case that passed: the latest mutant, or else where `blind` stands.
    pub(super) fn note(
        &mut self,
        (job, settings): (&Job<'_>, &Settings),
        scores: Vec<Score>,
        blind: &mut Solver,
        is_mutant: bool,
    ) -> Result<(), String> {
        let numbered = |score: Score| {
            let value: f64 = score.value;
            (self.records.enter(score), value)
        };
        let scores: Vec<(usize, f64)> = scores.into_iter().map(numbered).collect();
        if self.records.0.len() > MOST_NAMES {
            return Err(format!(
                "`target!` has had over {MOST_NAMES} names; name what is measured, and not the case"
            ));
        } else if !job.settings.plan.is_auto() {
            return Ok(());
        }
        let climber: &mut Climber = match &mut self.climber {
            Some(climber) => climber,
            none => {
                let mutator: Mutator = Mutator::new(&job.prepared, settings, job.custom())
                    .map_err(|error| error.to_string())?;
                // Threads and shards meet their first score at different places.
                let seed: u64 = hash::of_text(&format!("{} {:?}", settings.seed, blind.position()));
                none.insert(Box::new(Climber::new(mutator, seed)))
            }
        };
        if climber.offer(&scores, (!is_mutant).then_some(blind)) {
            blind.lend_draws(true);
        }
        Ok(())
    }
}
