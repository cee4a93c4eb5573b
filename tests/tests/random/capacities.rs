//! Lists that can be only so long, since their elements must differ or stay within a limit.

use pbt_harness::prelude::*;
use pbt_harness::relations::{all, distinct, rising, steps};

use crate::sample::{assert_within, cases, drawn, share};

#[derive(Debug, PartialEq, PartialOrd, Term)]
enum Suit {
    Clubs,
    Diamonds,
    Hearts,
    Spades,
}

#[derive(Debug, Term)]
struct Card {
    suit: Suit,
    rank: u8,
}

spec! {
    rel booked(i64, i64, i64);
    booked(balance, amount, balance + amount) :- balance + amount >= 0, balance + amount <= 1000;

    rel solvent(i64, Vec<i64>);
    solvent(_, []);
    solvent(balance, [amount, ..rest]) :- balance + amount in 0..=1000, solvent(balance + amount, rest);
}

fn longest<T>(lists: impl Iterator<Item = Vec<T>>) -> usize {
    lists.map(|it| it.len()).max().unwrap()
}

#[test]
fn a_list_that_no_rule_concerns_keeps_its_size_when_another_does_not_fit() {
    let pairs = cases!(1000, |it: (Vec<Suit>, Vec<u8>)| (
        rising(it.0),
        any(it.1),
        any(it)
    ));
    assert_within(share(drawn(&pairs), |it| it.1.len() > 16), 25..=50);
}

#[test]
fn each_of_many_rows_of_distinct_digits_stops_when_it_is_full() {
    let tables = cases!(1000, |rows: Vec<Vec<u8>>| all(
        |row| (distinct(row), all(|digit| digit < 10, row)),
        rows
    ));
    assert_within(longest(tables.into_iter()), 256..=1000);
}

#[test]
fn a_whole_deck_is_dealt_and_a_whole_board_is_filled() {
    let decks = cases!(100, |deck: Vec<Card>| (deck.len() == 52, all(|card: Card| card.rank in 1..=13, deck), distinct(deck), any(deck)));
    assert_within(share(&decks, |it| it[51].suit == Suit::Hearts), 10..=45);
    let boards = cases!(1000, |cells: Vec<(u8, u8)>| (
        all(|(x, y)| (x < 4, y < 4), cells),
        distinct(cells)
    ));
    assert_within(share(drawn(&boards), |it| it.len() == 16), 15..=60);
}

#[test]
fn a_balance_that_is_compared_and_passed_on_leaves_scripts_long() {
    let by_steps = cases!(1000, |amounts: Vec<i64>| steps(booked(..), 0, amounts));
    let by_rules = cases!(1000, |amounts: Vec<i64>| solvent(0, amounts));
    for scripts in [by_steps, by_rules] {
        assert_within(scripts.iter().filter(|it| it.len() > 64).count(), 12..=40);
    }
}
