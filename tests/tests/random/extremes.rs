//! Cases that have many values at an end of their ranges at once.

use pbt_harness::relations::{all, sorted};

use crate::sample::{assert_within, cases, share};

#[test]
fn all_numbers_are_at_the_top_now_and_then() {
    let bytes = cases!(1000, |xs: Vec<u8>| any(xs));
    assert!(bytes.iter().any(|xs| xs.starts_with(&[255; 8])));
    let times = cases!(1000, |it: (u8, u8, u8, u16)| (
        it.0 < 24,
        it.1 < 60,
        it.2 < 60,
        it.3 < 1000
    ));
    assert_within(share(&times, |it| *it == (23, 59, 59, 999)), 1..=3);
    let chains = cases!(1000, |xs: Vec<u32>| sorted(xs));
    assert!(chains.iter().any(|xs| xs.len() > 5 && xs[0] == u32::MAX));
}

#[test]
fn all_signed_numbers_are_at_the_bottom_now_and_then() {
    let samples = cases!(1000, |xs: Vec<i16>| any(xs));
    assert!(samples.iter().any(|xs| xs.starts_with(&[i16::MIN; 8])));
}

#[test]
fn a_length_at_its_limit_meets_other_ends() {
    let picks = cases!(1000, |it: (Vec<u8>, usize)| (
        it.0.len() <= 256,
        it.1 < it.0.len()
    ));
    assert!(picks.iter().any(|it| it.1 == 255));
    let pairs = cases!(1000, |it: (Vec<u8>, Vec<u8>)| (
        it.0.len() <= 255,
        it.1.len() <= 255
    ));
    for lengths in [(255, 0), (0, 255), (255, 255)] {
        assert!(pairs.iter().any(|it| (it.0.len(), it.1.len()) == lengths));
    }
    let tables = cases!(1000, |rows: Vec<Vec<u8>>| (
        rows.len() <= 10,
        all(|row: Vec<u8>| row.len() <= 20, rows)
    ));
    assert!(tables.iter().any(|rows| rows.concat().len() == 200));
}

#[test]
fn a_multiple_of_a_ranged_divisor_is_seldom_zero() {
    let pairs = cases!(1000, |it: (u64, u64)| (it.1 in 1..=4096, it.0 % it.1 == 0));
    assert_within(share(&pairs, |it| it.0 == 0), 1..=20);
}
