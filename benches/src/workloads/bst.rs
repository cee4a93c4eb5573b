//! ETNA's binary search trees, after *How to Specify It*.

use std::cmp::Ordering::{Equal, Greater, Less};
use std::rc::Rc;

use pbt_harness::prelude::*;

use super::Mutant::{self, *};
use super::law::laws;
use super::search_tree::{Entry, Key, SearchTree, agree, map_laws, merged};

#[derive(Clone, Debug, PartialEq, Term)]
pub enum Tree {
    Leaf,
    Node(Rc<Tree>, Key, bool, Rc<Tree>),
}
use Tree::*;

spec! {
    pub rel bst(Tree);
    bst(t) :- between(None, None, t);

    rel between(Option<Key>, Option<Key>, Tree);
    between(_, _, Leaf);
    between(lo, hi, Node(l, k, _, r)) :-
        within(lo, k, hi), between(lo, Some(k), l), between(Some(k), hi, r);

    /// The key lies strictly between the bounds that there are.
    pub rel within(Option<Key>, Key, Option<Key>);
    within(None, _, None);
    within(Some(lo), k, None) :- lo < k;
    within(None, k, Some(hi)) :- k < hi;
    within(Some(lo), k, Some(hi)) :- lo < k, k < hi;
}

pub fn node(left: &Tree, (key, value): Entry, right: &Tree) -> Tree {
    Node(left.clone().into(), key, value, right.clone().into())
}

impl SearchTree for Tree {
    const EMPTY: Self = Leaf;

    fn parts(&self) -> Option<(&Self, Entry, &Self)> {
        match self {
            Leaf => None,
            Node(left, key, value, right) => Some((left, (*key, *value), right)),
        }
    }

    fn is_valid(&self) -> bool {
        self.is_ordered()
    }

    fn insert(&self, m: Mutant, new: Entry) -> Self {
        let Some((l, x, r)) = self.parts().filter(|_| m != Insert1) else {
            return node(&Leaf, new, &Leaf);
        };
        match new.0.cmp(&x.0) {
            Less => node(&l.insert(m, new), x, r),
            Greater if m != Insert2 => node(l, x, &r.insert(m, new)),
            Equal if m == Insert3 => self.clone(),
            _ => node(l, (x.0, new.1), r),
        }
    }

    fn delete(&self, m: Mutant, key: Key) -> Option<Self> {
        Some(self.without(m, key))
    }
}

impl Tree {
    fn without(&self, m: Mutant, key: Key) -> Self {
        let Some((l, x, r)) = self.parts() else {
            return Leaf;
        };
        match (key.cmp(&x.0), m) {
            (Equal, _) => l.glue(r),
            (Less, Delete4) => l.without(m, key),
            (Greater, Delete4) => r.without(m, key),
            (Greater, Delete5) => node(&l.without(m, key), x, r),
            (Less, Delete5) | (Greater, _) => node(l, x, &r.without(m, key)),
            (Less, _) => node(&l.without(m, key), x, r),
        }
    }

    fn glue(&self, other: &Self) -> Self {
        match (self.parts(), other.parts()) {
            (None, _) => other.clone(),
            (_, None) => self.clone(),
            (Some((a, x, b)), Some((c, y, d))) => node(a, x, &node(&b.glue(c), y, d)),
        }
    }

    fn below(&self, key: Key) -> Self {
        match self.parts() {
            None => Leaf,
            Some((l, x, r)) if key > x.0 => node(l, x, &r.below(key)),
            Some((l, ..)) => l.below(key),
        }
    }

    fn above(&self, key: Key) -> Self {
        match self.parts() {
            None => Leaf,
            Some((l, x, r)) if key < x.0 => node(&l.above(key), x, r),
            Some((.., r)) => r.above(key),
        }
    }

    fn union(&self, m: Mutant, other: &Self) -> Self {
        let (Some((a, x, b)), Some((c, y, d))) = (self.parts(), other.parts()) else {
            return self.glue(other);
        };
        let split = |low: &Self, high: &Self| node(&a.union(m, low), x, &b.union(m, high));
        match (m, x.0.cmp(&y.0)) {
            (Union6, _) | (Union7, Less) => node(a, x, &node(&b.union(m, c), y, d)),
            (Union7 | Union8, Equal) => split(c, d),
            (Union7 | Union8, Greater) => other.union(m, self),
            (Union8, Less) => split(&c.below(x.0), &node(&c.above(x.0), y, d)),
            _ => split(&other.below(x.0), &other.above(x.0)),
        }
    }
}

map_laws!(bst);

laws! { UNION_LAWS = |m|
    #[given(bst(t), bst(s)), valid(t, s)]
    fn union_valid(t: Tree, s: Tree) {
        t.union(m, &s).is_valid()
    }

    #[given(bst(t)), valid(t)]
    fn union_post(t: Tree, s: Tree, k: Key) {
        t.union(m, &s).find(k) == t.find(k).or(s.find(k))
    }

    #[given(bst(t), bst(s)), valid(t, s)]
    fn union_model(t: Tree, s: Tree) {
        t.union(m, &s).entries() == merged(&t.entries(), &s.entries())
    }

    #[given(bst(t), bst(s)), valid(t, s)]
    fn insert_union(t: Tree, s: Tree, k: Key, v: bool) {
        t.union(m, &s).insert(m, (k, v)).entries() == t.insert(m, (k, v)).union(m, &s).entries()
    }

    #[given(bst(t), bst(s)), valid(t, s)]
    fn delete_union(t: Tree, s: Tree, k: Key) {
        let apart: Tree = t.without(m, k).union(m, &s.without(m, k));
        t.union(m, &s).without(m, k).entries() == apart.entries()
    }

    #[given(bst(t), bst(s)), valid(t, s)]
    fn union_delete_insert(t: Tree, s: Tree, k: Key, v: bool) {
        let apart: Tree = t.without(m, k).union(m, &s.insert(m, (k, v)));
        t.union(m, &s).insert(m, (k, v)).entries() == apart.entries()
    }

    #[given(bst(t)), valid(t)]
    fn union_union_idem(t: Tree) {
        t.union(m, &t).entries() == t.entries()
    }

    #[given(bst(t), bst(s), bst(u)), valid(t, s, u)]
    fn union_union_assoc(t: Tree, s: Tree, u: Tree) {
        t.union(m, &s).union(m, &u) == t.union(m, &s.union(m, &u))
    }
}
