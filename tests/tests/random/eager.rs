//! Well-moded rules are drawn without the machine. On small domains, such draws give exactly the
//! values that enumeration does, and the kernel accepts the proof that is made for each afterwards.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt::Debug;
use std::sync::Arc;

use pbt_core::cert::Plan;
use pbt_core::run::{Settings, Solver};
use pbt_harness::__private::prepared;
use pbt_harness::Solutions;
use pbt_harness::prelude::*;
use pbt_harness::relations::matches;

#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord, Term)]
enum Tree {
    Leaf,
    Node(Box<Tree>, i8, Box<Tree>),
}
use Tree::*;

spec! {
    rel climbs(i64, i64, Vec<i64>);
    climbs(_, _, []);
    climbs(low, high, [x, ..rest]) :- low < x, x <= high, climbs(x, high, rest);

    rel search_tree(i8, i8, Tree);
    search_tree(_, _, Leaf);
    search_tree(low, high, Node(l, k, r)) :-
        low < k, k < high, search_tree(low, k, l), search_tree(k, high, r);

    rel shallow_heap(u8, i8, Tree);
    shallow_heap(_, _, Leaf);
    shallow_heap(depth, least, Node(l, k, r)) :-
        depth > 0, least <= k, shallow_heap(depth - 1, k, l), shallow_heap(depth - 1, k, r);

    rel twice(Vec<u8>, (Vec<u8>, Vec<u8>));
    twice(xs, (xs, xs));

    rel negatives(usize, Vec<i8>);
    negatives(0, []);
    negatives(n + 1, [x, ..rest]) :- x in -3..=-1, negatives(n, rest);

    rel few_bits(u8, Vec<u8>);
    few_bits(_, []);
    few_bits(most, [bit, ..rest]) :- most > 0, bit in 0..=1, few_bits(most - 1, rest);
}

/// The values of 3,000 draws by the machine, or else of the eager ones among as many. Of those, one
/// in a hundred goes through the kernel.
fn draws<T: Term<M> + Ord + Debug, M>(
    query: Solutions<T>,
    certificate: &str,
    is_eager: bool,
) -> BTreeSet<T> {
    let settings = Settings {
        plan: Some(Arc::new(Plan::parse(certificate).unwrap())),
        cases: Some(3_000),
        seed: 1,
        needs_proofs: !is_eager,
        ..Settings::default()
    };
    let mut solver = Solver::without_inputs(&prepared(query).unwrap(), &settings, None).unwrap();
    let mut values = BTreeSet::new();
    while solver.advance(&[]).unwrap() {
        if solver.is_eager() == is_eager {
            let value: T = solver.outputs().get(0).unwrap();
            if solver.summary().proofs.is_multiple_of(100) {
                solver.certified(&[]).unwrap();
                assert_eq!(solver.outputs().get::<T, _>(0).unwrap(), value);
            }
            values.insert(value);
        }
    }
    values
}

/// Asserts that the rules have `$count` values, and that eager draws give those and no others.
/// Where they aim at a size, they give all that the machine does.
macro_rules! same_as_enumeration {
    ($($name:ident [$sized:literal] $count:literal: ($($query:tt)*);)+) => {$(
        #[test]
        fn $name() {
            let listed: BTreeSet<_> = generate!("height 40", $($query)*).collect();
            assert_eq!(listed.len(), $count);
            let draw = |certificate, is_eager| draws(generate!("auto", $($query)*), certificate, is_eager);
            assert_eq!(draw("random", true), listed);
            let (eager, by_machine) = (draw($sized, true), draw($sized, false));
            assert!(eager.is_subset(&listed));
            assert_eq!(by_machine.difference(&eager).next(), None);
        }
    )+};
}

same_as_enumeration! {
    chains ["sized 1..=5"] 16: (|xs| climbs(-2, 2, xs));
    chains_at_the_top_of_a_type ["sized 1..=4"] 8:
        (|xs| climbs(9_223_372_036_854_775_804, 9_223_372_036_854_775_807, xs));
    search_trees ["sized 1..=7"] 15: (|t| search_tree(-128, -124, t));
    heaps ["sized 1..=7"] 14: (|t| shallow_heap(2, 126, t));
    edges ["sized 1..=4"] 10:
        (|it: (usize, usize, usize)| (it.0 in 1..=4, it.1 < it.2, it.2 < it.0));
    characters_around_the_surrogates ["sized 1..=2"] 4: (|c: char| c in '\u{D7FE}'..='\u{E001}');
    regexes ["sized 1..=9"] 18: (|s| matches(s, r"[ab]{1,2}(\.[xé])?"));
    shared_lists ["sized 1..=5"] 7:
        (|pair| exists |xs| (few_bits(2, xs), twice(xs, pair)));
    sets ["sized 1..=5"] 4: (|set: BTreeSet<bool>| any(set));
    maps ["sized 1..=9"] 9: (|map: BTreeMap<bool, bool>| any(map));
}

#[test]
fn a_long_list_is_packed_and_keeps_its_length_and_range() {
    let query = generate!("auto", |xs: Vec<i8>| exists |n: usize| (
        n in 40..=42, negatives(n, xs)
    ));
    let lists = draws(query, "auto", true);
    let lengths: BTreeSet<_> = lists.iter().map(Vec::len).collect();
    let elements: BTreeSet<_> = lists.into_iter().flatten().collect();
    assert_eq!(lengths, BTreeSet::from([40, 41, 42]));
    assert_eq!(elements, BTreeSet::from([-3, -2, -1]));
}

#[test]
fn the_proof_of_a_draw_has_the_values_that_a_let_read() {
    let mut sums = generate!("sized 1..=30", |sum: i128| exists |xs: Vec<i64>| (
        climbs(0, 1_000_000, xs), let sum = { xs.iter().map(|&x| i128::from(x)).sum::<i128>() }
    ))
    .seed(1);
    for _ in 0..50 {
        let sum = sums.next().unwrap();
        let certificate = sums.certificate().unwrap();
        assert!(
            certificate.contains(&format!("term {sum}")),
            "{certificate}"
        );
    }
}

#[test]
fn rules_that_look_into_a_value_are_left_to_the_machine() {
    let query = generate!("auto", |xs: Vec<u8>| (few_bits(3, xs), few_bits(2, xs)));
    assert!(draws(query, "random", true).is_empty());
}
