//! Runs a comparison on many seeds, and shows that it had something to compare.

use std::collections::{BTreeMap, BTreeSet};
use std::panic::{AssertUnwindSafe, catch_unwind};

use crate::syntax::Spec;

/// What took part in a proof that both sides found.
pub type Features = BTreeSet<&'static str>;

/// `compare` gives `None` if one side had no answer. Each of the `expected` features must occur in
/// the proofs of several rule sets.
pub fn run(
    seeds: u64,
    draw: fn(u64) -> Spec,
    expected: &[&str],
    compare: fn(&Spec) -> Option<Features>,
) {
    let seeds = std::env::var("REFERENCE_SEEDS").map_or(seeds, |it| it.parse().unwrap());
    let mut counts: BTreeMap<&str, u64> = BTreeMap::new();
    let (mut compared, mut proved, mut failed) = (0, 0, Vec::new());
    for seed in 0..seeds {
        let spec = draw(seed);
        match catch_unwind(AssertUnwindSafe(|| compare(&spec))) {
            Ok(Some(features)) => {
                compared += 1;
                proved += u64::from(!features.is_empty());
                for feature in features {
                    *counts.entry(feature).or_default() += 1;
                }
            }
            Ok(None) => {}
            Err(_) => {
                println!("seed {seed}:\n{spec}");
                failed.push(seed);
                assert!(failed.len() < 8, "seeds {failed:?} disagree");
            }
        }
    }
    println!("{seeds} rule sets, {compared} compared, {proved} with proofs: {counts:?}");
    assert!(failed.is_empty(), "seeds {failed:?} disagree");
    assert!(compared > seeds / 2 && proved > seeds / 5);
    for feature in expected {
        assert!(counts.get(feature) >= Some(&2), "{feature} is too rare");
    }
}
