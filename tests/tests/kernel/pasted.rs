//! A printed certificate runs exactly the case that it came from.

use std::collections::{BTreeMap, BTreeSet};

use pbt_core::run::Prepared;
use pbt_harness::prelude::*;
use pbt_tests::prepared;

use crate::rules::*;
use crate::running::cases;

/// Gives the certificates, which all differ.
#[track_caller]
fn check(query: Prepared, bound: &str) -> BTreeSet<String> {
    let found = cases(&query, bound).unwrap();
    let certificates = BTreeSet::from_iter(found.iter().map(|case| case.certificate.clone()));
    assert!(!found.is_empty() && certificates.len() == found.len());
    for case in found {
        assert_eq!(cases(&query, &case.certificate).unwrap(), [case]);
    }
    certificates
}

#[test]
fn first_order_cases() {
    check(prepared!(|t, k: i32| (bst(0, 4, t), k in 1..3)), "height 4");
    check(prepared!(|n, square| odd_square(n, square)), "height 1");
}

#[test]
fn cases_with_binders_and_hypotheses() {
    check(prepared!(|e, t| (ty(t), wt(e, t))), "sze 9 _");
    check(prepared!(|e, f| (closed(e), beta(e, f))), "sze 9 _");
    check(prepared!(|e| linear(e)), "sze 8 _");
    check(prepared!(|l| token(1) => token(2) -o spend(l)), "sze 6 _");
}

#[test]
fn cases_whose_witnesses_are_goals_and_relations() {
    let query = prepared!(|e, f| exists
        | step
        | exists
        | then
        | (
            step == beta(..),
            then == (closed(f) || absorb),
            closed(e),
            twice(step, e, f, then)
        ));
    let certificates = check(query, "sze 14 _");
    assert!(certificates.iter().all(|it| it.contains("(term beta(..) ")));
}

#[derive(Debug, Clone, Term)]
struct Record {
    name: String,
    tags: BTreeMap<char, Option<f64>>,
    marks: (BTreeSet<i8>, [bool; 2]),
}

#[test]
fn cases_of_built_in_types() {
    check(
        prepared!(|record: Record| any(record)),
        "sze 7 _ <c> height 2",
    );
}

#[test]
fn a_certificate_has_nothing_that_would_end_its_quotes() {
    let query = prepared!(|text: String, c: char| (text == "#it's\n", c == '\''));
    for certificate in check(query, "height 1") {
        assert!(!certificate.contains(['\'', '#', '\n']), "{certificate}");
    }
}

#[test]
fn a_certificate_in_source_gives_its_case() {
    let trees: Vec<Tree> = generate!(
        "max (binary (choose right (term Leaf (term 2 (term Leaf (binary empty (binary empty \
         (binary (choose left empty) (choose left empty)))))))) (term Node(Leaf, 2, Leaf) empty))",
        |t| bst(0, 6, t)
    )
    .collect();
    assert_eq!(trees, [Node(Box::new(Leaf), 2, Box::new(Leaf))]);
}

#[pbt_property(
    cert = "max (binary empty (term 2 (term 5 (choose right empty))))",
    given = k in 1..4,
    when = (n == k || n == k + 3)
)]
fn a_certificate_also_fixes_the_proof_of_when(k: u8, n: u8) {
    assert_eq!((k, n), (2, 5));
}

#[test]
fn a_derivation_has_a_line_for_each_step() {
    let found = cases(
        &prepared!(|t| wt(Lam(|x| App(x, Unit)), Arrow(Arrow(One, One), t))),
        "height 3",
    )
    .unwrap();
    let lines = found[0].derivation.iter();
    let lines: Vec<_> = lines
        .map(|it| (it.depth, &*it.text, it.place.is_some()))
        .collect();
    assert_eq!(
        lines,
        [
            (
                0,
                "wt(Lam(|x0| App(x0, Unit)), Arrow(Arrow(One, One), One))",
                true
            ),
            (1, "wt(App(x0, Unit), One)", true),
            (2, "ty(One)", true),
            (2, "wt(x0, Arrow(One, One)) by hypothesis", false),
            (2, "wt(Unit, One)", true),
        ]
    );
    let place = found[0].derivation[2].place.unwrap();
    let source = include_str!("rules.rs")
        .lines()
        .nth(place.line as usize - 1);
    assert_eq!(source.unwrap().trim(), "ty(One);");
}
