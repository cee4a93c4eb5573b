//! The edges of each kind of scalar.

use pbt_harness::prelude::*;

use crate::sorted;

spec! {
    rel successor(u8, u8);
    successor(n, n + 1);

    rel same(u8, u8);
    same(n, n);
}

#[test]
fn arithmetic_in_a_comparison_is_exact() {
    let (most, huge) = (u8::MAX, u128::MAX);
    assert!(holds!(most + 1 > most));
    assert!(holds!(most * most - most * 254 == most));
    assert!(holds!(0 - most < 0));
    assert!(holds!(huge + huge > huge));
    assert!(holds!(huge * huge > huge));
    assert!(!holds!(huge * huge == 1));
}

#[test]
fn a_stored_value_lies_in_its_type() {
    assert!(holds!(successor(254, 255)));
    assert!(!holds!(successor(255, _)));
    assert!(!holds!(successor(_, 0)));
    assert!(!holds!(same(200 + 100, _)));
    assert_eq!(solve!(|n: u8| Some(n + 250) == Some(_)).count(), 6);
    assert_eq!(solve!(|n: i8| n == 0 - { i8::MIN }).count(), 0);
}

#[test]
fn chars_skip_the_surrogates() {
    let around = solve!(|c| c in '\u{D7FE}'..='\u{E001}');
    assert_eq!(
        sorted(around),
        ['\u{D7FE}', '\u{D7FF}', '\u{E000}', '\u{E001}']
    );
    assert!(!holds!(exists | c | ('\u{D7FF}' < c, c < '\u{E000}')));
    let pairs = solve!(|a, b| ('\u{D7FF}' <= a, a < b, b <= '\u{E000}'));
    assert_eq!(sorted(pairs), [('\u{D7FF}', '\u{E000}')]);
    let others = solve!(|c| (c in '\u{D7FF}'..='\u{E000}', c != '\u{D7FF}'));
    assert_eq!(sorted(others), ['\u{E000}']);
    assert!(!holds!(exists | c | c > { char::MAX }));
    let drawn = generate!("random", |c| c in '\u{D7FF}'..='\u{E000}').seed(1);
    assert!(
        drawn
            .take(50)
            .all(|c| ['\u{D7FF}', '\u{E000}'].contains(&c))
    );
}

#[test]
fn floats_compare_as_in_rust() {
    let tiny = f64::from_bits(1);
    let edges = [
        f64::NEG_INFINITY,
        -1.0,
        -tiny,
        -0.0,
        0.0,
        tiny,
        f64::MAX,
        f64::INFINITY,
    ];
    let edges = [edges.as_slice(), &[f64::NAN, -f64::NAN]].concat();
    for &a in &edges {
        for &b in &edges {
            assert_eq!(holds!(a < b), a < b, "{a} {b}");
            assert_eq!(holds!(a <= b), a <= b, "{a} {b}");
            let late = holds!(exists | x | exists | y | (x < y, x == a, y == b));
            assert_eq!(late, a < b, "{a} {b}");
            let late = holds!(exists | x | exists | y | (x <= y, y == b, x == a));
            assert_eq!(late, a <= b, "{a} {b}");
            let between = a < b && a.next_up() < b;
            assert_eq!(holds!(exists | x | (a < x, x < b)), between, "{a} {b}");
        }
    }
}

#[test]
fn floats_are_the_same_term_if_their_bits_are() {
    let (nan, zero, negative_zero) = (f64::NAN, 0.0_f64, -0.0_f64);
    assert!(holds!(nan == nan));
    assert!(holds!(zero != negative_zero));
    assert!(holds!(exists |x: f64| exists |y| (x <= y, y <= x, x != y)));
    let cycle = solve!(|x: f64, y| (x < y, y < x));
    assert_eq!(cycle.fuel(100).count(), 0);
}

#[test]
fn each_float_comes_once() {
    let (low, high) = (1.0_f32.next_down(), 1.0_f32.next_up());
    let found = solve!(|x| x in low..=high).map(f32::to_bits);
    assert_eq!(sorted(found), [low, 1.0, high].map(f32::to_bits));
    let zeros = solve!(|x: f64| x in 0.0..=0.0).map(f64::to_bits);
    assert_eq!(sorted(zeros), [0.0, -0.0].map(f64::to_bits));
}
