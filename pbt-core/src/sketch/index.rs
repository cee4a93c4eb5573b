//! A sketch with the tables that passes find their way by, and the edits that they make to it.
//!
//! A node's *juniors* are the nearest nodes below it that prove the same relation, and its *heir*
//! is the largest of them. Following heirs gives a *chain*: the cells of a list, or the longest
//! path of a tree.

use std::collections::HashMap;
use std::ops::Range;

use super::{Key, Leaf, LeafIx, Node, Sketch, Way};
use crate::types::Int;

/// A node's position in prefix order.
pub(crate) type At = usize;

pub(crate) struct SketchIndex {
    pub(crate) sketch: Sketch,
    ends: Vec<At>,
    elders: Vec<Option<At>>,
    juniors: Vec<Vec<At>>,
    /// How many heirs follow each node.
    lengths: Vec<usize>,
}

impl SketchIndex {
    pub(crate) fn new(sketch: Sketch) -> Self {
        let count: usize = sketch.nodes.len();
        let mut outline: Self = Self {
            ends: sketch.ends(),
            elders: vec![None; count],
            juniors: vec![Vec::new(); count],
            lengths: vec![0; count],
            sketch,
        };
        let mut open: HashMap<Key, Vec<At>> = HashMap::new();
        for (at, node) in outline.sketch.nodes.iter().enumerate() {
            let above: &mut Vec<At> = open.entry(node.key).or_default();
            while above.pop_if(|elder| outline.ends[*elder] <= at).is_some() {}
            if let Some(&elder) = above.last() {
                outline.elders[at] = Some(elder);
                outline.juniors[elder].push(at);
            }
            above.push(at);
        }
        for at in (0..count).rev() {
            outline.lengths[at] = outline.heir(at).map_or(0, |heir| outline.lengths[heir] + 1);
        }
        outline
    }

    pub(crate) fn len(&self) -> usize {
        self.sketch.nodes.len()
    }

    pub(crate) fn node(&self, at: At) -> Node {
        self.sketch.nodes[at]
    }

    pub(crate) fn span(&self, at: At) -> Range<At> {
        at..self.ends[at]
    }

    pub(crate) fn subtree(&self, at: At) -> &[Node] {
        &self.sketch.nodes[self.span(at)]
    }

    pub(crate) fn is_goal(&self, at: At) -> bool {
        matches!(self.node(at).key, Key::Goal(_))
    }

    pub(crate) fn are_alike(&self, a: At, b: At) -> bool {
        self.node(a).key == self.node(b).key
    }

    /// The node whose junior it is.
    pub(crate) fn elder(&self, at: At) -> Option<At> {
        self.elders[at]
    }

    pub(crate) fn juniors(&self, at: At) -> &[At] {
        &self.juniors[at]
    }

    pub(crate) fn heir(&self, at: At) -> Option<At> {
        let juniors = self.juniors[at].iter().copied();
        juniors.max_by_key(|&junior| self.span(junior).len())
    }

    /// The node and its heirs.
    pub(crate) fn chain(&self, at: At) -> impl Iterator<Item = At> + '_ {
        std::iter::successors(Some(at), |&link| self.heir(link))
    }

    /// How many links of the chain from here can be deleted: all but its end.
    pub(crate) fn length(&self, at: At) -> usize {
        self.lengths[at]
    }

    pub(crate) fn starts_chain(&self, at: At) -> bool {
        self.elder(at)
            .is_none_or(|elder| self.heir(elder) != Some(at))
    }

    /// The later nodes outside this one that could stand in for it, within `reach` nodes.
    pub(crate) fn peers(&self, at: At, reach: usize) -> impl Iterator<Item = At> + '_ {
        let later = (self.ends[at]..self.len()).take(reach);
        later.filter(move |&other| self.is_goal(at) && self.are_alike(at, other))
    }

    /// A node that leaves the goal at `at` to the search.
    pub(crate) fn blank(&self, at: At) -> Node {
        Node {
            way: Way::Open,
            children: 0,
            hints: (0, 0),
            ..self.node(at)
        }
    }

    /// The subtree at `root`, with other subtrees for some disjoint ones within it.
    pub(crate) fn splice(&self, root: At, parts: &[(At, &[Node])]) -> Vec<Node> {
        let mut parts: Vec<(At, &[Node])> = parts.to_vec();
        parts.sort_by_key(|&(at, _)| at);
        let mut nodes: Vec<Node> = Vec::new();
        let mut copied: At = root;
        for (at, part) in parts {
            nodes.extend(&self.sketch.nodes[copied..at]);
            nodes.push(Node {
                fills: self.node(at).fills,
                ..part[0]
            });
            nodes.extend(&part[1..]);
            copied = self.ends[at];
        }
        nodes.extend(&self.sketch.nodes[copied..self.ends[root]]);
        nodes
    }

    pub(crate) fn replacing(&self, parts: &[(At, &[Node])]) -> Sketch {
        Sketch {
            nodes: self.splice(0, parts),
            hints: self.sketch.hints.clone(),
            leaves: self.sketch.leaves.clone(),
            chosen: Vec::new(),
            fills_last: self.sketch.fills_last,
        }
    }

    /// With the sub-proof at `inner` in place of the one at `outer`.
    pub(crate) fn hoisting(&self, inner: At, outer: At) -> Sketch {
        self.replacing(&[(outer, self.subtree(inner))])
    }

    /// Without the first `count` links of the chain from `at`.
    pub(crate) fn deleting(&self, at: At, count: usize) -> Sketch {
        self.hoisting(self.chain(at).take(count + 1).last().unwrap_or(at), at)
    }

    pub(crate) fn chosen(&self) -> &[LeafIx] {
        &self.sketch.chosen
    }

    pub(crate) fn leaf(&self, leaf: LeafIx) -> Leaf {
        self.sketch.leaves[leaf]
    }

    /// The chosen leaves, grouped by a key. Groups and members keep their order.
    pub(crate) fn groups<K: Eq + std::hash::Hash>(
        &self,
        key: impl Fn(Leaf) -> Option<K>,
    ) -> Vec<Vec<LeafIx>> {
        let mut places: HashMap<K, usize> = HashMap::new();
        let mut groups: Vec<Vec<LeafIx>> = Vec::new();
        for &leaf in self.chosen() {
            if let Some(key) = key(self.leaf(leaf)) {
                let place: usize = *places.entry(key).or_insert(groups.len());
                groups.resize_with(groups.len().max(place + 1), Vec::new);
                groups[place].push(leaf);
            }
        }
        groups
    }

    pub(crate) fn setting(&self, values: impl IntoIterator<Item = (LeafIx, Int)>) -> Sketch {
        with_values(self.replacing(&[]), values)
    }
}

/// Gives leaves new values, to which the others must give way.
pub(crate) fn with_values(
    mut sketch: Sketch,
    values: impl IntoIterator<Item = (LeafIx, Int)>,
) -> Sketch {
    for (leaf, value) in values {
        (sketch.leaves[leaf].value, sketch.leaves[leaf].pinned) = (value, true);
    }
    sketch
}
