//! Arithmetic: a polynomial compared with zero, narrowed by interval reasoning.

use super::bitwise::Bitwise;
use super::domain::{HIGH, LOW, Operand};
use super::narrow::Narrow;
use super::propagate::Urgency;
use super::store::{Constraint, ConstraintIx, Event, Store};
use crate::index::index_type;
use crate::lean::{self, Each};
use crate::term::{Addr, Cell, Heap, Tag, WatchIx};
use crate::types::{Int, Scalar};

index_type!(pub(crate) SumIx);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Comparison {
    AtMostZero,
    Zero,
    NotZero,
}

/// A coefficient times the rule variables at these offsets.
#[derive(Clone, Debug)]
pub(crate) struct Monomial {
    pub(crate) coefficient: Int,
    pub(crate) factors: Vec<u32>,
}

#[derive(Clone, Debug)]
pub(crate) struct Sum {
    pub(crate) monomials: Vec<Monomial>,
    pub(crate) comparison: Comparison,
    /// The type of each variable that has no domain yet.
    pub(crate) scalar: Scalar,
    /// Must hold as well. Its variables are among the factors, if only with a coefficient of zero.
    pub(crate) bitwise: Option<Bitwise>,
    /// The offsets of `x` and `y`, if it only says `x != y`.
    pub(crate) unequal: Option<[u32; 2]>,
    /// The offset of `total`, if it says that `total` is the sum of several other terms.
    pub(super) total: Option<u32>,
}

/// Products saturate here, which leaves room to add them. It stands for "this or beyond".
const HUGE: Int = Int::from_words(1 << 112, 0);

/// The variable that stands alone on its side of an equation, against several terms.
fn total_of(monomials: &[Monomial]) -> Option<u32> {
    let terms = || (monomials.iter()).filter(|it| !it.factors.is_empty() && it.coefficient != 0);
    let is_alone = |term: &&Monomial| {
        let is_beside = |other: &&Monomial| (other.coefficient < 0) == (term.coefficient < 0);
        term.coefficient.abs() == 1
            && term.factors.len() == 1
            && terms().filter(is_beside).count() == 1
    };
    Some(
        terms()
            .find(is_alone)
            .filter(|_| terms().count() > 2)?
            .factors[0],
    )
}

impl Sum {
    pub(crate) fn new(
        monomials: Vec<Monomial>,
        comparison: Comparison,
        scalar: Scalar,
        bitwise: Option<Bitwise>,
    ) -> Self {
        let mut unequal: Option<[u32; 2]> = None;
        if let ([left, right], Comparison::NotZero, None) = (&*monomials, comparison, bitwise)
            && let (&[x], &[y]) = (&*left.factors, &*right.factors)
            && left.coefficient == -right.coefficient
            && left.coefficient != 0
        {
            unequal = Some([x, y]);
        }
        Self {
            total: total_of(&monomials).filter(|_| comparison == Comparison::Zero),
            monomials,
            comparison,
            scalar,
            bitwise,
            unequal,
        }
    }

    /// A product that saturates at [`HUGE`].
    #[inline]
    pub(crate) fn times(left: Int, right: Int) -> Int {
        match (narrow(left), narrow(right)) {
            (Some(left), Some(right)) => Int::from(i128::from(left) * i128::from(right)),
            (Some(1), _) => right,
            (_, Some(1)) => left,
            (Some(-1), _) => -right,
            _ => left.saturating_mul(right).clamp(-HUGE, HUGE),
        }
    }

