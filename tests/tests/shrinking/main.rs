//! Shrinking, from failures that random search finds or that are recalled from text.
//!
//! The properties are ignored as tests of their own: each test runs one with its own settings.

mod candidates;
mod everyday;
mod goals;
mod large;
mod scalars;
mod structure;

use std::time::{Duration, Instant};

use pbt_core::convert::Exchange;
use pbt_core::run::{Found, Prepared, Recalled};
use pbt_core::shrink::shrink;
use pbt_harness::__private::{Counterexample, Overrides, Property, Shrinking, Verdict};

const SEEDS: u64 = 8;

/// Long enough for any machine, so that no test depends on the clock.
const AMPLE: Duration = Duration::from_secs(3600);

#[track_caller]
fn shrunk(name: &str, certificate: &str, seed: u64) -> Counterexample {
    let outcome = Property::find(name).unwrap().run(&Overrides {
        cert: Some(certificate.to_owned()),
        seed: Some(seed),
        cases: Some(20_000),
        shrink_time: Some(AMPLE),
        ..Overrides::default()
    });
    let report = outcome.report();
    let Verdict::Counterexample(counterexample) = outcome.verdict else {
        panic!("no counterexample with seed {seed}:\n{report}");
    };
    assert!(
        matches!(counterexample.shrinking, Shrinking::Finished { .. }),
        "{report}"
    );
    *counterexample
}

/// From large random failures.
#[track_caller]
fn assert_ends_at(name: &str, expected: &str) {
    for seed in 0..SEEDS {
        let values = shrunk(name, "sized 30..=60", seed).values;
        assert_eq!(values.join(", "), expected, "{name}, seed {seed}");
    }
}

/// A case given as a regression file would hold it.
#[track_caller]
fn recall(name: &str, values: &[&str]) -> Found {
    let prepared = Prepared::new((Property::find(name).unwrap().link)().unwrap());
    match prepared.recall(values, None).unwrap() {
        Recalled::Fits(found) => *found,
        Recalled::Misfit(why) => panic!("{why}"),
    }
}

/// Shrinks a recalled case, and returns the result in the same form.
#[track_caller]
fn shrink_from(name: &str, values: &[&str]) -> String {
    let (property, found) = (Property::find(name).unwrap(), recall(name, values));
    let mut fails = |outputs: &mut Exchange<'_>| matches!((property.call)(outputs), Ok(Ok(false)));
    assert!(found.with_outputs(fails), "{name} holds of the first case");
    let best = shrink(found, None, None, None, &mut fails).best;
    best.certify().unwrap();
    best.values().join(", ")
}

#[test]
fn nothing_runs_after_the_deadline() {
    let found = recall("reaches", &["999999"]);
    let shrunk = shrink(found, None, None, Some(Instant::now()), &mut |_| true);
    assert!(shrunk.timed_out);
    assert_eq!(shrunk.evaluations, 0);
    assert_eq!(shrunk.best.values(), ["999999"]);
}
