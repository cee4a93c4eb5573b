//! `!=`, `not` and Rust blocks, which wait for their terms.

use pbt_harness::prelude::*;

use crate::sorted;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Term)]
enum Colour {
    Red,
    Blue,
}
use Colour::*;

spec! {
    rel member<T>(T, Vec<T>);
    member(x, [x, ..]);
    member(x, [_, ..rest]) :- member(x, rest);

    rel apart<T>(T, Vec<T>);
    apart(_, []);
    apart(x, [y, ..rest]) :- x != y, apart(x, rest);

    rel distinct<T>(Vec<T>);
    distinct([]);
    distinct([x, ..rest]) :- apart(x, rest), distinct(rest);
}

#[test]
fn a_finite_type_runs_out_of_different_values() {
    assert_eq!(solve!(|a: Colour| distinct([a, _])).count(), 1);
    assert_eq!(solve!(|a: Colour| distinct([a, _, _])).count(), 0);
    assert_eq!(solve!(|a: Option<Colour>| distinct([a, _, _])).count(), 1);
    assert_eq!(
        solve!(|a: Option<Colour>| distinct([a, _, _, _]))
            .fuel(5_000)
            .count(),
        0
    );
    assert_eq!(
        solve!(|a: (bool, bool)| distinct([a, _, _, _, _])).count(),
        0
    );
    assert_eq!(solve!(|a: ()| distinct([a, _])).count(), 0);
}

#[test]
fn an_infinite_type_does_not() {
    let lists = solve!(|a: Vec<()>, b, c| distinct([a, b, c, [], [()]]));
    assert_eq!(
        sorted(lists.flat_map(<[_; 3]>::from).map(|it| it.len())),
        [2, 3, 4]
    );
}

#[test]
fn a_difference_is_decided_when_its_terms_are() {
    assert!(!holds!(exists |a: Colour| exists |b| (Some(a) != Some(b), a == b)));
    assert!(!holds!(
        exists | a | exists | b | ((a, b) != (Red, Blue), b == Blue, a == Red)
    ));
    assert!(holds!(
        exists | a | exists | b | ((a, b) != (Red, Blue), b == Red, a == Red)
    ));
    assert!(holds!(exists |list: Vec<u8>| list != [0, ..list]));
}

#[test]
fn not_waits_for_ground_terms() {
    let early = solve!(|n: u8| (not(member(n, [1, 3])), member(n, [0, 1, 2, 3])));
    assert_eq!(sorted(early), [0, 2]);
    assert_eq!(
        sorted(solve!(|n: u8| (not(member(n, [1, 3])), n < 5))),
        [0, 2, 4]
    );
    assert_eq!(sorted(solve!(|c| not(c == Red))), [Blue]);
    assert!(!holds!(exists | c | not(member(c, [Red, Blue]))));
    assert!(holds!(not(exists |n: i64| (n > 3, n < 4))));
    assert!(!holds!(not(exists |n: i64| (n > 3, n * n == 49))));
}

#[test]
fn rust_blocks_chain_in_any_order() {
    let forwards = solve!(|x: u8, z: u8| exists |y: u8| (
        x in 0..6, let y = { x * 2 }, let z = { y + 1 }, if { z % 3 == 0 }
    ));
    let backwards = solve!(|x: u8, z: u8| exists |y: u8| (
        if { z % 3 == 0 }, let z = { y + 1 }, let y = { x * 2 }, x in 0..6
    ));
    assert_eq!(sorted(forwards), [(1, 3), (4, 9)]);
    assert_eq!(sorted(backwards), [(1, 3), (4, 9)]);
}

#[test]
fn every_hidden_variable_of_a_block_is_searched() {
    assert!(holds!(exists |x: u8| exists |y: u8| (y in 0..5, x in 0..5, if { x + y == 8 })));
    assert!(holds!(exists |x: u8| exists |y: u8| (x in 0..5, y in 0..5, if { x + y == 8 })));
    assert!(!holds!(exists |x: u8| exists |y: u8| (y in 0..5, x in 0..5, if { x + y == 9 })));
    assert!(holds!(exists |n: u8| exists |o| (n in 0..2, o != Some(n), not(o != Some(0)))));
    assert!(holds!(exists |x: i64| exists |y: i64| (y > 40, let y = { x * x })));
}

#[pbt_property(cert = "height 1", given = hidden != [], when = (hidden == [(), ()], list == hidden))]
fn when_may_decide_a_term_that_given_waits_for(list: Vec<()>) -> bool {
    list.len() == 2
}
