//! Relations on the elements of a list.

use pbt_core::rules::typing::{self, Defaults, Integer};
use pbt_core::rules::unrepeated;

use crate::spec;

spec! {
    /// `member(x, xs)`: `x` is in `xs`. Random search picks evenly among the elements.
    ///
    /// ```
    /// # use pbt_harness::{prelude::*, relations::*};
    /// assert_eq!(solve!(|x| member(x, [3, 1, 3])).collect::<Vec<u8>>(), [3, 1]);
    /// ```
    #[__library(Either)]
    pub rel member<T>(T, Vec<T>);
    member(x, xs) :- anywhere(x, xs);
    member(x, xs) :- first(x, xs);

    #[__library(Lists)]
    rel anywhere<T>(T, Vec<T>);
    anywhere(x, [x, ..]);
    anywhere(x, [_, ..xs]) :- anywhere(x, xs);

    #[__library(Lists)]
    rel first<T>(T, Vec<T>);
    first(x, [x, ..]);
    first(x, [other, ..xs]) :- x != other, first(x, xs);

    /// `index(xs, i, x)`: `x` is at position `i`, from 0. Random search picks positions evenly.
    ///
    /// ```
    /// # use pbt_harness::{prelude::*, relations::*};
    /// assert_eq!(solve!(|i| index(['a', 'b', 'a'], i, 'a')).collect::<Vec<usize>>(), [0, 2]);
    /// ```
    #[__library(Lists)]
    pub rel index<T, N: Integer>(Vec<T>, N, T);
    index(xs, i, x) :- nth(xs, 0, i as usize, x);

    #[__library(Lists)]
    rel nth<T>(Vec<T>, usize, usize, T);
    nth([x, ..], i, i, x);
    nth([_, ..xs], at, i, x) :- at < i, nth(xs, at + 1, i, x);

    /// `all(p, xs)`: `p` holds of every element.
    ///
    /// A variable that a closure shares with its rule is the same for each element, and so is a
    /// `_` among a relation's first arguments. A `_` or an `exists` inside a closure is new each
    /// time.
    ///
    /// ```
    /// # use pbt_harness::{prelude::*, relations::*};
    /// assert!(holds!(all(|x| x < 10, [1, 9])) && !holds!(all(|x| x < 10, [1, 10])));
    /// assert!(holds!(all(|row| length(row, 2), { vec![vec![1, 2], vec![3, 4]] })));
    /// ```
    #[__library(Lists)]
    pub rel all<T>(rel(T), Vec<T>);
    all(_, []);
    all(p, [x, ..xs]) :- p(x), all(p, xs);

    /// `some(p, xs)`: `p` holds of at least one element. The proof is that of the first such.
    ///
    /// ```
    /// # use pbt_harness::{prelude::*, relations::*};
    /// assert!(holds!(some(|x| x % 2 == 0, [1, 4])) && !holds!(some(|x| x % 2 == 0, [1, 3])));
    /// ```
    #[__library(Lists)]
    pub rel some<T>(rel(T), Vec<T>);
    some(p, [x, ..]) :- p(x);
    some(p, [x, ..xs]) :- not(p(x)), some(p, xs);

    /// `pairwise(r, xs, ys)`: the lists are equally long, and `r` holds at each position.
    ///
    /// ```
    /// # use pbt_harness::{prelude::*, relations::*};
    /// let mut halves = solve!(|xs| pairwise(|x, y| y == 2 * x, xs, [2, 10]));
    /// assert_eq!(halves.next(), Some(vec![1, 5]));
    /// ```
    #[__library(Lists)]
    pub rel pairwise<A, B>(rel(A, B), Vec<A>, Vec<B>);
    pairwise(_, [], []);
    pairwise(r, [x, ..xs], [y, ..ys]) :- r(x, y), pairwise(r, xs, ys);

    /// `adjacent(r, xs)`: `r` holds of each element and the next.
    ///
    /// ```
    /// # use pbt_harness::{prelude::*, relations::*};
    /// assert!(holds!(adjacent(|a, b| a.1 <= b.0, [(0u8, 2u8), (2, 5), (7, 9)])));
    /// ```
    #[__library(Lists)]
    pub rel adjacent<T>(rel(T, T), Vec<T>);
    adjacent(_, []);
    #[weight(15)]
    adjacent(r, [x, ..xs]) :- following(r, x, xs);

    #[__library(Lists)]
    rel following<T>(rel(T, T), T, Vec<T>);
    following(_, _, []);
    following(r, last, [x, ..xs]) :- r(last, x), following(r, x, xs);

    /// `distinct(xs)`: no two elements are equal.
    ///
    /// ```
    /// # use pbt_harness::{prelude::*, relations::*};
    /// assert_eq!(generate!("sze 9 _", |bits: Vec<bool>| distinct(bits)).count(), 5);
    /// ```
    #[__library(Lists)]
    pub rel distinct<T>(Vec<T>);
    distinct(xs) :- unrepeated(xs), cells(xs);

    #[__library(Skeleton)]
    rel cells<T>(Vec<T>);
    cells([]);
    cells([_, ..xs]) :- cells(xs);
}

impl<T, N: Integer> index<T, N> {
    #[doc(hidden)]
    pub fn __defaults(self, _position: N) -> Defaults<(), ()> {
        typing::skip()
    }
}
