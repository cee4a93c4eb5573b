//! Which rules the elements of a list take, when they may contain such a list themselves, and which are picked.

use pbt_harness::prelude::*;
use pbt_harness::relations::{all, index};

use crate::sample::{assert_within, cases, share};
use Entry::*;
use Statement::*;

#[derive(Debug, Term)]
enum Entry {
    File(u32),
    Link(u8),
    Folder(Vec<Entry>),
}

#[derive(Debug, Term)]
enum Expression {
    Number(i64),
    Function(Vec<Statement>),
}

#[derive(Debug, Term)]
enum Statement {
    Assign(u8, Expression),
    Print(Expression),
    While(Expression, Vec<Statement>),
    Break,
}

spec! {
    rel entry(Entry);
    entry(File(size)) :- size > 0;
    entry(Link(_));
    entry(Folder(entries)) :- all(entry(..), entries);

    rel backwards(Vec<Entry>);
    backwards([]);
    backwards([first, ..rest]) :- backwards(rest), entry_backwards(first);

    rel entry_backwards(Entry);
    entry_backwards(File(_));
    entry_backwards(Folder(entries)) :- backwards(entries);
}

fn sixths<T>(lists: &[Vec<T>]) -> Vec<&T> {
    lists
        .iter()
        .filter(|it| it.len() >= 8)
        .map(|it| &it[5])
        .collect()
}

#[test]
fn a_list_of_trees_has_many_that_are_leaves() {
    let lists = cases!(1000, |entries: Vec<Entry>| all(entry(..), entries));
    assert_within(share(&sixths(&lists), |it| matches!(it, File(_))), 18..=45);
    assert_within(
        share(&sixths(&lists), |it| matches!(it, Folder(_))),
        25..=60,
    );
}

#[test]
fn a_long_block_has_the_statements_that_hold_an_expression() {
    let blocks = cases!(1000, |block: Vec<Statement>| any(block));
    assert_within(share(&sixths(&blocks), |it| matches!(it, Break)), 20..=55);
    assert_within(
        share(&sixths(&blocks), |it| matches!(it, Assign(..))),
        12..=35,
    );
}

#[test]
fn a_list_is_as_long_if_its_rest_comes_before_its_element() {
    let lists = cases!(1000, |entries: Vec<Entry>| backwards(entries));
    assert_within(share(&lists, |it| it.len() >= 8), 30..=60);
}

#[test]
fn a_pick_from_a_list_that_is_still_open_is_often_near_an_end() {
    let picks = cases!(2000, |it: (Vec<u32>, usize)| (
        index(it.0, it.1, _),
        any(it)
    ));
    let long: Vec<_> = picks.iter().filter(|it| it.0.len() >= 32).collect();
    assert_within(share(&long, |it| it.1 < it.0.len() / 8), 6..=25);
    assert_within(
        share(&long, |it| it.1 >= it.0.len() - it.0.len() / 8),
        6..=25,
    );
}

#[test]
fn two_trees_are_now_and_then_both_leaves() {
    let pairs = cases!(1000, |it: (Entry, Entry)| any(it));
    let are_files = |it: &&(Entry, Entry)| matches!(it, (File(_), File(_)));
    assert_within(pairs[250..].iter().filter(are_files).count(), 6..=60);
}
