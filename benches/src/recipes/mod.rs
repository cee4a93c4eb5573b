//! The recipes of the manual, each with a check in Rust and a planted bug.

mod cookbook;

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::time::Instant;

use pbt_harness::__private::{Outcome, Overrides, Property, Verdict};

pub use cookbook::RECIPES;

/// A property whose `given` is a recipe.
pub struct Recipe {
    pub name: &'static str,
    /// The goal, as the manual has it.
    pub given: &'static str,
}

/// What Rust code that knows no rules says of a case.
struct Judgement {
    is_valid: bool,
    shows_the_bug: bool,
    /// No case that shows the bug is smaller.
    is_smallest: bool,
}

/// How a run with the bug ended.
pub struct Found {
    pub counterexample: String,
    pub is_smallest: bool,
}

// Global, since a property runs on a thread of its own. So only one recipe runs at a time.
static HAS_BUG: AtomicBool = AtomicBool::new(false);
static SAW_INVALID: AtomicBool = AtomicBool::new(false);
/// Of the last failing case, which is the one reported.
static WAS_SMALLEST: AtomicBool = AtomicBool::new(false);

impl Judgement {
    fn passes(self) -> bool {
        SAW_INVALID.fetch_or(!self.is_valid, Relaxed);
        let fails: bool = self.shows_the_bug && HAS_BUG.load(Relaxed);
        if fails {
            WAS_SMALLEST.store(self.is_smallest, Relaxed);
        }
        !fails
    }
}

impl Recipe {
    /// A default run. Panics if any case, also while shrinking, fails the check.
    fn run(&self, seed: u64, has_bug: bool) -> Outcome {
        HAS_BUG.store(has_bug, Relaxed);
        let property: &Property = Property::find(self.name).expect("each recipe is a property");
        let outcome: Outcome = property.run(&Overrides {
            seed: Some(seed),
            ..Overrides::default()
        });
        assert!(
            !SAW_INVALID.load(Relaxed),
            "{} made an invalid case",
            self.name
        );
        if let Verdict::Error(error) = &outcome.verdict {
            panic!("{}, seed {seed}: {}", self.name, error.message);
        }
        outcome
    }

    /// `None` if the bug was not found.
    pub fn hunt(&self, seed: u64) -> Option<Found> {
        Some(Found {
            counterexample: self.run(seed, true).counterexample()?.values.join(", "),
            is_smallest: WAS_SMALLEST.load(Relaxed),
        })
    }

    /// Cases a second of processor time, over default runs without the bug, from start to verdict.
    pub fn rate(&self, seeds: u64) -> f64 {
        let (start, before): (Instant, Option<f64>) = (Instant::now(), processor_time());
        let cases: u64 = (0..seeds)
            .map(|seed| self.run(seed, false).counts.cases)
            .sum();
        let spent: Option<f64> = processor_time()
            .zip(before)
            .map(|(now, before)| now - before);
        cases as f64 / spent.unwrap_or_else(|| start.elapsed().as_secs_f64())
    }
}

/// The seconds that this process has run, where the system tells. Other programs do not add to it.
fn processor_time() -> Option<f64> {
    const TICKS_A_SECOND: f64 = 100.0;
    let status: String = std::fs::read_to_string("/proc/self/stat").ok()?;
    // The times in user and in kernel mode, counted from the end of the program's name.
    let times = status
        .rsplit_once(')')?
        .1
        .split_whitespace()
        .skip(11)
        .take(2);
    times
        .map(|ticks| Some(ticks.parse::<f64>().ok()? / TICKS_A_SECOND))
        .sum()
}
