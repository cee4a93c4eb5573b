//! Well-moded rules are drawn without the machine. On small domains, such draws give exactly the
//! values that enumeration does, and the kernel accepts the proof that is made for each afterwards.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt::Debug;
use std::sync::Arc;

use pbt_core::cert::Plan;
use pbt_core::run::{Drawing, Sequel, Settings, Solver};
use pbt_harness::__private::prepared;
use pbt_harness::Solutions;
use pbt_harness::prelude::*;
use pbt_harness::relations::*;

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

    rel spaced(i8, i8, Tree);
    spaced(_, _, Leaf);
    spaced(low, high, Node(l, k, r)) :- k <= high, low <= k, spaced(low, k, l), spaced(k, high, r);

    rel twice(Vec<u8>, (Vec<u8>, Vec<u8>));
    twice(xs, (xs, xs));

    rel negatives(usize, Vec<i8>);
    negatives(0, []);
    negatives(n + 1, [x, ..rest]) :- x in -3..=-1, negatives(n, rest);

    rel byte_length(Vec<bool>, u8);
    byte_length([], 0);
    byte_length([_, ..rest], n + 1) :- byte_length(rest, n);

    rel wide_length(Vec<bool>, usize);
    wide_length([], 0);
    wide_length([_, ..rest], n) :- wide_length(rest, m), n == m + 1;

    rel signed_length(Vec<bool>, i32);
    signed_length([], 0);
    signed_length([_, ..rest], n + 1) :- signed_length(rest, n);

    rel room_left(Vec<bool>, u8);
    room_left([], 100);
    room_left([_, ..rest], n - 1) :- room_left(rest, n);

    rel few_bits(u8, Vec<u8>);
    few_bits(_, []);
    few_bits(most, [bit, ..rest]) :- most > 0, bit in 0..=1, few_bits(most - 1, rest);

    rel one_and_a_bit(Vec<u8>);
    one_and_a_bit([1]);
    one_and_a_bit([1, bit]) :- bit in 0..=1;

    rel avl(u8, Tree);
    avl(0, Leaf);
    avl(h + 1, Node(l, 0, r)) :- avl(h, l), avl(h, r);
    avl(h + 2, Node(l, 0, r)) :- avl(h, l), avl(h + 1, r);
    avl(h + 2, Node(l, 0, r)) :- avl(h + 1, l), avl(h, r);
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
        drawing: [Drawing::ByMachine, Drawing::Eager][usize::from(is_eager)],
        // `auto` would enumerate so few values, and draw none.
        sequel: Some(Sequel {
            first: 0,
            units: 0..3_000,
        }),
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

/// The same under `auto`, which alone draws a length ahead, or goes through what a goal has made.
macro_rules! same_under_auto {
    ($($name:ident $count:literal: ($($query:tt)*);)+) => {$(
        #[test]
        fn $name() {
            let listed: BTreeSet<_> = generate!("height 40", $($query)*).collect();
            assert_eq!(listed.len(), $count);
            assert_eq!(draws(generate!("auto", $($query)*), "auto", true), listed);
        }
    )+};
}

same_under_auto! {
    a_length_beside_a_maker 6: (|xs: Vec<u8>| (xs.len() in 1..=2, all(|x| x in 1..=2, xs)));
    a_length_after_a_maker 3: (|xs: Vec<u8>| (few_bits(3, xs), xs.len() <= 1));
    a_second_goal_that_compares 4: (|xs: Vec<u8>| (length(xs, 3), sorted(xs), all(|x| x <= 1, xs)));
    a_comparison_with_a_constant_element 2: (|xs: Vec<u8>| (one_and_a_bit(xs), sorted(xs)));
    rows_of_one_width 8: (|rows: Vec<Vec<bool>>| exists |w: u8| (
        rows.len() in 1..=2, w in 0..=1, all(|row| length(row, w), rows)
    ));
    distinct_elements 16: (|xs: Vec<u8>| (xs.len() <= 3, distinct(xs), all(|x| x in 0..=2, xs)));
    a_total 6: (|xs: Vec<i8>| (xs.len() <= 3, all(|x| x in 1..=3, xs), sum(xs, 4)));
    a_member 8: (|it: (Vec<u8>, u8)| (few_bits(2, it.0), member(it.1, it.0)));
    permutations 20: (|it: (Vec<bool>, Vec<bool>)| (it.0.len() == 3, permutation(it.0, it.1)));
    joined_lists 15: (|whole: Vec<u8>| exists |parts: Vec<Vec<u8>>| (
        parts.len() <= 3, all(few_bits(1, ..), parts), concat(parts, whole)
    ));
    a_stated_height 19: (|t| exists |h| (h in 1..=3, avl(h, t)));
}

