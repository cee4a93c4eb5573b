//! What only makes the search quicker must leave it every solution. Each is set beside brute force.

use std::collections::BTreeSet;

use pbt_harness::prelude::*;
use pbt_harness::relations::{all, distinct};

spec! {
    rel account(u8, Vec<i8>, u8);
    account(balance, [], balance);
    account(balance, [amount, ..rest], last) :-
        amount in -2..=2, balance as i8 + amount <= 3, moved(balance as i8 + amount, rest, last);

    rel moved(i8, Vec<i8>, u8);
    moved(balance, rest, last) :- account(balance as u8, rest, last);

    rel step(i8, i8, i8);
    step(from, by, from + by) :- by in -3..=3, (from + by < 0 || 126 <= from + by);
}

/// Each list of at most so many of the items.
fn lists<T: Copy>(items: &[T], most: usize) -> Vec<Vec<T>> {
    let shorter = most
        .checked_sub(1)
        .map_or(Vec::new(), |it| lists(items, it));
    let longer =
        (shorter.iter()).flat_map(|list| items.iter().map(|&it| [&[it], &list[..]].concat()));
    std::iter::once(Vec::new()).chain(longer).collect()
}

#[test]
fn counting_pigeons_loses_no_list_of_distinct_pairs() {
    let cells = [(0, false), (0, true), (1, false), (1, true), (2, false)];
    let mut expected = lists(&cells, 6);
    expected.retain(|it| BTreeSet::from_iter(it).len() == it.len());
    let found = generate!("height 20", |list: Vec<(u8, bool)>| (distinct(list), all(|(x, on)| (x in 0..3, (x, on) != (2, true)), list)));
    let mut found: Vec<_> = found.collect();
    found.sort();
    expected.sort();
    assert_eq!(found, expected);
}

#[test]
fn arithmetic_that_is_compared_and_passed_on_keeps_its_meaning() {
    let is_solvent = |amounts: &Vec<i8>| {
        (1..=amounts.len()).all(|it| (0..=3).contains(&(1 + amounts[..it].iter().sum::<i8>())))
    };
    let expected = BTreeSet::from_iter(lists(&[-2, -1, 0, 1, 2], 3).into_iter().filter(is_solvent));
    let found = generate!("height 7", |amounts: Vec<i8>| account(1, amounts, _));
    assert_eq!(BTreeSet::from_iter(found), expected);

    for from in [-128, -1, 2, 124, 127] {
        let sums = (-3..=3).filter_map(|by| i8::checked_add(from, by));
        let expected = BTreeSet::from_iter(sums.filter(|it| !(0..126).contains(it)));
        assert_eq!(
            BTreeSet::from_iter(solve!(|to| step(from, _, to))),
            expected
        );
    }
}
