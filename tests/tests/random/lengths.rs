//! Lengths that several goals speak of, or that are multiplied out of other numbers.

use std::collections::BTreeSet;
use std::sync::atomic::{AtomicUsize, Ordering};

use pbt_harness::prelude::*;
use pbt_harness::relations::{all, matches, utf8};

use crate::run;
use crate::sample::{assert_within, cases, drawn, median, share};

#[derive(Debug, Term)]
struct Image {
    width: usize,
    height: usize,
    pixels: Vec<u8>,
}

#[derive(Debug, Term)]
struct Message {
    id: u8,
    image: Image,
}

#[derive(Debug, Term)]
enum Tree {
    Leaf,
    Node(Box<Tree>, u32, Box<Tree>),
}
use Tree::*;

#[derive(Debug, Term)]
#[term(invariant = batch)]
struct Batch(Vec<u32>);

spec! {
    rel batch(Batch);
    batch(Batch(items)) :- items.len() <= 64;

    rel accumulated(Vec<u8>, usize, usize);
    accumulated([], n, n);
    accumulated([_, ..rest], seen, n) :- accumulated(rest, seen + 1, n);

    rel counted(Vec<u8>, usize);
    counted([], 0);
    counted([_, ..rest], n + 1) :- counted(rest, n);

    rel ordered(Tree, u32, u32);
    ordered(Leaf, _, _);
    ordered(Node(l, k, r), lo, hi) :- lo < k, k < hi, ordered(l, lo, k), ordered(r, k, hi);

    rel full(Tree, u8);
    full(Leaf, 0);
    full(Node(l, _, r), h + 1) :- full(l, h), full(r, h);
}

fn lengths<T: AsRef<[u8]>>(values: &[T]) -> Vec<usize> {
    drawn(values).iter().map(|it| it.as_ref().len()).collect()
}

#[test]
fn both_factors_of_a_length_get_large_together() {
    let images = cases!(1_000, |it: Image| (
        it.width in 1..=64,
        it.height in 1..=64,
        it.pixels.len() == it.width * it.height * 4
    ));
    assert!((images.iter()).all(|it| it.pixels.len() == it.width * it.height * 4));
    let large = images.iter().filter(|it| it.width.min(it.height) > 16);
    assert_within(large.count(), 12..=100);
    assert_within(share(drawn(&images), |it| it.width > it.height), 30..=60);
}

#[test]
fn a_buffer_of_records_is_seldom_empty() {
    let buffers = cases!(1_000, |bytes: Vec<u8>| exists
        | n, body
        | (n in 0..=100, body == n * 48, bytes.len() == body + 8));
    assert_within(median(lengths(&buffers).into_iter()), 100..=600);
}

#[test]
fn each_power_of_two_is_a_length() {
    let buffers = cases!(1_000, |bytes: Vec<u8>| exists
        | k: u32
        | (k in 0..=12, bytes.len() == 1 << k));
    assert_eq!(BTreeSet::from_iter(buffers.iter().map(Vec::len)).len(), 13);
}

#[test]
fn two_goals_on_a_length_speak_of_one_number() {
    let buffers = cases!(500, |bytes: Vec<u8>| (
        bytes.len() % 256 == 0,
        bytes.len() <= 2_048
    ));
    assert_within(share(&lengths(&buffers), |&it| it > 0), 60..=100);
}

#[test]
fn a_range_is_covered_though_the_list_has_a_known_start() {
    let frames = cases!(500, |frame: Vec<u8>| exists
        | rest
        | (frame == [7, ..rest], all(|it| it < 26, rest), frame.len() in 200..=255));
    assert_within(median(lengths(&frames).into_iter()), 215..=240);
}

#[test]
fn a_range_is_covered_through_two_fields() {
    let messages = cases!(500, |it: Message| exists
        | n
        | (all(|byte| byte < 26, it.image.pixels), counted(it.image.pixels, n), n in 50..=90));
    let sizes = drawn(&messages).iter().map(|it| it.image.pixels.len());
    assert_within(median(sizes), 60..=80);
}

#[test]
fn goals_on_one_field_cooperate() {
    fn height(tree: &Tree) -> usize {
        match tree {
            Leaf => 0,
            Node(left, ..) => 1 + height(left),
        }
    }
    let pairs = cases!(500, |it: (Tree, u8)| (
        ordered(it.0, 0, 100_000),
        full(it.0, _)
    ));
    assert_within(share(drawn(&pairs), |it| height(&it.0) >= 4), 20..=90);
}

