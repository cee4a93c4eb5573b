use super::Comparison::{AtMostZero, NotZero, Zero};
use super::*;
use crate::rng::Rng;

/// The coefficients of three unknowns, the constant, and how the sum compares with zero.
type Line = ([i64; 3], i64, Comparison);

fn row(coefficients: &[i64], constant: i64) -> Row {
    let terms = (0..)
        .map(Column)
        .zip(coefficients.iter().map(|&it| it.into()));
    Row::new(terms, constant.into())
}

fn system(lines: &[Line]) -> System {
    let mut system = System::default();
    for (coefficients, constant, comparison) in lines {
        system.add(row(coefficients, *constant), *comparison);
    }
    system
}

fn is_refuted(lines: &[Line]) -> bool {
    system(lines).check().is_none()
}

#[test]
fn a_cycle_is_refuted_only_if_it_is_strict() {
    let cycle = |gap| [[1, -1, 0], [0, 1, -1], [-1, 0, 1]].map(|it| (it, gap, AtMostZero));
    assert!(is_refuted(&cycle(1)));
    assert!(!is_refuted(&cycle(0)));
}

#[test]
fn a_solution_in_fractions_is_none() {
    assert!(is_refuted(&[([6, 10, 0], -3, Zero)]));
    assert!(!is_refuted(&[([6, 10, 15], -1, Zero)]));
    // x is both even and odd.
    assert!(is_refuted(&[([1, -2, 0], 0, Zero), ([1, 0, -2], -1, Zero)]));
    // 1 <= 3x <= 2
    assert!(is_refuted(&[
        ([-3, 0, 0], 1, AtMostZero),
        ([3, 0, 0], -2, AtMostZero)
    ]));
}

#[test]
fn an_exclusion_is_refuted_if_the_other_rows_force_equality() {
    let lines = [
        ([1, -1, 0], 0, NotZero),
        ([1, -1, 0], 0, AtMostZero),
        ([-1, 1, 0], 0, AtMostZero),
    ];
    assert!(is_refuted(&lines));
    assert!(!is_refuted(&lines[..2]));
}

#[test]
fn limits_come_from_several_rows_together_and_round_inwards() {
    // -3 <= x + y <= 10 and 0 <= x - y <= 5
    let lines = [
        ([1, 1, 0], -10, AtMostZero),
        ([1, -1, 0], -5, AtMostZero),
        ([-1, -1, 0], -3, AtMostZero),
        ([-1, 1, 0], 0, AtMostZero),
    ];
    let limit = |value: i64| Some(Int::from(value));
    assert_eq!(system(&lines).limits(), Some([limit(-1), limit(7)]));
    assert_eq!(system(&lines[..2]).limits(), Some([None, limit(7)]));
    assert_eq!(system(&lines[..1]).limits(), Some([None, None]));
}

#[test]
fn numbers_too_large_to_be_exact_refute_nothing() {
    // `big · x == (big + 1) · y` holds at `x = big + 1, y = big`.
    let big = Int::from_words(1 << 40, 1);
    let mut system = System::default();
    for sign in [Int::ONE, -Int::ONE] {
        let terms = [(Column(0), sign * big), (Column(1), -sign * (big + 1))];
        system.add(Row::new(terms, Int::ZERO), AtMostZero);
        system.add(Row::new([(Column(1), sign)], -sign * big), AtMostZero);
    }
    assert!(system.check().is_some());
}

#[test]
fn random_systems_lose_no_solution_and_most_without_one_are_refuted() {
    const EDGE: i64 = 3;
    let rng = &mut Rng::new(1);
    let (mut solvable, mut unsolvable, mut refuted) = (0, 0, 0);
    for _ in 0..1_000 {
        let mut lines: Vec<Line> = Vec::new();
        for _ in 0..2 + rng.below(3) {
            let [a, b, c, constant] =
                [4, 4, 4, 9].map(|most| rng.below(2 * most + 1) as i64 - most as i64);
            let comparison = rng.choose(&[AtMostZero, AtMostZero, Zero, NotZero]);
            lines.push(([a, b, c], constant, comparison));
        }
        for unit in [[1, 0, 0], [0, 1, 0], [0, 0, 1]] {
            lines.extend([1, -1].map(|sign| (unit.map(|it| it * sign), -EDGE, AtMostZero)));
        }
        let holds = |[x, y, z]: [i64; 3]| {
            lines.iter().all(|&([a, b, c], constant, comparison)| {
                let sum = a * x + b * y + c * z + constant;
                match comparison {
                    AtMostZero => sum <= 0,
                    Zero => sum == 0,
                    NotZero => sum != 0,
                }
            })
        };
        let side = || -EDGE..=EDGE;
        let has_solution = |&x: &i64| side().any(|y| side().any(|z| holds([x, y, z])));
        let xs = Vec::from_iter(side().filter(has_solution).map(Int::from));
        if xs.is_empty() {
            unsolvable += 1;
            refuted += u32::from(is_refuted(&lines));
            continue;
        }
        solvable += 1;
        assert!(!is_refuted(&lines), "{lines:?}");
        let [low, high] = system(&lines).limits().unwrap().map(Option::unwrap);
        assert!(xs.iter().all(|x| (low..=high).contains(x)), "{lines:?}");
    }
    assert!(
        solvable > 300 && unsolvable > 100,
        "{solvable}, {unsolvable}"
    );
    assert!(refuted * 10 > unsolvable * 8, "{refuted} of {unsolvable}");
}