#[test]
fn a_height_that_the_first_branch_decides_holds_for_the_others() {
    fn height(tree: &Tree) -> u8 {
        let Node(left, _, right) = tree else { return 0 };
        let (left, right) = (height(left), height(right));
        assert!(left.abs_diff(right) <= 1);
        left.max(right) + 1
    }
    let trees = draws(
        generate!("auto", |it: (u8, Tree)| avl(it.0, it.1)),
        "auto",
        true,
    );
    assert!(trees.iter().all(|(stated, tree)| *stated == height(tree)));
    assert_eq!(trees.iter().filter(|it| it.0 <= 3).count(), 20);
    assert!(trees.iter().any(|it| it.0 >= 6));
}

#[test]
fn keys_between_two_ends_do_not_let_those_come_closer() {
    let query = generate!("auto", |it: (i8, i8, Tree)| (
        it.0 + 3 <= it.1,
        spaced(it.0, it.1, it.2)
    ));
    let cases = draws(query, "auto", true);
    assert!(cases.iter().all(|it| i16::from(it.0) + 3 <= it.1.into()));
    assert!(cases.iter().any(|it| it.0 + 3 == it.1 && it.2 != Leaf));
}

#[test]
fn extreme_and_wide_integers_keep_their_signs_and_order() {
    type Pairs = ((u64, u64), (i64, i64));
    let narrow = generate!("auto", |it: Pairs| (it.0.0 < it.0.1, it.1.0 < it.1.1));
    let narrow = draws(narrow, "auto", true);
    assert!(narrow.iter().all(|(a, b)| a.0 < a.1 && b.0 < b.1));
    assert!(
        narrow.iter().any(|it| it.0.1 == u64::MAX) && narrow.iter().any(|it| it.1.0 == i64::MIN)
    );
    let wide = generate!("auto", |it: (i128, i128, Vec<u128>)| (
        it.0 < it.1,
        any(it.2)
    ));
    let wide = draws(wide, "auto", true);
    assert!(wide.iter().all(|it| it.0 < it.1));
    assert!(wide.iter().any(|it| it.0 == i128::MIN) && wide.iter().any(|it| it.1 == i128::MAX));
    assert!(
        wide.iter()
            .any(|it| it.2.iter().skip(9).any(|&it| it == u128::MAX))
    );
}

#[test]
fn a_string_has_the_bytes_that_its_length_says() {
    let texts = draws(
        generate!("auto", |s: String| s.len() in 200..=201),
        "auto",
        true,
    );
    let lengths: BTreeSet<_> = texts.iter().map(String::len).collect();
    let widths: BTreeSet<_> = texts
        .iter()
        .flat_map(|it| it.chars())
        .map(char::len_utf8)
        .collect();
    assert_eq!(lengths, BTreeSet::from([200, 201]));
    assert_eq!(widths, BTreeSet::from([1, 2, 3, 4]));
}

