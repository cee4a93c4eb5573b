//! Replacing a sub-proof by one inside it.
//!
//! What is hoisted from under a binder may use a hypothesis that stays behind. The replay then
//! proves that goal in another way, or `substitute` supplies a proof for it.

use std::collections::{HashSet, VecDeque};

use super::Gate;
use crate::lean;
use crate::sketch::{At, Node, NodeId, SketchIndex, Way};

/// How many levels of branches are hoisted to a node, unless it is the topmost of its relation.
/// Hoisting again reaches deeper ones, if the steps between fail too.
const DEPTH: usize = 3;
/// How many sub-proofs are tried for one node: six levels of a binary tree.
const MOST_DESCENDANTS: usize = 64;
/// How many are tried for a hypothesis. The argument of a redex is among the first few.
const MOST_SUBSTITUTES: usize = 4;

impl dyn Gate + '_ {
    /// Keeps one branch of a node that has several, the smallest first.
    pub(super) fn hoist_branches(&mut self) {
        self.at_each_node(|this, base, at| {
            let mut branches: Vec<At> = base.branches(at).to_vec();
            lean::sort_by_key(&mut branches, |&branch| base.span(branch).len());
            branches.len() > 1
                && (branches.iter()).any(|&branch| this.consider(base.hoisting(branch, at)))
        });
    }

    pub(super) fn hoist_descendants(&mut self) {
        self.at_each_node(|this, base, at| {
            let depth: usize = if base.enclosing(at).is_some() {
                DEPTH
            } else {
                usize::MAX
            };
            (descendants(base, at, depth).into_iter())
                .any(|inner| !this.is_spent() && this.consider(base.hoisting(inner, at)))
        });
    }

    /// Hoists from under a binder, with a neighbouring sub-proof for each use of its hypothesis.
    /// On terms this is beta reduction, or inlining a `let`.
    pub(super) fn substitute(&mut self) {
        let assumes = |node: &Node| matches!(node.way, Way::Hypothesis { .. });
        if !self.best().sketch.nodes.iter().any(assumes) {
            return;
        }
        self.at_each_node(|this, base, outer| {
            descendants(base, outer, DEPTH).into_iter().any(|inner| {
                let uses: Vec<At> = dangling(base, outer, inner);
                let is_substitute = |&other: &At| {
                    uses.iter().any(|&at| base.are_alike(at, other))
                        && !base.span(other).contains(&inner)
                        && !base.span(inner).contains(&other)
                };
                let substitutes = base.span(outer).filter(is_substitute);
                substitutes.take(MOST_SUBSTITUTES).any(|substitute| {
                    let parts: Vec<(At, &[Node])> = (uses.iter())
                        .filter(|&&at| base.are_alike(at, substitute))
                        .map(|&at| (at, base.subtree(substitute)))
                        .collect();
                    this.consider(base.replacing(&[(outer, &base.splice(inner, &parts))]))
                })
            })
        });
    }
}

/// The sub-proofs that could stand in for the one at `at`, nearest first.
fn descendants(base: &SketchIndex, at: At, depth: usize) -> Vec<At> {
    let mut found: Vec<At> = Vec::new();
    let mut pending: VecDeque<(At, usize)> = VecDeque::from([(at, 0)]);
    while let Some((outer, level)) = pending.pop_front() {
        if level < depth && found.len() < MOST_DESCENDANTS {
            found.extend(base.branches(outer));
            pending.extend(
                base.branches(outer)
                    .iter()
                    .map(|&branch| (branch, level + 1)),
            );
        }
    }
    found
}

/// The uses within `inner` of hypotheses that are assumed between `outer` and it.
fn dangling(base: &SketchIndex, outer: At, inner: At) -> Vec<At> {
    let between: HashSet<NodeId> = (outer..inner).map(|at| base.node(at).id).collect();
    let dangles =
        |&at: &At| matches!(base.node(at).way, Way::Hypothesis { by, .. } if between.contains(&by));
    base.span(inner).filter(dangles).collect()
}
