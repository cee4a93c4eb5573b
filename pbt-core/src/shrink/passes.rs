//! The edits that shrinking tries.

use super::shrinker::Shrinker;
use crate::search::{Node, Sketch};
use crate::types::Int;

impl Shrinker<'_> {
    pub(super) fn run_passes(&mut self) {
        let mut before: Option<u32> = None;
        while before.replace(self.result.steps) != Some(self.result.steps) && !self.is_late() {
            self.hoist();
            self.lower_scalars();
        }
    }

    /// Replaces a sub-proof by one inside it.
    fn hoist(&mut self) {
        let mut outer: usize = 1;
        while outer < self.sketch.nodes.len() && !self.is_late() {
            let ends: Vec<usize> = self.sketch.ends();
            let node: Node = self.sketch.nodes[outer];
            let hoisted: bool = (outer + 1..ends[outer]).rev().any(|inner| {
                self.sketch.nodes[inner].key == node.key && {
                    let mut sketch: Sketch = self.sketch.clone();
                    sketch.nodes.splice(
                        outer..ends[outer],
                        self.sketch.nodes[inner..ends[inner]].iter().copied(),
                    );
                    sketch.nodes[outer].fills = node.fills;
                    self.consider(sketch)
                }
            });
            outer += usize::from(!hoisted);
        }
    }

    /// Moves each scalar towards its origin, by ever smaller steps.
    fn lower_scalars(&mut self) {
        let mut index: usize = 0;
        while let Some(&leaf) = self.sketch.leaves.get(index) {
            let distance: Int = leaf.value - leaf.scalar.origin();
            let mut steps = std::iter::successors(Some(distance), |step| Some(*step / 2))
                .take_while(|step| *step != 0);
            let lowered: bool = leaf.visible
                && steps.any(|step| {
                    let mut sketch: Sketch = self.sketch.clone();
                    (sketch.leaves[index].value, sketch.leaves[index].urgent) =
                        (leaf.value - step, true);
                    self.consider(sketch)
                });
            index += usize::from(!lowered);
        }
    }
}
