//! Relations that several subjects use.

use pbt_harness::prelude::*;

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Term)]
pub enum Nat {
    Z,
    S(Box<Nat>),
}
pub use Nat::*;

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Term)]
pub enum Exp {
    #[term(var)]
    Var(usize),
    App(Box<Exp>, Box<Exp>),
    Lam(#[term(binds)] Box<Exp>),
    Unit,
}
pub use Exp::*;

spec! {
    pub rel nat(Nat);
    nat(Z);
    nat(S(n)) :- nat(n);

    pub rel nats(Vec<Nat>);
    nats([]);
    nats([n, ..rest]) :- nat(n), nats(rest);

    pub rel closed(Exp);
    closed(App(f, a)) :- closed(f), closed(a);
    closed(Lam(body)) :- forall |x| closed(x) => closed(body(x));
    closed(Unit);
}
