//! Rules that leave no choice run without frames. Answers and certificates must not show it.

use pbt_harness::prelude::*;

spec! {
    /// Each step moves every argument to another place.
    rel rotate(Vec<u8>, Vec<u8>, Vec<u8>, Vec<u8>, (Vec<u8>, Vec<u8>, Vec<u8>));
    rotate([], a, b, c, (a, b, c));
    rotate([x, ..rest], a, b, c, all) :- rotate(rest, b, c, [x, ..a], all);

    rel rising(Vec<i64>);
    rising([]);
    rising([_]);
    rising([x, y, ..rest]) :- x < y, rising([y, ..rest]);

    rel copy(Vec<i64>, Vec<i64>);
    copy([], []);
    copy([x, ..xs], [x, ..ys]) :- copy(xs, ys);
}

#[test]
fn arguments_that_change_places_keep_their_values() {
    for length in [0, 1, 2, 3, 7, 3_000] {
        let xs: Vec<u8> = (0..length).map(|n: u32| n as u8).collect();
        let step = |(a, b, c): (Vec<u8>, _, _), &x: &u8| (b, c, [vec![x], a].concat());
        let expected = xs.iter().fold((vec![101], vec![102], vec![103]), step);
        assert_eq!(
            solve!(|all| rotate(xs, [101], [102], [103], all)).collect::<Vec<_>>(),
            [expected]
        );
    }
}

#[test]
fn comparisons_of_unknown_and_large_numbers_are_kept() {
    assert_eq!(solve!(|x| rising([1, x, 4])).collect::<Vec<_>>(), [2, 3]);
    assert!(holds!(rising([i64::MIN, 0, i64::MAX])));
    assert!(!holds!(rising([0, i64::MAX, i64::MAX])));
    assert!(!holds!(exists | x, y | rising([x, y, x])));
}

#[test]
fn what_a_chain_wakes_is_run() {
    assert!(!holds!(exists |x| (if { *x > 5 }, copy([1, 2], [x, _]))));
    assert!(holds!(exists |x| (if { *x > 1 }, copy([1, 2], [_, x]))));
    assert!(!holds!(exists | ys | (ys != [1, 2], copy([1, 2], ys))));
}

#[test]
fn a_later_solution_has_its_own_certificate_and_the_search_goes_on() {
    let mut solutions = solve!(|ys| exists | x | ((x == 7 || x == 8 || x == 9), copy([x, 0], ys)));
    assert_eq!(solutions.nth(1), Some(vec![8, 0]));
    let certificate = solutions.certificate().unwrap();
    assert!(
        certificate.contains("term 8") && !certificate.contains("term 7"),
        "{certificate}"
    );
    assert_eq!(solutions.collect::<Vec<_>>(), [[9, 0]]);
}

#[pbt_property(cert = "height 3", given = rising(xs), when = ((x == 7 || x == 8), copy([x, ..xs], ys)))]
#[should_panic(expected = "copy([8, 0], [8, 0])")]
fn a_failure_in_a_later_solution_of_when_is_derived_in_full(ys: Vec<i64>) -> bool {
    ys[0] != 8 || ys.len() < 2
}
