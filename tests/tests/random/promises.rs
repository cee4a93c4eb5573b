//! What `auto` promises of the values in a run, on relations that a user might write.

use pbt_harness::__private::Verdict;
use pbt_harness::prelude::*;
use pbt_harness::relations::{all, matches, rising};

use crate::run;
use crate::sample::{assert_within, cases, drawn, median, share};
use Command::*;

#[derive(Debug, Clone, Copy, PartialEq, Term)]
enum Command {
    Wait,
    Open(usize),
    Link(usize, usize),
    Merge(usize, usize, usize),
}

#[derive(Debug, Clone, Copy, PartialEq, Term)]
enum File {
    Shared(u8),
    Private(u8),
}

#[derive(Debug, Term)]
struct Shell {
    script: Vec<Command>,
    files: Vec<File>,
    line: usize,
}

#[derive(Debug, Term)]
enum Edit {
    Skip,
    Replace(i32),
}

spec! {
    rel size<T>(Vec<T>, usize);
    size([], 0);
    size([_, ..tail], cells + 1) :- size(tail, cells);

    rel item<T>(usize, Vec<T>, T);
    item(0, [first, ..], first);
    item(at + 1, [_, ..tail], found) :- item(at, tail, found);

    rel checked();
    checked();

    rel digits(Vec<u8>);
    digits([]);
    digits([digit, ..tail]) :- digit in 0..10, digits(tail);

    rel checked_digits(Vec<u8>);
    checked_digits([]);
    checked_digits([digit, ..tail]) :-
        checked(), checked(), digit in 0..10, checked(), checked(), checked_digits(tail);

    rel blank(Vec<u8>);
    blank([]);
    blank([b' ', ..tail]) :- blank(tail);

    rel mostly(bool);
    #[weight(4)]
    mostly(true);
    mostly(false);

    rel allowed(Vec<File>, Command);
    allowed(_, Wait);
    allowed(files, Open(a)) :- item(a, files, _);
    allowed(files, Link(a, b)) :- item(a, files, _), item(b, files, _);
    allowed(files, Merge(a, b, c)) :- item(a, files, _), item(b, files, _), item(c, files, _);

    rel runnable(Shell);
    runnable(Shell { script, files, line }) :- item(line, script, command), allowed(files, command);

    rel same_to_guests(Vec<File>, Vec<File>);
    same_to_guests([], []);
    same_to_guests([File::Shared(byte), ..ours], [File::Shared(byte), ..theirs]) :- same_to_guests(ours, theirs);
    same_to_guests([File::Private(_), ..ours], [File::Private(_), ..theirs]) :- same_to_guests(ours, theirs);

    rel twins(Shell, Shell);
    twins(Shell { script, files: ours, line }, Shell { script, files: theirs, line }) :- same_to_guests(ours, theirs);

    rel pushed(Vec<i32>, i32, Vec<i32>);
    pushed([], last, [last]);
    pushed([first, ..tail], last, [first, ..longer]) :- pushed(tail, last, longer);

    rel locked(u8, Vec<Edit>);
    locked(3, []);
    locked(count, [key, ..rest]) :-
        any(key), let Some(next) = { (*count < 3).then(|| (count + 1) * u8::from(matches!(key, Edit::Skip))) }, locked(next, rest);

    rel edited(i32, Edit, i32);
    edited(old, Edit::Skip, old);
    edited(_, Edit::Replace(new), new);
}

#[test]
fn a_swarm_does_not_keep_a_walk_from_ending() {
    let walks = cases!(1_000, |keys: Vec<Edit>| locked(0, keys));
    assert_within(walks.iter().map(Vec::len).max().unwrap(), 20..=800);
}

#[test]
fn two_keys_beside_a_collection_are_often_neighbours_in_it() {
    let cases = cases!(4_000, |it: (Vec<i64>, i64, i64)| rising(it.0));
    let distances = drawn(&cases).iter().filter_map(|(keys, a, b)| {
        let [a, b] = [a, b].map(|it| keys.binary_search(it).ok());
        (keys.len() >= 20).then_some(a?.abs_diff(b?))
    });
    assert_within(median(distances), 1..=6);
}

#[test]
fn a_ranged_difference_is_drawn_by_its_factor() {
    let lists = cases!(1_000, |spans: Vec<(u32, u32)>| all(
        |it| (it.1 <= 1440, it.1 - it.0 in 15..=240, (it.1 - it.0) % 15 == 0),
        spans
    ));
    let lengths = lists.iter().flatten().map(|(start, end)| end - start);
    let lengths = std::collections::BTreeSet::from_iter(lengths);
    assert!(lengths.into_iter().eq((15..=240).step_by(15)));
    assert_within(lists.iter().map(Vec::len).max().unwrap(), 50..=600);
}

