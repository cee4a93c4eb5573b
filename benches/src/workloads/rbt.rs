//! ETNA's red-black trees, with Okasaki's insertion. An error in deletion is `None`.

use std::cmp::Ordering::{Equal, Greater, Less};
use std::rc::Rc;

use pbt_harness::prelude::*;

use super::Mutant::{self, *};
use super::bst::within;
use super::law::laws;
use super::search_tree::{Entry, Key, SearchTree, agree, map_laws, merged};

#[derive(Clone, Copy, Debug, PartialEq, Term)]
pub enum Colour {
    Red,
    Black,
}
use Colour::*;

#[derive(Clone, Debug, PartialEq, Term)]
pub enum Tree {
    Leaf,
    Node(Colour, Rc<Tree>, Key, bool, Rc<Tree>),
}
use Tree::*;

spec! {
    /// The root may not be red, just as if its parent were.
    pub rel rbt(Tree);
    rbt(t) :- subtree(Red, _, None, None, t);

    /// The parent's colour, the black height, and the bounds on the keys.
    rel subtree(Colour, u32, Option<Key>, Option<Key>, Tree);
    subtree(_, 0, _, _, Leaf);
    subtree(Black, h, lo, hi, Node(Red, l, k, _, r)) :-
        within(lo, k, hi), subtree(Red, h, lo, Some(k), l), subtree(Red, h, Some(k), hi, r);
    subtree(_, h + 1, lo, hi, Node(Black, l, k, _, r)) :-
        within(lo, k, hi), subtree(Black, h, lo, Some(k), l), subtree(Black, h, Some(k), hi, r);
}

pub fn node(colour: Colour, left: &Tree, (key, value): Entry, right: &Tree) -> Tree {
    Node(
        colour,
        left.clone().into(),
        key,
        value,
        right.clone().into(),
    )
}

fn red(left: &Tree, entry: Entry, right: &Tree) -> Tree {
    node(Red, left, entry, right)
}

fn black(left: &Tree, entry: Entry, right: &Tree) -> Tree {
    node(Black, left, entry, right)
}

impl SearchTree for Tree {
    const EMPTY: Self = Leaf;

    fn parts(&self) -> Option<(&Self, Entry, &Self)> {
        match self {
            Leaf => None,
            Node(_, left, key, value, right) => Some((left, (*key, *value), right)),
        }
    }

    fn is_valid(&self) -> bool {
        self.is_ordered() && self.black_height(Red).is_some()
    }

    fn insert(&self, m: Mutant, new: Entry) -> Self {
        self.ins(m, new).blackened()
    }

    fn delete(&self, m: Mutant, key: Key) -> Option<Self> {
        let rest: Self = self.del(m, key)?;
        Some(match m {
            MiscolorDelete => rest,
            _ => rest.blackened(),
        })
    }
}

impl Tree {
    fn colour(&self) -> Option<Colour> {
        match self {
            Leaf => None,
            Node(colour, ..) => Some(*colour),
        }
    }

    /// The parts of a node of this colour.
    fn when(&self, colour: Colour) -> Option<(&Self, Entry, &Self)> {
        self.parts().filter(|_| self.colour() == Some(colour))
    }

    /// `None` if two red nodes meet or two paths differ.
    fn black_height(&self, parent: Colour) -> Option<u32> {
        let Node(colour, left, .., right) = self else {
            return Some(0);
        };
        let height: u32 = left.black_height(*colour)?;
        let is_sound: bool =
            right.black_height(*colour)? == height && [parent, *colour] != [Red; 2];
        is_sound.then_some(height + u32::from(*colour == Black))
    }

    fn blackened(&self) -> Self {
        self.parts().map_or(Leaf, |(l, x, r)| black(l, x, r))
    }

    fn reddened(&self) -> Option<Self> {
        self.when(Black).map(|(l, x, r)| red(l, x, r))
    }

    fn ins(&self, m: Mutant, new: Entry) -> Self {
        let Some(((l, x, r), colour)) = self.parts().zip(self.colour()) else {
            return node(
                if m == MiscolorInsert { Black } else { Red },
                &Leaf,
                new,
                &Leaf,
            );
        };
        match (new.0.cmp(&x.0), m) {
            (_, Insert1) => red(&Leaf, new, &Leaf),
            (Less, NoBalanceInsert1) => node(colour, &l.ins(m, new), x, r),
            (Less, _) => balance(m, colour, &l.ins(m, new), x, r),
            (Equal, Insert3) => self.clone(),
            (Equal, _) | (Greater, Insert2) => node(colour, l, (x.0, new.1), r),
            (Greater, NoBalanceInsert2) => node(colour, l, x, &r.insert(m, new)),
            (Greater, _) => balance(m, colour, l, x, &r.ins(m, new)),
        }
    }

