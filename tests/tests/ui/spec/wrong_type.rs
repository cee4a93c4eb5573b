use pbt_harness::prelude::*;

#[derive(Term)]
enum Tree {
    Leaf,
    Node(Box<Tree>, i32, Box<Tree>),
}

spec! {
    rel keyed(Tree, i32);
    keyed(Tree::Node(l, _, _), k) :- keyed(k, 0), keyed(l, k);
    keyed(Tree::Node(_, Tree::Leaf, _), 0);
    keyed(Tree::Leaf, "zero");
    keyed(Some(_), 0);
    keyed([_], 0);
    keyed((_, _), 0);
    keyed(true, 0);
}

fn main() {
    let key = 1u8;
    assert!(holds!(keyed(Tree::Leaf, key)));
}
