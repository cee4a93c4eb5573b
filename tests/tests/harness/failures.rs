//! From a failing case to its report.

use std::fmt;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use pbt_harness::__private::{Overrides, Shrinking};
use pbt_harness::prelude::*;

use crate::{assert_never_says, assert_says, run, run_with, values};

spec! {
    rel small(u32);
    small(n) :- n < 100;
}

#[pbt_property(cert = "random", given = n in 0..100_000)]
#[should_panic(expected = "of the")]
fn two_bugs(n: u32) {
    assert!(n < 50_000, "the first of the bugs");
    assert!(n < 10, "the second of the bugs");
}

#[test]
fn one_bug_never_shrinks_into_another() {
    let mut found = Vec::new();
    for seed in 0..20 {
        let outcome = run_with(
            "two_bugs",
            Overrides {
                seed: Some(seed),
                ..Overrides::default()
            },
        );
        let is_first = outcome.report().contains("the first");
        assert_eq!(values(&outcome), [if is_first { "50000" } else { "10" }]);
        assert_eq!(
            outcome
                .report()
                .matches("panicked at tests/tests/harness/failures.rs:")
                .count(),
            1
        );
        found.push(is_first);
    }
    assert!(found.contains(&true) && found.contains(&false));
}

#[pbt_property(cert = "random", given = n in 0..100_000)]
#[should_panic(expected = "is too")]
fn two_errors(n: u32) -> Result<(), String> {
    match n {
        50_000.. => Err(format!(
            "{n} is too long for \"{}\"",
            "x".repeat(n as usize % 7)
        )),
        10.. => Err(format!("{} is too short", n + 1)),
        _ => Ok(()),
    }
}

#[test]
fn errors_that_differ_in_their_words_are_different_failures() {
    let minimum = |seed| {
        let outcome = run_with(
            "two_errors",
            Overrides {
                seed: Some(seed),
                ..Overrides::default()
            },
        );
        values(&outcome)[0].clone()
    };
    let minima: std::collections::BTreeSet<String> = (0..20).map(minimum).collect();
    assert!(minima.iter().eq(["10", "50000"]), "{minima:?}");
}

#[pbt_property(cert = "sized 20..=40")]
#[should_panic(expected = "xs = [None, None]\n    name = \"\"")]
fn an_error_that_quotes_its_case_still_shrinks(
    xs: Vec<Option<u8>>,
    name: String,
) -> Result<(), String> {
    if xs.len() < 2 {
        Ok(())
    } else {
        Err(format!("cannot store {xs:?} as {name}"))
    }
}

#[test]
fn shrinking_that_runs_out_of_time_says_so() {
    let outcome = run_with(
        "two_bugs",
        Overrides {
            shrink_time: Some(Duration::ZERO),
            ..Overrides::default()
        },
    );
    assert_eq!(
        outcome.counterexample().unwrap().shrinking,
        Shrinking::TimedOut { steps: 0 }
    );
    assert_says(&outcome, "the best so far");
}

#[derive(Debug)]
struct OnlyDebug;

struct OnlyDisplay;

impl fmt::Display for OnlyDisplay {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str("line one\nline two")
    }
}

#[pbt_property]
#[should_panic(expected = "the body returned an error: OnlyDebug")]
fn an_error_may_have_only_debug() -> Result<(), OnlyDebug> {
    Err(OnlyDebug)
}

#[pbt_property]
#[should_panic = "line one\nline two"]
fn an_error_may_have_only_display() -> Result<bool, OnlyDisplay> {
    Err(OnlyDisplay)
}

#[pbt_property]
#[should_panic(expected = "the body returned false")]
fn ok_false_fails() -> Result<bool, Box<dyn std::error::Error>> {
    Ok(false)
}

#[pbt_property]
#[should_panic(expected = "not text")]
fn a_panic_may_carry_anything() {
    std::panic::panic_any(OnlyDebug)
}

#[pbt_property(given = n in 5..10)]
#[ignore = "fails only once, so only the test that names it runs it"]
fn fails_once(n: u8) -> bool {
    static HAS_FAILED: AtomicBool = AtomicBool::new(false);
    n != 7 || HAS_FAILED.swap(true, Ordering::Relaxed)
}

#[test]
fn a_failure_that_does_not_repeat_is_flaky() {
    let outcome = run("fails_once");
    assert_eq!(values(&outcome), ["7"]);
    assert_says(&outcome, "flaky");
}

#[pbt_property(given = n in 0..3)]
#[should_panic(expected = "n = 1")]
fn draws_in_the_body(n: u8) -> bool {
    let drawn = generate!("random", |x: u64| x in 0..1_000_000)
        .next()
        .unwrap();
    n != 1 || drawn == 123_456
}

#[pbt_property(given = n in 0..200)]
#[should_panic(expected = "small(100) has no proof")]
fn returns_holds(n: u32) -> bool {
    holds!(small(n))
}

#[pbt_property(given = n in 0..200)]
#[should_panic(expected = "small(100) has no proof")]
fn asserts_holds(n: u32) {
    assert!(holds!(small(n)), "with a message of its own");
}

