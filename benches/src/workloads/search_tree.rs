//! What the BST and RBT workloads share: reading a tree, and ten properties.

use std::cmp::Ordering;

use super::Mutant;

pub type Key = i64;
pub type Entry = (Key, bool);

/// A tree that stands for a map.
pub trait SearchTree: Sized {
    const EMPTY: Self;

    /// `None` for the empty tree.
    fn parts(&self) -> Option<(&Self, Entry, &Self)>;
    fn is_valid(&self) -> bool;
    fn insert(&self, mutant: Mutant, entry: Entry) -> Self;
    /// `None` if deletion ends in an error.
    fn delete(&self, mutant: Mutant, key: Key) -> Option<Self>;

    /// From left to right.
    fn entries(&self) -> Vec<Entry> {
        let mut entries: Vec<Entry> = Vec::new();
        let mut pending: Vec<(Entry, &Self)> = Vec::new();
        let mut tree: &Self = self;
        loop {
            while let Some((left, entry, right)) = tree.parts() {
                pending.push((entry, right));
                tree = left;
            }
            let Some((entry, right)) = pending.pop() else {
                return entries;
            };
            entries.push(entry);
            tree = right;
        }
    }

    fn is_ordered(&self) -> bool {
        self.entries().is_sorted_by(|low, high| low.0 < high.0)
    }

    fn find(&self, wanted: Key) -> Option<bool> {
        let (left, (key, value), right) = self.parts()?;
        match wanted.cmp(&key) {
            Ordering::Less => left.find(wanted),
            Ordering::Greater => right.find(wanted),
            Ordering::Equal => Some(value),
        }
    }
}

/// Whether neither is an error, and they have the same entries.
pub(super) fn agree<T: SearchTree>(left: Option<T>, right: Option<T>) -> bool {
    left.zip(right)
        .is_some_and(|(left, right)| left.entries() == right.entries())
}

/// The sorted entries of both; on a shared key, that of `first`.
pub(super) fn merged(first: &[Entry], second: &[Entry]) -> Vec<Entry> {
    let mut entries: Vec<Entry> = [first, second].concat();
    entries.sort_by_key(|entry| entry.0);
    entries.dedup_by_key(|entry| entry.0);
    entries
}

/// The properties of insertion and deletion, for the `Tree` in scope and the relation named.
macro_rules! map_laws {
    ($valid:ident) => {
        laws! { MAP_LAWS = |m|
            #[given($valid(t)), valid(t)]
            fn insert_valid(t: Tree, k: Key, v: bool) {
                t.insert(m, (k, v)).is_valid()
            }

            #[given($valid(t)), valid(t)]
            fn delete_valid(t: Tree, k: Key) {
                t.delete(m, k).is_some_and(|rest| rest.is_valid())
            }

            #[given($valid(t)), valid(t)]
            fn insert_post(t: Tree, k: Key, j: Key, v: bool) {
                t.insert(m, (k, v)).find(j) == if k == j { Some(v) } else { t.find(j) }
            }

            #[given($valid(t)), valid(t)]
            fn delete_post(t: Tree, k: Key, j: Key) {
                t.delete(m, k).is_some_and(|rest| rest.find(j) == t.find(j).filter(|_| k != j))
            }

            #[given($valid(t)), valid(t)]
            fn insert_model(t: Tree, k: Key, v: bool) {
                t.insert(m, (k, v)).entries() == merged(&[(k, v)], &t.entries())
            }

            #[given($valid(t)), valid(t)]
            fn delete_model(t: Tree, k: Key) {
                let kept = t.entries().into_iter().filter(|entry| entry.0 != k);
                t.delete(m, k).is_some_and(|rest| kept.eq(rest.entries()))
            }

            #[given($valid(t)), valid(t)]
            fn insert_insert(t: Tree, k: Key, j: Key, v: bool, w: bool) {
                let first: Tree = t.insert(m, (k, v));
                let swapped: Tree = if k == j { first } else { first.insert(m, (j, w)) };
                t.insert(m, (j, w)).insert(m, (k, v)).entries() == swapped.entries()
            }

            #[given($valid(t)), valid(t)]
            fn insert_delete(t: Tree, k: Key, j: Key, v: bool) {
                let first: Tree = t.insert(m, (k, v));
                let swapped: Option<Tree> = if k == j { Some(first) } else { first.delete(m, j) };
                agree(t.delete(m, j).map(|rest| rest.insert(m, (k, v))), swapped)
            }

            #[given($valid(t)), valid(t)]
            fn delete_insert(t: Tree, k: Key, j: Key, w: bool) {
                let then = |rest: Tree| if k == j { rest } else { rest.insert(m, (j, w)) };
                agree(t.insert(m, (j, w)).delete(m, k), t.delete(m, k).map(then))
            }

            #[given($valid(t)), valid(t)]
            fn delete_delete(t: Tree, k: Key, j: Key) {
                let both = |first: Key, second: Key| t.delete(m, first)?.delete(m, second);
                agree(both(j, k), both(k, j))
            }
        }
    };
}
pub(super) use map_laws;
