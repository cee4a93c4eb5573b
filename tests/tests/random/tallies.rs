//! Trees with an integer that both branches add to, which may or may not be their size.

use pbt_harness::prelude::*;

use crate::sample::{assert_within, cases, drawn, median, share};

#[derive(Debug, Term)]
enum Tree {
    Leaf(u32),
    Wrap(Box<Tree>),
    Fork(Box<Tree>, Box<Tree>),
}
use Tree::*;

impl Tree {
    fn leaves(&self) -> usize {
        match self {
            Leaf(_) => 1,
            Wrap(inner) => inner.leaves(),
            Fork(left, right) => left.leaves() + right.leaves(),
        }
    }
}

spec! {
    rel checksum(Tree, u32);
    checksum(Leaf(n), n) :- n < 256;
    checksum(Fork(a, b), (x + y) % 256) :- checksum(a, x), checksum(b, y);

    rel total(Tree, u32);
    total(Leaf(n), n);
    total(Fork(a, b), x + y) :- total(a, x), total(b, y);

    rel ones(Tree, u32);
    ones(Leaf(0), 0);
    ones(Leaf(1), 1);
    ones(Fork(a, b), x + y) :- ones(a, x), ones(b, y);

    rel deep(Tree, u32);
    deep(Leaf(depth), depth);
    deep(Fork(a, b), depth) :- deep(a, depth + 1), deep(b, depth + 1);

    rel leaves(Tree, u32);
    leaves(Leaf(_), 1);
    leaves(Wrap(inner), n) :- leaves(inner, n);
    leaves(Fork(a, b), x + y) :- leaves(a, x), leaves(b, y);

    rel numbered(Tree, u32, u32);
    numbered(Leaf(id), id, id + 1);
    numbered(Fork(a, b), first, end) :- numbered(a, first, next), numbered(b, next, end);
}

#[test]
fn what_is_no_size_leaves_the_size_open() {
    for trees in [
        cases!(600, |tree: Tree| checksum(tree, 0)),
        cases!(600, |tree: Tree| total(tree, 24)),
        cases!(600, |tree: Tree| ones(tree, 0)),
        cases!(600, |tree: Tree| deep(tree, 0)),
    ] {
        assert_within(median(drawn(&trees).iter().map(Tree::leaves)), 5..=20);
    }
}

#[test]
fn a_count_of_leaves_is_met() {
    for trees in [
        cases!(300, |tree: Tree| leaves(tree, 100)),
        cases!(300, |tree: Tree| numbered(tree, 7, 107)),
    ] {
        assert_eq!(share(&trees, |tree| tree.leaves() == 100), 100);
    }
}

spec! {
    rel halved(u32, Tree);
    halved(0, Leaf(_));
    halved(n, Wrap(inner)) :- n > 0, halved(n - 1, inner);
    halved(n, Fork(l, r)) :- n > 0, halved(n / 2, l), halved(n / 2, r);

    rel split(u32, Tree);
    split(1, Leaf(_));
    split(n, Fork(l, r)) :- n > 1, split(n / 2, l), split(n - n / 2, r);

    rel doubled(u32, Tree);
    doubled(1, Leaf(_));
    doubled(2 * n, Fork(l, r)) :- n > 0, doubled(n, l), doubled(n, r);
    doubled(2 * n + 1, Fork(l, r)) :- n > 0, doubled(n + 1, l), doubled(n, r);

    rel halved_by_name(u32, Tree);
    halved_by_name(0, Leaf(_));
    halved_by_name(n, Fork(l, r)) :- n > 0, half == n >> 1, halved_by_name(half, l), halved_by_name(half, r);
}

#[test]
fn a_size_that_each_fork_halves_is_not_drawn_as_a_height() {
    let direct = cases!(1_000, |tree: Tree| exists |n| (n in 0..=100, halved(n, tree)));
    assert_within(median(drawn(&direct).iter().map(Tree::leaves)), 6..=64);
    let named = cases!(1_000, |tree: Tree| exists |n| (n in 0..=100, halved_by_name(n, tree)));
    assert_within(median(drawn(&named).iter().map(Tree::leaves)), 16..=128);
}

#[test]
fn leaves_that_each_fork_shares_out_cover_their_range() {
    let by_quotient = cases!(1_000, |tree: Tree| exists |n| (n in 1..=100, split(n, tree)));
    let by_product = cases!(1_000, |tree: Tree| exists |n| (n in 1..=100, doubled(n, tree)));
    for trees in [by_quotient, by_product] {
        assert_within(median(drawn(&trees).iter().map(Tree::leaves)), 30..=70);
    }
}

#[derive(Debug, Term)]
enum Segment {
    Unit(i64),
    Joined(i64, Box<Segment>, Box<Segment>),
}

impl Segment {
    fn units(&self) -> usize {
        match self {
            Segment::Unit(_) => 1,
            Segment::Joined(_, left, right) => left.units() + right.units(),
        }
    }
}

spec! {
    rel adds_up(Segment, i64);
    adds_up(Segment::Unit(x), x);
    adds_up(Segment::Joined(_, left, right), a + b) :- adds_up(left, a), adds_up(right, b);

    rel is_cached(Segment);
    is_cached(Segment::Unit(_));
    is_cached(Segment::Joined(total, left, right)) :-
        is_cached(left), is_cached(right), adds_up(left, a), adds_up(right, b), total == a + b;
}

#[test]
fn a_total_that_is_stated_twice_does_not_keep_a_tree_small() {
    let trees = cases!(1000, |tree: Segment| is_cached(tree));
    assert_within(median(drawn(&trees).iter().map(Segment::units)), 8..=30);
}
