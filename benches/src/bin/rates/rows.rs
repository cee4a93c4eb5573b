//! Everyday values, each from rules and from the obvious strategy.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt::Debug;
use std::hint::black_box;

use pbt_harness::prelude::*;
use pbt_harness::relations::{all as each, matches};
use proptest::collection::{btree_map, vec};
use proptest::prelude::{Just, Strategy, any};
use proptest::strategy::ValueTree;
use proptest::string::string_regex;
use proptest::test_runner::TestRunner;

use super::Side;

#[derive(Debug, Clone, Term)]
struct Order {
    id: u64,
    quantity: u16,
    paid: bool,
    note: Option<u8>,
}

#[derive(Debug, Clone, Term)]
enum Heap {
    Nil,
    Fork(u32, Box<Heap>, Box<Heap>),
}
use Heap::*;

#[derive(Debug, Clone, Term)]
enum Tree {
    Leaf,
    Node(Box<Tree>, i32, Box<Tree>),
}
use Tree::*;

spec! {
    rel rising(Vec<i64>);
    rising([]);
    rising([_]);
    rising([x, y, ..rest]) :- x < y, rising([y, ..rest]);

    rel heap(u32, Heap);
    heap(_, Nil);
    heap(least, Fork(k, l, r)) :- least <= k, heap(k, l), heap(k, r);

    rel bst(i32, i32, Tree);
    bst(_, _, Leaf);
    bst(lo, hi, Node(l, k, r)) :- lo < k, k < hi, bst(lo, k, l), bst(k, hi, r);
}

impl Heap {
    fn merge(self, other: Self) -> Self {
        match (self, other) {
            (Nil, heap) | (heap, Nil) => heap,
            (Fork(x, l, r), Fork(y, m, s)) if x <= y => Fork(x, r.merge(Fork(y, m, s)).into(), l),
            (first, Fork(y, m, s)) => Fork(y, s.merge(first).into(), m),
        }
    }

    fn size(&self) -> usize {
        match self {
            Nil => 0,
            Fork(_, left, right) => 1 + left.size() + right.size(),
        }
    }
}

impl Tree {
    fn insert(&mut self, key: i32) {
        match self {
            Leaf => *self = Node(Leaf.into(), key, Leaf.into()),
            Node(left, here, _) if key < *here => left.insert(key),
            Node(_, here, right) if key > *here => right.insert(key),
            Node(..) => {}
        }
    }

    fn size(&self) -> usize {
        match self {
            Leaf => 0,
            Node(left, _, right) => 1 + left.size() + right.size(),
        }
    }
}

fn sides<T: Debug + 'static>(
    mut ours: impl Iterator<Item = T> + 'static,
    theirs: impl Strategy<Value = T> + 'static,
    size: fn(&T) -> usize,
) -> [Side; 2] {
    let mut runner: TestRunner = TestRunner::deterministic();
    [
        Box::new(move || size(&black_box(ours.next().expect("random search has no end")))),
        Box::new(move || {
            let tree = theirs.new_tree(&mut runner).expect("nothing is filtered");
            size(&black_box(tree.current()))
        }),
    ]
}

pub(super) fn all() -> Vec<(&'static str, [Side; 2])> {
    let order =
        any::<(u64, u16, bool, Option<u8>)>().prop_map(|(id, quantity, paid, note)| Order {
            id,
            quantity,
            paid,
            note,
        });
    let sorted =
        vec(any::<i64>(), 0..100).prop_map(|xs| BTreeSet::from_iter(xs).into_iter().collect());
    let merged = vec(any::<u32>(), 0..50).prop_map(|keys| {
        let singles = keys
            .into_iter()
            .map(|key| Fork(key, Nil.into(), Nil.into()));
        singles.fold(Nil, Heap::merge)
    });
    let inserted = vec(any::<i32>(), 0..=50).prop_map(|keys| {
        let mut tree: Tree = Leaf;
        keys.into_iter().for_each(|key| tree.insert(key));
        tree
    });
    let forwards = |pairs: Vec<(usize, usize)>| -> Vec<(usize, usize)> {
        let edges = pairs.into_iter().filter(|(a, b)| a != b);
        edges.map(|(a, b)| (a.min(b), a.max(b))).collect()
    };
    let dag = (1..=30_usize)
        .prop_flat_map(move |n| (Just(n), vec((0..n, 0..n), 0..60).prop_map(forwards)));
    let regex = |pattern: &str| string_regex(pattern).expect("it is a regex");
    let email = regex(r"[a-z0-9._+]{1,20}@[a-z]{1,12}(\.[a-z]{2,6}){1,3}");
    let config = btree_map(regex(r"[a-z]{1,8}(\.[a-z]{1,8}){0,3}"), any::<u16>(), 0..30);
    vec![
        (
            "bytes",
            sides(
                generate!("sized 1..=200", |xs: Vec<u8>| any(xs)),
                vec(any::<u8>(), 0..200),
                Vec::len,
            ),
        ),
        (
            "text",
            sides(
                generate!("sized 1..=32", |s: String| any(s)),
                any::<String>(),
                |s| s.chars().count(),
            ),
        ),
        (
            "records",
            sides(
                generate!("sized 1..=100", |xs: Vec<Order>| any(xs)),
                vec(order, 0..40),
                Vec::len,
            ),
        ),
        (
            "rising lists",
            sides(
                generate!("sized 1..=100", |xs| rising(xs)),
                sorted,
                Vec::len,
            ),
        ),
        (
            "heaps",
            sides(
                generate!("sized 1..=101", |h| heap(0, h)),
                merged,
                Heap::size,
            ),
        ),
        (
            "search trees",
            sides(
                generate!("sized 1..=101", |t| bst(i32::MIN, i32::MAX, t)),
                inserted,
                Tree::size,
            ),
        ),
        (
            "DAGs",
            sides(
                generate!("auto", |n: usize, edges: Vec<(usize, usize)>| (n in 1..=30, each(|edge| (edge.0 < edge.1, edge.1 < n), edges))),
                dag,
                |(_, edges)| edges.len(),
            ),
        ),
        (
            "e-mail addresses",
            sides(
                generate!("auto", |address| matches(
                    address,
                    r"[a-z0-9._+]{1,20}@[a-z]{1,12}(\.[a-z]{2,6}){1,3}"
                )),
                email,
                String::len,
            ),
        ),
        (
            "config maps",
            sides(
                generate!("auto", |config: BTreeMap<String, u16>| exists |pairs| (
                    each(|pair: (String, u16)| matches(pair.0, r"[a-z]{1,8}(\.[a-z]{1,8}){0,3}"), pairs),
                    let config = { BTreeMap::from_iter(pairs.clone()) }
                )),
                config,
                BTreeMap::len,
            ),
        ),
    ]
}
