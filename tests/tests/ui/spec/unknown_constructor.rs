use pbt_harness::prelude::*;

#[derive(Term)]
enum Tree {
    Leaf,
    Node(Box<Tree>, i32, Box<Tree>),
}

spec! {
    rel small(Tree);
    small(Tree::Lef);
    small(Nod(_, 0, _));
    small(Branch { key: 0 });
}

fn main() {}
