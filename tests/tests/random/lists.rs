//! Lists whose elements constrain each other.

use std::collections::HashSet;

use pbt_harness::prelude::*;
use pbt_harness::relations::{self, all, concat, sorted, sum};

use crate::sample::{assert_within, cases, drawn, share};
use crate::{assert_reaches, ten};

spec! {
    rel rising(Vec<i64>);
    rising([]);
    rising([_]);
    rising([x, y, ..rest]) :- x < y, rising([y, ..rest]);

    rel rising_checked_last(Vec<i64>);
    rising_checked_last([]);
    rising_checked_last([_]);
    rising_checked_last([x, y, ..rest]) :- rising_checked_last([y, ..rest]), x < y;

    rel spaced(i64, Vec<i64>);
    spaced(_, []);
    spaced(last, [x, ..rest]) :- x >= last + 2, spaced(x, rest);

    rel absent(i32, Vec<i32>);
    absent(_, []);
    absent(x, [y, ..rest]) :- x != y, absent(x, rest);

    rel distinct(Vec<i32>);
    distinct([]);
    distinct([x, ..rest]) :- absent(x, rest), distinct(rest);

    rel member(i32, Vec<i32>);
    member(x, [x, .._]);
    member(x, [_, ..rest]) :- member(x, rest);

    rel unrepeated(Vec<i32>);
    unrepeated([]);
    unrepeated([x, ..rest]) :- not(member(x, rest)), unrepeated(rest);

    rel sevens(Vec<u32>);
    sevens([]);
    sevens([x, ..rest]) :- if { x % 7 == 3 }, sevens(rest);

    rel total(Vec<u32>, u32);
    total([], 0);
    total([x, ..rest], x + sum) :- x > 0, total(rest, sum);

    rel length<T>(Vec<T>, usize);
    length([], 0);
    length([_, ..rest], n + 1) :- length(rest, n);
}

fn rising_length(list: &impl AsRef<[i64]>) -> Option<usize> {
    let list = list.as_ref();
    list.is_sorted_by(|a, b| a < b).then_some(list.len())
}

fn distinct_length(list: &impl AsRef<[i32]>) -> Option<usize> {
    let list = list.as_ref();
    (list.iter().collect::<HashSet<_>>().len() == list.len()).then_some(list.len())
}

#[test]
fn rising_lists_with_the_premises_in_either_order() {
    assert_reaches(
        &ten!("sized 1000..=1000", |xs| rising(xs)),
        1000,
        rising_length,
    );
    assert_reaches(
        &ten!("sized 1000..=1000", |xs| rising_checked_last(xs)),
        1000,
        rising_length,
    );
}

#[test]
fn rising_lists_with_gaps() {
    let lists = ten!("sized 1001..=1001", |xs| spaced(_, xs));
    assert_reaches(&lists, 1000, |xs: &Vec<i64>| {
        xs.is_sorted_by(|a, b| a < b && a + 1 < *b)
            .then_some(xs.len())
    });
}

#[test]
fn very_long_rising_lists() {
    let lists: Vec<_> = generate!("sized 100000..=100000", |xs| rising(xs))
        .seed(1)
        .take(1)
        .collect();
    assert_reaches(&lists, 100_000, rising_length);
}

#[test]
fn lists_of_different_elements() {
    assert_reaches(
        &ten!("sized 1500..=1500", |xs| distinct(xs)),
        45,
        distinct_length,
    );
}

#[test]
fn lists_of_different_elements_by_negation() {
    assert_reaches(
        &ten!("sized 50..=50", |xs| unrepeated(xs)),
        45,
        distinct_length,
    );
}

#[test]
fn a_filter_on_each_element() {
    assert_reaches(
        &ten!("sized 301..=301", |xs| sevens(xs)),
        300,
        |xs: &Vec<u32>| xs.iter().all(|x| x % 7 == 3).then_some(xs.len()),
    );
}

#[test]
fn lists_with_a_given_sum() {
    assert_reaches(
        &ten!("sized 51..=51", |xs| total(xs, 1000)),
        50,
        |xs: &Vec<u32>| (xs.iter().sum::<u32>() == 1000 && !xs.contains(&0)).then_some(xs.len()),
    );
}

#[test]
fn a_length_that_the_rules_fix_beats_the_size_asked_for() {
    let exact = |xs: &Vec<i64>| rising_length(xs).filter(|&length| length == 300);
    assert_reaches(
        &ten!("sized 1..=10", |xs| (length(xs, 300), rising(xs))),
        300,
        exact,
    );
    assert_reaches(
        &ten!("auto", |xs| (length(xs, 300), rising(xs))),
        300,
        exact,
    );
}

#[test]
fn a_length_that_a_later_goal_fixes() {
    let exact = |xs: &Vec<i64>| rising_length(xs).filter(|&length| length == 100);
    assert_reaches(
        &ten!("random", |xs| (rising(xs), length(xs, 100))),
        100,
        exact,
    );
}

#[test]
fn sizes_grow_over_the_range_and_stay_within_it() {
    let lists = generate!("sized 10..=200", |xs| rising(xs))
        .seed(1)
        .take(100);
    let lengths: Vec<usize> = lists.map(|xs| xs.len()).collect();
    assert!(
        lengths.iter().all(|length| (10..=200).contains(length)),
        "{lengths:?}"
    );
    assert!(lengths[0] < 15 && lengths[99] > 180, "{lengths:?}");
}

