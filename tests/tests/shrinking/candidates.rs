//! What the body is handed: valid cases, each once, that fail as the first did.

use std::collections::HashSet;
use std::sync::Mutex;

use pbt_harness::prelude::*;

use crate::{SEEDS, shrunk};

#[derive(Clone, Copy, Debug, PartialEq, Term)]
enum Colour {
    Red,
    Black,
}

#[derive(Clone, Debug, Term)]
enum Tree {
    Leaf,
    Node(Colour, Box<Tree>, i32, Box<Tree>),
}

#[derive(Clone, Debug, PartialEq, Term)]
enum Type {
    Base,
    Arrow(Box<Type>, Box<Type>),
}

#[derive(Clone, Debug, Term)]
enum Expr {
    #[term(var)]
    Var(usize),
    Number(u8),
    Abs(Type, #[term(binds)] Box<Expr>),
    App(Box<Expr>, Box<Expr>),
}
use {Colour::*, Expr::*, Tree::*, Type::*};

spec! {
    /// The parent's colour, the black height, and strict bounds on the keys.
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
}

impl Tree {
    /// `None` unless it is a red-black tree with keys strictly between the bounds.
    fn black_height(&self, parent: Colour, low: i32, high: i32) -> Option<u32> {
        let Node(colour, left, key, right) = self else {
            return Some(0);
        };
        let height = left.black_height(*colour, low, *key)?;
        let is_valid = right.black_height(*colour, *key, high)? == height
            && (low + 1..high).contains(key)
            && (parent == Black || *colour == Black);
        is_valid.then_some(height + u32::from(*colour == Black))
    }

    fn count(&self, wanted: Colour) -> usize {
        match self {
            Leaf => 0,
            Node(colour, left, _, right) => {
                usize::from(*colour == wanted) + left.count(wanted) + right.count(wanted)
            }
        }
    }
}

impl Expr {
    fn type_in(&self, context: &[Type]) -> Option<Type> {
        match self {
            Var(index) => context.iter().nth_back(*index).cloned(),
            Number(_) => Some(Base),
            Abs(from, body) => {
                let to = body.type_in(&[context, std::slice::from_ref(from)].concat())?;
                Some(Arrow(from.clone().into(), to.into()))
            }
            App(function, argument) => match function.type_in(context)? {
                Arrow(from, to) if argument.type_in(context)? == *from => Some(*to),
                _ => None,
            },
        }
    }

    fn variables(&self) -> usize {
        match self {
            Var(_) => 1,
            Number(_) => 0,
            Abs(_, body) => body.variables(),
            App(function, argument) => function.variables() + argument.variables(),
        }
    }
}

struct Run {
    case: String,
    is_valid: bool,
    holds: bool,
}

/// The runs of one property's body.
struct Log(Mutex<Vec<Run>>);

impl Log {
    fn note(&self, case: impl std::fmt::Debug, is_valid: bool, holds: bool) -> bool {
        let case = format!("{case:?}");
        self.0.lock().unwrap().push(Run {
            case,
            is_valid,
            holds,
        });
        holds
    }

    /// Returns the counterexample of each seed.
    fn check(&self, name: &str) -> Vec<String> {
        let check_seed = |seed| {
            let counterexample = shrunk(name, "sized 60..=120", seed);
            let runs = std::mem::take(&mut *self.0.lock().unwrap());
            let mut seen = HashSet::new();
            // The first failure is run again before shrinking, and the last one after it.
            let first = runs.iter().position(|run| !run.holds).unwrap();
            let shrinking = &runs[first + 1..runs.len() - 1];
            assert_eq!(
                shrinking.len() as u64,
                counterexample.shrink_evaluations + 1
            );
            assert!(shrinking.len() > 5);
            for Run { case, is_valid, .. } in shrinking {
                assert!(is_valid, "{case} is not valid");
                assert!(seen.insert(case), "{case} ran twice");
            }
            counterexample.values.join(", ")
        };
        (0..SEEDS).map(check_seed).collect()
    }
}

static TREES: Log = Log(Mutex::new(Vec::new()));
static TERMS: Log = Log(Mutex::new(Vec::new()));

#[pbt_property(given = red_black(Red, _, -1000, 1000, tree))]
#[ignore = "fails, and a test runs it by name"]
fn has_few_red_nodes(tree: Tree) -> bool {
    TREES.note(
        &tree,
        tree.black_height(Red, -1000, 1000).is_some(),
        tree.count(Red) < 3,
    )
}

#[pbt_property(given = typed(expr, Base))]
#[ignore = "fails, and a test runs it by name"]
fn has_few_variables(expr: Expr) -> bool {
    TERMS.note(&expr, expr.type_in(&[]) == Some(Base), expr.variables() < 2)
}

#[test]
fn every_candidate_is_a_new_red_black_tree() {
    for tree in TREES.check("has_few_red_nodes") {
        assert_eq!(tree.matches("Node").count(), 6, "{tree}");
    }
}

#[test]
fn every_candidate_is_a_new_well_typed_term() {
    for expr in TERMS.check("has_few_variables") {
        assert_eq!(
            expr,
            "App(Abs(Base, Var(0)), App(Abs(Base, Var(0)), Number(0)))"
        );
    }
}

#[pbt_property]
#[ignore = "fails, and a test runs it by name"]
fn has_two_bugs(list: Vec<u8>) {
    assert!(list.len() < 5, "too long");
    assert!(list.len() > 2, "too short");
}

#[test]
fn one_bug_never_shrinks_into_another() {
    for seed in 0..SEEDS {
        assert_eq!(
            shrunk("has_two_bugs", "sized 20..=30", seed).values,
            ["[0, 0, 0, 0, 0]"]
        );
    }
}

#[pbt_property(given = red_black(Red, _, -1000, 1000, tree))]
#[ignore = "fails, and a test runs it by name"]
fn has_few_black_nodes(tree: Tree) -> bool {
    tree.count(Black) < 4
}

#[test]
fn a_seed_always_shrinks_the_same_way() {
    let [first, second] = [(); 2].map(|()| shrunk("has_few_black_nodes", "sized 60..=120", 1));
    assert_eq!(first.values, second.values);
    assert_eq!(first.shrink_evaluations, second.shrink_evaluations);
}