#[test]
fn a_hidden_value_of_any_is_proved_in_the_shape_that_was_drawn() {
    let query = generate!("auto", |whole: Vec<bool>| exists |parts: Vec<Vec<bool>>| (
        any(parts), concat(parts, whole)
    ));
    assert!(draws(query, "auto", true).iter().any(|it| it.len() > 20));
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
fn lists_that_share_a_start_keep_their_values_and_steps_in_the_proof() {
    type Lists = (Vec<i32>, Vec<i32>, Vec<i32>);
    let query = prepared(generate!("auto", |it: Lists| any(it))).unwrap();
    let settings = Settings {
        plan: Some(Arc::new(Plan::parse("sized 60..=90").unwrap())),
        cases: Some(5_000),
        seed: 1,
        ..Settings::default()
    };
    let mut solver = Solver::without_inputs(&query, &settings, None).unwrap();
    let mut shared = 0;
    while solver.advance(&[]).unwrap() {
        let (lists, steps): (Lists, u32) = (solver.outputs().get(0).unwrap(), solver.size());
        let (a, b) = (&lists.0, &lists.1);
        if solver.is_eager() && a != b && a.len().min(b.len()) > 8 && a[..8] == b[..8] {
            shared += 1;
            solver.certified(&[]).unwrap();
            assert!(!solver.is_eager());
            assert_eq!(solver.outputs().get::<Lists, _>(0).unwrap(), lists);
            assert_eq!(solver.size(), steps);
        }
    }
    assert!(shared >= 3, "{shared}");
}

#[test]
fn strings_of_one_regex_repeat_whole_or_at_their_start_and_keep_their_proofs() {
    fn is_key(text: &str) -> bool {
        let is_word = |it: &str| !it.is_empty() && it.bytes().all(|it| it.is_ascii_alphanumeric());
        let (name, port) = text.split_once(':').unwrap_or((text, "00"));
        name.split("..").all(is_word) && port.len() == 2 && port.parse::<u8>().is_ok()
    }
    for certificate in ["auto", "sized 400..=600"] {
        let query = generate!("auto", |keys: Vec<String>| all(
            |key| matches(key, r"[a-z0-9]+(\.\.[a-z]+){0,2}(:[0-9]{2})?"),
            keys
        ));
        let settings = Settings {
            plan: Some(Arc::new(Plan::parse(certificate).unwrap())),
            cases: Some(1_000),
            seed: 1,
            ..Settings::default()
        };
        let mut solver =
            Solver::without_inputs(&prepared(query).unwrap(), &settings, None).unwrap();
        let (mut equal, mut alike) = (0, 0);
        while solver.advance(&[]).unwrap() {
            let keys: Vec<String> = solver.outputs().get(0).unwrap();
            assert!(keys.iter().all(|it| is_key(it)), "{keys:?}");
            let long = keys.iter().filter(|it| it.len() > 6);
            let whole = BTreeSet::from_iter(long.clone());
            let starts = BTreeSet::from_iter(whole.iter().map(|it| &it[..6]));
            let repeats = [whole.len() < long.count(), starts.len() < whole.len()];
            if solver.is_eager() && repeats != [false; 2] {
                (equal, alike) = (equal + u32::from(repeats[0]), alike + u32::from(repeats[1]));
                solver.certified(&[]).unwrap();
                assert_eq!(solver.outputs().get::<Vec<String>, _>(0).unwrap(), keys);
            }
        }
        assert!(equal > 20 && alike > 20, "{certificate}: {equal}, {alike}");
    }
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
fn rules_that_ask_for_the_constructor_of_an_element_are_left_to_the_machine() {
    let query = generate!("auto", |trees: Vec<Tree>| (
        all(shallow_heap(1, 0, ..), trees),
        all(|tree| tree == Leaf, trees)
    ));
    assert!(draws(query, "auto", true).is_empty());
}

#[test]
fn a_draw_that_outgrows_its_size_is_made_again_without_the_machine() {
    let query = prepared(generate!("auto", |rows: Vec<[Option<Option<u8>>; 4]>| any(
        rows
    )))
    .unwrap();
    let settings = Settings {
        plan: Some(Arc::new(Plan::parse("sized 60..=64").unwrap())),
        cases: Some(200),
        seed: 1,
        ..Settings::default()
    };
    let mut solver = Solver::without_inputs(&query, &settings, None).unwrap();
    let mut eager = 0;
    while solver.advance(&[]).unwrap() {
        assert!(solver.size() <= 64);
        eager += u32::from(solver.is_eager());
    }
    assert!(eager >= 195, "{eager}");
}

#[test]
fn a_counter_that_is_worked_out_stays_in_its_type() {
    let longest = |query: Solutions<Vec<bool>>| {
        let lists = query.seed(1).take(2_000);
        lists.map(|it| it.len()).max().unwrap()
    };
    assert_eq!(longest(generate!("auto", |xs| byte_length(xs, _))), 255);
    assert_eq!(longest(generate!("auto", |xs| room_left(xs, _))), 100);
    let narrowed = generate!("auto", |xs| exists |n: u8| wide_length(xs, n as usize));
    assert_eq!(longest(narrowed), 255);
    let signed = generate!("auto", |xs| exists |n: i8| byte_length(xs, n as u8));
    assert_eq!(longest(signed), 127);
    let shifted = generate!("auto", |xs| exists |n: u8| wide_length(xs, n as usize + 10));
    assert_eq!(longest(shifted), 265);
    let mut last = generate!("auto", |xs| wide_length(xs, _ + 1)).take(2_000);
    assert!(last.all(|xs| !xs.is_empty()));
    let coded = generate!("auto", |xs| exists |c: char| length(xs, c as u32 - 55_200));
    assert_eq!(longest(coded), 95);
}

#[test]
fn a_known_counter_that_could_pass_its_end_stops_there() {
    let query = generate!("auto", |xs| (signed_length(xs, 3), any(xs)));
    assert_eq!(draws(query, "auto", true).len(), 8);
}

#[test]
fn a_list_of_all_bytes_needs_no_machine() {
    let query = generate!("auto", |xs: Vec<u8>| (distinct(xs), xs.len() == 256));
    assert_eq!(draws(query, "auto", true).len(), 3_000);
}
