//! What the constraints ask of a length that has no stated maximum.
//!
//! Left to a list's own size, `xs.len() % 512 == 0` would nearly always be met by no elements, and
//! `i in 0..1000, i < xs.len()` by a small `i`.

use super::domain::{Domain, HIGH, LOW, Operand};
use super::store::{Constraint, Event, Store};
use super::sum::{Comparison, Monomial, Sum};
use crate::params::{LEAST_FLOOR, MOST_DEMAND_LEVELS, MOST_DEMAND_LOOKS};
use crate::term::{Addr, Cell, Heap, Tag, WatchIx};
use crate::types::Int;

#[derive(Debug, Default)]
pub(crate) struct Demand {
    /// The scalars that the length must keep up with, and whose stated ranges lists seldom cover by themselves.
    pub(crate) floors: Vec<Cell>,
    /// It is a multiple of a known number, give or take a constant.
    pub(crate) is_multiple: bool,
    pub(crate) total: Option<Total>,
}

/// A stated amount that the length shares with other terms. Their least values are only those of their
/// types, so its maximum does not count as stated.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Total {
    AtMost,
    Exactly,
}

impl Store {
    pub(crate) fn demand_on(&self, heap: &Heap, sums: &[Sum], length: Cell) -> Demand {
        let mut demand: Demand = Demand::default();
        // Each with whether only equations lead to it, and how many constraints do.
        let mut reached: Vec<(Cell, bool, u32)> = vec![(length, true, 0)];
        let mut next: usize = 0;
        while let Some(&(above, is_tied, level)) = reached.get(next) {
            next += 1;
            let total: Option<Total> = self.visit_below(heap, sums, above, &mut |below, tie| {
                let Some(domain) = self.domain_of(heap, below) else {
                    return;
                };
                demand.is_multiple |= is_tied && tie == Tie::Scaled;
                if is_floor(domain) && !demand.floors.contains(&below) {
                    demand.floors.push(below);
                } else if !domain.has_stated_maximum()
                    && level < MOST_DEMAND_LEVELS
                    && reached.iter().all(|it| it.0 != below)
                {
                    reached.push((below, is_tied && tie == Tie::Equal, level + 1));
                }
            });
            demand.total = demand.total.max(total.filter(|_| is_tied));
        }
        demand
    }

    /// Visits the unbound scalars that push this one up as they grow, and finds its total.
    fn visit_below(
        &self,
        heap: &Heap,
        sums: &[Sum],
        above: Cell,
        visit: &mut dyn FnMut(Cell, Tie),
    ) -> Option<Total> {
        let (watch, mut total): (WatchIx, Option<Total>) = (Self::watch_of(heap, above)?, None);
        for index in self
            .listeners(watch, Event::HighFalls)
            .take(MOST_DEMAND_LOOKS)
        {
            let (sum, base): (&Sum, Addr) = match self.entries[index].constraint {
                Constraint::Order(order) => {
                    visit(heap.deref(order.lesser), Tie::Loose);
                    continue;
                }
                Constraint::Sum(sum, base) => (&sums[sum.index()], base),
                _ => continue,
            };
            let mut terms: Vec<(Int, Vec<Cell>)> = Vec::new();
            for monomial in &sum.monomials {
                terms.push(known_and_open(heap, monomial, base));
            }
            let Some(&(own, _)) = terms.iter().find(|it| it.1 == [above] && it.0 != 0) else {
                continue;
            };
            let is_equation: bool = sum.comparison == Comparison::Zero;
            let is_at_most: bool = sum.comparison == Comparison::AtMostZero;
            terms.retain(|it| it.0 != 0 && !it.1.is_empty());
            let open_terms: usize = terms.len();
            terms.retain(|it| (it.0 < 0) != (own < 0));
            let is_stated = |&it: &Cell| {
                self.domain_of(heap, it)
                    .is_some_and(Domain::has_stated_maximum)
            };
            if is_equation && terms.is_empty() {
                total = Some(Total::Exactly);
            } else if (is_equation || (is_at_most && own > 0))
                && terms.iter().all(|it| it.1.iter().all(is_stated))
            {
                total = total.max(Some(Total::AtMost));
            }
            if !(is_equation || (is_at_most && own < 0)) {
                continue;
            }
            let is_scaled = |it: &(Int, Vec<Cell>)| it.1.len() == 1 && it.0.abs() > own.abs();
            let tie: Tie = match &terms[..] {
                _ if !is_equation || open_terms > terms.len() + 1 => Tie::Loose,
                [(known, open)] if open.len() == 1 && known.abs() == own.abs() => Tie::Equal,
                _ if terms.iter().all(is_scaled) => Tie::Scaled,
                _ => Tie::Loose,
            };
            for (_, open) in &terms {
                open.iter().for_each(|&below| visit(below, tie));
            }
        }
        total
    }

    /// Lets the limits that a scalar has count as stated.
    pub(crate) fn state_limits(&mut self, heap: &mut Heap, sums: &[Sum], term: Cell) -> Option<()> {
        let (watch, limits): (WatchIx, [Int; 2]) = (
            Self::watch_of(heap, term)?,
            self.domain_of(heap, term)?.limits,
        );
        for side in [LOW, HIGH] {
            self.narrow(heap, Operand::Unknown(watch), side, limits[side], true)?;
        }
        self.propagate(heap, sums)
    }
}

/// How a scalar follows one below it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Tie {
    /// Step for step.
    Equal,
    /// By several steps for each.
    Scaled,
    Loose,
}

fn is_floor(domain: &Domain) -> bool {
    domain.has_stated_maximum() && domain.limits[HIGH] > LEAST_FLOOR
}

/// The product of the factors that have values, and the others.
fn known_and_open(heap: &Heap, monomial: &Monomial, base: Addr) -> (Int, Vec<Cell>) {
    let (mut known, mut open): (Int, Vec<Cell>) = (monomial.coefficient, Vec::new());
    for &offset in &monomial.factors {
        let factor: Cell = heap.load(base + offset);
        match heap.int_value(factor) {
            Some(value) => known = Sum::times(known, value),
            None => open.extend(factor.is(Tag::Ref).then_some(factor)),
        }
    }
    (known, open)
}
