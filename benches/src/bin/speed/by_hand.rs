//! The same values from Rust written for the one job.

use pbt_examples::paper::lambda::Exp;
use pbt_harness::Term;
use proptest::prelude::*;
use proptest::strategy::ValueTree;
use proptest::test_runner::TestRunner;

#[derive(Clone, Copy)]
enum Token {
    Var(usize),
    App,
    Lam,
}

/// Extends a term in prefix order. `holes` has the binders above each missing subterm.
fn extend(
    tokens: &mut Vec<Token>,
    holes: &mut Vec<usize>,
    room: usize,
    emit: &mut dyn FnMut(Exp),
) -> u64 {
    let Some(binders) = holes.pop() else {
        emit(build(&mut tokens.iter()));
        return 1;
    };
    let mut count: u64 = 0;
    let variables = (0..binders).map(|index| (Token::Var(index), 0, binders));
    for (token, children, inner) in
        variables.chain([(Token::App, 2, binders), (Token::Lam, 1, binders + 1)])
    {
        if holes.len() + children < room {
            tokens.push(token);
            holes.extend(std::iter::repeat_n(inner, children));
            count += extend(tokens, holes, room - 1, emit);
            holes.truncate(holes.len() - children);
            tokens.pop();
        }
    }
    holes.push(binders);
    count
}

fn build(tokens: &mut std::slice::Iter<'_, Token>) -> Exp {
    match tokens.next().expect("the tokens are a whole term") {
        Token::Var(index) => Exp::Var(*index),
        Token::App => Exp::App(Box::new(build(tokens)), Box::new(build(tokens))),
        Token::Lam => Exp::Lam(Box::new(build(tokens))),
    }
}

/// Emits every closed lambda term of at most `size` nodes, and counts them.
pub fn closed_terms(size: u32, emit: &mut dyn FnMut(Exp)) -> u64 {
    extend(&mut Vec::new(), &mut vec![0], size as usize, emit)
}

#[derive(Debug, Clone, Term)]
pub enum Tree {
    Leaf,
    Node(Box<Tree>, i32, Box<Tree>),
}

impl Tree {
    pub fn size(&self) -> u64 {
        match self {
            Self::Leaf => 0,
            Self::Node(left, _, right) => 1 + left.size() + right.size(),
        }
    }

    fn insert(&mut self, key: i32) {
        match self {
            Self::Leaf => *self = Self::Node(Box::new(Self::Leaf), key, Box::new(Self::Leaf)),
            Self::Node(left, here, _) if key < *here => left.insert(key),
            Self::Node(_, here, right) if key > *here => right.insert(key),
            Self::Node(..) => {}
        }
    }
}

/// The usual proptest strategy for search trees: insert a list of keys.
pub fn search_trees(most_keys: usize) -> impl Iterator<Item = Tree> {
    let strategy = prop::collection::vec(any::<i32>(), 0..=most_keys).prop_map(|keys| {
        let mut tree: Tree = Tree::Leaf;
        keys.into_iter().for_each(|key| tree.insert(key));
        tree
    });
    let mut runner: TestRunner = TestRunner::deterministic();
    std::iter::repeat_with(move || {
        strategy
            .new_tree(&mut runner)
            .expect("nothing is filtered")
            .current()
    })
}
