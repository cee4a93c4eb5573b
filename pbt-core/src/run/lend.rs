//! Leaving some of a run's draws unmade, so that the caller can run mutants in their place.

use super::solver::Solver;
use crate::rng::Rng;

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Lending {
    is_on: bool,
    /// The draws that are set aside and not yet taken.
    spare: u64,
}

impl Solver {
    /// Says whether about half of the draws to come are set aside.
    pub fn lend_draws(&mut self, is_on: bool) {
        self.lending.is_on = is_on;
    }

    /// Takes one of the draws that were set aside, if there is one.
    pub fn take_spare_draw(&mut self) -> bool {
        let spare: u64 = self.lending.spare;
        self.lending.spare = spare.saturating_sub(1);
        spare > 0
    }

    /// A coin decides and not the parity, since what a draw is like goes by its number.
    #[inline]
    pub(super) fn set_draws_aside(&mut self) {
        let (seed, cases): (u64, u64) =
            (self.settings.seed, self.settings.cases.unwrap_or(u64::MAX));
        let split = self.machine.split_mut();
        while self.lending.is_on && split.units() < cases && Rng::mix(!seed, split.units()) & 1 == 0
        {
            while split.units() < cases {
                if split.claim() {
                    self.lending.spare += 1;
                    break;
                }
            }
        }
    }
}
