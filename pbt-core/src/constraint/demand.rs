//! What the constraints ask of a length that has no stated maximum.
//!
//! Left to a list's own size, `xs.len() % 512 == 0` would nearly always be met by no elements, and
//! `i in 0..1000, i < xs.len()` by a small `i`.

use super::domain::{Domain, HIGH};
use super::store::{Constraint, Event, Store};
use super::sum::{Comparison, Monomial, Sum};
use crate::params::{LEAST_FLOOR, MOST_DEMAND_LEVELS, MOST_DEMAND_LOOKS};
use crate::term::{Addr, Cell, Heap, Tag};
use crate::types::Int;

#[derive(Debug, Default)]
pub(crate) struct Demand {
    /// The scalars that the length must keep up with, and whose stated ranges lists seldom cover by themselves.
    pub(crate) floors: Vec<Cell>,
    /// It is a multiple of a known number, give or take a constant.
    pub(crate) is_multiple: bool,
}

impl Store {
    pub(crate) fn demand_on(&self, heap: &Heap, sums: &[Sum], length: Cell) -> Demand {
        let mut demand: Demand = Demand::default();
        // Each with whether only equations lead to it, and how many constraints do.
        let mut reached: Vec<(Cell, bool, u32)> = vec![(length, true, 0)];
        let mut next: usize = 0;
        while let Some(&(above, is_tied, level)) = reached.get(next) {
            next += 1;
            self.visit_below(heap, sums, above, &mut |below, tie| {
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
        }
        demand
    }

    /// Visits the unbound scalars that push this one up as they grow.
    fn visit_below(
        &self,
        heap: &Heap,
        sums: &[Sum],
        above: Cell,
        visit: &mut dyn FnMut(Cell, Tie),
    ) {
        let Some(watch) = Self::watch_of(heap, above) else {
            return;
        };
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
            if !(is_equation || (sum.comparison == Comparison::AtMostZero && own < 0)) {
                continue;
            }
            terms.retain(|it| it.0 != 0 && (it.0 < 0) != (own < 0) && !it.1.is_empty());
            let is_scaled = |it: &(Int, Vec<Cell>)| it.1.len() == 1 && it.0.abs() > own.abs();
            let tie: Tie = match &terms[..] {
                _ if !is_equation => Tie::Loose,
                [(known, open)] if open.len() == 1 && known.abs() == own.abs() => Tie::Equal,
                _ if terms.iter().all(is_scaled) => Tie::Scaled,
                _ => Tie::Loose,
            };
            for (_, open) in &terms {
                open.iter().for_each(|&below| visit(below, tie));
            }
        }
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
