//! Deleting links of a chain: elements of a list, steps of a sequence, layers of a term.

use std::collections::BTreeMap;
use std::rc::Rc;

use crate::shrink::bisect::gallop;
use crate::shrink::shrinker::{Patience, Shrinker};
use crate::sketch::{At, SketchIndex, with_values};
use crate::sketch::{Leaf, LeafIx, Node};
use crate::types::{Int, Scalar};

/// Shorter runs are left to [`Shrinker::delete_runs`].
const LEAST_BLOCK: usize = 4;
/// Isolating a few elements of a long list takes several misses for each.
const HALVING: Patience = Patience {
    least: 16,
    ..super::QUICK
};
/// How many integers are decremented one at a time for each deletion.
const MOST_COUNTERS: usize = 4;

impl Shrinker<'_> {
    /// Deletes all of a long chain, then halves of it, then quarters, and so on.
    pub(super) fn halve_chains(&mut self) {
        self.begin_pass(HALVING);
        self.at_each_node(|this, base, head| {
            let mut block: usize = if base.starts_chain(head) {
                base.length(head)
            } else {
                0
            };
            while block >= LEAST_BLOCK && head < this.best.len() {
                this.delete_blocks(head, block);
                block = block.div_ceil(2);
            }
            false
        });
    }

    /// From the far end, since a prefix is the part most likely to stay valid.
    fn delete_blocks(&mut self, head: At, block: usize) {
        for first in (0..self.best.length(head)).step_by(block).rev() {
            let base: Rc<SketchIndex> = self.best.clone();
            if self.is_spent() || head >= base.len() {
                return;
            }
            if let Some(at) = base.chain(head).nth(first) {
                self.consider(base.deleting(at, block));
            }
        }
    }

    /// Deletes each link, and as many after it as can go with it.
    pub(super) fn delete_runs(&mut self) {
        self.at_each_node(|this, base, at| {
            gallop(base.length(at), |count| {
                this.consider(base.deleting(at, count))
            }) > 0
        });
    }

    /// Deletes the same link from chains that are as long as each other: a column of a table, or
    /// an element of a list that two relations both walk.
    pub(super) fn delete_in_step(&mut self) {
        self.for_each(equally_long, |this, base, heads| {
            let mut links: Vec<At> = heads.clone();
            while !this.is_spent() {
                let heirs: Option<Vec<At>> = links.iter().map(|&link| base.heir(link)).collect();
                let Some(heirs) = heirs else { return };
                let rests = heirs.iter().map(|&heir| base.subtree(heir));
                let parts: Vec<(At, &[Node])> = links.iter().copied().zip(rests).collect();
                if this.consider(base.replacing(&parts)) {
                    return;
                }
                links = heirs;
            }
        });
    }

    /// Deletes a link, and lowers the integers that may count links or point past it.
    pub(super) fn delete_and_decrement(&mut self) {
        self.at_each_node(|this, base, at| {
            let Some(heir) = base.heir(at) else {
                return false;
            };
            let earlier = std::iter::successors(base.elder(at), |&link| base.elder(link));
            let place: usize = earlier.count();
            let beyond = Int::from(place as u64 + 1)..=Int::from((place + base.length(at)) as u64);
            let is_counter = |&leaf: &LeafIx| {
                let Leaf { scalar, value, .. } = base.leaf(leaf);
                matches!(scalar, Scalar::Integer { .. }) && beyond.contains(&value)
            };
            let counters: Vec<LeafIx> = base.chosen().iter().copied().filter(is_counter).collect();
            let mut decrement = |leaves: &[LeafIx]| {
                let values = leaves.iter().map(|&leaf| (leaf, base.leaf(leaf).value - 1));
                this.consider(with_values(base.hoisting(heir, at), values))
            };
            decrement(&counters)
                || (counters.len() <= MOST_COUNTERS && counters.chunks(1).any(decrement))
        });
    }
}

/// The heads of the chains of each length that several have. Of two nested ones, the inner counts.
fn equally_long(base: &SketchIndex) -> Vec<Vec<At>> {
    let mut by_length: BTreeMap<usize, Vec<At>> = BTreeMap::new();
    for head in (1..base.len()).filter(|&at| base.length(at) > 0 && base.starts_chain(at)) {
        let heads: &mut Vec<At> = by_length.entry(base.length(head)).or_default();
        heads.pop_if(|outer| base.span(*outer).contains(&head));
        heads.push(head);
    }
    by_length
        .into_values()
        .filter(|heads| heads.len() > 1)
        .collect()
}