    /// Decides a linear sum of small values with no store, as most counters such as `n + 1` are. One
    /// variable that nothing watches may be its result, and is bound. `None` for any other sum.
    #[inline]
    fn evaluate(&self, heap: &mut Heap, base: Addr) -> Option<bool> {
        (self.bitwise.is_none() && matches!(self.scalar, Scalar::Integer { .. })).then_some(())?;
        let (mut total, mut result): (i128, Option<(Addr, i128)>) = (0, None);
        for monomial in &self.monomials {
            let coefficient: i128 = i32::try_from(monomial.coefficient).ok()?.into();
            let term: Cell = match *monomial.factors {
                [] => Cell::small(1)?,
                [offset] => heap.load(base + offset),
                _ => return None,
            };
            if term.is(Tag::Small) {
                total += coefficient * i128::from(term.small_value());
            } else {
                let is_bare: bool = term.is(Tag::Ref) && heap.raw(term.addr()).watch().is_none();
                (is_bare && coefficient.abs() == 1 && result.is_none()).then_some(())?;
                result = Some((term.addr(), coefficient));
            }
        }
        match (self.comparison, result) {
            (Comparison::AtMostZero, None) => Some(total <= 0),
            (Comparison::Zero, None) => Some(total == 0),
            (Comparison::NotZero, None) => Some(total != 0),
            (Comparison::Zero, Some((variable, sign))) => {
                let value: i64 = (-total * sign).try_into().ok()?;
                let (cell, fits): (Cell, bool) =
                    (Cell::small(value)?, self.scalar.contains(value.into()));
                if fits {
                    heap.bind(variable, cell);
                }
                Some(fits)
            }
            _ => None,
        }
    }
}

/// Arithmetic on 256 bits is many times slower, and more so where its crate is not optimised.
#[inline]
fn narrow(value: Int) -> Option<i64> {
    Some(value.as_i64()).filter(|&narrow| Int::from(narrow) == value)
}

#[inline]
pub(crate) fn is_huge(value: Int) -> bool {
    value >= HUGE || value <= -HUGE
}

/// A monomial with its known factors multiplied out.
#[derive(Clone, Debug)]
pub(super) struct Term {
    pub(super) coefficient: Int,
    /// Where its unknown factors lie, sorted, in [`SumScratch::unknowns`].
    pub(super) factors: std::ops::Range<usize>,
    span: Span,
}

/// The least and greatest values of an expression, and whether the rules set each.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Span {
    pub(super) limits: [Int; 2],
    pub(super) confined: [bool; 2],
}

impl Span {
    fn point(value: Int) -> Self {
        Self {
            limits: [value; 2],
            confined: [true; 2],
        }
    }

    fn times(self, other: Self) -> Self {
        if self.limits[LOW] == self.limits[HIGH] {
            let mut limits: [Int; 2] = other
                .limits
                .each(|limit| Sum::times(self.limits[LOW], limit));
            let mut confined: [bool; 2] = other.confined;
            if self.limits[LOW] < 0 {
                limits.reverse();
                confined.reverse();
            }
            return Self { limits, confined };
        }
        let corners = [(0, 0), (0, 1), (1, 0), (1, 1)]
            .each(|(a, b)| Sum::times(self.limits[a], other.limits[b]));
        let confined: bool = self.confined == [true; 2] && other.confined == [true; 2];
        Self {
            limits: hull(corners),
            confined: [confined; 2],
        }
    }

    /// Whether this end is no real limit, having saturated outwards.
    pub(super) fn is_open(&self, side: usize) -> bool {
        if side == LOW {
            self.limits[LOW] <= -HUGE
        } else {
            self.limits[HIGH] >= HUGE
        }
    }
}

fn hull(values: [Int; 4]) -> [Int; 2] {
    values.iter().fold([values[0]; 2], |[low, high], &value| {
        [low.min(value), high.max(value)]
    })
}

/// `dividend / divisor`, rounded down or up.
pub(super) fn divide(dividend: Int, divisor: Int, round_up: bool) -> Int {
    if divisor == 1 {
        dividend
    } else if divisor < 0 {
        divide(-dividend, -divisor, round_up)
    } else if round_up {
        -divide(-dividend, divisor, false)
    } else if let (Some(dividend), Some(divisor)) = (narrow(dividend), narrow(divisor)) {
        dividend.div_euclid(divisor).into()
    } else {
        dividend.div_euclid(divisor)
    }
}

pub(super) fn gcd(mut a: Int, mut b: Int) -> Int {
    while b != 0 && a != 1 {
        (a, b) = match (narrow(a), narrow(b)) {
            (Some(dividend), Some(divisor)) => (b, dividend.wrapping_rem(divisor).into()),
            _ => (b, a % b),
        };
    }
    a.abs()
}

