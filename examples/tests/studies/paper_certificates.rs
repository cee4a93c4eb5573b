//! The paper's certificates as a user's own, beside the built-in ones.
//!
//! A search must be bounded or random, so each is paired with a bound that it never comes near.

use pbt_examples::paper::certificates::{Height, Size, Weights};
use pbt_examples::paper::lambda::{Exp, is_exp};
use pbt_examples::paper::lists::{Nat, is_nat, nlist};
use pbt_harness::prelude::*;

fn terms(certificate: impl Fpc) -> Vec<Exp> {
    generate!("height 99", with = certificate, |m| is_exp(m)).collect()
}

#[test]
fn each_gives_the_terms_of_its_namesake_in_the_same_order() {
    assert!(generate!("height 4", |m| is_exp(m)).eq(terms(Height(4))));
    assert!(generate!("sze 7 _", |m| is_exp(m)).eq(terms(Size::at_most(7))));
    assert!(generate!("sze 7 0", |m| is_exp(m)).eq(terms(Size::exactly(7))));
    let paired: Vec<Exp> = terms((Height(4), Size::at_most(10)));
    assert_eq!(paired.len(), 50);
    assert!(generate!("height 4 <c> sze 10 _", |m| is_exp(m)).eq(paired));
}

/// One time in four a number or a list ends, so each has three constructors before that on average.
const PAPER: Weights = Weights(&[("is_nat", &[32, 96]), ("nlist", &[32, 96])]);
const DRAWS: usize = 4_000;

fn value(number: &Nat) -> usize {
    match number {
        Nat::Z => 0,
        Nat::S(smaller) => 1 + value(smaller),
    }
}

/// The variance is 12, so the margin is over three standard errors.
#[track_caller]
fn assert_mean_is_three(sizes: impl Iterator<Item = usize>) {
    let mean: f64 = sizes.take(DRAWS).sum::<usize>() as f64 / DRAWS as f64;
    assert!((mean - 3.0).abs() < 0.2, "the mean is {mean}");
}

#[test]
fn weights_32_and_96_give_a_mean_of_three() {
    let numbers = generate!("random", with = PAPER, |n| is_nat(n)).seed(1);
    assert_mean_is_three(numbers.map(|n| value(&n)));
    let lists = || generate!("random", with = PAPER, |xs| nlist(xs)).seed(2);
    assert_mean_is_three(lists().map(|xs| xs.len()));
    assert_mean_is_three(lists().flatten().map(|n| value(&n)));
}

#[pbt_property(cert = "random", with = (PAPER, Size::exactly(9)), given = nlist(xs), seed = 1)]
fn a_random_list_can_have_an_exact_size(xs: Vec<Nat>) -> bool {
    1 + xs.iter().map(|n| 2 + value(n)).sum::<usize>() == 9
}

#[pbt_property(cert = "random", with = PAPER, given = nlist(xs), seed = 1)]
#[should_panic(expected = "xs = [Z, S(Z)]")]
fn a_weighted_list_is_its_own_reverse(xs: Vec<Nat>) -> bool {
    xs.iter().rev().eq(&xs)
}
