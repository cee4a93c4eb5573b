//! Large proofs, on a stack that recursion on their size would overflow.

use pbt_core::run::Prepared;
use pbt_harness::prelude::*;
use pbt_tests::{on_stack, prepared};

use crate::rules::*;
use crate::running::cases;

spec! {
    /// Assumes and then uses `n` linear tokens, each under a fresh constant.
    rel nested(u32);
    rel held(Exp);
    nested(0);
    nested(n + 1) :- forall |x| held(x) -o (nested(n), held(x));

    rel doubled(u32, Exp, Exp);
    doubled(0, e, e);
    doubled(n + 1, e, result) :- doubled(n, App(e, e), result);

    rel spelt(u32, Vec<char>);
    spelt(0, []);
    spelt(n + 1, ['\'', ..rest]) :- spelt(n, rest);
}

/// Checks that `certificate` admits one proof, which has `steps` steps, linear text, and pastes back.
fn check(query: Prepared, certificate: &str, steps: usize) {
    let certificate = certificate.to_owned();
    let test = move || {
        let found = cases(&query, &certificate).unwrap();
        let [case] = &found[..] else {
            panic!("{} cases", found.len());
        };
        assert_eq!(case.derivation.len(), steps);
        assert!(case.derivation.iter().all(|line| line.text.len() < 300));
        assert!(case.certificate.len() < 150 * steps);
        assert!(cases(&query, &case.certificate).unwrap() == found);
    };
    on_stack(256 << 10, test);
}

#[test]
fn a_long_list() {
    check(
        prepared!(|l| countdown(100_000, l)),
        "height 1000000",
        100_001,
    );
}

#[test]
fn a_long_string() {
    let query = prepared!(|text| exists | l | (spelt(5_000, l), chars(text, l)));
    check(query, "height 1000000", 5_001);
}

#[test]
fn a_deep_context() {
    let assume = |n: u32| format!("choose right term {n} ab binary ");
    let assumptions: String = (0..50_000).rev().map(assume).collect();
    let uses = "choose left empty ".repeat(50_000);
    let certificate = format!("max (binary {assumptions}{uses}empty empty)");
    check(prepared!(|| nested(50_000)), &certificate, 100_001);
}

#[test]
fn a_witness_that_is_exponential_as_a_tree() {
    check(
        prepared!(|| forall | x | exists | e | doubled(14, x, e)),
        "height 20",
        15,
    );
}
