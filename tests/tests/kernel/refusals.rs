//! What a refusal says.

use pbt_core::run::Prepared;
use pbt_tests::prepared;

use crate::rules::*;
use crate::running::refusal;

#[track_caller]
fn check(query: Prepared, proof: &str, parts: &[&str]) {
    let reason = refusal(&query, &format!("max ({proof})"));
    assert!(parts.iter().all(|part| reason.contains(part)), "{reason}");
}

#[test]
fn it_names_the_goal_the_rule_and_the_fault() {
    let proof = |key| {
        format!(
            "binary (choose right (term Leaf (term {key} (term Leaf (binary empty (binary empty \
             (binary (choose left empty) (choose left empty)))))))) (term Node(Leaf, 9, Leaf) empty)"
        )
    };
    let query = || prepared!(|t| bst(0, 6, t));
    let goal = "`bst(0, 6, Node(Leaf, 9, Leaf))`";
    check(
        query(),
        &proof("9"),
        &[goal, "rules.rs:", "`9 < 6` is false"],
    );
    check(
        query(),
        &proof("1"),
        &[
            goal,
            "`Node(Leaf, 9, Leaf) == Node(Leaf, 1, Leaf)` is false",
        ],
    );
    check(
        query(),
        &proof("Leaf"),
        &[goal, "expected a value of type `i32`, found `Leaf`"],
    );
}

#[test]
fn a_certificate_for_another_query() {
    let query = || prepared!(|t| bst(0, 6, t));
    check(
        query(),
        "empty",
        &["does not fit the query", "refusals.rs:"],
    );
    check(
        query(),
        "binary (choose left empty) empty",
        &["a `term` for `t`"],
    );
    check(
        query(),
        "binary (ab empty) (term Leaf empty)",
        &["expected `choose`, found `ab`"],
    );
}

#[test]
fn linear_hypotheses_are_used_exactly_once() {
    check(
        prepared!(|| token(1) -o true),
        "binary empty empty",
        &["`token(1)`", "never used"],
    );
    check(
        prepared!(|| token(1) - o(token(1), token(1))),
        "binary (binary empty empty) empty",
        &["used up"],
    );
    check(
        prepared!(|| token(1) - o(absorb, token(1))),
        "binary (binary empty empty) empty",
        &["used up"],
    );
    check(
        prepared!(|| token(1) -o bang(token(1))),
        "binary empty empty",
        &["hidden by `bang`"],
    );
    check(
        prepared!(|| token(1) -o bang(absorb)),
        "binary empty empty",
        &["never used"],
    );
}

#[test]
fn a_hypothesis_proves_only_itself_and_only_in_its_scope() {
    check(
        prepared!(|| token(1) => token(2)),
        "binary empty empty",
        &["`token(2)` is not the hypothesis"],
    );
    check(
        prepared!(|| (token(1) => true, token(1))),
        "binary empty (binary empty empty)",
        &["no rule and no hypothesis"],
    );
}

#[test]
fn negation_sees_the_hypotheses_at_hand() {
    check(
        prepared!(|| token(1) => not(token(1))),
        "binary empty empty",
        &["has a proof"],
    );
}

#[test]
fn a_fresh_constant_does_not_escape() {
    let query = prepared!(|| exists |y: Exp| forall |x| y == x);
    check(
        query,
        "binary (term x0 (ab empty)) empty",
        &["no variable in scope"],
    );
}

#[test]
fn false_and_failed_rust_have_no_proof() {
    check(
        prepared!(|| false),
        "binary empty empty",
        &["`false` has no proof"],
    );
    let proof = "binary (binary empty (binary empty (binary empty empty))) (term 3 (term 9 empty))";
    check(
        prepared!(|n, square| odd_square(n, square)),
        proof,
        &["!= 3", "does not hold"],
    );
}
