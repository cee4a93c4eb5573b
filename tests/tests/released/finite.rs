//! With no cap, `auto` ends if it can list all the cases there are.

use pbt_harness::prelude::*;

/// More than any of these queries has, so that one which never ends is a failure and no hang.
const ENOUGH: usize = 2_000;

spec! {
    rel bits(Vec<u8>, usize, u8);
    bits([], 0, 0);
    bits([bit, ..rest], length, ones) :- length > 0, bit in 0..2, bits(rest, length - 1, ones - bit);

    rel select(u8, Vec<u8>, Vec<u8>);
    select(x, [x, ..rest], rest);
    select(x, [y, ..ys], [y, ..rest]) :- select(x, ys, rest);

    rel shuffled(Vec<u8>, Vec<u8>);
    shuffled([], []);
    shuffled(xs, [y, ..ys]) :- select(y, xs, rest), shuffled(rest, ys);
}

#[test]
fn nearly_a_thousand_cases() {
    let triples = generate!("auto", |a: u8, b: u8, c: u8| (a in 0..9, b in 0..10, c in 0..11));
    assert_eq!(triples.take(ENOUGH).count(), 990);
}

#[test]
fn few_cases_of_many_scalars() {
    let masks = generate!("auto", |xs| bits(xs, 16, 2));
    assert_eq!(masks.take(ENOUGH).count(), 120);
}

#[test]
fn cases_that_take_nearly_all_the_fuel() {
    let orders = generate!("auto", |xs| shuffled([1, 2, 3, 4, 5, 6], xs));
    assert_eq!(orders.take(ENOUGH).count(), 720);
}
