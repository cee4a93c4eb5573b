//! A skew heap whose conversion to a sorted list merges only once.

use std::rc::Rc;

use pbt_harness::prelude::*;
use proptest::prelude::{Just, Strategy};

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

/// Draws how far each key lies above its parent's. Nested `prop_flat_map`s would shrink far worse.
fn heaps() -> impl Strategy<Value = Heap> {
    let steps = Just(Empty).prop_recursive(6, 32, 2, |inner| {
        (0..=1000, inner.clone(), inner)
            .prop_map(|(step, left, right)| Node(step, left.into(), right.into()))
    });
    steps.prop_map(|steps| summed(0, &steps))
}

fn summed(parent: i32, steps: &Heap) -> Heap {
    let Node(step, left, right) = steps else {
        return Empty;
    };
    let key: i32 = parent + step;
    Node(key, summed(key, left).into(), summed(key, right).into())
}

pub(super) static BINHEAP: Challenge = Challenge {
    name: "binheap",
    hypothesis: None,
    best_other: ("jqwik", 482.7),
    // As small as the expected result: four nodes, with the keys 0, 0, 0 and 1.
    is_smallest: |text| {
        ["Node(", "Node(0,", "Node(1,"].map(|node| text.matches(node).count()) == [4, 3, 1]
    },
    proptest: |seed| proptest(seed, heaps(), Heap::sorts),
};
