//! Scope, and the limits of pattern unification.

use pbt_harness::prelude::*;

use crate::rules::*;
use pbt_tests::panic_message;

spec! {
    rel marked(Exp);

    rel stored(Goal);
}

#[test]
fn no_fresh_constant_escapes() {
    assert!(!holds!(exists |y: Exp| forall |x| y == x));
    assert!(holds!(forall |x: Exp| exists |y| y == x));
    assert!(!holds!(
        exists | y | forall | x | exists | z | (y == App(z, z), z == x)
    ));
    assert!(!holds!(exists |y| forall |x| marked(x) => marked(y)));
    assert!(!holds!(exists | y | Lam(|x| x) == Lam(|_x| y)));
}

#[test]
fn a_function_is_pruned_to_what_both_sides_can_mention() {
    let found = solve!(|t| exists |f| exists |g| (
        t == Lam(f),
        forall |x: Exp| forall |y: Exp| f(x) == App(x, g(y)),
        g(Unit) == Unit
    ));
    let expected = Lam(App(Var(0).into(), Unit.into()).into());
    assert_eq!(Vec::from_iter(found), [expected]);
}

#[test]
fn a_problem_outside_the_fragment_waits() {
    let never = panic_message(|| holds!(exists | f | f(Unit) == App(Unit, Unit)));
    assert!(never.contains("cannot decide"), "{never}");
    let negated = panic_message(|| holds!(not(exists | f | f(Unit) == App(Unit, Unit))));
    assert!(negated.contains("cannot decide"), "{negated}");
    assert!(holds!(
        exists | f | (f(Unit) == App(Unit, Unit), Lam(f) == Lam(|x| App(x, x)))
    ));
    assert!(!holds!(
        exists | f | (f(Unit) == App(Unit, Unit), Lam(f) == Lam(|x| x))
    ));
}

#[test]
fn functions_that_become_equal_do_not_differ() {
    let found = solve!(|a, b| exists
        | f
        | exists
        | g
        | (
            a == Lam(f),
            b == Lam(g),
            forall | x | forall | y | App(f(y), x) != App(g(y), x),
            a == b
        ));
    assert_eq!(found.fuel(100).count(), 0);
}

#[test]
fn a_function_is_filled_while_a_goal_waits_for_one_of_its_results() {
    let filled = generate!("height 1", |t| exists
        | f
        | (
            t == Lam(f),
            not(f(Unit) == Lam(|x| x)),
            f(Unit) != Lam(|_x| Unit),
            any(f(Unit))
        ));
    assert_eq!(
        Vec::from_iter(filled),
        [Lam(Var(0).into()), Lam(Unit.into())]
    );
    assert!(holds!(exists | f | not(f(Unit) == Unit)));
    assert!(holds!(
        exists | f | App(f(Unit), Unit) != App(f(Lam(|x| x)), Unit)
    ));
}

#[test]
fn a_variable_may_meet_a_substitution_into_itself() {
    let constant = solve!(|t| exists | f | (t == Lam(f), forall | x | Lam(|_y| f(x)) == Lam(f)));
    assert_eq!(Vec::from_iter(constant), [Lam(Unit.into())]);
    assert!(!holds!(
        exists
            | f
            | exists
            | g
            | forall
            | x
            | exists
            | t
            | (t == App(g(Unit), Unit), Lam(f) == Lam(g), f(x) == t)
    ));
}

#[test]
fn any_offers_the_variables_in_scope() {
    macro_rules! same {
        ($certificate:literal) => {
            let mut by_rules = Vec::from_iter(generate!($certificate, |t| closed(t)));
            let mut by_type = Vec::from_iter(generate!($certificate, |t: Exp| any(t)));
            by_rules.sort();
            by_type.sort();
            assert!(by_rules.len() > 10 && by_rules == by_type);
        };
    }
    same!("height 3");
    same!("sze 7 _");
    let bodies = generate!("height 1", |t| exists
        | f
        | (t == Lam(f), forall | x | any(f(x))));
    assert_eq!(
        Vec::from_iter(bodies),
        [Lam(Var(0).into()), Lam(Unit.into())]
    );
}

#[test]
fn not_sees_the_hypotheses_of_a_goal_that_it_fetches() {
    assert!(!holds!(marked(Unit) => stored(marked(Unit)) => not(exists |k| (stored(k), k))));
}
