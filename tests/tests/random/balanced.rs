//! Trees whose invariant ties siblings together, each stated in several ways.

use pbt_examples::paper::lists::Nat::{self, *};
use pbt_harness::prelude::*;

use crate::sample::{assert_within, cases, drawn, share};
use crate::{assert_reaches, ten};

#[derive(Debug, Clone, Copy, PartialEq, Term)]
enum Colour {
    Red,
    Black,
}
use Colour::*;

#[derive(Debug, Term)]
enum Tree {
    Leaf,
    Node(Colour, Box<Tree>, i64, Box<Tree>),
}
use Tree::*;

impl Tree {
    fn keys(&self) -> Vec<i64> {
        match self {
            Leaf => Vec::new(),
            Node(_, l, k, r) => [l.keys(), vec![*k], r.keys()].concat(),
        }
    }

    fn search_size(&self) -> Option<usize> {
        let keys = self.keys();
        keys.is_sorted_by(|a, b| a < b).then_some(keys.len())
    }

    fn black_height(&self, parent: Colour) -> Option<u32> {
        let Node(c, l, _, r) = self else {
            return Some(0);
        };
        let height = l.black_height(*c)?;
        (r.black_height(*c)? == height && [parent, *c] != [Red; 2]).then_some(height + *c as u32)
    }

    fn red_black_size(&self) -> Option<usize> {
        self.black_height(Black).and(self.search_size())
    }

    fn avl_height(&self) -> Option<u32> {
        let Node(_, l, _, r) = self else {
            return Some(0);
        };
        let (left, right) = (l.avl_height()?, r.avl_height()?);
        (left.abs_diff(right) <= 1).then_some(left.max(right) + 1)
    }

    fn avl_size(&self) -> Option<usize> {
        self.avl_height().and(self.search_size())
    }

    fn heap_size(&self, least: i64) -> Option<usize> {
        match self {
            Leaf => Some(0),
            Node(_, l, k, r) => (least <= *k).then_some(1 + l.heap_size(*k)? + r.heap_size(*k)?),
        }
    }

    fn rank(&self) -> Option<u32> {
        let Node(_, l, _, r) = self else {
            return Some(0);
        };
        let rank = r.rank()?;
        (l.rank()? >= rank).then_some(rank + 1)
    }
}

