//! Fourier-Motzkin elimination, for cycles that intervals would only refute by counting.

use std::collections::BTreeMap;

use super::domain::Operand;
use super::store::{Constraint, Store};
use super::sum::{Comparison, Sum, SumScratch, divide, gcd, is_huge};
use crate::term::{Heap, WatchIx};
use crate::types::Int;

/// Elimination can square the number of rows at each variable, so it gives up at this many.
const MOST_NEW_ROWS: usize = 20_000;

/// `constant + Σ coefficient · variable <= 0`.
#[derive(Clone, Debug, Default)]
struct Row {
    coefficients: BTreeMap<WatchIx, Int>,
    constant: Int,
}

impl Row {
    fn add(&mut self, operand: Operand, coefficient: Int) {
        match operand {
            Operand::Known(value) => self.constant += Sum::times(coefficient, value),
            Operand::Unknown(watch) => *self.coefficients.entry(watch).or_default() += coefficient,
        }
    }

    /// Adds a multiple of another row, unless the numbers get too large to be exact.
    fn add_multiple(&mut self, row: &Self, factor: Int) -> Option<()> {
        let scaled = |value: Int| Some(Sum::times(value, factor)).filter(|&value| !is_huge(value));
        self.constant += scaled(row.constant)?;
        for (&watch, &coefficient) in &row.coefficients {
            self.add(Operand::Unknown(watch), scaled(coefficient)?);
        }
        Some(())
    }

    /// Divides by the common factor, rounding as only integer solutions allow.
    fn reduced(mut self) -> Self {
        self.coefficients.retain(|_, coefficient| *coefficient != 0);
        let divisor: Int = self
            .coefficients
            .values()
            .fold(Int::ZERO, |a, &b| gcd(a, b));
        if divisor > 1 {
            self.coefficients
                .values_mut()
                .for_each(|coefficient| *coefficient /= divisor);
            self.constant = divide(self.constant, divisor, true);
        }
        self
    }
}

impl Store {
    /// Fails if the linear constraints that this propagation keeps revisiting have no solution.
    pub(super) fn eliminate(&mut self, heap: &mut Heap, sums: &[Sum]) -> Option<()> {
        let busy = self
            .entries
            .iter()
            .filter(|entry| entry.round == self.round && entry.visits > 2);
        let constraints: Vec<Constraint> = busy.map(|entry| entry.constraint).collect();
        let mut rows: Vec<Row> = Vec::new();
        for constraint in constraints {
            let mut row: Row = Row::default();
            match constraint {
                // Over floats' keys `<=` is not the integers' `<=`, at the zeros; but a cycle
                // with a strict comparison in it has no solution in any order.
                Constraint::Order(order) => {
                    let lesser: Operand = self.operand(heap, order.lesser, order.scalar)?;
                    let greater: Operand = self.operand(heap, order.greater, order.scalar)?;
                    if let (Operand::Unknown(_), Operand::Unknown(_)) = (lesser, greater) {
                        row.add(lesser, Int::ONE);
                        row.add(greater, -Int::ONE);
                        row.constant = order.strict.into();
                    }
                }
                Constraint::Sum(sum, base)
                    if sums[sum.index()].comparison != Comparison::NotZero =>
                {
                    let mut now: SumScratch = SumScratch::default();
                    self.simplify(heap, &sums[sum.index()], base, &mut now)?;
                    if now
                        .terms
                        .iter()
                        .all(|term| term.factors.len() == 1 && !is_huge(term.coefficient))
                    {
                        row.constant = now.constant;
                        for term in &now.terms {
                            row.add(
                                Operand::Unknown(now.unknowns[term.factors.start]),
                                term.coefficient,
                            );
                        }
                        let mut mirror: Row = Row::default();
                        if sums[sum.index()].comparison == Comparison::Zero
                            && mirror.add_multiple(&row, -Int::ONE).is_some()
                        {
                            rows.push(mirror);
                        }
                    }
                }
                _ => {}
            }
            rows.push(row);
        }
        (!is_contradictory(rows)).then_some(())
    }
}

fn is_contradictory(mut fresh: Vec<Row>) -> bool {
    let mut allowance: usize = MOST_NEW_ROWS + fresh.len();
    // Each row waits under its last variable, and variables are eliminated from the last.
    let mut waiting: BTreeMap<WatchIx, Vec<Row>> = BTreeMap::new();
    loop {
        for row in fresh.drain(..).map(Row::reduced) {
            match row.coefficients.last_key_value() {
                Some((&watch, _)) => waiting.entry(watch).or_default().push(row),
                None if row.constant > 0 => return true,
                None => {}
            }
        }
        let Some((watch, rows)) = waiting.pop_last() else {
            return false;
        };
        let (uppers, lowers): (Vec<Row>, Vec<Row>) = rows
            .into_iter()
            .partition(|row| row.coefficients[&watch] > 0);
        for (upper, lower) in uppers
            .iter()
            .flat_map(|upper| lowers.iter().map(move |lower| (upper, lower)))
            .take(allowance)
        {
            let mut row: Row = Row::default();
            let exact: Option<()> = row
                .add_multiple(upper, -lower.coefficients[&watch])
                .and_then(|()| row.add_multiple(lower, upper.coefficients[&watch]));
            fresh.extend(exact.map(|()| row));
        }
        allowance -= fresh.len();
    }
}
