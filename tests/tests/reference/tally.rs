//! Runs a comparison on many seeds, and shows that it had something to compare.

use std::collections::{BTreeMap, BTreeSet};
use std::panic::{AssertUnwindSafe, catch_unwind};

use pbt_core::error::{Error, ErrorKind};

use crate::syntax::Spec;

/// What took part in a proof that both sides found.
pub type Features = BTreeSet<&'static str>;

/// Giving no answer is never wrong of a random search, but it must be rare. These lapses are counted
/// like features, and each may show in so many rule sets in a hundred.
const LAPSES: [(&str, u64); 3] = [
    ("draws found no case", 3),
    ("draws gave up on rules with cases", 3),
    ("draws gave up on rules with no small case", 15),
];

/// How a random search fell short, if it did, given the proofs that it found or its error.
pub fn lapse(proofs: Result<u64, &Error>, has_cases: bool) -> Option<&'static str> {
    let Err(error) = proofs else {
        return (has_cases && proofs == Ok(0)).then_some(LAPSES[0].0);
    };
    let kinds = [ErrorKind::OutOfFuel, ErrorKind::CannotDecide];
    assert!(kinds.contains(&error.kind()), "{error}");
    Some(LAPSES[if has_cases { 1 } else { 2 }].0)
}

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
                let is_lapse = |feature| LAPSES.iter().any(|(lapse, _)| lapse == feature);
                proved += u64::from(!features.iter().all(is_lapse));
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
    for (lapse, most) in LAPSES {
        let count = counts.get(lapse).unwrap_or(&0);
        assert!(count * 100 <= seeds * most, "too often, {lapse}");
    }
    for feature in expected {
        assert!(counts.get(feature) >= Some(&2), "{feature} is too rare");
    }
}
