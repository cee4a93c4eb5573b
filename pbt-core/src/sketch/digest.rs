//! Quick hashes of what a sketch asks for, wherever its parts came from.

use std::hash::{Hash, Hasher};

use super::{Node, Sketch};
use crate::hash::QuickHasher;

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
