//! Systems of linear constraints over the integers, decided by elimination.
//!
//! Rows are dropped when they get too many or too large, so "no solution" is always right, and the
//! opposite only means that no contradiction was found.

use super::sum::{Comparison, Sum, divide, gcd, is_huge};
use crate::index::index_type;
use crate::lean;
use crate::types::Int;

/// Elimination can square the number of rows at each column, so it gives up at this many.
const MOST_NEW_ROWS: usize = 20_000;
/// Each `!=` costs two eliminations, so only this many are looked at.
const MOST_EXCLUSIONS: usize = 32;

index_type!(
    /// An unknown of a [`System`].
    pub(super) Column
);

/// `constant + Σ coefficient · unknown`.
#[derive(Clone, Debug, Default)]
pub(super) struct Row {
    /// By rising column. None is zero.
    coefficients: Vec<(Column, Int)>,
    constant: Int,
}

impl Row {
    pub(super) fn new(terms: impl IntoIterator<Item = (Column, Int)>, constant: Int) -> Self {
        Self::of_terms(terms.into_iter().collect(), constant)
    }

    fn of_terms(mut coefficients: Vec<(Column, Int)>, constant: Int) -> Self {
        lean::sort_by_key(&mut coefficients, |&(column, _)| column);
        coefficients.dedup_by(|later, kept| {
            if later.0 == kept.0 {
                kept.1 += later.1;
            }
            later.0 == kept.0
        });
        coefficients.retain(|&(_, coefficient)| coefficient != 0);
        Self {
            coefficients,
            constant,
        }
    }

    /// That of the last column.
    fn leading_coefficient(&self) -> Int {
        self.coefficients.last().map_or(Int::ZERO, |&(_, it)| it)
    }

    /// The sum of multiples of rows, unless the numbers get too large to be exact.
    fn combination(parts: [(&Self, Int); 2]) -> Option<Self> {
        let mut terms: Vec<(Column, Int)> = Vec::new();
        let mut constant: Int = Int::ZERO;
        for (row, factor) in parts {
            let scaled = |value: Int| Some(Sum::times(value, factor)).filter(|&it| !is_huge(it));
            constant += scaled(row.constant)?;
            for &(column, coefficient) in &row.coefficients {
                terms.push((column, scaled(coefficient)?));
            }
        }
        Some(Self::of_terms(terms, constant))
    }

    fn negated(&self) -> Self {
        let terms = self.coefficients.iter().map(|&(column, it)| (column, -it));
        Self::new(terms, -self.constant)
    }

    fn divisor(&self) -> Int {
        self.coefficients
            .iter()
            .fold(Int::ZERO, |a, &(_, b)| gcd(a, b))
    }

    /// Divides by the common factor, rounding as the integer solutions of `row <= 0` allow.
    fn reduced(mut self) -> Self {
        let divisor: Int = self.divisor();
        if divisor > 1 {
            self.coefficients
                .iter_mut()
                .for_each(|(_, it)| *it /= divisor);
            self.constant = divide(self.constant, divisor, true);
        }
        self
    }

    /// The row after `column` has been replaced by itself plus `shift`.
    fn shifted(self, column: Column, shift: &Self) -> Option<Self> {
        match self.coefficients.iter().find(|it| it.0 == column) {
            Some(&(_, factor)) => Self::combination([(&self, Int::ONE), (shift, factor)]),
            None => Some(self),
        }
    }
}

/// Rows compared with zero.
#[derive(Clone, Debug, Default)]
pub(super) struct System {
    at_most_zero: Vec<Row>,
    zero: Vec<Row>,
    not_zero: Vec<Row>,
}

impl System {
    pub(super) fn add(&mut self, row: Row, comparison: Comparison) {
        match comparison {
            Comparison::AtMostZero => self.at_most_zero.push(row),
            Comparison::Zero => self.zero.push(row),
            Comparison::NotZero => self.not_zero.push(row),
        }
    }

