//! Values that are as large whichever way their rules are put.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use pbt_harness::prelude::*;
use pbt_harness::relations::{all, index};

use crate::run;
use crate::sample::{assert_within, cases, drawn, median, share};
use Event::*;
use Search::*;
use Shape::*;
use Tree::*;

#[derive(Debug, Term)]
#[term(invariant = splits)]
enum Search {
    Tip,
    Bin(Box<Search>, i32, Box<Search>),
}

impl Search {
    fn keys(&self) -> Vec<i32> {
        match self {
            Tip => Vec::new(),
            Bin(left, key, right) => [left.keys(), vec![*key], right.keys()].concat(),
        }
    }
}

#[derive(Debug, Term)]
enum Event {
    Open(u8),
    Close(u8),
}

#[derive(Debug, Term)]
enum Tree {
    Leaf,
    Node(Box<Tree>, i32, Box<Tree>),
}

impl Tree {
    fn nodes(&self) -> usize {
        match self {
            Leaf => 0,
            Node(left, _, right) => 1 + left.nodes() + right.nodes(),
        }
    }
}

spec! {
    rel every(rel(i32), Search);
    every(_, Tip);
    every(p, Bin(left, key, right)) :- p(key), every(p, left), every(p, right);

    /// It says nothing of the subtrees but where their keys lie.
    rel splits(Search);
    splits(Tip);
    splits(Bin(left, key, right)) :- every(|it| it < key, left), every(|it| it > key, right);

    rel session(Event, u8);
    session(Open(id), id);
    session(Close(id), id);

    rel alternates(Vec<Event>, u8, bool);
    alternates([], _, false);
    alternates([Open(id), ..rest], id, false) :- alternates(rest, id, true);
    alternates([Close(id), ..rest], id, true) :- alternates(rest, id, false);
    alternates([event, ..rest], id, is_open) :- session(event, other), other != id, alternates(rest, id, is_open);

    rel is_known(Event);
    is_known(event) :- session(event, id), id < 3;

    rel wraps(Tree, Vec<Tree>, Tree);
    wraps(whole, [], whole);
    wraps(part, [sibling, ..outer], whole) :- wraps(Node(part, 0, sibling), outer, whole);

    rel height(Tree, i32);
    height(Leaf, 0);
    height(Node(_, h, _), h);

    rel avl(Tree);
    avl(Leaf);
    avl(Node(left, h, right)) :-
        avl(left), avl(right), height(left, a), height(right, b),
        (a == b, h == a + 1 || a == b + 1, h == a + 1 || b == a + 1, h == b + 1);
}

#[test]
fn an_invariant_need_not_call_itself_on_the_subtrees() {
    let trees = cases!(1000, |tree: Search| any(tree));
    assert!(trees.iter().all(|it| it.keys().is_sorted_by(|a, b| a < b)));
    assert_within(
        median(drawn(&trees).iter().map(|it| it.keys().len())),
        8..=30,
    );
}

#[test]
fn goals_in_a_closure_have_a_say_in_what_an_earlier_goal_builds() {
    let traces = cases!(1000, |trace: Vec<Event>| (
        all(is_known(..), trace),
        all(|id| alternates(trace, id, false), [0, 1, 2])
    ));
    assert_within(median(drawn(&traces).iter().map(Vec::len)), 8..=30);
}

static LARGE_ZIPPERS: AtomicUsize = AtomicUsize::new(0);

#[pbt_property(given = wraps(part, outer, _))]
#[ignore = "a test runs it by name"]
fn counts_large_zippers(part: Tree, outer: Vec<Tree>) {
    LARGE_ZIPPERS.fetch_add((part.nodes() > 4 && outer.len() > 4).into(), Relaxed);
}

#[test]
fn an_argument_that_is_left_open_is_not_starved_by_the_holes_of_another() {
    run("counts_large_zippers", 1);
    assert_within(LARGE_ZIPPERS.load(Relaxed), 300..=700);
}

#[test]
fn a_cached_height_may_be_signed() {
    let trees = cases!(1000, |tree: Tree| avl(tree));
    assert_within(share(drawn(&trees), |it| it.nodes() > 10), 25..=80);
}

#[test]
fn a_field_that_is_read_like_a_height_may_still_be_negative() {
    let trees = cases!(1000, |tree: Tree| (height(tree, _), any(tree)));
    assert_within(
        share(drawn(&trees), |it| matches!(it, Node(_, ..0, _))),
        10..=50,
    );
    let trees = cases!(1000, |tree: Tree| (height(tree, -3), any(tree)));
    assert_within(median(drawn(&trees).iter().map(Tree::nodes)), 2..=30);
}

#[test]
fn bools_that_must_differ_close_no_odd_cycle() {
    let graphs = cases!(1000, |graph: (Vec<bool>, Vec<(usize, usize)>)| (
        graph.0.len() in 2..=12,
        all(|edge| exists |x, y| (index(graph.0, edge.0, x), index(graph.0, edge.1, y), x != y), graph.1)
    ));
    assert_within(median(drawn(&graphs).iter().map(|it| it.1.len())), 7..=30);
}

#[derive(Debug, Term)]
#[term(invariant = is_level)]
enum Shape {
    End,
    Fork(Box<Shape>, Box<Shape>),
}

impl Shape {
    fn forks(&self) -> usize {
        match self {
            End => 0,
            Fork(left, right) => 1 + left.forks() + right.forks(),
        }
    }
}

spec! {
    rel level(Shape, u32);
    level(End, 0);
    level(Fork(left, right), h + 1) :- level(left, h), level(right, h);
    level(Fork(left, right), h + 2) :- level(left, h + 1), level(right, h);
    level(Fork(left, right), h + 2) :- level(left, h), level(right, h + 1);

    rel is_level(Shape);
    is_level(End);
    is_level(Fork(left, right)) :- level(left, a), level(right, b), a <= b + 1, b <= a + 1;

    rel least(Tree, i32);
    least(Leaf, i32::MAX);
    least(Node(_, key, _), key);

    rel heap(Tree);
    heap(Leaf);
    heap(Node(left, key, right)) :- least(left, a), least(right, b), key < a, key < b, heap(left), heap(right);
}

#[test]
fn a_helper_that_states_the_whole_shape_builds_the_tree_of_an_invariant() {
    let trees = cases!(1000, |tree: Shape| any(tree));
    assert_within(share(drawn(&trees), |it| it.forks() > 10), 15..=70);
}

#[test]
fn the_key_of_a_leaf_is_not_taken_for_the_least_measure() {
    let heaps = cases!(1000, |tree: Tree| heap(tree));
    assert_within(median(drawn(&heaps).iter().map(Tree::nodes)), 8..=30);
}
