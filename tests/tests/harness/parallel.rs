//! Threads and shards.

use pbt_harness::__private::{Outcome, Overrides, Shard, Verdict};
use pbt_harness::prelude::*;

use crate::{run_with, values};

#[pbt_property(cert = "height 6")]
#[should_panic]
fn rare_exhaustive(xs: Vec<u8>) -> bool {
    xs.iter().map(|&x| u32::from(x)).sum::<u32>() != 31 || xs.first() < Some(&2)
}

#[pbt_property(cert = "random", given = (a in 0..1_000, b in 0..1_000), cases = 100_000)]
#[should_panic]
fn rare_random(a: u32, b: u32) -> bool {
    (a * b) % 211 != 17
}

#[pbt_property(cases = 100_000)]
#[should_panic]
fn rare_automatic(xs: Vec<u8>) -> bool {
    xs.len() < 9 || xs[3] % 16 != 5
}

fn rare_draw() -> Result<(), u32> {
    let drawn = generate!("random", |k: u32| k in 0..100_000)
        .next()
        .unwrap();
    if drawn % 211 == 17 {
        Err(drawn)
    } else {
        Ok(())
    }
}

#[pbt_property(cert = "height 6")]
#[should_panic]
fn draws_exhaustively(_xs: Vec<u8>) -> Result<(), u32> {
    rare_draw()
}

#[pbt_property(cert = "random", cases = 100_000)]
#[should_panic]
fn draws_at_random(_flag: bool) -> Result<(), u32> {
    rare_draw()
}

#[test]
fn the_report_is_the_same_on_any_number_of_threads() {
    for name in [
        "rare_exhaustive",
        "rare_random",
        "rare_automatic",
        "draws_exhaustively",
        "draws_at_random",
    ] {
        let on = |threads| {
            run_with(
                name,
                Overrides {
                    threads: Some(threads),
                    ..Overrides::default()
                },
            )
        };
        let alone = on(1);
        assert!(!values(&alone).is_empty());
        for threads in [2, 3, 4, 8] {
            assert_eq!(on(threads).report(), alone.report());
        }
    }
}

#[pbt_property(cert = "height 1", given = n in 0..3)]
fn mostly_discarded(n: u8) {
    assume!(n == 1);
}

fn shards(name: &str) -> Vec<Outcome> {
    (1..=8)
        .map(|i| {
            run_with(
                name,
                Overrides {
                    shard: Shard::new(i, 8),
                    ..Overrides::default()
                },
            )
        })
        .collect()
}

fn passes(outcome: &Outcome) -> bool {
    matches!(outcome.verdict, Verdict::Passed(_))
}

#[test]
fn a_shard_that_tests_nothing_passes_if_another_tests_something() {
    let outcomes = shards("mostly_discarded");
    assert!(outcomes.iter().all(passes));
    assert_eq!(
        outcomes
            .iter()
            .map(|outcome| outcome.counts.cases)
            .sum::<u64>(),
        3
    );
}

#[test]
fn sharding_does_not_hide_a_search_that_tests_nothing() {
    assert!(!shards("no_proof").iter().any(passes));
    assert!(!shards("all_discarded").iter().all(passes));
}

#[test]
fn statistics_are_the_same_on_any_number_of_threads() {
    let on = |threads| {
        run_with(
            "automatic",
            Overrides {
                threads: Some(threads),
                stats: true,
                ..Overrides::default()
            },
        )
    };
    assert_eq!(on(1).statistics().unwrap(), on(3).statistics().unwrap());
}