    /// `None` if there is no solution.
    pub(super) fn check(mut self) -> Option<()> {
        self.solve_equations()?;
        project(self.at_most_zero.clone())?;
        let allows_negative = |mut row: Row| {
            row.constant += 1;
            project([self.at_most_zero.as_slice(), &[row]].concat()).is_some()
        };
        let mut exclusions = self.not_zero.iter().rev().take(MOST_EXCLUSIONS);
        exclusions
            .all(|row| allows_negative(row.clone()) || allows_negative(row.negated()))
            .then_some(())
    }

    /// The least and greatest values of column 0, where it has them. `None` if it has no value.
    pub(super) fn limits(&self) -> Option<[Option<Int>; 2]> {
        let equations = self
            .zero
            .iter()
            .flat_map(|row| [row.clone(), row.negated()]);
        project(equations.chain(self.at_most_zero.iter().cloned()).collect())
    }

    /// Removes the equations by changes of variable that keep the integer solutions. Each change
    /// is a step of Euclid's algorithm on an equation's coefficients.
    fn solve_equations(&mut self) -> Option<()> {
        while let Some(equation) = self.zero.pop() {
            if equation.coefficients.is_empty() {
                (equation.constant == 0).then_some(())?;
                continue;
            }
            (equation.constant % equation.divisor() == 0).then_some(())?;
            let equation: Row = equation.reduced();
            let terms = || equation.coefficients.iter().copied();
            let (pivot, least): (Column, Int) = terms().min_by_key(|(_, it)| it.abs())?;
            let shift: Row = if least.abs() == 1 {
                let terms = terms().map(|(column, it)| (column, -it * least));
                Row::new(terms, -equation.constant * least)
            } else {
                let others = terms().filter(|&(column, _)| column != pivot);
                Row::new(others.map(|(at, it)| (at, -(it / least))), Int::ZERO)
            };
            self.zero.push(equation);
            for rows in [&mut self.at_most_zero, &mut self.zero, &mut self.not_zero] {
                *rows = (rows.drain(..).filter_map(|row| row.shifted(pivot, &shift))).collect();
            }
        }
        Some(())
    }
}

/// Fourier-Motzkin elimination of all columns from rows that are at most zero. Gives the limits
/// that they set on column 0, or `None` for a contradiction.
fn project(mut fresh: Vec<Row>) -> Option<[Option<Int>; 2]> {
    let mut allowance: usize = MOST_NEW_ROWS + 2 * fresh.len();
    let mut limits: [Option<Int>; 2] = [None; 2];
    // Each row waits under its last column, which its descendants lack.
    let mut waiting: Vec<Vec<Row>> = Vec::new();
    loop {
        for row in fresh.drain(..).map(Row::reduced) {
            let Some(&(column, _)) = row.coefficients.last() else {
                (row.constant <= 0).then_some(())?;
                continue;
            };
            waiting.resize(waiting.len().max(column.index() + 1), Vec::new());
            waiting[column.index()].push(row);
        }
        let Some(mut rows) = waiting.pop() else {
            return Some(limits);
        };
        // Of rows that differ in the constant, the tightest stays.
        lean::sort_by(&mut rows, &mut |left, right| {
            (&left.coefficients, right.constant).cmp(&(&right.coefficients, left.constant))
        });
        rows.dedup_by(|later, kept| later.coefficients == kept.coefficients);
        let (uppers, lowers): (Vec<Row>, Vec<Row>) =
            (rows.into_iter()).partition(|row| row.leading_coefficient() > 0);
        if waiting.is_empty() {
            limits = [
                lowers.first().map(|row| row.constant),
                uppers.first().map(|row| -row.constant),
            ];
        }
        let pairs = (uppers.iter()).flat_map(|upper| lowers.iter().map(move |it| (upper, it)));
        fresh.extend(pairs.take(allowance).filter_map(|(upper, lower)| {
            Row::combination([
                (upper, -lower.leading_coefficient()),
                (lower, upper.leading_coefficient()),
            ])
        }));
        allowance -= fresh.len();
    }
}

#[cfg(test)]
mod tests;
