//! The tests on lists.

use std::collections::BTreeSet;

use pbt_harness::prelude::*;
use proptest::collection::vec;
use proptest::prelude::{Just, Strategy, any};

use super::{Challenge, counted, proptest};

spec! {
    rel length<T>(Vec<T>, usize);
    length([], 0);
    length([_, ..rest], n + 1) :- length(rest, n);

    /// Every element is at most the first bound, and below the second.
    rel within(Vec<usize>, usize, usize);
    within([], _, _);
    within([x, ..rest], most, end) :- x <= most, x < end, within(rest, most, end);

    rel readings(usize, Vec<i32>);
    readings(0, []);
    readings(n + 1, [x, ..rest]) :- x in 0..=1000, readings(n, rest);

    rel zeros(Vec<i32>);
    zeros([]);
    zeros([0, ..rest]) :- zeros(rest);

    rel rows_of_zeros(Vec<Vec<i32>>);
    rows_of_zeros([]);
    rows_of_zeros([row, ..rest]) :- zeros(row), rows_of_zeros(rest);
}

fn integers() -> impl Strategy<Value = Vec<i32>> {
    vec(any::<i32>(), 0..20)
}

fn has_fewer_values_than<'a>(most: usize, values: impl IntoIterator<Item = &'a i32>) -> bool {
    counted(BTreeSet::from_iter(values).len() < most)
}

fn is_palindrome(list: &[i32]) -> bool {
    counted(list.iter().eq(list.iter().rev()))
}

#[pbt_property]
#[should_panic]
fn reverse(list: Vec<i32>) -> bool {
    is_palindrome(&list)
}

pub(super) static REVERSE: Challenge = Challenge {
    name: "reverse",
    hypothesis: Some(46.0),
    best_other: ("jqwik", 17.5),
    is_smallest: |text| text == "[0, 1]",
    proptest: |seed| proptest(seed, integers(), |list| is_palindrome(list)),
};

fn stays_low(list: &[i32]) -> bool {
    counted(list.iter().all(|&x| x < 900))
}

#[pbt_property(given = (n in 1..=100, readings(n, list)))]
#[should_panic]
fn lengthlist(list: Vec<i32>) -> bool {
    stays_low(&list)
}

pub(super) static LENGTHLIST: Challenge = Challenge {
    name: "lengthlist",
    hypothesis: Some(85.1),
    best_other: ("jqwik", 717.3),
    is_smallest: |text| text == "[900]",
    proptest: |seed| {
        let lists = (1..=100usize).prop_flat_map(|n| vec(0..=1000, n));
        proptest(seed, lists, |list| stays_low(list))
    },
};

#[pbt_property]
#[should_panic]
fn distinct(list: Vec<i32>) -> bool {
    has_fewer_values_than(3, &list)
}

pub(super) static DISTINCT: Challenge = Challenge {
    name: "distinct",
    hypothesis: None,
    best_other: ("jqwik", 24.4),
    is_smallest: |text| ["[0, 1, -1]", "[0, 1, 2]"].contains(&text),
    proptest: |seed| proptest(seed, integers(), |list| has_fewer_values_than(3, list)),
};

#[pbt_property]
#[should_panic]
fn large_union_list(rows: Vec<Vec<i32>>) -> bool {
    has_fewer_values_than(5, rows.iter().flatten())
}

pub(super) static LARGE_UNION_LIST: Challenge = Challenge {
    name: "large_union_list",
    hypothesis: Some(341.1),
    best_other: ("elm-test", 559.1),
    is_smallest: |text| text == "[[0, 1, -1, 2, -2]]",
    proptest: |seed| {
        proptest(seed, vec(integers(), 0..20), |rows| {
            has_fewer_values_than(5, rows.iter().flatten())
        })
    },
};

fn has_few_cells(rows: &[Vec<i32>]) -> bool {
    counted(rows.iter().map(Vec::len).sum::<usize>() <= 10)
}

#[pbt_property(given = rows_of_zeros(rows))]
#[should_panic]
fn nestedlists(rows: Vec<Vec<i32>>) -> bool {
    has_few_cells(&rows)
}

pub(super) static NESTEDLISTS: Challenge = Challenge {
    name: "nestedlists",
    hypothesis: None,
    best_other: ("jqwik", 20.6),
    is_smallest: |text| text == format!("{:?}", [[0; 11]]),
    proptest: |seed| {
        proptest(seed, vec(vec(Just(0), 0..20), 0..20), |rows| {
            has_few_cells(rows)
        })
    },
};

fn occurs_once(list: &[i32], index: usize) -> bool {
    counted(list.iter().filter(|&&x| x == list[index]).count() == 1)
}

#[pbt_property(given = (length(list, n), index in 0..=10, index < n))]
#[should_panic]
fn deletion(list: Vec<i32>, index: usize) -> bool {
    occurs_once(&list, index)
}

pub(super) static DELETION: Challenge = Challenge {
    name: "deletion",
    hypothesis: None,
    best_other: ("jqwik", 132.6),
    is_smallest: |text| text == "[0, 0], 0",
    // Over all of `i32`, proptest would draw no two alike.
    proptest: |seed| {
        let inputs = (vec(-100..=100, 0..20), 0..=10usize);
        let inputs = inputs.prop_filter("in range", |(list, index)| *index < list.len());
        proptest(seed, inputs, |(list, index)| occurs_once(list, *index))
    },
};

fn has_no_couple(list: &[usize]) -> bool {
    counted((list.iter().enumerate()).all(|(i, &j)| i == j || list[j] != i))
}

#[pbt_property(given = (length(list, n), within(list, 10, n)))]
#[should_panic]
fn coupling(list: Vec<usize>) -> bool {
    has_no_couple(&list)
}

pub(super) static COUPLING: Challenge = Challenge {
    name: "coupling",
    hypothesis: None,
    best_other: ("jqwik", 140.1),
    is_smallest: |text| text == "[1, 0]",
    proptest: |seed| {
        let lists = vec(0..=10usize, 0..20)
            .prop_filter("in range", |list| list.iter().all(|&x| x < list.len()));
        proptest(seed, lists, |list| has_no_couple(list))
    },
};
