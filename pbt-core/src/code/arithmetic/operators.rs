//! Says each operator with polynomials, over hidden variables that its operands determine.
//!
//! `a % 8` is `r`, where `a == 8 * q + r`. So it is solved like any other equation, and adds no
//! choice to a proof.

use super::polynomial::Polynomial;
use crate::code::body::Compiler;
use crate::code::instruction::{Op, Slot, Source, Template};
use crate::constraint::{Bitwise, Comparison, Sum, SumIx, is_huge};
use crate::lean::Each;
use crate::rules::Operator;
use crate::types::{Int, Scalar, TypeIx};

const WIDEST: [Scalar; 2] = [
    Scalar::Integer {
        signed: false,
        bits: 128,
    },
    Scalar::Integer {
        signed: true,
        bits: 128,
    },
];

pub(super) enum Expression {
    /// A slot or a constant.
    Leaf(Template, TypeIx),
    Operation(Operator, Box<[Expression; 2]>, TypeIx),
    /// An operation that an earlier goal keeps between these limits.
    Ranged(Box<Expression>, [Int; 2]),
}

/// The constraints of one comparison.
pub(super) struct Calculation<'c, 'a> {
    compiler: &'c mut Compiler<'a>,
    source: Source,
    /// The type of the comparison, which its constraints give to any variable that has none yet.
    scalar: Scalar,
    /// The variables that a mask has split, each with the sum of its fields.
    splits: Vec<(Slot, Polynomial)>,
}

fn number(value: impl Into<Int>) -> Polynomial {
    Polynomial::constant(value)
}

fn holds(scalar: Scalar, [low, high]: [Int; 2]) -> bool {
    let has_gap: bool = scalar == Scalar::Char && high > Int::from(u8::MAX);
    scalar.contains(low) && scalar.contains(high) && !has_gap
}

fn bits(scalar: Scalar) -> u32 {
    match scalar {
        Scalar::Integer { bits, .. } => bits.into(),
        _ => unreachable!("the linker lets only integers be computed with"),
    }
}

impl<'c, 'a> Calculation<'c, 'a> {
    pub(super) fn new(compiler: &'c mut Compiler<'a>, source: Source, ty: TypeIx) -> Self {
        let scalar: Option<Scalar> = compiler.program.types.scalar(ty);
        Self {
            compiler,
            source,
            scalar: scalar.expect("only scalars are computed with"),
            splits: Vec::new(),
        }
    }

    fn scalar_of(&self, ty: TypeIx) -> Scalar {
        let scalar: Option<Scalar> = self.compiler.program.types.scalar(ty);
        scalar.expect("only scalars are computed with")
    }

    pub(super) fn value(&mut self, expression: &Expression) -> Polynomial {
        let (operator, operands, ty) = match *expression {
            Expression::Leaf(ref term, ty) => return self.leaf(term, self.scalar_of(ty)),
            Expression::Ranged(ref inner, limits) => return self.value(inner).within(limits),
            Expression::Operation(operator, ref operands, ty) => (operator, operands, ty),
        };
        let scalar: Scalar = self.scalar_of(ty);
        let [left, right]: [Polynomial; 2] = operands.each_ref().each(|it| self.value(it));
        let value: Polynomial = match operator {
            Operator::Add => left + right,
            Operator::Subtract => left - right,
            Operator::Multiply => left * right,
            Operator::Divide | Operator::Remainder => {
                let divisor: Option<Int> = right.as_constant().filter(|&it| it > 0);
                let (quotient, remainder): (Polynomial, Polynomial) = self.divide(left, right);
                // Intervals know nothing of a difference, so they would find these only by counting.
                if let (Expression::Ranged(_, [low, high]), Some(divisor)) = (&operands[0], divisor)
                {
                    self.at_most(number(low / divisor), quotient.clone());
                    self.at_most(quotient.clone(), number(high / divisor));
                }
                match operator {
                    Operator::Divide => quotient,
                    _ => remainder,
                }
            }
            Operator::ShiftLeft => self.shift_left(left, right, scalar),
            Operator::ShiftRight => self.shift_right(left, right, scalar),
            Operator::And => self.and(left, right, scalar),
            Operator::Convert => self.fit(left, scalar),
        };
        self.refuse_huge(&value);
        value
    }

