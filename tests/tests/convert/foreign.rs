use std::cmp::Ordering;
use std::collections::BTreeMap;
use std::num::Wrapping;
use std::ops::{Bound, ControlFlow, Range, RangeFull};

use pbt_harness::prelude::*;

/// Stands for a crate that knows nothing of rules.
mod library {
    #[derive(Debug, PartialEq)]
    pub enum Exp {
        Var(String),
        Lam(String, Box<Exp>),
        Compare(std::cmp::Ordering),
    }
}

spec! {
    extern enum std::cmp::Ordering { Less, Equal, Greater }
    extern enum Bound<T> { Included(T), Excluded(T), Unbounded }
    extern enum ::std::ops::ControlFlow<B, C> where B: Copy { Break(B), Continue(C) }
    extern struct Range<T> { start: T, end: T }
    extern struct Wrapping<T>(T);
    extern struct RangeFull;
    extern enum library::Exp {
        #[term(var)] Var(String),
        Lam(#[term(name)] String, #[term(binds)] Box<Self>),
        Compare(Ordering),
    }
}

#[test]
fn restated_types() {
    assert_round_trips!(Ordering: Ordering::Less, Ordering::Equal, Ordering::Greater);
    assert_round_trips!(Bound<u8>: Bound::Included(1), Bound::Excluded(1), Bound::Unbounded);
    assert_round_trips!(ControlFlow<u8, i8>: ControlFlow::Break(1), ControlFlow::Continue(1));
    assert_round_trips!((Range<u8>, Wrapping<u8>, RangeFull): (1..2, Wrapping(3), ..));
}

#[derive(Debug, PartialEq, Term)]
struct Mixed<T> {
    table: BTreeMap<Ordering, Vec<Bound<T>>>,
    #[term(name)]
    parameter: String,
    #[term(binds = library::Exp)]
    body: library::Exp,
}

#[test]
fn restated_types_inside_others() {
    use library::Exp;
    let table = || [(Ordering::Less, vec![Bound::Included(Ordering::Equal)])].into();
    let mixed = |body| Mixed {
        table: table(),
        parameter: "x".into(),
        body: Exp::Lam("y".into(), Box::new(body)),
    };
    assert_round_trips!(Mixed<Ordering>:
        mixed(Exp::Var("x".into())), mixed(Exp::Compare(Ordering::Less)));
}
