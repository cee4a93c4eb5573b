//! How size is spread over a value, and which rules are drawn.

use std::collections::{BTreeMap, HashSet};

use pbt_examples::paper::lists::Nat::{self, *};
use pbt_harness::prelude::*;

use crate::{assert_reaches, run, ten};

#[derive(Debug, Term)]
struct Rose(i32, Vec<Rose>);

impl Rose {
    fn nodes(&self) -> usize {
        1 + self.1.iter().map(Rose::nodes).sum::<usize>()
    }

    fn height(&self) -> usize {
        1 + self.1.iter().map(Rose::height).max().unwrap_or(0)
    }
}

#[derive(Debug, Term)]
enum Statement {
    Skip,
    Print(Expression),
    While(Expression, Vec<Statement>),
}

#[derive(Debug, Term)]
enum Expression {
    Number(u8),
    Add(Box<Expression>, Box<Expression>),
    Block(Box<Statement>, Box<Expression>),
}

#[derive(Debug, Term)]
enum Tree {
    Leaf,
    Node(Box<Tree>, Box<Tree>),
}

impl Tree {
    fn nodes(&self) -> usize {
        match self {
            Tree::Leaf => 0,
            Tree::Node(l, r) => 1 + l.nodes() + r.nodes(),
        }
    }
}

macro_rules! wide {
    ($($name:ident)*) => {
        #[derive(Debug, Term)]
        enum Wide {
            End,
            $($name(Box<Wide>),)*
        }

        spec! {
            rel wide(Wide);
            wide(Wide::End);
            $(wide(Wide::$name(rest)) :- wide(rest);)*
        }
    };
}
wide!(A0 A1 A2 A3 A4 A5 A6 A7 A8 A9 B0 B1 B2 B3 B4 B5 B6 B7 B8 B9 C0 C1 C2 C3 C4 C5 C6 C7 C8 C9
      D0 D1 D2 D3 D4 D5 D6 D7 D8 D9 E0 E1 E2 E3 E4 E5 E6 E7 E8 E9 F0 F1 F2 F3 F4 F5 F6 F7 F8 F9
      G0 G1 G2 G3 G4 G5 G6 G7 G8 G9);

spec! {
    rel weighted(Nat);
    #[weight(32)]
    weighted(Z);
    #[weight(96)]
    weighted(S(n)) :- weighted(n);
}

/// The constructors and other words in a value's `Debug` text.
fn words(value: &impl std::fmt::Debug) -> Vec<String> {
    let text = format!("{value:?}");
    let words = text.split(|letter: char| !letter.is_alphanumeric());
    words
        .filter(|word| word.starts_with(char::is_alphabetic))
        .map(str::to_owned)
        .collect()
}

#[test]
fn rose_trees_are_both_deep_and_wide() {
    let trees = ten!("sized 600..=600", |t: Rose| any(t));
    assert_reaches(&trees, 190, |t| Some(t.nodes()));
    assert_reaches(&trees, 4, |t| Some(t.height()));
    assert_reaches(&trees, 2, |t| Some(t.1.len()));
}

#[test]
fn nested_lists_grow_at_both_levels() {
    let lists = ten!("sized 400..=400", |xs: Vec<Vec<u8>>| any(xs));
    assert_reaches(&lists, 10, |xs| Some(xs.len()));
    assert_reaches(&lists, 5, |xs| xs.iter().map(Vec::len).max());
    assert_reaches(&lists, 150, |xs| Some(xs.concat().len()));
}

#[test]
fn maps_with_string_keys() {
    let maps = ten!("sized 500..=500", |map: BTreeMap<String, i32>| any(map));
    assert_reaches(&maps, 25, |map| Some(map.len()));
}

#[test]
fn mutually_recursive_types_use_every_constructor() {
    let programs = ten!("sized 200..=200", |s: Statement| any(s));
    assert_reaches(&programs, 100, |s| Some(words(s).len()));
    assert_eq!(
        words(&programs).into_iter().collect::<HashSet<_>>().len(),
        6
    );
}

#[test]
fn seventy_constructors_and_seventy_rules_are_all_drawn() {
    for values in [
        ten!("sized 200..=200", |w: Wide| any(w)),
        ten!("sized 200..=200", |w| wide(w)),
    ] {
        assert_reaches(&values, 200, |w| Some(words(w).len()));
        assert_eq!(words(&values).into_iter().collect::<HashSet<_>>().len(), 71);
    }
}

#[test]
fn very_large_trees() {
    let trees: Vec<_> = generate!("sized 200001..=200001", |t: Tree| any(t))
        .seed(1)
        .take(1)
        .collect();
    assert_reaches(&trees, 95_000, |t| Some(t.nodes()));
}

#[test]
fn either_sibling_may_be_the_larger() {
    let trees = generate!("sized 101..=101", |t: Tree| any(t))
        .seed(1)
        .take(200);
    let mut quarters = [0; 4];
    for tree in trees {
        let Tree::Node(left, _) = &tree else {
            panic!("a leaf is too small");
        };
        quarters[4 * left.nodes() / tree.nodes()] += 1;
    }
    assert!(quarters.iter().all(|&count| count >= 20), "{quarters:?}");
}

#[pbt_property(cert = "sized 1..=100", seed = 1)]
#[should_panic]
fn some_argument_stays_short(xs: Vec<u8>, ys: Vec<u8>, zs: Vec<u8>) -> bool {
    xs.len().min(ys.len()).min(zs.len()) < 20
}

#[test]
fn arguments_share_the_size() {
    assert!((1..=5).all(|seed| {
        run("some_argument_stays_short", seed)
            .counterexample()
            .is_some()
    }));
}

#[test]
fn the_mix_of_rules_varies_from_case_to_case() {
    let lists = generate!("sized 100..=100", |xs: Vec<Option<()>>| any(xs))
        .seed(1)
        .take(100);
    let shares: Vec<usize> = lists
        .map(|xs| 100 * xs.iter().flatten().count() / xs.len())
        .collect();
    for range in [0..10, 40..60, 90..101] {
        assert!(
            shares.iter().any(|share| range.contains(share)),
            "{shares:?}"
        );
    }
}

fn mean(naturals: impl Iterator<Item = Nat>) -> f64 {
    naturals
        .take(10_000)
        .map(|n| words(&n).len() - 1)
        .sum::<usize>() as f64
        / 10_000.0
}

#[test]
fn random_ignores_weights_and_noweight_follows_them() {
    let even = mean(generate!("random", |n| weighted(n)).seed(1));
    let by_weight = mean(generate!("noweight", |n| weighted(n)).seed(1));
    assert!((even - 1.0).abs() < 0.06, "{even}");
    assert!((by_weight - 3.0).abs() < 0.15, "{by_weight}");
}
