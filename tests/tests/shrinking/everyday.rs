//! Large everyday cases, and elements that an index, a length or a count refers to.

use std::collections::BTreeSet;

use pbt_harness::prelude::*;
use pbt_harness::relations::{all, matches, permutation};

use crate::{SEEDS, shrink_from, shrunk};

#[derive(Clone, Copy, Debug, Term)]
enum Op {
    Wait,
    Copy(usize, usize),
}

#[derive(Clone, Copy, Debug, PartialEq, Term)]
enum Slot {
    Open(u8),
    Sealed(u8),
}
use {Op::*, Slot::*};

spec! {
    rel length<T>(Vec<T>, usize);
    length([], 0);
    length([_, ..rest], n + 1) :- length(rest, n);

    rel nth<T>(Vec<T>, usize, T);
    nth([x, ..], 0, x);
    nth([_, ..rest], i + 1, x) :- nth(rest, i, x);

    rel lacks(Vec<u32>, u32);
    lacks([], _);
    lacks([y, ..rest], x) :- x != y, lacks(rest, x);

    rel distinct(Vec<u32>);
    distinct([]);
    distinct([x, ..rest]) :- lacks(rest, x), distinct(rest);

    rel fits(Op, Vec<Slot>);
    fits(Wait, _);
    fits(Copy(from, to), slots) :- nth(slots, from, _), nth(slots, to, _);

    rel agree(Vec<Slot>, Vec<Slot>);
    agree([], []);
    agree([Open(x), ..left], [Open(x), ..right]) :- agree(left, right);
    agree([Sealed(_), ..left], [Sealed(_), ..right]) :- agree(left, right);
}

#[track_caller]
fn assert_cheaply_ends_at(name: &str, certificate: &str, expected: &str, most_evaluations: u64) {
    for seed in 0..2 {
        let counterexample = shrunk(name, certificate, seed);
        assert_eq!(counterexample.values.join(", "), expected, "seed {seed}");
        let evaluations: u64 = counterexample.shrink_evaluations;
        assert!(
            evaluations <= most_evaluations,
            "{evaluations}, seed {seed}"
        );
    }
}

fn padded<T: Clone + std::fmt::Debug>(filler: T, count: usize, last: &[T]) -> String {
    format!("{:?}", [&vec![filler; count], last].concat())
}

#[pbt_property]
#[ignore = "fails, and a test runs it by name"]
fn has_few_keys(keys: BTreeSet<String>) -> bool {
    keys.len() < 5
}

#[pbt_property(given = (
    all(|key: String| matches(key, r"[a-z]{1,8}(\.[a-z]{1,8})?"), list),
    let keys = { BTreeSet::from_iter(list.clone()) }
))]
#[ignore = "fails, and a test runs it by name"]
fn has_few_keys_or_no_dot(keys: BTreeSet<String>) -> bool {
    keys.len() < 3 || keys.iter().all(|key| !key.contains('.'))
}

