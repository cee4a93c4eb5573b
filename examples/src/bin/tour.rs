//! Runs three properties that are meant to fail, and prints their reports.

use std::env;
use std::process::{Command, ExitCode, Output};

use pbt_examples::paper::lambda::{Exp, beta, is_exp, joinable};
use pbt_examples::paper::lists::{Nat, nlist};
use pbt_harness::prelude::*;

#[derive(Debug, Term)]
enum Tree {
    Leaf,
    Node(Box<Tree>, i32, Box<Tree>),
}
use Tree::*;

spec! {
    /// A search tree whose keys lie strictly between the two bounds.
    rel bst(i32, i32, Tree);
    bst(_, _, Leaf);
    bst(lo, hi, Node(l, k, r)) :- lo < k, k < hi, bst(lo, k, l), bst(k, hi, r);
}

/// Forgets that the key may be there already.
fn insert(tree: Tree, key: i32) -> Tree {
    match tree {
        Leaf => Node(Box::new(Leaf), key, Box::new(Leaf)),
        Node(left, here, right) if key < here => Node(Box::new(insert(*left, key)), here, right),
        Node(left, here, right) => Node(left, here, Box::new(insert(*right, key))),
    }
}

#[pbt_property(given = (bst(0, 100, t), k in 1..100))]
#[should_panic(expected = "t = Node(Leaf, 1, Leaf)")]
fn insert_keeps_order(t: Tree, k: i32) -> bool {
    let grown: Tree = insert(t, k);
    holds!(bst(0, 100, grown))
}

#[pbt_property(cert = "sized 40..=60", given = nlist(xs))]
#[should_panic(expected = "xs = [Z, S(Z)]")]
fn reverse_changes_nothing(xs: Vec<Nat>) -> bool {
    xs.iter().rev().eq(&xs)
}

#[pbt_property(cert = "height 4", given = is_exp(m), when = (beta(m, left), beta(m, right)))]
#[should_panic(expected = "joinable")]
fn beta_has_the_diamond_property(m: Exp, left: Exp, right: Exp) -> bool {
    let _ = m;
    holds!(joinable(beta(..), left, right))
}

const STOPS: [(&str, &str); 3] = [
    (
        "insert_keeps_order",
        "One invariant generates search trees, checks the result and guides shrinking.",
    ),
    (
        "reverse_changes_nothing",
        "A large random failure shrinks to the least one.",
    ),
    (
        "beta_has_the_diamond_property",
        "Rules can bind variables: these are closed lambda terms.",
    ),
];

/// With arguments this program is a test runner, and with none it calls itself for each stop.
fn main() -> ExitCode {
    if env::args_os().len() > 1 {
        pbt_harness::main!();
        return main();
    }
    for (name, caption) in STOPS {
        // In this format the report goes to stderr, apart from the runner's own lines.
        let run: Output = Command::new(env::current_exe().expect("the tour has a path"))
            .args([name, "--exact", "--show-output", "--format", "json"])
            .output()
            .expect("the tour can start itself");
        println!("== {caption}\n\n{}", String::from_utf8_lossy(&run.stderr));
        if !run.status.success() {
            eprintln!("{}", String::from_utf8_lossy(&run.stdout));
            return ExitCode::FAILURE;
        }
    }
    ExitCode::SUCCESS
}
