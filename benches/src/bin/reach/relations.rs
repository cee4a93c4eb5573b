//! Claims about values whose parts depend on each other.

use std::collections::{BTreeSet, HashSet};

use pbt_harness::prelude::*;
use proptest::collection::{SizeRange, btree_set, hash_map, hash_set, vec};
use proptest::prelude::{Just, Strategy};
use proptest::sample::{Index, select};

use crate::claim::{arbitrary, claims};
use crate::lists::*;
use Tree::*;

#[derive(Debug, Clone, Term)]
struct Author {
    number: u32,
    name: String,
}

#[derive(Debug, Clone, Term)]
struct Book {
    author: u32,
    price: u64,
}

#[derive(Debug, Clone, Term)]
enum Tree {
    Leaf,
    Node(Box<Tree>, u32, Box<Tree>),
}

impl Tree {
    fn with(self, key: u32) -> Tree {
        match self {
            Leaf => Node(Leaf.into(), key, Leaf.into()),
            Node(l, k, r) if key < k => Node(l.with(key).into(), k, r),
            Node(l, k, r) if key > k => Node(l, k, r.with(key).into()),
            node => node,
        }
    }

    fn keys(&self) -> usize {
        match self {
            Leaf => 0,
            Node(l, _, r) => l.keys() + 1 + r.keys(),
        }
    }

    fn depth_of(&self, key: u32) -> usize {
        match self {
            Node(l, k, r) if *k != key => 1 + (if key < *k { l } else { r }).depth_of(key),
            _ => 0,
        }
    }
}

spec! {
    rel unique(Vec<u32>);
    unique([]);
    unique([head, ..tail]) :- each(|other| head != other, tail), unique(tail);

    rel fresh(Vec<u16>);
    fresh([]);
    fresh([x, ..rest]) :- not(among(x, rest)), fresh(rest);

    rel numbered(Vec<Author>, Vec<u32>);
    numbered([], []);
    numbered([Author { number, .. }, ..authors], [number, ..numbers]) :- numbered(authors, numbers);

    rel written_by(Vec<u32>, Book);
    written_by(numbers, Book { author, .. }) :- contains(numbers, author);

    rel interval(u32, u32, Vec<u32>);
    interval(end, end, []);
    interval(card, end, [card, ..cards]) :- card < end, interval(card + 1, end, cards);

    rel drawn(Vec<u32>, u32, Vec<u32>);
    drawn([top, ..under], top, under);
    drawn([top, ..under], card, [top, ..others]) :- drawn(under, card, others);

    rel shuffled(Vec<u32>, Vec<u32>);
    shuffled([], []);
    shuffled(deck, [card, ..cards]) :- drawn(deck, card, others), shuffled(others, cards);

    rel ascending(Vec<u32>);
    ascending([]);
    ascending([_]);
    ascending([x, y, ..rest]) :- x < y, ascending([y, ..rest]);

    rel total(Vec<u32>, u32);
    total([], 0);
    total([x, ..rest], x + sum) :- total(rest, sum);

    rel search(u32, u32, Tree);
    search(_, _, Leaf);
    search(lo, hi, Node(l, k, r)) :- lo < k, k < hi, search(lo, k, l), search(k, hi, r);

    rel holds_key(Tree, u32);
    holds_key(Node(_, k, _), k);
    holds_key(Node(l, _, _), k) :- holds_key(l, k);
    holds_key(Node(_, _, r), k) :- holds_key(r, k);
}

fn catalogue() -> impl Strategy<Value = (Vec<Author>, Vec<Book>)> {
    hash_map(arbitrary(), arbitrary(), 1..100).prop_flat_map(|names| {
        let mut authors: Vec<Author> = (names.into_iter())
            .map(|(number, name)| Author { number, name })
            .collect();
        authors.sort_by_key(|author| author.number);
        let numbers: Vec<u32> = authors.iter().map(|author| author.number).collect();
        let book =
            (select(numbers), arbitrary()).prop_map(|(author, price)| Book { author, price });
        (Just(authors), vec(book, 0..100))
    })
}

fn ascending_with_index(size: impl Into<SizeRange>) -> impl Strategy<Value = (Vec<u32>, usize)> {
    (btree_set(arbitrary(), size), arbitrary()).prop_map(|(set, at): (BTreeSet<u32>, Index)| {
        (set.iter().copied().collect(), at.index(set.len()))
    })
}

fn tree_with_key() -> impl Strategy<Value = (Tree, u32)> {
    (vec(1..1_000_000u32, 1..100), arbitrary()).prop_map(|(keys, at): (Vec<u32>, Index)| {
        (keys.iter().copied().fold(Leaf, Tree::with), *at.get(&keys))
    })
}

fn with_total() -> impl Strategy<Value = (Vec<u32>, u32)> {
    vec(0..=10_000u32, 0..100).prop_map(|parts| (parts.clone(), parts.iter().sum()))
}

claims! {
    #[given(unique(serials))]
    #[strategy(hash_set(arbitrary(), 0..100).prop_map(Vec::from_iter))]
    fn unique_serials_are_few(serials: Vec<u32>) { serials.len() <= 32 }

    #[given(fresh(xs))]
    #[strategy(hash_set(arbitrary(), 0..100).prop_map(Vec::from_iter))]
    fn fewer_than_fifty_are_fresh(xs: Vec<u16>) { xs.len() < 50 }

    #[given(numbered(_authors, numbers), unique(numbers), each(written_by(numbers, ..), books))]
    #[strategy(catalogue())]
    fn at_most_four_authors_have_books(_authors: Vec<Author>, books: Vec<Book>) {
        HashSet::<u32>::from_iter(books.iter().map(|book| book.author)).len() <= 4
    }

    #[given(interval(0, 60, deck), shuffled(deck, cards))]
    #[strategy(Just(Vec::from_iter(0..60)).prop_shuffle())]
    fn a_low_card_stays_on_top(cards: Vec<u32>) { cards[0] < 30 }

    #[given(at(xs, i, _), ascending(xs))]
    #[strategy(ascending_with_index(1..100))]
    fn an_index_is_never_far_from_both_ends(xs: Vec<u32>, i: usize) { i < 15 || xs.len() - i < 15 }

    #[given(count(100, xs), ascending(xs), among(x, xs))]
    #[strategy(ascending_with_index(100).prop_map(|(xs, at)| (xs.clone(), xs[at])))]
    fn a_member_is_never_in_the_third_quarter(xs: Vec<u32>, x: u32) { !xs[50..75].contains(&x) }

    #[given(sum in 0..=1_000_000, total(xs, sum))]
    #[strategy(with_total())]
    fn a_large_total_has_few_parts(xs: Vec<u32>, sum: u32) { sum < 500_000 || xs.iter().filter(|&&x| x > 0).count() < 10 }

    #[given(holds_key(t, k), search(0, 1_000_000, t))]
    #[strategy(tree_with_key())]
    fn a_key_is_near_the_root_of_a_large_tree(t: Tree, k: u32) { t.keys() < 25 || t.depth_of(k) < 5 }

    #[given(joined(front, back, whole), count(200, whole))]
    #[strategy((0..=200usize).prop_flat_map(|cut| (vec(arbitrary(), cut), vec(arbitrary(), 200 - cut))))]
    fn a_cut_is_never_near_the_middle(front: Vec<u8>, back: Vec<u8>) { front.len().abs_diff(back.len()) > 20 }
}
