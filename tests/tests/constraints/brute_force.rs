//! The solver beside brute force, near zero and at both limits of each integer type.
//!
//! `REFERENCE_SEEDS=n` runs `n` formulas for each type.

use std::sync::Arc;

use pbt_core::cert::Plan;
use pbt_core::convert::Term;
use pbt_core::rules::source::Operator;
use pbt_core::rules::{Slot, link};
use pbt_core::run::{Prepared, Settings, Solver};
use pbt_core::types::Int;
use rand::rngs::Xoshiro256PlusPlus;
use rand::seq::{IndexedRandom, SliceRandom};
use rand::{RngExt, SeedableRng};

use crate::formula::{Expr, Formula, query};
use crate::sorted;

const SPAN: i128 = 4;

struct Drawer {
    rng: Xoshiro256PlusPlus,
    limits: [Int; 2],
    /// The least value of each variable.
    starts: [Int; 3],
    /// Whether operators besides `+`, `-` and `*` are drawn.
    divides: bool,
}

impl Drawer {
    fn new(seed: u64, limits: [Int; 2], divides: bool) -> Self {
        let mut rng = Xoshiro256PlusPlus::seed_from_u64(seed);
        let places = [limits[0].max(Int::from(-2)), limits[0], limits[1] - SPAN];
        let usual = *places.choose(&mut rng).unwrap();
        let starts = [(); 3].map(|()| match rng.random_bool(0.75) {
            true => usual,
            false => *places.choose(&mut rng).unwrap(),
        });
        Self {
            rng,
            limits,
            starts,
            divides,
        }
    }

    /// At a limit of the type, the type alone bounds that side.
    fn range(&self, variable: usize) -> Formula {
        let [low, high] = [0, SPAN].map(|offset| self.starts[variable] + offset);
        match Expr::Variable(variable) {
            it if low == self.limits[0] => Formula::AtMost(it, Expr::Number(high)),
            it if high == self.limits[1] => Formula::AtMost(Expr::Number(low), it),
            it => Formula::Within(it, Expr::Number(low), Expr::Number(high)),
        }
    }

    fn expr(&mut self, depth: u32, may_multiply: bool) -> Expr {
        let small = Int::from(self.rng.random_range(0..=SPAN));
        if self.divides && depth > 0 && self.rng.random_bool(0.6) {
            return self.division(depth - 1, may_multiply);
        }
        match self.rng.random_range(0..if depth == 0 { 6 } else { 11 }) {
            0 => Expr::Number(small),
            1 => Expr::Number(*self.starts.choose(&mut self.rng).unwrap() + small),
            2..6 => Expr::Variable(self.rng.random_range(0..3)),
            6..8 if may_multiply => {
                // The product of two 128-bit numbers would not fit the oracle's integers.
                let factor = match self.limits[1] > Int::from(u64::MAX) {
                    true => Expr::Number(small),
                    false => self.expr(depth - 1, false),
                };
                let other = self.expr(depth - 1, false);
                Expr::Arithmetic(Operator::Multiply, factor.into(), other.into())
            }
            _ => {
                let operator = *[Operator::Add, Operator::Subtract]
                    .choose(&mut self.rng)
                    .unwrap();
                let [a, b] = [(); 2].map(|()| self.expr(depth - 1, may_multiply).into());
                Expr::Arithmetic(operator, a, b)
            }
        }
    }

    fn division(&mut self, depth: u32, may_multiply: bool) -> Expr {
        use Operator::*;
        let operators = [Divide, Remainder, ShiftLeft, ShiftRight, And, Convert];
        let operator = *operators.choose(&mut self.rng).unwrap();
        let bits = (self.limits[1] - self.limits[0]).count_ones();
        let any_bits = Int::from(self.rng.random::<u128>() >> (128 - bits)) + self.limits[0];
        let right = match (operator, self.rng.random_bool(0.4)) {
            (Convert, _) => Expr::Number(Int::ZERO),
            (ShiftLeft | ShiftRight, true) => Expr::Number(self.rng.random_range(0..=bits).into()),
            (_, true) => Expr::Number(any_bits >> self.rng.random_range(0..bits)),
            _ => self.expr(depth, false),
        };
        Expr::Arithmetic(
            operator,
            self.expr(depth, may_multiply).into(),
            right.into(),
        )
    }

