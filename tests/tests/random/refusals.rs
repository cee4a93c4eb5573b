//! What is drawn when a test or a total refuses the usual values.

use std::collections::BTreeSet;

use pbt_harness::prelude::*;
use pbt_harness::relations::{all, matches, member, steps, sum};

use crate::sample::{assert_within, cases, drawn, median, share};

#[derive(Debug, Clone, PartialEq, Term)]
#[term(invariant = article)]
struct Article(String);

#[derive(Debug, Term)]
#[term(view = (u16, u8, u8), from = Date::new, into = |it| it.0)]
struct Date((u16, u8, u8));

impl Date {
    fn new(parts @ (year, month, day): (u16, u8, u8)) -> Option<Self> {
        let is_valid =
            (1970..=2100).contains(&year) && (1..=12).contains(&month) && (1..=28).contains(&day);
        is_valid.then_some(Self(parts))
    }
}

#[derive(Debug, Term)]
enum Command {
    Put(String),
    Delete(String),
}

fn after(keys: &BTreeSet<String>, command: &Command) -> Option<BTreeSet<String>> {
    let mut keys = keys.clone();
    match command {
        Command::Put(key) => _ = keys.insert(key.clone()),
        Command::Delete(key) => _ = keys.take(key)?,
    }
    Some(keys)
}

spec! {
    rel legal(BTreeSet<String>, Command, BTreeSet<String>);
    legal(keys, command, next) :- any(command), let Some(next) = { after(keys, command) };

    rel script(Vec<Command>);
    script(commands) :- let empty = { BTreeSet::new() }, steps(legal(..), empty, commands);

    rel article(Article);
    article(Article(code)) :- matches(code, "[A-Z]{3}-[0-9]{4}");

    rel stocked(Vec<Article>, Article);
    stocked(stock, wanted) :- any(stock), any(wanted), if { stock.contains(wanted) };

    rel beside_a_short_one(Vec<u8>, Vec<u8>);
    beside_a_short_one(short, other) :- all(|byte| byte > 0, other), any(short), if { short.len() < 3 };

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

/// Checks each of some hundreds of cases with the block that the rules have.
macro_rules! all_pass {
    (|$($name:ident: $ty:ty),+| $test:expr) => {
        #[allow(unused_parens, reason = "one output is no tuple")]
        for ($($name),+) in generate!("auto", |$($name: $ty),+| (any(($($name),+)), if { $test })).seed(1).take(200) {
            $(let $name = &$name;)+
            assert!($test, "{:?}", ($($name),+));
        }
    };
}

#[test]
fn a_test_hears_of_a_string_that_repeats_another() {
    all_pass!(|names: Vec<String>| names.iter().all(|it| !it.is_empty()));
    all_pass!(|names: Vec<String>| names.is_sorted());
    all_pass!(|names: Vec<String>, name: String| names.contains(name));
    all_pass!(|names: Vec<String>, name: String| !names.contains(name));
    all_pass!(|rows: Vec<Vec<u8>>| rows.iter().all(|it| it.len() == rows[0].len()));
    all_pass!(|left: String, right: String| left != right);
}

#[test]
fn a_view_is_found_whose_fields_each_have_a_magnitude_of_their_own() {
    let dates = cases!(400, |date: Date| any(date));
    assert_within(share(&dates, |it| it.0.0 > 2050), 15..=60);
    let lists = cases!(400, |dates: Vec<Date>| any(dates));
    assert_within(share(drawn(&lists), |it| it.len() >= 4), 40..=95);
}

#[test]
fn a_model_in_rust_has_its_strings_deleted_again() {
    let scripts = cases!(600, |commands: Vec<Command>| script(commands));
    let deletes = |script: &Vec<Command>| {
        script
            .iter()
            .filter(|it| matches!(it, Command::Delete(_)))
            .count()
    };
    assert_within(share(drawn(&scripts), |it| deletes(it) >= 3), 10..=80);
}

#[test]
fn a_test_that_wants_a_short_list_gets_one_in_a_large_case_too() {
    let pairs = cases!(1000, |it: (Vec<u8>, Vec<u8>)| beside_a_short_one(
        it.0, it.1
    ));
    assert_within(pairs.iter().map(|it| it.1.len()).max().unwrap(), 256..=1000);
}

#[derive(Debug, Term)]
#[term(view = u64, from = |n: u64| (n <= 1_000_000).then_some(Cents(n)), into = |it| it.0)]
struct Cents(u64);

#[derive(Debug, Term)]
#[term(view = String, from = Digits::new, into = |it| it.0.clone())]
struct Digits(String);

impl Digits {
    fn new(text: String) -> Option<Self> {
        (!text.is_empty() && text.bytes().all(|it| it.is_ascii_digit())).then_some(Self(text))
    }
}

spec! {
    rel ratio(f64);
    ratio(x) :- if { (0.0..=1.0).contains(x) };

    rel below_the_top(u64);
    below_the_top(n) :- if { assert!(*n != u64::MAX, "it is the top"); *n > 3 };
}

#[test]
fn a_maximum_that_only_rust_knows_is_covered_up_to_its_end() {
    let amounts = cases!(1_000, |amount: Cents| any(amount));
    let is_high = |it: &Cents| (500_000..1_000_000).contains(&it.0);
    assert_within(share(drawn(&amounts), is_high), 5..=40);
    assert!(amounts.iter().any(|it| it.0 == 1_000_000));

    let ratios = cases!(1_000, |x: f64| ratio(x));
    assert_within(share(&ratios, |x| (0.55..0.95).contains(x)), 3..=40);
}

#[test]
fn a_string_that_from_refuses_is_drawn_again_with_another_length() {
    let found = cases!(60, |digits: Digits| any(digits));
    assert!(found.iter().any(|it| it.0.len() > 1));
}

#[test]
#[should_panic(expected = "it is the top")]
fn a_block_that_panics_at_an_end_of_its_type_is_heard() {
    cases!(1_000, |n: u64| below_the_top(n));
}
