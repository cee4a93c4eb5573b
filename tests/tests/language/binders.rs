//! Rules about types with `#[term(..)]` attributes.

use pbt_harness::prelude::*;

use crate::common::*;

#[derive(Clone, Debug, PartialEq, Term)]
enum Exp {
    #[term(var)]
    Var(usize),
    Unit,
    App(Box<Exp>, Box<Exp>),
    Lam(#[term(binds)] Box<Exp>),
}
use Exp::*;

#[derive(Debug, PartialEq, Term)]
enum Ty {
    One,
    Arrow(Box<Ty>, Box<Ty>),
}
use Ty::*;

#[derive(Debug, PartialEq, Term)]
enum Ast {
    #[term(var)]
    Var(String),
    Number(u8),
    Let(#[term(name)] String, Box<Ast>, #[term(binds)] Box<Ast>),
    Loop {
        #[term(name)]
        counter: String,
        times: u8,
        #[term(binds)]
        body: Box<Self>,
    },
}

spec! {
    rel wt(Exp, Ty);
    wt(Unit, One);
    wt(Lam(m), Arrow(a, b)) :- forall |x| wt(x, a) => wt(m(x), b);
    wt(App(m, n), b) :- wt(m, Arrow(a, b)), wt(n, a);

    rel instance(fn(Exp) -> Exp, Exp, Exp);
    instance(body, argument, body(argument));

    rel applies(Exp);
    applies(Lam(m)) :- forall |x| m(x) == App(_, _);

    rel step(Ast, Ast);
    step(Ast::Let(value, body), body(value));
    step(Ast::Loop { times, body }, body(Ast::Number(times)));
}

fn lam(body: Exp) -> Exp {
    Lam(Box::new(body))
}

#[test]
fn a_lambda_is_the_body_of_a_binder() {
    assert_eq!(
        all(solve!(|m| m == Lam(|x| Lam(|_| x)))),
        [lam(lam(Var(1)))]
    );
    assert_eq!(
        all(solve!(|m| instance(|x| Lam(|_| x), Unit, m))),
        [lam(Unit)]
    );
    assert!(holds!(wt(Lam(|x| x), Arrow(One, One))));
    assert!(!holds!(wt(Lam(|x| App(x, x)), _)));
}

#[test]
fn a_constant_may_hold_a_binder() {
    #[derive(Debug, PartialEq, Term)]
    enum Level {
        #[term(var)]
        Var(usize),
    }
    #[derive(Debug, PartialEq, Term)]
    struct Scheme(#[term(binds = Level)] Level);
    const IDENTITY: Scheme = Scheme(Level::Var(0));
    assert!(holds!(IDENTITY == Scheme(|x| x)));
}

#[test]
fn a_wildcard_under_forall_may_mention_its_constant() {
    assert!(holds!(applies(Lam(|x| App(x, x)))));
    assert!(!holds!(applies(Lam(|x| x))));
    assert!(!holds!(exists |y: Exp| forall |x| y == x));
}

#[test]
fn name_fields_are_left_out() {
    let body = || Box::new(Ast::Var("x".into()));
    let binding = Ast::Let("x".into(), Box::new(Ast::Number(1)), body());
    let repeat = Ast::Loop {
        counter: "x".into(),
        times: 2,
        body: body(),
    };
    assert_eq!(all(solve!(|next| step(binding, next))), [Ast::Number(1)]);
    assert_eq!(all(solve!(|next| step(repeat, next))), [Ast::Number(2)]);
}

#[test]
fn a_restated_type_has_its_binders_too() {
    mod library {
        #[derive(Debug, PartialEq)]
        pub enum Tm<T> {
            Var(usize),
            Value(T),
            Lam(Box<Tm<T>>),
        }
    }
    use library::Tm;
    spec! {
        extern enum Tm<T> { #[term(var)] Var(usize), Value(T), Lam(#[term(binds)] Box<Tm<T>>) }

        rel open<T>(Tm<T>, T, Tm<T>);
        open(Tm::Lam(body), value, body(Tm::Value(value)));
    }
    assert_eq!(
        all(solve!(|m| open(Tm::Lam(|x| x), 'a', m))),
        [Tm::Value('a')]
    );
}

#[test]
fn a_renamed_constructor_keeps_its_binder() {
    use Ast::{Let as Bind, Loop as Repeat};
    use Exp::Lam as Function;
    assert_eq!(all(solve!(|m| m == Function(|x| x))), [lam(Var(0))]);
    assert_eq!(
        all(solve!(|next| step(Bind(Ast::Number(1), |x| x), next))),
        [Ast::Number(1)]
    );
    assert_eq!(
        all(solve!(|next| step(
            Repeat {
                times: 2,
                body: |x| x
            },
            next
        ))),
        [Ast::Number(2)]
    );
}
