//! Sums that are linear in a few unknowns, and fit 128 bits. Most are, and `sum.rs` takes several times
//! as long over them. Both narrow the domains alike.

use super::domain::{HIGH, LOW, Operand};
use super::store::Store;
use super::sum::{Comparison, Sum};
use crate::term::{Addr, Cell, Heap, Tag, WatchIx};
use crate::types::{Int, Scalar};

const MOST_UNKNOWNS: usize = 4;
/// No term has more bits, so that adding them cannot overflow.
const MOST_BITS: u32 = 120;

#[derive(Clone, Copy, Default)]
struct Term {
    coefficient: i64,
    unknown: WatchIx,
    /// Of the whole term.
    limits: [i128; 2],
    confined: [bool; 2],
}

#[derive(Default)]
pub(super) struct Narrow {
    constant: i128,
    terms: [Term; MOST_UNKNOWNS],
    count: usize,
}

impl Narrow {
    /// Whether one revision leaves nothing for another to do.
    pub(super) fn is_idempotent(&self) -> bool {
        self.terms[..self.count]
            .iter()
            .all(|it| it.coefficient.unsigned_abs() == 1)
    }
}

#[inline(always)]
fn times(coefficient: i64, value: &Int) -> Option<i128> {
    let (high, low): (i128, i128) = (*value.high(), *value.low());
    if coefficient.unsigned_abs() == 1 {
        let fits: bool = high == low >> 127 && low >> MOST_BITS == high;
        return fits.then(|| if coefficient < 0 { -low } else { low });
    }
    let spare: u32 =
        low.unsigned_abs().leading_zeros() + coefficient.unsigned_abs().leading_zeros();
    (high == low >> 127 && spare >= i128::BITS + i64::BITS - MOST_BITS)
        .then(|| low * coefficient as i128)
}

/// `dividend / divisor`, rounded down or up.
#[inline(always)]
fn divide(dividend: i128, divisor: i64, round_up: bool) -> i128 {
    let (dividend, divisor): (i128, i128) = match divisor < 0 {
        true => (-dividend, -(divisor as i128)),
        false => (dividend, divisor as i128),
    };
    match round_up {
        _ if divisor == 1 => dividend,
        true => -(-dividend).div_euclid(divisor),
        false => dividend.div_euclid(divisor),
    }
}

impl Store {
    /// Whether `x != y` neither fails nor narrows a domain, as is nearly always so. It leaves the
    /// unknowns in the scratch list.
    #[inline]
    pub(super) fn is_idle(
        &mut self,
        heap: &mut Heap,
        mut sides: [Cell; 2],
        scalar: Scalar,
    ) -> bool {
        let is_plain = |side: Cell| side.is(Tag::Ref) || side.is(Tag::Small);
        if sides[0] == sides[1] || !is_plain(sides[0]) || !is_plain(sides[1]) {
            return false;
        }
        self.scratch.unknowns.clear();
        for _ in 0..2 {
            if sides[0].is(Tag::Ref) {
                let watch: WatchIx = self.watch_scalar(heap, sides[0], scalar);
                self.scratch.unknowns.push(watch);
                if sides[1].is(Tag::Small)
                    && let Some(domain) = &self.watches[watch.index()].domain
                    && domain.limits.contains(&sides[1].small_value().into())
                {
                    return false;
                }
            }
            sides = [sides[1], sides[0]];
        }
        true
    }

