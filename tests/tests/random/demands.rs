//! Lengths with no stated maximum, of which the rules still ask something.

use pbt_harness::prelude::*;
use pbt_harness::relations::{all, length, sum};

use crate::sample::{assert_within, cases, drawn, median, share};

spec! {
    rel counted(Vec<u8>, usize);
    counted([], 0);
    counted([_, ..rest], n + 1) :- counted(rest, n);
}

#[test]
fn a_multiple_is_some_blocks_however_it_is_phrased() {
    let runs = [
        cases!(1000, |xs: Vec<u8>| xs.len() % 64 == 0),
        cases!(1000, |xs: Vec<u8>| exists |n: usize| xs.len() == 64 * n),
        cases!(1000, |xs: Vec<u8>| exists
            | n
            | (counted(xs, n), n % 64 == 0)),
        cases!(1000, |xs: Vec<u8>| exists |n: u32| (n % 64 == 0, length(xs, n))),
    ];
    for lists in &runs {
        assert_within(share(drawn(lists), Vec::is_empty), 0..=10);
        assert_within(median(lists.iter().map(|xs| xs.len() / 64)), 2..=5);
        assert_within(lists.iter().map(Vec::len).max().unwrap(), 640..=1600);
    }
}

#[test]
fn a_small_factor_leaves_lists_their_usual_size() {
    let lists = cases!(1000, |xs: Vec<u8>| xs.len() % 2 == 0);
    assert_within(median(lists.iter().map(Vec::len)), 4..=20);
    assert_within(lists.iter().map(Vec::len).max().unwrap(), 256..=602);
}

#[test]
fn long_blocks_come_at_a_bounded_cost() {
    let lists = cases!(1000, |xs: Vec<u8>| xs.len() % 4096 == 0);
    assert_within(share(&lists, |xs| !xs.is_empty()), 5..=20);
    assert!(lists.iter().any(|xs| xs.len() > 4096));
    let lists = cases!(100, |xs: Vec<u8>| xs.len() % 1_048_576 == 0);
    assert!(lists.iter().all(Vec::is_empty));
}

#[test]
fn a_range_below_a_length_is_covered() {
    let runs = [
        cases!(1000, |it: (usize, Vec<u8>)| (it.0 in 0..1000, it.0 < it.1.len())),
        cases!(1000, |it: (usize, Vec<u8>)| exists |n| (counted(it.1, n), it.0 < n, it.0 in 0..1000)),
        cases!(1000, |it: (usize, Vec<u8>)| exists |width: usize| (
            it.0 in 0..1000, width in 1..=8, it.0 + width <= it.1.len()
        )),
    ];
    for pairs in &runs {
        assert!(pairs.iter().any(|it| it.0 == 999));
        assert!(pairs.iter().any(|it| (600..900).contains(&it.0)));
        assert_within(median(pairs.iter().map(|it| it.1.len())), 4..=40);
        let is_last = |it: &(usize, Vec<u8>)| it.0 + 8 >= it.1.len() && it.1.len() > 16;
        assert_within(share(pairs, is_last), 3..=50);
    }
}

#[test]
fn a_few_inner_lists_are_long_however_they_are_kept_from_being_empty() {
    let runs = [
        cases!(1000, |rows: Vec<Vec<u8>>| (
            all(|row| row != [], rows),
            any(rows)
        )),
        cases!(1000, |rows: Vec<Vec<u8>>| all(
            |row: Vec<u8>| row.len() > 0,
            rows
        )),
        cases!(1000, |rows: Vec<Vec<u8>>| all(
            |row| exists | n | (counted(row, n), n > 0),
            rows
        )),
    ];
    for tables in &runs {
        let has_long = |rows: &Vec<Vec<u8>>| rows.iter().any(|row| (64..256).contains(&row.len()));
        assert_within(share(tables, has_long), 5..=25);
    }
}

#[test]
fn a_least_length_hides_no_later_goal() {
    let images = cases!(1000, |xs: Vec<u8>| exists |n, w: usize, h: usize| (
        counted(xs, n), n > 0, n == w * h, w in 1..=40, h in 1..=40
    ));
    assert_eq!(images.iter().map(Vec::len).max(), Some(1600));
    let blocks = cases!(1000, |xs: Vec<u8>| exists
        | n
        | (counted(xs, n), n > 0, n % 64 == 0));
    assert_within(share(&blocks, |xs| xs.len() > 64), 50..=99);
}

#[test]
fn each_of_the_lengths_that_share_a_total_may_have_most_of_it() {
    let runs = [
        cases!(1000, |it: (Vec<u8>, Vec<u8>)| it.0.len() + it.1.len()
            <= 1000),
        cases!(1000, |it: (Vec<u8>, Vec<u8>)| it.0.len() + it.1.len()
            == 1000),
        cases!(1000, |it: (Vec<u8>, Vec<u8>)| exists
            | size
            | (size == 20 + it.0.len() + it.1.len(), size <= 1020)),
    ];
    for pairs in &runs {
        assert_within(share(pairs, |it| it.0.len() > 700), 2..=70);
        assert_within(share(pairs, |it| it.1.len() > 700), 2..=70);
    }
    let padded = cases!(1000, |xs: Vec<u8>| exists |pad: usize| xs.len() + pad == 8192);
    assert_within(median(padded.iter().map(Vec::len)), 2..=40);
    assert_eq!(padded.iter().map(Vec::len).max(), Some(8192));
}

#[test]
fn the_factors_of_a_least_length_are_covered() {
    let images = cases!(1000, |it: (usize, usize, Vec<u8>)| (
        it.0 in 1..=32, it.1 in 1..=32, it.2.len() >= it.0 * it.1
    ));
    assert_within(share(&images, |it| it.0 > 16 && it.1 > 16), 3..=25);
    assert!(images.iter().any(|it| (it.0, it.1) == (32, 32)));
    let runs = [
        cases!(1000, |it: (usize, Vec<u8>)| (it.0 in 0..30, it.0 * 30 < it.1.len())),
        cases!(1000, |it: (usize, Vec<u8>)| exists |n, start| (
            it.0 in 0..30, counted(it.1, n), n > start, start == it.0 * 30
        )),
    ];
    for pages in &runs {
        assert_within(share(pages, |it| it.0 > 15), 2..=50);
        assert!(pages.iter().any(|it| it.0 == 29));
    }
}

#[test]
fn long_pages_are_reached_at_a_bounded_cost() {
    let files = cases!(1000, |it: (usize, Vec<u8>)| (it.0 in 0..=8, it.0 * 4096 < it.1.len()));
    assert!(files.iter().any(|it| it.0 == 8));
    assert_within(files.iter().filter(|it| it.0 > 0).count(), 4..=50);
}

#[test]
fn a_range_below_a_total_is_covered() {
    let carts = cases!(1000, |it: (u32, Vec<u32>)| exists |total| (
        it.0 in 1..=10_000, all(|x| x in 1..=100, it.1), sum(it.1, total), total > it.0
    ));
    assert_within(share(&carts, |it| it.0 > 5_000), 5..=50);
}

#[test]
fn a_length_that_is_any_power_of_two_is_as_small_as_a_free_one() {
    let lists = cases!(1000, |xs: Vec<u8>| exists |k: u32| xs.len() == 1 << k);
    assert!(lists.iter().all(|xs| xs.len().is_power_of_two()));
    assert_within(lists.iter().map(Vec::len).max().unwrap(), 256..=1024);
}
