//! Recursive structs, whose one rule must both go on and come to an end.

use std::collections::BTreeMap;

use pbt_harness::prelude::*;
use pbt_harness::relations::{adjacent, all, entries};

use crate::sample::{assert_within, cases, drawn, median, share};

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

#[derive(Debug, Term)]
#[term(invariant = nested)]
struct Span {
    start: u32,
    end: u32,
    inner: Vec<Span>,
}

#[derive(Debug, Term)]
#[term(invariant = titled)]
struct Section {
    title: Vec<u8>,
    parts: BTreeMap<u8, Section>,
}

impl Section {
    fn leaves(&self) -> Vec<&Self> {
        match self.parts.is_empty() {
            true => vec![self],
            false => self.parts.values().flat_map(Self::leaves).collect(),
        }
    }
}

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

    rel nested(Span);
    nested(span) :-
        span.start < span.end,
        all(|it| (span.start <= it.start, it.end <= span.end), span.inner),
        adjacent(|a, b| a.end <= b.start, span.inner);

    rel titled(Section);
    titled(section) :- section.title.len() in 1..=20, section.parts.len() <= 4;

    rel counted(Trie);
    counted(trie) :- trie.0.len() <= 4, entries(trie.0, pairs), all(|(_, it)| counted(it), pairs);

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
    let tries = cases!(1000, |trie: Trie| counted(trie));
    assert_within(median(drawn(&tries).iter().map(Trie::nodes)), 5..=40);
    let tries = cases!(1000, |trie: Trie| sparse(trie));
    assert_within(median(drawn(&tries).iter().map(Trie::nodes)), 5..=40);
}

#[test]
fn an_invariant_that_speaks_of_the_children_leaves_a_tree_wide() {
    let spans = cases!(600, |span: Span| any(span));
    assert_within(share(drawn(&spans), |it| it.inner.len() >= 4), 15..=90);
}

#[test]
fn a_leaf_has_no_children_but_its_other_lists_vary() {
    let sections = cases!(600, |section: Section| any(section));
    let leaves: Vec<&Section> = drawn(&sections).iter().flat_map(Section::leaves).collect();
    assert_within(leaves.len(), 1_000..=30_000);
    assert_within(share(&leaves, |it| it.title.len() >= 5), 30..=95);
}