#[test]
fn keys_that_must_differ_are_cut_to_one_letter() {
    assert_cheaply_ends_at("has_few_keys", "auto", r#"{"", "a", "b", "c", "d"}"#, 2_000);
    for seed in 0..2 {
        let keys = shrunk("has_few_keys_or_no_dot", "auto", seed)
            .values
            .concat();
        assert_eq!(keys.matches(char::is_alphabetic).count(), 4, "{keys}");
    }
}

#[pbt_property(given = permutation(before, after))]
#[ignore = "fails, and a test runs it by name"]
fn few_positions_differ(before: Vec<u32>, after: Vec<u32>) -> bool {
    before.iter().zip(&after).filter(|(a, b)| a != b).count() < 6
}

/// Two cycles of three cannot do with two values, so lowering alone is stuck.
#[test]
fn a_permutation_is_drawn_again_for_lower_values() {
    let end = shrink_from(
        "few_positions_differ",
        &["[0, 0, 1, 1, 2, 2]", "[1, 1, 2, 2, 0, 0]"],
    );
    assert_eq!(end, "[0, 0, 0, 1, 1, 1], [1, 1, 1, 0, 0, 0]");
}

#[pbt_property]
#[ignore = "fails, and a test runs it by name"]
fn array_is_low(page: [u8; 4096]) -> bool {
    page.iter().all(|&byte| byte < 200)
}

#[pbt_property(given = length(page, 4096))]
#[ignore = "fails, and a test runs it by name"]
fn vector_is_low(page: Vec<u8>) -> bool {
    page.iter().all(|&byte| byte < 200)
}

#[test]
fn a_page_of_bytes_keeps_only_the_one_that_matters() {
    for name in ["array_is_low", "vector_is_low"] {
        assert_cheaply_ends_at(name, "random", &padded(0, 4095, &[200]), 120);
    }
}

#[pbt_property(given = distinct(ids))]
#[ignore = "fails, and a test runs it by name"]
fn has_few_ids(ids: Vec<u32>) -> bool {
    ids.len() < 30
}

#[test]
fn distinct_ids_end_up_counting() {
    let expected: String = format!("{:?}", Vec::from_iter(0..30));
    assert_cheaply_ends_at("has_few_ids", "auto", &expected, 250);
}

#[pbt_property(given = length(names, 600))]
#[ignore = "fails, and a test runs it by name"]
fn has_no_long_name(names: Vec<String>) -> bool {
    names.iter().all(|name| name.chars().count() < 2)
}

#[test]
fn the_elements_of_a_list_that_must_stay_long_are_emptied() {
    assert_cheaply_ends_at("has_no_long_name", "auto", &padded("", 599, &["aa"]), 120);
}

#[pbt_property(given = (nth(ops, at, op), fits(op, left), fits(op, right), agree(left, right)))]
#[ignore = "fails, and a test runs it by name"]
fn keeps_secrets(ops: Vec<Op>, at: usize, left: Vec<Slot>, right: Vec<Slot>) -> bool {
    match ops[at] {
        Copy(from, to) => left[from] == right[from] || matches!(left[to], Sealed(_)),
        Wait => true,
    }
}

#[test]
fn filler_goes_from_before_an_index_that_the_rules_count() {
    for seed in 0..SEEDS {
        let values: Vec<String> = shrunk("keeps_secrets", "auto", seed).values;
        assert_eq!((values[0].matches("Copy").count(), &*values[1]), (1, "0"));
        assert_eq!(values[2].split(", ").count(), 2, "{values:?}");
    }
    let start: [&str; 4] = [
        "[Wait, Copy(0, 0), Wait, Copy(5, 2), Wait]",
        "3",
        "[Open(1), Sealed(2), Open(3), Open(4), Sealed(5), Sealed(6), Open(7)]",
        "[Open(1), Sealed(2), Open(3), Open(4), Sealed(5), Sealed(9), Open(7)]",
    ];
    assert_eq!(
        crate::shrink_from("keeps_secrets", &start),
        "[Copy(1, 0)], 0, [Open(0), Sealed(0)], [Open(0), Sealed(1)]"
    );
}

#[pbt_property(given = (length(bytes, n), start + count <= n))]
#[ignore = "fails, and a test runs it by name"]
fn slice_is_low(bytes: Vec<u8>, start: usize, count: usize) -> bool {
    let slice = bytes[start..start + count].iter();
    slice.filter(|&&byte| byte >= 100).count() < 2
}

#[test]
fn filler_goes_with_the_offsets_that_the_rules_only_compare() {
    assert_cheaply_ends_at("slice_is_low", "sized 300..=600", "[100, 100], 0, 2", 700);
}

#[pbt_property(given = name.len() in 1..=255)]
#[ignore = "fails, and a test runs it by name"]
fn name_leaves_room(name: String) -> bool {
    name.len() < 40
}

#[pbt_property(given = matches(title, r"\w[\w ]{0,59}"))]
#[ignore = "fails, and a test runs it by name"]
fn title_can_be_cut(title: String) -> bool {
    title.is_char_boundary(title.len().min(20))
}

#[test]
fn a_failure_that_needs_so_many_bytes_ends_in_letters() {
    let letters = |count| "a".repeat(count);
    assert_eq!(
        shrunk("name_leaves_room", "auto", 0).values,
        [format!("{:?}", letters(40))]
    );
    let title: String = shrink_from("title_can_be_cut", &["\"𐀀ࠀé𐀀𐀀x𐀀b\""]);
    let title: &str = title.trim_matches('"');
    assert_eq!(
        (title.len(), title.trim_start_matches('a').chars().count()),
        (21, 1)
    );
}

const URL: &str = concat!(
    r"https?://([a-z]{1,8}(:[a-z@]{1,8})?@)?[a-z]{1,10}(\.[a-z]{2,5}){1,2}(:[0-9]{1,5})?",
    r"(/[a-zA-Z0-9%._-]{0,10}){0,5}(\?[a-z]{1,5}=[a-z0-9/]{0,5}(&[a-z]{1,5}=[a-z0-9/]{0,5}){0,4})?",
);

#[pbt_property(given = matches(url, URL))]
#[ignore = "fails, and a test runs it by name"]
fn keys_differ(url: String) -> bool {
    let pairs = url.split_once('?').map_or("=", |it| it.1).split('&');
    let keys: Vec<&str> = pairs.map(|it| it.split_once('=').unwrap().0).collect();
    BTreeSet::from_iter(&keys).len() == keys.len()
}

#[test]
fn a_match_loses_its_optional_parts_and_its_equal_pieces_shorten_together() {
    for seed in 0..4 {
        assert_eq!(
            shrunk("keys_differ", "auto", seed).values,
            [r#""http://a.aa?a=&a=""#]
        );
    }
}

#[pbt_property(given = (width in 1..=40, height in 1..=40, pixels.len() == width * height))]
#[ignore = "fails, and a test runs it by name"]
fn last_row_is_dark(width: usize, height: usize, pixels: Vec<u8>) -> bool {
    width < 3 || height <= width || pixels[width * (height - 1) + 1] <= 100
}

#[test]
fn a_flat_table_loses_rows_and_columns() {
    let mut pixels = vec![0; 19 * 20];
    pixels[19 * 19 + 1] = 101;
    let least = shrink_from("last_row_is_dark", &["19", "20", &format!("{pixels:?}")]);
    assert_eq!(least, "3, 4, [0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 101, 0]");
}

#[derive(Debug, Term)]
struct Frame {
    checksum: u32,
    body: Vec<u8>,
}

fn checksum_of(body: &[u8]) -> u32 {
    (body.iter()).fold(0x811c_9dc5, |sum: u32, &byte| {
        (sum ^ u32::from(byte)).wrapping_mul(16_777_619)
    })
}

#[pbt_property(given = (let sum = { checksum_of(&frame.body) }, frame.checksum == sum))]
#[ignore = "fails, and a test runs it by name"]
fn second_byte_is_low(frame: Frame) -> bool {
    frame.body.len() < 4 || frame.body[1] < 50
}

#[pbt_property(given = let _checksum = { checksum_of(body) })]
#[ignore = "fails, and a test runs it by name"]
fn second_byte_is_low_beside(_checksum: u32, body: Vec<u8>) -> bool {
    body.len() < 4 || body[1] < 50
}

#[test]
fn a_checksum_before_its_data_does_not_keep_the_data_odd() {
    for name in ["second_byte_is_low", "second_byte_is_low_beside"] {
        for seed in 0..SEEDS {
            let end = shrunk(name, "auto", seed).values.join(", ");
            assert!(end.contains("[0, 50, 0, 0]"), "{end}");
        }
    }
}
