//! Recursive structs, whose one rule must both go on and come to an end.

use std::collections::BTreeMap;

use pbt_harness::prelude::*;
use pbt_harness::relations::{all, entries};

use crate::sample::{assert_within, cases, drawn, median};

#[derive(Debug, Term)]
struct Link {
    value: u8,
    next: Option<Box<Link>>,
}

#[derive(Debug, Term)]
struct Page {
    keys: Vec<u8>,
    children: Vec<Page>,
}

#[derive(Debug, Term)]
struct Trie(BTreeMap<char, Trie>);

impl Page {
    fn nodes(&self) -> usize {
        1 + self.children.iter().map(Self::nodes).sum::<usize>()
    }
}

impl Trie {
    fn nodes(&self) -> usize {
        1 + self.0.values().map(Self::nodes).sum::<usize>()
    }
}

spec! {
    rel small(Link);
    small(Link { value, next }) :- value < 100, (next == None || (next == Some(rest), small(rest)));

    rel narrow(Page);
    narrow(page) :- page.children.len() <= 4, all(narrow(..), page.children);

    rel indexed(Page);
    indexed(Page { keys, children }) :-
        keys.len() in 1..=3, (children == [] || children.len() == keys.len() + 1), all(indexed(..), children);

    rel sparse(Trie);
    sparse(Trie(map)) :- entries(map, pairs), pairs.len() <= 4, all(|(_, trie)| sparse(trie), pairs);
}

#[test]
fn a_link_goes_on_through_one_side_of_an_or() {
    let length = |first: &Link| std::iter::successors(Some(first), |it| it.next.as_deref()).count();
    let chains = cases!(1000, |link: Link| small(link));
    assert_within(median(drawn(&chains).iter().map(length)), 8..=30);
}

#[test]
fn a_limit_on_the_children_neither_stunts_a_tree_nor_lets_it_run_away() {
    let narrow_ones = cases!(1000, |page: Page| (narrow(page), any(page)));
    assert_within(median(drawn(&narrow_ones).iter().map(Page::nodes)), 5..=40);
    let indexed_ones = cases!(1000, |page: Page| indexed(page));
    assert_within(median(drawn(&indexed_ones).iter().map(Page::nodes)), 5..=60);
    let tries = cases!(1000, |trie: Trie| sparse(trie));
    assert_within(median(drawn(&tries).iter().map(Trie::nodes)), 5..=40);
}
