//! Which unknowns of an equation to draw first.
//!
//! In `address == page * 4096` nearly every address is refused, while every page gives one.

use std::cmp::Reverse;

use super::bitwise::Bitwise;
use super::store::{Constraint, ConstraintIx, Event, Store};
use super::sum::{Comparison, Sum, SumScratch, Term};
use crate::hash::QuickSet;
use crate::lean;
use crate::term::{Cell, Heap, TypedTerm, WatchIx};

impl Store {
    /// The unbound variables that these scalars are multiples or powers of, give or take a constant, the
    /// innermost first. Each has the type of its multiple.
    pub(crate) fn factors(
        &mut self,
        heap: &mut Heap,
        sums: &[Sum],
        holes: &[TypedTerm],
    ) -> Option<Vec<TypedTerm>> {
        let mut found: Vec<TypedTerm> = Vec::new();
        if (sums.iter()).all(|it| it.comparison != Comparison::Zero && it.bitwise.is_none()) {
            return Some(found);
        }
        let mut seen: QuickSet<WatchIx> = QuickSet::default();
        let mut followed: QuickSet<WatchIx> = QuickSet::default();
        let mut now: SumScratch = SumScratch::default();
        for &(hole, ty) in holes {
            if !self.is_compared(heap, heap.deref(hole)) {
                continue;
            }
            let first: usize = found.len();
            let mut pending: Vec<WatchIx> = Vec::from_iter(Self::watch_of(heap, heap.deref(hole)));
            while let Some(multiple) = pending.pop() {
                for index in self
                    .listeners(multiple, Event::LowRises)
                    .collect::<Vec<ConstraintIx>>()
                {
                    let Constraint::Sum(sum, base) = self.entries[index].constraint else {
                        continue;
                    };
                    if let Some(Bitwise::Power { exponent, power }) = sums[sum.index()].bitwise
                        && Self::watch_of(heap, heap.load(base + power)) == Some(multiple)
                        && let Some(exponent) = Self::watch_of(heap, heap.load(base + exponent))
                        && seen.insert(exponent)
                    {
                        found.insert(
                            first,
                            (Cell::reference(self.watches[exponent.index()].variable), ty),
                        );
                    }
                    if sums[sum.index()].comparison != Comparison::Zero {
                        continue;
                    }
                    self.simplify(heap, &sums[sum.index()], base, &mut now)?;
                    pending.extend(shifted(&now, multiple).filter(|&it| followed.insert(it)));
                    let mut factors: Vec<WatchIx> = scaled_unknowns(&now, multiple);
                    // With a divisor that may be one, the quotient is as wide as the multiple. It is drawn last.
                    let has_divisor: bool = factors
                        .iter()
                        .any(|&it| self.width_of(it) < self.width_of(multiple));
                    lean::sort_by_key(&mut factors, |&it| Reverse(self.width_of(it)));
                    for factor in factors {
                        if has_divisor
                            && self.width_of(factor) <= self.width_of(multiple)
                            && seen.insert(factor)
                        {
                            pending.push(factor);
                            found.insert(
                                first,
                                (Cell::reference(self.watches[factor.index()].variable), ty),
                            );
                        }
                    }
                }
            }
        }
        Some(found)
    }

    /// Whether an equation adds up other terms to this unbound variable. If two do, as for a total that is
    /// both cached and counted, intervals cannot tell which of its values are left.
    pub(crate) fn is_total(&self, heap: &Heap, sums: &[Sum], variable: Cell) -> bool {
        let adds_up = |index: ConstraintIx| match self.entries[index].constraint {
            Constraint::Sum(sum, base) => {
                (sums[sum.index()].total).is_some_and(|it| heap.load(base + it) == variable)
            }
            _ => false,
        };
        Self::watch_of(heap, variable)
            .is_some_and(|it| self.listeners(it, Event::LowRises).any(adds_up))
    }

    fn width_of(&self, watch: WatchIx) -> Option<u128> {
        self.watches[watch.index()].domain.map(|it| it.width())
    }
}

/// Whether it is one unknown, or the negation of one.
fn is_plain(term: &Term) -> bool {
    term.factors.len() == 1 && term.coefficient.abs() == 1
}

/// The other unknown, if the polynomial only sets it and `multiple` a constant apart.
fn shifted(now: &SumScratch, multiple: WatchIx) -> Option<WatchIx> {
    let plain = |term: &Term| is_plain(term).then(|| now.unknowns[term.factors.start]);
    let mut unknown = now.terms.iter().filter(|term| !term.factors.is_empty());
    let pair: [WatchIx; 2] = [plain(unknown.next()?)?, plain(unknown.next()?)?];
    let own: usize = pair.iter().position(|&it| it == multiple)?;
    unknown.next().is_none().then_some(pair[1 - own])
}

/// If `multiple` stands alone in the polynomial: the unknowns that are multiplied there.
fn scaled_unknowns(now: &SumScratch, multiple: WatchIx) -> Vec<WatchIx> {
    let (plain, scaled): (Vec<_>, Vec<_>) = (now.terms.iter()).partition(|term| is_plain(term));
    let stands_alone: bool = plain
        .iter()
        .any(|term| now.unknowns[term.factors.start] == multiple);
    let unknowns = scaled
        .iter()
        .flat_map(|term| &now.unknowns[term.factors.clone()]);
    unknowns
        .copied()
        .filter(|&other| stands_alone && other != multiple)
        .collect()
}
