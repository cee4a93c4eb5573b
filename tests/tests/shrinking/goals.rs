//! `when`, `any`, collections, Rust blocks and variables that Rust never sees.

use std::collections::{BTreeMap, BTreeSet};

use pbt_examples::paper::lambda::{Exp, beta, is_exp};
use pbt_harness::prelude::*;

use crate::{assert_ends_at, shrink_from};

spec! {
    rel length<T>(Vec<T>, usize);
    length([], 0);
    length([_, ..rest], n + 1) :- length(rest, n);

    rel split<T>(Vec<T>, Vec<T>, Vec<T>);
    split(all, [], all);
    split([x, ..rest], [x, ..front], back) :- split(rest, front, back);

    rel table(usize, Vec<Vec<u8>>);
    table(_, []);
    table(width, [row, ..rest]) :- length(row, width), table(width, rest);

    rel digits(Vec<u8>);
    digits([]);
    digits([d, ..rest]) :- d <= 9, digits(rest);
}

#[pbt_property(given = any(list), when = split(list, front, back))]
#[ignore = "fails, and a test runs it by name"]
fn front_is_lighter(front: Vec<u8>, back: Vec<u8>, list: Vec<u8>) -> bool {
    list.len() < 3 || back.is_empty() || front.iter().max() <= back.iter().max()
}

#[pbt_property(given = is_exp(term), when = beta(term, next))]
#[ignore = "fails, and a test runs it by name"]
fn reduction_changes_a_term(term: Exp, next: Exp) -> bool {
    term != next && !matches!(next, Exp::Lam(_))
}

#[test]
fn computed_arguments_count_after_generated_ones() {
    assert_ends_at("front_is_lighter", "[0, 1], [0], [0, 1, 0]");
    assert_ends_at(
        "reduction_changes_a_term",
        "Lam(App(Lam(Var(0)), Var(0))), Lam(Var(0))",
    );
}

#[pbt_property(given = (n in 2..=40, length(names, n)))]
#[ignore = "fails, and a test runs it by name"]
fn names_are_short(names: Vec<(String, BTreeSet<u8>)>) -> bool {
    names
        .iter()
        .all(|(name, tags)| name.chars().count() < 2 || tags.is_empty())
}

