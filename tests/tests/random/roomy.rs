//! Cases in which several lists are long at once, though none is among the largest.

use pbt_harness::prelude::*;
use pbt_harness::relations::{matches, steps};

use crate::sample::{assert_within, cases, drawn, median};
use Io::*;

#[derive(Debug, Term)]
enum Io {
    Write(Vec<u8>),
    Read(usize),
}

spec! {
    rel buffered(usize, Io, usize);
    buffered(held, Write(bytes), held + bytes.len());
    buffered(held, Read(count), held - count) :- count <= held;
}

fn count<T>(values: &[T], holds: impl Fn(&T) -> bool) -> usize {
    values.iter().filter(|it| holds(it)).count()
}

#[test]
fn no_length_up_to_a_hundred_is_left_out() {
    let lists = cases!(1_000, |bytes: Vec<u8>| any(bytes));
    for start in (0..100).step_by(20) {
        let hits = count(&lists, |it| (start..start + 20).contains(&it.len()));
        assert!(hits >= 6, "{hits} from {start}");
    }
}

#[test]
fn all_the_rows_of_a_table_may_be_long_and_yet_most_tables_are_small() {
    let tables = cases!(1_000, |rows: Vec<Vec<u8>>| any(rows));
    let is_full = |rows: &Vec<Vec<u8>>| rows.len() >= 8 && rows.iter().all(|it| it.len() >= 16);
    assert_within(count(&tables, is_full), 4..=20);
    let sizes = || drawn(&tables).iter().map(|rows| rows.concat().len());
    assert_within(median(sizes()), 5..=50);
    assert_within(sizes().sum::<usize>(), 50_000..=250_000);
}

#[test]
fn a_script_has_several_long_payloads() {
    let scripts = cases!(1_000, |ops: Vec<Io>| steps(buffered(..), 0, ops));
    let is_long = |op: &Io| matches!(op, Write(bytes) if bytes.len() > 32);
    assert_within(count(&scripts, |ops| count(ops, is_long) >= 3), 6..=50);
}

#[test]
fn a_loop_in_a_loop_makes_many_long_pieces() {
    let texts = cases!(1_000, |text: String| matches(text, r"([a-z]+=[0-9]+;)*"));
    let long_pieces = |text: &String| text.split(';').filter(|it| it.len() > 12).count();
    assert_within(count(&texts, |it| long_pieces(it) >= 5), 10..=60);
}
