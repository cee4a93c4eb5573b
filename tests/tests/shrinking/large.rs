//! Lists of 100,000 elements are shrunk, printed and dropped.

use pbt_core::convert::Exchange;
use pbt_core::shrink::shrink;
use pbt_harness::prelude::*;
use pbt_harness::relations::{all, rising};

use crate::{recall, shrink_from, shrunk};

const LENGTH: usize = 100_000;
const WHOLE: &str = "sze 100001 0 <c> random";

#[derive(Debug, Term)]
enum List {
    Nil,
    Cons(u32, Box<List>),
}

impl List {
    fn iter(&self) -> impl Iterator<Item = u32> {
        let mut rest = self;
        std::iter::from_fn(move || match rest {
            List::Nil => None,
            List::Cons(head, tail) => {
                rest = tail;
                Some(*head)
            }
        })
    }
}

fn stays_low(elements: impl Iterator<Item = u32>) -> bool {
    elements.filter(|&element| element >= 1000).count() < 2
}

#[pbt_property]
#[ignore = "fails, and a test runs it by name"]
fn vec_stays_low(list: Vec<u32>) -> bool {
    stays_low(list.into_iter())
}

#[pbt_property]
#[ignore = "fails, and a test runs it by name"]
fn boxes_stay_low(list: List) -> bool {
    stays_low(list.iter())
}

#[test]
fn a_long_list_shrinks_to_what_matters_in_few_runs() {
    for (name, expected) in [
        ("vec_stays_low", "[1000, 1000]"),
        ("boxes_stay_low", "Cons(1000, Cons(1000, Nil))"),
    ] {
        let counterexample = shrunk(name, WHOLE, 1);
        assert_eq!(counterexample.values, [expected]);
        assert!(counterexample.shrink_evaluations < 300);
    }
}

#[pbt_property]
#[ignore = "fails, and a test runs it by name"]
fn vec_is_short(list: Vec<u32>) -> bool {
    list.len() < LENGTH
}

#[pbt_property]
#[ignore = "fails, and a test runs it by name"]
fn boxes_are_few(list: List) -> bool {
    list.iter().count() < LENGTH
}

#[test]
fn a_failure_may_need_the_whole_vec() {
    let counterexample = shrunk("vec_is_short", WHOLE, 1);
    assert!(counterexample.values == [format!("{:?}", vec![0; LENGTH])]);
    assert!(counterexample.shrink_evaluations < 300);
}

#[test]
fn a_failure_may_need_all_the_boxes() {
    let counterexample = shrunk("boxes_are_few", WHOLE, 1);
    assert_eq!(counterexample.values[0].matches("Cons(0, ").count(), LENGTH);
    assert!(counterexample.shrink_evaluations < 300);
}

const MANY: usize = 9_000;

#[pbt_property(given = (free.len() == MANY, all(|x| x in 5..=200, free), tied.len() == 4, rising(tied)))]
#[ignore = "fails, and a test runs it by name"]
fn some_scalars_are_tied(free: Vec<u8>, tied: Vec<u16>) -> bool {
    assert!(free.len() == MANY && free.iter().all(|x| (5..=200).contains(x)));
    assert!(tied.is_sorted_by(|a, b| a < b));
    free[7_000] < 20
}

#[pbt_property(given = (bytes.len() == MANY, if { bytes[5] != 0 }))]
#[ignore = "fails, and a test runs it by name"]
fn a_test_reads_them_all(bytes: Vec<u8>) -> bool {
    assert_ne!(bytes[5], 0);
    bytes[7_000] < 20
}

#[pbt_property(given = bytes.len() == MANY, when = (let sixth = { bytes[5] }, sixth > 0))]
#[ignore = "fails, and a test runs it by name"]
fn when_reads_them_all(bytes: Vec<u8>, sixth: u8) -> bool {
    assert!(sixth > 0 && bytes[5] == sixth);
    bytes[7_000] < 20
}

/// A body that panics has been given a case that the rules do not admit.
#[test]
fn very_many_scalars_are_lowered_without_leaving_the_rules() {
    let list = |mut elements: Vec<u8>, changes: &[(usize, u8)]| {
        changes.iter().for_each(|&(at, key)| elements[at] = key);
        format!("{elements:?}")
    };
    let start = list(vec![100; MANY], &[]);
    let zeros = list(vec![0; MANY], &[(5, 1), (7_000, 20)]);
    assert_eq!(
        shrink_from("some_scalars_are_tied", &[&start, "[10, 20, 30, 40]"]),
        list(vec![5; MANY], &[(7_000, 20)]) + ", [0, 1, 2, 3]"
    );
    assert_eq!(shrink_from("a_test_reads_them_all", &[&start]), zeros);
    assert_eq!(
        shrink_from("when_reads_them_all", &[&start, "100"]),
        zeros + ", 1"
    );
}

#[test]
fn very_many_loose_scalars_take_one_replay() {
    let start = format!("{:?}", vec![100; MANY]);
    let found = recall("some_scalars_are_tied", &[&start, "[0, 1, 2, 3]"]);
    let mut fails = |case: &mut Exchange<'_>| case.get::<Vec<u8>, _>(0).unwrap()[7_000] >= 20;
    assert_eq!(shrink(found, None, None, None, &mut fails).steps, 1);
}
