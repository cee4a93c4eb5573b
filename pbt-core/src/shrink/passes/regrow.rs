//! Searching afresh, for a smaller case that no single edit leads to.

use std::collections::HashSet;
use std::rc::Rc;
use std::sync::Arc;

use super::simplify::blanking;
use super::together::unreset;
use crate::cert::Plan;
use crate::error::{Error, ErrorKind};
use crate::lean::Each;
use crate::machine::{DEFAULT_FUEL, Exhaustive, Limits};
use crate::rng::Rng;
use crate::run::Settings;
use crate::shrink::order::Rank;
use crate::shrink::shrinker::Shrinker;
use crate::sketch::{At, Leaf, LeafIx, Sketch, SketchIndex, with_values};
use crate::strategy::Regrow;
use crate::types::Int;

/// The cases that one pass may run: a few, and more for each edit that needed repair. Where the
/// invariant is tight, the valid cases lie far apart, and editing ends in local minima.
const LEAST_RUNS: u64 = 32;
const RUNS_A_REPAIR: u64 = 64;
const MOST_RUNS: u64 = 2_048;
/// For each case that it may run, a pass may look at this many.
const LOOKS_A_RUN: u64 = 8;
/// A search that comes to nothing counts as one case for each so much fuel that it has taken.
const FUEL_A_LOOK: u64 = 64;
/// However many cases it finds, it takes no more fuel than this, which is a few tenths of a second.
const MOST_FUEL: u64 = 2_000_000;
/// After so many draws with nothing new, there is little left to draw. The more patterns there are,
/// the rarer the last of them, so each that was new allows one draw more.
const MOST_REPEATS: u64 = 128;

/// A listed case with no more scalars than this is run whatever its pattern, in case their values matter.
/// It is the first number if the failure has only the simplest values, and so gives no sign of that.
const FEW_SCALARS: [usize; 2] = [1, 2];

/// The draws in which the size goes once from two thirds that of the case up to all of it.
const SWEEP: u64 = 16;

/// Smaller sizes than this get no search but the first. Listing has a fair chance there.
const LEAST_FURTHER_STEPS: u32 = 16;

/// Larger proofs have too many rivals for a search to be of use.
pub(in crate::shrink) const MOST_STEPS: u32 = 256;
/// How many values a scalar takes, at most: enough for three keys in any order.
const WINDOW: u32 = 3;

/// What is left for a search to spend.
struct Budget {
    runs: u64,
    looks: u64,
    fuel: u64,
    /// It runs one case of each [`Rank::pattern`].
    patterns: HashSet<u64>,
    /// If it lists cases, it runs all those that have at most so many scalars.
    few_scalars: Option<usize>,
    /// The cases in a row whose pattern was not new.
    repeats: u64,
    most_repeats: u64,
}

impl Budget {
    fn new(runs: u64) -> Self {
        Self {
            runs,
            looks: runs * LOOKS_A_RUN,
            fuel: MOST_FUEL,
            patterns: HashSet::new(),
            few_scalars: None,
            repeats: 0,
            most_repeats: MOST_REPEATS,
        }
    }

    fn is_spent(&self) -> bool {
        self.runs == 0 || self.looks == 0 || self.fuel == 0 || self.repeats >= self.most_repeats
    }

    fn charge(&mut self, fuel: u64) {
        self.looks = self.looks.saturating_sub(fuel / FUEL_A_LOOK);
    }

