//! Every mutant beside a plain Rust check of its invariant.

use std::collections::{BTreeMap, HashSet};
use std::fmt::Debug;

use pbt_core::mutate::{Material, Mutator};
use pbt_core::run::{Prepared, Settings};
use pbt_harness::prelude::*;
use pbt_harness::relations::{all, distinct, length, matches, member, sorted, steps, sum};
use pbt_tests::{prepared, start};

use crate::{material, recalled, value};

const LINES: u64 = 25;
const GENERATIONS: u64 = 20;

/// Follows lines of descent from random cases. Every fourth mutant has a part of the line before.
#[track_caller]
fn assert_mutants<T, M>(query: Prepared, is_valid: impl Fn(&T) -> bool)
where
    T: pbt_core::convert::Term<M> + Debug + PartialEq,
{
    let mut draws = start(&query, "sized 4..=30", Settings::default()).unwrap();
    let mut mutator = Mutator::new(&query, &Settings::default(), None).unwrap();
    let (mut mutants, mut larger, mut smaller, mut texts) = (0, 0, 0, HashSet::new());
    let mut earlier = None;
    for line in 0..LINES {
        for _ in 0..4 {
            assert!(draws.advance(&[]).unwrap());
        }
        assert!(mutator.adopt(&draws.found().unwrap()));
        let mut parent = mutator.specimen().unwrap();
        for generation in 0..GENERATIONS {
            let material = Material {
                donor: earlier.as_ref().filter(|_| generation % 4 == 3),
                ..material(&parent)
            };
            if !mutator.mutate(material, line * GENERATIONS + generation, &mut |_| true) {
                continue;
            }
            mutator.solver().found().unwrap().certify().unwrap();
            let mutant = mutator.specimen().unwrap();
            let (old, new): (T, T) = (value(&parent), value(&mutant));
            assert!(is_valid(&new), "{new:?} from {old:?}");
            assert_ne!(new, old);
            mutants += 1;
            larger += u64::from(mutant.size() > parent.size());
            smaller += u64::from(mutant.size() < parent.size());
            texts.insert(format!("{new:?}"));
            parent = mutant;
        }
        earlier = Some(parent);
    }
    let (asked, replays, distinct) = (LINES * GENERATIONS, mutator.replays(), texts.len() as u64);
    let tally = format!(
        "{mutants} of {asked} in {replays} replays: {distinct} distinct, {larger} larger, {smaller} smaller"
    );
    println!("{tally}");
    // A call that gives no mutant leaves a fuzzer with the parent.
    assert!(mutants * 10 > asked * 9, "{tally}");
    assert!(distinct * 10 > mutants * 7, "{tally}");
    assert!(larger.min(smaller) * 20 > mutants, "{tally}");
}

#[derive(Clone, Copy, Debug, PartialEq, Term)]
enum Colour {
    Red,
    Black,
}

#[derive(Debug, PartialEq, Term)]
enum Tree {
    Leaf,
    Node(Colour, Box<Tree>, i32, Box<Tree>),
}

#[derive(Clone, Debug, PartialEq, Term)]
enum Type {
    Base,
    Arrow(Box<Type>, Box<Type>),
}

