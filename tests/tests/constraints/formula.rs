//! Formulas over three integers: their truth, and their form as a query.

use pbt_core::rules::source::{Goal, Operator, Purpose, Query, Term};
use pbt_core::types::Int;

#[derive(Clone, Debug)]
pub enum Expr {
    Variable(usize),
    Number(Int),
    Arithmetic(Operator, Box<Expr>, Box<Expr>),
}

#[derive(Clone, Debug)]
pub enum Formula {
    Less(Expr, Expr),
    AtMost(Expr, Expr),
    Equal(Expr, Expr),
    Differ(Expr, Expr),
    Within(Expr, Expr, Expr),
    Either(Box<Formula>, Box<Formula>),
}

fn leak<T>(value: T) -> &'static T {
    Box::leak(Box::new(value))
}

impl Expr {
    fn value(&self, values: &[Int]) -> Int {
        match self {
            Self::Variable(variable) => values[*variable],
            Self::Number(number) => *number,
            Self::Arithmetic(operator, a, b) => {
                match (operator, a.value(values), b.value(values)) {
                    (Operator::Add, a, b) => a + b,
                    (Operator::Subtract, a, b) => a - b,
                    (Operator::Multiply, a, b) => a * b,
                }
            }
        }
    }

    fn term(&self) -> Term {
        match self {
            Self::Variable(variable) => Term::Variable(*variable as u32),
            Self::Number(number) if *number < 0 => Term::Negative((-number).as_u128()),
            Self::Number(number) => Term::Natural(number.as_u128()),
            Self::Arithmetic(operator, a, b) => {
                Term::Arithmetic(*operator, leak(a.term()), leak(b.term()))
            }
        }
    }
}

impl Formula {
    pub fn proofs(&self, values: &[Int]) -> usize {
        let value = |expr: &Expr| expr.value(values);
        usize::from(match self {
            Self::Less(a, b) => value(a) < value(b),
            Self::AtMost(a, b) => value(a) <= value(b),
            Self::Equal(a, b) => value(a) == value(b),
            Self::Differ(a, b) => value(a) != value(b),
            Self::Within(it, low, high) => (value(low)..=value(high)).contains(&value(it)),
            Self::Either(a, b) => return a.proofs(values) + b.proofs(values),
        })
    }

    fn goal(&self) -> Goal {
        match self {
            Self::Less(a, b) => Goal::Less(a.term(), b.term(), 0),
            Self::AtMost(a, b) => Goal::AtMost(a.term(), b.term(), 0),
            Self::Equal(a, b) => Goal::Equal(a.term(), b.term(), 0),
            Self::Differ(a, b) => Goal::Differ(a.term(), b.term(), 0),
            Self::Within(it, low, high) => Goal::Within {
                subject: it.term(),
                low: Some(low.term()),
                high: Some(high.term()),
                inclusive: true,
                ty: 0,
            },
            Self::Either(a, b) => Goal::Or(leak(a.goal()), leak(b.goal())),
        }
    }
}

/// The conjunction of the premises, whose first `outputs` variables Rust receives.
pub fn query(premises: &[Formula], outputs: usize) -> Query {
    Query {
        purpose: Purpose::Generate,
        variables: &["x", "y", "z"],
        inputs: &[],
        outputs: &[0, 1, 2][..outputs],
        given: Goal::And(Vec::from_iter(premises.iter().map(Formula::goal)).leak()),
        when: None,
        place: Default::default(),
    }
}
