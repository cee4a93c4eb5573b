//! What cannot be met fails without counting through a range, and what can is found likewise.

use pbt_harness::prelude::*;

spec! {
    /// The last integer lies at least this many steps above the first.
    rel chain(u32, i64, i64);
    chain(0, x, x);
    chain(n, x, z) :- n > 0, x < y, chain(n - 1, y, z);

    rel weak_chain(u32, i64, i64);
    weak_chain(0, x, x);
    weak_chain(n, x, z) :- n > 0, x <= y, weak_chain(n - 1, y, z);
}

/// With the variables as outputs, and hidden.
macro_rules! refuted {
    ($($goal:tt)+) => {{
        let goal = stringify!($($goal)+);
        let shown = solve!(|x: i64, y: i64, z: i64| ($($goal)+)).fuel(300);
        assert_eq!(shown.count(), 0, "{goal}");
        let hidden = solve!(|_n: u8| exists |x: i64| exists |y: i64| exists |z: i64| (any((x, y, z)), $($goal)+));
        assert_eq!(hidden.fuel(300).count(), 0, "{goal}");
    }};
}

#[test]
fn cycles_of_comparisons() {
    refuted!(x < y, y < x);
    refuted!(x < y, y <= z, z <= x);
    refuted!(x < y, x == y);
    refuted!(x == y, x < y);
    refuted!(x < y, y < z, x == z);
}

#[test]
fn sums() {
    refuted!(x + y < z, z < x + y);
    refuted!(x * y < z, z < x * y);
    refuted!(x + 1 == y, y + 1 == x);
    refuted!(x + y == z, x + y == z + 1);
}

#[test]
fn parity() {
    refuted!(2 * x == 2 * y + 1);
    refuted!(x == 2 * y, x == 2 * z + 1);
    refuted!(3 * x > 3 * y, 3 * x < 3 * y + 3);
}

#[test]
fn equal_yet_different() {
    refuted!(x <= y, y <= x, x != y);
    refuted!(z != 7, x != y, x <= y, y <= x);
    refuted!(x <= y, y <= z, z <= x, y != z);
    refuted!(x + y == z, x != z - y);
    refuted!(x < y, y < x + 2, y != x + 1);
}

#[test]
fn a_narrow_failure_is_not_repeated_for_a_wide_variable() {
    let odd_cycle = solve!(|_n: u8| exists |z: i64| exists |a: bool| exists |b| exists |c| (
        z != 5, a != b, b != c, a != c
    ));
    assert_eq!(odd_cycle.fuel(300).count(), 0);
}

#[test]
fn long_cycles() {
    for length in [2, 30, 1_000] {
        let strict = solve!(|x| chain(length, x, x));
        assert_eq!(strict.fuel(5_000).count(), 0);
        let weak = solve!(|x, y| (weak_chain(length, x, y), y <= x, x != y));
        assert_eq!(weak.fuel(5_000).count(), 0);
        let tight = solve!(|x| (chain(length, 0, x), x <= { i64::from(length) }));
        assert_eq!(Vec::from_iter(tight.fuel(5_000)), [i64::from(length)]);
    }
}

#[test]
fn solutions_far_from_zero() {
    let crossing = solve!(|x: i64, y: i64| (x + y == 2_000_000_010, x - y == 2));
    let crossing = Vec::from_iter(crossing.fuel(300));
    assert_eq!(crossing, [(1_000_000_006, 1_000_000_004)]);
    let wedge = solve!(|x: i64, y: i64| (x - y >= 0, x + y >= 2_000_000_000));
    assert_eq!(wedge.fuel(300).next(), Some((1_000_000_000, 1_000_000_000)));
}

#[test]
fn the_solutions_end() {
    let diamond = solve!(|x: i64, y: i64| (x + y in -40..=40, x - y in -40..=40));
    assert_eq!(diamond.fuel(300).count(), 41 * 41 + 40 * 40);
}
