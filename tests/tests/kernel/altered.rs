//! A certificate with one choice or witness changed is accepted just if the search finds it too.

use std::collections::BTreeSet;
use std::ops::Range;

use pbt_core::run::Prepared;
use pbt_tests::prepared;

use crate::rules::*;
use crate::running::{cases, refusal};

/// Where the witnesses of a certificate stand. None here has a string or a named field.
fn witnesses(certificate: &str) -> Vec<Range<usize>> {
    let witness = |(at, keyword): (usize, &str)| {
        let start = at + keyword.len();
        let mut depth = 0;
        let length = certificate[start..].find(|character| {
            depth += i32::from("([".contains(character)) - i32::from(")]".contains(character));
            depth == 0 && character == ' '
        });
        start..start + length.unwrap()
    };
    certificate.match_indices("(term ").map(witness).collect()
}

fn alterations(certificate: &str, others: &BTreeSet<&str>) -> Vec<String> {
    let with = |range: Range<usize>, text: &str| {
        [&certificate[..range.start], text, &certificate[range.end..]].concat()
    };
    let mut altered = Vec::new();
    for (side, other) in [("left", "right"), ("right", "left")] {
        let flip = |(at, _)| with(at..at + side.len(), other);
        altered.extend(certificate.match_indices(side).map(flip));
    }
    for range in witnesses(certificate) {
        let others = others
            .iter()
            .filter(|&&it| it != &certificate[range.clone()]);
        altered.extend(others.map(|other| with(range.clone(), other)));
    }
    altered
}

/// Alters each proof within `bound`, with the witnesses of those proofs and with `strangers`.
/// `wider` must admit every proof that an alteration can be. Gives how many were proofs.
fn check(query: &Prepared, bound: &str, wider: &str, strangers: &[&str]) -> usize {
    let certificates = |bound| -> BTreeSet<String> {
        let found = cases(query, bound).unwrap();
        found.into_iter().map(|case| case.certificate).collect()
    };
    let (originals, proofs) = (certificates(bound), certificates(wider));
    let mut others = BTreeSet::from_iter(strangers.iter().copied());
    for certificate in &originals {
        others.extend(
            witnesses(certificate)
                .into_iter()
                .map(|range| &certificate[range]),
        );
    }
    let (mut accepted, mut refused) = (0, 0);
    for altered in originals.iter().flat_map(|it| alterations(it, &others)) {
        if proofs.contains(&altered) {
            assert_eq!(cases(query, &altered).unwrap().len(), 1);
            accepted += 1;
        } else if let Ok(found) = cases(query, &altered) {
            // Only the name of a lambda's variable has changed.
            let nameless = |text: &str| text.replace(|it: char| it.is_ascii_digit(), "");
            assert!(altered.contains('|') && proofs.contains(&found[0].certificate));
            assert_eq!(nameless(&altered), nameless(&found[0].certificate));
        } else {
            let reason = refusal(query, &altered);
            assert!(reason.contains(".rs:"), "{reason}");
            refused += 1;
        }
    }
    assert!(refused >= 20, "{refused}");
    accepted
}

#[test]
fn search_trees() {
    let query = prepared!(|t| bst(0, 4, t));
    assert_eq!(check(&query, "sze 7 _", "sze 9 _", &["0", "4", "-1"]), 0);
}

#[test]
fn arithmetic_negation_and_rust() {
    let query = prepared!(|n, square| odd_square(n, square));
    assert_eq!(
        check(
            &query,
            "height 1",
            "height 1",
            &["0", "3", "9", "255", "256"]
        ),
        0
    );
    let query = prepared!(|n| even(n));
    assert_eq!(check(&query, "height 5", "height 7", &["1", "254"]), 0);
}

#[test]
fn an_alteration_that_is_a_proof_is_accepted() {
    let query = prepared!(|k: u8| (k in 1..4 || k in 3..=5));
    // Each of the six cases can take two other numbers, and 3 can change sides either way.
    assert_eq!(
        check(&query, "height 1", "height 1", &["0", "6"]),
        6 * 2 + 2
    );
}

#[test]
fn closed_terms() {
    let query = prepared!(|e| closed(e));
    assert_eq!(check(&query, "sze 5 _", "sze 7 _", &["Unit", "x7"]), 0);
}

#[test]
fn typed_terms() {
    let query = prepared!(|e, t| (ty(t), wt(e, t)));
    assert_eq!(check(&query, "sze 6 _", "sze 9 _", &["x0", "x1"]), 0);
}

#[test]
fn linear_terms() {
    let query = prepared!(|e| linear(e));
    let strangers = ["(|x0| App(x0, x0))", "(|x1| x0)", "(|x1| App(x1, x1))"];
    assert_eq!(check(&query, "sze 5 _", "sze 8 _", &strangers), 0);
}

#[test]
fn permutations() {
    let query = prepared!(|k| perm([1, 2, 2], k));
    check(&query, "height 9", "height 9", &["0", "[1, 1]"]);
}

#[test]
fn bang_and_absorb() {
    let query = prepared!(|l| token(1) => token(2) -o token(3) -o spend(l));
    // A proof that uses up both linear tokens may end either way.
    assert!(check(&query, "sze 5 _", "sze 7 _", &["0"]) > 0);
}
