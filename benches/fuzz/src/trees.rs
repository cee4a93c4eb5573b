//! AVL trees. Removing a key must leave a balanced tree, whose scan gives the other keys.

use std::cmp::Ordering;

use arbitrary::Arbitrary;

use crate::Bug::{Pages, Sentinel};

/// What the allocator writes into a slot that it has freed.
const FREED: u32 = 0xDEAD_BEEF;
const PAGE: u32 = 4096;

#[derive(Arbitrary, Debug)]
#[cfg_attr(feature = "rules", derive(pbt_harness::Term))]
pub enum Tree {
    Leaf,
    Node(Box<Tree>, u32, Box<Tree>),
}
use Tree::*;

#[cfg(feature = "rules")]
pbt_harness::spec! {
    /// The height, and bounds that the keys lie strictly between.
    rel avl(u32, u32, u32, Tree);
    avl(0, _, _, Leaf);
    avl(h + 1, lo, hi, Node(l, k, r)) :- lo < k, k < hi, avl(h, lo, k, l), avl(h, k, hi, r);
    avl(h + 2, lo, hi, Node(l, k, r)) :- lo < k, k < hi, avl(h + 1, lo, k, l), avl(h, k, hi, r);
    avl(h + 2, lo, hi, Node(l, k, r)) :- lo < k, k < hi, avl(h, lo, k, l), avl(h + 1, k, hi, r);
}

#[cfg(feature = "rules")]
#[pbt_harness::pbt_property(given = avl(_, 0, u32::MAX, tree))]
fn removal_keeps_the_rest(tree: Tree, key: u32) -> bool {
    holds(&tree, key)
}

pub fn is_valid(tree: &Tree) -> bool {
    checked_height(&load(tree), 0, u32::MAX).is_some()
}

pub fn holds(tree: &Tree, key: u32) -> bool {
    let before: Link = load(tree);
    let mut expected: Vec<u32> = Vec::new();
    list(&before, &mut expected);
    expected.retain(|&other| other != key);
    let after: Link = remove(before, key);
    checked_height(&after, 0, u32::MAX).is_some() && scan(&after) == expected
}

type Link = Option<Box<Branch>>;

struct Branch {
    sides: [Link; 2],
    key: u32,
    height: u32,
}

fn height(link: &Link) -> u32 {
    link.as_ref().map_or(0, |branch| branch.height)
}

fn join(sides: [Link; 2], key: u32) -> Box<Branch> {
    let height: u32 = 1 + height(&sides[0]).max(height(&sides[1]));
    Box::new(Branch { sides, key, height })
}

fn load(tree: &Tree) -> Link {
    match tree {
        Leaf => None,
        Node(left, key, right) => Some(join([load(left), load(right)], *key)),
    }
}

fn checked_height(link: &Link, low: u32, high: u32) -> Option<u32> {
    let Some(branch) = link else {
        return Some(0);
    };
    (low < branch.key && branch.key < high).then_some(())?;
    let left: u32 = checked_height(&branch.sides[0], low, branch.key)?;
    let right: u32 = checked_height(&branch.sides[1], branch.key, high)?;
    (left.abs_diff(right) <= 1).then_some(1 + left.max(right))
}

fn list(link: &Link, keys: &mut Vec<u32>) {
    if let Some(branch) = link {
        list(&branch.sides[0], keys);
        keys.push(branch.key);
        list(&branch.sides[1], keys);
    }
}

/// Reads neighbouring pages as one extent, whose length has only two bits.
fn scan(link: &Link) -> Vec<u32> {
    let mut keys: Vec<u32> = Vec::new();
    list(link, &mut keys);
    if !Pages.is_on() {
        return keys;
    }
    let mut extents: Vec<(u32, u32)> = Vec::new();
    for key in keys {
        match extents.last_mut() {
            Some((first, more)) if key - *first == (*more + 1) * PAGE => *more += 1,
            _ => extents.push((key, 0)),
        }
    }
    let pages = |(first, more): (u32, u32)| (0..=more % 4).map(move |page| first + page * PAGE);
    extents.into_iter().flat_map(pages).collect()
}

/// Lifts the child on this side.
#[expect(clippy::boxed_local, reason = "nodes are passed around in their boxes")]
fn rotate(mut top: Box<Branch>, side: usize) -> Box<Branch> {
    let mut child: Box<Branch> = top.sides[side].take().expect("the higher side has a node");
    top.sides[side] = child.sides[1 - side].take();
    child.sides[1 - side] = Some(join(top.sides, top.key));
    join(child.sides, child.key)
}

fn remove(link: Link, key: u32) -> Link {
    let Branch {
        sides: [left, right],
        key: here,
        ..
    } = *link?;
    Some(match (key.cmp(&here), right) {
        (Ordering::Less, right) => {
            let left: Link = remove(left, key);
            balance([left, right], here)
        }
        (Ordering::Greater, right) => {
            let right: Link = remove(right, key);
            balance([left, right], here)
        }
        (Ordering::Equal, None) => return left,
        (Ordering::Equal, Some(right)) => {
            let (next, right): (u32, Link) = take_least(*right);
            balance([left, right], next)
        }
    })
}

fn take_least(branch: Branch) -> (u32, Link) {
    match branch.sides {
        // The slot looks free, so what hangs from it is not kept.
        [None, Some(_)] if Sentinel.is_on() && branch.key == FREED => (branch.key, None),
        [None, right] => (branch.key, right),
        [Some(left), right] => {
            let (least, left): (u32, Link) = take_least(*left);
            (least, Some(balance([left, right], branch.key)))
        }
    }
}

fn balance(mut sides: [Link; 2], key: u32) -> Box<Branch> {
    let Some(side) = (0..2).find(|&side| height(&sides[side]) > height(&sides[1 - side]) + 1)
    else {
        return join(sides, key);
    };
    let leans_in =
        |child: &mut Box<Branch>| height(&child.sides[1 - side]) > height(&child.sides[side]);
    if let Some(child) = sides[side].take_if(leans_in) {
        sides[side] = Some(rotate(child, 1 - side));
    }
    rotate(join(sides, key), side)
}
