//! The 13 tests of the Shrinking Challenge (`jlink/shrinking-challenge`), for this library and for
//! proptest. Where the challenge leaves a range open, they follow its jqwik version.

mod calculator;
mod heap;
mod lists;
mod numbers;

use std::fmt::Debug;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use pbt_harness::__private::{Outcome, Overrides, Property};
use proptest::strategy::Strategy;
use proptest::test_runner::{Config, RngAlgorithm, TestCaseError, TestError, TestRng, TestRunner};

/// Both libraries get this many cases to find a failure in.
const CASES: u32 = 100_000;

/// One test.
pub struct Challenge {
    /// Also the name of its property.
    pub name: &'static str,
    /// The published mean evaluations of Hypothesis 5.23.11, if there are any.
    pub hypothesis: Option<f64>,
    /// The other library that most often ends at an expected result, and its published mean.
    pub best_other: (&'static str, f64),
    /// Whether the `Debug` text of the arguments, with commas between, is an expected result.
    pub is_smallest: fn(&str) -> bool,
    proptest: fn(u64) -> Option<String>,
}

/// How one run ended.
pub struct Ending {
    pub counterexample: String,
    /// Runs of the body, from the first that failed, that one included.
    pub evaluations: u64,
}

pub static CHALLENGES: [&Challenge; 13] = [
    &lists::REVERSE,
    &lists::LENGTHLIST,
    &lists::DISTINCT,
    &lists::LARGE_UNION_LIST,
    &lists::NESTEDLISTS,
    &lists::DELETION,
    &lists::COUPLING,
    &numbers::DIFFERENCE_ZERO,
    &numbers::DIFFERENCE_SMALL,
    &numbers::DIFFERENCE_ONE,
    &numbers::BOUND5,
    &calculator::CALCULATOR,
    &heap::BINHEAP,
];

// Global, since a property runs on a thread of its own. So only one test runs at a time.
static EVALUATIONS: AtomicU64 = AtomicU64::new(0);

/// Passes on a body's verdict, and counts it from the first failure on.
fn counted(holds: bool) -> bool {
    if !holds || EVALUATIONS.load(Relaxed) > 0 {
        EVALUATIONS.fetch_add(1, Relaxed);
    }
    holds
}

impl Ending {
    fn of(run: impl FnOnce() -> Option<String>) -> Option<Self> {
        EVALUATIONS.store(0, Relaxed);
        Some(Self {
            counterexample: run()?,
            evaluations: EVALUATIONS.load(Relaxed),
        })
    }
}

impl Challenge {
    /// `None` if no failure was found.
    pub fn run(&self, seed: u64) -> Option<Ending> {
        let property: &Property = Property::find(self.name).expect("each test is a property");
        Ending::of(|| {
            let outcome: Outcome = property.run(&Overrides {
                seed: Some(seed),
                cases: Some(CASES.into()),
                ..Overrides::default()
            });
            Some(outcome.counterexample()?.values.join(", "))
        })
    }

    /// `None` if no failure was found.
    pub fn run_proptest(&self, seed: u64) -> Option<Ending> {
        Ending::of(|| (self.proptest)(seed))
    }
}

/// The counterexample that proptest ends at, without the parentheses if it is a tuple.
fn proptest<T: Debug>(
    seed: u64,
    strategy: impl Strategy<Value = T>,
    holds: fn(&T) -> bool,
) -> Option<String> {
    let config: Config = Config {
        cases: CASES,
        max_local_rejects: u32::MAX,
        max_shrink_iters: CASES,
        failure_persistence: None,
        ..Config::default()
    };
    let key: Vec<u8> = seed.to_le_bytes().repeat(4);
    let mut runner: TestRunner =
        TestRunner::new_with_rng(config, TestRng::from_seed(RngAlgorithm::ChaCha, &key));
    let check = |case: T| {
        holds(&case)
            .then_some(())
            .ok_or_else(|| TestCaseError::fail("false"))
    };
    let Err(TestError::Fail(_, case)) = runner.run(&strategy, check) else {
        return None;
    };
    let text: String = format!("{case:?}");
    let inner: Option<&str> = text
        .strip_prefix('(')
        .and_then(|rest| rest.strip_suffix(')'));
    Some(inner.unwrap_or(&text).to_owned())
}
