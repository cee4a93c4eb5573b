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
    /// `None` if it has no value in the type with these limits.
    fn value(&self, values: &[Int], limits @ [least, greatest]: [Int; 2]) -> Option<Int> {
        let (operator, a, b) = match self {
            Self::Variable(variable) => return Some(values[*variable]),
            Self::Number(number) => return Some(*number),
            Self::Arithmetic(operator, a, b) => {
                (operator, a.value(values, limits)?, b.value(values, limits)?)
            }
        };
        let fitting = |value: Int| Some(value).filter(|it| (least..=greatest).contains(it));
        let count = greatest - least + 1;
        let shift = || (0..count.trailing_zeros()).find(|&bits| b == Int::from(bits));
        let doubled = |value: Int| (2 * value - least).rem_euclid(count) + least;
        Some(match operator {
            Operator::Add => a + b,
            Operator::Subtract => a - b,
            Operator::Multiply => a * b,
            Operator::Divide => a.checked_div(b)?,
            Operator::Remainder => a.checked_rem(b)?,
            Operator::ShiftLeft => (0..shift()?).fold(fitting(a)?, |value, _| doubled(value)),
            Operator::ShiftRight => a.div_euclid(Int::from(2).pow(shift()?)),
            Operator::And => fitting(a)? & fitting(b)?,
            Operator::Convert => fitting(a)?,
        })
    }

    fn term(&self) -> Term {
        match self {
            Self::Variable(variable) => Term::Variable(*variable as u32),
            Self::Number(number) if *number < 0 => Term::Negative((-number).as_u128()),
            Self::Number(number) => Term::Natural(number.as_u128()),
            Self::Arithmetic(Operator::Convert, a, _) => Term::Convert(leak(a.term()), 0),
            Self::Arithmetic(operator @ (Operator::ShiftLeft | Operator::ShiftRight), a, b) => {
                Term::Shift(*operator, leak(a.term()), leak(b.term()), 0)
            }
            Self::Arithmetic(operator, a, b) => {
                Term::Arithmetic(*operator, leak(a.term()), leak(b.term()))
            }
        }
    }
}

impl Formula {
    pub fn proofs(&self, values: &[Int], limits: [Int; 2]) -> usize {
        let holds = |a: &Expr, sign: fn(&Int, &Int) -> bool, b: &Expr| {
            let sides = a.value(values, limits).zip(b.value(values, limits));
            sides.is_some_and(|(a, b)| sign(&a, &b))
        };
        usize::from(match self {
            Self::Less(a, b) => holds(a, Int::lt, b),
            Self::AtMost(a, b) => holds(a, Int::le, b),
            Self::Equal(a, b) => holds(a, Int::eq, b),
            Self::Differ(a, b) => holds(a, Int::ne, b),
            Self::Within(it, low, high) => holds(low, Int::le, it) && holds(it, Int::le, high),
            Self::Either(a, b) => return a.proofs(values, limits) + b.proofs(values, limits),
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
