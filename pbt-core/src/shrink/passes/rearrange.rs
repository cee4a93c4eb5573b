//! Putting the parts of a case in other places.

use crate::shrink::shrinker::Shrinker;
use crate::sketch::{At, SketchIndex};
use crate::sketch::{LeafIx, Node};
use crate::types::Int;

/// How far ahead, in nodes, a sub-proof looks for a place to go.
const REACH: usize = 32;
/// How many later scalars one is exchanged with.
const SCALAR_REACH: usize = 8;

impl Shrinker<'_> {
    /// Joins the inner chains of two neighbouring links, such as two rows of a list of lists.
    pub(super) fn merge_chains(&mut self) {
        self.at_each_node(|this, base, first| {
            let Some(second) = base.heir(first) else {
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

    /// Exchanges two neighbouring links of a chain, each with all that hangs from it.
    pub(super) fn swap_links(&mut self) {
        self.at_each_node(|this, base, first| {
            let mut chain = base.chain(first).skip(1);
            let (Some(second), Some(rest)) = (chain.next(), chain.next()) else {
                return false;
            };
            let lower: Vec<Node> = base.splice(first, &[(second, base.subtree(rest))]);
            this.consider(base.replacing(&[(first, &base.splice(second, &[(rest, &lower)]))]))
        });
    }

    /// Moves the simpler scalars of each type to the left: all at once, and then pair by pair.
    pub(super) fn sort_scalars(&mut self) {
        let by_type = |base: &SketchIndex| base.groups(|leaf| Some(leaf.ty));
        let rank =
            |base: &SketchIndex, leaf: LeafIx| base.leaf(leaf).scalar.rank(base.leaf(leaf).value);
        self.for_each(by_type, |this, base, group| {
            let mut sorted: Vec<LeafIx> = group.clone();
            sorted.sort_by_cached_key(|&leaf| rank(base, leaf));
            let values = sorted.iter().map(|&leaf| base.leaf(leaf).value);
            this.consider(base.setting(group.iter().copied().zip(values)));
        });
        self.for_each(
            |base| super::together::pairs(by_type(base), SCALAR_REACH),
            |this, base, &[left, right]| {
                if rank(base, left) > rank(base, right) {
                    let values: [Int; 2] = [right, left].map(|leaf| base.leaf(leaf).value);
                    this.consider(base.setting([left, right].into_iter().zip(values)));
                }
            },
        );
    }
}

/// The first few chains of other relations that hang from a link.
fn inner_chains(base: &SketchIndex, link: At) -> Vec<At> {
    let heir = base.heir(link).map_or(0..0, |heir| base.span(heir));
    let own =
        (link + 1..heir.start.max(link + 1)).chain(heir.end.max(link + 1)..base.span(link).end);
    let is_inner =
        |&at: &At| !base.are_alike(at, link) && base.length(at) > 0 && base.starts_chain(at);
    own.take(REACH).filter(is_inner).collect()
}
