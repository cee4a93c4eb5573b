//! Compiles equations and comparisons; those with arithmetic become polynomials.

use super::body::Compiler;
use super::instruction::{Op, Shown, Slot, Source, Template};
use crate::constraint::{Comparison, Monomial, Sum, SumIx, WILDCARD, is_huge};
use crate::fpc::Connective;
use crate::rules::{Operator, Pattern};
use crate::types::{Int, Scalar, TypeIx};

fn is_arithmetic(pattern: &Pattern) -> bool {
    matches!(pattern, Pattern::Arithmetic(..))
}

fn negated(polynomial: Vec<Monomial>) -> impl Iterator<Item = Monomial> {
    polynomial.into_iter().map(|monomial| Monomial {
        coefficient: -monomial.coefficient,
        ..monomial
    })
}

impl Compiler<'_> {
    pub(super) fn equation(&mut self, left: &Pattern, right: &Pattern, ty: TypeIx, equal: bool) {
        let (symbol, comparison) = if equal {
            ("==", Comparison::Zero)
        } else {
            ("!=", Comparison::NotZero)
        };
        if equal {
            self.passes(Connective::Equal);
        }
        let numeric: bool = !equal && self.program.types.scalar(ty).is_some();
        let is_wildcard = |side: &Pattern| matches!(side, Pattern::Variable(it) if self.variables[it.index()].is_wildcard);
        let is_open: bool = !equal && (is_wildcard(left) || is_wildcard(right));
        if !is_open && (numeric || is_arithmetic(left) || is_arithmetic(right)) {
            let sides: [Shown; 2] = [self.operand(left, ty), self.operand(right, ty)];
            return self.compare(sides, symbol, comparison, 0, ty);
        }
        let (left, right): (Template, Template) =
            (self.template(left, ty), self.template(right, ty));
        self.notes.source = Source::Infix(
            Shown::Term(left.clone(), ty),
            symbol,
            Shown::Term(right.clone(), ty),
        );
        self.emit(if equal {
            Op::Unify(left, right)
        } else {
            Op::Differ(self.opened(left), self.opened(right), ty)
        });
    }

    /// A side of a `!=`, with its wildcards in place of their variables.
    fn opened(&self, side: Template) -> Template {
        let mut placed = self.slots.iter().zip(self.variables);
        match side {
            Template::Slot(slot) if placed.any(|(&at, it)| at == slot && it.is_wildcard) => {
                Template::Constant(WILDCARD)
            }
            Template::Node(functor, parts) => {
                let parts = parts.into_iter().map(|part| self.opened(part));
                Template::Node(functor, parts.collect())
            }
            _ => side,
        }
    }

    pub(super) fn less(&mut self, left: &Pattern, right: &Pattern, strict: bool, ty: TypeIx) {
        let symbol: &str = if strict { "<" } else { "<=" };
        match [self.operand(left, ty), self.operand(right, ty)] {
            [Shown::Term(lesser, _), Shown::Term(greater, _)] => {
                self.notes.source = Source::Infix(
                    Shown::Term(lesser.clone(), ty),
                    symbol,
                    Shown::Term(greater.clone(), ty),
                );
                self.emit(Op::Order {
                    lesser,
                    greater,
                    strict,
                    scalar: self.scalar(ty),
                });
            }
            sides => self.compare(sides, symbol, Comparison::AtMostZero, strict.into(), ty),
        }
    }

    /// Makes `slot` the value of `arithmetic`, which must then lie in its type.
    pub(super) fn equate(&mut self, slot: Slot, arithmetic: &Pattern, ty: TypeIx) {
        let sides: [Shown; 2] = [
            Shown::Term(Template::Slot(slot), ty),
            self.operand(arithmetic, ty),
        ];
        self.compare(sides, "==", Comparison::Zero, 0, ty);
    }

    fn scalar(&self, ty: TypeIx) -> Scalar {
        self.program
            .types
            .scalar(ty)
            .expect("rustc lets only scalars be compared")
    }

    /// An expression whose leaves are slots and constants.
    fn operand(&mut self, pattern: &Pattern, ty: TypeIx) -> Shown {
        match pattern {
            Pattern::Arithmetic(operator, left, right, _) => Shown::Arithmetic(
                *operator,
                [self.operand(left, ty), self.operand(right, ty)].into(),
            ),
            Pattern::Constant(_) => Shown::Term(self.template(pattern, ty), ty),
            _ => Shown::Term(Template::Slot(self.in_slot(pattern, ty)), ty),
        }
    }

    /// Compares `left - right + gap` with zero.
    fn compare(
        &mut self,
        [left, right]: [Shown; 2],
        symbol: &'static str,
        comparison: Comparison,
        gap: i32,
        ty: TypeIx,
    ) {
        let mut terms: Vec<Monomial> = self.polynomial(&left);
        terms.extend(negated(self.polynomial(&right)));
        terms.push(Monomial {
            coefficient: gap.into(),
            factors: Vec::new(),
        });
        let mut monomials: Vec<Monomial> = Vec::new();
        for mut term in terms {
            term.factors.sort_unstable();
            match monomials
                .iter_mut()
                .find(|like| like.factors == term.factors)
            {
                Some(like) => like.coefficient += term.coefficient,
                None => monomials.push(term),
            }
        }
        monomials.retain(|monomial| monomial.coefficient != 0 || !monomial.factors.is_empty());
        self.sums.push(Sum {
            monomials,
            comparison,
            scalar: self.scalar(ty),
        });
        self.notes.source = Source::Infix(left, symbol, right);
        self.emit(Op::Sum(SumIx::new(self.sums.len() - 1)));
    }

    fn polynomial(&mut self, expression: &Shown) -> Vec<Monomial> {
        let (operator, sides): (Operator, &[Shown; 2]) = match expression {
            Shown::Arithmetic(operator, sides) => (*operator, sides),
            Shown::Term(Template::Slot(slot), _) => {
                return vec![Monomial {
                    coefficient: Int::ONE,
                    factors: vec![slot.0],
                }];
            }
            Shown::Term(Template::Constant(cell), _) => {
                let coefficient: Int = self
                    .image
                    .int_value(*cell)
                    .expect("a scalar constant is a number");
                return vec![Monomial {
                    coefficient,
                    factors: Vec::new(),
                }];
            }
            Shown::Term(..) => unreachable!("an operand is a slot or a constant"),
        };
        let (left, right): (Vec<Monomial>, Vec<Monomial>) =
            (self.polynomial(&sides[0]), self.polynomial(&sides[1]));
        match operator {
            Operator::Add => left.into_iter().chain(right).collect(),
            Operator::Subtract => left.into_iter().chain(negated(right)).collect(),
            Operator::Multiply => {
                let product = |(a, b): (&Monomial, &Monomial)| Monomial {
                    coefficient: Sum::times(a.coefficient, b.coefficient),
                    factors: [a.factors.as_slice(), &b.factors].concat(),
                };
                let products: Vec<Monomial> = left
                    .iter()
                    .flat_map(|a| right.iter().map(move |b| (a, b)))
                    .map(product)
                    .collect();
                if products
                    .iter()
                    .any(|monomial| is_huge(monomial.coefficient))
                {
                    self.reject("a product of constants in the rules exceeds 2^240".to_owned());
                }
                products
            }
        }
    }
}
