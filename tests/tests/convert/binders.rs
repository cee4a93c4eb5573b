use std::collections::BTreeSet;
use std::rc::Rc;

use pbt_harness::prelude::*;
use pbt_tests::panic_message;

#[derive(Debug, PartialEq, Term)]
enum Ty {
    #[term(var)]
    Var(u8),
    All(#[term(binds)] Box<Ty>),
}

#[derive(Debug, PartialEq, Term)]
enum Exp {
    Lam(#[term(binds)] Box<Exp>),
    #[term(var)]
    Var(i32),
    TyLam(#[term(binds = Ty)] Box<Exp>),
    Cast(Box<Exp>, Ty),
}

fn lam(body: Exp) -> Exp {
    Exp::Lam(Box::new(body))
}

fn ty_lam(body: Exp) -> Exp {
    Exp::TyLam(Box::new(body))
}

#[test]
fn each_type_counts_its_own_indices() {
    for (value, ty) in [(0, 0), (0, 2), (1, 1), (1, 2)] {
        let cast = Exp::Cast(Box::new(Exp::Var(value)), Ty::All(Box::new(Ty::Var(ty))));
        assert_round_trips!(Exp: ty_lam(lam(ty_lam(lam(cast)))));
    }
}

#[test]
fn a_dangling_index_is_an_error() {
    for (exp, reason) in [
        (Exp::Var(0), "index 0 lies under no binder"),
        (ty_lam(Exp::Var(0)), "index 0 lies under no binder"),
        (lam(Exp::Var(1)), "index 1 lies under only 1 binder"),
        (lam(Exp::Var(-1)), "index -1 lies under only 1 binder"),
    ] {
        let message = panic_message(move || through_rules!(Exp, exp));
        let expected = format!("dangling variable of type `Exp`: {reason}");
        assert!(message.contains(&expected), "{message}");
    }
}

#[derive(Debug, PartialEq, Eq, PartialOrd, Ord, Term)]
enum Ast {
    #[term(var)]
    Var {
        name: String,
    },
    Fun(#[term(binds)] Box<Ast>, #[term(name)] Rc<str>),
    Let(#[term(name)] String, Box<Ast>, #[term(binds)] Box<Ast>),
    Rec(
        #[term(name)] String,
        #[term(binds)] Box<Ast>,
        #[term(binds)] Box<Ast>,
    ),
    Case(
        #[term(name)] String,
        #[term(binds)] Box<Ast>,
        #[term(name)] String,
        #[term(binds)] Box<Ast>,
    ),
    Split(
        #[term(name)] String,
        #[term(name)] String,
        #[term(binds, binds)] Box<Ast>,
    ),
    Generic(#[term(name)] String, #[term(binds = Kind)] Box<Ast>),
    Typed(Box<Ast>, Kind),
}

#[derive(Debug, PartialEq, Eq, PartialOrd, Ord, Term)]
enum Kind {
    #[term(var)]
    Var(Box<str>),
}

fn var(name: &str) -> Ast {
    Ast::Var { name: name.into() }
}

fn fun(name: &str, body: Ast) -> Ast {
    Ast::Fun(body.into(), name.into())
}

#[test]
fn a_name_means_its_innermost_binder() {
    let ast = |[outer, inner]: [&str; 2]| {
        let body = Ast::Let(inner.into(), var(outer).into(), var(inner).into());
        fun(outer, body)
    };
    assert_eq!(through_rules!(Ast, ast(["n", "n"])), ast(["x", "y"]));
    assert_eq!(through_rules!(Ast, ast(["y", "x"])), ast(["x", "y"]));
}

#[test]
fn a_shadowed_name_comes_back() {
    let ast = |[outer, inner, last]: [&str; 3]| {
        let value = fun(inner, var(inner));
        fun(
            outer,
            Ast::Let(last.into(), value.into(), var(outer).into()),
        )
    };
    let decoded = through_rules!(Ast, ast(["n", "n", "m"]));
    assert_eq!(decoded, ast(["x", "y", "y"]));
}

#[test]
fn names_pair_with_binders() {
    let rec = |f: &str| Ast::Rec(f.into(), var(f).into(), var(f).into());
    assert_eq!(through_rules!(Ast, rec("f")), rec("x"));
    let case = |l: &str, r: &str| Ast::Case(l.into(), var(l).into(), r.into(), var(r).into());
    assert_eq!(through_rules!(Ast, case("l", "r")), case("x", "x"));
    let split = |a: &str, b: &str, used| Ast::Split(a.into(), b.into(), var(used).into());
    assert_eq!(
        through_rules!(Ast, split("a", "b", "a")),
        split("x", "y", "x")
    );
    assert_eq!(
        through_rules!(Ast, split("a", "a", "a")),
        split("x", "y", "y")
    );
}

#[test]
fn each_type_has_its_own_names() {
    let ast = |value: &str, kind: &str| {
        let typed = Ast::Typed(var(value).into(), Kind::Var(kind.into()));
        fun(value, Ast::Generic(kind.into(), typed.into()))
    };
    assert_eq!(through_rules!(Ast, ast("n", "n")), ast("x", "a"));
}

#[test]
fn a_dangling_name_is_an_error() {
    let in_own_value = Ast::Let("n".into(), var("n").into(), var("n").into());
    let other_branch = Ast::Case("n".into(), var("n").into(), "m".into(), var("n").into());
    for ast in [var("n"), in_own_value, other_branch] {
        let message = panic_message(move || through_rules!(Ast, ast));
        assert!(message.contains("\"n\" lies under no binder"), "{message}");
    }
}

#[test]
fn keys_that_differ_only_in_names_are_an_error() {
    let set = BTreeSet::from([fun("a", var("a")), fun("b", var("b"))]);
    let message = panic_message(move || through_rules!(BTreeSet<Ast>, set));
    assert!(message.contains("two keys"), "{message}");
}

#[derive(Debug, PartialEq, Term)]
enum Over<V> {
    #[term(var)]
    Var(V),
    Lam(#[term(name)] String, #[term(binds)] Box<Over<V>>),
}

#[test]
fn the_kind_of_variable_may_be_a_parameter() {
    assert_round_trips!(Over<u8>: Over::Lam("x".into(), Over::Var(0).into()));
    assert_round_trips!(Over<String>: Over::Lam("x".into(), Over::Var("x".into()).into()));
}

spec! {
    rel wraps_body(Ast, Ast);
    wraps_body(Ast::Fun(before), Ast::Fun(after)) :- forall |x| exists |body| exists |wrapped|
        (body == before(x), let wrapped = { wrap(body) }, after(x) == wrapped);
}

fn wrap(body: &Ast) -> Ast {
    let Ast::Var { name } = body else {
        panic!("no variable");
    };
    fun("unused", var(name))
}

#[test]
fn rust_code_sees_fresh_constants_as_free_variables() {
    let identity = fun("n", var("n"));
    let results: Vec<Ast> = solve!(|after| wraps_body(identity, after)).collect();
    assert_eq!(results, [fun("x", fun("y", var("x")))]);
}
