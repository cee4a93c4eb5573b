//! The diamond property for beta, parallel and eta reduction, and type preservation for eta.

use pbt_examples::paper::lambda::Exp::{self, *};
use pbt_examples::paper::lambda::Ty::{self, *};
use pbt_examples::paper::lambda::{beta, eta, is_exp, is_ty, joinable, parallel, wt};
use pbt_harness::prelude::*;

spec! {
    /// Two steps from the term cannot be joined by one more step each.
    rel forks(rel(Exp, Exp), Exp);
    forks(step, m) :- step(m, left), step(m, right), not(joinable(step, left, right));
}

#[pbt_property(cert = "height 4", given = is_exp(m))]
#[should_panic(expected = "m = App(Lam(Lam(Var(0))), App(Lam(Var(0)), Lam(Var(0))))")]
fn beta_has_the_diamond_property(m: Exp) -> bool {
    !holds!(forks(beta(..), m))
}

#[test]
fn self_application_to_a_redex_is_one_of_two_forks() {
    let forking: Vec<Exp> =
        generate!("height 4", |m| (is_exp(m), not(not(forks(beta(..), m))))).collect();
    assert_eq!(forking.len(), 2);
    let is_the_papers = |m: &Exp| holds!(m == App(Lam(|x| App(x, x)), App(Lam(|x| x), Lam(|x| x))));
    assert!(forking.iter().any(is_the_papers));
}

#[pbt_property(cert = "sze 9 _", given = is_exp(m))]
fn parallel_reduction_has_the_diamond_property(m: Exp) -> bool {
    !holds!(forks(parallel(..), m))
}

#[pbt_property(cert = "height 4", given = is_exp(m), when = eta(a, m, n))]
fn eta_preserves_types(m: Exp, n: Exp, a: Ty) -> bool {
    holds!((wt(m, a), wt(n, a)))
}

spec! {
    /// As `eta`, but the rule for the left of an application does not type its right.
    rel careless_eta(Ty, Exp, Exp);
    careless_eta(Arrow(a, b), Lam(|x| App(m, x)), m) :- wt(m, Arrow(a, b));
    careless_eta(One, m, Unit) :- wt(m, One);
    careless_eta(b, App(m, n), App(p, n)) :- careless_eta(Arrow(_, b), m, p);
    careless_eta(b, App(m, n), App(m, p)) :- careless_eta(a, n, p), wt(m, Arrow(a, b));
    careless_eta(Arrow(a, b), Lam(m), Lam(n)) :- forall |x| wt(x, a) => careless_eta(b, m(x), n(x));
}

#[pbt_property(cert = "height 4", given = is_exp(m), when = careless_eta(a, m, n))]
#[should_panic(expected = "m = App(Lam(Var(0)), Lam(Var(0)))")]
fn careless_eta_preserves_types(m: Exp, n: Exp, a: Ty) -> bool {
    holds!((wt(m, a), wt(n, a)))
}

#[pbt_property(cert = "height 4", given = (wt(m, a), is_ty(a)))]
#[should_panic(expected = "a = Arrow(")]
fn eta_with_unit_has_the_diamond_property(m: Exp, a: Ty) -> bool {
    !holds!(forks(eta(a, ..), m))
}

#[test]
fn an_eta_expanded_identity_is_one_of_three_forks() {
    let typed = generate!("height 4", |m, a| (wt(m, a), is_ty(a)));
    let forking: Vec<(Exp, Ty)> = typed
        .filter(|(m, a)| holds!(forks(eta(a, ..), m)))
        .collect();
    assert_eq!(forking.len(), 3);
    assert!(
        forking
            .iter()
            .any(|(m, _)| holds!(m == Lam(|x| Lam(|y| App(x, y)))))
    );
}
