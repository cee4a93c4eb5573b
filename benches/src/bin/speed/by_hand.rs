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

/// A strategy that inserts a list of keys, and so leans on the code that it would be used to test.
pub fn by_insertion(most_keys: usize) -> impl Strategy<Value = Tree> {
    prop::collection::vec(any::<i32>(), 0..=most_keys).prop_map(|keys| {
        let mut tree: Tree = Tree::Leaf;
        keys.into_iter().for_each(|key| tree.insert(key));
        tree
    })
}

/// A strategy that follows the invariant, as the rules do: a key, and a subtree on each side of it.
pub fn by_recursion(most_keys: i64) -> impl Strategy<Value = Tree> {
    (0..=most_keys).prop_flat_map(|keys| within(i32::MIN.into(), i32::MAX.into(), keys))
}

/// Trees with this many keys, from `least` to `greatest`.
fn within(least: i64, greatest: i64, keys: i64) -> BoxedStrategy<Tree> {
    if keys == 0 {
        return Just(Tree::Leaf).boxed();
    }
    let around = move |(on_left, offset): (i64, i64)| {
        let key: i64 = least + on_left + offset;
        let sides = (
            within(least, key - 1, on_left),
            within(key + 1, greatest, keys - 1 - on_left),
        );
        sides.prop_map(move |(left, right)| Tree::Node(Box::new(left), key as i32, Box::new(right)))
    };
    (0..keys, 0..=greatest - least + 1 - keys)
        .prop_flat_map(around)
        .boxed()
}

pub fn sample(strategy: impl Strategy<Value = Tree>) -> impl Iterator<Item = Tree> {
    let mut runner: TestRunner = TestRunner::deterministic();
    std::iter::repeat_with(move || {
        strategy
            .new_tree(&mut runner)
            .expect("nothing is filtered")
            .current()
    })
}
