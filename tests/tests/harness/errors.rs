//! Errors of the run, which are neither a pass nor a counterexample.

use std::panic::catch_unwind;

use pbt_harness::__private::{Counts, Overrides, RunError, Verdict};
use pbt_harness::prelude::*;

use crate::{assert_never_says, assert_says, run, run_with};

spec! {
    /// Holds for 0 to 2, and loops on anything else.
    rel settles(u8);
    settles(n) :- n < 3;
    settles(n) :- n >= 3, settles(n);
}

#[track_caller]
fn error(name: &str, expected: &str) -> RunError {
    let outcome = run(name);
    assert_says(&outcome, expected);
    match outcome.verdict {
        Verdict::Error(error) => error,
        _ => panic!("no error in:\n{}", outcome.report()),
    }
}

#[pbt_property(cert = "height 1", given = (n in 0..5, n > 7))]
#[ignore = "ends in an error, and a test runs it by name"]
fn no_proof(n: u8) -> bool {
    n > 7
}

#[pbt_property(cert = "height 1", given = n in 0..5, when = n > 7)]
#[ignore = "ends in an error, and a test runs it by name"]
fn no_solution(n: u8) -> bool {
    n > 7
}

#[pbt_property(cert = "height 1", given = n in 0..5)]
#[ignore = "ends in an error, and a test runs it by name"]
fn all_discarded(n: u8) {
    assume!(n > 7);
}

#[pbt_property(cert = "sze 1 _", given = n in 5..9, when = _xs.len() == n)]
#[ignore = "ends in an error, and a test runs it by name"]
fn no_room(n: usize, _xs: Vec<Option<u8>>) -> bool {
    n > 0
}

#[test]
fn a_run_that_tests_nothing_fails_and_says_why() {
    error("no_proof", "`given` has no proof at all");
    error("no_solution", "`when` has no solution");
    error("no_room", "leaves more open than `sze 1 _` has room for");
    error("all_discarded", "every case (5) was discarded by `assume!`");
}

#[pbt_property(cert = "height 1", given = n in 0..5, fuel = 1_000)]
#[ignore = "ends in an error, and a test runs it by name"]
fn loops_in_the_body(n: u8) -> bool {
    holds!(settles(n))
}

#[pbt_property(cert = "height 1", given = n in 0..5, fuel = 1_000)]
#[ignore = "ends in an error, and a test runs it by name"]
fn catches_its_panics(n: u8) {
    let _ = catch_unwind(|| holds!(settles(n)));
}

#[pbt_property(cert = "height 1", given = n in 0..5, when = settles(n), fuel = 1_000)]
#[ignore = "ends in an error, and a test runs it by name"]
fn loops_in_when(n: u8) -> bool {
    n < 3
}

#[test]
fn running_out_of_fuel_names_the_relation_and_the_case() {
    assert_eq!(error("loops_in_the_body", "settles").values, ["3"]);
    assert_eq!(error("catches_its_panics", "settles").values, ["3"]);
    assert_eq!(error("loops_in_when", "settles").values, ["3"]);
}

#[pbt_property(cert = "height 1", given = n in 0..5, fuel = 1_000, out_of_fuel = discard)]
fn discards_in_the_body(n: u8) -> bool {
    assume!(n != 0);
    holds!(settles(n))
}

#[pbt_property(cert = "height 1", given = n in 0..5, when = settles(n), fuel = 1_000, out_of_fuel = discard)]
fn discards_in_when(n: u8) -> bool {
    catch_unwind(|| assume!(n != 0)).is_ok()
}

#[test]
fn discards_are_counted() {
    for name in ["discards_in_the_body", "discards_in_when"] {
        let outcome = run(name);
        assert_eq!(
            outcome.counts,
            Counts {
                cases: 5,
                discarded: 1,
                out_of_fuel: 2
            }
        );
        assert_says(
            &outcome,
            "passed 2 cases: the bounded space was covered but for what ran out of fuel",
        );
    }
}

#[pbt_property(cert = "height 1", given = (n in 0..5, if { 6 / (3 - *n) > 0 }))]
#[ignore = "ends in an error, and a test runs it by name"]
fn panics_in_a_goal(n: u8) -> bool {
    n < 3
}

#[test]
fn a_panic_outside_the_body_is_no_counterexample() {
    assert_eq!(error("panics_in_a_goal", "divide by zero").values, ["3"]);
}

#[test]
#[should_panic(expected = "no case to discard")]
fn assume_needs_a_property() {
    label!("ignored", 1);
    assume!(std::hint::black_box(false));
}

#[pbt_property(cert = "height 1", given = n in 0..5)]
#[ignore = "ends in an error, and a test runs it by name"]
fn assumes_on_another_thread(n: u8) {
    std::thread::spawn(move || assume!(n != 2)).join().unwrap();
}

#[test]
fn an_error_on_a_thread_of_the_body_is_no_counterexample() {
    assert_eq!(
        error(
            "assumes_on_another_thread",
            "on a thread that the body started"
        )
        .values,
        ["2"]
    );
}

spec! {
    rel forgotten(u8);

    rel baseless(Vec<u8>);
    baseless([_, ..rest]) :- baseless(rest);

    rel countdown(u8);
    countdown(0);
    countdown(n + 1) :- countdown(n);
}

#[pbt_property(given = forgotten(_n) || baseless(_))]
#[ignore = "ends in an error, and a test runs it by name"]
fn unprovable(_n: u8) {}

#[pbt_property(given = (_a < _b, _b < _a, forgotten(1) => forgotten(1)))]
#[ignore = "ends in an error, and a test runs it by name"]
fn contradictory(_a: u8, _b: u8) {}

#[pbt_property(given = countdown(5))]
fn six_steps() {}

#[test]
fn no_proof_at_all_is_told_from_none_within_the_bounds() {
    let under = |name, cert: &str| {
        let cert = Some(cert.to_owned());
        run_with(
            name,
            Overrides {
                cert,
                ..Overrides::default()
            },
        )
    };
    for cert in ["auto", "height 4", "random"] {
        let outcome = under("unprovable", cert);
        assert_says(&outcome, "`given` has no proof at all");
        assert_says(&outcome, "`forgotten` has no rules");
        assert_says(&outcome, "`baseless` (tests/tests/harness/errors.rs:");
        assert_says(&outcome, "lacks a base case");
        let outcome = under("contradictory", cert);
        assert_says(&outcome, "`given` has no proof at all");
        assert_never_says(&outcome, "`forgotten`");
    }
    for cert in ["height 3", "sze 3 _", "sze 9 0", "random <c> height 3"] {
        let outcome = under("six_steps", cert);
        assert_says(&outcome, "`given` has no proof within the bounds");
        assert_never_says(&outcome, "simplest values");
    }
    assert_says(
        &under("past_the_window", "height 4"),
        "only their simplest values",
    );
}

#[pbt_property(given = if { *_n > 20 })]
#[ignore = "a test runs it by name"]
fn past_the_window(_n: u8) {}
