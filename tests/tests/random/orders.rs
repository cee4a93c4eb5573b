//! Terms in order that get their values one at a time, and so might crowd at one end.

use std::collections::{BTreeMap, BTreeSet};

use pbt_harness::prelude::*;
use pbt_harness::relations::{adjacent, all, distinct, elements, entries, member, sorted, steps};

use crate::sample::{assert_within, cases, share};

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Term)]
#[rustfmt::skip]
enum Month { Jan, Feb, Mar, Apr, May, Jun, Jul, Aug, Sep, Oct, Nov, Dec }

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Term)]
enum Level {
    Debug = 10,
    Error = 30,
    Info = 20,
}

#[derive(Debug, Term)]
struct Event {
    at: u32,
    name: String,
}

const DAY: u32 = 86_400;

spec! {
    rel has_some(Vec<u32>);
    has_some(xs) :- if { !xs.is_empty() };

    rel event(Event);
    event(it) :- it.at in 0..DAY, if { !it.name.contains('\n') };

    rel tick(u32, u32, u32);
    tick(now, at, next) :- at in now..DAY, let next = { *at };
}

fn is_spread(times: impl Iterator<Item = u32>) -> bool {
    times.map(|it| it * 8 / DAY).collect::<BTreeSet<_>>().len() == 8
}

#[test]
fn sorted_numbers_are_spread_whatever_else_is_asked_of_them() {
    let runs = [
        cases!(1000, |xs: Vec<u32>| (all(|x| x in 0..DAY, xs), sorted(xs), has_some(xs))),
        cases!(1000, |xs: Vec<u32>| (all(|x| x in 0..DAY, xs), sorted(xs), not(member(77, xs)))),
        cases!(1000, |xs: Vec<u32>| (all(|x| (x in 0..DAY, x % 60 == 0), xs), sorted(xs))),
    ];
    for lists in &runs {
        assert_within(share(lists, |xs| is_spread(xs.iter().copied())), 5..=40);
        let is_crowded =
            |xs: &Vec<u32>| xs.len() >= 10 && xs[0] < DAY - 600 && xs[xs.len() / 2] >= DAY - 600;
        assert_within(share(lists, is_crowded), 0..=1);
    }
}

#[test]
fn a_test_of_one_field_does_not_draw_another() {
    let logs = cases!(1000, |log: Vec<Event>| (
        all(event(..), log),
        adjacent(|a: Event, b: Event| a.at <= b.at, log),
    ));
    assert_within(
        share(&logs, |log| is_spread(log.iter().map(|it| it.at))),
        5..=40,
    );
}

#[test]
fn a_clock_that_rust_reads_leaves_time_for_later_steps() {
    let scripts = cases!(1000, |times: Vec<u32>| steps(tick(..), 0, times));
    let hours = |times: &Vec<u32>| {
        times
            .iter()
            .map(|it| it / 3600)
            .collect::<BTreeSet<_>>()
            .len()
    };
    assert_within(share(&scripts, |it| hours(it) >= 10), 3..=40);
}

#[test]
fn a_set_of_an_enum_takes_every_size() {
    let sets = cases!(1000, |set: BTreeSet<Month>| (set.len() >= 1, any(set)));
    let maps = cases!(1000, |map: BTreeMap<Month, u8>| exists
        | pairs
        | (entries(map, pairs), all(|(_, n)| n > 0, pairs), any(map)));
    for size in 1..=12 {
        assert!(sets.iter().any(|set| set.len() == size), "{size}");
        assert!(maps.iter().any(|map| map.len() == size), "{size}");
    }
}

#[test]
fn each_variant_of_a_sorted_list_has_long_runs() {
    let lists = cases!(1000, |xs: Vec<Level>| (sorted(xs), any(xs)));
    for level in [Level::Debug, Level::Info, Level::Error] {
        let has_run = |xs: &Vec<Level>| xs.iter().filter(|&&it| it == level).count() >= 8;
        assert_within(share(&lists, has_run), 10..=30);
    }
}

#[test]
fn a_set_of_an_enum_does_not_keep_the_list_beside_it_short() {
    let by_set = cases!(1000, |it: (BTreeSet<Level>, Vec<Level>)| exists
        | levels
        | (
            elements(it.0, levels),
            all(|level| member(level, levels), it.1),
            any(it)
        ));
    assert_within(share(&by_set, |it| it.1.len() >= 30), 4..=20);
    let by_list = cases!(1000, |it: (Vec<Level>, Vec<Level>)| (
        distinct(it.0),
        all(|level| member(level, it.0), it.1),
        any(it)
    ));
    assert_within(share(&by_list, |it| it.1.len() >= 30), 4..=20);
}

#[test]
fn sets_of_pairs_whose_halves_are_compared_get_large() {
    use pbt_harness::relations::{all, elements};
    type Edges = std::collections::BTreeSet<(u32, u32)>;
    let runs = [
        cases!(1000, |edges: Edges| exists
            | list
            | (
                elements(edges, list),
                all(|e: (u32, u32)| (e.0 < e.1, e.1 < 100), list)
            )),
        cases!(1000, |edges: Edges| exists
            | list
            | (
                elements(edges, list),
                all(|e: (u32, u32)| (e.0 != e.1, e.0 < 100, e.1 < 100), list)
            )),
    ];
    for graphs in &runs {
        assert!(graphs.iter().flatten().all(|e| e.0 != e.1));
        assert_within(share(graphs, |it| it.len() > 32), 7..=15);
        assert!(graphs.iter().any(|it| it.len() > 128));
    }
}

#[test]
fn the_lesser_of_two_reaches_the_top_of_its_type() {
    let pairs = cases!(1000, |it: (u32, u32)| it.0 <= it.1);
    assert!(pairs.iter().filter(|it| it.0 == u32::MAX).count() >= 5);
    let capped = cases!(1000, |it: (i32, Vec<i32>)| pbt_harness::relations::all(
        |x| x < it.0,
        it.1
    ));
    assert_within(share(&capped, |it| it.1.contains(&(i32::MAX - 1))), 2..=15);
}
