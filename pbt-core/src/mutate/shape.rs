//! Edits to the tree of a sketch. Each gives `None` if it has nothing to work on.

use super::pick;
use crate::rng::Rng;
use crate::sketch::{At, Key, LeafIx, Node, NodeId, Sketch, SketchIndex, Way};

/// The most links that one edit deletes or inserts. Each magnitude up to it is as likely.
const MOST_LINKS: u128 = 8;
/// One edit of a recursion in this many is within so many links of its end. A case that was kept
/// for getting somewhere new, and then cut down, gets there at its end.
const END_PERIOD: u64 = 3;
const END_LINKS: usize = 1;

/// Any node but the query.
fn any_node(base: &SketchIndex, rng: &mut Rng) -> Option<At> {
    let others: u64 = base.len() as u64 - 1;
    (others > 0).then(|| 1 + rng.below(others) as usize)
}

fn with_key(base: &SketchIndex, key: Key) -> impl Iterator<Item = At> + '_ {
    (0..base.len()).filter(move |&at| base.node(at).key == key)
}

/// Any node of a recursion, its end included.
fn any_in_chain(base: &SketchIndex, rng: &mut Rng) -> Option<At> {
    let is_in_chain =
        |&at: &At| base.is_goal(at) && (base.length(at) > 0 || base.enclosing(at).is_some());
    let is_anywhere: bool = !rng.one_in(END_PERIOD);
    let is_placed = |&at: &At| is_anywhere || base.length(at) <= END_LINKS;
    pick(rng, (0..base.len()).filter(is_in_chain).filter(is_placed))
}

/// Mostly one or two.
fn some_links(rng: &mut Rng) -> usize {
    1 + (rng.up_to_any_magnitude(MOST_LINKS - 1) * u128::from(rng.one_in(2))) as usize
}

/// Leaves a sub-proof to be drawn anew.
pub(super) fn regrow(base: &SketchIndex, rng: &mut Rng) -> Option<Sketch> {
    let at: At = rng.choose(&[any_node, any_in_chain])(base, rng)?;
    Some(base.replacing(&[(at, &[base.blank(at)])]))
}

/// Leaves one choice of rule to be drawn anew, and keeps what lies below it.
pub(super) fn switch(base: &SketchIndex, rng: &mut Rng) -> Option<Sketch> {
    let at: At = any_node(base, rng)?;
    let mut sketch: Sketch = base.replacing(&[]);
    sketch.nodes[at].way = Way::Open;
    Some(sketch)
}

/// Puts a new step above a node: a cell into a list, or an operator around a term.
pub(super) fn insert(base: &SketchIndex, rng: &mut Rng) -> Option<Sketch> {
    let at: At = any_in_chain(base, rng)?;
    let widths = with_key(base, base.node(at).key).map(|other| base.branches(other).len());
    let before: u32 = rng.below(widths.max()? as u64) as u32;
    Some(at_tied_links(base, at, |link| {
        let blank: Node = Node {
            id: NodeId(u32::MAX),
            fills: None,
            ..base.blank(link)
        };
        let mut nodes: Vec<Node> = vec![blank; 1 + before as usize];
        nodes[0].children = before + 1;
        nodes.extend(base.subtree(link));
        nodes[1 + before as usize].fills = None;
        nodes
    }))
}

/// Says some links of a chain twice.
pub(super) fn repeat(base: &SketchIndex, rng: &mut Rng) -> Option<Sketch> {
    let (at, count): (At, usize) = (any_in_chain(base, rng)?, some_links(rng));
    (base.length(at) > 0).then_some(())?;
    Some(at_tied_links(base, at, |link| {
        let after: At = base.chain(link).take(count + 1).last().unwrap_or(link);
        base.splice(link, &[(after, base.subtree(link))])
    }))
}

/// Says a sub-proof in every branch of a node that has several: `e` becomes `e + e`.
pub(super) fn double(base: &SketchIndex, rng: &mut Rng) -> Option<Sketch> {
    let at: At = any_in_chain(base, rng)?;
    let forks = with_key(base, base.node(at).key).filter(|&it| base.branches(it).len() > 1);
    let fork: At = pick(rng, forks)?;
    let copies: Vec<(At, &[Node])> = base
        .branches(fork)
        .iter()
        .map(|&it| (it, base.subtree(at)))
        .collect();
    Some(base.replacing(&[(at, &base.splice(fork, &copies))]))
}

