//! The coincidences and edge values that the default certificate finds in its 1,000 cases.

use pbt_harness::prelude::*;

use crate::sample::cases;

use crate::run;

macro_rules! found_by_default {
    ($($(#[given $given:tt])? fn $name:ident($($argument:ident: $ty:ty),+) $body:block)+) => {
        $(
            #[pbt_property(seed = 1, $(given = $given)?)]
            #[should_panic]
            fn $name($($argument: $ty),+) -> bool $body
        )+

        #[test]
        fn each_is_found_with_every_seed() {
            for name in [$(stringify!($name)),+] {
                for seed in 1..=20 {
                    assert!(run(name, seed).counterexample().is_some(), "{name}, seed {seed}");
                }
            }
        }
    };
}

/// It has several different characters, and is found after the start.
fn is_inside(needle: &str, haystack: &str) -> bool {
    let kinds: std::collections::BTreeSet<char> = needle.chars().collect();
    kinds.len() >= 3 && haystack.find(needle).is_some_and(|at| at > 0)
}

found_by_default! {
    #[given(a > 0, b > 0)]
    fn difference_is_not_zero(a: i64, b: i64) { a < 10 || a != b }

    #[given(a > 0, b > 0)]
    fn difference_is_not_small(a: i64, b: i64) { a < 10 || !(1..=4).contains(&a.abs_diff(b)) }

    #[given(a > 0, b > 0)]
    fn difference_is_not_one(a: i64, b: i64) { a < 10 || a.abs_diff(b) != 1 }

    fn large_keys_differ(a: u64, b: u64) { a < 1 << 32 || a != b }

    fn sums_fit(a: i64, b: i64) { a.checked_add(b).is_some() }

    fn negations_fit(a: i32) { a.checked_neg().is_some() }

    fn quotients_fit(a: i32, b: i32) { b == 0 || a.checked_div(b).is_some() }

    fn no_five_pointers_are_followed(memory: Vec<i64>, start: i64) {
        let load = |at: &i64| memory.get(usize::try_from(*at).ok()?).copied();
        let path: Vec<i64> = std::iter::successors(Some(start), load).take(6).collect();
        path.len() < 6 || path[..4].iter().collect::<std::collections::BTreeSet<_>>().len() < 4
    }

    fn no_time_is_midnight(seconds: u32) { seconds == 0 || !seconds.is_multiple_of(86_400) }

    fn no_price_is_all_nines(cents: u64) { ![999, 9_999, 99_999].contains(&cents) }

    fn no_long_list_is_sorted(xs: Vec<i32>) { xs.len() < 12 || !xs.is_sorted() || xs[0] == xs[11] }

    fn no_long_list_falls(xs: Vec<i64>) { xs.len() < 12 || !xs.is_sorted_by(|a, b| a > b) }

    fn no_needle_is_inside(haystack: String, needle: String) { !is_inside(&needle, &haystack) }

    #[given(any(haystack), any(needle), if { needle.len() < 10_000 })]
    fn no_needle_is_inside_on_the_machine(haystack: String, needle: String) { !is_inside(&needle, &haystack) }

    fn no_two_lists_differ_in_one_place(a: Vec<u64>, b: Vec<u64>) {
        a.len() < 4 || a.len() != b.len() || a.iter().zip(&b).filter(|(x, y)| x != y).count() != 1
    }

    fn floats_equal_themselves(x: f64) { !x.is_nan() }

    fn text_is_ascii(text: String) { text.is_ascii() }

    fn long_words_differ(a: String, b: String) { a.len() < 5 || a != b }

    fn words_that_start_alike_are_equal(a: String, b: String) {
        a == b || a.chars().zip(b.chars()).take_while(|(x, y)| x == y).count() < 8
    }

    fn no_long_key_starts_another(keys: Vec<Vec<u64>>) {
        let long = || keys.iter().filter(|key| key.len() >= 4 && key[0] != key[1]);
        long().all(|a| long().all(|b| a == b || !b.starts_with(a)))
    }

    // The test in Rust keeps this one on the machine.
    #[given(any(a), any(b), if { a.len() < 10_000 })]
    fn buffers_that_start_alike_are_equal(a: Vec<u8>, b: Vec<u8>) {
        a == b || a.len().min(b.len()) < 8 || a[..8] != b[..8] || a[..8].iter().all(|x| *x == a[0])
    }

    fn no_large_value_is_there_thrice(xs: Vec<i64>) {
        xs.iter().all(|x| *x < 1000 || xs.iter().filter(|y| *y == x).count() < 3)
    }

    fn lists_are_short(xs: Vec<u8>) { xs.len() < 100 }
}

spec! {
    rel letters_between(char, char, Vec<char>);
    letters_between(_, _, []);
    letters_between(low, high, [c, ..rest]) :- low < c, c < high, letters_between(c, high, rest);
}

#[test]
fn characters_in_order_are_never_left_only_the_surrogates() {
    let lists = cases!(1_000, |list: Vec<char>| (letters_between(
        '\u{D7F8}', '\u{E004}', list
    )));
    assert!(lists.iter().all(|list| list.is_sorted_by(|a, b| a < b)));
    let crosses = |list: &Vec<char>| list.contains(&'\u{D7FF}') && list.contains(&'\u{E000}');
    assert!(lists.iter().any(crosses));
}

#[test]
fn every_subset_of_a_mask_comes_up() {
    let flags = cases!(1_000, |flags: u32| flags & 0x1051 == flags);
    let distinct: std::collections::BTreeSet<u32> = flags.into_iter().collect();
    assert!(distinct.iter().all(|it| it & !0x1051 == 0));
    assert_eq!(distinct.len(), 16);
}
