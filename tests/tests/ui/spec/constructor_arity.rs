use pbt_harness::prelude::*;

#[derive(Term)]
enum Tree {
    Leaf,
    Node(Box<Tree>, i32, Box<Tree>),
}

#[derive(Term)]
struct Point {
    x: i32,
    y: i32,
}

spec! {
    rel small(Tree, Point);
    small(Tree::Node(Tree::Leaf, 0), _);
    small(_, Point { x: 0 });
    small(_, Point { x: 0, y: 0, z: 0 });
}

fn main() {}
