//! Errors of the run, which are neither a pass nor a counterexample.

use std::panic::catch_unwind;

use pbt_harness::__private::{Counts, RunError, Verdict};
use pbt_harness::prelude::*;

use crate::{assert_says, run};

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

#[test]
fn a_run_that_tests_nothing_fails_and_says_why() {
    error(
        "no_proof",
        "`given` has no proof within the bounds of `height 1`",
    );
    error("no_solution", "`when` has no solution");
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