spec! {
    rel unsigned(Colour, u32, i64, i64, Tree);
    unsigned(_, 0, _, _, Leaf);
    unsigned(Black, h, lo, hi, Node(Red, l, k, r)) :-
        lo < k, k < hi, unsigned(Red, h, lo, k, l), unsigned(Red, h, k, hi, r);
    unsigned(_, h + 1, lo, hi, Node(Black, l, k, r)) :-
        lo < k, k < hi, unsigned(Black, h, lo, k, l), unsigned(Black, h, k, hi, r);

    /// The colour is the root's own, and the constraints come last.
    rel signed(Tree, Colour, i32, i64, i64);
    signed(Leaf, Black, 0, _, _);
    signed(Node(Red, l, k, r), Red, h, lo, hi) :-
        signed(l, Black, h, lo, k), signed(r, Black, h, k, hi), lo < k, k < hi;
    signed(Node(Black, l, k, r), Black, h, lo, hi) :-
        signed(l, _, h - 1, lo, k), signed(r, _, h - 1, k, hi), lo < k, k < hi;

    rel summed(Tree, Colour, i32, i64, i64);
    summed(Leaf, Black, 0, _, _);
    summed(Node(Red, l, k, r), Red, h, lo, hi) :-
        lo < k, k < hi, summed(l, Black, h, lo, k), summed(r, Black, h, k, hi);
    summed(Node(Black, l, k, r), Black, h, lo, hi) :-
        lo < k, k < hi, summed(l, _, hl, lo, k), summed(r, _, hr, k, hi), hl == hr, h == hl + 1;

    rel unary(Colour, Nat, i64, i64, Tree);
    unary(_, Z, _, _, Leaf);
    unary(Black, h, lo, hi, Node(Red, l, k, r)) :-
        lo < k, k < hi, unary(Red, h, lo, k, l), unary(Red, h, k, hi, r);
    unary(_, S(h), lo, hi, Node(Black, l, k, r)) :-
        lo < k, k < hi, unary(Black, h, lo, k, l), unary(Black, h, k, hi, r);

    rel ordered(i64, i64, Tree);
    ordered(_, _, Leaf);
    ordered(lo, hi, Node(_, l, k, r)) :- lo < k, k < hi, ordered(lo, k, l), ordered(k, hi, r);

    rel black_root(Tree);
    black_root(Leaf);
    black_root(Node(Black, _, _, _));

    rel coloured(Tree);
    coloured(Leaf);
    coloured(Node(Black, l, _, r)) :- coloured(l), coloured(r);
    coloured(Node(Red, l, _, r)) :- black_root(l), black_root(r), coloured(l), coloured(r);

    rel level(Tree, i32);
    level(Leaf, 0);
    level(Node(Red, l, _, r), h) :- level(l, h), level(r, h);
    level(Node(Black, l, _, r), h + 1) :- level(l, h), level(r, h);

    rel separate(Tree);
    separate(t) :- ordered(_, _, t), coloured(t), level(t, _);

    rel below(Tree, i64);
    below(Leaf, _);
    below(Node(_, l, k, r), bound) :- k < bound, below(l, bound), below(r, bound);

    rel above(Tree, i64);
    above(Leaf, _);
    above(Node(_, l, k, r), bound) :- k > bound, above(l, bound), above(r, bound);

    rel bounds_last(Tree);
    bounds_last(Leaf);
    bounds_last(Node(_, l, k, r)) :- bounds_last(l), bounds_last(r), below(l, k), above(r, k);

    rel bounds_first(Tree);
    bounds_first(Leaf);
    bounds_first(Node(_, l, k, r)) :- below(l, k), above(r, k), bounds_first(l), bounds_first(r);

    rel avl_by_cases(i32, i64, i64, Tree);
    avl_by_cases(0, _, _, Leaf);
    avl_by_cases(h, lo, hi, Node(_, l, k, r)) :- lo < k, k < hi, (
        avl_by_cases(h - 1, lo, k, l), avl_by_cases(h - 1, k, hi, r)
        || avl_by_cases(h - 1, lo, k, l), avl_by_cases(h - 2, k, hi, r)
        || avl_by_cases(h - 2, lo, k, l), avl_by_cases(h - 1, k, hi, r));

    rel max(i32, i32, i32);
    max(a, b, a) :- a >= b;
    max(a, b, b) :- a < b;

    rel avl(i32, i64, i64, Tree);
    avl(0, _, _, Leaf);
    avl(h + 1, lo, hi, Node(_, l, k, r)) :-
        lo < k, k < hi, avl(hl, lo, k, l), avl(hr, k, hi, r),
        hl - hr <= 1, hr - hl <= 1, max(hl, hr, h);

    rel form(u8, u8, u8);
    form(h, h, h + 1);
    form(h + 1, h, h + 2);
    form(h, h + 1, h + 2);

    rel avl_by_table(Tree, u8);
    avl_by_table(Leaf, 0);
    avl_by_table(Node(_, l, _, r), h) :- avl_by_table(l, a), avl_by_table(r, b), form(a, b, h);

    rel height(Tree, i32);
    height(Leaf, 0);
    height(Node(_, l, _, r), h + 1) :- height(l, a), height(r, b), max(a, b, h);

    rel balanced(Tree);
    balanced(Leaf);
    balanced(Node(_, l, _, r)) :-
        balanced(l), balanced(r), height(l, a), height(r, b), a - b <= 1, b - a <= 1;

    rel spine(Tree, u32);
    spine(Leaf, 0);
    spine(Node(_, _, _, r), n + 1) :- spine(r, n);

    rel leans_left(Tree);
    leans_left(Leaf);
    leans_left(Node(_, l, _, r)) :- leans_left(l), leans_left(r), spine(l, a), spine(r, b), a >= b;

    /// One tree has several.
    rel depth_of_a_leaf(Tree, u32);
    depth_of_a_leaf(Leaf, 0);
    depth_of_a_leaf(Node(_, l, _, _), n + 1) :- depth_of_a_leaf(l, n);
    depth_of_a_leaf(Node(_, _, _, r), n + 1) :- depth_of_a_leaf(r, n);

    rel has_leaf_at(Tree, u32);
    has_leaf_at(t, n) :- depth_of_a_leaf(t, n);

    rel heap(i64, Tree);
    heap(_, Leaf);
    heap(least, Node(_, l, k, r)) :- least <= k, heap(k, l), heap(k, r);

    rel leftist(i64, u32, Tree);
    leftist(_, 0, Leaf);
    leftist(least, rank + 1, Node(_, l, k, r)) :-
        least <= k, leftist(k, left, l), leftist(k, rank, r), left >= rank;
}

#[test]
fn red_black_with_an_unsigned_height() {
    let trees = ten!("sized 500..=500", |t| unsigned(Red, _, _, _, t));
    assert_reaches(&trees, 200, Tree::red_black_size);
}

#[test]
fn red_black_of_a_given_height() {
    let trees = ten!("sized 500..=500", |t| unsigned(Red, 6, 0, 1000, t));
    assert_reaches(&trees, 200, Tree::red_black_size);
}

