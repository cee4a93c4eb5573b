//! The lambda calculus: closed, linear and typed terms, and their reductions.

use pbt_harness::prelude::*;

/// A term, with de Bruijn indices. The last three constructors are for the counter's language.
#[derive(Debug, Clone, PartialEq, Eq, Hash, Term)]
pub enum Exp {
    #[term(var)]
    Var(usize),
    App(Box<Exp>, Box<Exp>),
    Lam(#[term(binds)] Box<Exp>),
    Unit,
    Cst(i64),
    Get,
    Set(i64),
}
use Exp::*;

/// A simple type.
#[derive(Debug, Clone, PartialEq, Eq, Hash, Term)]
pub enum Ty {
    One,
    Arrow(Box<Ty>, Box<Ty>),
}
use Ty::*;

spec! {
    /// A closed term of the pure calculus.
    pub rel is_exp(Exp);
    is_exp(App(f, a)) :- is_exp(f), is_exp(a);
    is_exp(Lam(body)) :- forall |x| is_exp(x) => is_exp(body(x));

    /// A closed term that uses each variable exactly once.
    pub rel is_lexp(Exp);
    is_lexp(App(f, a)) :- is_lexp(f), is_lexp(a);
    is_lexp(Lam(body)) :- forall |x| is_lexp(x) -o is_lexp(body(x));

    pub rel beta(Exp, Exp);
    beta(App(Lam(body), a), body(a));
    beta(App(f, a), App(g, a)) :- beta(f, g);
    beta(App(f, a), App(f, b)) :- beta(a, b);
    beta(Lam(m), Lam(n)) :- forall |x| beta(m(x), n(x));

    pub rel parallel(Exp, Exp);
    parallel(App(Lam(m), a), reduct) :- exists |n| (
        forall |x| parallel(x, x) => parallel(m(x), n(x)),
        parallel(a, b),
        reduct == n(b)
    );
    parallel(App(f, a), App(g, b)) :- parallel(f, g), parallel(a, b);
    parallel(Lam(m), Lam(n)) :- forall |x| parallel(x, x) => parallel(m(x), n(x));

    /// The two terms are equal, or one step of the relation takes each to the same term.
    pub rel joinable(rel(Exp, Exp), Exp, Exp);
    joinable(_, m, m);
    joinable(step, m, n) :- step(m, p), step(n, p);

    pub rel is_ty(Ty);
    is_ty(One);
    is_ty(Arrow(a, b)) :- is_ty(a), is_ty(b);

    pub rel wt(Exp, Ty);
    wt(Unit, One);
    wt(Lam(m), Arrow(a, b)) :- forall |x| wt(x, a) => wt(m(x), b);
    wt(App(m, n), b) :- wt(m, Arrow(a, b)), wt(n, a);

    /// Eta reduction at a type, for functions and for unit.
    pub rel eta(Ty, Exp, Exp);
    eta(Arrow(a, b), Lam(|x| App(m, x)), m) :- wt(m, Arrow(a, b));
    eta(One, m, Unit) :- wt(m, One);
    eta(b, App(m, n), App(p, n)) :- eta(Arrow(a, b), m, p), wt(n, a);
    eta(b, App(m, n), App(m, p)) :- eta(a, n, p), wt(m, Arrow(a, b));
    eta(Arrow(a, b), Lam(m), Lam(n)) :- forall |x| wt(x, a) => eta(b, m(x), n(x));
}
