//! What is drawn when a test or a total refuses the usual values.

use pbt_harness::prelude::*;
use pbt_harness::relations::{all, matches, member, sum};

use crate::sample::{assert_within, cases, drawn, median, share};

#[derive(Debug, Clone, PartialEq, Term)]
#[term(invariant = article)]
struct Article(String);

spec! {
    rel article(Article);
    article(Article(code)) :- matches(code, "[A-Z]{3}-[0-9]{4}");

    rel stocked(Vec<Article>, Article);
    stocked(stock, wanted) :- any(stock), any(wanted), if { stock.contains(wanted) };

    rel long(Vec<u8>);
    long(xs) :- any(xs), if { xs.len() >= 100 };

    rel positives(Vec<i32>, Vec<i32>);
    positives([], []);
    positives([x, ..xs], [x, ..ys]) :- x > 0, positives(xs, ys);
    positives([x, ..xs], ys) :- x <= 0, positives(xs, ys);
}

#[test]
fn a_test_that_wants_a_long_list_soon_gets_one() {
    let lists = cases!(100, |xs: Vec<u8>| long(xs));
    assert_within(median(lists.iter().map(Vec::len)), 100..=300);
}

#[test]
fn a_test_gets_a_string_that_the_case_holds() {
    let pairs = generate!("auto", |stock, wanted| stocked(stock, wanted));
    let pairs: Vec<_> = pairs.seed(1).take(300).collect();
    assert_within(share(&pairs, |it| it.0.len() >= 8), 30..=90);
}

#[test]
fn a_range_for_a_total_leaves_lists_as_long_as_a_maximum_does() {
    let purses = cases!(1000, |coins: Vec<u32>| exists |total| (
        all(|coin| member(coin, [1, 2, 5, 10, 20, 50, 100, 200]), coins),
        sum(coins, total),
        total in 0..=2000,
    ));
    assert_within(share(drawn(&purses), |it| it.len() >= 8), 35..=80);
}

#[test]
fn a_filter_does_not_drop_elements_for_ever() {
    let lists = cases!(1000, |xs: Vec<i32>| exists
        | kept
        | (positives(xs, kept), kept.len() >= 3));
    assert_within(lists.iter().map(Vec::len).max().unwrap(), 200..=1500);
}