/// Replaces the link, and each that walks over the same element and is not inside another.
fn at_tied_links(base: &SketchIndex, link: At, edit: impl Fn(At) -> Vec<Node>) -> Sketch {
    let mut edited: Vec<(At, Vec<Node>)> = Vec::new();
    for tied in base.tied(link) {
        if (edited.last()).is_none_or(|&(outer, _)| !base.span(outer).contains(&tied)) {
            edited.push((tied, edit(tied)));
        }
    }
    let parts: Vec<(At, &[Node])> = edited.iter().map(|(at, nodes)| (*at, &nodes[..])).collect();
    base.replacing(&parts)
}

/// Takes some links out of a chain, or puts one branch of a node in its place.
pub(super) fn delete(base: &SketchIndex, rng: &mut Rng) -> Option<Sketch> {
    let at: At = any_in_chain(base, rng)?;
    match *base.branches(at) {
        [] => None,
        [_] => Some(base.deleting(base.chain(at).take(some_links(rng)))),
        ref branches => Some(base.hoisting(rng.choose(branches), at)),
    }
}

/// Exchanges two sub-proofs.
pub(super) fn swap(base: &SketchIndex, rng: &mut Rng) -> Option<Sketch> {
    let at: At = any_node(base, rng)?;
    let is_apart = |other: &At| !base.span(at).contains(other) && !base.span(*other).contains(&at);
    let other: At = pick(rng, with_key(base, base.node(at).key).filter(is_apart))?;
    Some(base.replacing(&[(at, base.subtree(other)), (other, base.subtree(at))]))
}

/// Puts a sub-proof of `donor`, which may be `base` itself, in place of one of `base`. If it
/// `keeps` the old one, that goes where a part of the new one was.
pub(super) fn splice(
    base: &SketchIndex,
    donor: &SketchIndex,
    keeps: bool,
    rng: &mut Rng,
) -> Option<Sketch> {
    let at: At = match keeps {
        true => any_in_chain(base, rng)?,
        false => any_node(base, rng)?,
    };
    let can_hold = |&from: &At| !keeps || donor.length(from) > 0;
    let from: At = pick(rng, with_key(donor, base.node(at).key).filter(can_hold))?;
    let mut sketch: Sketch = base.replacing(&[]);
    let mut nodes: Vec<Node> = donor.subtree(from).to_vec();
    if !std::ptr::eq(base, donor) {
        import(&mut sketch, &donor.sketch, &mut nodes);
    }
    if keeps {
        let first: At = rng.choose(donor.branches(from));
        let hole: At = donor.chain(first).take(some_links(rng)).last()?;
        let start: usize = hole - from;
        nodes.splice(
            start..start + donor.span(hole).len(),
            base.subtree(at).iter().copied(),
        );
        nodes[start].fills = donor.node(hole).fills;
    }
    sketch.nodes = base.splice(0, &[(at, &nodes)]);
    Some(sketch)
}

/// Makes nodes of `donor` fit for `sketch`: their scalars move over, and their names are new.
fn import(sketch: &mut Sketch, donor: &Sketch, nodes: &mut [Node]) {
    let is_named = |&id: &u32| id != u32::MAX;
    let ids = sketch.nodes.iter().map(|node| node.id.0);
    let offset: u32 = ids.filter(is_named).max().unwrap_or(0) + 1;
    for node in nodes {
        node.id.0 = node.id.0.saturating_add(offset);
        if let Way::Hypothesis { by, .. } = &mut node.way {
            by.0 += offset;
        }
        let first: u32 = sketch.hints.len() as u32;
        for &(key, leaf) in donor.hints_of(node) {
            sketch.hints.push((key, LeafIx::new(sketch.leaves.len())));
            sketch.leaves.push(donor.leaves[leaf]);
        }
        node.hints = (first, sketch.hints.len() as u32);
    }
}
