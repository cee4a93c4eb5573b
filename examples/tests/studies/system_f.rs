//! Well-typed System F terms, with two kinds of binder, against substitution in plain Rust.

use pbt_harness::prelude::*;

#[derive(Debug, Clone, Term)]
enum Ty {
    #[term(var)]
    Param(usize),
    One,
    Arrow(Box<Ty>, Box<Ty>),
    All(#[term(binds)] Box<Ty>),
}
use Ty::*;

#[derive(Debug, Clone, Term)]
enum Exp {
    #[term(var)]
    Var(usize),
    Unit,
    Lam(Ty, #[term(binds)] Box<Exp>),
    App(Box<Exp>, Box<Exp>),
    TyLam(#[term(binds = Ty)] Box<Exp>),
    TyApp(Box<Exp>, Ty),
}
use Exp::*;

spec! {
    rel wt(Exp, Ty);
    wt(Unit, One);
    wt(Lam(a, m), Arrow(a, b)) :- forall |x| wt(x, a) => wt(m(x), b);
    wt(App(m, n), b) :- wt(m, Arrow(a, b)), wt(n, a);
    wt(TyLam(m), All(t)) :- forall |a| wt(m(a), t(a));
    wt(TyApp(m, a), t(a)) :- wt(m, All(t));
}

/// How many binders of each kind lie above a variable.
#[derive(Clone, Copy, Default)]
struct Depth {
    terms: usize,
    types: usize,
}

impl Ty {
    /// Replaces each variable, given its index and the binders above it.
    fn map(&self, depth: usize, replace: &dyn Fn(usize, usize) -> Ty) -> Ty {
        match self {
            Param(index) => replace(*index, depth),
            One => One,
            Arrow(from, to) => Arrow(
                from.map(depth, replace).into(),
                to.map(depth, replace).into(),
            ),
            All(body) => All(body.map(depth + 1, replace).into()),
        }
    }

    fn shifted(&self, by: usize) -> Ty {
        self.map(0, &|index, depth| {
            Param(if index < depth { index } else { index + by })
        })
    }
}

impl Exp {
    fn map(
        &self,
        depth: Depth,
        term: &dyn Fn(usize, Depth) -> Exp,
        ty: &dyn Fn(usize, usize) -> Ty,
    ) -> Exp {
        let inside = |part: &Exp, depth| Box::new(part.map(depth, term, ty));
        match self {
            Var(index) => term(*index, depth),
            Unit => Unit,
            Lam(a, body) => Lam(
                a.map(depth.types, ty),
                inside(
                    body,
                    Depth {
                        terms: depth.terms + 1,
                        ..depth
                    },
                ),
            ),
            App(m, n) => App(inside(m, depth), inside(n, depth)),
            TyLam(body) => TyLam(inside(
                body,
                Depth {
                    types: depth.types + 1,
                    ..depth
                },
            )),
            TyApp(m, a) => TyApp(inside(m, depth), a.map(depth.types, ty)),
        }
    }

    fn shifted(&self, by: Depth) -> Exp {
        self.map(
            Depth::default(),
            &|index, depth| {
                Var(if index < depth.terms {
                    index
                } else {
                    index + by.terms
                })
            },
            &|index, depth| {
                Param(if index < depth {
                    index
                } else {
                    index + by.types
                })
            },
        )
    }

    /// Reduces every redex once, inner ones first. `moved` puts an argument under binders.
    fn develop(&self, moved: fn(&Exp, Depth) -> Exp) -> Exp {
        match self {
            Var(_) | Unit => self.clone(),
            Lam(a, body) => Lam(a.clone(), body.develop(moved).into()),
            TyLam(body) => TyLam(body.develop(moved).into()),
            App(m, n) => match (m.develop(moved), n.develop(moved)) {
                (Lam(_, body), argument) => {
                    let term = |index: usize, depth: Depth| match index == depth.terms {
                        true => moved(&argument, depth),
                        false => Var(index - usize::from(index > depth.terms)),
                    };
                    body.map(Depth::default(), &term, &|index, _| Param(index))
                }
                (m, n) => App(m.into(), n.into()),
            },
            TyApp(m, a) => match m.develop(moved) {
                TyLam(body) => {
                    let ty = |index: usize, depth: usize| match index == depth {
                        true => a.shifted(depth),
                        false => Param(index - usize::from(index > depth)),
                    };
                    body.map(Depth::default(), &|index, _| Var(index), &ty)
                }
                m => TyApp(m.into(), a.clone()),
            },
        }
    }
}

#[pbt_property(given = wt(m, a))]
fn reduction_preserves_types(m: Exp, a: Ty) -> bool {
    let reduct = m.develop(Exp::shifted);
    holds!(wt(reduct, a))
}

/// The planted bug: an argument's type variables are captured by the type binders it moves under.
#[pbt_property(given = wt(m, a), cases = 20_000, seed = 1)]
#[should_panic(expected = "has no proof")]
fn capturing_reduction_preserves_types(m: Exp, a: Ty) -> bool {
    let reduct = m.develop(|argument, depth| argument.shifted(Depth { types: 0, ..depth }));
    holds!(wt(reduct, a))
}
