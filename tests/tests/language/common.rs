//! Types and relations that several subjects share.

use pbt_harness::prelude::*;

#[derive(Clone, Debug, PartialEq, Term)]
pub enum Tree {
    Leaf,
    Node(Box<Tree>, i32, Box<Tree>),
}

pub fn single(key: i32) -> Tree {
    Tree::Node(Box::new(Tree::Leaf), key, Box::new(Tree::Leaf))
}

spec! {
    pub rel bst(i32, i32, Tree);
    bst(_, _, Tree::Leaf);
    bst(lo, hi, Tree::Node(l, k, r)) :- lo < k, k < hi, bst(lo, k, l), bst(k, hi, r);

    pub rel append<T>(Vec<T>, Vec<T>, Vec<T>);
    append([], ys, ys);
    append([x, ..xs], ys, [x, ..zs]) :- append(xs, ys, zs);

    pub rel member<T>(T, Vec<T>);
    member(x, xs) :- append(_, [x, ..], xs);
}

pub fn all<T>(solutions: impl Iterator<Item = T>) -> Vec<T> {
    solutions.collect()
}

pub fn sorted<T: Ord>(solutions: impl Iterator<Item = T>) -> Vec<T> {
    let mut solutions = all(solutions);
    solutions.sort();
    solutions
}
