//! A file may have relations of its own under the library's names.

use pbt_harness::prelude::*;
use pbt_harness::relations::{self, *};

#[derive(Debug, PartialEq, Term)]
enum Nat {
    Z,
    S(Box<Nat>),
}

spec! {
    rel length<T>(Vec<T>, Nat);
    length([], Nat::Z);
    length([_, ..rest], Nat::S(n)) :- length(rest, n);

    rel sum<T>(T, T);
    sum(x, x);
}

#[test]
fn they_hide_the_librarys_and_get_no_defaults() {
    assert_eq!(
        solve!(|n| length([7], n)).next(),
        Some(Nat::S(Box::new(Nat::Z)))
    );
    assert!(holds!((relations::length([7], 1), member(7, [7]))));
    let array: Option<[u8; 2]> = solve!(|copy| sum([1, 2], copy)).next();
    assert_eq!(array, Some([1, 2]));
}
