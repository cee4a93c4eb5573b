//! A report shows where the library was called, and not how it works.

use pbt_core::run::Prepared;
use pbt_harness::prelude::*;
use pbt_harness::relations::*;
use pbt_tests::{prepared, start};

spec! {
    rel small(u8);
    small(n) :- n < 2;

    rel adds(u8, u8, u8);
    adds(state, op, state + op) :- small(op);
}

/// The derivation of the first case, which its own certificate gives again.
fn derivation(query: &Prepared) -> Vec<String> {
    let lines = |certificate: &str| {
        let mut solver = start(query, certificate, Default::default()).unwrap();
        assert!(solver.advance(&[]).unwrap());
        let certified = solver.certified(&[]).unwrap();
        (
            certified.derivation().to_vec(),
            certified.certificate().to_owned(),
        )
    };
    let (first, certificate) = lines("height 9");
    assert_eq!(lines(&certificate).0, first);
    Vec::from_iter(
        first
            .iter()
            .map(|line| " ".repeat(line.depth as usize) + &line.text),
    )
}

#[test]
fn a_relation_has_one_line_with_the_users_atoms_below_it() {
    let query = prepared!(|xs| (length(xs, 2), rising(xs), all(small(..), xs)));
    let expected = [
        "length([0, 1], 2)",
        "rising([0, 1])",
        "all(small(..), [0, 1])",
        " small(0)",
        " small(1)",
    ];
    assert_eq!(derivation(&query), expected);
    let query = prepared!(|text| (matches(text, r"\w\d"), text.len() == 2));
    assert_eq!(
        derivation(&query),
        [r#"matches("a0", "\\w\\d")"#, r#"len("a0", 2)"#]
    );
}

#[test]
fn steps_has_one_line_an_operation() {
    let query = prepared!(|ops| (ops == [1, 0, 1], steps(adds(..), 5, ops)));
    assert_eq!(
        derivation(&query),
        ["steps from 5", " 1. 1  →  6", " 2. 0  →  6", " 3. 1  →  7"]
    );
}

#[pbt_property(given = length(xs, 3))]
#[should_panic(expected = "sorted([0, 1, 0]) has no proof\n    └─ 1 <= 0 is false")]
fn a_failed_check_names_the_relation_and_the_comparison(xs: Vec<u8>) -> bool {
    xs[0] > 0 || holds!(sorted(xs))
}
