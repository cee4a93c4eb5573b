//! A sketch with the tables that passes find their way by, and the edits that they make to it.
//!
//! A node's *branches* are its recursive calls: the nearest nodes below it that prove the same
//! relation. Following the largest branch gives a *chain* of *links*: the cells of a list, or the
//! longest path of a tree. Links are *tied* if they step over the same part of a value, as those of
//! `length(xs, n)` and `nth(xs, i, x)` do. One of them cannot go without the others.

use std::cell::OnceCell;
use std::cmp::Reverse;
use std::ops::Range;

use super::sites::sites;
use super::{Key, Leaf, LeafIx, Node, Sketch, VariableKey, Way};
use crate::hash::QuickMap;
use crate::lean::{self, Each};
use crate::types::Int;

/// A node's position in prefix order.
pub(crate) type At = usize;

pub(crate) struct SketchIndex {
    pub(crate) sketch: Sketch,
    ends: Vec<At>,
    enclosing: Vec<Option<At>>,
    branches: Vec<Vec<At>>,
    /// How many links follow each node.
    lengths: Vec<usize>,
    /// For each node, the one that stands for all that are tied to it.
    representatives: Vec<At>,
    sites: OnceCell<Vec<bool>>,
}

impl SketchIndex {
    pub(crate) fn new(sketch: Sketch) -> Self {
        let count: usize = sketch.nodes.len();
        let mut index: Self = Self {
            ends: sketch.ends(),
            enclosing: vec![None; count],
            branches: vec![Vec::new(); count],
            lengths: vec![0; count],
            representatives: (0..count).collect(),
            sites: OnceCell::new(),
            sketch,
        };
        let mut open: QuickMap<Key, Vec<At>> = QuickMap::default();
        for (at, node) in index.sketch.nodes.iter().enumerate() {
            let above: &mut Vec<At> = open.entry(node.key).or_default();
            while above.pop_if(|outer| index.ends[*outer] <= at).is_some() {}
            if let Some(&outer) = above.last() {
                index.enclosing[at] = Some(outer);
                index.branches[outer].push(at);
            }
            above.push(at);
        }
        for at in (0..count).rev() {
            index.lengths[at] = index
                .next_link(at)
                .map_or(0, |next| index.lengths[next] + 1);
        }
        index
    }

    /// Ties these pairs of links, by union-find. The link with most after it stands for its set.
    pub(crate) fn tie(&mut self, pairs: &[[At; 2]]) {
        let find = |parents: &mut [At], mut at: At| {
            while parents[at] != at {
                parents[at] = parents[parents[at]];
                at = parents[at];
            }
            at
        };
        for pair in pairs {
            let mut roots: [At; 2] = pair.each(|at| find(&mut self.representatives, at));
            lean::sort_by_key(&mut roots, |&root| (Reverse(self.lengths[root]), root));
            self.representatives[roots[1]] = roots[0];
        }
        for at in 0..self.len() {
            self.representatives[at] = find(&mut self.representatives, at);
        }
    }

    /// Whether the node stands for those that are tied to it, if any are.
    pub(crate) fn is_representative(&self, at: At) -> bool {
        self.representatives[at] == at
    }

    /// The link and those tied to it, in order.
    pub(crate) fn tied(&self, link: At) -> impl Iterator<Item = At> + '_ {
        (0..self.len()).filter(move |&at| self.representatives[at] == self.representatives[link])
    }

    /// Whether edits are worth trying at this node.
    pub(crate) fn is_site(&self, at: At) -> bool {
        self.sites.get_or_init(|| sites(self))[at]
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

    /// The node of which it is a branch.
    pub(crate) fn enclosing(&self, at: At) -> Option<At> {
        self.enclosing[at]
    }

    pub(crate) fn branches(&self, at: At) -> &[At] {
        &self.branches[at]
    }

    pub(crate) fn next_link(&self, at: At) -> Option<At> {
        let branches = self.branches[at].iter().copied();
        branches.max_by_key(|&branch| self.span(branch).len())
    }

    /// The node and the links after it.
    pub(crate) fn chain(&self, at: At) -> impl Iterator<Item = At> + '_ {
        std::iter::successors(Some(at), |&link| self.next_link(link))
    }

    /// How many links of the chain from here can be deleted: all but its end.
    pub(crate) fn length(&self, at: At) -> usize {
        self.lengths[at]
    }

    pub(crate) fn starts_chain(&self, at: At) -> bool {
        self.enclosing(at)
            .is_none_or(|outer| self.next_link(outer) != Some(at))
    }

    /// The later nodes outside this one that could stand in for it, within `reach` nodes.
    pub(crate) fn peers(&self, at: At, reach: usize) -> impl Iterator<Item = At> + '_ {
        let later = (self.ends[at]..self.len()).take(reach);
        later.filter(move |&other| {
            self.is_goal(at)
                && self.are_alike(at, other)
                && self.is_site(other)
                && !self.are_equal(at, other)
        })
    }

    /// Whether two sub-proofs make the same choices.
    fn are_equal(&self, a: At, b: At) -> bool {
        let digests = |at: At| {
            self.subtree(at)
                .iter()
                .map(|node| self.sketch.digest_of(node))
        };
        digests(a).eq(digests(b))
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
        lean::sort_by_key(&mut parts, |&(at, _)| at);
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
        self.with_nodes(self.splice(0, parts))
    }

    fn with_nodes(&self, nodes: Vec<Node>) -> Sketch {
        Sketch {
            nodes,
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

    /// Without these links, nor any that is tied to one of them. Every walk over the deleted
    /// elements loses a step for each, so the indices and lengths that it counts stay true.
    pub(crate) fn deleting(&self, links: impl IntoIterator<Item = At>) -> Sketch {
        let mut is_deleted: Vec<bool> = vec![false; self.len()];
        for link in links {
            is_deleted[self.representatives[link]] = true;
        }
        let mut nodes: Vec<Node> = Vec::with_capacity(self.len());
        let mut pending: Vec<Range<At>> = vec![self.span(0)];
        while let Some(Range { start, end }) = pending.pop() {
            let stays = |&at: &At| self.length(at) == 0 || !is_deleted[self.representatives[at]];
            let first: At = (start..end).find(|at| !stays(at)).unwrap_or(end);
            nodes.extend(&self.sketch.nodes[start..first]);
            if first < end
                && let Some(rest) = self.chain(first).find(stays)
            {
                nodes.push(Node {
                    fills: self.node(first).fills,
                    ..self.node(rest)
                });
                pending.extend([self.ends[first]..end, rest + 1..self.ends[rest]]);
            }
        }
        self.with_nodes(nodes)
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
        self.group_by(|leaf| key(self.leaf(leaf)))
    }

    /// The chosen leaves that one variable of one rule has first, such as a field of each record.
    pub(crate) fn columns(&self) -> Vec<Vec<LeafIx>> {
        let mut owners: Vec<Option<(Key, Way, VariableKey)>> = vec![None; self.sketch.leaves.len()];
        for node in &self.sketch.nodes {
            for &(variable, leaf) in self.sketch.hints_of(node) {
                owners[leaf.index()].get_or_insert((node.key, node.way, variable));
            }
        }
        self.group_by(|leaf| owners[leaf.index()])
    }

    fn group_by<K: Eq + std::hash::Hash>(
        &self,
        key: impl Fn(LeafIx) -> Option<K>,
    ) -> Vec<Vec<LeafIx>> {
        let mut places: QuickMap<K, usize> = QuickMap::default();
        let mut groups: Vec<Vec<LeafIx>> = Vec::new();
        for &leaf in self.chosen() {
            if let Some(key) = key(leaf) {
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
