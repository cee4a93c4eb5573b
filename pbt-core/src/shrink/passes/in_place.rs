//! Simplifying very many scalars without a replay for each try.
//!
//! No rule asks anything more of a *loose* scalar than to lie in its domain. So the proof at hand
//! holds for any such value, and only the heap need change.

use crate::shrink::bisect::bisect;
use crate::shrink::order::Rank;
use crate::shrink::shrinker::Shrinker;
use crate::strategy::Loose;
use crate::types::Int;

/// It gives up after so many misses in a row: the failure then needs most of the scalars.
const MOST_MISSES: usize = 64;

impl Shrinker<'_> {
    /// The solver must have just retraced the best case.
    pub(in crate::shrink) fn lower_in_place(&mut self) {
        let loose: Vec<Loose> = self.solver.loose_scalars();
        if loose.is_empty() {
            return;
        }
        for it in self.reset_blocks(loose).into_iter().take(MOST_MISSES) {
            if it.is_integer {
                bisect(it.simplest.into(), it.key.into(), |key: Int| {
                    self.keeps_failing(&[it], |_| key.as_i64())
                });
            }
        }
        let rank: Rank = self.current_rank();
        self.judge(rank);
    }

    /// Resets all, then halves, then quarters, and so on. Returns those that are left.
    fn reset_blocks(&mut self, mut loose: Vec<Loose>) -> Vec<Loose> {
        let (mut block, mut misses): (usize, usize) = (loose.len(), 0);
        while !loose.is_empty() && misses < MOST_MISSES {
            let mut needed: Vec<Loose> = Vec::new();
            for some in loose.chunks(block) {
                if misses < MOST_MISSES && self.keeps_failing(some, |it| it.simplest) {
                    misses = 0;
                } else {
                    needed.extend(some);
                    misses += 1;
                }
            }
            loose = needed;
            if block == 1 {
                break;
            }
            block = block.div_ceil(2);
        }
        loose
    }

    /// Gives the scalars new keys, which stay if the case still fails.
    fn keeps_failing(&mut self, scalars: &[Loose], key: impl Fn(&Loose) -> i64) -> bool {
        if self.is_late() {
            return false;
        }
        let mut keys: Vec<i64> = scalars.iter().map(key).collect();
        self.solver.swap_keys(scalars, &mut keys);
        let fails: bool = self.run_body();
        if !fails {
            self.solver.swap_keys(scalars, &mut keys);
        }
        fails
    }
}