    fn admits(&mut self, rank: &Rank, failure: &Rank) -> bool {
        let admitted: bool = self.patterns.insert(rank.pattern(failure))
            || Some(rank.generated.scalars()) <= self.few_scalars;
        self.repeats = if admitted { 0 } else { self.repeats + 1 };
        self.most_repeats = self.most_repeats.saturating_add(admitted.into());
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

    /// Tries the smallest cases of all: every shape with the simplest scalars, then with more.
    pub(super) fn regrow_case(&mut self) {
        let rank = |&leaf: &LeafIx| {
            let Leaf { scalar, value, .. } = self.best.leaf(leaf);
            scalar.rank(value)
        };
        let highest: Int = self
            .best
            .chosen()
            .iter()
            .map(rank)
            .max()
            .unwrap_or_default();
        let mut budget: Budget = Budget {
            few_scalars: Some(FEW_SCALARS[usize::from(highest > Int::ZERO)]),
            most_repeats: u64::MAX,
            ..Budget::new(self.runs())
        };
        let size: u32 = self.size;
        let smaller =
            (1..=WINDOW).flat_map(|window| (0..size).map(move |steps| limits(steps, window)));
        // Among cases as large, simple scalars have a chance only if the failure has such.
        let widest: u32 = if highest <= Int::from(2 * WINDOW) {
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
    /// A failure may be rare just below its size and common further down, so it goes on through smaller ones.
    pub(super) fn redraw_case(&mut self) {
        let (mut most, mut fuel): (u32, u64) = (self.size.saturating_sub(1), MOST_FUEL);
        while !self.redraw_within(most, fuel) && most / 2 >= LEAST_FURTHER_STEPS {
            (most, fuel) = (most / 2, fuel / 2);
        }
    }

    fn redraw_within(&mut self, most: u32, fuel: u64) -> bool {
        let mut budget: Budget = Budget {
            patterns: self.patterns.clone(),
            fuel,
            ..Budget::new(self.runs())
        };
        if budget.is_spent() || most < self.code().query.cost.steps.max(1) {
            return false;
        }
        let mut text: String = format!("sized {}..={most}", most - most / 3);
        if self.height < u32::MAX {
            text += &format!(" <c> height {}", self.height);
        }
        let plan: Plan = Plan::parse(&text).expect("the certificate is well formed");
        let mut settings: Settings = Settings {
            plan: Some(Arc::new(plan)),
            cases: Some(SWEEP),
            ..self.settings.clone()
        };
        let found: bool = (0..budget.looks / SWEEP).any(|sweep| {
            settings.seed = Rng::mix(self.changes, sweep);
            let looks: u64 = budget.looks;
            let found: bool = !budget.is_spent()
                && self.solver.restart(&settings).is_ok()
                && self.explore(&mut budget);
            // After a sweep with no case, the next would have none either.
            budget.looks *= u64::from(budget.looks < looks);
            found
        });
        self.restore_settings();
        self.retrace_if(found);
        found
    }

    /// Lowers a scalar and draws a sub-proof anew. Where the rules copy scalars from place to place,
    /// as a permutation does, another value may need another way to copy it.
    pub(super) fn lower_and_redraw(&mut self) {
        let base: Rc<SketchIndex> = self.best.clone();
        let leaves: Vec<LeafIx> = unreset(&base);
        let goals: Vec<At> = (1..base.len())
            .filter(|&at| base.node(at).children > 0)
            .collect();
        let is_copied: bool = self.rank.generated.scalars() > base.chosen().len();
        if !is_copied || leaves.is_empty() || goals.is_empty() {
            return;
        }
        let mut budget: Budget = Budget::new(self.runs());
        let rng: &mut Rng = &mut Rng::new(self.changes);
        let mut is_found: bool = false;
        while !(is_found || budget.is_spent() || self.is_late()) {
            let (leaf, others): (LeafIx, [At; 3]) =
                (rng.choose(&leaves), [(); 3].each(|()| rng.choose(&goals)));
            let goal: At = others
                .into_iter()
                .max_by_key(|&at| base.span(at).len())
                .unwrap_or(goals[0]);
            let Leaf { scalar, value, .. } = base.leaf(leaf);
            let lower: u64 = rng.below(scalar.rank(value).min(WINDOW.into()).as_u64());
            let key: Int = scalar
                .nth_simplest(scalar.range().into(), lower)
                .unwrap_or(value);
            let sketch: Sketch = with_values(blanking(&base, &[goal]), [(leaf, key)]);
            let size: u32 = rng.up_to(base.length(goal) as u32);
            (self.solver).search_plainly(
                Regrow::new(sketch, rng.bits(), size),
                limits(self.size, WINDOW),
            );
            let before: u64 = self.result.evaluations;
            is_found = self.solver.advance(&[]) == Ok(true) && {
                let rank: Rank = self.current_rank();
                self.judge(rank)
            };
            let has_run: bool = self.result.evaluations > before;
            budget.runs -= u64::from(has_run);
            budget.charge(FUEL_A_LOOK + self.solver.fuel_used());
            budget.repeats = if has_run { 0 } else { budget.repeats + 1 };
        }
        self.retrace_if(is_found);
    }

    /// Judges the cases of the search just started, until one is kept.
    fn explore(&mut self, budget: &mut Budget) -> bool {
        while !budget.is_spent() && !self.is_late() {
            let advanced: Result<bool, Error> = self.solver.advance(&[]);
            budget.fuel = budget.fuel.saturating_sub(self.solver.take_fuel_of_cases());
            if advanced == Ok(true) {
                budget.looks -= 1;
            } else if advanced.is_err_and(|it| it.kind() == ErrorKind::OutOfFuel) {
                budget.charge(self.settings.fuel.unwrap_or(DEFAULT_FUEL));
                continue;
            } else {
                budget.charge(self.solver.fuel_used());
                break;
            }
            let rank: Rank = self.current_rank();
            let before: u64 = self.result.evaluations;
            if budget.admits(&rank, &self.rank) && self.judge(rank) {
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
        let mut budget: Budget = Budget::new(MOST_RUNS);
        assert!(budget.admits(&Rank::default(), &Rank::default()));
        for _ in 0..=MOST_REPEATS {
            assert!(!budget.is_spent() && !budget.admits(&Rank::default(), &Rank::default()));
        }
        assert!(budget.is_spent());
    }
}