#[test]
fn a_list_that_repeats_another_keeps_to_the_size() {
    let pairs = generate!("sized 20..=30", |xs: Vec<u8>, ys: Vec<u8>| (
        any(xs),
        any(ys)
    ));
    let steps = pairs
        .seed(1)
        .take(2_000)
        .map(|(xs, ys)| xs.len() + ys.len() + 2);
    assert_eq!(steps.max(), Some(30));
}

#[test]
fn a_limit_of_many_elements_is_drawn_before_them() {
    let eager = cases!(1_000, |case: (u32, Vec<u32>)| exists |n, ids| (
        case == (n, ids), n in 2..50, ids.len() in 20..200, all(|id| id < n, ids),
    ));
    let by_machine = cases!(1_000, |case: (u32, Vec<u32>)| exists |n, ids| (
        case == (n, ids), n in 2..50, ids.len() in 20..200, all(|id| id < n, ids), not(false),
    ));
    for cases in [eager, by_machine] {
        assert_within(share(drawn(&cases), |it| it.0 < 25), 35..=80);
        let is_varied = |ids: &[u32]| ids.iter().any(|id| *id != ids[0]);
        let wide = drawn(&cases)
            .iter()
            .filter(|it| it.0 > 44 && is_varied(&it.1));
        let ids: Vec<u32> = wide.flat_map(|it| it.1.clone()).collect();
        assert_within(share(&ids, |&id| id > 34), 12..=40);
    }
}

#[test]
fn the_middle_of_a_wide_range_of_lengths_comes_up_often() {
    let lists = cases!(1_000, |bytes: Vec<u8>| bytes.len() in 0..2_048);
    assert!(
        lists
            .iter()
            .filter(|it| (1_100..2_000).contains(&it.len()))
            .count()
            >= 15
    );
}

#[test]
fn a_sorted_list_may_start_late_in_its_range() {
    let lists =
        cases!(1_000, |xs: Vec<u32>| (xs.len() == 10, all(|x| x in 0..=1_000_000, xs), sorted(xs)));
    assert_within(
        share(drawn(&lists), |it| (200_000..900_000).contains(&it[0])),
        2..=20,
    );
}

#[test]
fn a_total_is_often_split_among_all_its_parts() {
    let lists = cases!(1_000, |xs: Vec<u32>| (xs.len() == 20, sum(xs, 100_000)));
    assert_within(
        share(drawn(&lists), |it| it.iter().all(|&x| x < 20_000)),
        10..=60,
    );
}

#[test]
fn a_known_list_is_cut_into_few_pieces_and_into_many() {
    let data = vec![7_u8; 60];
    let cuts = generate!("auto", |chunks: Vec<Vec<u8>>| concat(chunks, data));
    let cuts: Vec<Vec<Vec<u8>>> = cuts.seed(1).take(1_000).collect();
    let pieces = |chunks: &Vec<Vec<u8>>| chunks.iter().filter(|it| !it.is_empty()).count();
    assert_within(share(&cuts, |it| pieces(it) <= 4), 10..=70);
    assert_within(share(&cuts, |it| pieces(it) > 12), 20..=60);
    assert!(cuts.iter().any(|it| pieces(it) == 60));
}

#[test]
fn an_empty_list_comes_beside_a_long_one() {
    let pairs = cases!(4000, |it: (Vec<u8>, Vec<u8>)| any(it));
    let count = |holds: fn(&Vec<u8>, &Vec<u8>) -> bool| {
        pairs.iter().filter(|it| holds(&it.0, &it.1)).count()
    };
    assert_within(count(|a, b| a.is_empty() && b.len() > 32), 15..=100);
    assert_within(count(|a, b| b.is_empty() && a.len() > 32), 15..=100);
}

#[test]
fn the_cells_of_a_large_table_are_short() {
    let tables = cases!(1000, |it: (Vec<String>, Vec<Vec<String>>)| exists |n: usize| (
        relations::distinct(it.0), n == it.0.len(), n > 0, all(|row: Vec<String>| row.len() == n, it.1), any(it)
    ));
    let characters = |it: &(Vec<String>, Vec<Vec<String>>)| -> usize {
        it.1.iter().flatten().map(|cell| cell.chars().count()).sum()
    };
    assert!(tables.iter().any(|it| it.0.len() > 256));
    assert_within(
        tables.iter().map(characters).max().unwrap(),
        10_000..=500_000,
    );
}

#[test]
fn a_rule_that_compares_each_pair_has_a_few_long_lists() {
    let lists = cases!(1000, |xs: Vec<i32>| distinct(xs));
    assert!(lists.iter().any(|xs| xs.len() > 256));
    assert!(lists.iter().filter(|xs| xs.len() > 64).count() >= 6);
}

#[test]
fn a_list_keeps_up_with_the_start_of_a_slice() {
    let slices = cases!(1_000, |it: (Vec<u8>, usize, usize)| (
        it.1 in 0..=2_000, it.1 <= it.2, it.2 <= it.0.len()
    ));
    assert_within(share(drawn(&slices), |it| it.1 > 1_000), 2..=50);
}
