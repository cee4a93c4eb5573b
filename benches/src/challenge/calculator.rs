//! Expressions that divide by zero, though no divisor is a literal zero.

use pbt_harness::prelude::*;
use proptest::prelude::{Strategy, prop_oneof};

use super::{Challenge, counted, proptest};

#[derive(Clone, Debug, PartialEq, Term)]
enum Expr {
    Int(i32),
    Add(Box<Expr>, Box<Expr>),
    Div(Box<Expr>, Box<Expr>),
}
use Expr::*;

spec! {
    rel expr(Expr);
    expr(Int(_));
    expr(Add(a, b)) :- expr(a), expr(b);
    expr(Div(a, b)) :- b != Int(0), expr(a), expr(b);
}

impl Expr {
    fn value(&self) -> Option<i32> {
        match self {
            Int(n) => Some(*n),
            Add(a, b) => Some(a.value()?.wrapping_add(b.value()?)),
            Div(a, b) => Some(a.value()?.wrapping_div(b.value().filter(|&b| b != 0)?)),
        }
    }

    fn has_value(&self) -> bool {
        counted(self.value().is_some())
    }
}

#[pbt_property(given = expr(e))]
#[should_panic]
fn calculator(e: Expr) -> bool {
    e.has_value()
}

fn expressions() -> impl Strategy<Value = Expr> {
    (proptest::num::i32::ANY.prop_map(Int)).prop_recursive(8, 64, 2, |inner| {
        let pairs = (inner.clone(), inner);
        prop_oneof![
            pairs.clone().prop_map(|(a, b)| Add(a.into(), b.into())),
            (pairs.prop_filter("no literal zero", |(_, b)| *b != Int(0)))
                .prop_map(|(a, b)| Div(a.into(), b.into())),
        ]
    })
}

pub(super) static CALCULATOR: Challenge = Challenge {
    name: "calculator",
    hypothesis: Some(341.5),
    best_other: ("elm-test", 440.3),
    is_smallest: |text| {
        [
            "Div(Int(0), Add(Int(0), Int(0)))",
            "Div(Int(0), Div(Int(0), Int(1)))",
        ]
        .contains(&text)
    },
    proptest: |seed| proptest(seed, expressions(), Expr::has_value),
};
