//! `!=` with wildcards means "does not match".

use pbt_core::run::Settings;
use pbt_harness::prelude::*;
use pbt_tests::{prepared, start};

use crate::common::{all, sorted};

#[derive(Clone, Debug, PartialEq, Term)]
struct Point {
    x: u8,
    y: u8,
}

#[derive(Clone, Debug, PartialEq, Term)]
enum Lambda {
    #[term(var)]
    Var(usize),
    Unit,
    App(Box<Lambda>, Box<Lambda>),
    Lam(#[term(binds)] Box<Lambda>),
}
use Lambda::*;

spec! {
    rel absent(Option<u8>);
    absent(x) :- x != Some(_value);

    rel not_twins((u8, u8));
    not_twins(pair) :- pair != (_same, _same);

    rel each<T>(rel(T), Vec<T>);
    each(_, []);
    each(p, [x, ..xs]) :- p(x), each(p, xs);

    rel all_absent(Vec<Option<u8>>);
    all_absent(xs) :- each(|x| x != Some(_value), xs);

    rel odd(u8);
    odd(n) :- n != 2 * _half;

    rel absent_under_forall(Option<u8>);
    absent_under_forall(x) :- forall |_c: Lambda| (x != Some(_), x != Some(_value));
}

#[test]
fn a_known_value_differs_from_the_patterns_that_it_does_not_match() {
    let error: Result<u8, u8> = Err(3);
    assert!(!holds!(error != Err(_)) && !holds!(Err(_) != error) && !holds!(error != _));
    assert!(holds!(error != Ok(_)) && holds!(error != Err(4)));
    let point = Point { x: 0, y: 7 };
    assert!(!holds!(point != Point { x: 0, .. }) && holds!(point != Point { y: 0, .. }));
    let nested = vec![Some((1u8, vec![2u8, 3]))];
    assert!(!holds!(nested != [Some((_, [2, ..])), ..]));
    assert!(holds!(nested != [Some((_, [3, ..])), ..]) && holds!(nested != [_, _, ..]));
    assert!(!holds!((1u8, _) != (_, 2u8)) && holds!((1u8, _) != (2, 2u8)));
    assert!(!holds!(1u8 != _));
}

#[test]
fn a_variable_used_once_is_a_wildcard_and_no_other_is() {
    assert!(holds!(absent(None)) && !holds!(absent(Some(1))));
    assert!(holds!(all_absent([None, None])) && !holds!(all_absent([None, Some(1)])));
    assert!(holds!(not_twins((1, 1))));
    assert!(holds!(exists |n: u8| Some(1) != Some(n)));
}

#[test]
fn it_is_a_constraint_on_what_is_not_yet_known() {
    let lists = generate!("sze 3 _", |xs: Vec<bool>| (xs != [false, ..], any(xs)));
    let expected = [vec![], vec![true], vec![true, false], vec![true, true]];
    assert_eq!(sorted(lists), expected);
    assert_eq!(all(solve!(|x| absent(x))), [None]);
    assert!(!holds!(exists |x: Option<Vec<u8>>| (x != Some(_), x != None)));
    assert!(!holds!(exists | p | p != Point { .. }));
    assert!(!holds!(exists |x: u8, y: u8| ((x, _) != (y, 1u8), x == y)));
}

#[test]
fn it_is_decided_before_the_rest_is_known() {
    // The last goal has no end of proofs.
    assert!(!holds!(exists |xs: Vec<u8>, rest| (xs != [0, ..], xs == [0, ..rest], any(rest))));
}

#[test]
fn wildcards_match_fresh_constants_and_binders() {
    assert!(!holds!(forall | c | App(c, Unit) != App(_, Unit)));
    assert!(holds!(forall | c | c != App(_, _)));
    assert!(!holds!(Lam(|x| x) != Lam(_)) && holds!(Unit != Lam(_)));
    assert!(holds!(absent_under_forall(None)) && !holds!(absent_under_forall(Some(0))));
}

#[test]
fn a_wildcard_in_arithmetic_or_a_function_gives_the_opposite_of_unifying() {
    assert_eq!(all(solve!(|n| (n < 6, odd(n)))), [1, 3, 5]);
    assert!(holds!(Lam(|x| x) != Lam(|_x| _)) && !holds!(Lam(|_x| Unit) != Lam(|_x| _)));
}

#[test]
fn a_wildcard_is_no_witness() {
    assert_eq!(
        generate!("height 1 <c> huniv [None]", |x| absent(x)).count(),
        1
    );
}

/// Whether the kernel accepts the certificate.
fn accepts(query: &pbt_core::run::Prepared, certificate: &str) -> bool {
    let proved = start(query, certificate, Settings::default()).and_then(|mut it| it.advance(&[]));
    proved.is_ok_and(|found| found)
}

#[test]
fn the_kernel_ignores_the_value_that_a_certificate_gives_a_wildcard() {
    let query = prepared!(|xs: Vec<u8>| xs != [0, ..]);
    let case = |xs: &str| format!("max (binary empty (term {xs} (term [9] empty)))");
    assert!(accepts(&query, &case("[1, 9]")) && accepts(&query, &case("[]")));
    assert!(!accepts(&query, &case("[0]")));

    let query = prepared!(|x| absent_under_forall(x));
    let proof = "(term 1 (ab (binary (term 2 empty) empty)))";
    let case = |x: &str| format!("max (binary {proof} (term {x} empty))");
    assert!(accepts(&query, &case("None")) && !accepts(&query, &case("(Some(3))")));
}

#[pbt_property(given = xs != [0, ..])]
fn no_list_starts_with_zero(xs: Vec<u8>) -> bool {
    xs.first() != Some(&0)
}
