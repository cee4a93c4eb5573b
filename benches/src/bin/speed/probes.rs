//! The work that is timed.

use std::hint::black_box;
use std::time::Duration;

use pbt_core::ablation::{Heuristic, switch_off};
use pbt_examples::paper::lambda::{Exp, is_exp, wt};
use pbt_examples::paper::lists::{nlist, rev_onto};
use pbt_harness::__private::{Outcome, Overrides, Property, Verdict};
use pbt_harness::prelude::*;

use crate::by_hand;
use crate::measure::Sample;

#[pbt_property(cert = "sze 8 _", given = nlist(xs), when = (rev_onto(xs, [], ys), rev_onto(ys, [], xs)))]
fn lists() {}

#[pbt_property(cert = "sze 8 _", given = is_exp(_))]
fn closed() {}

#[pbt_property(cert = "sze 8 _", given = wt(_, _))]
fn typed() {}

#[pbt_property(cert = "sze 8 _", given = is_exp(m))]
fn closed_values(m: Exp) {
    black_box(m);
}

#[derive(Debug, Term)]
enum Tree {
    Leaf,
    Node(Box<Tree>, i32, Box<Tree>),
}
use Tree::*;

spec! {
    rel bst(i32, i32, Tree);
    bst(_, _, Leaf);
    bst(lo, hi, Node(l, k, r)) :- lo < k, k < hi, bst(lo, k, l), bst(k, hi, r);

    rel rising(Vec<i64>);
    rising([]);
    rising([_]);
    rising([x, y, ..rest]) :- x < y, rising([y, ..rest]);
}

#[pbt_property(cases = 1, given = bst(i32::MIN, i32::MAX, t))]
fn one_tree(t: Tree) {
    black_box(t);
}

#[pbt_property(cases = 1, given = rising(xs))]
fn one_list(xs: Vec<i64>) -> bool {
    xs.is_sorted()
}

/// Runs a property that must pass, and gives its number of cases.
fn cases(name: &str, cert: String, overrides: Overrides) -> u64 {
    let property: &Property =
        Property::find(&format!("probes::{name}")).expect("the probe is a property");
    let outcome: Outcome = property.run(&Overrides {
        cert: Some(cert),
        seed: Some(1),
        ..overrides
    });
    assert!(
        matches!(outcome.verdict, Verdict::Passed(_)),
        "{}",
        outcome.report()
    );
    outcome.counts.cases
}

fn consume<T>(values: impl Iterator<Item = T>) -> u64 {
    values
        .map(|value| drop(black_box(value)))
        .fold(0, |count, ()| count + 1)
}

/// `size` is the bound of an exhaustive probe, or the nodes of one value.
pub fn run(probe: &str, size: u32) -> Sample {
    let exhaustive = |name: &str, threads: usize| {
        cases(
            name,
            format!("sze {size} _"),
            Overrides {
                threads: Some(threads),
                ..Overrides::default()
            },
        )
    };
    let single = |name: &str, steps: u32| {
        cases(
            name,
            format!("sized {steps}..={steps}"),
            Overrides::default(),
        )
    };
    Sample::of(|| match probe {
        "lists" | "closed" | "typed" | "closed_values" => exhaustive(probe, 1),
        "lists_in_frames" => {
            switch_off(&[Heuristic::RegisterCode]);
            exhaustive("lists", 1)
        }
        "two_threads" => exhaustive("closed_values", 2),
        "isolated" => cases(
            "closed_values",
            format!("sze {size} _"),
            Overrides {
                timeout: Some(Duration::from_secs(10)),
                ..Overrides::default()
            },
        ),
        "boxed" => consume(generate!("sze 13 _", |m| is_exp(m))),
        "boxed_by_hand" => by_hand::closed_terms(size, &mut |term| drop(black_box(term))),
        "one_list" => single(probe, size),
        "one_tree" => single(probe, 2 * size + 1),
        _ => panic!("there is no probe named `{probe}`"),
    })
}
