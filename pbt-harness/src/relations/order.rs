//! Relations on the order of a list's elements.

use crate::spec;

spec! {
    /// `sorted(xs)`: each element is at most the next, as `<=` has it.
    ///
    /// ```
    /// # use pbt_harness::{prelude::*, relations::*};
    /// assert!(holds!(sorted(["a", "a", "ab", "b"])) && !holds!(sorted([2, 1])));
    /// ```
    #[__library(Lists)]
    pub rel sorted<T>(Vec<T>);
    sorted([]);
    #[weight(15)]
    sorted([x, ..xs]) :- at_least(x, xs);

    #[__library(Lists)]
    rel at_least<T>(T, Vec<T>);
    at_least(_, []);
    at_least(last, [x, ..xs]) :- last <= x, at_least(x, xs);

    /// `rising(xs)`: each element is less than the next, as `<` has it.
    ///
    /// ```
    /// # use pbt_harness::{prelude::*, relations::*};
    /// assert_eq!(solve!(|x| rising([3, x, 6])).collect::<Vec<u8>>(), [4, 5]);
    /// ```
    #[__library(Lists)]
    pub rel rising<T>(Vec<T>);
    rising([]);
    #[weight(15)]
    rising([x, ..xs]) :- above(x, xs);

    #[__library(Lists)]
    rel above<T>(T, Vec<T>);
    above(_, []);
    above(last, [x, ..xs]) :- last < x, above(x, xs);

    /// `permutation(xs, ys)`: the lists have the same elements, equally often. Random search picks
    /// evenly among the orders.
    ///
    /// ```
    /// # use pbt_harness::{prelude::*, relations::*};
    /// assert_eq!(solve!(|ys| permutation([1, 2, 3], ys)).count(), 6);
    /// assert_eq!(solve!(|xs| permutation(xs, [1, 1, 2])).count(), 3);
    /// ```
    #[__library(Either)]
    pub rel permutation<T>(Vec<T>, Vec<T>);
    permutation(xs, ys) :- as_long(xs, ys), list(xs), shuffled(xs, ys);
    permutation(xs, ys) :- as_long(xs, ys), stably_shuffled(xs, ys);

    // A draw without the machine leaves `as_long` out, and `shuffled` must find `xs` made.
    #[__library(Lists)]
    rel list<T>(Vec<T>);
    list([]);
    list([_, ..xs]) :- list(xs);

    #[__library(Skeleton)]
    rel as_long<T>(Vec<T>, Vec<T>);
    as_long([], []);
    as_long([_, ..xs], [_, ..ys]) :- as_long(xs, ys);

    #[__library(Lists)]
    rel shuffled<T>(Vec<T>, Vec<T>);
    shuffled([], []);
    shuffled(xs, [y, ..ys]) :- xs == [_, ..], without(y, xs, rest), shuffled(rest, ys);

    #[__library(Scratch)]
    rel without<T>(T, Vec<T>, Vec<T>);
    without(x, [x, ..rest], rest);
    without(x, [other, ..xs], [other, ..rest]) :- without(x, xs, rest);

    /// Equal elements keep their order.
    #[__library(Lists)]
    rel stably_shuffled<T>(Vec<T>, Vec<T>);
    stably_shuffled([], []);
    stably_shuffled(xs, [y, ..ys]) :- without_first(y, xs, rest), stably_shuffled(rest, ys);

    #[__library(Scratch)]
    rel without_first<T>(T, Vec<T>, Vec<T>);
    without_first(x, [x, ..rest], rest);
    without_first(x, [other, ..xs], [other, ..rest]) :- x != other, without_first(x, xs, rest);

    /// `subsequence(part, whole)`: leaving out some elements of the whole gives the part.
    ///
    /// ```
    /// # use pbt_harness::{prelude::*, relations::*};
    /// assert!(holds!(subsequence([1, 3], [1, 2, 3])) && !holds!(subsequence([3, 1], [1, 2, 3])));
    /// assert_eq!(solve!(|part| subsequence(part, ['a', 'a', 'b'])).count(), 6);
    /// ```
    #[__library(Lists)]
    pub rel subsequence<T>(Vec<T>, Vec<T>);
    subsequence([], []);
    subsequence([x, ..part], [x, ..whole]) :- subsequence(part, whole);
    subsequence(part, [x, ..whole]) :- part != [x, ..], subsequence(part, whole);
}
