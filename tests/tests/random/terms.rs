//! Well-typed lambda terms that use their variables.

use pbt_harness::prelude::*;

use crate::{assert_reaches, ten};

#[derive(Debug, Clone, PartialEq, Term)]
enum Ty {
    Base,
    Arrow(Box<Ty>, Box<Ty>),
}
use Ty::*;

#[derive(Debug, Term)]
enum Exp {
    #[term(var)]
    Var(usize),
    /// A variable as first-order rules see it.
    Index(usize),
    Unit,
    Lam(Ty, #[term(binds)] Box<Exp>),
    Abs(Ty, Box<Exp>),
    App(Box<Exp>, Box<Exp>),
}
use Exp::*;

spec! {
    rel typed(Exp, Ty);
    typed(Unit, Base);
    typed(Lam(a, m), Arrow(a, b)) :- forall |x| typed(x, a) => typed(m(x), b);
    typed(App(m, n), b) :- typed(m, Arrow(a, b)), typed(n, a);

    rel pure(Exp, Ty);
    pure(Lam(a, m), Arrow(a, b)) :- forall |x| pure(x, a) => pure(m(x), b);
    pure(App(m, n), b) :- pure(m, Arrow(a, b)), pure(n, a);

    rel nth(Vec<Ty>, usize, Ty);
    nth([a, .._], 0, a);
    nth([_, ..rest], n + 1, a) :- nth(rest, n, a);

    rel typed_in(Vec<Ty>, Exp, Ty);
    typed_in(_, Unit, Base);
    typed_in(g, Index(n), a) :- nth(g, n, a);
    typed_in(g, Abs(a, m), Arrow(a, b)) :- typed_in([a, ..g], m, b);
    typed_in(g, App(m, n), b) :- typed_in(g, m, Arrow(a, b)), typed_in(g, n, a);

    rel is_ty(Ty);
    is_ty(Base);
    is_ty(Arrow(a, b)) :- is_ty(a), is_ty(b);

    rel type_first(Exp, Ty);
    type_first(Unit, Base);
    type_first(Lam(a, m), Arrow(a, b)) :- forall |x| type_first(x, a) => type_first(m(x), b);
    type_first(App(m, n), b) :- is_ty(a), type_first(m, Arrow(a, b)), type_first(n, a);
}

impl Exp {
    fn type_in(&self, context: &[Ty]) -> Option<Ty> {
        match self {
            Var(index) | Index(index) => context.iter().nth_back(*index).cloned(),
            Unit => Some(Base),
            Lam(a, body) | Abs(a, body) => {
                let b = body.type_in(&[context, std::slice::from_ref(a)].concat())?;
                Some(Arrow(a.clone().into(), b.into()))
            }
            App(m, n) => match m.type_in(context)? {
                Arrow(a, b) if n.type_in(context)? == *a => Some(*b),
                _ => None,
            },
        }
    }

