//! Quick hashes of what a sketch asks for, wherever its parts came from.

use std::collections::HashMap;
use std::hash::{BuildHasherDefault, Hash, Hasher};

use super::{Node, Sketch};

/// For keys that the engine made itself. Each edit hashes a whole sketch, and each replay maps all
/// its variables, so the standard hasher would take most of their time.
pub(crate) type QuickMap<K, V> = HashMap<K, V, BuildHasherDefault<QuickHasher>>;

/// One folded multiplication a word.
#[derive(Default)]
pub(crate) struct QuickHasher(u64);

impl Hasher for QuickHasher {
    fn write(&mut self, bytes: &[u8]) {
        for chunk in bytes.chunks(size_of::<u64>()) {
            self.write_u64((chunk.iter()).fold(0, |word, &byte| word << 8 | u64::from(byte)));
        }
    }

    fn write_u32(&mut self, word: u32) {
        self.write_u64(word.into());
    }

    fn write_u64(&mut self, word: u64) {
        // Digits of pi and of the golden ratio. The first keeps a run of zeros from hashing as none.
        let product: u128 =
            u128::from(self.0 ^ word ^ 0x243f_6a88_85a3_08d3) * 0x9e37_79b9_7f4a_7c15;
        self.0 = product as u64 ^ (product >> 64) as u64;
    }

    fn write_usize(&mut self, word: usize) {
        self.write_u64(word as u64);
    }

    fn finish(&self) -> u64 {
        self.0
    }
}

impl Sketch {
    /// Of a node's own choices. Scalars that follow from the rules, such as a count, are none.
    pub(crate) fn digest_of(&self, node: &Node) -> u64 {
        let mut hasher: QuickHasher = QuickHasher::default();
        (node.key, node.way, node.children).hash(&mut hasher);
        node.fills.map(|variable| variable.nth).hash(&mut hasher);
        let leaves = self
            .hints_of(node)
            .iter()
            .map(|&(_, leaf)| &self.leaves[leaf]);
        for leaf in leaves.filter(|leaf| leaf.is_chosen) {
            (leaf.value, u32::from(leaf.pinned)).hash(&mut hasher);
        }
        hasher.finish()
    }

    pub(crate) fn digest(&self) -> u64 {
        let mut hasher: QuickHasher = QuickHasher::default();
        for node in &self.nodes {
            hasher.write_u64(self.digest_of(node));
        }
        hasher.finish()
    }
}
