//! What a default run draws.

use std::collections::BTreeMap;

use pbt_harness::prelude::*;
use pbt_harness::relations::*;

/// Of so many outcomes, each comes up, and all about equally often.
#[track_caller]
fn assert_even<T: Ord + std::fmt::Debug>(outcomes: usize, draws: impl Iterator<Item = T>) {
    let mut counts: BTreeMap<T, f64> = BTreeMap::new();
    draws.for_each(|draw| *counts.entry(draw).or_default() += 1.0);
    assert_eq!(counts.len(), outcomes, "{counts:?}");
    let mean = counts.values().sum::<f64>() / outcomes as f64;
    let chi_squared: f64 = counts
        .values()
        .map(|count| (count - mean).powi(2) / mean)
        .sum();
    // Four standard deviations above what an even draw gives.
    let freedom = outcomes as f64 - 1.0;
    assert!(
        chi_squared < freedom + 4.0 * (2.0 * freedom).sqrt(),
        "{counts:?}"
    );
}

/// The cases after those that `auto` enumerates. A salt keeps it from covering them all.
macro_rules! draws {
    (|$x:ident: $ty:ty| $($goal:tt)+) => {
        generate!("auto", |$x: $ty, salt: u64| ($($goal)+, any(salt))).seed(1).skip(1_000).take(2_400).map(|(x, _)| x)
    };
}

#[test]
fn member_and_index_pick_evenly() {
    let xs = Vec::from_iter(0..20u8);
    assert_even(20, draws!(|x: u8| member(x, xs)));
    assert_even(20, draws!(|i: usize| index(xs, i, _)));
    assert_even(
        12,
        draws!(|i: u8| exists |ys: Vec<bool>| (index(ys, i, _), length(ys, 12))),
    );
}

#[test]
fn permutation_picks_evenly() {
    assert_even(24, draws!(|ys: Vec<u8>| permutation([1, 2, 3, 4], ys)));
    assert_even(24, draws!(|xs: Vec<u8>| permutation(xs, [1, 2, 3, 4])));
}

#[test]
fn each_count_of_a_repetition_comes_up() {
    let lengths = draws!(|text: String| matches(text, "[a-z]{1,12}")).map(|text| text.len());
    assert_even(12, lengths);
}

#[test]
fn a_class_is_mostly_ascii() {
    let beyond = draws!(|text: String| matches(text, r"\w")).filter(|text| !text.is_ascii());
    assert!((380..580).contains(&beyond.count()));
}

#[test]
fn a_stated_length_is_covered() {
    let lengths = draws!(|xs: Vec<u8>| (sorted(xs), xs.len() in 30..=40)).map(|xs| xs.len());
    assert_eq!(
        std::collections::BTreeSet::from_iter(lengths),
        (30..=40).collect()
    );
}

#[test]
fn multiples_vary() {
    fn variety<T: Ord>(draws: impl Iterator<Item = T>) -> usize {
        std::collections::BTreeSet::from_iter(draws).len()
    }
    let mask = 4095u64;
    assert!(variety(draws!(|address: u64| address % 4096 == 0)) > 600);
    assert!(variety(draws!(|address: i64| address % 4096 == -7)) > 600);
    assert!(variety(draws!(|address: u64| address & 0xFFF == 0x10)) > 600);
    assert!(variety(draws!(|address: u64| address & mask == 0)) > 600);
    assert_eq!(
        variety(draws!(|power: u64| exists |k: u32| power == 1 << k)),
        64
    );
}

#[test]
fn a_map_whose_entries_the_rules_go_through_gets_large() {
    let maps = generate!("auto", |map: BTreeMap<String, u8>| exists
        | pairs
        | (
            entries(map, pairs),
            all(|(key, n)| (matches(key, "[A-Z]{3}-[0-9]{2}"), n > 0), pairs)
        ));
    let largest = maps.seed(1).take(1_750).map(|map| map.len()).max();
    assert!(largest > Some(100), "{largest:?}");
}
