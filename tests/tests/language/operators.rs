//! `/`, `%`, shifts, `&` and `as`, beside Rust's own.

use pbt_harness::prelude::*;

use crate::common::{all, sorted};

/// With both operands known, the result is Rust's, or there is none where Rust would panic.
macro_rules! agrees_with_rust {
    ($($ty:ident)+) => {$(
        #[test]
        fn $ty() {
            let (least, most, bits) = ($ty::MIN, $ty::MAX, $ty::BITS);
            let values = [least, least + 1, least / 3, (0 as $ty).wrapping_sub(1), 0, 1, 2, 7, most / 5, most - 1, most];
            for (a, b) in values.into_iter().flat_map(|a| values.map(|b| (a, b))) {
                let found = solve!(|which: u8, c: $ty| (which == 0, c == a / b) || (which == 1, c == a % b) || (which == 2, c == a & b));
                let remainder = (b != 0).then(|| a.wrapping_rem(b));
                let expected = (0..).zip([a.checked_div(b), remainder, Some(a & b)]);
                let expected = all(expected.filter_map(|(which, c)| Some((which, c?))));
                assert_eq!(all(found), expected, "{a} {b}");
            }
            for (a, k) in values.into_iter().flat_map(|a| [0, 1, 5, bits - 1, bits].map(|k| (a, k))) {
                let found = solve!(|left: $ty, right: $ty| (left == a << k, right == a >> k));
                assert_eq!(all(found), Vec::from_iter(a.checked_shl(k).zip(a.checked_shr(k))), "{a} {k}");
            }
            for a in values {
                let found = solve!(|byte: u8| byte == a as u8);
                assert_eq!(all(found), Vec::from_iter(u8::try_from(i128::try_from(a).unwrap_or(-1))));
            }
        }
    )+};
}

#[allow(clippy::unnecessary_fallible_conversions, clippy::useless_conversion)]
mod known_operands {
    use super::*;

    agrees_with_rust!(i8 i16 i32 i64 i128 isize u8 u16 u32 u64 u128 usize);
}

#[test]
fn operators_bind_as_in_rust() {
    assert!(holds!(7 + 9 / 2 * 3 % 5 == { 7 + 9 / 2 * 3 % 5 }));
    assert!(holds!(1 + 2 << 3 & 0x1C == { ((1 + 2) << 3) & 0x1C }));
    assert!(holds!((
        -7 / 2 == -3,
        -7 % 2 == -1,
        -7 >> 1 == -4,
        64 >> 2 >> 1 == 8
    )));
    assert!(holds!(exists |n: u8| (n as u16 * 2 == 510, n as u16 < 256)));
}

#[test]
fn each_operand_can_be_solved_for() {
    assert_eq!(all(solve!(|a: u8| (a / 10 == 3, a % 4 == 1))), [33, 37]);
    assert_eq!(sorted(solve!(|b: i8| 17 % b == 2)), [-15, -5, -3, 3, 5, 15]);
    assert_eq!(all(solve!(|k: u32| 1u64 << k == 4096)), [12]);
    assert_eq!(all(solve!(|a: u8| a << 7 == 128)).len(), 128);
    assert_eq!(
        sorted(solve!(|mask: u8| 0xFC & mask == 0x50)),
        [0x50, 0x51, 0x52, 0x53]
    );
    assert_eq!(
        all(solve!(|n: u8| n & (n - 1) == 0)),
        [1, 2, 4, 8, 16, 32, 64, 128]
    );
    assert!(!holds!(exists |n: u64| (n % 4 == 1, n % 2 == 0, n < 1000)));
}

#[test]
fn an_undefined_operation_is_no_solution_whatever_the_comparison() {
    let zero = 0;
    assert!(!holds!(1 / zero == 0) && !holds!(1 / zero != 0) && !holds!(1 % 0 <= 5));
    assert!(!holds!(1u8 << 8 != 3) && !holds!(1u8 >> -1 != 3) && !holds!(300 as u8 != 3));
}

#[test]
fn a_dividend_may_exceed_its_type() {
    let (a, b) = (u128::MAX, u128::MAX - 2);
    assert_eq!(all(solve!(|middle| middle == (a + b) / 2)), [u128::MAX - 1]);
    let (a, m) = (u64::MAX - 1, u64::MAX);
    assert_eq!(all(solve!(|square| square == a * a % m)), [1]);
}

#[test]
fn as_keeps_the_number() {
    assert_eq!(all(solve!(|c: char| c as u32 + 1 == 'b' as u32)), ['a']);
    assert_eq!(
        all(solve!(|n: u32| (n in 0xD7FF..=0xE000, _ == n as char))),
        [0xD7FF, 0xE000]
    );
    assert_eq!(
        all(solve!(|a: bool, b: bool| a as u8 + b as u8 == 2)),
        [(true, true)]
    );
    assert_eq!(all(solve!(|n: i64| (n as u8 < 2))), [0, 1]);
}

#[test]
fn a_known_mask_or_divisor_leaves_exhaustive_search_its_window() {
    assert_eq!(
        all(generate!("height 1", |n: u32| n % 4096 == 0)),
        [0, 4096, 8192]
    );
    assert_eq!(all(generate!("height 1", |n: i32| n % 2 == 1)), [1, 3, 5]);
    assert_eq!(all(generate!("height 1", |n: u32| n & 3 == 2)), [2, 6, 10]);
    assert_eq!(generate!("height 1", |n: u32| n == _ << 2).count(), 3);
}