#[derive(Debug, PartialEq, Term)]
enum Expr {
    #[term(var)]
    Var(usize),
    Number(u8),
    Abs(Type, #[term(binds)] Box<Expr>),
    App(Box<Expr>, Box<Expr>),
}

#[derive(Clone, Copy, Debug, PartialEq, Term)]
enum Op {
    Push(u8),
    Pop,
    Add,
}
use {Colour::*, Expr::*, Op::*, Tree::*, Type::*};

spec! {
    rel red_black(Colour, u8, i32, i32, Tree);
    red_black(_, 0, _, _, Leaf);
    red_black(Black, h, lo, hi, Node(Red, l, k, r)) :-
        lo < k, k < hi, red_black(Red, h, lo, k, l), red_black(Red, h, k, hi, r);
    red_black(_, h + 1, lo, hi, Node(Black, l, k, r)) :-
        lo < k, k < hi, red_black(Black, h, lo, k, l), red_black(Black, h, k, hi, r);

    rel typed(Expr, Type);
    typed(Number(_), Base);
    typed(Abs(a, body), Arrow(a, b)) :- forall |x| typed(x, a) => typed(body(x), b);
    typed(App(f, x), b) :- typed(f, Arrow(a, b)), typed(x, a);

    rel by_rules(usize, Op, usize);
    by_rules(depth, Push(_), depth + 1);
    by_rules(depth + 1, Pop, depth);
    by_rules(depth + 2, Add, depth + 1);

    rel by_rust(usize, Op, usize);
    by_rust(depth, op, next) :- any(op), let Some(next) = { after(*depth, *op) };
}

fn after(depth: usize, op: Op) -> Option<usize> {
    match op {
        Push(_) => Some(depth + 1),
        Pop => depth.checked_sub(1),
        Add => depth.checked_sub(2).map(|rest| rest + 1),
    }
}

fn black_height(tree: &Tree, parent: Colour, low: i32, high: i32) -> Option<u32> {
    let Node(colour, left, key, right) = tree else {
        return Some(0);
    };
    let height = black_height(left, *colour, low, *key)?;
    let is_valid = black_height(right, *colour, *key, high)? == height
        && (low + 1..high).contains(key)
        && (parent == Black || *colour == Black);
    is_valid.then_some(height + u32::from(*colour == Black))
}

fn type_of(expr: &Expr, context: &[Type]) -> Option<Type> {
    match expr {
        Var(index) => context.iter().nth_back(*index).cloned(),
        Number(_) => Some(Base),
        Abs(from, body) => {
            let to = type_of(body, &[context, std::slice::from_ref(from)].concat())?;
            Some(Arrow(from.clone().into(), to.into()))
        }
        App(function, argument) => match type_of(function, context)? {
            Arrow(from, to) if *from == type_of(argument, context)? => Some(*to),
            _ => None,
        },
    }
}

#[test]
fn red_black_trees() {
    let query = prepared!(|tree| red_black(Red, _, -500, 500, tree));
    assert_mutants(query, |tree| black_height(tree, Red, -500, 500).is_some());
}

#[test]
fn typed_terms() {
    let query = prepared!(|term| typed(term, Base));
    assert_mutants(query, |term| type_of(term, &[]) == Some(Base));
}

#[test]
fn traces_of_a_model_in_rules_or_in_rust() {
    let is_legal = |ops: &Vec<Op>| ops.iter().copied().try_fold(0, after).is_some();
    assert_mutants(prepared!(|ops| steps(by_rules(..), 0, ops)), is_legal);
    assert_mutants(prepared!(|ops| steps(by_rust(..), 0, ops)), is_legal);
}

#[test]
fn strings_of_a_regex() {
    const ADDRESS: &str = r"[a-z]+(\.[a-z0-9]+)*@[a-z]+\.(com|org)";
    let regex = regex::Regex::new(&format!("^{ADDRESS}$")).unwrap();
    let query = prepared!(|text| matches(text, ADDRESS));
    assert_mutants(query, |text: &String| regex.is_match(text));
}

#[test]
fn lists_that_several_goals_walk() {
    let query = prepared!(|xs: Vec<u32>| (
        sorted(xs),
        distinct(xs),
        all(|x| x % 3 == 0, xs),
        member(300, xs)
    ));
    assert_mutants(query, |xs: &Vec<u32>| {
        xs.is_sorted_by(|a, b| a < b) && xs.iter().all(|x| x % 3 == 0) && xs.contains(&300)
    });
    let query =
        prepared!(|xs: Vec<u8>| exists |n: usize| (n in 2..=12, length(xs, n), sum(xs, 100)));
    assert_mutants(query, |xs: &Vec<u8>| {
        (2..=12).contains(&xs.len()) && xs.iter().map(|&x| u32::from(x)).sum::<u32>() == 100
    });
}

#[derive(Debug, PartialEq, Term)]
#[term(invariant = ordered)]
struct Span {
    start: u16,
    end: u16,
}

spec! {
    rel ordered(Span);
    ordered(Span { start, end }) :- start < end;
}

#[test]
fn maps_of_a_type_with_an_invariant() {
    let query = prepared!(|spans: BTreeMap<u8, Span>| any(spans));
    assert_mutants(query, |spans: &BTreeMap<u8, Span>| {
        spans.values().all(|span| span.start < span.end)
    });
}

#[test]
fn a_recalled_value_is_edited_and_not_drawn_anew() {
    let words = ["alpha", "beta", "gamma", "delta"];
    let query = prepared!(|words: Vec<String>| any(words));
    let (mut mutator, parent) = recalled(&query, &format!("{words:?}"));
    let keeps_most = |&seed: &u64| {
        assert!(mutator.mutate(material(&parent), seed, &mut |_| true));
        let mutant: Vec<String> = value(&mutator.specimen().unwrap());
        mutant
            .iter()
            .filter(|word| words.contains(&word.as_str()))
            .count()
            >= 3
    };
    assert!((0..100).filter(keeps_most).count() > 60);
}

#[test]
fn a_list_that_the_elements_of_another_build() {
    type Picks = (Vec<u8>, Vec<u8>);
    let query =
        prepared!(|it: Picks| exists | ids | (ids == it.0, all(|id| member(id, ids), it.1)));
    assert_mutants(query, |(ids, picks): &Picks| {
        picks.iter().all(|id| ids.contains(id))
    });
}