#[test]
fn the_range_of_one_side_says_nothing_of_the_other() {
    let pairs = generate!("height 1", |a: i8, b: i8| (
        a in 0..=3, b in 0..=3, (a - b in 2..=3 || (a - b) % 2 == -1)
    ));
    assert_eq!(pairs.count(), 3 + 4);
}

#[test]
fn steps_that_only_check_cost_nothing() {
    let plain = cases!(1_000, |xs: Vec<u8>| digits(xs));
    let checked = cases!(1_000, |xs: Vec<u8>| checked_digits(xs));
    let [plain, checked] = [plain, checked].map(|it| median(drawn(&it).iter().map(Vec::len)));
    assert!(plain >= 4, "{plain}");
    assert_within(checked, plain * 2 / 3..=plain * 3 / 2);
}

#[test]
fn the_order_of_goals_does_not_decide_what_is_tested() {
    let orders = [
        cases!(1_000, |a: Shell| exists
            | b
            | (runnable(a), runnable(b), twins(a, b))),
        cases!(1_000, |a: Shell| exists
            | b
            | (twins(a, b), runnable(a), runnable(b))),
    ];
    let [first, second] = orders.map(|shells| {
        let shells = drawn(&shells);
        assert_within(share(shells, |it| it.script[it.line] == Wait), 10..=45);
        assert_within(
            share(shells, |it| matches!(it.script[it.line], Merge(..))),
            10..=45,
        );
        median(shells.iter().map(|it| it.files.len() + it.script.len()))
    });
    assert_within(second, first / 2..=first * 2);
}

#[test]
fn a_long_list_starves_neither_its_elements_nor_what_follows() {
    type Page = (Vec<String>, String);
    let pages = cases!(300, |page: Page| exists
        | lines
        | (page == (lines, _), size(lines, 200), any(page)));
    assert_within(share(&pages, |page| page.1.chars().count() >= 5), 5..=100);
    assert_within(
        share(&pages, |page| page.0[199].chars().count() >= 2),
        10..=100,
    );
}

#[test]
fn a_list_that_must_be_short_leaves_its_size_to_its_elements() {
    type Rows = Vec<Vec<u8>>;
    let alone = cases!(1_000, |xs: Vec<u8>| digits(xs));
    let alone = median(drawn(&alone).iter().map(Vec::len));
    for tables in [
        cases!(1_000, |rows: Rows| (rows.len() in 1..=2, all(digits(..), rows))),
        cases!(1_000, |rows: Rows| (all(digits(..), rows), size(rows, 2))),
        cases!(1_000, |rows: Rows| (rows == [_, _], all(digits(..), rows))),
    ] {
        let first = median(drawn(&tables).iter().map(|rows| rows[0].len()));
        assert_within(first, alone / 2..=alone);
    }
}

#[test]
fn a_stated_range_is_covered_at_its_ends_and_between() {
    let lists = cases!(1_000, |xs: Vec<()>| exists |n| (n in 100..=199, size(xs, n)));
    let lengths: Vec<usize> = lists.iter().map(Vec::len).collect();
    let numbers = cases!(1_000, |n: usize| n in 1_000_000..=1_999_999);
    for (values, low) in [(lengths, 100), (numbers, 1_000_000)] {
        assert!(values.contains(&low) && values.contains(&(2 * low - 1)));
        for tenth in 10..20 {
            assert!(
                share(&values, |value| value * 10 / low == tenth) >= 1,
                "{low}, {tenth}"
            );
        }
    }
}

#[test]
fn a_rule_is_not_favoured_for_being_cheap() {
    let commands = cases!(2_000, |command: Command| exists
        | script
        | exists
        | files
        | exists
        | log
        | (
            item(_, script, command),
            allowed(files, command),
            digits(log)
        ));
    assert_within(share(&commands[500..], |command| *command == Wait), 17..=33);
}

#[test]
fn an_element_is_not_favoured_for_being_first() {
    let picks = cases!(1_000, |pick: (usize, Vec<u8>)| exists
        | at
        | exists
        | xs
        | (pick == (at, xs), size(xs, 20), item(at, xs, _)));
    for quarter in 0..4 {
        assert_within(share(drawn(&picks), |pick| pick.0 / 5 == quarter), 17..=33);
    }
}

#[test]
fn weights_count() {
    let pairs = cases!(1_000, |pair: (bool, u64)| exists
        | flag
        | (pair == (flag, _), mostly(flag), any(pair)));
    assert_within(share(drawn(&pairs), |pair| pair.0), 65..=90);
}