    fn formula(&mut self) -> Formula {
        let depth = self.rng.random_range(0..3);
        let [a, b, c] = [(); 3].map(|()| self.expr(depth, true));
        match self.rng.random_range(0..10) {
            0..2 => Formula::Less(a, b),
            2..4 => Formula::AtMost(a, b),
            4..6 => Formula::Equal(a, b),
            6..8 => Formula::Differ(a, b),
            8 => Formula::Within(a, b, c),
            _ => Formula::Either(self.formula().into(), self.formula().into()),
        }
    }

    /// Each solution, once for each of its proofs.
    fn solutions(&self, premises: &[Formula]) -> Vec<Vec<Int>> {
        let width = SPAN + 1;
        let mut solutions = Vec::new();
        for point in 0..width.pow(3) {
            let offsets = [point / width / width, point / width % width, point % width];
            let values = Vec::from_iter(self.starts.iter().zip(offsets).map(|(a, b)| a + b));
            let proofs = premises
                .iter()
                .map(|it| it.proofs(&values, self.limits))
                .product();
            solutions.extend(vec![values; proofs]);
        }
        solutions
    }
}

fn solve<T: Term<M> + 'static, M>(
    (premises, outputs): (&[Formula], usize),
    certificate: Option<&str>,
    widen: fn(T) -> Int,
) -> Vec<Vec<Int>> {
    let program = link(&query(premises, outputs), |recorder| {
        recorder.rule();
        (0..3).for_each(|_| recorder.ty(Slot::<T>::NEW));
    });
    let query = Prepared::new(program.unwrap());
    let settings = Settings {
        plan: certificate.map(|text| Arc::new(Plan::parse(text).unwrap())),
        cases: certificate.map(|_| 4),
        fuel: Some(200_000),
        ..Settings::default()
    };
    let mut solver = Solver::without_inputs(&query, &settings, None).unwrap();
    let mut solutions = Vec::new();
    while (solver.advance(&[])).unwrap_or_else(|error| panic!("{error}: {premises:?}")) {
        if solutions.len() < 2 {
            solver.certified(&[]).unwrap();
        }
        let values = (0..outputs).map(|at| widen(solver.outputs().get(at).unwrap()));
        solutions.push(values.collect());
    }
    sorted(solutions)
}

fn compare<T: Term<M> + 'static, M>(limits: [T; 2], widen: fn(T) -> Int) {
    let limits = limits.map(widen);
    compare_formulas(limits, widen, false);
    compare_formulas(limits, widen, true);
}

fn compare_formulas<T: Term<M> + 'static, M>(limits: [Int; 2], widen: fn(T) -> Int, divides: bool) {
    let seeds = std::env::var("REFERENCE_SEEDS").map_or(60, |it| it.parse().unwrap());
    let mut solvable = 0;
    for seed in 0..seeds {
        let mut drawer = Drawer::new(
            seed + (u64::from(limits[1].count_ones()) << 32),
            limits,
            divides,
        );
        let mut premises = Vec::from_iter((0..3).map(|variable| drawer.range(variable)));
        premises.extend(Vec::from_iter(
            (0..1 + seed % if divides { 2 } else { 4 }).map(|_| drawer.formula()),
        ));
        let expected = drawer.solutions(&premises);
        solvable += u64::from(!expected.is_empty());
        for _ in 0..3 {
            premises.shuffle(&mut drawer.rng);
            assert_eq!(solve((&premises, 3), None, widen), expected, "{premises:?}");
        }

        // Hidden variables need only exist.
        let [mut firsts, mut found]: [Vec<Int>; 2] =
            [&expected, &solve((&premises, 1), None, widen)]
                .map(|solutions| solutions.iter().map(|values| values[0]).collect());
        firsts.dedup();
        found.dedup();
        assert_eq!(found, firsts, "{premises:?}");

        if !expected.is_empty() {
            let drawn = solve((&premises, 3), Some("random"), widen);
            let is_solution = |values| expected.contains(values);
            assert!(
                !drawn.is_empty() && drawn.iter().all(is_solution),
                "{premises:?}"
            );
        }
    }
    assert!(seeds / 5 < solvable && solvable < seeds);
}

macro_rules! agrees {
    ($($ty:ident)+) => {$(
        #[test]
        fn $ty() {
            compare([$ty::MIN, $ty::MAX], Int::from);
        }
    )+};
}

agrees!(i8 i16 i32 i64 i128 u8 u16 u32 u64 u128);

#[test]
fn isize() {
    compare([isize::MIN, isize::MAX], |it| Int::from(it as i64));
}

#[test]
fn usize() {
    compare([usize::MIN, usize::MAX], |it| Int::from(it as u64));
}
