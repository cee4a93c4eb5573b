//! Counts, positions and sums, at the limits of each integer type.

use std::collections::{BTreeSet, HashMap, VecDeque};

use pbt_harness::prelude::*;
use pbt_harness::relations::*;

macro_rules! at_the_limits {
    ($($ty:ident)+) => {$(
        #[test]
        fn $ty() {
            let values = [$ty::MIN, (0 as $ty).saturating_sub(1), 0, 1, $ty::MAX];
            for (a, b, c) in values.into_iter().flat_map(|a| values.map(|b| values.map(|c| (a, b, c)))).flatten() {
                // The sum is right, with no overflow, if the carries cancel.
                let (partial, first) = a.overflowing_add(b);
                let (total, second) = partial.overflowing_add(c);
                let carry = |overflowed: bool, added: $ty| i8::from(overflowed) * if added > 0 { 1 } else { -1 };
                let expected = (carry(first, b) + carry(second, c) == 0).then_some(total);
                let found: Vec<$ty> = solve!(|total| sum([a, b, c], total)).collect();
                assert_eq!(found, Vec::from_iter(expected), "{a} {b} {c}");
                if let Some(total) = expected {
                    assert_eq!(Vec::from_iter(solve!(|middle| sum([a, middle, c], total))), [b]);
                }
                let xs = vec![a, b, c];
                assert_eq!((holds!(sorted(xs)), holds!(rising(xs))), (a <= b && b <= c, a < b && b < c));
            }
            let xs = vec!['a'; 300];
            for n in [$ty::MIN, 0, 127, $ty::MAX] {
                assert_eq!(holds!(index(xs, n, 'a')), (0..300).contains(&(n as i128)) && n as u128 <= 300, "{n}");
            }
            let length: Option<$ty> = solve!(|n: $ty| length(xs, n)).next();
            assert_eq!(length, $ty::try_from(xs.len()).ok());
        }
    )+};
}

#[allow(
    clippy::unnecessary_cast,
    clippy::unnecessary_fallible_conversions,
    clippy::useless_conversion
)]
mod limits {
    use super::*;

    at_the_limits!(i8 i16 i32 i64 i128 isize u8 u16 u32 u64 u128 usize);
}

#[test]
fn a_total_may_have_a_wider_type() {
    let bytes = vec![255u8; 3];
    assert!(holds!(sum(bytes, 765)) && !holds!(sum(bytes, 253)));
    let large = vec![i128::MAX; 2];
    assert_eq!(
        solve!(|total: u128| sum(large, total)).next(),
        Some(u128::MAX - 1)
    );
}

#[test]
fn types_that_nothing_decides_have_defaults() {
    let large = vec![u64::MAX - 1, 1];
    assert!(holds!(exists | total | (sum(large, total), total > 5)));
    assert!(holds!(exists | n | (length([1], n), length(['a'], n))));
    assert!(holds!((
        index([4, 5], _, 5),
        append([1], [2], [1, 2]),
        concat([[1], [2]], [1, 2])
    )));
}

#[test]
fn length_counts_any_collection() {
    let (set, map) = (BTreeSet::from([1, 2]), HashMap::from([(1, 'a')]));
    let (queue, text) = (VecDeque::from([7]), String::from("é😀"));
    assert!(holds!((
        length(set, 2),
        length(map, 1),
        length(queue, 1),
        length(text, 2)
    )));
    assert_eq!(solve!(|set: BTreeSet<bool>| length(set, 2)).count(), 1);
    assert!(!holds!(length(text, -1)));
}