#[pbt_property(given = n in 100..200)]
#[should_panic]
fn panics_after_holds(n: u32) {
    let is_small = holds!(small(n));
    assert_eq!(u32::from(is_small), n);
}

#[pbt_property(given = n in 100..200)]
#[should_panic]
fn denies_holds(n: u32) -> bool {
    let zero = 0;
    !holds!(small(n)) && !holds!(small(zero))
}

#[test]
fn a_false_holds_is_not_blamed_for_another_cause() {
    for name in ["panics_after_holds", "denies_holds"] {
        let outcome = run(name);
        assert_eq!(values(&outcome), ["100"]);
        assert_never_says(&outcome, "has no proof");
    }
}

#[derive(Term)]
struct Unruly(bool);

impl fmt::Debug for Unruly {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        assert!(self.0, "cannot print");
        formatter.write_str("\x1b[2J")
    }
}

#[pbt_property]
#[should_panic(expected = "a = \\u{1b}[2J\n    b = <cannot be shown")]
fn debug_cannot_spoil_the_report(a: Unruly, b: Unruly) -> bool {
    !a.0 || b.0
}

#[derive(Debug, Term)]
enum Nat {
    Z,
    S(Box<Nat>),
}

spec! {
    rel depth(u32, Nat);
    depth(0, Nat::Z);
    depth(n, Nat::S(inner)) :- n > 0, depth(n - 1, inner);
}

#[pbt_property(cert = "sze 200000 _", given = depth(100_000, deep))]
#[ignore = "a test runs it by name, with a short time for shrinking"]
fn deep_value(deep: Nat) -> bool {
    matches!(deep, Nat::Z)
}

#[test]
fn a_deep_value_is_printed_dropped_and_abridged() {
    let outcome = run_with(
        "deep_value",
        Overrides {
            shrink_time: Some(Duration::ZERO),
            ..Overrides::default()
        },
    );
    assert_eq!(values(&outcome)[0].len(), 300_001);
    assert!(outcome.report().len() < 20_000);
    assert_says(&outcome, "more lines");
}

macro_rules! overflows {
    ($name:ident, $argument:ident: $ty:ty, $cert:literal, $cases:expr, $expected:expr) => {
        #[pbt_property(cert = $cert, given = $argument > 0, cases = $cases)]
        #[should_panic(expected = $expected)]
        fn $name($argument: $ty) -> bool {
            $argument.checked_mul(2).is_some()
        }
    };
}

overflows!(written_by_a_macro, n: u8, "random", 500, "n = 128");

#[derive(Debug, Term)]
pub enum Exp {
    #[term(var)]
    Var(usize),
    App(Box<Exp>, Box<Exp>),
    Lam(#[term(binds)] Box<Exp>),
}

spec! {
    rel closed(Exp);
    closed(Exp::App(m, n)) :- closed(m), closed(n);
    closed(Exp::Lam(m)) :- forall |x| closed(x) => closed(m(x));

    rel len<T>(Vec<T>, usize);
    len([], 0);
    len([_, ..rest], n + 1) :- len(rest, n);
}

#[pbt_property(cert = "sized 10..=20", given = closed(e))]
#[should_panic(expected = "dangling variable")]
fn drops_a_binder(e: Exp) -> bool {
    let Exp::Lam(body) = e else { return true };
    holds!(closed(body))
}

#[test]
fn a_dangling_variable_is_a_failure_at_the_query_and_shrinks() {
    let outcome = run("drops_a_binder");
    assert_eq!(values(&outcome), ["Lam(Var(0))"]);
    assert_says(&outcome, "panicked at tests/tests/harness/failures.rs:");
}

#[pbt_property(given = (len(numbers, 1), len(flags, 1)))]
#[should_panic(expected = "len([false], 2) has no proof")]
fn at_two_types(numbers: Vec<u8>, flags: Vec<bool>) -> bool {
    holds!(len(numbers, 1), len(flags, 2))
}

#[test]
fn a_generic_relation_is_shown_by_its_name_at_every_type() {
    let outcome = run("at_two_types");
    for atom in [" len([0], 1)", " len([false], 1)", " len([false], 2)"] {
        assert_says(&outcome, atom);
    }
    let cert = Some(outcome.counterexample().unwrap().certificate.clone());
    let again = run_with(
        "at_two_types",
        Overrides {
            cert,
            ..Overrides::default()
        },
    );
    assert_eq!(values(&again), values(&outcome));
}

#[pbt_property(cert = "sized 30..=40", seed = 1)]
#[should_panic(expected = "flags = [Some(true)]")]
fn an_error_that_lists_other_data_is_shrunk(flags: Vec<Option<bool>>) -> Result<(), String> {
    let mut sorted = flags;
    sorted.sort();
    match sorted.last() {
        Some(Some(true)) => Err(format!("got {sorted:?}")),
        _ => Ok(()),
    }
}

#[pbt_property]
#[should_panic(expected = "false")]
fn a_body_that_gives_no_message_is_expected_by_its_result(n: u8) -> bool {
    n < 5
}
