//! How many cases run, and what a pass claims.

use std::time::Duration;

use pbt_harness::__private::{Coverage, Overrides, Property, Verdict};
use pbt_harness::prelude::*;

use crate::{assert_never_says, assert_says, run, run_with};

#[pbt_property(cert = "height 1", given = _n in 0..2_500)]
fn exhaustive(_n: u32) {}

#[pbt_property(cert = "random")]
fn random(_n: u64) {}

#[pbt_property]
fn automatic(_xs: Vec<u8>) {}

#[pbt_property]
fn no_arguments() {}

const FEW: u64 = 7;

#[pbt_property(cases = FEW, seed = 99, time = "1h")]
fn with_options(_n: u64) {}

#[test]
fn an_exhaustive_run_goes_to_its_end() {
    let outcome = run("exhaustive");
    assert_eq!(outcome.counts.cases, 2_500);
    assert!(matches!(
        outcome.verdict,
        Verdict::Passed(Coverage::Complete)
    ));
    assert_eq!(run("no_arguments").counts.cases, 1);
}

#[test]
fn an_exhaustive_run_cut_short_claims_no_completeness() {
    for threads in [1, 3] {
        let overrides = Overrides {
            cases: Some(2_499),
            threads: Some(threads),
            ..Overrides::default()
        };
        let outcome = run_with("exhaustive", overrides);
        assert_eq!(outcome.counts.cases, 2_499);
        assert!(matches!(
            outcome.verdict,
            Verdict::Passed(Coverage::CutShort)
        ));
        assert_says(&outcome, "cut short");
    }
}

#[test]
fn random_runs_stop_at_a_thousand_cases() {
    for name in ["random", "automatic"] {
        let outcome = run(name);
        assert_eq!(outcome.counts.cases, 1_000);
        assert!(matches!(
            outcome.verdict,
            Verdict::Passed(Coverage::Sampled { .. })
        ));
    }
}

#[pbt_property(cert = "random", time = "1h")]
#[ignore = "counts its cases, so only the test that names it runs it"]
fn fails_late(_n: u64) -> bool {
    static CASES: std::sync::atomic::AtomicU32 = std::sync::atomic::AtomicU32::new(0);
    CASES.fetch_add(1, std::sync::atomic::Ordering::Relaxed) < 1_500
}

#[test]
fn time_alone_lifts_the_cap_on_cases_and_ends_the_run() {
    assert_eq!(run("fails_late").counts.cases, 1_501);
    let overrides = Overrides {
        time: Some(Duration::from_millis(50)),
        ..Overrides::default()
    };
    assert!(run_with("random", overrides).counterexample().is_none());
}

#[test]
fn options_are_used_unless_overridden() {
    let outcome = Property::find("with_options")
        .unwrap()
        .run(&Overrides::default());
    assert_eq!((outcome.counts.cases, outcome.seed), (7, 99));
    let outcome = run_with(
        "with_options",
        Overrides {
            cases: Some(3),
            ..Overrides::default()
        },
    );
    assert_eq!((outcome.counts.cases, outcome.seed), (3, 1));
}

#[test]
fn a_property_is_found_by_whole_segments_of_its_path() {
    assert!(Property::find("harness::effort::automatic").is_ok());
    assert!(Property::find("matic").is_err());
}

/// Admits this many steps.
#[derive(Clone)]
struct Allowance(u32);

impl Fpc for Allowance {
    fn backchain(&mut self, _: &pbt_harness::Step<'_>) -> bool {
        self.0.checked_sub(1).map(|left| self.0 = left).is_some()
    }
}

#[pbt_property(cert = "height 9", with = Allowance(3))]
#[should_panic(expected = "xs = [0, 0]")]
fn with_a_certificate(xs: Vec<u8>) -> bool {
    xs.len() < 2
}

#[pbt_property(cert = "height 9", with = Allowance(2))]
fn with_a_tighter_certificate(xs: Vec<u8>) -> bool {
    xs.len() < 2
}

#[test]
fn a_spelled_out_certificate_runs_its_case_whatever_with_admits() {
    let first = run("with_a_certificate");
    let cert = Some(first.counterexample().unwrap().certificate.clone());
    let again = run_with(
        "with_a_tighter_certificate",
        Overrides {
            cert,
            ..Overrides::default()
        },
    );
    assert_eq!(
        (again.counts.cases, crate::values(&again)),
        (1, crate::values(&first))
    );
}

#[pbt_property(cert = "height 3")]
fn unconfined(n: u8) -> bool {
    n < 10
}

#[pbt_property]
fn few_values(_flag: bool, _other: Option<bool>) {}

#[test]
fn a_complete_run_says_if_scalars_took_only_their_simplest_values() {
    assert_says(
        &run("unconfined"),
        "covered completely, though unconfined scalars took only their simplest values",
    );
    for name in ["exhaustive", "few_values"] {
        assert_says(&run(name), "covered completely");
        assert_never_says(&run(name), "simplest");
    }
}

#[pbt_property(cert = "random", cases = 40, given = (_n in 0..1_000_000, if { rare(*_n) }))]
fn seldom_drawn(_n: u32) {}

/// Lets only the first few draws through.
fn rare(_: u32) -> bool {
    thread_local!(static CALLS: std::cell::Cell<u32> = const { std::cell::Cell::new(0) });
    CALLS.replace(CALLS.get() + 1) < 37
}

#[test]
fn draws_that_led_nowhere_are_counted() {
    let outcome = run("seldom_drawn");
    assert_says(&outcome, "passed 37 cases");
    assert_says(&outcome, "; 3 random draws led nowhere");
    assert_never_says(&run("random"), "led nowhere");
}
