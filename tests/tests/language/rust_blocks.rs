//! `if { .. }` and `let y = { .. }`.

use std::cell::Cell;

use pbt_harness::prelude::*;
use pbt_tests::panic_message;

use crate::common::*;

spec! {
    rel short_and_even(Vec<u32>);
    short_and_even(xs) :- if { xs.len() < 3 }, let total = { xs.iter().sum::<u32>() }, if { total % 2 == 0 };

    rel shown(i32, String);
    shown(n, text) :- let text = { format!("<{n:+}>") };

    rel halves(String, String, String);
    halves(text, a, b) :- let Some((a, b)) = { text.split_once('=') };

    rel doubled(Vec<u8>, Vec<u8>);
    doubled(xs, x) :- let x = { xs.iter().map(|x| x * 2).collect() };
}

#[test]
fn a_block_sees_variables_by_reference() {
    assert!(holds!(short_and_even([1, 3])));
    assert!(!holds!(short_and_even([1, 2]) || short_and_even([2, 2, 2])));
    assert_eq!(all(solve!(|text| shown(3, text))), ["<+3>"]);
}

#[test]
fn a_result_may_borrow_and_may_be_matched() {
    assert_eq!(
        all(solve!(|a, b| halves("k=v", a, b))),
        [("k".into(), "v".into())]
    );
    assert!(!holds!(halves("k", _, _)));
}

#[test]
fn a_name_that_the_block_binds_is_not_waited_for() {
    assert_eq!(all(solve!(|ys| doubled([1, 2], ys))), [[2, 4]]);
}

#[test]
fn a_block_waits_for_what_it_reads() {
    assert_eq!(all(solve!(|n: u8| if { *n > 1 }, member(n, [1, 2]))), [2]);
}

#[test]
fn a_block_in_a_query_borrows_locals() {
    let (calls, allowed) = (Cell::new(0), [2, 3]);
    let found =
        solve!(|n| member(n, [1, 2, 3]), if { calls.set(calls.get() + 1); allowed.contains(n) });
    assert_eq!(all(found), [2, 3]);
    assert_eq!(calls.get(), 3);
    assert!(holds!(let length = { allowed.len() }, length == 2));
}

#[test]
fn a_block_may_enter_its_own_query_again() {
    fn is_even(n: u8) -> bool {
        holds!(n == 0 || n > 0, if { !is_even(n - 1) })
    }
    assert!(is_even(6));
    assert!(!is_even(5));
}

#[test]
fn a_query_works_again_after_its_block_panicked() {
    fn divides(divisor: u8) -> bool {
        holds!(if { 6u8.checked_rem(divisor).unwrap_or_else(|| panic!("{divisor}")) == 0 })
    }
    assert_eq!(panic_message(|| divides(0)), "0");
    assert!(divides(3));
}

#[derive(Debug, PartialEq, Term)]
struct Document(#[term(skip)] u8, Vec<u8>, usize);

#[derive(Debug, PartialEq, Term)]
struct Fraction {
    top: u8,
    bottom: u8,
    whole: u8,
}

impl Fraction {
    fn is_defined(&self) -> bool {
        self.bottom != 0
    }
}

#[test]
fn a_block_waits_only_for_the_fields_that_it_reads() {
    let sized = solve!(|it: Document| exists |size| (
        let size = { it.1.len() + 1000 }, it.2 == size, it.1 == [7, 8]
    ));
    assert_eq!(sized.collect::<Vec<_>>(), [Document(0, vec![7, 8], 1002)]);
    let pairs = solve!(|it: (u8, String)| exists |text| (
        it.1 == text, let text = { it.0.to_string() }, it.0 in 9..=10
    ));
    assert_eq!(pairs.map(|it| it.1).collect::<Vec<_>>(), ["9", "10"]);
}

#[test]
fn a_block_that_reads_fields_waits_for_its_guard() {
    let fractions = solve!(|it: Fraction| exists |whole| (
        if { it.is_defined() },
        let whole = { it.top / it.bottom },
        it.top == 6, it.bottom in 0..=2, it.whole in 0..=6, it.whole == whole,
    ));
    assert_eq!(fractions.map(|it| it.whole).collect::<Vec<_>>(), [6, 3]);
}
