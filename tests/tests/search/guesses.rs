//! Random search over rules that apply an unknown function to a term.

use pbt_harness::prelude::*;

#[derive(Debug, Clone, PartialEq, Term)]
enum Ty {
    #[term(var)]
    Var(usize),
    One,
    Arrow(Box<Ty>, Box<Ty>),
    All(#[term(binds)] Box<Ty>),
}
use Ty::*;

spec! {
    /// Instantiating the first type with the second gives the third.
    rel instance(Ty, Ty, Ty);
    instance(All(body), argument, body(argument));
}

#[test]
fn guesses_reach_every_way_to_abstract_and_pass_the_kernel() {
    let mut draws = generate!("sized 1..=4", |general| instance(
        general,
        One,
        Arrow(One, One)
    ))
    .seed(1);
    let mut seen: Vec<String> = Vec::new();
    for _ in 0..200 {
        seen.push(format!("{:?}", draws.next().unwrap()));
        assert!(draws.certificate().is_some());
    }
    for body in ["One, One", "Var(0), One", "One, Var(0)", "Var(0), Var(0)"] {
        assert!(seen.contains(&format!("All(Arrow({body}))")), "{body}");
    }
}

#[test]
fn a_reduction_that_is_remembered_is_no_difference() {
    let general = All(Box::new(Arrow(Box::new(Var(0)), Box::new(One))));
    assert!(!holds!(
        exists | f,
        t | (
            t == Arrow(f(One), One),
            general == All(f),
            t != Arrow(Arrow(One, One), One)
        )
    ));
    assert!(holds!(
        exists | f,
        t | (
            t == Arrow(f(One), One),
            general == All(f),
            t != Arrow(One, One)
        )
    ));
}
