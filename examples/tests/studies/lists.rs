//! Reversal, insertion and weights, on lists of natural numbers.

use pbt_examples::paper::lists::Nat::{self, *};
use pbt_examples::paper::lists::{is_nat, nlist, rev_onto};
use pbt_harness::prelude::*;

#[pbt_property(cert = "height 4 <c> sze 10 _", given = nlist(xs))]
#[should_panic(expected = "xs = [Z, S(Z)]")]
fn reverse_is_the_identity_exhaustively(xs: Vec<Nat>) -> bool {
    holds!(rev_onto(xs, [], xs))
}

#[pbt_property(cert = "random", given = nlist(xs))]
#[should_panic(expected = "xs = [Z, S(Z)]")]
fn reverse_is_the_identity_at_random(xs: Vec<Nat>) -> bool {
    holds!(rev_onto(xs, [], xs))
}

#[pbt_property(
    cert = "deepen h 1..=6 (height h <c> sze (3*h) _)",
    given = nlist(xs),
    when = rev_onto(xs, [], ys)
)]
fn reverse_is_symmetric(xs: Vec<Nat>, ys: Vec<Nat>) -> bool {
    holds!(rev_onto(ys, [], xs))
}

spec! {
    rel at_most(Nat, Nat);
    at_most(Z, n) :- is_nat(n);
    at_most(S(m), S(n)) :- at_most(m, n);

    rel ordered(Vec<Nat>);
    ordered([]);
    ordered([x]) :- is_nat(x);
    ordered([x, y, ..rest]) :- at_most(x, y), ordered([y, ..rest]);

    /// Wrong: it never compares `y` with what follows.
    rel ordered_in_pairs(Vec<Nat>);
    ordered_in_pairs([]);
    ordered_in_pairs([x]) :- is_nat(x);
    ordered_in_pairs([x, y, ..rest]) :- at_most(x, y), ordered_in_pairs(rest);
}

fn insert(x: Nat, mut xs: Vec<Nat>) -> Vec<Nat> {
    let place = xs.iter().position(|y| x <= *y).unwrap_or(xs.len());
    xs.insert(place, x);
    xs
}

#[pbt_property(given = ordered(xs))]
fn insertion_keeps_a_list_ordered(x: Nat, xs: Vec<Nat>) -> bool {
    let longer = insert(x, xs);
    holds!(ordered(longer))
}

#[pbt_property(cert = "sze 12 _", given = ordered_in_pairs(xs))]
#[should_panic(expected = "xs = [Z, S(Z), Z]")]
fn insertion_keeps_the_wrong_ordering(x: Nat, xs: Vec<Nat>) -> bool {
    let longer = insert(x, xs);
    holds!(ordered_in_pairs(longer))
}

spec! {
    rel weighted_nat(Nat);
    #[weight(32)]
    weighted_nat(Z);
    #[weight(96)]
    weighted_nat(S(n)) :- weighted_nat(n);
}

fn mean(numbers: impl Iterator<Item = Nat>) -> f64 {
    fn value(number: &Nat) -> f64 {
        match number {
            Z => 0.0,
            S(smaller) => 1.0 + value(smaller),
        }
    }
    numbers
        .take(20_000)
        .map(|number| value(&number))
        .sum::<f64>()
        / 20_000.0
}

#[test]
fn weights_32_and_96_give_a_mean_of_3() {
    let weighted = mean(generate!("noweight", |n| weighted_nat(n)).seed(1));
    assert!((weighted - 3.0).abs() < 0.1, "{weighted}");
    let even = mean(generate!("random", |n| weighted_nat(n)).seed(1));
    assert!((even - 1.0).abs() < 0.05, "{even}");
}
