//! The tests in which integers must move together.

use std::ops::RangeInclusive;

use pbt_harness::prelude::*;
use proptest::collection::vec;
use proptest::prelude::{Strategy, any};

use super::{Challenge, counted, proptest};

fn keeps_apart(x: i32, y: i32, forbidden: RangeInclusive<u32>) -> bool {
    counted(x < 10 || !forbidden.contains(&x.abs_diff(y)))
}

/// Over all positive `i32`, proptest would draw no two close together.
fn pairs() -> impl Strategy<Value = (i32, i32)> {
    (1..=1000, 1..=1000)
}

#[pbt_property(given = (x > 0, y > 0))]
#[should_panic]
fn difference_zero(x: i32, y: i32) -> bool {
    keeps_apart(x, y, 0..=0)
}

pub(super) static DIFFERENCE_ZERO: Challenge = Challenge {
    name: "difference_zero",
    hypothesis: None,
    best_other: ("elm-test", 174.1),
    is_smallest: |text| text == "10, 10",
    proptest: |seed| proptest(seed, pairs(), |&(x, y)| keeps_apart(x, y, 0..=0)),
};

#[pbt_property(given = (x > 0, y > 0))]
#[should_panic]
fn difference_small(x: i32, y: i32) -> bool {
    keeps_apart(x, y, 1..=4)
}

pub(super) static DIFFERENCE_SMALL: Challenge = Challenge {
    name: "difference_small",
    hypothesis: None,
    best_other: ("elm-test", 139.2),
    is_smallest: |text| text == "10, 6",
    proptest: |seed| proptest(seed, pairs(), |&(x, y)| keeps_apart(x, y, 1..=4)),
};

#[pbt_property(given = (x > 0, y > 0))]
#[should_panic]
fn difference_one(x: i32, y: i32) -> bool {
    keeps_apart(x, y, 1..=1)
}

pub(super) static DIFFERENCE_ONE: Challenge = Challenge {
    name: "difference_one",
    hypothesis: None,
    best_other: ("elm-test", 138.6),
    is_smallest: |text| text == "10, 9",
    proptest: |seed| proptest(seed, pairs(), |&(x, y)| keeps_apart(x, y, 1..=1)),
};

fn wrapping_sum(list: &[i16]) -> i16 {
    list.iter().fold(0, |sum, &x| sum.wrapping_add(x))
}

spec! {
    /// Arithmetic in rules is exact, so the sum that wraps is Rust's.
    rel light(Vec<i16>);
    light(list) :- any(list), if { wrapping_sum(list) < 256 };
}

fn is_light_in_all(lists: [&[i16]; 5]) -> bool {
    counted(wrapping_sum(&lists.concat()) < 5 * 256)
}

#[pbt_property(given = (light(a), light(b), light(c), light(d), light(e)))]
#[should_panic]
fn bound5(a: Vec<i16>, b: Vec<i16>, c: Vec<i16>, d: Vec<i16>, e: Vec<i16>) -> bool {
    is_light_in_all([&a, &b, &c, &d, &e])
}

pub(super) static BOUND5: Challenge = Challenge {
    name: "bound5",
    hypothesis: Some(136.8),
    best_other: ("jqwik", 24_986.9),
    is_smallest: |text| {
        let mut lists: Vec<&str> = text.split(", ").collect();
        lists.sort_unstable();
        lists == ["[-1]", "[-32768]", "[]", "[]", "[]"]
    },
    proptest: |seed| {
        let light =
            || vec(any::<i16>(), 0..=10).prop_filter("light", |list| wrapping_sum(list) < 256);
        let lists = (light(), light(), light(), light(), light());
        proptest(seed, lists, |(a, b, c, d, e)| {
            is_light_in_all([a, b, c, d, e])
        })
    },
};
