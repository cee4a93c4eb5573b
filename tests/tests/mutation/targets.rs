//! `target!` in a run.

use std::cell::Cell;

use pbt_harness::__private::{Outcome, Overrides, Property, Shard, Verdict};
use pbt_harness::prelude::*;
use pbt_harness::relations::{length, member, sorted};
use pbt_harness::{Offer, target};

fn run_with(name: &str, overrides: Overrides) -> Outcome {
    let seed = overrides.seed.or(Some(1));
    (Property::find(name).unwrap()).run(&Overrides { seed, ..overrides })
}

fn run(name: &str) -> Outcome {
    run_with(name, Overrides::default())
}

#[track_caller]
fn assert_says(outcome: &Outcome, expected: &str) {
    assert!(outcome.report().contains(expected), "{}", outcome.report());
}

fn distance(xs: &[u16]) -> u32 {
    let differences = xs.iter().zip([123, 456, 789]).map(|(x, y)| x.abs_diff(y));
    differences.map(u32::from).sum()
}

#[pbt_property(given = (length(xs, 3), sorted(xs)), cases = 5_000, seed = 1)]
#[should_panic(expected = "xs = [121, 456, 789]")]
fn climbs(xs: Vec<u16>) -> bool {
    assert!(xs.len() == 3 && xs.is_sorted());
    target!(-f64::from(distance(&xs)));
    distance(&xs) > 2
}

#[pbt_property(given = (length(xs, 3), sorted(xs)), cases = 5_000, seed = 1)]
fn has_no_score(xs: Vec<u16>) -> bool {
    distance(&xs) > 2
}

#[test]
fn a_failure_that_blind_search_misses_is_found_on_any_threads_and_in_a_child() {
    assert!(matches!(run("has_no_score").verdict, Verdict::Passed(_)));
    for (threads, isolate) in [(1, false), (2, false), (1, cfg!(unix))] {
        let overrides = Overrides {
            threads: Some(threads),
            isolate: Some(isolate),
            cases: Some(20_000),
            ..Overrides::default()
        };
        assert_says(&run_with("climbs", overrides), "xs = [121, 456, 789]");
    }
}

thread_local! {
    static HISTORY: Cell<u64> = const { Cell::new(0) };
}

/// The second score is a hash of the cases so far, so its best tells one run from another.
#[pbt_property(seed = 1)]
fn two_scores(xs: Vec<u8>) {
    target!("sevens", xs.iter().filter(|&&x| x == 7).count().min(30));
    let mix = |hash: u64, &x: &u8| hash.wrapping_mul(31).wrapping_add(x.into());
    HISTORY.set(xs.iter().fold(HISTORY.get(), mix));
    target!("history", HISTORY.get() % 1_000_000_007);
    target!("history", -1);
}

#[test]
fn a_seed_repeats_the_run_and_a_pass_says_the_best() {
    let outcome = run("two_scores");
    assert_says(&outcome, "passed 1,000 cases");
    assert_says(&outcome, r#"; best "sevens" 30; best "history" "#);
    assert_eq!(outcome.warnings(), [""; 0]);
    assert_eq!(outcome.report(), run("two_scores").report());
}

#[test]
fn threads_and_shards_share_the_cases_that_were_asked_for() {
    let cases = |threads, shard| {
        let overrides = Overrides {
            threads: Some(threads),
            shard,
            ..Overrides::default()
        };
        // Which thread meets which parent is a race, and a parent may have no new mutant.
        let outcome = run_with("two_scores", overrides);
        assert!(outcome.abandoned < 20);
        outcome.counts.cases + outcome.abandoned
    };
    assert_eq!(cases(3, None), 1_000);
    assert_eq!(
        cases(1, Shard::new(1, 2)) + cases(2, Shard::new(2, 2)),
        1_000
    );
}

#[pbt_property(cert = "height 1", given = n in 0..10)]
fn enumerated(n: u8) {
    target!(f32::from(n) / 2.0);
}

#[test]
fn another_certificate_keeps_its_cases_and_says_the_best() {
    assert_says(&run("enumerated"), "passed 10 cases");
    assert_says(&run("enumerated"), "; best score 4.5");
}

#[pbt_property(cert = "auto <c> height 6", seed = 1)]
fn mutants_keep_to_the_bounds_of_the_certificate(xs: Vec<u8>) -> bool {
    target!(xs.len());
    xs.len() <= 5
}

#[pbt_property(seed = 1)]
fn a_score_that_grows_with_size_does_not_run_away(xs: Vec<u8>) -> bool {
    target!(xs.len());
    xs.len() <= 700
}

/// Offers only even numbers.
#[derive(Clone)]
struct Even;

impl Fpc for Even {
    fn offer(&self, scalar: &mut Offer<'_>) {
        scalar.values((0..=u8::MAX).step_by(2));
    }
}

#[pbt_property(given = length(xs, 4), with = Even, seed = 1)]
fn mutants_keep_to_the_users_certificate(xs: Vec<u8>) -> bool {
    target!(xs.iter().map(|&x| u32::from(x)).sum::<u32>());
    xs.iter().all(|x| x % 2 == 0)
}

#[pbt_property(given = length(xs, 4), when = member(x, xs), seed = 1)]
fn with_when(xs: Vec<u8>, x: u8) -> bool {
    assume!(x != 200);
    target!(-i32::from(x.abs_diff(200)));
    xs.contains(&x)
}

#[test]
fn mutants_satisfy_when_and_a_discarded_case_has_no_score() {
    assert_says(&run("with_when"), "; best score -1");
}

#[pbt_property]
#[ignore = "ends in an error"]
fn not_a_number(x: u8) {
    target!(f64::from(x) / f64::from(x));
}

#[pbt_property]
#[ignore = "ends in an error"]
fn a_name_a_case(x: u32) {
    target!(x.to_string(), 1);
}

#[test]
fn bad_scores_are_errors_that_name_the_cause() {
    for (name, cause) in [
        ("not_a_number", "is NaN"),
        ("a_name_a_case", "over 64 names"),
    ] {
        let outcome = run(name);
        assert!(matches!(outcome.verdict, Verdict::Error(_)));
        assert_says(&outcome, cause);
    }
    // Outside a property, even this is ignored.
    target!(f64::NAN);
}