#[test]
fn red_black_with_a_signed_height() {
    let trees = ten!("sized 500..=500", |t| signed(
        t,
        Black,
        _,
        i64::MIN,
        i64::MAX
    ));
    assert_reaches(&trees, 200, Tree::red_black_size);
}

#[test]
fn red_black_with_heights_compared_afterwards() {
    // Two in three are so large, which ten trees cannot show.
    let trees = generate!("sized 500..=500", |t| summed(t, Black, _, _, _));
    let trees: Vec<Tree> = trees.seed(1).take(40).collect();
    assert_reaches(&trees, 200, Tree::red_black_size);
}

#[test]
fn red_black_with_a_unary_height() {
    let trees = ten!("sized 500..=500", |t| unary(Red, _, _, _, t));
    assert_reaches(&trees, 200, Tree::red_black_size);
}

#[test]
fn red_black_as_three_relations() {
    let trees = ten!("sized 1800..=1800", |t| separate(t));
    assert_reaches(&trees, 200, Tree::red_black_size);
}

#[test]
fn red_black_as_three_goals() {
    let trees = ten!("sized 1800..=1800", |t| (
        level(t, _),
        coloured(t),
        ordered(_, _, t)
    ));
    assert_reaches(&trees, 200, Tree::red_black_size);
}

#[test]
fn search_trees_with_bounds_checked_last() {
    let trees = ten!("sized 2000..=2000", |t| bounds_last(t));
    assert_reaches(&trees, 80, Tree::search_size);
}

#[test]
fn search_trees_with_bounds_checked_first() {
    let trees = ten!("sized 2000..=2000", |t| bounds_first(t));
    assert_reaches(&trees, 80, Tree::search_size);
}

#[test]
fn search_trees_that_nearly_fill_their_range() {
    let trees = ten!("sized 181..=181", |t| ordered(0, 101, t));
    assert_reaches(&trees, 80, Tree::search_size);
}

#[test]
fn avl_trees_case_by_case() {
    let trees = ten!("sized 500..=500", |t| avl_by_cases(_, _, _, t));
    assert_reaches(&trees, 200, Tree::avl_size);
}

#[test]
fn avl_trees_with_heights_compared_afterwards() {
    let trees = ten!("sized 750..=750", |t| avl(_, _, _, t));
    assert_reaches(&trees, 200, Tree::avl_size);
}

#[test]
fn heaps() {
    let trees = ten!("sized 500..=500", |t| heap(_, t));
    assert_reaches(&trees, 200, |t: &Tree| t.heap_size(i64::MIN));
}

#[test]
fn leftist_heaps() {
    let trees = ten!("sized 500..=500", |t| leftist(_, _, t));
    assert_reaches(&trees, 200, |t: &Tree| t.rank().and(t.heap_size(i64::MIN)));
}

#[pbt_property(given = separate(t))]
#[should_panic]
#[ignore = "a test runs it by name, with no shrinking"]
fn separate_trees_are_small(t: Tree) -> bool {
    t.red_black_size().unwrap() < 12
}

#[test]
fn a_tree_built_for_three_relations_at_once_passes_the_kernel() {
    let outcome = crate::run("separate_trees_are_small", 1);
    let found = outcome
        .counterexample()
        .unwrap_or_else(|| panic!("{}", outcome.report()));
    assert!(found.values[0].matches("Node").count() >= 12);
}

#[test]
fn a_balance_that_another_relation_measures_does_not_keep_a_tree_small() {
    let avl = cases!(1_000, |t: Tree| (ordered(_, _, t), balanced(t)));
    assert_within(share(drawn(&avl), |t| t.avl_size().unwrap() >= 10), 10..=60);

    let leftist = cases!(1_000, |t: Tree| leans_left(t));
    assert!(leftist.iter().all(|t| t.rank().is_some()));
    assert_within(share(drawn(&leftist), |t| t.keys().len() >= 10), 15..=60);
}

#[test]
fn two_measures_of_one_tree_may_differ() {
    let found = cases!(400, |it: (Tree, u32, u32)| (
        coloured(it.0),
        depth_of_a_leaf(it.0, it.1),
        has_leaf_at(it.0, it.2)
    ));
    assert_within(share(&found[100..], |it| it.1 != it.2), 10..=100);
}

#[test]
fn a_table_of_forms_after_the_subtrees_still_lets_tall_trees_lean() {
    let trees = cases!(1_000, |t: Tree| avl_by_table(t, _));
    let tall = trees.iter().filter_map(|t| match t {
        Node(_, l, _, r) => Some([l, r].map(|it| it.avl_height().unwrap())),
        Leaf => None,
    });
    let tall: Vec<[u32; 2]> = tall.filter(|it| it[0].max(it[1]) >= 4).collect();
    assert_within(tall.len(), 150..=750);
    assert_within(share(&tall, |it| it[0] != it[1]), 55..=80);
}
