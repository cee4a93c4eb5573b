//! The types and relations that the tests share.

use pbt_harness::prelude::*;

#[derive(Debug, Clone, PartialEq, Term)]
pub enum Tree {
    Leaf,
    Node(Box<Tree>, i32, Box<Tree>),
}

#[derive(Debug, Clone, PartialEq, Term)]
pub enum Exp {
    #[term(var)]
    Var(usize),
    Unit,
    App(Box<Exp>, Box<Exp>),
    Lam(#[term(binds)] Box<Exp>),
}

#[derive(Debug, Clone, PartialEq, Term)]
pub enum Ty {
    One,
    Arrow(Box<Ty>, Box<Ty>),
}

pub use Exp::*;
pub use Tree::*;
pub use Ty::*;

spec! {
    pub rel bst(i32, i32, Tree);
    bst(_, _, Leaf);
    bst(lo, hi, Node(l, k, r)) :- lo < k, k < hi, bst(lo, k, l), bst(k, hi, r);

    pub rel countdown(i64, Vec<i64>);
    countdown(0, []);
    countdown(n, [n, ..rest]) :- n > 0, countdown(n - 1, rest);

    pub rel even(u8);
    even(0);
    even(n + 2) :- even(n);

    pub rel odd_square(u8, u8);
    odd_square(n, square) :- n in 0..8, not(even(n)), if { *n != 3 }, let square = { n * n };

    pub rel closed(Exp);
    closed(App(f, a)) :- closed(f), closed(a);
    closed(Lam(body)) :- forall |x| closed(x) => closed(body(x));

    pub rel ty(Ty);
    ty(One);
    ty(Arrow(a, b)) :- ty(a), ty(b);

    pub rel wt(Exp, Ty);
    wt(Unit, One);
    wt(Lam(m), Arrow(a, b)) :- forall |x| wt(x, a) => wt(m(x), b);
    wt(App(m, n), b) :- ty(a), wt(m, Arrow(a, b)), wt(n, a);

    pub rel beta(Exp, Exp);
    beta(App(Lam(body), a), body(a));
    beta(App(f, a), App(g, a)) :- beta(f, g);
    beta(Lam(m), Lam(n)) :- forall |x| beta(m(x), n(x));

    pub rel twice(rel(Exp, Exp), Exp, Exp, Goal);
    twice(step, a, c, then) :- step(a, b), step(b, c), then;

    pub rel linear(Exp);
    linear(App(f, a)) :- linear(f), linear(a);
    linear(Lam(body)) :- forall |x| linear(x) -o linear(body(x));

    pub rel token(u8);

    pub rel perm(Vec<u8>, Vec<u8>);
    perm([x, ..l], k) :- token(x) -o perm(l, k);
    perm([], [x, ..k]) :- token(x), perm([], k);
    perm([], []);

    /// Takes tokens, some under `bang`, and may drop the rest.
    pub rel spend(Vec<u8>);
    spend([]) :- true || absorb;
    spend([x, ..rest]) :- token(x) || bang((token(x), spend([]))), spend(rest);
}
