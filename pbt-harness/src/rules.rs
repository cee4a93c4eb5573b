//! `spec!` with the manual for it, and the built-in relations.

#[doc(inline)]
pub use pbt_core::rules::{chars, elements, entries};

/// Declares relations and gives their rules.
///
/// ```
/// use pbt_harness::prelude::*;
///
/// #[derive(Term)]
/// enum Tree {
///     Leaf,
///     Node(Box<Tree>, i32, Box<Tree>),
/// }
/// use Tree::*;
///
/// spec! {
///     /// A search tree whose keys lie strictly between the two bounds.
///     rel bst(i32, i32, Tree);
///     bst(_, _, Leaf);
///     bst(lo, hi, Node(l, k, r)) :- lo < k, k < hi, bst(lo, k, l), bst(k, hi, r);
/// }
///
/// assert!(holds!(bst(0, 6, Node(Leaf, 3, Leaf))));
/// assert_eq!(generate!("height 4", |t| bst(0, 4, t)).count(), 15);
/// ```
///
/// # Items
///
/// | Item | Meaning |
/// |---|---|
/// | `rel name(Types);` | a relation; without rules it holds only by hypothesis |
/// | `head :- goal;`, `head;` | a rule, in the same `spec!` as its `rel` |
/// | `#[weight(n)] head ..` | the rule's share, from 1, in weighted random search |
/// | `extern enum ..`, `extern struct ..`, `extern type ..` | a type of another crate: see [`Term`](macro@crate::Term) |
///
/// A relation is a Rust item. It takes `pub`, doc comments and type parameters, and is imported
/// with `use`. It is a struct to rustc, which says so when it cannot find one; a function or
/// variable may have the same name.
///
/// Besides a [`Term`](trait@crate::Term) type, a parameter may be a `Goal`, a relation
/// `rel(A, B)`, or the body of a binder, `fn(A) -> B`. A type of your own named `Goal` is written
/// `self::Goal`.
///
/// # Terms
///
/// Terms read as Rust patterns, in which `Box`, `Rc` and `Arc` are invisible. rustc checks their
/// types. A variable used only once is an error, unless its name starts with `_`.
///
/// | Term | Meaning |
/// |---|---|
/// | `x`, `_` | a variable; one that is used nowhere else |
/// | `1`, `-2.5`, `'c'`, `"text"`, `true`, `i64::MAX` | literals and Rust constants |
/// | `Leaf`, `Node(l, ..)`, `Point { x, .. }`, `(a, b)` | constructors, resolved as in a `match` |
/// | `[a, b]`, `[x, ..rest]` | a `Vec` or `VecDeque`; without `..`, also an array |
/// | `n + 1`, `a - b`, `a * b`, `a / b`, `a % b`, `-a` | exact arithmetic on integers; a zero divisor is no solution |
/// | `a << k`, `a >> k`, `a & mask` | as in Rust |
/// | `n as u8` | the same number in another type; one that does not fit is no solution |
/// | `span.start`, `pair.0`, `xs.len()` | as in Rust, and solved like any other term |
/// | `\|x\| term`, `body(arg)` | the body of a binder; substitution into one |
/// | `beta(..)`, `eta(a, ..)` | a relation, alone or with its first arguments |
/// | any goal | the argument for a `Goal` |
///
/// An applied lower-case name is a variable if the rule also uses it bare or binds it. Otherwise
/// it is a relation.
///
/// # Goals
///
/// | Goal | Meaning |
/// |---|---|
/// | `r(a, b)`, `true`, `false`, `a, b`, `a \|\| b` | atom, truth, falsity, and, or |
/// | `s == t`, `s != t` | unify; do not match, as in `x != Some(_)` |
/// | `<`, `<=`, `>`, `>=`, `x in 0..10`, `c in 'a'..='z'` | constraints; a compound type has the order that `#[derive(Ord)]` would give |
/// | `any(x)` | fill the holes of `x` with any values of their types |
/// | `exists \|x\| g`, `forall \|x\| g` | a new variable; a fresh constant |
/// | `a => g`, `a -o g` | prove `g` with the atom `a` at hand: any number of times; exactly once |
/// | `bang(g)`, `absorb` | prove `g` with no linear hypothesis; consume any that are left |
/// | `not(g)` | `g` has no proof, once the variables it shares are ground |
/// | `if { rust }`, `let y = { rust }` | call Rust, once the variables it reads are ground |
///
/// Quantifiers, `=>` and `-o` bind tightest and nest to the right, then `,`, then `||`.
///
/// A Rust block sees the rule's variables by reference. [`chars`], [`elements`] and [`entries`]
/// relate strings, sets and maps to lists, and [`relations`](crate::relations) has many more.
///
/// ```
/// use pbt_harness::prelude::*;
/// use pbt_harness::relations::all;
///
/// spec! {
///     rel even_numeral(String, u8);
///     even_numeral(text, n) :-
///         chars(text, cs), all(|c| c in '0'..='9', cs), let Some(n) = { text.parse().ok() }, n % 2 == 0;
/// }
///
/// assert_eq!(solve!(|n| even_numeral("42", n)).next(), Some(42));
/// assert!(!holds!(even_numeral("43", _)));
/// ```
pub use pbt_harness_macros::spec;
