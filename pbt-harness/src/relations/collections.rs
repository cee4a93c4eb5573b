//! Relations on lists and on what holds one: strings, sets and maps.

use pbt_core::rules::listed;
use pbt_core::rules::typing::{self, Collection, Defaults, Integer, Sequence};

use crate::spec;

spec! {
    /// `length(xs, n)`: a list, set or map has `n` elements, or a `String` `n` characters.
    ///
    /// ```
    /// # use pbt_harness::{prelude::*, relations::*};
    /// let word = String::from("héé");
    /// assert!(holds!((length(word, 3), length([7, 8], 2))));
    /// assert_eq!(generate!("sze 3 _", |bits: Vec<bool>| (length(bits, 3))).count(), 8);
    /// ```
    #[__library(Lists)]
    pub rel length<C: Collection<Element = T>, T, N: Integer>(C, N);
    length(collection, n) :- listed(collection, xs), counted(xs, 0, n as usize);

    // Counting up leaves no chain of unknowns behind, as counting down from an unknown would.
    #[__library(Skeleton)]
    rel counted<T>(Vec<T>, usize, usize);
    counted([], n, n);
    counted([_, ..xs], seen, n) :- seen < n, counted(xs, seen + 1, n);

    /// `append(front, back, whole)`: one list or `String` followed by another is the third.
    ///
    /// ```
    /// # use pbt_harness::{prelude::*, relations::*};
    /// assert_eq!(solve!(|stem| append(stem, ".rs", "main.rs")).next().unwrap(), "main");
    /// assert_eq!(solve!(|front, back| append(front, back, [1, 2])).count(), 3);
    /// ```
    #[__library(Lists)]
    pub rel append<C: Sequence<Element = T>, T>(C, C, C);
    append(front, back, whole) :-
        listed(front, xs), listed(back, ys), listed(whole, zs), appended(xs, ys, zs);

    #[__library(Lists)]
    rel appended<T>(Vec<T>, Vec<T>, Vec<T>);
    appended([], ys, ys);
    appended([x, ..xs], ys, [x, ..zs]) :- appended(xs, ys, zs);

    /// `concat(parts, whole)`: the lists or `String`s, one after another, are the whole.
    ///
    /// A part may be empty, so a whole has no end of splits unless something else limits them.
    ///
    /// ```
    /// # use pbt_harness::{prelude::*, relations::*};
    /// let mut splits = solve!(|key, value| concat([key, "=", value], "depth=3"));
    /// assert_eq!(splits.next(), Some(("depth".into(), "3".into())));
    /// ```
    #[__library(Either)]
    pub rel concat<C: Sequence<Element = T>, T>(Vec<C>, C);
    concat(parts, whole) :- listed(whole, xs), chained(parts, xs);
    concat(parts, whole) :- listed(whole, xs), joined(parts, xs);

    /// Each part is a recursion of its own, and so gets a size of its own.
    #[__library(Lists)]
    rel chained<C: Sequence<Element = T>, T>(Vec<C>, Vec<T>);
    chained([], []);
    chained([part, ..parts], xs) :- listed(part, own), appended(own, rest, xs), chained(parts, rest);

    #[__library(Lists)]
    rel joined<C: Sequence<Element = T>, T>(Vec<C>, Vec<T>);
    joined([], []);
    joined([part, ..parts], xs) :- listed(part, own), glued(own, parts, xs);

    // In this order a depth-first search has a first answer, whichever side is unknown.
    #[__library(Lists)]
    rel glued<C: Sequence<Element = T>, T>(Vec<T>, Vec<C>, Vec<T>);
    glued([], parts, []) :- joined(parts, []);
    glued([x, ..own], parts, [x, ..xs]) :- glued(own, parts, xs);
    glued([], parts, [x, ..xs]) :- joined(parts, [x, ..xs]);
}

impl<C: Collection<Element = T>, T, N: Integer> length<C, T, N> {
    #[doc(hidden)]
    pub fn __defaults(self, _count: N) -> Defaults<C, ()> {
        typing::skip()
    }
}

impl<C: Sequence<Element = T>, T> append<C, T> {
    #[doc(hidden)]
    pub fn __defaults(self, _: u8) -> Defaults<C, ()> {
        typing::skip()
    }
}

impl<C: Sequence<Element = T>, T> concat<C, T> {
    #[doc(hidden)]
    pub fn __defaults(self, _: u8) -> Defaults<C, ()> {
        typing::skip()
    }
}
