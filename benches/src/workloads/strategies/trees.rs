//! Search trees and their keys. As in ETNA, the written strategy inserts a list of entries.

use std::fmt::Debug;

use proptest::collection::vec;
use proptest::prelude::*;

use super::{Input, Style, recursive};
use crate::workloads::search_tree::{Entry, Key, SearchTree};
use crate::workloads::{Mutant, bst, rbt};

/// The most entries inserted, and the number of keys that they are drawn from.
const ENTRIES: usize = 32;

impl Input for bool {
    fn strategy(_: Style, _: Mutant) -> BoxedStrategy<Self> {
        any::<bool>().boxed()
    }
}

impl Input for Key {
    fn strategy(style: Style, _: Mutant) -> BoxedStrategy<Self> {
        match style {
            Style::Derived => any::<Key>().boxed(),
            Style::Written => (0..ENTRIES as Key).boxed(),
        }
    }
}

fn inserted<T: SearchTree + Debug + 'static>() -> BoxedStrategy<T> {
    let insert = |tree: T, entry: Entry| tree.insert(Mutant::Correct, entry);
    vec((0..ENTRIES as Key, any::<bool>()), 0..=ENTRIES)
        .prop_map(move |entries| entries.into_iter().fold(T::EMPTY, insert))
        .boxed()
}

impl Input for bst::Tree {
    fn strategy(style: Style, _: Mutant) -> BoxedStrategy<Self> {
        match style {
            Style::Derived => recursive(Just(Self::Leaf), |child| {
                (child.clone(), any::<Entry>(), child).prop_map(|(l, x, r)| bst::node(&l, x, &r))
            }),
            Style::Written => inserted(),
        }
    }

    fn meets_precondition(&self, _: Mutant) -> bool {
        self.is_valid()
    }
}

impl Input for rbt::Tree {
    fn strategy(style: Style, _: Mutant) -> BoxedStrategy<Self> {
        match style {
            Style::Derived => recursive(Just(Self::Leaf), |child| {
                let colour = prop_oneof![Just(rbt::Colour::Red), Just(rbt::Colour::Black)];
                (colour, child.clone(), any::<Entry>(), child)
                    .prop_map(|(colour, l, x, r)| rbt::node(colour, &l, x, &r))
            }),
            Style::Written => inserted(),
        }
    }

    fn meets_precondition(&self, _: Mutant) -> bool {
        self.is_valid()
    }
}
