//! The sizes of parts that lie inside other parts, or that only seem to.

use std::collections::HashSet;

use pbt_harness::prelude::*;
use pbt_harness::relations::{all, member, pairwise};

use crate::sample::{assert_within, cases, drawn, median, share};
use Item::*;
use Json::*;

#[derive(Debug, Term)]
enum Json {
    Null,
    Number(i64),
    Array(Vec<Json>),
}

impl Json {
    fn nodes(&self) -> usize {
        match self {
            Array(items) => 1 + items.iter().map(Json::nodes).sum::<usize>(),
            _ => 1,
        }
    }
}

#[derive(Debug, Term)]
enum Item {
    Local(u8),
    Frame(u8),
}

spec! {
    rel json(usize, usize, Json);
    json(_, _, Null);
    json(_, _, Number(_));
    json(least, most, Array(items)) :- items.len() in least..=most, all(json(least, most, ..), items);

    rel through_all(Json);
    through_all(Null);
    through_all(Number(_));
    through_all(Array(items)) :- all(through_all(..), items);

    rel by_closure(Json);
    by_closure(Null);
    by_closure(Array(items)) :- each(|item| by_closure(item), items);

    rel each<T>(rel(T), Vec<T>);
    each(_, []);
    each(p, [x, ..rest]) :- p(x), each(p, rest);

    /// Every leaf is so far down, as in a B-tree.
    rel level(u8, Json);
    level(0, Null);
    level(height + 1, Array(items)) :- items.len() in 2..=4, all(level(height, ..), items);

    rel listed(u32, Vec<u32>);
    listed(x, [x, ..]);
    listed(x, [_, ..rest]) :- listed(x, rest);

    rel all_listed(Vec<u32>, Vec<u32>);
    all_listed([], _);
    all_listed([x, ..rest], known) :- listed(x, known), all_listed(rest, known);

    /// The second stack is the first, from its topmost frame on.
    rel unwound(Vec<Item>, Vec<Item>);
    unwound([], []);
    unwound([Frame(n), ..rest], [Frame(n), ..rest]);
    unwound([Local(_), ..rest], left) :- unwound(rest, left);

    /// The `not` keeps it from being drawn eagerly.
    rel copies<T>(usize, T, Vec<T>);
    copies(0, _, []);
    copies(n + 1, x, [x, ..rest]) :- not(n == 99), copies(n, x, rest);

    rel alike(Item, Item);
    alike(Local(_), Local(_));
    alike(Frame(n), Frame(n));
}

type Pair<A, B> = (Vec<A>, Vec<B>);

#[test]
fn a_tree_with_a_range_of_children_ends() {
    let few = cases!(1_000, |value: Json| json(0, 3, value));
    let many = cases!(1_000, |value: Json| json(0, 10, value));
    let never_none = cases!(1_000, |value: Json| json(1, 4, value));
    for (values, most) in [(few, 3), (many, 10), (never_none, 4)] {
        assert_within(values.iter().map(Json::nodes).max().unwrap(), 50..=20_000);
        assert!(
            values
                .iter()
                .any(|it| matches!(it, Array(items) if items.len() == most))
        );
    }
}

#[test]
fn a_recursion_through_a_closure_has_one_size() {
    for values in [
        cases!(1_000, |value: Json| through_all(value)),
        cases!(1_000, |value: Json| by_closure(value)),
    ] {
        assert_within(median(drawn(&values).iter().map(Json::nodes)), 6..=30);
        assert_within(values.iter().map(Json::nodes).max().unwrap(), 200..=1_300);
    }
}

#[test]
fn lengths_that_each_level_multiplies_do_not_run_away() {
    let trees = cases!(1_000, |value: Json| level(_, value));
    assert_within(trees.iter().map(Json::nodes).max().unwrap(), 200..=20_000);
}

#[test]
fn indices_do_not_keep_their_list_short() {
    let free = cases!(1_000, |it: Pair<u8, usize>| exists
        | xs
        | (xs == it.0, all(|i| i < xs.len(), it.1)));
    assert_within(median(drawn(&free).iter().map(|it| it.0.len())), 8..=40);

    let own = cases!(400, |next: Vec<usize>| all(|i| i < next.len(), next));
    assert_within(median(own[100..].iter().map(Vec::len)), 6..=40);
}

#[test]
fn a_stated_length_goes_before_the_indices_into_it() {
    let pairs = cases!(400, |it: Pair<u8, usize>| exists |xs| (
        xs == it.0, all(|i| i < xs.len(), it.1), xs.len() in 50..=70
    ));
    assert_within(share(&pairs[100..], |it| it.0.len() >= 60), 35..=65);
}

#[test]
fn members_come_from_a_list_of_ordinary_size() {
    let by_library = cases!(1_000, |it: Pair<u32, u32>| exists
        | ids
        | (ids == it.0, all(|id| member(id, ids), it.1)));
    let by_hand = cases!(1_000, |it: Pair<u32, u32>| all_listed(it.1, it.0));
    for pairs in [by_library, by_hand] {
        let is_varied = |it: &Pair<u32, u32>| HashSet::<&u32>::from_iter(&it.1).len() > 10;
        assert_within(share(drawn(&pairs), is_varied), 5..=60);
    }
}

#[test]
fn a_recursion_that_is_forced_to_repeat_does_not_cost_a_case_its_size() {
    let stacks = cases!(
        1_000,
        |it: Pair<Item, Item>| exists | a,
        b | (
            unwound(it.0, a),
            unwound(it.1, b),
            pairwise(alike(..), a, b)
        )
    );
    assert_within(median(drawn(&stacks).iter().map(|it| it.0.len())), 8..=60);
}

#[test]
fn some_elements_of_a_long_list_are_long() {
    let tables = cases!(1_000, |rows: Vec<(u32, String, Vec<u8>)>| any(rows));
    let long = || tables.iter().filter(|rows| rows.len() >= 10);
    assert!(
        long()
            .filter(|rows| rows.iter().any(|row| row.2.len() > 64))
            .count()
            >= 20
    );
    assert!(long().any(|rows| rows[4].1.chars().count() > 40));
}

#[test]
fn in_some_long_lists_no_element_is_short() {
    let tables = cases!(1_000, |rows: Vec<String>| any(rows));
    let is_full = |rows: &&Vec<String>| rows.len() >= 20 && rows.iter().all(|row| row.len() >= 3);
    assert!(tables.iter().filter(is_full).count() >= 4);
}

#[test]
fn the_copies_of_an_open_tree_share_its_size() {
    let trees = cases!(1_000, |rows: Vec<Json>| (copies(50, _, rows), any(rows)));
    assert_within(
        trees.iter().map(|it| it[0].nodes()).sum::<usize>(),
        1_200..=2_400,
    );

    let keys = cases!(1_000, |rows: Vec<String>| (copies(50, _, rows), any(rows)));
    assert_within(
        median(drawn(&keys).iter().map(|it| it[0].chars().count())),
        2..=40,
    );
}
