//! Connectives, constraints and negation.

use pbt_harness::prelude::*;

use crate::common::*;

#[test]
fn commas_bind_tighter_than_alternatives() {
    assert!(holds!(false, false || true));
    assert!(!holds!(false, (false || true)));
    assert_eq!(
        all(solve!(|n: u8| n == 1 || n == 2, true || n == 3)),
        [1, 2, 3]
    );
}

#[test]
fn a_quantifier_covers_one_goal() {
    let x = 1;
    assert!(holds!(exists | x | x == 2, x == 1));
    assert!(!holds!(exists | x | (x == 2, x == 1)));
    assert!(holds!(exists |a, b: u8| (a == b, b == 3)));
}

#[test]
fn comparisons_read_both_ways() {
    assert_eq!(
        sorted(generate!("height 1", |n: i32| n > 1, 4 >= n, n != 3)),
        [2, 4]
    );
    assert_eq!(
        sorted(generate!("height 1", |n: i32| 1 <= n, n < 3)),
        [1, 2]
    );
    assert!(holds!('a' < 'b', false < true, -0.5 < 0.25));
    assert!(!holds!(0.5 < 0.25));
}

#[test]
fn ranges_have_every_form() {
    const TOP: u8 = 3;
    let low = 1;
    assert_eq!(sorted(generate!("height 1", |n| n in low..TOP)), [1, 2]);
    assert_eq!(
        sorted(generate!("height 1", |n: u8| n in 1.., n in ..=2)),
        [1, 2]
    );
    assert_eq!(
        sorted(generate!("height 1", |n: i8| n in -1..low_end::MAX)),
        [-1, 0]
    );
    assert_eq!(
        sorted(generate!("height 1", |c| c in 'a'..='c')),
        ['a', 'b', 'c']
    );
    assert!(holds!(4 in ..5, 0.5 in 0.0..1.0));
    assert!(!holds!(5 in ..5));

    mod low_end {
        pub const MAX: i8 = 1;
    }
}

#[test]
fn any_fills_holes() {
    assert_eq!(generate!("height 2", |x: Option<bool>| any(x)).count(), 3);
    assert_eq!(generate!("height 2", |x: bool| any((x, 1))).count(), 2);
}

#[test]
fn what_occurs_only_inside_not_is_local_to_it() {
    spec! {
        rel greatest(i32, Vec<i32>);
        greatest(x, xs) :- member(x, xs), not(member(y, xs), y > x);

        rel childless(Tree);
        childless(t) :- not(t == Tree::Node(Tree::Node(..), ..) || t == Tree::Node(.., Tree::Node(..)));

        rel subset(Vec<i32>, Vec<i32>);
        subset(xs, ys) :- not(member(x, xs), not(member(x, ys)));
    }
    assert_eq!(all(solve!(|x| greatest(x, [2, 7, 3]))), [7]);
    assert!(holds!(childless({ single(1) })));
    assert!(!holds!(childless(Tree::Node(Tree::Leaf, 0, { single(1) }))));
    assert!(holds!(subset([1, 3], [3, 2, 1])));
    assert!(!holds!(subset([1, 4], [3, 2, 1])));
}

#[test]
fn not_waits_for_the_variables_it_shares() {
    assert_eq!(
        all(solve!(|x| not(member(x, [2])), member(x, [1, 2, 3]))),
        [1, 3]
    );
}

spec! {
    rel token(u8);

    rel twice(Goal);
    twice(k) :- k, k;

    rel each(rel(u8), Vec<u8>);
    each(_, []);
    each(test, [x, ..xs]) :- test(x), each(test, xs);

    rel below(u8, u8);
    below(limit, x) :- x < limit;

    rel each_with(rel(u8, u8), u8, Vec<u8>);
    each_with(test, first, xs) :- each(test(first, ..), xs);

    rel all_of(Vec<Goal>);
    all_of([]);
    all_of([k, ..ks]) :- k, all_of(ks);
}

#[test]
fn hypotheses_are_shared_or_linear() {
    assert!(!holds!(token(1)));
    assert!(holds!(token(1) => (token(1), token(1))));
    assert!(holds!(token(1) -o token(2) -o (token(2), token(1))));
    assert!(!holds!(token(1) - o(token(1), token(1))));
    assert!(!holds!(token(1) -o true));
    assert!(holds!(token(1) -o absorb));
    assert!(!holds!(token(1) -o bang(token(1))));
    assert!(!holds!(token(1) => true, token(1)));
}

#[test]
fn any_goal_can_be_an_argument() {
    assert!(holds!(twice(true)));
    assert!(!holds!(twice(false)));
    assert!(holds!(token(1) => twice(token(1))));
    assert!(!holds!(token(1) -o twice(token(1))));
    assert_eq!(all(solve!(|x: u8| twice(x == 1 || x == 2))), [1, 2]);
    assert_eq!(
        all(solve!(|x| twice((member(x, [1, 5]), below(3, x))))),
        [1]
    );
    assert!(holds!(all_of([below(2, 1), 1 < 2, not(false)])));
    assert!(!holds!(all_of([true, below(1, 2)])));
}

#[test]
fn relations_can_be_arguments() {
    assert!(holds!(token(1) => each(token(..), [1, 1])));
    assert!(holds!(
        each(below(3, ..), [1, 2]),
        each_with(below(..), 3, [1, 2])
    ));
    assert!(!holds!(each_with(below(..), 3, [1, 3])));
    assert!(holds!(each(|x| x in 1..3, [1, 2])));
    assert!(!holds!(each(|x| below(x, 1), [2, 1])));
}

#[derive(Debug, PartialEq, Term)]
struct Line {
    sku: u8,
    count: u8,
}

#[test]
fn a_closure_takes_its_argument_apart() {
    use pbt_harness::relations::{all as every, pairwise};
    assert!(holds!(every(|(a, b)| a < b, [(1, 2), (3, 4)])));
    assert!(!holds!(every(|(a, b)| a < b, [(1, 2), (4, 3)])));
    assert!(holds!(every(|(a, _): (u8, bool)| a > 0, [(1, true)])));
    let lines = vec![Line { sku: 7, count: 1 }, Line { sku: 8, count: 2 }];
    assert_eq!(
        all(solve!(|ns| pairwise(
            |Line { count, .. }, n| n == count,
            lines,
            ns
        ))),
        [[1, 2]]
    );
}

#[test]
fn a_closure_fails_where_its_pattern_does_not_match() {
    use pbt_harness::relations::all as every;
    assert!(holds!(every(|Some(n)| n > 0, [Some(1), Some(2)])));
    assert!(!holds!(every(|Some(n)| n > 0, [Some(1), None])));
    assert!(!holds!(every(|[n, ..]: Vec<u8>| n > 0, [[1], []])));
}

#[test]
fn the_names_in_a_closures_pattern_are_its_own() {
    use pbt_harness::relations::all as every;
    let a = 9;
    assert!(holds!(every(|(a, b)| a < b, [(1, 2)]), a == 9));
    assert_eq!(
        all(solve!(|b| (b == 5, every(|(a, b)| a < b, [(1, 2)])))),
        [5]
    );
}