    fn del(&self, m: Mutant, key: Key) -> Option<Self> {
        let Some((l, x, r)) = self.parts() else {
            return Some(Leaf);
        };
        match if m == Delete5 {
            x.0.cmp(&key)
        } else {
            key.cmp(&x.0)
        } {
            Less if m == Delete4 => l.del(m, key),
            Less if l.colour() == Some(Black) => fix_left(m, &l.del(m, key)?, x, r),
            Less => Some(red(&l.del(m, key)?, x, r)),
            Greater if m == Delete4 => r.del(m, key),
            Greater if r.colour() == Some(Black) => fix_right(m, l, x, &r.del(m, key)?),
            Greater => Some(red(l, x, &r.del(m, key)?)),
            Equal => l.glue(m, r),
        }
    }

    fn glue(&self, m: Mutant, other: &Self) -> Option<Self> {
        let (Some((a, x, b)), Some((c, y, d))) = (self.parts(), other.parts()) else {
            return Some(if *self == Leaf { other } else { self }.clone());
        };
        let colour: Colour = match (self.colour()?, other.colour()?) {
            (Black, Red) => return Some(red(&self.glue(m, c)?, y, d)),
            (Red, Black) => return Some(red(a, x, &b.glue(m, other)?)),
            (both, _) => both,
        };
        let middle: Self = b.glue(m, c)?;
        match (middle.when(Red), colour) {
            (Some((p, z, q)), _) => {
                let below: Colour = match m {
                    MiscolorJoin1 => Black,
                    MiscolorJoin2 => Red,
                    _ => colour,
                };
                Some(red(&node(below, a, x, p), z, &node(below, q, y, d)))
            }
            (None, Red) => Some(red(a, x, &red(&middle, y, d))),
            (None, Black) => fix_left(m, a, x, &black(&middle, y, d)),
        }
    }
}

fn balance(m: Mutant, colour: Colour, l: &Tree, root: Entry, r: &Tree) -> Tree {
    let rotated =
        |[a, b, c, d]: [&Tree; 4], [x, y, z]: [Entry; 3]| red(&black(a, x, b), y, &black(c, z, d));
    if let (Black, Some((outer, top, inner))) = (colour, l.when(Red)) {
        if let Some((a, x, b)) = outer.when(Red) {
            let [c, d]: [&Tree; 2] = if m == SwapCd { [r, inner] } else { [inner, r] };
            return rotated([a, b, c, d], [x, top, root]);
        }
        if let Some((b, y, c)) = inner.when(Red) {
            return rotated([outer, b, c, r], [top, y, root]);
        }
    }
    if let (Black, Some((inner, top, outer))) = (colour, r.when(Red)) {
        if let Some((b, y, c)) = inner.when(Red) {
            let [b, c]: [&Tree; 2] = if m == SwapBc { [c, b] } else { [b, c] };
            return rotated([l, b, c, outer], [root, y, top]);
        }
        if let Some((c, z, d)) = outer.when(Red) {
            return rotated([l, inner, c, d], [root, top, z]);
        }
    }
    node(colour, l, root, r)
}

/// Joins trees of which the left has lost a black node.
fn fix_left(m: Mutant, l: &Tree, x: Entry, r: &Tree) -> Option<Tree> {
    if l.colour() == Some(Red) {
        return Some(red(&l.blackened(), x, r));
    }
    let Some((inner, z, c)) = r.when(Red) else {
        return Some(balance(m, Black, l, x, &r.reddened()?));
    };
    let (a, y, b) = inner.when(Black)?;
    let c: Tree = match m {
        MiscolorBalLeft => c.clone(),
        _ => c.reddened()?,
    };
    Some(red(&black(l, x, a), y, &balance(m, Black, b, z, &c)))
}

/// Joins trees of which the right has lost a black node.
fn fix_right(m: Mutant, l: &Tree, x: Entry, r: &Tree) -> Option<Tree> {
    if r.colour() == Some(Red) {
        return Some(red(l, x, &r.blackened()));
    }
    let Some((a, z, inner)) = l.when(Red) else {
        return Some(balance(m, Black, &l.reddened()?, x, r));
    };
    let (b, y, c) = inner.when(Black)?;
    let a: Tree = match m {
        MiscolorBalRight => a.clone(),
        _ => a.reddened()?,
    };
    Some(red(&balance(m, Black, &a, z, b), y, &black(c, x, r)))
}

map_laws!(rbt);
