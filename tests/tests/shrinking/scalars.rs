//! Integers, floats and text.

use pbt_harness::prelude::*;
use pbt_harness::relations::all;

use crate::{assert_ends_at, shrink_from};

/// Declares a property that is false where the condition is true.
macro_rules! fails_when {
    ($($name:ident($($argument:ident: $ty:ty),+) = $condition:expr;)+) => {$(
        #[pbt_property]
        #[ignore = "fails, and a test runs it by name"]
        fn $name($($argument: $ty),+) -> bool {
            let fails = $condition;
            !fails
        }
    )+};
}

fails_when! {
    reaches(x: i64) = x >= 123_456;
    is_far(x: i64) = x.unsigned_abs() >= 1000;
    is_far_and_odd(x: u64) = x > 1000 && x % 2 == 1;
    ends_in_seven(x: u64) = x > 100 && x % 10 == 7;
    has_flags(x: u64) = x & 0x1010 == 0x1010;
    has_no_negation(x: i64, y: i128) = x.checked_neg().is_none() && y.checked_neg().is_none();
    is_negative(x: i64, y: i128) = x < 0 && y < 0;
    is_top(x: u128) = x == u128::MAX;
    are_equal(x: u8, y: i64) = x > 20 && i64::from(x) == y;
    are_close(x: u64, y: u64) = x >= 50 && x.abs_diff(y) == 7;
    add_up(x: u32, y: u32) = u64::from(x) + u64::from(y) == 5000;
    points_at_nine(list: Vec<u8>, index: usize) = list.get(index) == Some(&9);
    is_nan(x: f64, y: f32) = x.is_nan() && y.is_nan();
    is_not_finite(x: f64) = !x.is_finite();
    is_not_small(x: f32) = x.partial_cmp(&100.5) != Some(std::cmp::Ordering::Less);
    has_fraction(x: f64) = x.fract() != 0.0 && x > 10.0;
    is_slight(x: f64) = x > 0.0 && x < 0.01;
    has_capital(text: String) = text.chars().any(char::is_uppercase);
    is_wide(text: String) = text.len() > text.chars().count() + 1;
    has_quote(text: String) = text.contains('"') && text.len() > 2;
}

#[test]
fn an_integer_ends_at_its_threshold() {
    assert_ends_at("reaches", "123456");
    assert_eq!(shrink_from("is_far", &["-987654321"]), "1000");
}

#[test]
fn scattered_failures_are_followed_down() {
    assert_eq!(shrink_from("is_far_and_odd", &["987654321"]), "1001");
    assert_eq!(shrink_from("ends_in_seven", &["987654327"]), "107");
    assert_eq!(shrink_from("has_flags", &["6000"]), "4112");
}

#[test]
fn the_extreme_integers_shrink_without_looping() {
    let least = [i64::MIN.to_string(), i128::MIN.to_string()];
    assert_eq!(
        shrink_from("has_no_negation", &[&least[0], &least[1]]),
        least.join(", ")
    );
    assert_eq!(
        shrink_from("is_negative", &[&least[0], &least[1]]),
        "-1, -1"
    );
    let top = u128::MAX.to_string();
    assert_eq!(shrink_from("is_top", &[&top]), top);
}

#[test]
fn related_integers_move_together() {
    assert_eq!(shrink_from("are_equal", &["200", "200"]), "21, 21");
    assert_eq!(
        shrink_from("are_close", &["9000000000", "8999999993"]),
        "50, 43"
    );
    assert_eq!(shrink_from("add_up", &["1234", "3766"]), "0, 5000");
}

#[test]
fn an_index_follows_its_element() {
    assert_eq!(
        shrink_from("points_at_nine", &["[4, 5, 6, 7, 8, 9, 1]", "5"]),
        "[9], 0"
    );
}

#[test]
fn nan_and_infinity_shrink_without_looping() {
    assert_ends_at("is_nan", "NaN, NaN");
    assert_eq!(shrink_from("is_not_finite", &["NaN"]), "inf");
    assert_eq!(shrink_from("is_not_small", &["NaN"]), "101.0");
}

#[test]
fn a_float_loses_its_digits() {
    assert_eq!(shrink_from("has_fraction", &["12345.6789"]), "10.5");
    assert_eq!(shrink_from("is_slight", &["1e-300"]), "0.0078125");
}

#[test]
fn text_ends_at_plain_characters() {
    assert_eq!(shrink_from("has_capital", &["\"zwölf Äpfel\""]), "\"A\"");
    assert_eq!(shrink_from("is_wide", &["\"a 🦀 b\""]), "\"\u{800}\"");
    assert_eq!(
        shrink_from("has_quote", &[r#""say \"so\" now""#]),
        r#""aa\"""#
    );
}

#[pbt_property(given = (start % 15 == 0, end % 15 == 0, start < end, end <= 1440))]
#[ignore = "fails, and a test runs it by name"]
fn slots_end_by_noon(start: u32, end: u32) -> bool {
    assert!(start < end);
    end <= 700
}

#[pbt_property(given = (address % 4096 == 0, offset % 1000 == -7))]
#[ignore = "fails, and a test runs it by name"]
fn pages_are_low(address: u64, offset: i64) -> bool {
    address < 1_000_000 || offset > -20_000
}

#[test]
fn a_multiple_ends_at_the_least_that_fails() {
    assert_eq!(shrink_from("slots_end_by_noon", &["615", "1305"]), "0, 705");
    assert_eq!(
        shrink_from("pages_are_low", &["40960000000", "-987654007"]),
        "1003520, -20007"
    );
    assert_ends_at("slots_end_by_noon", "0, 705");
}

#[pbt_property(given = all(|x| x in 1..=4_096, sizes))]
#[ignore = "fails, and a test runs it by name"]
fn sizes_fit(sizes: Vec<u32>) -> bool {
    sizes.iter().sum::<u32>() <= 32_768
}

#[test]
fn amounts_that_cannot_be_zero_are_merged() {
    assert_ends_at("sizes_fit", &format!("[1{}]", ", 4096".repeat(8)));
}

#[pbt_property(given = all(|x| x in 0.0..=1_000.0, weights))]
#[ignore = "fails, and a test runs it by name"]
fn weights_fit(weights: Vec<f64>) -> bool {
    weights.iter().sum::<f64>() < 3_000.0
}

#[test]
fn amounts_move_between_floats() {
    assert_ends_at("weights_fit", "[1000.0, 1000.0, 1000.0]");
}
