//! Which values an exhaustive search gives to integers.

use pbt_harness::prelude::*;

use crate::sorted;

spec! {
    rel rising(Vec<i64>);
    rising([]);
    rising([_]);
    rising([a, b, ..rest]) :- a < b, rising([b, ..rest]);

    rel rising_late(Vec<i64>);
    rising_late([]);
    rising_late([_]);
    rising_late([a, b, ..rest]) :- rising_late([b, ..rest]), a < b;

    rel digits(Vec<i64>);
    digits([]);
    digits([digit, ..rest]) :- digit in 0..10, digits(rest);
}

#[test]
fn a_confined_integer_takes_every_value() {
    assert_eq!(
        sorted(generate!("height 1", |n: i64| n in -50..50)),
        sorted(-50..50)
    );
    let through_others = generate!("height 1", |n: i64| exists | m | (0 < n, n < m, m < 30));
    assert_eq!(sorted(through_others), sorted(1..29));
    let by_a_sum = generate!("height 1", |n: i64| exists |m| (n == m + 100, m in 0..20));
    assert_eq!(sorted(by_a_sum), sorted(100..120));
    let jointly = generate!("height 1", |x: i64, y: i64| (x + y in 0..=20, x - y in 0..=20));
    assert_eq!(jointly.count(), 11 * 11 + 10 * 10);
}

#[test]
fn any_other_takes_its_simplest_values() {
    assert_eq!(
        Vec::from_iter(generate!("height 2", |n: i64| any(n))),
        [0, 1, -1, 2, -2]
    );
    assert_eq!(
        sorted(generate!("height 5 <c> sze 1 _", |n: u8| any(n))),
        [0, 1, 2]
    );
    assert_eq!(
        sorted(generate!("height 1", |n: i64| n > 100)),
        [101, 102, 103]
    );
    assert_eq!(sorted(generate!("height 1", |n: i64| n != 0)), [-1, 1, 2]);
    assert_eq!(
        sorted(generate!("height 1", |b: bool| any(b))),
        [false, true]
    );
}

#[test]
fn the_order_of_premises_does_not_matter() {
    let early = sorted(generate!("height 3", |list| rising(list)));
    assert_eq!(
        early,
        sorted(generate!("height 3", |list| rising_late(list)))
    );
    assert_eq!(early.len(), 1 + 7 + 7 * 7 + 7 * 7 * 7);
    assert!(early.iter().all(|list| list.is_sorted_by(|a, b| a < b)));

    let early = sorted(generate!("height 11", |list| (rising(list), digits(list))));
    let late = sorted(generate!("height 11", |list| (
        digits(list),
        rising_late(list)
    )));
    assert_eq!((early.len(), early), (1 << 10, late));
}

#[test]
fn solve_enumerates_constrained_integers() {
    let triples = solve!(|a: u32, b, c| (0 < a, a < b, c <= 15, a * a + b * b == c * c));
    assert_eq!(
        sorted(triples),
        [(3, 4, 5), (5, 12, 13), (6, 8, 10), (9, 12, 15)]
    );
    assert_eq!(solve!(|n: u8| n != 3).count(), 255);
    assert_eq!(Vec::from_iter(solve!(|n: i64| n > 5).take(3)), [6, 7, 8]);
}

#[test]
fn a_hidden_variable_adds_no_cases() {
    let composite = generate!("height 1", |n: u32| (
        n in 0..16, exists |a| exists |b| (a > 1, b > 1, n == a * b)
    ));
    assert_eq!(sorted(composite), [4, 6, 8, 9, 10, 12, 14, 15]);
}
