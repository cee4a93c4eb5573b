//! Polynomials over the slots of a rule, with the limits that types set on their values.

use std::ops::{Add, Mul, Neg, Sub};

use crate::code::Slot;
use crate::constraint::{Monomial, Sum, is_huge};
use crate::lean::{self, Each};
use crate::types::Int;

#[derive(Clone, Debug)]
pub(super) struct Polynomial {
    /// No two have the same factors. One that has cancelled stays, so its variables get values.
    pub(super) monomials: Vec<Monomial>,
    /// Its least and greatest value, or wider. They saturate as [`Sum::times`] does.
    pub(super) limits: [Int; 2],
}

impl Polynomial {
    pub(super) fn constant(value: impl Into<Int>) -> Self {
        let coefficient: Int = value.into();
        let factors: Vec<u32> = Vec::new();
        Self::of(
            [Monomial {
                coefficient,
                factors,
            }],
            [coefficient; 2],
        )
    }

    pub(super) fn variable(slot: Slot, limits: [Int; 2]) -> Self {
        let monomial: Monomial = Monomial {
            coefficient: Int::ONE,
            factors: vec![slot.0],
        };
        Self::of([monomial], limits)
    }

    fn of(terms: impl IntoIterator<Item = Monomial>, limits: [Int; 2]) -> Self {
        let mut monomials: Vec<Monomial> = Vec::new();
        for mut term in terms {
            lean::sort(&mut term.factors);
            match (monomials.iter_mut()).find(|like| like.factors == term.factors) {
                Some(like) => like.coefficient += term.coefficient,
                None => monomials.push(term),
            }
        }
        monomials.retain(|monomial| monomial.coefficient != 0 || !monomial.factors.is_empty());
        Self { monomials, limits }
    }

    /// The same, with limits that other constraints ensure.
    pub(super) fn within(self, limits: [Int; 2]) -> Self {
        Self { limits, ..self }
    }

    pub(super) fn as_constant(&self) -> Option<Int> {
        match self.monomials.as_slice() {
            [] => Some(Int::ZERO),
            [only] if only.factors.is_empty() => Some(only.coefficient),
            _ => None,
        }
    }

    pub(super) fn as_variable(&self) -> Option<Slot> {
        match self.monomials.as_slice() {
            [only] if only.coefficient == 1 && only.factors.len() == 1 => {
                Some(Slot(only.factors[0]))
            }
            _ => None,
        }
    }

    /// With an equal polynomial in place of a variable, where that is no factor of a product.
    pub(super) fn substitute(self, slot: Slot, equal: &Self) -> Self {
        let Some(own) = self.monomials.iter().find(|it| it.factors == [slot.0]) else {
            return self;
        };
        let nothing: Self =
            (equal.clone() - Self::variable(slot, equal.limits)) * Self::constant(own.coefficient);
        let limits: [Int; 2] = self.limits;
        (self + nothing).within(limits)
    }

    /// The greatest distance from zero.
    pub(super) fn reach(&self) -> Int {
        self.limits[0].abs().max(self.limits[1].abs())
    }
}

impl Add for Polynomial {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        let limits: [Int; 2] = [0, 1].each(|side| {
            let ends: [Int; 2] = [self.limits[side], other.limits[side]];
            let is_open = |end: &Int| is_huge(*end) && (*end > 0) == (side == 1);
            ends.into_iter().find(is_open).unwrap_or(ends[0] + ends[1])
        });
        Self::of(self.monomials.into_iter().chain(other.monomials), limits)
    }
}

impl Neg for Polynomial {
    type Output = Self;

    fn neg(self) -> Self {
        self * Self::constant(-1)
    }
}

impl Sub for Polynomial {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        self + -other
    }
}

impl Mul for Polynomial {
    type Output = Self;

    fn mul(self, other: Self) -> Self {
        let mut corners: [Int; 4] = [(0, 0), (0, 1), (1, 0), (1, 1)]
            .each(|(ours, theirs)| Sum::times(self.limits[ours], other.limits[theirs]));
        lean::sort(&mut corners);
        let products = self.monomials.iter().flat_map(|a| {
            other.monomials.iter().map(|b| Monomial {
                coefficient: Sum::times(a.coefficient, b.coefficient),
                factors: [a.factors.as_slice(), &b.factors].concat(),
            })
        });
        Self::of(products, [corners[0], corners[3]])
    }
}