/// The least integer whose square is at least `value`.
fn square_root_up(value: Int) -> Int {
    if let Ok(narrow) = u128::try_from(value.max(Int::ZERO)) {
        return Int::from(narrow.checked_sub(1).map_or(0, |below| below.isqrt() + 1));
    }
    let (mut low, mut high): (Int, Int) = (Int::ZERO, Int::ONE << 121);
    while low < high {
        let middle: Int = (low + high) >> 1;
        if middle * middle >= value {
            high = middle
        } else {
            low = middle + 1
        }
    }
    low
}

/// A polynomial as it stands now: `constant` plus the terms.
#[derive(Debug, Default)]
pub(super) struct SumScratch {
    pub(super) constant: Int,
    pub(super) terms: Vec<Term>,
    pub(super) unknowns: Vec<WatchIx>,
}

impl Store {
    pub(crate) fn post_sum(
        &mut self,
        heap: &mut Heap,
        sums: &[Sum],
        sum: SumIx,
        base: Addr,
    ) -> Option<()> {
        if let Some(holds) = sums[sum.index()].evaluate(heap, base) {
            return holds.then_some(());
        }
        self.revise_sum(heap, &sums[sum.index()], base, None)?;
        let mut unknowns: Vec<WatchIx> = std::mem::take(&mut self.scratch.unknowns);
        lean::sort(&mut unknowns);
        unknowns.dedup();
        if !unknowns.is_empty() {
            let index: ConstraintIx = self.add(Constraint::Sum(sum, base));
            let cyclic: bool = sums[sum.index()].comparison != Comparison::NotZero
                && unknowns
                    .iter()
                    .filter(|&&watch| self.is_constrained(watch))
                    .count()
                    > 1;
            for &watch in &unknowns {
                self.listen(watch, Event::LowRises, index);
                self.listen(watch, Event::HighFalls, index);
                if cyclic {
                    self.urgency = Urgency::Eager;
                    self.notify(watch, Event::LowRises);
                    self.notify(watch, Event::HighFalls);
                }
            }
        }
        self.scratch.unknowns = unknowns;
        Some(())
    }

    pub(super) fn revise_sum(
        &mut self,
        heap: &mut Heap,
        sum: &Sum,
        base: Addr,
        entry: Option<ConstraintIx>,
    ) -> Option<()> {
        if let Some([x, y]) = sum.unequal
            && self.is_idle(heap, [heap.load(base + x), heap.load(base + y)], sum.scalar)
        {
            return Some(());
        }
        if let Some(bitwise) = sum.bitwise {
            self.revise_bitwise(heap, bitwise, base, sum.scalar)?;
        }
        let mut narrow: Narrow = Narrow::default();
        if self.read_narrow(heap, sum, base, &mut narrow).is_some() {
            // While it counts as queued, it does not hear of its own narrowings.
            let deaf: Option<ConstraintIx> = entry.filter(|&it| {
                sum.bitwise.is_none() && narrow.is_idempotent() && !self.entries[it].queued
            });
            deaf.inspect(|&it| self.entries[it].queued = true);
            let outcome: Option<()> = self.revise_narrow(heap, &narrow, sum.comparison);
            deaf.inspect(|&it| self.entries[it].queued = false);
            return outcome;
        }
        let mut scratch: SumScratch = std::mem::take(&mut self.scratch);
        let outcome: Option<()> =
            self.simplify(heap, sum, base, &mut scratch)
                .and_then(|()| match sum.comparison {
                    Comparison::NotZero => self.exclude_zero(heap, &scratch),
                    Comparison::AtMostZero => self.bound_terms(heap, &scratch, HIGH),
                    Comparison::Zero => {
                        let divisor: Int = scratch.terms.iter().fold(Int::ZERO, |divisor, term| {
                            if is_huge(term.coefficient) {
                                Int::ONE
                            } else {
                                gcd(divisor, term.coefficient)
                            }
                        });
                        (divisor <= 1 || scratch.constant % divisor == 0).then_some(())?;
                        self.bound_terms(heap, &scratch, HIGH)?;
                        self.bound_terms(heap, &scratch, LOW)
                    }
                });
        self.scratch = scratch;
        outcome
    }

