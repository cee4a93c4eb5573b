//! The scalars that the rules keep from being any simpler.
//!
//! In a long sorted list nearly all are so, and each pass would replay the whole case to find that out again.

use super::passes::MANY;
use crate::sketch::{Leaf, LeafIx, Node, Sketch};

/// For the leaves of the best case.
#[derive(Default)]
pub(super) struct Floors(Vec<bool>);

/// The leaves that an edit makes simpler, if it changes only scalars of which there are many.
pub(super) struct Lowering(Vec<(LeafIx, Leaf)>);

impl Lowering {
    pub(super) fn between(best: &Sketch, edit: &Sketch) -> Option<Self> {
        let is_alike = |(old, new): (&Node, &Node)| (old.id, old.way) == (new.id, new.way);
        let has_its_shape: bool = best.chosen.len() >= MANY
            && (best.nodes.len(), best.leaves.len()) == (edit.nodes.len(), edit.leaves.len())
            && best.nodes.iter().zip(&edit.nodes).all(is_alike);
        has_its_shape.then_some(())?;
        let mut lowered: Vec<(LeafIx, Leaf)> = Vec::new();
        for &at in &best.chosen {
            let (old, new): (Leaf, Leaf) = (best.leaves[at], edit.leaves[at]);
            if new.pinned && new.scalar.rank(new.value) < old.scalar.rank(old.value) {
                lowered.push((at, new));
            }
        }
        (!lowered.is_empty()).then_some(Self(lowered))
    }
}

impl Floors {
    /// The edit has been replayed with no dead end, and has come back to the best case.
    pub(super) fn learn(&mut self, lowering: &Lowering) {
        for (at, leaf) in &lowering.0 {
            self.0.resize(self.0.len().max(at.index() + 1), false);
            self.0[at.index()] |= leaf.value == leaf.scalar.origin();
        }
    }

    pub(super) fn rule_out(&self, lowering: &Lowering) -> bool {
        (lowering.0.iter()).all(|(at, _)| self.0.get(at.index()) == Some(&true))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::sketch::with_values;
    use crate::types::{Int, Scalar, TypeIx};

    #[test]
    fn only_what_a_reset_has_left_unchanged_is_ruled_out() {
        let leaf = Leaf {
            ty: TypeIx::default(),
            scalar: Scalar::Integer {
                signed: false,
                bits: 8,
            },
            value: 5.into(),
            is_chosen: true,
            pinned: false,
        };
        let best = Sketch {
            leaves: vec![leaf; MANY],
            chosen: (0..MANY).map(LeafIx::new).collect(),
            ..Sketch::default()
        };
        let edit = |values: &[(u32, i32)]| {
            let values = values
                .iter()
                .map(|&(at, value)| (LeafIx(at), Int::from(value)));
            Lowering::between(&best, &with_values(best.clone(), values)).unwrap()
        };
        let mut floors = Floors::default();
        floors.learn(&edit(&[(0, 0), (1, 0), (2, 4)]));
        assert!(floors.rule_out(&edit(&[(0, 3), (1, 4), (7, 9)])));
        assert!(!floors.rule_out(&edit(&[(2, 3)])));
        assert!(!floors.rule_out(&edit(&[(0, 3), (3, 3)])));
    }
}
