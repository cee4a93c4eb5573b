//! Putting the parts of a case in other places.

use super::together::pairs;
use super::{Gate, MANY};
use crate::lean::{self, Each};
use crate::shrink::bisect::gallop;
use crate::sketch::{At, LeafIx, Node, Sketch, SketchIndex};
use crate::types::Int;

/// How far ahead, in nodes, a sub-proof looks for a place to go. With no bound, the pass
/// would be quadratic; what gains moves on again from there.
const REACH: usize = 32;
/// How many later scalars one is exchanged with, bounded for the same reason.
const SCALAR_REACH: usize = 8;

impl dyn Gate + '_ {
    /// Joins the inner chains of two neighbouring links, such as two rows of a list of lists.
    pub(super) fn merge_chains(&mut self) {
        self.at_each_node(|this, base, first| {
            let Some(second) = base.next_link(first) else {
                return false;
            };
            let (fronts, backs): (Vec<At>, Vec<At>) =
                (inner_chains(base, first), inner_chains(base, second));
            let mut pairs = fronts
                .iter()
                .flat_map(|&front| backs.iter().map(move |&back| (front, back)));
            pairs.any(|(front, back)| {
                base.are_alike(front, back) && {
                    let end: At = base.chain(front).last().unwrap_or(front);
                    let joined: Vec<Node> = base.splice(front, &[(end, base.subtree(back))]);
                    this.consider(
                        base.replacing(&[(first, &base.splice(second, &[(back, &joined)]))]),
                    )
                }
            })
        });
    }

    /// Exchanges two sub-proofs. If one is a leaf, this moves the other there.
    pub(super) fn swap_subtrees(&mut self) {
        self.at_each_node(|this, base, at| {
            base.peers(at, REACH).any(|peer| {
                this.consider(base.replacing(&[(at, base.subtree(peer)), (peer, base.subtree(at))]))
            })
        });
    }

    /// Puts one sub-proof in place of another, and leaves the simplest where it was.
    pub(super) fn move_subtrees(&mut self) {
        self.at_each_node(|this, base, at| {
            let mut moves = base
                .peers(at, REACH)
                .flat_map(|peer| [(at, peer), (peer, at)]);
            moves.any(|(from, to)| {
                base.node(from).children > 0
                    && this.consider(
                        base.replacing(&[(from, &[base.blank(from)]), (to, base.subtree(from))]),
                    )
            })
        });
    }

    /// Moves a link later in its chain, as far as it can go, with all that hangs from it and with
    /// the links that are tied to it.
    pub(super) fn postpone_links(&mut self) {
        self.at_each_node(|this, base, link| {
            let postpone = |places: usize| this.consider(postponing(base, link, places));
            base.is_representative(link)
                && gallop(base.length(link).saturating_sub(1), postpone) > 0
        });
    }

    /// Moves the simpler scalars of each type to the left: all at once, and then pair by pair.
    pub(super) fn sort_scalars(&mut self) {
        let by_type = |base: &SketchIndex| base.groups(|leaf| Some(leaf.ty));
        let rank =
            |base: &SketchIndex, leaf: LeafIx| base.leaf(leaf).scalar.rank(base.leaf(leaf).value);
        self.for_each(by_type, |this, base, group| {
            let mut sorted: Vec<LeafIx> = group.clone();
            lean::sort_by_key(&mut sorted, |&leaf| rank(base, leaf));
            let values = sorted.iter().map(|&leaf| base.leaf(leaf).value);
            this.consider(base.setting(group.iter().copied().zip(values)));
        });
        self.for_each(
            |base| {
                let far = by_type(base)
                    .into_iter()
                    .flat_map(|group| far_pairs(base, &group));
                far.chain(pairs(by_type(base), SCALAR_REACH)).collect()
            },
            |this, base, &[left, right]| {
                if rank(base, left) > rank(base, right) {
                    let values: [Int; 2] = [right, left].each(|leaf| base.leaf(leaf).value);
                    this.consider(base.setting([left, right].into_iter().zip(values)));
                }
            },
        );
    }
}

/// Among many scalars, each with the last that has its simplest value, if that comes after it.
fn far_pairs(base: &SketchIndex, group: &[LeafIx]) -> Vec<[LeafIx; 2]> {
    let is_reset = |&leaf: &LeafIx| base.leaf(leaf).value == base.leaf(leaf).scalar.origin();
    match group.iter().rposition(is_reset) {
        Some(last) if group.len() >= MANY => (group[..last].iter())
            .map(|&leaf| [leaf, group[last]])
            .collect(),
        _ => Vec::new(),
    }
}

fn postponing(base: &SketchIndex, link: At, places: usize) -> Sketch {
    let mut moved: Vec<(At, Vec<Node>)> = Vec::new();
    for first in base.tied(link) {
        let is_nested = |&(outer, _): &(At, Vec<Node>)| base.span(outer).contains(&first);
        if let (Some(second), Some(rest)) =
            (base.next_link(first), base.chain(first).nth(places + 1))
            && !moved.last().is_some_and(is_nested)
        {
            let lower: Vec<Node> = base.splice(first, &[(second, base.subtree(rest))]);
            moved.push((first, base.splice(second, &[(rest, &lower)])));
        }
    }
    let parts: Vec<(At, &[Node])> = moved.iter().map(|(at, nodes)| (*at, &nodes[..])).collect();
    base.replacing(&parts)
}

/// The first few chains of other relations that hang from a link.
fn inner_chains(base: &SketchIndex, link: At) -> Vec<At> {
    let next = base.next_link(link).map_or(0..0, |next| base.span(next));
    let own =
        (link + 1..next.start.max(link + 1)).chain(next.end.max(link + 1)..base.span(link).end);
    let is_inner =
        |&at: &At| !base.are_alike(at, link) && base.length(at) > 0 && base.starts_chain(at);
    own.take(REACH).filter(is_inner).collect()
}
