//! Proving one goal in a simpler way.

use super::{Gate, MANY};
use crate::lean::SortedMap;
use crate::rules::RelIx;
use crate::sketch::{At, Key, LeafIx, Node, Sketch, SketchIndex, Way, with_values};
use crate::types::{Int, Scalar};

/// The characters that a new name is taken from: the letters and the digits.
const ALPHABET: u32 = 62;

impl dyn Gate + '_ {
    /// Leaves a whole sub-proof to the search, which starts with the simplest.
    pub(super) fn reset_subtrees(&mut self) {
        self.at_each_node(|this, base, at| {
            let has_choices: bool = bulk(base, at).0 > 1 || this.ways(base.node(at).key).len() > 1;
            base.is_goal(at) && has_choices && this.consider(blanking(base, &[at]))
        });
    }

    /// Resets half of the many sub-proofs of one relation, then a quarter, and so on: the elements
    /// of a list that has to stay long.
    pub(super) fn reset_subtree_blocks(&mut self) {
        let mut counts: SortedMap<RelIx, usize> = SortedMap::default();
        for at in 1..self.best().len() {
            if let (Key::Goal(relation), None) =
                (self.best().node(at).key, self.best().enclosing(at))
            {
                *counts.entry(relation, 0) += 1;
            }
        }
        for &(relation, _) in counts.entries().iter().filter(|it| it.1 >= MANY) {
            self.in_blocks(|base| bulky(base, Key::Goal(relation)), blanking);
        }
    }

    /// Cuts a string after a character, and makes that one unlike all others. Keys that must differ
    /// would else stay `"a"` and `"aa"`.
    pub(super) fn cut_and_rename(&mut self) {
        self.at_each_node(|this, base, at| {
            let is_letter = |leaf: &LeafIx| base.leaf(*leaf).scalar == Scalar::Char;
            let mut hints = base
                .sketch
                .hints_of(&base.node(at))
                .iter()
                .map(|hint| hint.1);
            let Some(letter) = hints.find(is_letter) else {
                return false;
            };
            let is_last = |&it: &At| base.span(it).end == base.span(at).end;
            let rest: Option<At> = base
                .span(at)
                .skip(1)
                .find(is_last)
                .filter(|&it| base.node(it).children > 0);
            let is_unused = |&key: &Int| {
                !base
                    .sketch
                    .leaves
                    .iter()
                    .any(|it| it.scalar == Scalar::Char && it.value == key)
            };
            let unused: Option<Int> = (0..ALPHABET)
                .map(|it| Scalar::nth_character(it.into()))
                .find(is_unused);
            rest.zip(unused).is_some_and(|(rest, key)| {
                this.consider(with_values(blanking(base, &[rest]), [(letter, key)]))
            })
        });
    }

    /// Takes a hypothesis, another rule or the other side of a disjunction, and keeps what it can
    /// of the scalars and sub-proofs.
    pub(super) fn swap_rules(&mut self) {
        self.at_each_node(|this, base, at| {
            let node: Node = base.node(at);
            let ways = this.ways(node.key).into_iter();
            ways.filter(|&way| way != node.way).any(|way| {
                let mut sketch: Sketch = base.replacing(&[]);
                sketch.nodes[at].way = way;
                this.consider(sketch)
            })
        });
    }
}

pub(super) fn blanking(base: &SketchIndex, roots: &[At]) -> Sketch {
    let blanks: Vec<[Node; 1]> = roots.iter().map(|&at| [base.blank(at)]).collect();
    let parts: Vec<(At, &[Node])> = (roots.iter().zip(&blanks))
        .map(|(&at, blank)| (at, &blank[..]))
        .collect();
    base.replacing(&parts)
}

/// How far a sub-proof is from the simplest: its nodes and its own scalars, and then its rule.
fn bulk(base: &SketchIndex, at: At) -> (usize, u32) {
    let node: Node = base.node(at);
    let size: usize = base.span(at).len() + base.sketch.hints_of(&node).len();
    match node.way {
        Way::Numbered(rule) => (size, rule),
        _ => (size, 0),
    }
}

/// The outermost sub-proofs with this key, but for the least of them, which may be reset already.
fn bulky(base: &SketchIndex, key: Key) -> Vec<At> {
    let is_root = |&at: &At| base.node(at).key == key && base.enclosing(at).is_none();
    let mut roots: Vec<At> = (1..base.len()).filter(is_root).collect();
    let least: Option<(usize, u32)> = roots.iter().map(|&at| bulk(base, at)).min();
    roots.retain(|&at| Some(bulk(base, at)) > least);
    roots
}
