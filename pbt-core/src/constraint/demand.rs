//! What the constraints ask of a length that has no stated maximum.
//!
//! Left to a list's own size, `xs.len() % 512 == 0` would nearly always be met by no elements, and
//! `i in 0..1000, i < xs.len()` by a small `i`.

use super::domain::{Domain, HIGH, LOW, Operand};
use super::store::{Constraint, ConstraintIx, Event, Store};
use super::sum::{Comparison, Monomial, Sum};
use crate::ablation::Heuristic;
use crate::params::{LEAST_FLOOR, MOST_DEMAND_LEVELS, MOST_DEMAND_LOOKS, MOST_LENGTH};
use crate::term::{Addr, Cell, Heap, Tag, WatchIx};
use crate::types::Int;

#[derive(Debug, Default)]
pub(crate) struct Demand {
    /// The scalars that the length must keep up with, and whose stated ranges lists seldom cover by themselves.
    pub(crate) floors: Vec<Floor>,
    /// It is a multiple of a known number, give or take a constant.
    pub(crate) is_multiple: bool,
    pub(crate) total: Option<Total>,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Floor {
    pub(crate) scalar: Cell,
    /// How far each step of it may push the length, as a page does by its size.
    pub(crate) stride: u32,
}

/// A stated amount that the length shares with other terms. Their least values are only those of their
/// types, so its maximum does not count as stated.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Total {
    AtMost,
    Exactly,
}

/// A scalar that the length follows.
#[derive(Clone, Copy)]
struct Reached {
    scalar: Cell,
    /// Only equations lie between them, so what is asked of it is asked of the length.
    is_tied: bool,
    /// How many constraints lie between them.
    level: u32,
}

/// How a scalar follows those that push it up as they grow.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Tie {
    /// Step for step.
    Equal,
    /// By several steps for each.
    Scaled,
    Loose,
}

/// What one constraint says of a scalar.
struct Reading {
    below: Vec<Floor>,
    tie: Tie,
    total: Option<Total>,
}

/// A monomial: the product of its factors that have values, and the others.
struct Product {
    known: Int,
    open: Vec<Cell>,
}

impl Store {
    pub(crate) fn demand_on(&self, heap: &Heap, sums: &[Sum], length: Cell) -> Demand {
        let mut demand: Demand = Demand::default();
        let mut reached: Vec<Reached> = vec![Reached {
            scalar: length,
            is_tied: true,
            level: 0,
        }];
        let mut next: usize = 0;
        while let Some(&Reached {
            scalar,
            is_tied,
            level,
        }) = reached.get(next)
            && let Some(watch) = Self::watch_of(heap, scalar)
        {
            next += 1;
            for index in self
                .listeners(watch, Event::HighFalls)
                .take(MOST_DEMAND_LOOKS)
            {
                let Some(Reading { below, tie, total }) = self.read(heap, sums, index, scalar)
                else {
                    continue;
                };
                demand.total = demand.total.max(total.filter(|_| is_tied));
                demand.is_multiple |= is_tied && tie == Tie::Scaled;
                for floor @ Floor { scalar, stride } in below {
                    let Some(domain) = self.domain_of(heap, scalar) else {
                        continue;
                    };
                    if domain.has_stated_maximum()
                        && is_floor(Sum::times(domain.limits[HIGH], stride.into()))
                        && demand.floors.iter().all(|it| it.scalar != scalar)
                    {
                        demand.floors.push(floor);
                    } else if !domain.has_stated_maximum()
                        && level < MOST_DEMAND_LEVELS
                        && reached.iter().all(|it| it.scalar != scalar)
                    {
                        reached.push(Reached {
                            scalar,
                            is_tied: is_tied && tie == Tie::Equal,
                            level: level + 1,
                        });
                    }
                }
            }
        }
        demand
    }