#[test]
fn the_least_case_is_not_drawn_over_and_over() {
    let lines = cases!(200, |line: Vec<u8>| (
        line == [_, _, _, _, _, _, _, _, _, _, ..],
        blank(line)
    ));
    assert!(share(&lines, |line| line.len() == 10) < 10);
}

#[test]
fn most_cases_are_small_and_a_few_are_large() {
    let lengths: Vec<usize> = cases!(1_000, |xs: Vec<u8>| any(xs))
        .iter()
        .map(Vec::len)
        .collect();
    assert!(lengths[..100].iter().all(|&length| length <= 4));
    assert!(share(&lengths, |&length| length <= 32) >= 80);
    assert_within(
        lengths.iter().filter(|&&length| length > 256).count(),
        2..=12,
    );
    assert_within(lengths.into_iter().max().unwrap(), 257..=650);
}

#[test]
fn a_longer_run_has_larger_cases_in_a_bounded_share() {
    let lengths: Vec<usize> = cases!(12_000, |xs: Vec<()>| any(xs))
        .iter()
        .map(Vec::len)
        .collect();
    assert!(lengths.iter().any(|&length| length > 650));
    let large: usize = lengths.iter().filter(|&&length| length > 256).sum();
    assert!(2 * large < lengths.iter().sum());
}

#[pbt_property(seed = 1, given = any(stack), when = pushed(stack, _top, expected))]
#[should_panic(expected = "_top = 1")]
fn a_scalar_that_only_when_mentions_varies(stack: Vec<i32>, _top: i32, expected: Vec<i32>) -> bool {
    [stack, vec![0]].concat() == expected
}

#[pbt_property(cert = "height 3", given = old in 0..10, when = edited(old, edit, new))]
#[should_panic(expected = "edit = Replace(1)")]
fn a_hole_that_when_leaves_is_enumerated(old: i32, edit: Edit, new: i32) -> bool {
    new == if let Edit::Skip = edit { old } else { 0 }
}

#[pbt_property(given = n in 0..1_000_000)]
#[ignore = "it warns, and a test runs it by name"]
fn one_number_in_a_million(n: u32) {
    assume!(n == 7);
}

#[test]
fn a_run_says_what_it_did_not_reach() {
    let outcome = run("one_number_in_a_million", 1);
    assert!(matches!(outcome.verdict, Verdict::Passed(_)));
    assert!(outcome.warnings()[0].contains("discarded by `assume!`"));
}

#[test]
fn each_count_of_a_regex_is_covered_inside_a_repeated_group() {
    let hosts = cases!(1_000, |host: String| matches(
        host,
        r"[a-z]{1,63}(\.[a-z]{1,63}){0,5}"
    ));
    let hosts = drawn(&hosts);
    for labels in 1..=6 {
        assert_within(share(hosts, |it| it.split('.').count() == labels), 8..=28);
    }
    let first = |host: &String| host.split('.').next().unwrap().len();
    assert_within(median(hosts.iter().map(first)), 24..=40);
    assert_eq!(hosts.iter().map(first).max(), Some(63));
}

#[test]
fn strings_of_one_regex_are_sometimes_equal_and_sometimes_start_alike() {
    let pairs = cases!(1_000, |it: (String, String)| (
        matches(it.0, "[a-z]{12}[0-9]{1,9}"),
        matches(it.1, "[a-z]{12}[0-9]{1,9}")
    ));
    let pairs = drawn(&pairs);
    let is_varied = |text: &String| text.bytes().any(|it| it.abs_diff(text.as_bytes()[0]) > 8);
    let alike = pairs
        .iter()
        .filter(|(a, b)| a[..8] == b[..8] && is_varied(a));
    let (equal, others): (Vec<_>, Vec<_>) = alike.partition(|(a, b)| a == b);
    assert_within(equal.len(), 10..=100);
    assert_within(others.len(), 4..=100);
}

#[test]
fn lengths_at_the_ends_of_blocks_come_up() {
    let stated = cases!(1_000, |xs: Vec<u8>| xs.len() in 1..=10_000);
    for length in [64, 256, 512] {
        assert!(stated.iter().any(|it| it.len() == length), "{length}");
    }
    let free = cases!(1_000, |xs: Vec<u8>| any(xs));
    assert_within(free.iter().filter(|it| it.len() >= 64).count(), 15..=50);
    assert!(free.iter().any(|it| [64, 128].contains(&it.len())));
}

