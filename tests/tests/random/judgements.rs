//! Typing rules as a textbook has them: with side conditions, no constants, and look-ups that call back.

use pbt_harness::prelude::*;
use pbt_harness::relations::index;

use crate::sample::{assert_within, cases, drawn, share};
use Exp::*;
use Ty::*;

#[derive(Debug, Clone, PartialEq, Term)]
enum Ty {
    Base,
    Arrow(Box<Ty>, Box<Ty>),
    All(Box<Ty>),
}

#[derive(Debug, Clone, Term)]
enum Exp {
    Unit,
    Var(usize),
    Abs(Ty, Box<Exp>),
    TypeAbs(Box<Exp>),
    App(Box<Exp>, Box<Exp>),
    Let(Box<Exp>, Box<Exp>),
}

impl Exp {
    fn count(&self, counts: fn(&Exp) -> bool) -> usize {
        let below = match self {
            Unit | Var(_) => 0,
            Abs(_, body) | TypeAbs(body) => body.count(counts),
            App(left, right) | Let(left, right) => left.count(counts) + right.count(counts),
        };
        below + usize::from(counts(self))
    }
}

spec! {
    /// It refuses `All` right inside `All`.
    rel formed(Ty);
    formed(Base);
    formed(Arrow(a, b)) :- formed(a), formed(b);
    formed(All(a)) :- a != All(_), formed(a);

    rel typed(Vec<Ty>, Exp, Ty);
    typed(g, Var(i), t) :- index(g, i, t);
    typed(g, Abs(a, e), Arrow(a, b)) :- formed(a), typed([a, ..g], e, b);
    typed(g, TypeAbs(e), All(t)) :- typed(g, e, t);
    typed(g, App(f, x), b) :- typed(g, f, Arrow(a, b)), typed(g, x, a);

    /// A definition is checked again at each use, as for let-polymorphism.
    rel bound(Vec<Exp>, usize);
    bound([e, ..g], 0) :- scoped(g, e);
    bound([_, ..g], i + 1) :- bound(g, i);

    rel scoped(Vec<Exp>, Exp);
    scoped(_, Unit);
    scoped(g, Var(i)) :- bound(g, i);
    scoped(g, App(f, x)) :- scoped(g, f), scoped(g, x);
    scoped(g, Let(e, body)) :- scoped(g, e), scoped([e, ..g], body);
}

#[test]
fn a_side_condition_on_types_does_not_starve_applications() {
    let terms = cases!(1000, |e: Exp| typed([], e, _));
    let has_several = |e: &Exp| e.count(|it| matches!(it, App(..))) > 2;
    assert_within(share(drawn(&terms), has_several), 28..=100);
    let is_ill_formed = |e: &Exp| matches!(e, Abs(ty, _) if format!("{ty:?}").contains("All(All"));
    assert!(terms.iter().all(|e| e.count(is_ill_formed) == 0));
}

#[test]
fn a_term_with_no_constant_does_not_end_in_a_tower_of_its_cheapest_rule() {
    let terms = cases!(1000, |e: Exp| typed([], e, _));
    let is_tower = |e: &&Exp| format!("{e:?}").contains(&"TypeAbs(".repeat(8));
    assert_within(drawn(&terms).iter().filter(is_tower).count(), 0..=25);
}

#[test]
fn a_variable_is_a_leaf_though_its_look_up_calls_back() {
    let terms = cases!(1000, |e: Exp| scoped([], e));
    let has_several = |e: &Exp| e.count(|it| matches!(it, Var(_))) > 2;
    assert_within(share(drawn(&terms), has_several), 25..=100);
}

spec! {
    rel of_type(Ty, Exp);
    of_type(Base, e) :- basic(e);
    of_type(All(t), e) :- of_type(t, e);

    rel basic(Exp);
    basic(Unit);
    basic(App(f, x)) :- of_type(Base, f), of_type(Base, x);
}

#[test]
fn a_rule_for_the_least_type_still_grows_its_term() {
    let terms = cases!(1000, |e: Exp| of_type(_, e));
    assert_within(share(drawn(&terms), |e| e.count(|_| true) > 10), 30..=100);
}
