//! Making a list cell is a step, and reading one is not.

use pbt_harness::prelude::*;
use pbt_harness::relations::*;

#[test]
fn reading_is_free() {
    let xs = Vec::from_iter(0..50u8);
    let found = generate!("height 1 <c> sze 0 _", |x| (
        member(x, xs),
        sorted(xs),
        distinct(xs),
        length(xs, 50)
    ));
    assert_eq!(found.count(), 50);
}

#[test]
fn a_cell_is_paid_for_once() {
    let count = |bound: &str| {
        let query = pbt_tests::prepared!(|bits: Vec<bool>| (
            sorted(bits),
            all(|_bit| true, bits),
            length(bits, _)
        ));
        let mut solver = pbt_tests::start(&query, bound, Default::default()).unwrap();
        std::iter::from_fn(|| solver.advance(&[]).unwrap().then_some(())).count()
    };
    // There are n + 1 sorted lists of n bits.
    assert_eq!(
        [count("sze 3 0"), count("sze 3 _"), count("height 3")],
        [4, 10, 10]
    );
    assert_eq!(count("deepen h 1..=3 (height h)"), 10);
    assert_eq!(
        generate!("sze 4 0", |xs: Vec<()>, ys| permutation(xs, ys)).count(),
        1
    );
}

#[test]
fn a_node_is_a_step() {
    let nodes = generate!("sze 4 _", |n: u32| reachable(|a, b| b == a + 1, 0, n));
    assert_eq!(Vec::from_iter(nodes), [0, 1, 2, 3]);
}
