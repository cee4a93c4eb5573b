//! What all the elements of a list share: a setting that admits them, or a count that they use up.

use pbt_harness::__private::{Overrides, Property};
use pbt_harness::prelude::*;
use pbt_harness::relations::{all, member};

use crate::sample::{assert_within, cases, share};

#[derive(Debug, Clone, Copy, PartialEq, PartialOrd, Term)]
enum Role {
    Guest,
    Member,
    Admin,
}

#[derive(Debug, Term)]
enum Request {
    Read(u8),
    Write(u8),
    Erase(u8),
}
use Request::*;

spec! {
    rel may(Role, Request);
    may(_, Read(_));
    may(role, Write(_)) :- role != Role::Guest;
    may(Role::Admin, Erase(_));

    rel understood(u8, Vec<Request>);
    understood(_, []);
    understood(version, [Read(_), ..rest]) :- understood(version, rest);
    understood(version, [Write(_), ..rest]) :- version >= 2, understood(version, rest);
    understood(version, [Erase(_), ..rest]) :- version >= 3, understood(version, rest);

    rel shown<T>(T, (T, bool));
    shown(reader, (level, true)) :- level <= reader;
    shown(reader, (level, false)) :- level > reader;

    rel shown_of_three(u8, (u8, bool));
    shown_of_three(reader, (level, true)) :- level <= reader;
    shown_of_three(reader, (level, false)) :- level > reader, level <= 2;

    rel listed(Role, (Role, bool));
    listed(reader, entry) :- shown(reader, entry), member(entry.0, [Role::Guest, Role::Member, Role::Admin]);

    rel mines(Vec<bool>, usize);
    mines([], 0);
    mines([true, ..rest], n + 1) :- mines(rest, n);
    mines([false, ..rest], n) :- mines(rest, n);
}

#[test]
fn a_strict_setting_has_long_lists_too() {
    let by_role = cases!(1000, |it: (Role, Vec<Request>)| (
        all(may(it.0, ..), it.1),
        any(it)
    ));
    assert_within(
        share(&by_role, |it| it.0 == Role::Guest && it.1.len() >= 10),
        4..=20,
    );
    let by_version = cases!(1000, |it: (u8, Vec<Request>)| (it.0 in 1..=3, understood(it.0, it.1)));
    assert_within(
        share(&by_version, |it| it.0 == 1 && it.1.len() >= 10),
        4..=20,
    );
    let chunks = cases!(1000, |it: (usize, Vec<Vec<u8>>)| exists |most| (
        most == it.0, most in 1..=64, all(|chunk: Vec<u8>| chunk.len() <= most, it.1)
    ));
    assert_within(share(&chunks, |it| it.0 <= 8 && it.1.len() >= 4), 4..=20);
}

#[pbt_property(given = all(may(role, ..), requests))]
#[ignore = "it fails"]
fn members_are_brief(role: Role, requests: Vec<Request>) -> bool {
    role != Role::Member || requests.len() < 12
}

#[test]
fn a_failure_under_a_setting_is_shrunk() {
    for seed in 1..=5 {
        let outcome = Property::find("settings::members_are_brief")
            .unwrap()
            .run(&Overrides {
                seed: Some(seed),
                ..Overrides::default()
            });
        let least = format!("[{}]", ["Read(0)"; 12].join(", "));
        assert_eq!(outcome.counterexample().unwrap().values, ["Member", &least]);
    }
}

#[test]
fn a_count_is_spread_over_its_list() {
    let boards = cases!(1000, |board: Vec<bool>| (
        board.len() == 81,
        mines(board, 10)
    ));
    for place in [0, 40, 80] {
        assert_within(share(&boards, |board| board[place]), 8..=16);
    }
}

#[test]
fn the_greatest_setting_has_long_lists_though_nothing_lies_above_it() {
    let by_role = cases!(1000, |it: (Role, Vec<(Role, bool)>)| (
        all(shown(it.0, ..), it.1),
        any(it)
    ));
    assert_within(
        share(&by_role, |it| it.0 == Role::Admin && it.1.len() >= 10),
        4..=20,
    );
    let by_number = cases!(1000, |it: (u8, Vec<(u8, bool)>)| (
        it.0 <= 2,
        all(shown_of_three(it.0, ..), it.1)
    ));
    assert_within(
        share(&by_number, |it| it.0 == 2 && it.1.len() >= 10),
        4..=20,
    );
}

#[test]
fn a_setting_is_drawn_first_for_a_list_of_fixed_length_too() {
    let pages = cases!(300, |it: (Role, Vec<(Role, bool)>)| (
        it.1.len() == 16,
        all(listed(it.0, ..), it.1),
        any(it)
    ));
    assert_within(share(&pages, |it| it.0 == Role::Member), 15..=50);
}
