//! Searching afresh, for a smaller case that no single edit leads to.

use std::collections::HashSet;
use std::sync::Arc;

use super::Gate;
use crate::cert::Plan;
use crate::error::ErrorKind;
use crate::machine::{Exhaustive, Limits};
use crate::run::Settings;
use crate::shrink::order::Rank;
use crate::shrink::shrinker::Shrinker;
use crate::sketch::{At, Leaf, LeafIx, Sketch};
use crate::strategy::ReplayMode;
use crate::types::Int;

/// The cases that one pass may run: a few, and more for each edit that needed repair. Where the
/// invariant is tight, the valid cases lie far apart, and editing ends in local minima.
const LEAST_RUNS: u64 = 32;
const RUNS_A_REPAIR: u64 = 64;
const MOST_RUNS: u64 = 2_048;
/// For each case that it may run, a pass may look at this many.
const LOOKS_A_RUN: u64 = 8;
/// What a search that runs out of fuel counts as, in cases looked at.
const LOOKS_A_STALL: u64 = 256;
/// After so many draws with nothing new, there is little left to draw.
const MOST_REPEATS: u64 = 128;

/// Larger proofs have too many rivals for a search to be of use.
const MOST_STEPS: u32 = 256;
/// How many values a scalar takes, at most: enough for three keys in any order.
const WINDOW: u32 = 3;

/// What is left for a search to spend.
struct Budget {
    runs: u64,
    looks: u64,
    /// If present, it runs one case of each [`Rank::pattern`].
    patterns: Option<HashSet<u64>>,
    /// The cases in a row whose pattern was not new.
    repeats: u64,
}

impl Budget {
    fn new(runs: u64) -> Self {
        Self {
            runs,
            looks: runs * LOOKS_A_RUN,
            patterns: None,
            repeats: 0,
        }
    }

    fn is_spent(&self) -> bool {
        self.runs == 0 || self.looks == 0 || self.repeats >= MOST_REPEATS
    }

    fn admits(&mut self, rank: &Rank) -> bool {
        let is_new = |patterns: &mut HashSet<u64>| patterns.insert(rank.pattern());
        let admitted: bool = self.patterns.as_mut().is_none_or(is_new);
        self.repeats = if admitted { 0 } else { self.repeats + 1 };
        admitted
    }
}

impl Shrinker<'_> {
    fn runs(&self) -> u64 {
        if self.size > MOST_STEPS {
            return 0;
        }
        (LEAST_RUNS + RUNS_A_REPAIR * self.repairs).min(MOST_RUNS)
    }

    /// Tries the smallest proofs of each goal in turn, within the rest of the case.
    pub(super) fn regrow_subtrees(&mut self) {
        let goals: usize = (1..self.best.len())
            .filter(|&at| self.best.node(at).children > 0)
            .count();
        let share: u64 = self.runs() / goals.max(1) as u64;
        if share == 0 {
            return;
        }
        let mut at: At = 1;
        while at < self.best.len() && !self.is_spent() {
            at += usize::from(!self.regrow(at, Budget::new(share)));
        }
    }

    fn regrow(&mut self, at: At, mut budget: Budget) -> bool {
        let sketch: Sketch = self.best.replacing(&[(at, &[self.best.blank(at)])]);
        let own: u32 = self.best.span(at).len() as u32;
        (self.size.saturating_sub(own) + 1..self.size).any(|steps| {
            !budget.is_spent() && {
                self.replay(sketch.clone(), ReplayMode::Strict, limits(steps, WINDOW));
                self.explore(&mut budget)
            }
        })
    }

    /// Tries the smallest cases of all: every shape with the simplest scalars, then with more.
    pub(super) fn regrow_case(&mut self) {
        let mut budget: Budget = Budget::new(self.runs());
        let size: u32 = self.size;
        let smaller =
            (1..=WINDOW).flat_map(|window| (0..size).map(move |steps| limits(steps, window)));
        // Among cases as large, simple scalars have a chance only if the failure has such.
        let is_simple = |&leaf: &LeafIx| {
            let Leaf { scalar, value, .. } = self.best.leaf(leaf);
            scalar.rank(value) <= Int::from(2 * WINDOW)
        };
        let widest: u32 = if self.best.chosen().iter().all(is_simple) {
            WINDOW
        } else {
            1
        };
        let mut rounds = smaller.chain((1..=widest).map(|window| limits(size, window)));
        let found: bool = rounds.any(|limits| {
            !budget.is_spent() && {
                self.solver.search_plainly(Exhaustive, limits);
                self.explore(&mut budget)
            }
        });
        self.retrace_if(found);
    }

    /// Draws smaller cases at random, which reaches scalars that enumeration has no time for.
    pub(super) fn redraw_case(&mut self) {
        let mut budget: Budget = Budget {
            patterns: Some(HashSet::new()),
            ..Budget::new(self.runs())
        };
        let most: u32 = self.size.saturating_sub(1);
        if budget.is_spent() || most < self.code().query.cost.steps.max(1) {
            return;
        }
        let text: String = format!("sized {}..={most} <c> sze {most} _", most.div_ceil(2));
        let settings: Settings = Settings {
            plan: Some(Arc::new(
                Plan::parse(&text).expect("the certificate is well formed"),
            )),
            cases: Some(budget.looks),
            seed: self.changes,
            ..self.settings.clone()
        };
        let found: bool = self.solver.restart(&settings).is_ok() && self.explore(&mut budget);
        self.restore_settings();
        self.retrace_if(found);
    }

    /// Judges the cases of the search just started, until one is kept.
    fn explore(&mut self, budget: &mut Budget) -> bool {
        while !budget.is_spent() && !self.is_late() {
            match self.solver.advance(&[]) {
                Ok(true) => budget.looks -= 1,
                Err(error) if error.kind() == ErrorKind::OutOfFuel => {
                    budget.looks = budget.looks.saturating_sub(LOOKS_A_STALL);
                    continue;
                }
                Ok(false) | Err(_) => break,
            }
            let rank: Rank = self.current_rank();
            let before: u64 = self.result.evaluations;
            if budget.admits(&rank) && self.judge(rank) {
                return true;
            }
            budget.runs -= self.result.evaluations - before;
        }
        false
    }

    /// Only a replay tells which scalars of a proof were chosen.
    fn retrace_if(&mut self, found: bool) {
        if found {
            self.retrace(self.best.sketch.clone());
        }
    }
}

fn limits(steps: u32, window: u32) -> Limits {
    Limits {
        steps,
        window,
        widest_enumerated: 0,
        ..Limits::NONE
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn drawing_stops_when_no_pattern_is_new() {
        let mut budget: Budget = Budget {
            patterns: Some(HashSet::new()),
            ..Budget::new(MOST_RUNS)
        };
        assert!(budget.admits(&Rank::default()));
        for _ in 0..MOST_REPEATS {
            assert!(!budget.is_spent() && !budget.admits(&Rank::default()));
        }
        assert!(budget.is_spent());
    }
}
