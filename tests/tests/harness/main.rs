//! The runner, in this process. Each property is also a test of its own, so one that is meant to
//! fail has `#[should_panic]`, or `#[ignore]` if it is meant to end in an error.

mod effort;
mod errors;
mod examples;
mod failures;
#[cfg(unix)]
mod isolation;
mod parallel;
mod reach;
mod warnings;

use pbt_harness::__private::{Outcome, Overrides, Property};

fn run_with(name: &str, overrides: Overrides) -> Outcome {
    let seed = overrides.seed.or(Some(1));
    Property::find(name)
        .unwrap()
        .run(&Overrides { seed, ..overrides })
}

fn run(name: &str) -> Outcome {
    run_with(name, Overrides::default())
}

#[track_caller]
fn assert_says(outcome: &Outcome, expected: &str) {
    assert!(
        outcome.report().contains(expected),
        "no {expected:?} in:\n{}",
        outcome.report()
    );
}

#[track_caller]
fn assert_never_says(outcome: &Outcome, unexpected: &str) {
    assert!(
        !outcome.report().contains(unexpected),
        "{unexpected:?} in:\n{}",
        outcome.report()
    );
}

#[track_caller]
fn values(outcome: &Outcome) -> &[String] {
    &outcome
        .counterexample()
        .unwrap_or_else(|| panic!("{}", outcome.report()))
        .values
}