    fn count(&self, wanted: fn(&Exp) -> bool) -> usize {
        usize::from(wanted(self))
            + match self {
                Lam(_, body) | Abs(_, body) => body.count(wanted),
                App(m, n) => m.count(wanted) + n.count(wanted),
                _ => 0,
            }
    }
}

#[track_caller]
fn assert_large_with_variables(terms: &[Exp]) {
    assert_reaches(terms, 100, |m| m.type_in(&[]).map(|_| m.count(|_| true)));
    assert_reaches(terms, 10, |m| {
        Some(m.count(|part| matches!(part, Var(_) | Index(_))))
    });
    assert_reaches(terms, 10, |m| Some(m.count(|part| matches!(part, App(..)))));
}

#[test]
fn terms_of_any_type() {
    assert_large_with_variables(&ten!("sized 120..=120", |m| typed(m, _)));
}

#[test]
fn the_types_in_a_large_term_do_not_explode() {
    for term in generate!("sized 1000..=1000", |m| typed(m, _))
        .seed(1)
        .take(10)
    {
        assert!(term.count(|_| true) > 800);
        assert!(format!("{term:?}").matches("Arrow").count() <= 128_000);
    }
}

#[test]
fn terms_of_a_given_type() {
    assert_large_with_variables(&ten!("sized 120..=120", |m| typed(m, Base)));
}

#[test]
fn terms_with_no_constants() {
    assert_large_with_variables(&ten!("sized 120..=120", |m| pure(m, _)));
}

#[test]
fn terms_with_no_constants_of_a_given_type() {
    assert_large_with_variables(&ten!("sized 120..=120", |m| pure(m, Arrow(Base, Base))));
}

#[test]
fn terms_with_an_explicit_context() {
    assert_large_with_variables(&ten!("sized 250..=250", |m| typed_in([], m, _)));
}

#[test]
fn terms_whose_argument_types_are_chosen_first() {
    assert_large_with_variables(&ten!("sized 300..=300", |m| type_first(m, Base)));
}

#[derive(Debug, Term)]
enum Named {
    Name(String),
    Nil,
    Fun(String, Ty, Box<Named>),
    Call(Box<Named>, Box<Named>),
}
use Named::*;

spec! {
    rel bound(Vec<(String, Ty)>, String, Ty);
    bound([(x, a), .._], x, a);
    bound([(y, _), ..rest], x, a) :- x != y, bound(rest, x, a);

    rel named(Vec<(String, Ty)>, Named, Ty);
    named(_, Nil, Base);
    named(g, Name(x), a) :- bound(g, x, a);
    named(g, Fun(x, a, m), Arrow(a, b)) :- named([(x, a), ..g], m, b);
    named(g, Call(m, n), b) :- named(g, m, Arrow(a, b)), named(g, n, a);
}

impl Named {
    /// `None` if a name has no binder.
    fn indexed(&self, scope: &[&String]) -> Option<Exp> {
        Some(match self {
            Name(x) => Index(scope.iter().rev().position(|&y| x == y)?),
            Nil => Unit,
            Fun(x, a, m) => Abs(a.clone(), m.indexed(&[scope, &[x]].concat())?.into()),
            Call(m, n) => App(m.indexed(scope)?.into(), n.indexed(scope)?.into()),
        })
    }
}

#[test]
fn terms_whose_variables_are_strings() {
    let terms = ten!("sized 300..=300", |m| named([], m, _));
    let terms: Vec<Exp> = terms.iter().map(|m| m.indexed(&[]).unwrap()).collect();
    assert_large_with_variables(&terms);
}

#[pbt_property(given = named([], m, _), seed = 1)]
fn named_terms_are_typed(m: Named) -> bool {
    m.indexed(&[]).and_then(|m| m.type_in(&[])).is_some()
}

#[derive(Debug, Clone, Copy, Term)]
enum Sort {
    Number,
    Truth,
}

#[derive(Debug, Clone, Term)]
enum Formula {
    Literal(Sort),
    Local(usize),
    Let(Box<Formula>, Box<Formula>),
}

impl Formula {
    fn nodes(&self) -> usize {
        match self {
            Formula::Let(bound, body) => 1 + bound.nodes() + body.nodes(),
            _ => 1,
        }
    }
}

spec! {
    rel sorted_as(Vec<Sort>, Formula, Sort);
    sorted_as(_, Formula::Literal(sort), sort);
    sorted_as(locals, Formula::Local(at), sort) :- pbt_harness::relations::index(locals, at, sort);
    sorted_as(locals, Formula::Let(bound, body), sort) :-
        sorted_as(locals, bound, own), sorted_as([own, ..locals], body, sort);
}

#[test]
fn some_terms_with_a_context_are_large() {
    let formulas = crate::sample::cases!(1_000, |formula: Formula| sorted_as([], formula, _));
    assert!(formulas.iter().filter(|it| it.nodes() >= 100).count() >= 15);
}
