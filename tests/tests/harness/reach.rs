//! What a pass says of its cases, and the draws that replace discarded ones.

use std::collections::{BTreeMap, HashSet};
use std::sync::Mutex;

use pbt_harness::__private::{Outcome, Overrides, Shard};
use pbt_harness::prelude::*;

use crate::{assert_says, run, run_with, values};

#[derive(Debug, Clone, PartialEq, Eq, Hash, Term)]
enum Lambda {
    #[term(var)]
    Var(usize),
    Abs(#[term(binds)] Box<Lambda>),
    App(Box<Lambda>, Box<Lambda>),
}

type Case = (Vec<bool>, i128, Lambda);
static SEEN: Mutex<Vec<Case>> = Mutex::new(Vec::new());

#[pbt_property(cert = "random <c> height 4", given = n in -1..=1)]
#[ignore = "the test below runs it, and must be alone in that"]
fn remembers(flags: Vec<bool>, n: i128, term: Lambda) {
    assume!(n != 0);
    SEEN.lock().unwrap().push((flags, n, term));
}

#[test]
fn a_pass_counts_the_distinct_cases_that_the_body_tested() {
    let outcome = run("remembers");
    let seen = SEEN.lock().unwrap();
    let distinct = seen.iter().collect::<HashSet<_>>().len();
    let longest = seen.iter().map(|case| case.0.len()).max().unwrap();
    assert!((20..900).contains(&distinct), "{distinct}");
    assert_says(
        &outcome,
        &format!(
            "; {distinct} distinct, with flags up to {longest} elements, n in -1..=1, term up"
        ),
    );
}

#[pbt_property(given = (
    let text = { "héé".to_owned() },
    let map = { BTreeMap::from([(1u8, 2u8), (3, 4)]) },
    pair == (Some(1), 2),
    letter in 'a'..='c',
))]
fn of_each_kind(text: String, map: BTreeMap<u8, u8>, pair: (Option<u8>, u8), letter: char) {
    let _ = (text, map, pair, letter);
}

#[test]
fn each_kind_of_argument_has_its_measure() {
    assert_says(
        &run("of_each_kind"),
        "3 distinct, with text up to 3 characters, map up to 2 keys, pair up to 4 nodes, letter in 'a'..='c'",
    );
}

#[pbt_property]
fn of_any_float(x: f64) {
    let _ = x;
}

#[test]
fn nan_is_no_end_of_a_span() {
    assert_says(&run("of_any_float"), "x in -inf..=inf");
}

#[pbt_property(cert = "height 1", given = (_a in 0..150, _b in 0..100))]
fn many_pairs(_a: u8, _b: u8) {}

#[pbt_property]
fn one_in_four(n: u64, xs: Vec<u8>) {
    assume!(n.wrapping_add(xs.len() as u64) % 4 == 1);
}

#[pbt_property]
fn only_long(xs: Vec<u8>) {
    assume!(xs.len() > 6);
}

#[pbt_property(cert = "random", given = n in 1_000_000..1_060_000)]
#[ignore = "it fails on most seeds, but not on all"]
fn fails_after_many_discards(n: u32, salt: u64) -> bool {
    let hash = (u64::from(n) ^ salt).wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 40;
    assume!(hash % 8 == 1);
    hash % 1_600 != 1
}

fn on(name: &str, threads: usize, seed: u64) -> Outcome {
    let overrides = Overrides {
        threads: Some(threads),
        seed: Some(seed),
        ..Overrides::default()
    };
    run_with(name, overrides)
}

#[test]
fn a_long_run_measures_its_first_cases() {
    assert_says(&run("many_pairs"), "of the first 10,000, 10,000 distinct");
}

#[test]
fn the_line_is_the_same_on_any_number_of_threads() {
    for name in ["many_pairs", "one_in_four"] {
        let alone = on(name, 1, 1).report();
        for threads in [2, 4, 8] {
            assert_eq!(on(name, threads, 1).report(), alone);
        }
    }
}

#[test]
fn discards_do_not_use_up_a_default_run() {
    for name in ["one_in_four", "only_long"] {
        let outcome = run(name);
        assert_says(&outcome, "passed 1,000 cases");
        assert_eq!(outcome.counts.cases, 1_000 + outcome.counts.discarded);
    }
}

#[test]
fn they_do_use_up_the_cases_that_were_asked_for() {
    let overrides = Overrides {
        cases: Some(1_000),
        ..Overrides::default()
    };
    assert_eq!(run_with("one_in_four", overrides).counts.cases, 1_000);
}

#[test]
fn each_shard_replaces_its_own_discards() {
    for number in 1..=3 {
        let overrides = Overrides {
            shard: Shard::new(number, 3),
            threads: Some(2),
            ..Overrides::default()
        };
        let counts = run_with("one_in_four", overrides).counts;
        assert!((333..=334).contains(&(counts.cases - counts.discarded)));
    }
}

#[test]
fn a_failure_among_the_further_draws_is_the_same_on_any_number_of_threads() {
    let name = "fails_after_many_discards";
    let late = (1..200).find(|&seed| on(name, 1, seed).counts.cases > 1_000);
    let seed = late.expect("some seed fails late");
    let alone = on(name, 1, seed);
    assert!(!values(&alone).is_empty());
    assert_eq!(on(name, 4, seed).report(), alone.report());
}
