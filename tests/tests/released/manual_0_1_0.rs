// The Rust examples of the manual of version 0.1.0, word for word. Never edit them.

pub mod readme_1 {
use pbt_harness::prelude::*;

spec! {
    rel rising(Vec<i32>);
    rising([]);
    rising([_]);
    rising([x, y, ..rest]) :- x < y, rising([y, ..rest]);
}

#[pbt_property(given = rising(xs))]
#[should_panic(expected = "xs = [0]\n    x = 0")] // The bug: `x` may be there already.
fn insertion_keeps_a_list_rising(mut xs: Vec<i32>, x: i32) -> bool {
    xs.insert(xs.partition_point(|&y| y < x), x);
    holds!(rising(xs))
}
}

pub mod binders_1 {
use pbt_harness::prelude::*;

#[derive(Debug, PartialEq, Term)]
enum Exp {
    #[term(var)]
    Var(usize),
    Unit,
    App(Box<Exp>, Box<Exp>),
    Lam(#[term(binds)] Box<Exp>),
}
use Exp::*;

#[derive(Debug, Term)]
enum Ty {
    One,
    Arrow(Box<Ty>, Box<Ty>),
}
use Ty::*;

spec! {
    rel wt(Exp, Ty);
    wt(Unit, One);
    wt(Lam(m), Arrow(a, b)) :- forall |x| wt(x, a) => wt(m(x), b);
    wt(App(m, n), b) :- wt(m, Arrow(a, b)), wt(n, a);

    rel beta(Exp, Exp);
    beta(App(Lam(body), argument), body(argument));
}

#[pbt_property(given = wt(App(Lam(body), argument), a), when = beta(App(Lam(body), argument), reduct))]
fn reduction_preserves_types(argument: Exp, reduct: Exp, a: Ty) -> bool {
    holds!(wt(argument, _)) && holds!(wt(reduct, a))
}

#[test]
fn rust_sees_de_bruijn_indices() {
    let first = solve!(|m| m == Lam(|x| Lam(|_y| x))).next();
    assert_eq!(first, Some(Lam(Box::new(Lam(Box::new(Var(1)))))));
}
}

pub mod binders_2 {
use pbt_harness::prelude::*;

spec! {
    rel element(u8);

    rel perm(Vec<u8>, Vec<u8>);
    perm([x, ..rest], shuffled) :- element(x) -o perm(rest, shuffled);
    perm([], [x, ..rest]) :- element(x), perm([], rest);
    perm([], []);
}

#[test]
fn each_element_is_used_once() {
    assert_eq!(solve!(|ys| perm([1, 2, 3], ys)).count(), 6);
    assert!(!holds!(element(1) -o true));
    assert!(holds!(element(1) -o absorb));
}
}

pub mod certificates_1 {
use pbt_harness::prelude::*;

#[test]
fn which_integers_are_tried() {
    assert_eq!(generate!("height 1", |n: i32| n in 0..100).count(), 100);
    assert_eq!(generate!("height 1", |n: i32| n > 10).collect::<Vec<_>>(), [11, 12, 13]);
    // The empty list, and five lists of one element.
    assert_eq!(generate!("sze 2 _", |xs: Vec<i32>| any(xs)).count(), 6);
}
}

pub mod certificates_2 {
use pbt_harness::prelude::*;

spec! {
    rel bits(Vec<bool>);
    bits([]);
    #[weight(9)]
    bits([_, ..rest]) :- bits(rest);
}

#[test]
fn weights_set_the_mean_length() {
    let lists = generate!("noweight", |xs| bits(xs)).seed(1).take(1_000);
    assert!((8_000..10_000).contains(&lists.map(|xs| xs.len()).sum::<usize>()));
}
}

pub mod certificates_3 {
use pbt_harness::prelude::*;

spec! {
    rel small(Vec<u8>);
    small([]);
    small([n, ..rest]) :- n in 0..10, small(rest);
}

#[test]
fn proofs_can_be_recorded_and_confined() {
    let mut lists = generate!("sze 2 0 <c> max _ <c> collect _ _", |xs| small(xs));
    assert_eq!(lists.nth(7), Some(vec![7]));
    assert_eq!(lists.witnesses().unwrap(), ["7", "[]"]);
    assert!(lists.certificate().unwrap().starts_with("max (binary (choose right (term 7 (term []"));

    let confined: Vec<Vec<u8>> = generate!("sze 2 0 <c> huniv [[4, 7]]", |xs| small(xs)).collect();
    assert_eq!(confined, [[4], [7]]);
}
}

pub mod certificates_4 {
use pbt_harness::Step;
use pbt_harness::prelude::*;

spec! {
    rel word(Vec<char>);
    word([]);
    word(['a', ..rest]) :- word(rest);
    word(['b', ..rest]) :- word(rest);
}

/// Never uses one rule twice running.
#[derive(Clone, Default)]
struct Alternating(Option<usize>);

impl Fpc for Alternating {
    fn backchain(&mut self, step: &Step<'_>) -> bool {
        std::mem::replace(&mut self.0, step.rule()) != step.rule()
    }
}

#[pbt_property(cert = "height 8", with = Alternating::default(), given = word(letters))]
fn no_letter_is_doubled(letters: Vec<char>) -> bool {
    letters.windows(2).all(|pair| pair[0] != pair[1])
}
}

pub mod first_property_1 {
/// Merges two sorted lists.
pub fn merge(left: &[i32], right: &[i32]) -> Vec<i32> {
    match (left, right) {
        ([], rest) | (rest, []) => rest.to_vec(),
        ([x, xs @ ..], [y, ys @ ..]) => [vec![*x.min(y), *x.max(y)], merge(xs, ys)].concat(),
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use pbt_harness::prelude::*;

    spec! {
        rel sorted(Vec<i32>);
        sorted([]);
        sorted([_]);
        sorted([x, y, ..rest]) :- x <= y, sorted([y, ..rest]);
    }

    #[pbt_property(given = (sorted(left), sorted(right)))]
    #[should_panic] // Take this line out to see the report.
    fn merging_keeps_order(left: Vec<i32>, right: Vec<i32>) -> bool {
        let merged = merge(&left, &right);
        holds!(sorted(merged))
    }
}
}

pub mod first_property_2 {
#[derive(Debug)]
#[cfg_attr(test, derive(pbt_harness::Term))]
pub enum Shape {
    Circle { radius: u32 },
    Group(Vec<Shape>),
}
}

pub mod first_property_3 {
use pbt_harness::prelude::*;
use std::ops::Bound::{self, *};

spec! {
    extern enum std::ops::Bound<T> { Included(T), Excluded(T), Unbounded }

    rel allows_from(Bound<u8>, u8);
    allows_from(Unbounded, _);
    allows_from(Included(least), n) :- least <= n;
    allows_from(Excluded(below), n) :- below < n;
}

#[pbt_property(given = allows_from(start, n))]
fn a_range_contains_what_its_start_allows(start: Bound<u8>, n: u8) -> bool {
    std::ops::RangeBounds::contains(&(start, Unbounded), &n)
}
}

pub mod from_proptest_1 {
use pbt_harness::prelude::*;

spec! {
    rel length<T>(Vec<T>, usize);
    length([], 0);
    length([_, ..rest], n + 1) :- length(rest, n);
}

#[pbt_property(given = (length(xs, n), index < n))]
fn removing_shortens_by_one(mut xs: Vec<String>, index: usize, n: usize) -> bool {
    xs.remove(index);
    xs.len() == n - 1
}
}

pub mod harness_1 {
use pbt_harness::prelude::*;

#[pbt_property(cert = "height 1", given = (low in 0..20, high in 0..20, low < high))]
fn midpoint_lies_between(low: u32, high: u32) -> bool {
    (low..high).contains(&low.midpoint(high))
}
}

pub mod harness_2 {
use pbt_harness::prelude::*;

#[pbt_property]
#[should_panic(expected = "n = 128")]
fn doubling_never_overflows(n: u8) -> bool {
    n.checked_mul(2).is_some()
}
}

pub mod harness_3 {
use pbt_harness::prelude::*;

#[pbt_property(cases = 20)]
#[tokio::test]
async fn a_task_returns_its_value(n: u64) -> bool {
    tokio::spawn(async move { n }).await.unwrap() == n
}
}

pub mod harness_4 {
use pbt_harness::prelude::*;

#[pbt_property]
fn dedup_never_lengthens(mut xs: Vec<u8>) -> bool {
    let before = xs.len();
    xs.dedup();
    label!("removed", before - xs.len());
    xs.len() <= before
}
}

pub mod reports_1 {
use pbt_harness::prelude::*;

#[derive(Debug, Clone, PartialEq, Term)]
enum Tree { Leaf, Node(Box<Tree>, i32, Box<Tree>) }
use Tree::*;

spec! {
    rel bst(i32, i32, Tree);
    bst(_, _, Leaf);
    bst(lo, hi, Node(l, k, r)) :- lo < k, k < hi, bst(lo, k, l), bst(k, hi, r);
}

fn insert(tree: Tree, key: i32) -> Tree {
    match tree {
        Leaf => Node(Box::new(Leaf), key, Box::new(Leaf)),
        Node(l, k, r) if key < k => Node(Box::new(insert(*l, key)), k, r),
        Node(l, k, r) => Node(l, k, Box::new(insert(*r, key))),
    }
}

#[pbt_property(cert = "height 4 <c> sze 10 _", given = (bst(0, 6, t), k in 1..6))]
#[should_panic(expected = "t = Node(Leaf, 1, Leaf)\n    k = 1")]
fn insert_keeps_order(t: Tree, k: i32) -> bool {
    let grown = insert(t, k);
    holds!(bst(0, 6, grown))
}
}

pub mod rules_1 {
use pbt_harness::prelude::*;

spec! {
    /// The third list is the first followed by the second.
    pub rel append<T>(Vec<T>, Vec<T>, Vec<T>);
    append([], ys, ys);
    append([x, ..xs], ys, [x, ..zs]) :- append(xs, ys, zs);
}

#[test]
fn one_relation_three_uses() {
    let whole = vec![1u8, 2];
    assert!(holds!(append([1], [2], whole)));
    assert_eq!(solve!(|rest| append([1], rest, whole)).next(), Some(vec![2]));
    assert_eq!(solve!(|front, back| append(front, back, whole)).count(), 3);
}
}

pub mod rules_2 {
use pbt_harness::prelude::*;

#[test]
fn constraints_are_solved() {
    let pairs = solve!(|x: u8, y: u8| (x + y == 10, x * y == 21, x < y));
    assert_eq!(pairs.collect::<Vec<_>>(), [(3, 7)]);
    assert!(!holds!(exists |x: i64, y: i64| (x < y, y < x)));
    assert_eq!(solve!(|next: u8| next == u8::MAX + 1).next(), None);
}
}

pub mod rules_3 {
use pbt_harness::prelude::*;

spec! {
    rel digits(Vec<char>);
    digits([c]) :- c in '0'..='9';
    digits([c, ..rest]) :- c in '0'..='9', digits(rest);

    rel numeral(String, u16);
    numeral(text, n) :- chars(text, cs), digits(cs), let Ok(n) = { text.parse().map_err(drop) };
}

#[pbt_property(cert = "sized 1..=6", given = numeral(text, n))]
fn printing_drops_only_leading_zeros(text: String, n: u16) -> bool {
    text.ends_with(&n.to_string())
}
}

pub mod rules_4 {
use pbt_harness::prelude::*;

spec! {
    rel all<T>(rel(T), Vec<T>);
    all(_, []);
    all(each, [x, ..rest]) :- each(x), all(each, rest);

    rel below(u32, u32);
    below(limit, n) :- n < limit;
}

#[pbt_property(given = (limit in 1..100, all(below(limit, ..), xs)))]
fn every_element_is_below_the_limit(limit: u32, xs: Vec<u32>) -> bool {
    xs.iter().all(|&x| x < limit)
}
}
