//! Linear hypotheses: permutations, and terms that use each variable once.

use pbt_examples::paper::counter::{cbv, eval};
use pbt_examples::paper::lambda::Exp::{self, *};
use pbt_examples::paper::lambda::{is_exp, is_lexp, wt};
use pbt_examples::paper::lists::{Nat, element, nlist, perm};
use pbt_harness::prelude::*;

#[test]
fn three_elements_have_six_permutations() {
    let xs = [0, 1, 2].map(Nat::from).to_vec();
    let mut answers: Vec<Vec<Nat>> = solve!(|ys| perm(xs, ys)).collect();
    answers.sort();
    let orders = [
        [0, 1, 2],
        [0, 2, 1],
        [1, 0, 2],
        [1, 2, 0],
        [2, 0, 1],
        [2, 1, 0],
    ];
    assert_eq!(answers, orders.map(|order| order.map(Nat::from).to_vec()));
}

#[pbt_property(cert = "height 5", given = nlist(xs), when = perm(xs, ys))]
fn a_permutation_keeps_every_member(xs: Vec<Nat>, ys: Vec<Nat>) -> bool {
    xs.iter().all(|x| ys.contains(x))
}

spec! {
    /// Wrong: with `=>` an element may be used any number of times, even none.
    rel loose_perm(Vec<Nat>, Vec<Nat>);
    loose_perm([], []);
    loose_perm([x, ..rest], shuffled) :- element(x) => loose_perm(rest, shuffled);
    loose_perm([], [x, ..rest]) :- element(x), loose_perm([], rest);
}

#[pbt_property(cert = "height 2", given = nlist(xs), when = loose_perm(xs, ys))]
#[should_panic(expected = "xs = [Z]\n    ys = []")]
fn a_loose_permutation_keeps_every_member(xs: Vec<Nat>, ys: Vec<Nat>) -> bool {
    xs.iter().all(|x| ys.contains(x))
}

#[pbt_property(cert = "height 5", given = is_lexp(m), when = eval(cbv(..), m, value))]
fn evaluation_keeps_a_term_linear(value: Exp) -> bool {
    holds!(is_lexp(value))
}

#[test]
fn four_typed_terms_that_are_not_linear_have_a_linear_value() {
    let qualifies =
        |m: &Exp| holds!(exists | v | (not(is_lexp(m)), wt(m, _), eval(cbv(..), m, v), is_lexp(v)));
    let terms: Vec<Exp> = generate!("height 4", |m| is_exp(m))
        .filter(qualifies)
        .collect();
    assert_eq!(terms.len(), 4);
    assert!(
        terms
            .iter()
            .all(|m| holds!(m == App(Lam(|_x| Lam(|y| y)), _)))
    );
}