    /// Reads the sum as it stands now, if it is narrow. It leaves the unknowns in the scratch list,
    /// as [`Store::simplify`] does.
    #[inline]
    pub(super) fn read_narrow(
        &mut self,
        heap: &mut Heap,
        sum: &Sum,
        base: Addr,
        now: &mut Narrow,
    ) -> Option<()> {
        self.scratch.unknowns.clear();
        for monomial in &sum.monomials {
            let mut coefficient: i128 = times(1, &monomial.coefficient)?;
            let mut unknown: Option<WatchIx> = None;
            for &offset in &monomial.factors {
                let factor: Cell = heap.load(base + offset);
                coefficient = match factor.tag() {
                    Tag::Small => times(factor.small_value(), &coefficient.into())?,
                    Tag::Big => times(coefficient.try_into().ok()?, &heap.int_value(factor)?)?,
                    Tag::Ref if unknown.is_none() => {
                        unknown = Some(self.watch_scalar(heap, factor, sum.scalar));
                        coefficient
                    }
                    _ => return None,
                };
            }
            let Some(unknown) = unknown else {
                now.constant = now
                    .constant
                    .checked_add(coefficient)
                    .filter(|it| it.abs() >> MOST_BITS == 0)?;
                continue;
            };
            let domain = self.watches[unknown.index()].domain.as_ref()?;
            let is_repeat: bool = self.scratch.unknowns.contains(&unknown);
            self.scratch.unknowns.push(unknown);
            let coefficient: i64 = coefficient.try_into().ok().filter(|_| !is_repeat)?;
            let [low, high]: [usize; 2] = if coefficient < 0 {
                [HIGH, LOW]
            } else {
                [LOW, HIGH]
            };
            *now.terms.get_mut(now.count)? = Term {
                coefficient,
                unknown,
                limits: [
                    times(coefficient, &domain.limits[low])?,
                    times(coefficient, &domain.limits[high])?,
                ],
                confined: [domain.confined[low], domain.confined[high]],
            };
            now.count += usize::from(coefficient != 0);
        }
        Some(())
    }

    #[inline]
    pub(super) fn revise_narrow(
        &mut self,
        heap: &mut Heap,
        now: &Narrow,
        comparison: Comparison,
    ) -> Option<()> {
        let terms: &[Term] = &now.terms[..now.count];
        match (comparison, terms) {
            (Comparison::NotZero, []) => (now.constant != 0).then_some(()),
            (Comparison::NotZero, [term]) => {
                for side in [LOW, HIGH] {
                    let operand: Operand = Operand::Unknown(term.unknown);
                    let (limit, _): (Int, bool) = self.limit(operand, side);
                    if times(term.coefficient, &limit) == Some(-now.constant) {
                        self.narrow(heap, operand, side, limit + [1, -1][side], false)?;
                    }
                }
                Some(())
            }
            (Comparison::NotZero, _) => Some(()),
            (Comparison::AtMostZero, _) => self.bound_narrow(heap, now, HIGH),
            (Comparison::Zero, _) => {
                let mut divisor: u64 = 0;
                for term in terms {
                    let mut other: u64 = term.coefficient.unsigned_abs();
                    while other != 0 && divisor != 1 {
                        (divisor, other) = (other, divisor % other);
                    }
                }
                (divisor <= 1 || now.constant % i128::from(divisor) == 0).then_some(())?;
                self.bound_narrow(heap, now, HIGH)?;
                self.bound_narrow(heap, now, LOW)
            }
        }
    }

    /// Makes the sum at most zero (`HIGH`) or at least zero (`LOW`).
    #[inline(always)]
    fn bound_narrow(&mut self, heap: &mut Heap, now: &Narrow, side: usize) -> Option<()> {
        let (terms, far): (&[Term], usize) = (&now.terms[..now.count], 1 - side);
        let (mut total, mut unconfined): (i128, u32) = (now.constant, 0);
        for term in terms {
            (total, unconfined) = (
                total + term.limits[far],
                unconfined + !term.confined[far] as u32,
            );
        }
        (if side == HIGH { total <= 0 } else { total >= 0 }).then_some(())?;
        for term in terms {
            let bound: i128 = term.limits[far] - total;
            let is_confined: bool = unconfined == !term.confined[far] as u32;
            let is_tighter: bool = if side == HIGH {
                bound < term.limits[HIGH]
            } else {
                bound > term.limits[LOW]
            };
            if is_tighter || (is_confined && !term.confined[side]) {
                let end: usize = if term.coefficient < 0 { far } else { side };
                let limit: Int = divide(bound, term.coefficient, end == LOW).into();
                self.narrow(
                    heap,
                    Operand::Unknown(term.unknown),
                    end,
                    limit,
                    is_confined,
                )?;
            }
        }
        Some(())
    }
}
