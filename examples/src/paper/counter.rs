//! Call-by-name and call-by-value for a lambda calculus with one counter, which is a linear
//! hypothesis. The third argument of a strategy is the goal to go on with.

use pbt_harness::prelude::*;

use super::lambda::Exp::{self, *};

spec! {
    rel is_int(i64);
    is_int(-1);
    is_int(0);
    is_int(42);

    pub rel is_prog(Exp);
    is_prog(Cst(n)) :- is_int(n);
    is_prog(Get);
    is_prog(Set(n)) :- is_int(n);
    is_prog(App(f, a)) :- is_prog(f), is_prog(a);
    is_prog(Lam(body)) :- forall |x| is_prog(x) => is_prog(body(x));

    rel value(Exp);
    value(Unit);
    value(Cst(_));
    value(Lam(_));

    rel counter(i64);

    pub rel cbn(Exp, Exp, Goal);
    cbn(v, v, k) :- value(v), k;
    cbn(Get, Cst(c), k) :- counter(c), counter(c) -o k;
    cbn(Set(c), Unit, k) :- counter(_), counter(c) -o k;
    cbn(App(f, a), v, k) :- cbn(f, Lam(body), cbn(body(a), v, k));

    pub rel cbv(Exp, Exp, Goal);
    cbv(v, v, k) :- value(v), k;
    cbv(Get, Cst(c), k) :- counter(c), counter(c) -o k;
    cbv(Set(c), Unit, k) :- counter(_), counter(c) -o k;
    cbv(App(f, a), v, k) :- cbv(f, Lam(body), cbv(a, u, cbv(body(u), v, k)));

    /// The value of a program under a strategy, with the counter at 0.
    pub rel eval(rel(Exp, Exp, Goal), Exp, Exp);
    eval(strategy, m, v) :- counter(0) -o strategy(m, v, absorb);
}
