//! Dropping these values would recurse, so each check takes its value apart or leaks it.

use std::collections::BTreeMap;
use std::mem::ManuallyDrop;

use pbt_harness::prelude::*;

const DEPTH: usize = 100_000;

fn on_a_small_stack(test: fn()) {
    pbt_tests::on_stack(2 << 20, test);
}

#[derive(Debug, PartialEq, Term)]
enum Tree {
    Leaf,
    Node(Box<Tree>, usize, Box<Tree>),
}

fn node(left: Tree, key: usize, right: Tree) -> Tree {
    Tree::Node(left.into(), key, right.into())
}

#[test]
fn a_left_deep_tree() {
    on_a_small_stack(|| {
        let twig = |key| node(Tree::Leaf, key, Tree::Leaf);
        let tree = (0..DEPTH).fold(Tree::Leaf, |left, key| node(left, key, twig(key)));
        let mut rest = through_rules!(Tree, *ManuallyDrop::new(tree));
        for expected in (0..DEPTH).rev() {
            let Tree::Node(left, key, right) = rest else {
                panic!("the tree ends early");
            };
            assert_eq!((key, *right), (expected, twig(expected)));
            rest = *left;
        }
        assert_eq!(rest, Tree::Leaf);
    });
}

#[derive(Term)]
struct Outer(Vec<(u8, Option<Inner>)>);

#[derive(Term)]
struct Inner(BTreeMap<u8, Outer>);

#[test]
fn recursion_through_containers() {
    on_a_small_stack(|| {
        let mut outer = Outer(vec![]);
        for _ in 0..DEPTH / 2 {
            let inner = Inner([(1, outer), (2, Outer(vec![]))].into());
            outer = Outer(vec![(3, None), (4, Some(inner))]);
        }
        let mut rest = through_rules!(Outer, *ManuallyDrop::new(outer));
        let mut levels = 0;
        while let Some((4, Some(Inner(mut map)))) = rest.0.pop() {
            assert!(matches!(rest.0[..], [(3, None)]) && map[&2].0.is_empty());
            rest = map.remove(&1).unwrap();
            levels += 1;
        }
        assert_eq!(levels, DEPTH / 2);
    });
}

#[derive(Debug, PartialEq, Term)]
enum Exp<V> {
    #[term(var)]
    Var(V),
    App(Box<Exp<V>>, Box<Exp<V>>),
    Lam(#[term(name)] String, #[term(binds)] Box<Exp<V>>),
}

/// Lambdas called `name(level)`, each of which applies the next to `variable(level)`.
fn nest<V>(name: fn(usize) -> String, variable: fn(usize) -> V) -> ManuallyDrop<Exp<V>> {
    let wrap = |body: Exp<V>, level| {
        let applied = Exp::App(body.into(), Exp::Var(variable(level)).into());
        Exp::Lam(name(level), applied.into())
    };
    ManuallyDrop::new((0..DEPTH).rev().fold(Exp::Var(variable(0)), wrap))
}

/// The name and the variable of each level of a [`nest`].
fn unnest<V>(mut exp: Exp<V>) -> (Vec<String>, Vec<V>) {
    let mut levels = Vec::new();
    while let Exp::Lam(name, body) = exp {
        let Exp::App(next, argument) = *body else {
            panic!("no application");
        };
        let Exp::Var(variable) = *argument else {
            panic!("no variable");
        };
        levels.push((name, variable));
        exp = *next;
    }
    levels.into_iter().unzip()
}

#[test]
fn indices_far_from_their_binders() {
    on_a_small_stack(|| {
        let exp = nest(|_| String::new(), |level| level / 2);
        let (_, indices) = unnest(through_rules!(Exp<usize>, *exp));
        assert!(indices.into_iter().eq((0..DEPTH).map(|level| level / 2)));
    });
}

#[test]
fn names_far_from_their_binders() {
    on_a_small_stack(|| {
        let exp = nest(|level| level.to_string(), |level| (level / 2).to_string());
        let (names, variables) = unnest(through_rules!(Exp<String>, *exp));
        assert!(variables.iter().eq((0..DEPTH).map(|at| &names[at / 2])));
        assert_eq!(
            std::collections::HashSet::<_>::from_iter(names).len(),
            DEPTH
        );
    });
}

#[test]
fn deep_siblings_keep_their_own_binders() {
    let tower = |index: usize| {
        let lam = |body: Exp<usize>, _| Exp::Lam(String::new(), body.into());
        (0..100).fold(Exp::Var(index), lam)
    };
    let index_in = |mut exp: &Exp<usize>| loop {
        match exp {
            Exp::Var(index) => break *index,
            Exp::Lam(_, body) | Exp::App(body, _) => exp = body,
        }
    };
    let pair = (tower(99), tower(40));
    let (left, right) = through_rules!((Exp<usize>, Exp<usize>), pair);
    assert_eq!((index_in(&left), index_in(&right)), (99, 40));
    let message = pbt_tests::panic_message(move || {
        through_rules!((Exp<usize>, Exp<usize>), (tower(100), tower(0)))
    });
    assert!(message.contains("only 100 binders"), "{message}");
}

macro_rules! wide_enum {
    ($($variant:ident)*) => {
        #[derive(Term)]
        enum Wide {
            End,
            $($variant([u64; 32], [u64; 32], Box<Wide>),)*
        }
    };
}

wide_enum!(A B C D E F G H I J K L M N O P Q R S T U V W X Y Z);

#[test]
fn an_enum_with_many_large_variants() {
    on_a_small_stack(|| {
        let wide = (0..1000).fold(Wide::End, |rest, n| Wide::Z([n; 32], [0; 32], rest.into()));
        let mut rest = through_rules!(Wide, wide);
        let mut numbers = Vec::new();
        while let Wide::Z(first, _, next) = rest {
            numbers.push(first[31]);
            rest = *next;
        }
        assert!(numbers.into_iter().eq((0..1000).rev()));
    });
}
