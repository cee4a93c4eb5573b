//! Recursions that count or accumulate, and so take no value apart.

use std::collections::BTreeSet;

use pbt_harness::prelude::*;
use pbt_harness::relations::member;

use crate::sample::{assert_within, cases, drawn, median, share};
use Instruction::*;

#[derive(Debug, Term)]
enum Instruction {
    Push,
    Pop,
    Add,
}

spec! {
    rel even(usize);
    even(0);
    even(n) :- n >= 2, even(n - 2);

    rel between(usize, usize, usize);
    between(low, _, low);
    between(low, high, n) :- low < high, between(low + 1, high, n);

    rel grown(Vec<u8>, Vec<u8>);
    grown(stack, stack);
    grown(stack, last) :- grown([_, ..stack], last);

    rel varied(Vec<u8>, Vec<u8>);
    varied(stack, stack);
    varied([top, ..rest], last) :- next != top, varied([next, top, ..rest], last);

    /// From a stack of this depth, it leaves one value.
    rel program(Vec<Instruction>, u32);
    program([], 1);
    program([Push, ..rest], depth) :- program(rest, depth + 1);
    program([Pop, ..rest], depth + 1) :- program(rest, depth);
    program([Add, ..rest], depth) :- depth >= 2, less == depth - 1, program(rest, less);

    /// The rule that closes costs more than the one that opens.
    rel closed(Vec<bool>, u32);
    closed([], 0);
    closed([true, ..rest], depth) :- opened(rest, depth);
    closed([false, ..rest], depth) :- depth > 0, even(4), even(2), closed(rest, depth - 1);

    rel opened(Vec<bool>, u32);
    opened(rest, depth) :- closed(rest, depth + 1);

    rel tour(Vec<char>, i32, i32);
    tour([], 0, 0);
    tour(['N', ..rest], x, y) :- tour(rest, x, y + 1);
    tour(['S', ..rest], x, y) :- tour(rest, x, y - 1);
    tour(['E', ..rest], x, y) :- tour(rest, x + 1, y);
    tour(['W', ..rest], x, y) :- tour(rest, x - 1, y);

    rel leases(Vec<bool>, u8, Vec<u8>);
    leases([], _, []);
    leases([true, ..rest], next, held) :- leases(rest, next + 1, [next, ..held]);
    leases([false, ..rest], next, held) :- without(_, held, left), leases(rest, next, left);

    rel without(u8, Vec<u8>, Vec<u8>);
    without(x, [x, ..rest], rest);
    without(x, [y, ..ys], [y, ..rest]) :- without(x, ys, rest);

    /// Each handle is opened, used and closed.
    rel released(Vec<(char, u8)>, Vec<u8>);
    released([], []);
    released([('o', handle), ..log], open) :- not(member(handle, open)), released(log, [handle, ..open]);
    released([('u', handle), ..log], open) :- member(handle, open), released(log, open);
    released([('c', handle), ..log], open) :- without(handle, open, left), released(log, left);

    rel ones(Vec<u8>, u32);
    ones([], 0);
    ones([0, ..rest], count) :- ones(rest, count);
    ones([1, ..rest], count) :- count > 0, ones(rest, count - 1);
}

/// Most are small, a few are large, and those in between come up too.
#[track_caller]
fn assert_spread(sizes: impl Iterator<Item = usize>) {
    let sizes: Vec<usize> = sizes.collect();
    assert_within(median(sizes.iter().copied()), 5..=30);
    assert_within(*sizes.iter().max().unwrap(), 256..=1_300);
    assert!(BTreeSet::from_iter(&sizes).len() > 40);
}

#[test]
fn a_number_that_counts_down_has_a_size() {
    assert_spread(
        drawn(&cases!(1_000, |n: usize| even(n)))
            .iter()
            .map(|n| n / 2),
    );
}

#[test]
fn a_count_may_stop_anywhere() {
    let numbers = cases!(1_000, |pair: (usize, u64)| (
        between(0, 40, pair.0),
        any(pair)
    ));
    assert!(BTreeSet::from_iter(drawn(&numbers).iter().map(|it| it.0)).len() > 35);
}

#[test]
fn an_accumulator_has_a_size() {
    assert_spread(
        drawn(&cases!(1_000, |xs: Vec<u8>| grown([], xs)))
            .iter()
            .map(Vec::len),
    );
    assert_spread(
        drawn(&cases!(1_000, |xs: Vec<u8>| varied([0], xs)))
            .iter()
            .map(Vec::len),
    );
}

#[test]
fn a_depth_that_rises_and_falls_is_brought_to_its_end() {
    let programs = cases!(1_000, |code: Vec<Instruction>| program(code, 0));
    assert_spread(drawn(&programs).iter().map(Vec::len));
    let deepest = |code: &Vec<Instruction>| {
        let change = |it: &Instruction| if let Push = it { 1 } else { -1 };
        let (last, most) = (code.iter().map(change))
            .fold((0, 0), |(now, most), by| (now + by, most.max(now + by)));
        assert_eq!(last, 1, "{code:?}");
        most
    };
    assert_within(share(&programs, |code| deepest(code) > 10), 2..=40);
    assert_spread(
        drawn(&cases!(1_000, |moves: Vec<char>| tour(moves, 0, 0)))
            .iter()
            .map(Vec::len),
    );
}

#[test]
fn a_depth_that_another_relation_raises_does_not_run_away() {
    let brackets = generate!("auto", |xs| closed(xs, 0)).seed(1).skip(1_000);
    assert_spread(brackets.take(750).map(|xs| xs.len()));
}

#[test]
fn a_set_that_must_end_empty_is_emptied() {
    let logs = cases!(1_000, |log: Vec<(char, u8)>| released(log, []));
    assert_within(median(drawn(&logs).iter().map(Vec::len)), 6..=30);
}

#[test]
fn a_rule_that_counts_nothing_does_not_run_away_after_a_refusal() {
    let lists = generate!("auto", |xs| (ones(xs, 5), if { xs.len() % 7 == 3 }));
    let lengths = lists.seed(1).skip(1_000).take(1_000).map(|xs| xs.len());
    assert_within(median(lengths), 10..=60);

    // Only a fresh attempt mends the start, and that may wind up by the rule for zeros alone.
    let lists = generate!("auto", |xs| (ones(xs, 40), if { xs[0] == 1 && xs[1] == 0 }));
    assert_eq!(lists.seed(1).take(5).count(), 5);
}

#[test]
fn a_set_that_must_end_empty_gets_large_first() {
    let scripts = cases!(1_000, |script: Vec<bool>| leases(script, 0, []));
    let is_crowded = |script: &&Vec<bool>| {
        let steps = script.iter().map(|&takes| if takes { 1 } else { -1 });
        steps
            .fold((0, 0), |(held, most), step| (held + step, most.max(held)))
            .1
            > 16
    };
    assert_within(scripts.iter().filter(is_crowded).count(), 10..=200);
}

#[test]
fn a_counter_that_rises_to_its_end_is_not_drawn_far_below_it() {
    spec! {
        rel up_to_ten(i32, Vec<bool>);
        up_to_ten(10, []);
        up_to_ten(i, [_, ..rest]) :- i < 10, up_to_ten(i + 1, rest);
    }
    let lists = cases!(1000, |xs: Vec<bool>| up_to_ten(_, xs));
    assert_within(lists.iter().map(Vec::len).max().unwrap(), 256..=600);
}