    fn leaf(&mut self, term: &Template, scalar: Scalar) -> Polynomial {
        match *term {
            Template::Slot(slot) => {
                if scalar != self.scalar {
                    self.compiler.emit(Op::Domain(term.clone(), scalar));
                }
                Polynomial::variable(slot, scalar.range().into())
            }
            Template::Constant(cell) => {
                let value: Option<Int> = self.compiler.image.int_value(cell);
                number(value.expect("a scalar constant is a number"))
            }
            _ => unreachable!("a leaf is a slot or a constant"),
        }
    }

    fn refuse_huge(&mut self, polynomial: &Polynomial) {
        if polynomial
            .monomials
            .iter()
            .any(|it| is_huge(it.coefficient))
        {
            let message: &str = "a product of constants in the rules exceeds 2^240";
            self.compiler.reject(message.to_owned());
        }
    }

    /// Compares the polynomial with zero.
    pub(super) fn require(&mut self, mut polynomial: Polynomial, comparison: Comparison) {
        if comparison == Comparison::Zero {
            // In `flags & 5 == flags` the fields then cancel.
            for (slot, fields) in &self.splits {
                polynomial = polynomial.substitute(*slot, fields);
            }
        }
        self.post(polynomial, comparison, None);
    }

    fn post(&mut self, polynomial: Polynomial, comparison: Comparison, bitwise: Option<Bitwise>) {
        self.refuse_huge(&polynomial);
        let compiler: &mut Compiler<'_> = self.compiler;
        let sum: Sum = Sum::new(polynomial.monomials, comparison, self.scalar, bitwise);
        compiler.sums.push(sum);
        compiler.notes.source = self.source.clone();
        compiler.emit(Op::Sum(SumIx::new(compiler.sums.len() - 1)));
    }

    fn equal(&mut self, left: Polynomial, right: Polynomial) {
        self.require(left - right, Comparison::Zero);
    }

    fn at_most(&mut self, left: Polynomial, right: Polynomial) {
        self.require(left - right, Comparison::AtMostZero);
    }

    /// `0 <= value < end`.
    fn below(&mut self, value: &Polynomial, end: Polynomial) {
        self.at_most(number(0), value.clone());
        self.at_most(value.clone() + number(1), end);
    }

    fn relate(&mut self, bitwise: Bitwise) {
        let mention = |offset: u32| Polynomial::variable(Slot(offset), [Int::ZERO; 2]);
        let variables = bitwise.variables().into_iter().map(mention);
        let sum: Polynomial = variables.fold(number(0), |sum, variable| sum + variable);
        self.post(sum.clone() - sum, Comparison::AtMostZero, Some(bitwise));
    }

    /// Leaves the goal without a proof.
    fn undefined(&mut self) -> Polynomial {
        self.equal(number(0), number(1));
        number(0)
    }

    fn variable(&mut self, scalar: Scalar) -> (Slot, Polynomial) {
        let slot: Slot = self.compiler.reserve(1);
        self.compiler.emit(Op::Fresh(slot));
        self.compiler.emit(Op::Domain(Template::Slot(slot), scalar));
        (slot, Polynomial::variable(slot, scalar.range().into()))
    }

    /// A new unknown that can take each value within the limits, however far apart they are.
    fn unknown(&mut self, limits: [Int; 2]) -> Polynomial {
        let own = Some(self.scalar).filter(|it| matches!(it, Scalar::Integer { .. }));
        let holder = |shift: u32| {
            let mut types = own.into_iter().chain(WIDEST);
            Some((
                shift,
                types.find(|&it| holds(it, limits.each(|limit| limit >> shift)))?,
            ))
        };
        let (shift, scalar): (u32, Scalar) = (0..Int::BITS)
            .find_map(holder)
            .expect("every type holds zero");
        let mut unknown: Polynomial = self.variable(scalar).1;
        if shift > 0 {
            let (low, unit): (Polynomial, Int) = (self.variable(WIDEST[0]).1, Int::ONE << shift);
            self.below(&low, number(unit));
            unknown = unknown * number(unit) + low;
        }
        unknown.within(limits)
    }

