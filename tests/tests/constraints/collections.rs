//! Sets, maps and strings.

use std::collections::{BTreeMap, BTreeSet, HashSet};

use pbt_harness::prelude::*;

use crate::sorted;

spec! {
    rel each_below(u8, Vec<u8>);
    each_below(_, []);
    each_below(limit, [n, ..rest]) :- n in 0..limit, each_below(limit, rest);
}

fn distinct<T: Ord>(items: impl Iterator<Item = T>) -> usize {
    let items = sorted(items);
    assert!(items.is_sorted_by(|a, b| a < b), "an item came twice");
    items.len()
}

#[test]
fn each_set_comes_once() {
    assert_eq!(
        distinct(generate!("height 6", |s: BTreeSet<bool>| any(s))),
        4
    );
    assert_eq!(
        distinct(generate!("height 6", |s: BTreeSet<(bool, bool)>| any(s))),
        16
    );
    assert_eq!(
        distinct(generate!("height 6", |s: BTreeSet<Option<bool>>| any(s))),
        8
    );
    assert_eq!(
        distinct(generate!("height 7", |s: BTreeSet<BTreeSet<bool>>| any(s))),
        16
    );
    assert_eq!(
        distinct(generate!("height 3", |s: BTreeSet<i32>| any(s))),
        1 + 7 + 49
    );
    let hashed = generate!("height 6", |s: HashSet<bool>| any(s));
    assert_eq!(distinct(hashed.map(sorted)), 4);
}

#[test]
fn each_map_comes_once() {
    assert_eq!(
        distinct(generate!("height 6", |m: BTreeMap<bool, bool>| any(m))),
        9
    );
}

#[test]
fn elements_rise_wherever_the_premise_stands() {
    let first = generate!("height 9", |s: BTreeSet<u8>| exists
        | l
        | (elements(s, l), each_below(4, l)));
    let last = generate!("height 9", |s: BTreeSet<u8>| exists
        | l
        | (each_below(4, l), elements(s, l)));
    assert_eq!((distinct(first), distinct(last)), (16, 16));
    assert_eq!(solve!(|s: BTreeSet<u8>| elements(s, [2, 1])).count(), 0);
    assert_eq!(
        solve!(|s: BTreeSet<bool>| elements(s, [_, _, _])).count(),
        0
    );
}

#[test]
fn entries_have_rising_keys() {
    let maps = solve!(|m: BTreeMap<u8, char>| exists | k | (entries(m, [(k, 'a'), (2, 'b')])));
    let expected = [0, 1].map(|key| BTreeMap::from([(key, 'a'), (2, 'b')]));
    assert_eq!(sorted(maps), expected);
}

#[test]
fn chars_describe_strings() {
    let words = solve!(|s| exists | a | exists | b | (chars(s, [a, b]), 'a' <= a, a < b, b <= 'c'));
    assert_eq!(sorted(words), ["ab", "ac", "bc"]);
}
