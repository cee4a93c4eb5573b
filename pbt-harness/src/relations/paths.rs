//! Relations that use another again and again.

use crate::spec;

spec! {
    /// `reachable(edge, a, b)`: zero or more uses of `edge` lead from `a` to `b`.
    ///
    /// It ends on cycles. Outside a certificate, on a known graph, it visits each node once. Under
    /// one, each path that repeats no node is a proof, and each node on it a step.
    ///
    /// ```
    /// # use pbt_harness::{prelude::*, relations::*};
    /// let roads = vec![(1, 2), (2, 1), (2, 3), (4, 1)];
    /// let towns = solve!(|town| reachable(|a, b| member((a, b), roads), 1, town));
    /// assert_eq!(towns.collect::<Vec<u8>>(), [1, 2, 3]);
    /// ```
    #[__library(Lists)]
    pub rel reachable<T>(rel(T, T), T, T);
    reachable(edge, a, b) :- arrive(tour, edge, a), onwards(tour, edge, [], a, b);

    #[__library(Paths)]
    rel onwards<T>(usize, rel(T, T), Vec<T>, T, T);
    onwards(_, _, _, a, a);
    onwards(tour, edge, behind, a, b) :-
        edge(a, next), absent(next, [a, ..behind]), arrive(tour, edge, next),
        onwards(tour, edge, [a, ..behind], next, b);

    #[__library(Lists)]
    rel absent<T>(T, Vec<T>);
    absent(_, []);
    absent(x, [other, ..xs]) :- x != other, absent(x, xs);

    // The search itself keeps the nodes that each tour has been to.
    #[__library(Arrival)]
    rel arrive<T>(usize, rel(T, T), T);
    arrive(_, _, _);

    /// `steps(step, start, ops)`: `step(state, op, next)` leads through `ops` from `start`.
    ///
    /// This is stateful testing: the model, in rules or in Rust, says which operations are legal.
    /// A report has one line an operation, with the state after it.
    ///
    /// ```
    /// # use pbt_harness::{prelude::*, relations::*};
    /// #[derive(Debug, Term)]
    /// enum Op {
    ///     Push(u8),
    ///     Pop,
    /// }
    ///
    /// spec! {
    ///     rel legal(usize, Op, usize);
    ///     legal(depth, Op::Push(_), depth + 1);
    ///     legal(depth, Op::Pop, depth - 1);
    /// }
    ///
    /// #[pbt_property(given = steps(legal(..), 0, ops))]
    /// fn every_pop_finds_a_value(ops: Vec<Op>) {
    ///     let mut stack = Vec::new();
    ///     for op in ops {
    ///         match op {
    ///             Op::Push(value) => stack.push(value),
    ///             Op::Pop => assert!(stack.pop().is_some()),
    ///         }
    ///     }
    /// }
    /// # fn main() { pbt_harness::__private::run_module(module_path!()) }
    /// ```
    #[__library(Steps)]
    pub rel steps<S, O>(rel(S, O, S), S, Vec<O>);
    steps(_, _, []);
    steps(step, state, [op, ..ops]) :- step(state, op, next), steps(step, next, ops);
}
