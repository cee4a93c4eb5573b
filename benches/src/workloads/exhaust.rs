//! Exhaustive search for the properties on trees, in plain Rust, as a yardstick for shrinking.
//!
//! The code under test only compares keys, so one case for each way of ordering them is enough.

use std::any::{Any, TypeId};

use super::rbt::Colour::{self, Black, Red};
use super::search_tree::{Entry, Key};
use super::{Task, bst, rbt};

const MOST_NODES: usize = 12;
/// In a case with more nodes than this, every node holds `false`.
const MOST_VARIED: usize = 4;

/// A set of small keys, one bit each.
type Keys = u32;

/// A value for one argument, with the keys that it holds.
type Choice = (Box<dyn Any>, Keys);

impl Task {
    /// The fewest nodes in a counterexample. `None` if there is none of up to a dozen, or the
    /// property is not about trees.
    pub fn least_tree_nodes(&self) -> Option<usize> {
        let types: Vec<TypeId> = (self.law.types)();
        let loose_keys: usize = types
            .iter()
            .filter(|&&ty| ty == TypeId::of::<Key>())
            .count();
        (0..=MOST_NODES).find(|&nodes| {
            let by_size = |&ty: &TypeId| -> Vec<Vec<Choice>> {
                let sizes = 0..=nodes;
                sizes
                    .map(|size| choices(ty, size, nodes + loose_keys, nodes <= MOST_VARIED))
                    .collect()
            };
            let arguments: Vec<Vec<Vec<Choice>>> = types.iter().map(by_size).collect();
            self.fails(&arguments, nodes, 0, &mut Vec::new())
        })
    }

    /// Whether some values for the arguments still open, with just `nodes` in all, make it fail.
    fn fails<'a>(
        &self,
        open: &'a [Vec<Vec<Choice>>],
        nodes: usize,
        used: Keys,
        case: &mut Vec<&'a dyn Any>,
    ) -> bool {
        let Some((by_size, rest)) = open.split_first() else {
            let has_no_gap: bool = (used + 1).is_power_of_two();
            return nodes == 0 && has_no_gap && !(self.law.holds)(self.mutant, case);
        };
        // Nodes may be left over only if a tree is still to come.
        let may_leave: bool = rest
            .iter()
            .any(|later| later[1..].iter().any(|trees| !trees.is_empty()));
        (if may_leave { 0 } else { nodes }..=nodes).any(|size| {
            by_size[size].iter().any(|(value, keys)| {
                case.push(&**value);
                let fails: bool = self.fails(rest, nodes - size, used | keys, case);
                case.pop();
                fails
            })
        })
    }
}

/// The valid values of a type that have `size` nodes, and keys below `keys`.
fn choices(ty: TypeId, size: usize, keys: usize, varied: bool) -> Vec<Choice> {
    fn boxed<T: Any>(
        values: impl IntoIterator<Item = T>,
        keys: Keys,
    ) -> impl Iterator<Item = Choice> {
        values
            .into_iter()
            .map(move |value| (Box::new(value) as Box<dyn Any>, keys))
    }
    let subsets =
        |count: usize| (0..1 << keys).filter(move |set: &Keys| set.count_ones() as usize == count);
    let mut found: Vec<Choice> = Vec::new();
    if ty == TypeId::of::<bool>() && size == 0 {
        found.extend(boxed([false, true], 0));
    } else if ty == TypeId::of::<Key>() && size == 0 {
        found.extend(subsets(1).flat_map(|set| boxed([Key::from(set.ilog2())], set)));
    }
    for set in subsets(size) {
        for values in 0..if varied { 1 << size } else { 1 } {
            let members = (0..keys as Key).filter(|key| set >> key & 1 == 1);
            let entries: Vec<Entry> = members
                .zip((0..size).map(|at| values >> at & 1 == 1))
                .collect();
            if ty == TypeId::of::<bst::Tree>() {
                found.extend(boxed(search_trees(&entries), set));
            } else if ty == TypeId::of::<rbt::Tree>() {
                found.extend(boxed(
                    (0..4).flat_map(|height| red_black_trees(&entries, Red, height)),
                    set,
                ));
            }
        }
    }
    found
}

/// The trees with each entry at the root in turn, over those that `below` makes of either side.
fn joined<T>(
    entries: &[Entry],
    below: impl Fn(&[Entry]) -> Vec<T>,
    node: impl Fn(&T, Entry, &T) -> T,
) -> Vec<T> {
    let mut trees: Vec<T> = Vec::new();
    for (at, &root) in entries.iter().enumerate() {
        let rights: Vec<T> = below(&entries[at + 1..]);
        for left in below(&entries[..at]) {
            trees.extend(rights.iter().map(|right| node(&left, root, right)));
        }
    }
    trees
}

fn search_trees(entries: &[Entry]) -> Vec<bst::Tree> {
    match entries {
        [] => vec![bst::Tree::Leaf],
        _ => joined(entries, search_trees, bst::node),
    }
}

fn red_black_trees(entries: &[Entry], parent: Colour, height: u32) -> Vec<rbt::Tree> {
    let rooted = |colour: Colour, height: u32| {
        let node =
            |left: &rbt::Tree, root: Entry, right: &rbt::Tree| rbt::node(colour, left, root, right);
        joined(entries, |side| red_black_trees(side, colour, height), node)
    };
    let mut trees: Vec<rbt::Tree> = Vec::new();
    trees.extend((entries.is_empty() && height == 0).then_some(rbt::Tree::Leaf));
    if parent == Black {
        trees.extend(rooted(Red, height));
    }
    if height > 0 {
        trees.extend(rooted(Black, height - 1));
    }
    trees
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::workloads::search_tree::SearchTree;

    #[test]
    fn the_trees_are_valid_and_as_many_as_there_are() {
        let trees = |ty, size| choices(ty, size, size, false);
        let counts = |ty| [1, 2, 3, 4, 5, 6, 7].map(|size| trees(ty, size).len());
        assert_eq!(
            counts(TypeId::of::<bst::Tree>()),
            [1, 2, 5, 14, 42, 132, 429]
        );
        assert_eq!(counts(TypeId::of::<rbt::Tree>()), [1, 2, 2, 4, 8, 16, 33]);
        for (tree, _) in trees(TypeId::of::<rbt::Tree>(), 7) {
            assert!(tree.downcast_ref::<rbt::Tree>().unwrap().is_valid());
        }
    }
}