#[test]
fn holes_shrink_with_the_proof_that_left_them() {
    assert_ends_at("names_are_short", r#"[("", {}), ("aa", {0})]"#);
}

#[test]
fn the_holes_of_a_recalled_case_shrink_too() {
    let start = r#"[("x", {1, 2}), ("hello", {7, 8, 9}), ("y", {}), ("", {3})]"#;
    assert_eq!(
        shrink_from("names_are_short", &[start]),
        r#"[("", {}), ("aa", {0})]"#
    );
}

#[pbt_property]
#[ignore = "fails, and a test runs it by name"]
fn values_differ(map: BTreeMap<i32, bool>, set: BTreeSet<u64>) -> bool {
    map.values().filter(|&&value| value).count() < 2 || set.last() < Some(&500)
}

#[test]
fn sets_and_maps_lose_entries() {
    assert_ends_at("values_differ", "{0: true, 1: true}, {500}");
}

#[pbt_property(given = (any(keys), let set = { BTreeSet::<u8>::from_iter(Vec::<u8>::clone(keys)) }))]
#[ignore = "fails, and a test runs it by name"]
fn built_set_is_low(set: BTreeSet<u8>) -> bool {
    set.len() < 2 || set.last() < Some(&100)
}

#[pbt_property(given = (any(x), if { x % 3 == 1 }))]
#[ignore = "fails, and a test runs it by name"]
fn is_below_a_thousand(x: u32) -> bool {
    x < 1001
}

#[test]
fn rust_blocks_run_again_for_each_candidate() {
    assert_ends_at("built_set_is_low", "{0, 100}");
    assert_ends_at("is_below_a_thousand", "1003");
}

#[pbt_property(given = (length(list, n), digits(list), n >= 2))]
#[ignore = "fails, and a test runs it by name"]
fn has_no_seven_before_an_eight(list: Vec<u8>) -> bool {
    !list
        .iter()
        .skip_while(|&&digit| digit != 7)
        .any(|&digit| digit == 8)
}

#[pbt_property(given = (length(left, n), length(right, n)))]
#[ignore = "fails, and a test runs it by name"]
fn never_agree_on_a_large_value(left: Vec<u16>, right: Vec<u16>) -> bool {
    left.iter().zip(&right).all(|(x, y)| x != y || *x < 300)
}

#[test]
fn proofs_that_share_a_hidden_length_shorten_together() {
    assert_ends_at("has_no_seven_before_an_eight", "[7, 8]");
    let start = ["[1, 2, 3, 4000, 5, 6]", "[6, 5, 4, 4000, 2, 1]"];
    assert_eq!(
        shrink_from("never_agree_on_a_large_value", &start),
        "[300], [300]"
    );
}

#[pbt_property(given = table(_, rows))]
#[ignore = "fails, and a test runs it by name"]
fn has_no_fall_in_a_column(rows: Vec<Vec<u8>>) -> bool {
    let falls = |pair: &[Vec<u8>]| {
        pair[0]
            .iter()
            .zip(&pair[1])
            .any(|cells| cells == (&100, &50))
    };
    !rows.windows(2).any(falls)
}

#[test]
fn a_table_loses_whole_columns() {
    let start = "[[1, 2, 3, 100, 5], [6, 7, 8, 50, 9], [0, 0, 0, 0, 0]]";
    assert_eq!(
        shrink_from("has_no_fall_in_a_column", &[start]),
        "[[100], [50]]"
    );
}

spec! {
    rel word(Vec<char>);
    word([]);
    word(['a', ..rest]) :- word(rest);
    word(['b', ..rest]) :- word(rest);
}

/// Never uses one rule twice running.
#[derive(Clone, Default)]
struct Alternating(Option<usize>);

impl Fpc for Alternating {
    fn backchain(&mut self, step: &pbt_harness::Step<'_>) -> bool {
        std::mem::replace(&mut self.0, step.rule()) != step.rule()
    }
}

#[pbt_property(with = Alternating::default(), given = word(letters))]
#[ignore = "fails, and a test runs it by name"]
fn is_short_and_alternates(letters: Vec<char>) -> bool {
    letters.len() < 5 && letters.windows(2).all(|pair| pair[0] != pair[1])
}

#[test]
fn a_certificate_of_the_user_is_kept_to() {
    assert_ends_at("is_short_and_alternates", "['a', 'b', 'a', 'b', 'a']");
}

#[pbt_property(given = (pbt_harness::relations::matches(it.1, r"[a-z]{1,12}[0-9]=[a-z]{1,12}"), it.0 != []))]
#[ignore]
fn long_names(it: (Vec<bool>, String)) -> bool {
    it.1.find('=') < Some(5)
}

#[test]
fn a_counted_repetition_loses_characters_in_its_middle() {
    for seed in 0..crate::SEEDS {
        let values = crate::shrunk("long_names", "sized 25..=40", seed).values;
        assert_eq!(values, [r#"([false], "aaaa0=a")"#], "seed {seed}");
    }
}

spec! {
    rel padded(Vec<u8>, Vec<u8>);
    padded(xs, xs);
    padded(xs, [0, ..ys]) :- padded(xs, ys);
}

#[pbt_property(given = any(xs), when = padded(xs, ys))]
#[ignore = "fails, and a test runs it by name"]
fn padding_is_low(xs: Vec<u8>, ys: Vec<u8>) -> bool {
    let _ = xs;
    ys.iter().all(|&y| y < 7)
}

#[test]
fn shrinking_ends_though_when_has_no_end_of_solutions() {
    assert_eq!(
        shrink_from("padding_is_low", &["[3, 90]", "[3, 90]"]),
        "[7], [7]"
    );
}
