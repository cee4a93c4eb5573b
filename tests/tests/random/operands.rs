//! Rules that take several elements from a state, which are seldom there by chance.

use pbt_harness::prelude::*;
use pbt_harness::relations::steps;

use crate::sample::{assert_within, cases, drawn};
use Card::*;
use Move::*;

#[derive(Debug, Clone, Copy, PartialEq, Term)]
enum Card {
    Red,
    Green,
    Blue,
}

#[derive(Debug, Clone, Copy, PartialEq, Term)]
enum Move {
    Pass,
    Look,
    Deal(Card),
    Discard,
    Pair,
    Flush,
}

#[derive(Debug, Clone, Term)]
struct Table {
    pile: Vec<Card>,
    is_open: bool,
}

spec! {
    rel turn(Vec<Card>, Move, Vec<Card>);
    turn(pile, Pass, pile);
    turn([top, ..pile], Look, [top, ..pile]);
    turn(pile, Deal(card), [card, ..pile]);
    turn([_, ..pile], Discard, pile);
    turn([card, card, ..pile], Pair, pile);
    turn([Red, Green, Red, ..pile], Flush, pile);

    rel backwards(Move, Table, Table);
    backwards(Pass, table, table);
    backwards(Look, Table { pile: [top, ..pile], is_open: true }, Table { pile: [top, ..pile], .. });
    backwards(Deal(card), Table { pile: [card, ..pile], is_open }, Table { pile, is_open });
    backwards(Discard, Table { pile, is_open }, Table { pile: [_, ..pile], is_open });
    backwards(Pair, Table { pile, is_open }, Table { pile: [card, card, ..pile], is_open });
    backwards(Flush, Table { pile, is_open }, Table { pile: [Red, Green, Red, ..pile], is_open });

    rel game(Vec<Move>, Vec<Card>);
    game([], _);
    game([Pass, ..rest], pile) :- game(rest, pile);
    game([Look, ..rest], [top, ..pile]) :- game(rest, [top, ..pile]);
    game([Deal(card), ..rest], pile) :- game(rest, [card, ..pile]);
    game([Discard, ..rest], [_, ..pile]) :- game(rest, pile);
    game([Pair, ..rest], [card, card, ..pile]) :- game(rest, pile);
    game([Flush, ..rest], [Red, Green, Red, ..pile]) :- game(rest, pile);
}

fn assert_fair(games: &[Vec<Move>]) {
    let moves: Vec<Move> = games.concat();
    let of = |wanted: Move| moves.iter().filter(|it| **it == wanted).count() as f64;
    assert_within(of(Pair) / of(Pass), 0.4..=4.0);
    assert_within(of(Flush) / of(Pass), 0.4..=4.0);
}

#[test]
fn in_a_step() {
    assert_fair(drawn(&cases!(2_000, |moves: Vec<Move>| steps(
        turn(..),
        [],
        moves
    ))));
}

#[test]
fn in_a_record_whose_next_state_comes_first() {
    assert_fair(drawn(&cases!(2_000, |moves: Vec<Move>| steps(
        |before, op, after| backwards(op, after, before),
        Table {
            pile: [],
            is_open: true
        },
        moves
    ))));
}

#[test]
fn in_a_recursion() {
    assert_fair(drawn(&cases!(2_000, |moves: Vec<Move>| game(moves, []))));
}