    /// The value in a slot of its own, and so within `scalar`.
    fn in_slot(&mut self, value: Polynomial, scalar: Scalar) -> Slot {
        let own: Option<Slot> = value.as_variable().filter(|_| holds(scalar, value.limits));
        own.unwrap_or_else(|| {
            let (slot, variable): (Slot, Polynomial) = self.variable(scalar);
            self.equal(variable, value);
            slot
        })
    }

    /// The value, which has to lie in the type.
    fn fit(&mut self, value: Polynomial, scalar: Scalar) -> Polynomial {
        match holds(scalar, value.limits) {
            true => value,
            false => Polynomial::variable(self.in_slot(value, scalar), scalar.range().into()),
        }
    }

    /// The quotient and the remainder, which has the sign of the dividend.
    fn divide(&mut self, dividend: Polynomial, divisor: Polynomial) -> (Polynomial, Polynomial) {
        let least_divisor: Int = match (dividend.as_constant(), divisor.as_constant()) {
            (_, Some(Int::ZERO)) => return (self.undefined(), number(0)),
            (Some(a), Some(b)) => return (number(a / b), number(a % b)),
            (_, Some(constant)) if !is_huge(dividend.reach()) => constant.abs(),
            _ => Int::ONE,
        };
        let size: Polynomial = self.magnitude(divisor.clone());
        let is_natural: bool = dividend.limits[0] >= 0;
        let around_zero =
            |reach: Int, is_natural: bool| [if is_natural { Int::ZERO } else { -reach }, reach];
        let reach: Int = (divisor.reach() - 1).clamp(Int::ZERO, dividend.reach());
        let remainder: Polynomial = self.unknown(around_zero(reach, is_natural));
        let reach: Int = dividend.reach() / least_divisor;
        let quotient: Polynomial =
            self.unknown(around_zero(reach, is_natural && divisor.limits[0] >= 0));
        if is_natural {
            self.below(&remainder, size);
        } else {
            self.at_most(number(1) - size.clone(), remainder.clone());
            self.at_most(remainder.clone() + number(1), size);
            // Intervals learn more from the sign of one variable than from that of a sum.
            let signed: Polynomial = match holds(WIDEST[1], dividend.limits) {
                true => {
                    Polynomial::variable(self.in_slot(dividend.clone(), WIDEST[1]), dividend.limits)
                }
                false => dividend.clone(),
            };
            self.at_most(number(0), signed * remainder.clone());
        }
        self.equal(dividend, divisor * quotient.clone() + remainder.clone());
        (quotient, remainder)
    }

    /// The absolute value of a divisor.
    fn magnitude(&mut self, divisor: Polynomial) -> Polynomial {
        let magnitude: Polynomial = match divisor.limits {
            [low, _] if low >= 0 => divisor,
            [_, high] if high <= 0 => -divisor,
            _ => (number(1) - number(2) * self.variable(Scalar::Bool).1) * divisor,
        };
        if magnitude.as_constant().is_none() {
            self.at_most(number(1), magnitude.clone());
        }
        magnitude
    }

    /// Two to the power of `amount`, which has to be less than the width of the type.
    fn power(&mut self, amount: Polynomial, scalar: Scalar) -> Polynomial {
        let width: u32 = bits(scalar);
        match amount.as_constant() {
            Some(amount) if amount >= 0 && amount < Int::from(width) => {
                number(Int::ONE << amount.as_u32())
            }
            Some(_) => self.undefined() + number(1),
            None => {
                self.below(&amount, number(width));
                let exponent: u32 = self.in_slot(amount, WIDEST[1]).0;
                let (power, value): (Slot, Polynomial) = self.variable(WIDEST[0]);
                self.relate(Bitwise::Power {
                    exponent,
                    power: power.0,
                });
                value.within([Int::ONE, Int::ONE << (width - 1)])
            }
        }
    }

