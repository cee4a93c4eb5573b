//! Proving one goal in a simpler way.

use crate::code::Procedure;
use crate::shrink::shrinker::Shrinker;
use crate::sketch::{Key, Node, Sketch, Way};

/// How many of the hypotheses at hand are tried for a goal.
const MOST_HYPOTHESES: u32 = 4;

impl Shrinker<'_> {
    /// Leaves a whole sub-proof to the search, which starts with the simplest.
    pub(super) fn reset_subtrees(&mut self) {
        self.at_each_node(|this, base, at| {
            base.is_goal(at) && this.consider(base.replacing(&[(at, &[base.blank(at)])]))
        });
    }

    /// Takes a hypothesis, another rule or the other side of a disjunction, and keeps what it can
    /// of the scalars and sub-proofs.
    pub(super) fn swap_rules(&mut self) {
        self.at_each_node(|this, base, at| {
            let node: Node = base.node(at);
            let (hypotheses, rules): (u32, usize) = match node.key {
                Key::Goal(relation) => {
                    let procedure: &Procedure = this.code().procedure(relation);
                    (
                        MOST_HYPOTHESES * u32::from(procedure.assumable),
                        procedure.clauses.len(),
                    )
                }
                _ => (0, 2),
            };
            let ways = (0..hypotheses)
                .map(Way::Nearest)
                .chain((0..rules as u32).map(Way::Numbered));
            ways.filter(|&way| way != node.way).any(|way| {
                let mut sketch: Sketch = base.replacing(&[]);
                sketch.nodes[at].way = way;
                this.consider(sketch)
            })
        });
    }
}
