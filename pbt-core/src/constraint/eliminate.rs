//! Hands the store to linear elimination, for what intervals would only find by counting.

use std::collections::HashMap;

use super::domain::{HIGH, LOW, Operand};
use super::linear::{Column, Row, System};
use super::order::Order;
use super::propagate::Urgency;
use super::store::{Constraint, Entry, Event, Store};
use super::sum::{Comparison, Sum, SumScratch, is_huge};
use crate::lean::Each;
use crate::term::{Cell, Heap, WatchIx};
use crate::types::Int;

/// A system in the making. A product of variables is an unknown like any other.
#[derive(Default)]
struct Translation {
    system: System,
    columns: HashMap<Vec<WatchIx>, Column>,
    /// Leave out the limits that only the types set.
    rules_only: bool,
}

impl Store {
    /// Fails if the constraints that this propagation keeps revisiting have no solution.
    pub(super) fn eliminate(&mut self, heap: &mut Heap, sums: &[Sum]) -> Option<()> {
        let round: u32 = self.round;
        let is_busy = |entry: &Entry| entry.round == round && entry.visits > 2;
        self.translate(heap, sums, Translation::default(), is_busy)?
            .check()
    }

    /// Fails if all the constraints together have no solution.
    pub(crate) fn check(&mut self, heap: &mut Heap, sums: &[Sum]) -> Option<()> {
        let system: System = self.translate(heap, sums, Translation::default(), |_| true)?;
        self.was_refuted = system.check().is_none();
        (!self.was_refuted).then_some(())
    }

    /// Narrows an unbound integer by all the constraints together, but leaves it unbound. Fails if
    /// they have no solution.
    pub(crate) fn project(&mut self, heap: &mut Heap, sums: &[Sum], variable: Cell) -> Option<()> {
        let watch: WatchIx = self.watch(heap, variable);
        self.check(heap, sums)?;
        if let [Some(low), Some(high)] = self.translate_for(heap, sums, watch, false)?.limits()? {
            // Two values are left, since narrowing to one would bind the variable.
            let operand: Operand = Operand::Unknown(watch);
            let low: Int = low.min(self.limit(operand, HIGH).0 - 1);
            self.urgency = Urgency::Muted;
            self.narrow(heap, operand, LOW, low, false)?;
            let high: Int = high.max(self.limit(operand, LOW).0 + 1);
            self.narrow(heap, operand, HIGH, high, false)?;
        }
        self.propagate(heap, sums)
    }

    /// Finds the limits that only several constraints together set on a term, as `x + y` and
    /// `x - y` in ranges do on `x`.
    pub(crate) fn confine(&mut self, heap: &mut Heap, sums: &[Sum], term: Cell) -> Option<()> {
        let term: Cell = heap.deref(term);
        let is_open = |_: &WatchIx| {
            (self.domain_of(heap, term)).is_some_and(|domain| domain.confined != [true; 2])
        };
        let is_in_sum = |&watch: &WatchIx| {
            self.listeners(watch, Event::LowRises).any(|index| {
                matches!(self.entries[index].constraint, Constraint::Sum(sum, _)
                    if sums[sum.index()].comparison != Comparison::NotZero)
            })
        };
        let Some(watch) = Self::watch_of(heap, term).filter(is_open).filter(is_in_sum) else {
            return Some(());
        };
        let found: [Option<Int>; 2] = self.translate_for(heap, sums, watch, true)?.limits()?;
        for (side, limit) in [LOW, HIGH].into_iter().zip(found) {
            if let Some(limit) = limit {
                self.narrow(heap, Operand::Unknown(watch), side, limit, true)?;
            }
        }
        self.propagate(heap, sums)
    }

    /// The whole store, with `watch` as column 0.
    fn translate_for(
        &mut self,
        heap: &mut Heap,
        sums: &[Sum],
        watch: WatchIx,
        rules_only: bool,
    ) -> Option<System> {
        let mut translation: Translation = Translation {
            rules_only,
            ..Translation::default()
        };
        self.column(&mut translation, &[watch]);
        self.translate(heap, sums, translation, |_| true)
    }

    fn translate(
        &mut self,
        heap: &mut Heap,
        sums: &[Sum],
        mut translation: Translation,
        is_wanted: impl Fn(&Entry) -> bool,
    ) -> Option<System> {
        let mut now: SumScratch = SumScratch::default();
        for index in 0..self.entries.len() {
            match self.entries[index].constraint {
                _ if !is_wanted(&self.entries[index]) => {}
                Constraint::Order(order) => self.translate_order(heap, order, &mut translation)?,
                // The two zeros of a float type differ, though each is at most the other.
                Constraint::Sum(sum, base) if !sums[sum.index()].scalar.is_float() => {
                    let sum: &Sum = &sums[sum.index()];
                    self.simplify(heap, sum, base, &mut now)?;
                    if now.terms.iter().all(|term| !is_huge(term.coefficient)) {
                        let terms = now.terms.iter().map(|term| {
                            let factors: &[WatchIx] = &now.unknowns[term.factors.clone()];
                            (self.column(&mut translation, factors), term.coefficient)
                        });
                        let row: Row = Row::new(terms, now.constant);
                        translation.system.add(row, sum.comparison);
                    }
                }
                _ => {}
            }
        }
        Some(translation.system)
    }

    /// A comparison with a known side has already become a limit.
    fn translate_order(
        &mut self,
        heap: &mut Heap,
        order: Order,
        translation: &mut Translation,
    ) -> Option<()> {
        let lesser: Operand = self.operand(heap, order.lesser, order.scalar)?;
        let greater: Operand = self.operand(heap, order.greater, order.scalar)?;
        if let (Operand::Unknown(lesser), Operand::Unknown(greater)) = (lesser, greater) {
            let terms: [(Column, Int); 2] = [(lesser, Int::ONE), (greater, -Int::ONE)]
                .each(|(watch, sign)| (self.column(translation, &[watch]), sign));
            let row: Row = Row::new(terms, order.strict.into());
            translation.system.add(row, Comparison::AtMostZero);
        }
        Some(())
    }

    /// The unknown for a product of variables; a new one comes with its limits. Floats get none,
    /// because their keys are not ordered as integers are at the zeros: of floats, only a cycle
    /// with a strict comparison in it is refuted.
    fn column(&self, translation: &mut Translation, factors: &[WatchIx]) -> Column {
        if let Some(&known) = translation.columns.get(factors) {
            return known;
        }
        let column: Column = Column::new(translation.columns.len());
        translation.columns.insert(factors.to_vec(), column);
        let domain = &self.watches[factors[0].index()].domain;
        if domain.is_some_and(|domain| !domain.scalar.is_float()) {
            let span = self.span(Int::ONE, factors);
            for (side, sign) in [(LOW, -Int::ONE), (HIGH, Int::ONE)] {
                if !span.is_open(side) && (span.confined[side] || !translation.rules_only) {
                    let row: Row = Row::new([(column, sign)], -sign * span.limits[side]);
                    translation.system.add(row, Comparison::AtMostZero);
                }
            }
        }
        column
    }
}

#[cfg(test)]
mod tests;
