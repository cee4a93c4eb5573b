//! Lists of 100,000 elements are shrunk, printed and dropped.

use pbt_harness::prelude::*;

use crate::shrunk;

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