    /// Multiplies out what is known, and merges like terms.
    pub(super) fn simplify(
        &mut self,
        heap: &mut Heap,
        sum: &Sum,
        base: Addr,
        now: &mut SumScratch,
    ) -> Option<()> {
        now.constant = Int::ZERO;
        now.terms.clear();
        now.unknowns.clear();
        for monomial in &sum.monomials {
            let start: usize = now.unknowns.len();
            let mut coefficient: Int = monomial.coefficient;
            for &offset in &monomial.factors {
                match self.operand(heap, Cell::reference(base + offset), sum.scalar)? {
                    Operand::Known(value) => coefficient = Sum::times(coefficient, value),
                    Operand::Unknown(watch) => now.unknowns.push(watch),
                }
            }
            lean::sort(&mut now.unknowns[start..]);
            let factors: std::ops::Range<usize> = start..now.unknowns.len();
            let is_like = |term: &&mut Term| {
                !is_huge(term.coefficient)
                    && now.unknowns[term.factors.clone()] == now.unknowns[start..]
            };
            match now.terms.iter_mut().find(is_like) {
                Some(like) if !is_huge(coefficient) => like.coefficient += coefficient,
                _ if factors.is_empty() && !is_huge(coefficient) => now.constant += coefficient,
                _ => now.terms.push(Term {
                    coefficient,
                    factors,
                    span: Span::default(),
                }),
            }
        }
        now.terms.retain(|term| term.coefficient != 0);
        for term in &mut now.terms {
            term.span = self.span(term.coefficient, &now.unknowns[term.factors.clone()]);
        }
        let is_constant: bool = now.terms.iter().all(|term| term.factors.is_empty());
        let opens = |side: usize| now.terms.iter().any(|term| term.span.is_open(side));
        // What has saturated decides the sign only if nothing of its own size opposes it.
        let is_opposed = |side: usize, sign: i32| {
            opens(side) && (opens(1 - side) || now.constant * Int::from(sign) >= HUGE)
        };
        if is_constant && (is_opposed(LOW, 1) || is_opposed(HIGH, -1)) {
            return self.give_up("the products in this arithmetic exceed 2^240");
        }
        Some(())
    }

    pub(super) fn span(&self, coefficient: Int, mut factors: &[WatchIx]) -> Span {
        let mut product: Span = Span::point(coefficient);
        while let [watch, rest @ ..] = factors {
            let [low, high] = [LOW, HIGH].each(|side| self.limit(Operand::Unknown(*watch), side));
            let mut factor: Span = Span {
                limits: [low.0, high.0],
                confined: [low.1, high.1],
            };
            factors = rest;
            if rest.first() == Some(watch) {
                factor = factor.times(factor);
                factor.limits[LOW] = factor.limits[LOW].max(Int::ZERO);
                factors = &rest[1..];
            }
            product = product.times(factor);
        }
        product
    }

    fn exclude_zero(&mut self, heap: &mut Heap, now: &SumScratch) -> Option<()> {
        match now.terms.as_slice() {
            [] => (now.constant != 0).then_some(()),
            [term] if term.factors.len() == 1 && !is_huge(term.coefficient) => {
                let operand: Operand = Operand::Unknown(now.unknowns[term.factors.start]);
                for (side, inwards) in [(LOW, 1), (HIGH, -1)] {
                    let (limit, _): (Int, bool) = self.limit(operand, side);
                    if Sum::times(term.coefficient, limit) + now.constant == 0 {
                        self.narrow(heap, operand, side, limit + inwards, false)?;
                    }
                }
                Some(())
            }
            _ => Some(()),
        }
    }

