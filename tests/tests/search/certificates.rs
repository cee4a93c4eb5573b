//! `max _`, `collect`, `huniv`, `deepen` and `auto`.

use pbt_core::run::{Prepared, Settings, Summary};
use pbt_harness::prelude::*;

use crate::rules::*;
use pbt_tests::{prepared, start};

spec! {
    rel numbers(Vec<i64>);
    numbers([]);
    numbers([n, ..rest]) :- any(n), numbers(rest);

    rel flags(Vec<bool>);
    flags([_, _]);

    rel digit(u8);
    digit(n) :- n in 0..10;

    rel wide(u32);
    wide(n) :- n in 0..100_000;

    rel unconfined(i64);
    unconfined(n) :- n > 0;
}

#[test]
fn recording_admits_every_proof() {
    let plain = Vec::from_iter(generate!("height 4", |l| nats(l)));
    assert!(generate!("height 4 <c> max _", |l| nats(l)).eq(plain.clone()));
    assert!(generate!("collect _ _ <c> height 4", |l| nats(l)).eq(plain));
}

#[test]
fn collect_lists_the_witnesses() {
    let mut two = generate!("sze 3 0 <c> collect _ _", |n| nat(n));
    assert_eq!(two.next(), Some(S(S(Z.into()).into())));
    assert_eq!(two.witnesses().unwrap(), ["S(Z)", "Z"]);
}

#[test]
fn huniv_admits_only_subterms() {
    assert_eq!(
        generate!("height 9 <c> huniv [S(S(Z))]", |n| nat(n)).count(),
        4
    );
    let lists = generate!("height 2 <c> huniv [[5000000000000]]", |l| numbers(l));
    assert_eq!(Vec::from_iter(lists), [vec![], vec![5_000_000_000_000]]);
}

#[test]
fn huniv_works_under_binders() {
    let terms = generate!("height 4 <c> huniv [Lam(|x| App(x, x))]", |t| closed(t));
    let terms = Vec::from_iter(terms);
    let omega = Lam(App(Var(0).into(), Var(0).into()).into());
    assert!(terms.contains(&omega) && terms.contains(&App(omega.clone().into(), omega.into())));
    assert!(!terms.contains(&Lam(Unit.into())));
}

#[test]
fn deepen_repeats_no_integer() {
    let mut deepened = Vec::from_iter(generate!("deepen h 1..=3 (height h)", |l| numbers(l)));
    let mut direct = Vec::from_iter(generate!("height 3", |l| numbers(l)));
    deepened.sort();
    direct.sort();
    assert_eq!(deepened, direct);
    let listed =
        generate!("deepen h 1..=4 (height h) <c> huniv [3, 1, 900]", |n| exists |m: i64| n == m);
    assert_eq!(Vec::from_iter(listed), [1, 3, 900]);
}

fn auto(prepared: Prepared) -> Summary {
    let settings = Settings {
        cases: Some(200),
        ..Settings::default()
    };
    let mut solver = start(&prepared, "auto", settings).unwrap();
    while solver.advance(&[]).unwrap() {}
    solver.summary()
}

#[test]
fn auto_is_complete_only_if_it_is() {
    for (finite, proofs) in [
        (prepared!(|x: Vec<bool>| flags(x)), 4),
        (prepared!(|x: u8| digit(x)), 10),
    ] {
        let summary = auto(finite);
        assert!(summary.complete && summary.proofs == proofs, "{summary:?}");
    }
    for large in [
        prepared!(|x: Nat| nat(x)),
        prepared!(|x: u32| wide(x)),
        prepared!(|x: i64| unconfined(x)),
    ] {
        let summary = auto(large);
        assert!(!summary.complete && summary.proofs == 200, "{summary:?}");
    }
}

#[test]
fn auto_claims_no_sizes_of_which_it_listed_nothing() {
    assert_eq!(
        auto(prepared!(|x: Vec<u8>| x.len() == 9_000)).exhaustive_to,
        None
    );
    assert!(auto(prepared!(|x: Nat| nat(x))).exhaustive_to > Some(10));
}
