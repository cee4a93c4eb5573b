//! Every draw ends, and a `given` with no proof gets a truthful answer.

use pbt_examples::paper::lists::Nat::{self, *};
use pbt_harness::__private::{Overrides, Property, Verdict};
use pbt_harness::prelude::*;
use pbt_harness::relations::steps;

use crate::sample::{assert_within, cases, drawn, share};
use Packet::*;

#[derive(Debug, Term)]
struct Stream(u8, Box<Stream>);

#[derive(Debug, Term)]
enum Bush {
    Twig,
    Fork(Box<Bush>, Box<Bush>, Box<Bush>, Box<Bush>),
}

spec! {
    rel even(Nat);
    even(Z);
    even(S(S(n))) :- even(n);

    rel odd(Nat);
    odd(S(n)) :- even(n);
}

#[pbt_property(given = (x < y, y < x))]
#[ignore = "has no case, and a test runs it by name"]
fn crossed(x: i64, y: i64) -> bool {
    x == y
}

#[pbt_property(given = (even(n), odd(n)))]
#[ignore = "has no case, and a test runs it by name"]
fn even_and_odd(n: Nat) -> bool {
    n == Z
}

#[pbt_property(given = (any(x), if { *x == 0x1234_5678_9abc }))]
#[ignore = "has a case that is too rare, and a test runs it by name"]
fn needle(x: u64) -> bool {
    x > 0
}

#[pbt_property]
#[ignore = "has no case, and a test runs it by name"]
fn endless(stream: Stream) -> bool {
    stream.0 == stream.1.0
}

/// The errors of a property under each random certificate.
fn errors(name: &str) -> [String; 3] {
    ["auto", "random", "sized 1..=100"].map(|cert| {
        let outcome = Property::find(name).unwrap().run(&Overrides {
            seed: Some(1),
            cert: Some(cert.to_owned()),
            ..Overrides::default()
        });
        match outcome.verdict {
            Verdict::Error(error) => error.message,
            _ => panic!("{name} under {cert}: {}", outcome.report()),
        }
    })
}

#[test]
fn constraints_that_cannot_be_met_have_no_proof() {
    for error in errors("crossed") {
        assert!(error.contains("has no proof"), "{error}");
    }
}

#[test]
fn a_search_that_gives_up_does_not_claim_that_there_is_no_proof() {
    for error in [errors("even_and_odd"), errors("needle")].concat() {
        assert!(error.contains("cannot decide"), "{error}");
    }
}

#[test]
fn a_type_with_no_finite_value_is_named() {
    for error in errors("endless") {
        assert!(error.contains("`Stream` has no finite value"), "{error}");
    }
}

#[test]
fn draws_end_though_the_rules_branch_faster_than_they_stop() {
    let bushes = generate!("random", |b: Bush| any(b)).seed(1).take(100);
    let twigs: Vec<usize> = bushes
        .map(|b| format!("{b:?}").matches("Twig").count())
        .collect();
    assert_eq!(twigs.len(), 100);
    assert!(
        twigs.contains(&1) && twigs.iter().any(|&count| count > 100),
        "{twigs:?}"
    );
}

#[derive(Debug, Clone, Copy, PartialEq, Term)]
enum Packet {
    Send,
    Acknowledge,
    Close,
}

spec! {
    rel window((bool, u32), Packet, (bool, u32));
    window((true, n), Send, (true, n + 1)) :- n < 8;
    window((is_open, n + 1), Acknowledge, (is_open, n));
    window((true, n), Close, (false, n));

    rel session(bool, u32, Vec<Packet>);
    session(_, _, []);
    session(true, n, [Send, ..rest]) :- n < 8, session(true, n + 1, rest);
    session(is_open, n + 1, [Acknowledge, ..rest]) :- session(is_open, n, rest);
    session(true, n, [Close, ..rest]) :- session(false, n, rest);
}

#[test]
fn a_step_that_closes_a_script_mostly_comes_late() {
    let by_steps = cases!(1_000, |all: Vec<Packet>| steps(window(..), (true, 0), all));
    for scripts in [
        by_steps,
        cases!(1_000, |all: Vec<Packet>| session(true, 0, all)),
    ] {
        assert!(scripts.iter().filter(|it| it.len() >= 64).count() >= 5);
        assert_within(share(drawn(&scripts), |it| it.contains(&Close)), 30..=90);
        assert_within(share(drawn(&scripts), |it| it[..] == [Close]), 1..=30);
    }
}