    /// Makes the polynomial at most zero (`HIGH`) or at least zero (`LOW`).
    fn bound_terms(&mut self, heap: &mut Heap, now: &SumScratch, side: usize) -> Option<()> {
        let far: usize = 1 - side;
        let (mut total, mut open, mut unconfined): (Int, u32, u32) = (now.constant, 0, 0);
        let share = |term: &Term| match term.span.is_open(far) {
            true => (Int::ZERO, 1, 1),
            false => (
                term.span.limits[far],
                0,
                u32::from(!term.span.confined[far]),
            ),
        };
        for (limit, is_open, is_unconfined) in now.terms.iter().map(share) {
            (total, open, unconfined) = (total + limit, open + is_open, unconfined + is_unconfined);
        }
        if open == 0 && (if side == HIGH { total > 0 } else { total < 0 }) {
            return None;
        }
        for term in now.terms.iter().filter(|term| !is_huge(term.coefficient)) {
            let (limit, is_open, is_unconfined): (Int, u32, u32) = share(term);
            if open == is_open {
                let factors: &[WatchIx] = &now.unknowns[term.factors.clone()];
                let bound: (Int, bool) = (limit - total, unconfined == is_unconfined);
                self.bound_product(heap, term.coefficient, factors, side, bound)?;
            }
        }
        Some(())
    }

    /// Makes `coefficient` times `factors` at most (`HIGH`) or at least (`LOW`) the bound.
    fn bound_product(
        &mut self,
        heap: &mut Heap,
        coefficient: Int,
        factors: &[WatchIx],
        side: usize,
        (bound, confined): (Int, bool),
    ) -> Option<()> {
        let side: usize = if coefficient < 0 { 1 - side } else { side };
        let bound: Int = divide(bound, coefficient, side == LOW);
        match *factors {
            [only] => self.narrow(heap, Operand::Unknown(only), side, bound, confined),
            _ if is_huge(bound) => Some(()),
            [root, same] if root == same => {
                self.bound_square(heap, Operand::Unknown(root), side, bound, confined)
            }
            _ => (0..factors.len()).try_for_each(|position| {
                let others: Vec<WatchIx> =
                    [&factors[..position], &factors[position + 1..]].concat();
                let cofactor: Span = self.span(Int::ONE, &others);
                self.bound_factor(
                    heap,
                    Operand::Unknown(factors[position]),
                    cofactor,
                    side,
                    (bound, confined),
                )
            }),
        }
    }

    fn bound_square(
        &mut self,
        heap: &mut Heap,
        root: Operand,
        side: usize,
        bound: Int,
        confined: bool,
    ) -> Option<()> {
        if side == HIGH {
            let greatest: Int = square_root_up(bound + 1) - 1;
            self.narrow(heap, root, LOW, -greatest, confined)?;
            return self.narrow(heap, root, HIGH, greatest, confined);
        }
        let least: Int = square_root_up(bound);
        if self.limit(root, LOW).0 > -least {
            self.narrow(heap, root, LOW, least, false)
        } else if self.limit(root, HIGH).0 < least {
            self.narrow(heap, root, HIGH, -least, false)
        } else {
            Some(())
        }
    }

    /// Bounds `factor` so that its product with some value of `cofactor` can meet the bound.
    fn bound_factor(
        &mut self,
        heap: &mut Heap,
        factor: Operand,
        cofactor: Span,
        side: usize,
        (bound, confined): (Int, bool),
    ) -> Option<()> {
        let [mut least, mut greatest]: [Int; 2] = cofactor.limits;
        // A product that must not be zero has no zero factor.
        if if side == LOW { bound > 0 } else { bound < 0 } {
            least += Int::from(least == 0);
            greatest -= Int::from(greatest == 0);
        }
        if least > greatest || (least <= 0 && greatest >= 0) || is_huge(least) || is_huge(greatest)
        {
            return Some(());
        }
        let side: usize = if least < 0 { 1 - side } else { side };
        let [a, b]: [Int; 2] =
            [least, greatest].each(|divisor| divide(bound, divisor, side == LOW));
        let limit: Int = if side == LOW { a.min(b) } else { a.max(b) };
        self.narrow(
            heap,
            factor,
            side,
            limit,
            confined && cofactor.confined.contains(&true),
        )
    }
}
