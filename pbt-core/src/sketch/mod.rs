//! A sketch: the choices of a proof without its terms, to be edited and then replayed.

mod digest;
mod graft;
mod index;
mod sites;

pub(crate) use graft::graft;
pub(crate) use index::{At, SketchIndex, with_values};

use crate::index::index_type;
use crate::rules::RelIx;
use crate::types::{Int, Scalar, TypeIx};

index_type!(
    /// Names a node of a sketch wherever an edit moves it.
    pub(crate) NodeId
);

index_type!(pub(crate) LeafIx for Leaf);

/// What a node proves. A node can stand in for any other with the same key.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Key {
    Query,
    Goal(RelIx),
    Branch,
    /// The holes that `when` leaves.
    Completion,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Way {
    /// Whatever is simplest.
    Open,
    /// A rule, or a side of a disjunction.
    Numbered(u32),
    /// Among the hypotheses of this relation that the node `by` assumed, counting from inside.
    Hypothesis { by: NodeId, nth: u32 },
    /// Among all the hypotheses at hand for this relation, counting from inside.
    Nearest(u32),
}

/// A rule's variable, described so that another rule's counterpart can be found.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct VariableKey {
    pub(crate) name: &'static str,
    pub(crate) ty: TypeIx,
    /// Among the rule's own variables of that type.
    pub(crate) nth: u32,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Node {
    pub(crate) id: NodeId,
    pub(crate) key: Key,
    pub(crate) way: Way,
    pub(crate) children: u32,
    /// Where its scalars lie in [`Sketch::hints`]: start and end.
    pub(crate) hints: (u32, u32),
    /// Set if it fills a hole that its parent's rule left in this variable.
    pub(crate) fills: Option<VariableKey>,
}

/// A scalar of the proof. Several variables may share one.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Leaf {
    pub(crate) ty: TypeIx,
    pub(crate) scalar: Scalar,
    pub(crate) value: Int,
    /// It does not follow from the rules.
    pub(crate) is_chosen: bool,
    /// Gets its value first, so that the others give way to it.
    pub(crate) pinned: bool,
}

/// A tree in prefix order, whose root is the query.
#[derive(Clone, Debug, Default)]
pub(crate) struct Sketch {
    pub(crate) nodes: Vec<Node>,
    pub(crate) hints: Vec<(VariableKey, LeafIx)>,
    pub(crate) leaves: Vec<Leaf>,
    /// The leaves that were chosen, from the left of the case; the others follow from the rules.
    /// Only the sketch of a replay can tell, and any other lists them all.
    pub(crate) chosen: Vec<LeafIx>,
    /// Each `any` ran after all other goals, so it has only the parts that they left open.
    pub(crate) fills_last: bool,
}

impl Sketch {
    /// For each node, the position after its subtree.
    pub(crate) fn ends(&self) -> Vec<usize> {
        let mut ends: Vec<usize> = vec![0; self.nodes.len()];
        for (position, node) in self.nodes.iter().enumerate().rev() {
            ends[position] = (0..node.children).fold(position + 1, |child, _| ends[child]);
        }
        ends
    }

    pub(crate) fn hints_of(&self, node: &Node) -> &[(VariableKey, LeafIx)] {
        &self.hints[node.hints.0 as usize..node.hints.1 as usize]
    }
}
