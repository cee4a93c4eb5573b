//! Relations on lists, as a user would write them. Those of the library would measure the library.

use pbt_harness::spec;

spec! {
    pub rel each<T>(rel(T), Vec<T>);
    each(_, []);
    each(p, [x, ..rest]) :- p(x), each(p, rest);

    /// Counts in its head.
    pub rel size<T>(Vec<T>, usize);
    size([], 0);
    size([_, ..tail], cells + 1) :- size(tail, cells);

    /// Counts in its body.
    pub rel count<T>(usize, Vec<T>);
    count(0, []);
    count(n, [_, ..rest]) :- n > 0, count(n - 1, rest);

    /// Looks at the first element first.
    pub rel contains<T>(Vec<T>, T);
    contains([item, ..], item);
    contains([_, ..tail], item) :- contains(tail, item);

    /// Looks at the last element first.
    pub rel among<T>(T, Vec<T>);
    among(x, [_, ..rest]) :- among(x, rest);
    among(x, [x, ..]);

    pub rel at<T>(Vec<T>, usize, T);
    at([x, ..], 0, x);
    at([_, ..xs], i + 1, x) :- at(xs, i, x);

    pub rel joined<T>(Vec<T>, Vec<T>, Vec<T>);
    joined([], ys, ys);
    joined([x, ..xs], ys, [x, ..zs]) :- joined(xs, ys, zs);
}
