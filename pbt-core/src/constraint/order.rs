//! Comparisons of two scalars: the common constraint, kept apart for speed.

use super::domain::{HIGH, LOW, Operand};
use super::propagate::Urgency;
use super::store::{Constraint, ConstraintIx, Event, Store};
use crate::term::{Cell, Heap, Tag, WatchIx};
use crate::types::{Int, Scalar};

/// How many comparisons are followed to see whether a new one closes a cycle. A longer cycle is
/// found when the variables are given values.
const LOOKAHEAD: u32 = 24;

/// `lesser < greater`, or `lesser <= greater` unless `strict`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Order {
    pub(crate) lesser: Cell,
    pub(crate) greater: Cell,
    pub(crate) strict: bool,
    pub(crate) scalar: Scalar,
}

impl Order {
    /// The answer, if both sides are small integers.
    #[inline(always)]
    pub(crate) fn decided(self) -> Option<bool> {
        let plain: bool =
            self.lesser.is(Tag::Small) && self.greater.is(Tag::Small) && !self.scalar.is_float();
        plain.then(|| {
            self.lesser.small_value() + i64::from(self.strict) <= self.greater.small_value()
        })
    }

    /// The nearest key beyond `key`, upwards from the low side or downwards from the high side,
    /// that the comparison allows.
    #[inline(always)]
    fn beyond(self, key: Int, side: usize) -> Int {
        // The keys -1 and 0 are the two zeros of a float type, which compare equal.
        let step: i32 = match (self.scalar.is_float(), self.strict) {
            (true, true) if key == Int::from(side as i32 - 1) => 2,
            (true, false) if key == Int::from(-(side as i32)) => -1,
            (_, strict) => strict.into(),
        };
        key.wrapping_add(Int::from(if side == LOW { step } else { -step }))
    }
}

impl Store {
    pub(crate) fn post_order(&mut self, heap: &mut Heap, order: Order) -> Option<()> {
        if order.scalar.is_float() {
            for term in [order.lesser, order.greater] {
                // NaN is neither less nor greater than anything.
                let operand: Operand = self.operand(heap, term, order.scalar)?;
                self.narrow(
                    heap,
                    operand,
                    LOW,
                    order.scalar.float_key(f64::NEG_INFINITY),
                    false,
                )?;
                self.narrow(
                    heap,
                    operand,
                    HIGH,
                    order.scalar.float_key(f64::INFINITY),
                    false,
                )?;
            }
        }
        if let (Operand::Unknown(lesser), Operand::Unknown(greater)) =
            self.revise_order(heap, order)?
        {
            let index: ConstraintIx = self.add(Constraint::Order(order));
            let mut budget: u32 = LOOKAHEAD;
            let has_predecessor: bool = self.listeners(lesser, Event::HighFalls).next().is_some();
            let cyclic: bool = has_predecessor && self.may_lead(heap, greater, lesser, &mut budget);
            self.listen(lesser, Event::LowRises, index);
            self.listen(greater, Event::HighFalls, index);
            if cyclic {
                self.urgency = Urgency::Eager;
                self.notify(greater, Event::LowRises);
            }
        }
        Some(())
    }

    /// Whether raising `from` might raise `to`.
    fn may_lead(&self, heap: &Heap, from: WatchIx, to: WatchIx, budget: &mut u32) -> bool {
        from == to
            || self.listeners(from, Event::LowRises).any(|index| {
                let Constraint::Order(order) = self.entries[index].constraint else {
                    return true;
                };
                *budget = budget.saturating_sub(1);
                let next: Option<WatchIx> = Self::watch_of(heap, heap.deref(order.greater));
                *budget > 0 && next.is_some_and(|next| self.may_lead(heap, next, to, budget))
            })
    }

    /// Whether it is strict, and comparisons lead from its greater side back to its lesser. Each that is
    /// followed takes one of `budget`.
    #[inline(never)]
    pub(super) fn closes_strict_cycle(&self, heap: &Heap, order: Order, budget: &mut u32) -> bool {
        let watch = |term: Cell| Self::watch_of(heap, heap.deref(term));
        let (true, Some(lesser), Some(greater)) =
            (order.strict, watch(order.lesser), watch(order.greater))
        else {
            return false;
        };
        let mut pending: Vec<WatchIx> = vec![greater];
        while let Some(from) = pending.pop().filter(|_| *budget > 0) {
            for index in self.listeners(from, Event::LowRises) {
                *budget = budget.saturating_sub(1);
                if let Constraint::Order(next) = self.entries[index].constraint
                    && watch(next.lesser) == Some(from)
                {
                    match watch(next.greater) {
                        Some(to) if to == lesser => return true,
                        to => pending.extend(to.filter(|&it| it != from)),
                    }
                }
            }
        }
        false
    }

    #[inline]
    pub(super) fn revise_order(
        &mut self,
        heap: &mut Heap,
        order: Order,
    ) -> Option<(Operand, Operand)> {
        let lesser: Operand = self.operand(heap, order.lesser, order.scalar)?;
        let greater: Operand = self.operand(heap, order.greater, order.scalar)?;
        if order.strict && lesser == greater {
            return None;
        }
        let (low, confined): (Int, bool) = self.limit(lesser, LOW);
        self.narrow(heap, greater, LOW, order.beyond(low, LOW), confined)?;
        let (high, confined): (Int, bool) = self.limit(greater, HIGH);
        self.narrow(heap, lesser, HIGH, order.beyond(high, HIGH), confined)?;
        Some((lesser, greater))
    }
}
