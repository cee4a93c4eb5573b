//! Goals that look like Rust, and mean what they would there.

use std::collections::LinkedList;

use pbt_harness::prelude::*;
use pbt_harness::relations::{all, sorted};

#[pbt_property(cases = 200)]
fn conditions_are_compared_by_their_truth(a: i8, b: i8, xs: Vec<bool>) {
    assert_eq!(holds!((a > 0) == (b > 0)), (a > 0) == (b > 0));
    assert_eq!(holds!((a > 0) != (b > 0)), (a > 0) != (b > 0));
    assert_eq!(holds!(sorted(xs) == true), xs.is_sorted());
    assert_eq!(holds!(false != sorted(xs)), xs.is_sorted());
    assert_eq!(holds!(sorted(xs) == false), !xs.is_sorted());
}

#[test]
fn conditions_that_differ_generate() {
    let pairs = generate!("height 1", |a: i8, b: i8| (a in -1..3, b in -1..3, (a > 0) != (b > 0)));
    assert_eq!(pairs.count(), 8);
}

#[test]
fn a_macros_expression_keeps_its_grouping() {
    macro_rules! twice {
        ($e:expr) => {
            solve!(|n: i32| n == $e * 2).collect::<Vec<_>>()
        };
    }
    macro_rules! both {
        ($a:expr, $b:expr) => {
            holds!($a, $b)
        };
    }
    macro_rules! count {
        ($range:expr) => { solve!(|n: u8| n in $range).count() };
    }
    assert_eq!(
        [twice!(1 + 2), twice!(-1 + 2), twice!(-4)],
        [[6], [2], [-8]]
    );
    assert!(!both!(1 == 1 || 1 == 2, 1 == 3));
    assert_eq!(count!(1 + 1..5), 3);
}

#[test]
#[allow(non_snake_case)]
fn a_local_in_upper_case_is_read_on_each_call() {
    let is_large = |N: u8| holds!(3 < N);
    assert_eq!([5, 2, 4].map(is_large), [true, false, true]);
}

#[test]
fn literals_under_as_have_any_size() {
    let values = solve!(|n: u64| n == (1 << 40) as u64 || n == 5_000_000_000 as u64);
    assert_eq!(values.collect::<Vec<_>>(), [1 << 40, 5_000_000_000]);
}

#[test]
fn a_closure_takes_all_its_alternatives() {
    let [good, bad] = [vec![1, 2, 1], vec![1, 3]];
    assert!(holds!(all(|x| x == 1 || x == 2, good)));
    assert!(!holds!(all(|x| x == 1 || x == 2, bad)));
}

#[pbt_property(cases = 20, given = list.len() == 3)]
fn a_linked_list_has_a_length(list: LinkedList<u8>) -> bool {
    list.len() == 3
}

#[test]
fn a_macros_expression_may_be_negated_or_have_a_method_called() {
    macro_rules! size_of_negation {
        ($e:expr) => {
            solve!(|n: i32| n == -$e * $e.abs()).collect::<Vec<_>>()
        };
    }
    assert_eq!(size_of_negation!(1i32 - 4), [9]);
}

spec! {
    rel small(u8);
    small(n) :- n < 5;
}

#[test]
#[allow(deprecated)]
fn two_atoms_unify_as_terms() {
    assert_eq!(solve!(|n| small(n) == small(7)).collect::<Vec<_>>(), [7]);
}

macro_rules! doubles {
    ($e:expr) => {
        #[pbt_property(given = let n = { $e * 2 })]
        fn a_macros_expression_keeps_its_grouping_in_rust_code(n: i32) -> bool {
            let sum: i32 = $e;
            (n, $e * 2) == (6, 2 * sum)
        }
    };
}

doubles!(1 + 2);