    fn shift_right(&mut self, value: Polynomial, amount: Polynomial, scalar: Scalar) -> Polynomial {
        let unit: Polynomial = self.power(amount, scalar);
        let [least, greatest]: [Int; 2] = match is_huge(value.reach()) {
            true => [Int::ONE, unit.limits[1]],
            false => unit.limits,
        };
        if let (Some(value), Some(unit)) = (value.as_constant(), unit.as_constant()) {
            return number(value.div_euclid(unit));
        }
        let [low, high]: [Int; 2] = value.limits;
        let kept: Polynomial = self.unknown([
            low.div_euclid(if low < 0 { least } else { greatest }),
            high.div_euclid(if high < 0 { greatest } else { least }),
        ]);
        let dropped: Polynomial = self.unknown([Int::ZERO, greatest - 1]);
        self.below(&dropped, unit.clone());
        self.equal(value, unit * kept.clone() + dropped);
        kept
    }

    fn shift_left(&mut self, value: Polynomial, amount: Polynomial, scalar: Scalar) -> Polynomial {
        let value: Polynomial = self.fit(value, scalar);
        let unit: Polynomial = self.power(amount.clone(), scalar);
        let exact: Polynomial = value.clone() * unit.clone();
        if holds(scalar, exact.limits) {
            return exact;
        }
        // Of the ways to split the value, only one leaves a part whose product lies in the type.
        let [result, kept, dropped]: [Polynomial; 3] = [(); 3].each(|()| self.variable(scalar).1);
        let half: Polynomial = self.power(number(bits(scalar) - 1) - amount, scalar);
        self.equal(result.clone(), kept.clone() * unit);
        self.equal(value, number(2) * half * dropped + kept);
        result
    }

    fn and(&mut self, left: Polynomial, right: Polynomial, scalar: Scalar) -> Polynomial {
        let [left, right]: [Polynomial; 2] = [left, right].each(|it| self.fit(it, scalar));
        match (left.as_constant(), right.as_constant()) {
            (Some(left), Some(right)) => number(left & right),
            (Some(mask), None) => self.masked(right, mask, scalar),
            (None, Some(mask)) => self.masked(left, mask, scalar),
            (None, None) => {
                let [value, mask]: [Slot; 2] =
                    [left.clone(), right].each(|it| self.in_slot(it, scalar));
                let (result, kept): (Slot, Polynomial) = self.variable(scalar);
                let (block, unit): (Slot, Polynomial) = self.variable(WIDEST[0]);
                self.relate(Bitwise::And {
                    value: value.0,
                    mask: mask.0,
                    result: result.0,
                    block: block.0,
                });
                // This follows, but it lets an aligned address be drawn by its factor.
                let factor: Polynomial = self.variable(scalar).1;
                self.equal(left, unit * factor + kept.clone());
                kept
            }
        }
    }

    /// Splits the value into one field for each run of equal bits in the mask.
    fn masked(&mut self, value: Polynomial, mask: Int, scalar: Scalar) -> Polynomial {
        let is_set = |bit: u32| (mask >> bit) & 1 == 1;
        let (mut whole, mut kept, mut start): (Polynomial, Polynomial, u32) =
            (number(0), number(0), 0);
        for end in 1..=bits(scalar) {
            let is_top: bool = end == bits(scalar);
            if !is_top && is_set(end) == is_set(start) {
                continue;
            }
            let field: Polynomial = self.variable(scalar).1;
            // The type bounds the top field, and gives it the sign.
            if !is_top {
                self.below(&field, number(Int::ONE << (end - start)));
            }
            let part: Polynomial = field * number(Int::ONE << start);
            if is_set(start) {
                kept = kept + part.clone();
            }
            (whole, start) = (whole + part, end);
        }
        self.equal(value.clone(), whole.clone());
        self.splits
            .extend(value.as_variable().map(|slot| (slot, whole)));
        kept.within(if mask < 0 {
            scalar.range().into()
        } else {
            [Int::ZERO, mask]
        })
    }
}
