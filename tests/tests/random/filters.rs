//! Values that Rust code accepts or refuses: views, `if`, and models.

use std::collections::BTreeSet;

use pbt_harness::prelude::*;
use pbt_harness::relations::steps;

use crate::sample::{assert_within, cases, drawn, share};

#[derive(Debug, Clone, Copy, Term)]
#[term(view = (u16, u8, u8), from = Date::new, into = |it| (it.0, it.1, it.2))]
struct Date(u16, u8, u8);

impl Date {
    fn new((year, month, day): (u16, u8, u8)) -> Option<Self> {
        let is_valid = year <= 9_999 && (1..=12).contains(&month) && (1..=31).contains(&day);
        is_valid.then_some(Date(year, month, day))
    }
}

#[derive(Debug, Clone, Copy, Term)]
#[term(view = i32, from = |n: i32| (1_900..=2_100).contains(&n).then_some(Year(n)), into = |it| it.0)]
struct Year(i32);

#[derive(Debug, Clone, Copy, Term)]
#[term(view = u64, from = |n: u64| n.is_multiple_of(4_096).then_some(Page(n)), into = |it| it.0)]
struct Page(u64);

#[test]
fn the_fields_of_a_view_spread_over_what_is_accepted() {
    let dates = cases!(1_000, |date: Date| any(date));
    assert_within(share(drawn(&dates), |it| it.0 > 1_970), 5..=80);
    assert_within(share(drawn(&dates), |it| it.2 > 20), 10..=40);
    assert!(dates.iter().any(|it| it.0 == 9_999));
}

#[test]
fn multiples_that_a_view_accepts_vary_in_their_high_bits() {
    let pages = cases!(1_000, |page: Page| any(page));
    let residues: BTreeSet<u64> = pages.iter().map(|it| it.0 / 4_096 % 16).collect();
    assert_eq!(residues.len(), 16);
}

#[test]
fn a_list_of_values_that_are_hard_to_find_gets_long() {
    let lists = cases!(1_000, |years: Vec<Year>| any(years));
    let different = |years: &Vec<Year>| BTreeSet::from_iter(years.iter().map(|it| it.0)).len();
    assert_within(lists.iter().map(different).max().unwrap(), 30..=201);
}

spec! {
    rel apart((u32, u32));
    apart((low, high)) :- low < high, if { u32::checked_sub(*high, *low).unwrap() % 7 == 3 };
}

#[test]
fn a_test_sees_only_values_that_the_goals_beside_it_allow() {
    let pairs = cases!(1_000, |pair: (u32, u32)| apart(pair));
    assert!(pairs.iter().all(|(low, high)| (high - low) % 7 == 3));
    assert_within(share(drawn(&pairs), |it| it.1 - it.0 > 100), 20..=90);
}

#[derive(Debug, Clone, Copy, Term)]
enum Op {
    Put(u8),
    Get(u8),
    Remove(u8),
}

fn after(keys: &BTreeSet<u8>, op: &Op) -> Option<BTreeSet<u8>> {
    let mut keys = keys.clone();
    match *op {
        Op::Put(key) => _ = keys.insert(key),
        Op::Get(key) => _ = keys.get(&key)?,
        Op::Remove(key) => _ = keys.take(&key)?,
    }
    Some(keys)
}

spec! {
    rel legal(BTreeSet<u8>, Op, BTreeSet<u8>);
    legal(keys, op, next) :- any(op), let Some(next) = { after(keys, op) };

    rel script(Vec<Op>);
    script(ops) :- let empty = { BTreeSet::new() }, steps(legal(..), empty, ops);
}

#[test]
fn a_model_in_rust_fills_up() {
    let scripts = cases!(3_000, |ops: Vec<Op>| script(ops));
    let keys = |ops: &&Vec<Op>| (ops.iter()).try_fold(BTreeSet::new(), |it, op| after(&it, op));
    let full = scripts.iter().filter(|ops| keys(ops).unwrap().len() >= 16);
    assert_within(full.count(), 10..=1_000);
}

spec! {
    rel guarded(u8);
    guarded(n) :- if { *n > 3 }, if { 100 / (*n - 3) > 0 };
}

#[test]
fn tests_of_one_value_run_in_the_order_written() {
    assert!(
        cases!(100, |n: u8| guarded(n))
            .iter()
            .all(|n| (4..=103).contains(n))
    );
    assert!(solve!(|n| guarded(n)).eq([4]));
}