    fn read(
        &self,
        heap: &Heap,
        sums: &[Sum],
        index: ConstraintIx,
        scalar: Cell,
    ) -> Option<Reading> {
        match self.entries[index].constraint {
            Constraint::Order(order) => Some(Reading {
                below: vec![Floor {
                    scalar: heap.deref(order.lesser),
                    stride: 1,
                }],
                tie: Tie::Loose,
                total: None,
            }),
            Constraint::Sum(sum, base) => self.read_sum(heap, &sums[sum.index()], base, scalar),
            _ => None,
        }
    }

    fn read_sum(&self, heap: &Heap, sum: &Sum, base: Addr, scalar: Cell) -> Option<Reading> {
        let mut terms: Vec<Product> = Vec::new();
        for monomial in &sum.monomials {
            terms.extend(
                Some(Product::of(heap, monomial, base))
                    .filter(|it| it.known != 0 && !it.open.is_empty()),
            );
        }
        let own: Int = terms
            .remove(terms.iter().position(|it| it.open == [scalar])?)
            .known;
        let others: usize = terms.len();
        // What is left is on the other side.
        terms.retain(|it| (it.known < 0) != (own < 0));
        let (is_bounded, is_pushed): (bool, bool) = match sum.comparison {
            Comparison::Zero => (true, true),
            Comparison::AtMostZero => (own > 0, own < 0),
            Comparison::NotZero => return None,
        };
        let is_stated = |&it: &Cell| {
            self.domain_of(heap, it)
                .is_some_and(Domain::has_stated_maximum)
        };
        let total: Option<Total> =
            match is_bounded && terms.iter().all(|it| it.open.iter().all(is_stated)) {
                true if is_pushed && terms.is_empty() => Some(Total::Exactly),
                true => Some(Total::AtMost),
                false => None,
            };
        let is_scaled = |it: &Product| it.open.len() == 1 && it.known.abs() > own.abs();
        let tie: Tie = match &terms[..] {
            _ if !(is_bounded && is_pushed) || others > terms.len() => Tie::Loose,
            [only] if only.open.len() == 1 && only.known.abs() == own.abs() => Tie::Equal,
            [_, ..] if terms.iter().all(is_scaled) => Tie::Scaled,
            _ => Tie::Loose,
        };
        let mut below: Vec<Floor> = Vec::new();
        for term in terms.iter().filter(|_| is_pushed) {
            for (at, &scalar) in term.open.iter().enumerate() {
                let stride: Int = self.greatest_cofactor(heap, term, at) / own.abs();
                let stride: u32 = stride.try_into().unwrap_or(u32::MAX).max(1);
                below.push(Floor { scalar, stride });
            }
        }
        Some(Reading { below, tie, total })
    }

    /// Of one open factor. Another one counts only if the rules state its maximum.
    fn greatest_cofactor(&self, heap: &Heap, product: &Product, own: usize) -> Int {
        let mut cofactor: Int = product.known.abs();
        for (at, &other) in product.open.iter().enumerate() {
            if let Some(domain) = self.domain_of(heap, other)
                && domain.has_stated_maximum()
                && at != own
            {
                cofactor = Sum::times(cofactor, domain.limits[HIGH].max(Int::ONE));
            }
        }
        cofactor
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

impl Product {
    fn of(heap: &Heap, monomial: &Monomial, base: Addr) -> Self {
        let (mut known, mut open): (Int, Vec<Cell>) = (monomial.coefficient, Vec::new());
        for &offset in &monomial.factors {
            let factor: Cell = heap.load(base + offset);
            match heap.int_value(factor) {
                Some(value) => known = Sum::times(known, value),
                None => open.extend(factor.is(Tag::Ref).then_some(factor)),
            }
        }
        Self { known, open }
    }
}

/// Whether a scalar with this stated maximum is a floor. A wider range could not be covered, and mostly just guards against overflow.
pub(crate) fn is_floor(maximum: Int) -> bool {
    maximum > LEAST_FLOOR && maximum <= Int::from(MOST_LENGTH) && Heuristic::Demands.is_on()
}
