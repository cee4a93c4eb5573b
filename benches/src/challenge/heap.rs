//! A skew heap whose conversion to a sorted list merges only once.

use std::rc::Rc;

use pbt_harness::prelude::*;
use proptest::prelude::{BoxedStrategy, Just, Strategy, prop_oneof};

use super::{Challenge, counted, proptest};

#[derive(Clone, Debug, Term)]
enum Heap {
    Empty,
    Node(i32, Rc<Heap>, Rc<Heap>),
}
use Heap::*;

spec! {
    /// No key is below the bound, or below its parent's.
    rel heap(i32, Heap);
    heap(_, Empty);
    heap(least, Node(key, left, right)) :- least <= key, heap(key, left), heap(key, right);
}

impl Heap {
    fn keys(&self) -> Vec<i32> {
        match self {
            Empty => Vec::new(),
            Node(key, left, right) => [vec![*key], right.keys(), left.keys()].concat(),
        }
    }

    fn merge(&self, other: &Self) -> Self {
        match (self, other) {
            (Empty, heap) | (heap, Empty) => heap.clone(),
            (Node(ours, ..), Node(theirs, ..)) if ours > theirs => other.merge(self),
            (Node(key, left, right), _) => Node(*key, right.merge(other).into(), left.clone()),
        }
    }

    fn sorts(&self) -> bool {
        counted(match self {
            Empty => true,
            Node(key, left, right) => [vec![*key], left.merge(right).keys()].concat().is_sorted(),
        })
    }
}

#[pbt_property(given = heap(0, h))]
#[should_panic]
fn binheap(h: Heap) -> bool {
    h.sorts()
}

fn heaps(least: i32, depth: u32) -> BoxedStrategy<Heap> {
    if depth == 0 {
        return Just(Empty).boxed();
    }
    let nodes = (least..=i32::MAX).prop_flat_map(move |key| {
        (heaps(key, depth - 1), heaps(key, depth - 1))
            .prop_map(move |(left, right)| Node(key, left.into(), right.into()))
    });
    prop_oneof![1 => Just(Empty), 3 => nodes].boxed()
}

pub(super) static BINHEAP: Challenge = Challenge {
    name: "binheap",
    hypothesis: None,
    best_other: ("jqwik", 482.7),
    // As small as the expected result: four nodes, with the keys 0, 0, 0 and 1.
    is_smallest: |text| {
        ["Node(", "Node(0,", "Node(1,"].map(|node| text.matches(node).count()) == [4, 3, 1]
    },
    proptest: |seed| proptest(seed, heaps(0, 4), Heap::sorts),
};