#[test]
fn a_regex_covers_a_range_of_lengths() {
    let names = cases!(500, |name: String| (matches(name, "[a-z]+"), name.len() in 200..=255));
    assert_within(median(lengths(&names).into_iter()), 215..=240);
}

#[test]
fn a_regex_of_many_ranges_gets_long_in_whole_blocks() {
    let texts = cases!(1_000, |text: String| (
        matches(text, "[0-9a-zA-Z+/]*={0,2}"),
        text.len() % 4 == 0
    ));
    assert_within(share(&lengths(&texts), |&it| it >= 12), 20..=90);
}

#[test]
fn a_string_of_stated_length_still_has_wide_characters() {
    let words = cases!(500, |word: String| (matches(word, r"\w+"), word.len() in 8..=64));
    assert_within(share(drawn(&words), |it| !it.is_ascii()), 15..=85);
}

#[test]
fn an_accumulator_stops_at_its_result() {
    let drawn_eagerly =
        cases!(1_000, |xs: Vec<u8>| exists | n | (accumulated(xs, 0, n), n in 10..=50));
    let with_a_test = cases!(1_000, |xs: Vec<u8>| exists | n | (accumulated(xs, 0, n), n in 10..=50, not(n == 11)));
    for lists in [drawn_eagerly, with_a_test] {
        assert_within(median(lengths(&lists).into_iter()), 22..=38);
    }
}

#[test]
fn one_regex_may_limit_the_length_of_another() {
    let addresses = cases!(500, |it: String| (
        matches(it, "[a-z]+@[a-z]+"),
        matches(it, "[a-z@]{6,64}")
    ));
    assert_within(share(&lengths(&addresses), |&it| it > 20), 25..=97);
}

#[test]
fn a_regex_of_several_loops_covers_a_range_of_lengths() {
    let addresses = cases!(500, |it: String| (
        matches(it, "[a-z]+@[a-z]+[.]com"),
        it.len() <= 64
    ));
    assert_within(median(lengths(&addresses).into_iter()), 14..=45);
}

#[test]
fn a_list_that_is_made_along_with_a_counted_one_keeps_up() {
    let texts =
        cases!(300, |text: String| exists | bytes | (utf8(text, bytes), bytes.len() in 100..=200));
    assert_within(median(lengths(&texts).into_iter()), 130..=170);
}

static LONG_BATCHES: AtomicUsize = AtomicUsize::new(0);

#[pbt_property(given = batch.0.len() >= 32)]
#[ignore = "a test runs it by name"]
fn counts_long_batches(batch: Batch) {
    LONG_BATCHES.fetch_add(usize::from(batch.0.len() > 48), Ordering::Relaxed);
}

#[test]
fn an_invariant_and_given_share_a_range() {
    run("lengths::counts_long_batches", 1);
    assert_within(LONG_BATCHES.load(Ordering::Relaxed), 300..=700);
}

#[test]
fn a_length_with_only_a_minimum_goes_beyond_it() {
    let texts = cases!(500, |text: String| (
        text.len() >= 100,
        matches(text, "[a-z ]*")
    ));
    assert_within(share(&texts, |it| it.len() > 105), 40..=100);
    assert!(texts.iter().any(|it| it.len() == 100));
}

spec! {
    rel fuelled(u32, Vec<u8>);
    fuelled(_, []);
    fuelled(n, [_, ..rest]) :- n > 0, fuelled(n - 1, rest);

    rel below_capacity(usize, Vec<u8>);
    below_capacity(_, []);
    below_capacity(used, [x, ..rest]) :- used < 1_024, if { *x != 7 }, below_capacity(used + 1, rest);
}

#[test]
fn a_list_reaches_the_end_of_its_fuel_unless_that_is_huge() {
    let longest = |lists: Vec<Vec<u8>>| {
        assert_within(median(drawn(&lists).iter().map(Vec::len)), 5..=20);
        lists.iter().map(Vec::len).max().unwrap()
    };
    assert_eq!(
        longest(cases!(1_000, |xs: Vec<u8>| fuelled(1_000, xs))),
        1_000
    );
    assert_eq!(
        longest(cases!(1_000, |xs: Vec<u8>| below_capacity(0, xs))),
        1_024
    );
    let ranged = cases!(1_000, |xs: Vec<u8>| exists |n| (n in 0..=900, fuelled(n, xs)));
    assert_within(longest(ranged), 601..=900);
    assert_within(
        longest(cases!(1_000, |xs: Vec<u8>| fuelled(1_000_000, xs))),
        256..=600,
    );
}
