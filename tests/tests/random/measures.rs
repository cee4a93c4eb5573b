//! Sizes, totals and maxima that a relation computes, and a later goal limits.

use pbt_harness::prelude::*;

use crate::sample::{assert_within, cases, drawn, median, share};
use Tree::*;

#[derive(Debug, Term)]
enum Tree {
    Leaf,
    Node(Box<Tree>, Box<Tree>),
}

#[derive(Debug, Term)]
struct Rose(Vec<Rose>);

impl Tree {
    fn height(&self) -> usize {
        match self {
            Leaf => 0,
            Node(left, right) => 1 + left.height().max(right.height()),
        }
    }
}

impl Rose {
    fn size(&self) -> usize {
        1 + self.0.iter().map(Rose::size).sum::<usize>()
    }

    fn height(&self) -> usize {
        1 + self.0.iter().map(Rose::height).max().unwrap_or(0)
    }
}

spec! {
    rel added(Tree, u32);
    added(Leaf, 0);
    added(Node(l, r), a + b + 1) :- added(l, a), added(r, b);

    rel divided(Tree, u32);
    divided(Leaf, 0);
    divided(Node(l, r), n) :- a < n, divided(l, a), divided(r, n - 1 - a);

    rel rose(Rose, u32);
    rose(Rose(children), n + 1) :- roses(children, n);

    rel roses(Vec<Rose>, u32);
    roses([], 0);
    roses([first, ..rest], a + b) :- rose(first, a), roses(rest, b);

    rel greater(u32, u32, u32);
    greater(a, b, a) :- a >= b;
    greater(a, b, b) :- a < b;

    rel greatest(Vec<u32>, u32);
    greatest([], 0);
    greatest([x, ..rest], most) :- greatest(rest, other), greater(x, other, most);

    rel total(Vec<u32>, u32);
    total([], 0);
    total([x, ..rest], sum + x) :- x in 1..=100, total(rest, sum);

    rel ones(Vec<bool>, u32);
    ones([], 0);
    ones([true, ..rest], n + 1) :- ones(rest, n);
    ones([false, ..rest], n) :- ones(rest, n);

    rel cells(Vec<bool>, u32);
    cells([], 0);
    cells([_, ..rest], n + 1) :- cells(rest, n);
}

#[test]
fn a_tree_of_stated_size_is_no_spine() {
    let sums = cases!(200, |it: Tree| exists |n| (added(it, n), n in 100..=200));
    let splits = cases!(200, |it: Tree| exists |n| (divided(it, n), n in 100..=200));
    for trees in [sums, splits] {
        assert_within(median(trees.iter().map(Tree::height)), 10..=25);
    }
}

#[test]
fn a_rose_tree_covers_its_range_of_sizes() {
    let trees = cases!(500, |it: Rose| exists |n| (rose(it, n), n in 20..=40));
    assert_within(median(drawn(&trees).iter().map(Rose::size)), 26..=34);
}

#[test]
fn lists_in_lists_get_deep() {
    let trees = cases!(1_000, |it: Rose| any(it));
    assert_within(trees.iter().filter(|it| it.height() > 8).count(), 10..=200);
}

#[test]
fn a_maximum_may_come_late() {
    let lists = cases!(500, |xs: Vec<u32>| exists |most| (greatest(xs, most), most in 100..=200));
    let is_late = |xs: &Vec<u32>| xs.iter().take(2).max() < xs.iter().max();
    assert_within(share(drawn(&lists), is_late), 10..=90);
}

#[test]
fn a_total_with_only_a_maximum_leaves_room_for_elements() {
    let lists = cases!(1_000, |xs: Vec<u32>| exists
        | sum
        | (total(xs, sum), sum <= 5_000));
    let sums = drawn(&lists)
        .iter()
        .map(|xs| xs.iter().sum::<u32>() as usize);
    assert_within(median(sums), 150..=2_500);
    assert!(lists.iter().any(|xs| xs.iter().sum::<u32>() == 5_000));
}

#[test]
fn a_count_of_some_elements_is_covered_in_a_list_of_known_length() {
    let lists = cases!(500, |xs: Vec<bool>| exists |n| (ones(xs, n), n in 10..=30, cells(xs, 64)));
    let counts = drawn(&lists)
        .iter()
        .map(|xs| xs.iter().filter(|it| **it).count());
    assert_within(median(counts), 15..=25);
}

#[test]
fn the_elements_that_are_not_counted_do_not_run_away() {
    let lists = cases!(1_000, |xs: Vec<bool>| exists |n| (ones(xs, n), n in 10..=30));
    assert_within(lists.iter().map(Vec::len).max().unwrap(), 100..=1_300);
}
