//! The query macros, with their manual.

/// Tells whether a goal has a proof.
///
/// The goal is written as in [`spec!`](crate::spec). A lower-case name that it does not bind is a
/// Rust value in scope, which is only borrowed. It may be a reference, a slice, a `&str` or a
/// `Box`. Fields, method calls and `{ any Rust expression }` are values too.
///
/// ```
/// use pbt_harness::prelude::*;
///
/// spec! {
///     rel member<T>(T, Vec<T>);
///     member(x, [x, ..]);
///     member(x, [_, ..rest]) :- member(x, rest);
/// }
///
/// let primes = vec![2, 3, 5];
/// assert!(holds!(member(3, primes)));
/// assert!(!holds!(member({ primes[0] * 2 }, primes)));
/// assert!(holds!(exists |p| (member(p, primes), p > 4)));
/// ```
///
/// In a generic function, a type parameter needs the bound [`Unboxed`](crate::Unboxed).
///
/// In a property that fails, the report says why the last `holds!` was false.
///
/// # Panics
///
/// When there is no answer, for example because the search ran out of fuel. That never passes for
/// `false`. In a property it is an error of the run, not a counterexample.
pub use pbt_harness_macros::holds;

/// Iterates lazily over the solutions of a goal, as Rust values.
///
/// `solve!(|x| goal)` gives [`Solutions`](crate::Solutions) of `x`, and `solve!(|x, y| goal)` of
/// tuples. A parameter may carry its type. Other names are Rust values, as in [`holds!`].
///
/// Rules are tried in order, depth first and without a bound, so there may be no end to the
/// solutions. A part of a solution that the goal leaves open takes its simplest value.
///
/// ```
/// use pbt_harness::prelude::*;
///
/// spec! {
///     rel append<T>(Vec<T>, Vec<T>, Vec<T>);
///     append([], ys, ys);
///     append([x, ..xs], ys, [x, ..zs]) :- append(xs, ys, zs);
/// }
///
/// let whole = vec![1, 2];
/// let splits: Vec<(Vec<u8>, Vec<u8>)> = solve!(|a, b| append(a, b, whole)).collect();
/// assert_eq!(splits, [(vec![], vec![1, 2]), (vec![1], vec![2]), (vec![1, 2], vec![])]);
/// ```
pub use pbt_harness_macros::solve;

/// Iterates lazily over the proofs of a goal that a certificate admits, one item a proof.
///
/// `generate!("certificate", |x| goal)` is otherwise like [`solve!`]. The certificate is checked
/// at compile time, and must be bounded or random. A random search has no end: use `take`.
/// It draws only what the goal asks for, so add `any(x)` if the goal leaves parts of `x` open.
/// `generate!("certificate", with = value, |x| goal)` pairs it with a certificate of your own.
///
/// ```
/// use pbt_harness::prelude::*;
///
/// #[derive(Debug, PartialEq, Term)]
/// enum Nat {
///     Z,
///     S(Box<Nat>),
/// }
/// use Nat::*;
///
/// spec! {
///     rel even(Nat);
///     even(Z);
///     even(S(S(n))) :- even(n);
/// }
///
/// assert_eq!(generate!("height 1", |n| even(n)).collect::<Vec<_>>(), [Z]);
/// assert_eq!(generate!("height 4", |n| even(n)).count(), 4);
/// assert!(generate!("random", |n| even(n)).take(20).all(|n| holds!(even(n))));
/// ```
pub use pbt_harness_macros::generate;