#[test]
fn some_long_lists_are_all_one_value_and_some_all_edges() {
    let lists = cases!(1_000, |xs: Vec<i64>| any(xs));
    let long: Vec<&Vec<i64>> = lists.iter().filter(|it| it.len() >= 10).collect();
    let is_edge =
        |x: &i64| (-1..=2).any(|off| x.wrapping_add(off).unsigned_abs().count_ones() <= 1);
    assert_within(share(&long, |xs| xs.iter().all(|x| *x == xs[0])), 1..=6);
    assert_within(
        share(&long, |xs| xs.iter().all(is_edge) && xs.contains(&i64::MIN)),
        3..=18,
    );
}

#[derive(Debug, Term)]
#[term(invariant = brief)]
struct Profile {
    about: String,
}

spec! {
    rel brief(Profile);
    brief(Profile { about }) :- about.len() <= 500;
}

#[test]
fn a_length_is_covered_where_each_step_has_a_choice() {
    let lists = cases!(1_000, |profiles: Vec<Profile>| any(profiles));
    let lengths: Vec<usize> = lists.iter().flatten().map(|it| it.about.len()).collect();
    assert_within(
        share(&lengths, |length| (100..500).contains(length)),
        2..=20,
    );
    assert_eq!(lengths.iter().max(), Some(&500));
}

#[test]
fn a_loop_inside_another_does_not_take_the_whole_length() {
    let paths = cases!(1_000, |path: String| matches(path, "(/[a-z]+)+"));
    let parts = |path: &String| path.matches('/').count();
    assert_within(median(drawn(&paths).iter().map(parts)), 3..=8);
    assert_within(share(drawn(&paths), |it| parts(it) > 16), 2..=20);
}

#[test]
fn some_long_lists_have_no_value_twice() {
    let lists = cases!(1_000, |xs: Vec<u64>| any(xs));
    let is_distinct = |xs: &&Vec<u64>| xs.iter().enumerate().all(|(at, x)| !xs[..at].contains(x));
    let long: Vec<_> = lists.iter().filter(|xs| xs.len() >= 40).collect();
    assert_within(share(&long, is_distinct), 10..=45);
}

#[test]
fn a_length_below_a_variable_covers_that_variables_range() {
    type Buffer = (usize, Vec<u8>);
    let stated_first = cases!(1_000, |it: Buffer| (it.0 in 1..=4096, it.1.len() <= it.0));
    let stated_last = cases!(1_000, |it: Buffer| (it.1.len() <= it.0, it.0 <= 4096));
    let passed_on = cases!(1_000, |it: Buffer| (it.0 in 1..=4096, fits(it.0, it.1)));
    let counted =
        cases!(1_000, |it: Buffer| exists |n| (it.0 in 1..=4096, n <= it.0, size(it.1, n)));
    for buffers in [stated_first, stated_last, passed_on, counted] {
        assert!(buffers.iter().all(|(room, bytes)| bytes.len() <= *room));
        assert_eq!(buffers.iter().map(|it| it.1.len()).max(), Some(4096));
    }
}

spec! {
    rel fits(usize, Vec<u8>);
    fits(room, bytes) :- bytes.len() <= room;
}

#[pbt_property]
#[ignore = "it fails, and a test runs it by name"]
fn a_map_is_small(map: std::collections::BTreeMap<u32, u32>) -> bool {
    map.len() <= 256
}

#[pbt_property]
#[ignore = "it fails, and a test runs it by name"]
fn few_keys_differ(keys: Vec<u16>) -> bool {
    std::collections::BTreeSet::from_iter(keys).len() <= 256
}

#[test]
fn equal_keys_do_not_keep_a_collection_small() {
    for name in ["promises::a_map_is_small", "promises::few_keys_differ"] {
        for seed in 1..=8 {
            assert!(
                matches!(run(name, seed).verdict, Verdict::Counterexample(_)),
                "{name} {seed}"
            );
        }
    }
}

#[test]
fn lists_of_middling_length_are_sorted_or_varied_too() {
    let lists = cases!(1_000, |xs: Vec<i32>| any(xs));
    let middling = || lists.iter().filter(|xs| (64..=160).contains(&xs.len()));
    let distinct = |xs: &&Vec<i32>| std::collections::BTreeSet::from_iter(*xs).len();
    assert_within(middling().filter(|xs| distinct(xs) > 20).count(), 6..=30);
    let is_monotonic =
        |xs: &&Vec<i32>| xs.is_sorted_by(|a, b| a < b) || xs.is_sorted_by(|a, b| a > b);
    assert!(middling().any(|xs| is_monotonic(&xs)));
}
