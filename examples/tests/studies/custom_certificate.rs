//! A certificate of one's own, paired with a built-in one.

use pbt_examples::paper::lambda::{Exp, is_exp};
use pbt_examples::paper::lists::{Nat, nlist};
use pbt_harness::Step;
use pbt_harness::prelude::*;

/// Admits the proofs that use one rule at most twice.
#[derive(Clone)]
struct AtMostTwice {
    relation: &'static str,
    rule: usize,
    uses: u32,
}

impl AtMostTwice {
    fn new(relation: &'static str, rule: usize) -> Self {
        Self {
            relation,
            rule,
            uses: 0,
        }
    }
}

impl Fpc for AtMostTwice {
    fn backchain(&mut self, step: &Step<'_>) -> bool {
        self.uses += u32::from(step.relation() == self.relation && step.rule() == Some(self.rule));
        self.uses <= 2
    }
}

#[pbt_property(cert = "height 6", with = AtMostTwice::new("nlist", 1), given = nlist(xs))]
fn no_list_has_a_third_element(xs: Vec<Nat>) -> bool {
    xs.len() <= 2
}

#[test]
fn it_keeps_every_proof_that_it_should() {
    fn lambdas(term: &Exp) -> usize {
        match term {
            Exp::Lam(body) => 1 + lambdas(body),
            Exp::App(function, argument) => lambdas(function) + lambdas(argument),
            _ => 0,
        }
    }
    let filtered: Vec<Exp> = generate!("height 5", |m| is_exp(m))
        .filter(|m| lambdas(m) <= 2)
        .collect();
    let paired: Vec<Exp> = generate!(
        "height 5",
        with = AtMostTwice::new("is_exp", 1),
        |m| is_exp(m)
    )
    .collect();
    assert_eq!(paired, filtered);
    assert!((100..3377).contains(&paired.len()));
}
