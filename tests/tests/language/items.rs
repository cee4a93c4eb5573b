//! Relations as Rust items.

use pbt_harness::prelude::*;
use pbt_tests::panic_message;

use crate::common::*;

mod small {
    pbt_harness::spec! {
        /// Has the name of a relation in another module.
        pub rel size(u8);
        size(1);

        rel never_used(u8);
        never_used(0);
    }
}

mod large {
    pbt_harness::spec! {
        pub(super) rel size(u8);
        size(n + 100) :- super::small::size(n);
    }
}

#[test]
fn relations_are_reached_by_path_or_import() {
    use large::size as large_size;
    assert_eq!(
        all(solve!(|a, b| small::size(a), large_size(b))),
        [(1, 101)]
    );
}

#[test]
fn rules_keep_their_order_when_apart() {
    spec! {
        first(1);
        rel first(u8);
        rel second(u8);
        second(n) :- first(n);
        first(2);
    }
    assert_eq!(all(solve!(|n| second(n))), [1, 2]);
}

#[test]
fn a_generic_relation_has_an_instance_for_each_type() {
    let found = solve!(|a, b| append([1], [2], a), append::<char>([], ['x'], b));
    assert_eq!(all(found), [(vec![1, 2], vec!['x'])]);
}

spec! {
    rel rising<T: Ord>(Vec<T>);
    rising([]);
    rising([_]);
    rising([x, y, ..rest]) :- x < y, rising([y, ..rest]);

    rel ordered<T>(T, T) where T: Ord;
    ordered(a, b) :- if { a < b };
}

#[test]
fn a_generic_relation_can_compare() {
    assert!(holds!(
        rising([1, 2]),
        rising(['a', 'b']),
        ordered("a", "b")
    ));
    assert!(!holds!(rising([2, 1]) || ordered("b", "a")));
    assert!(holds!(rising(["a", "b"])) && !holds!(rising(["b", "a"])));
}

#[test]
fn a_relation_clashes_with_no_function_or_variable() {
    fn even(n: u8) -> bool {
        n.is_multiple_of(2)
    }
    spec! {
        rel even(u8);
        even(n) :- if { even(*n) };
    }
    let even = 4;
    assert!(holds!(even(even)));
    assert_eq!(all(solve!(|even| even in 1..4, even(even))), [2]);
}

#[test]
#[allow(non_upper_case_globals, non_camel_case_types)]
fn a_variable_is_captured_by_no_item() {
    const limit: u8 = 9;
    struct unit;
    fn count(_: unit) -> u8 {
        limit
    }
    spec! {
        rel sum(u8, u8, u8);
        sum(limit, unit, count) :- if { limit + unit == *count };
    }
    assert!(holds!(sum(4, 5, { count(unit) })));
    assert!(!holds!(sum(4, 4, 9)));
}

#[test]
fn a_relation_shadows_a_built_in_one() {
    spec! {
        rel chars(u8);
        chars(1);
    }
    assert!(holds!(chars(1)));
}

#[test]
fn a_macro_can_write_rules() {
    macro_rules! bounded {
        ($name:ident, $ty:ty, $low:literal, $high:expr) => {
            spec! {
                rel $name($ty);
                $name(n) :- n in $low..$high, if { *n != 0 };
            }
        };
    }
    bounded!(near_zero, i8, -2, 2);
    assert_eq!(sorted(generate!("height 1", |n| near_zero(n))), [-2, -1, 1]);
}

#[test]
fn weights_set_the_shares_of_rules() {
    spec! {
        rel coin(bool);
        #[weight(9)]
        coin(true);
        coin(false);
    }
    let draws = generate!("weighted", |side| coin(side)).seed(1).take(1000);
    let heads = draws.filter(|&side| side).count();
    assert!((850..950).contains(&heads), "{heads}");
}

#[test]
fn an_error_names_the_line_of_its_rule() {
    let line = line!() + 4;
    spec! {
        rel less<T>(T, T);

        less(a, b) :- a < b;
    }
    let message = panic_message(|| holds!(less(Some(0.5f64), None)));
    assert!(message.contains(&format!("items.rs:{line}:")), "{message}");
}
