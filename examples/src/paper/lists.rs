//! Lists of natural numbers, and their permutations in linear logic.

use pbt_harness::prelude::*;

/// A natural number in unary.
#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord, Hash, Term)]
pub enum Nat {
    Z,
    S(Box<Nat>),
}
use Nat::*;

impl From<u32> for Nat {
    fn from(number: u32) -> Self {
        (0..number).fold(Z, |smaller, _| S(Box::new(smaller)))
    }
}

spec! {
    pub rel is_nat(Nat);
    is_nat(Z);
    is_nat(S(n)) :- is_nat(n);

    pub rel nlist(Vec<Nat>);
    nlist([]);
    nlist([n, ..rest]) :- is_nat(n), nlist(rest);

    /// The third list is the first, reversed, in front of the second.
    pub rel rev_onto<T>(Vec<T>, Vec<T>, Vec<T>);
    rev_onto([], done, done);
    rev_onto([x, ..rest], done, all) :- rev_onto(rest, [x, ..done], all);

    /// Holds only by hypothesis: an element waiting to be placed.
    pub rel element(Nat);

    /// Assumes each element once, and then must use each once.
    pub rel perm(Vec<Nat>, Vec<Nat>);
    perm([x, ..rest], shuffled) :- element(x) -o perm(rest, shuffled);
    perm([], [x, ..rest]) :- element(x), perm([], rest);
    perm([], []);
}
