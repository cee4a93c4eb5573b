//! Rules that give random search little to go by.

use std::collections::BTreeMap;

use pbt_harness::prelude::*;

spec! {
    rel length<T>(Vec<T>, usize);
    length([], 0);
    length([_, ..rest], n + 1) :- length(rest, n);

    rel small_values<K>(Vec<(K, u8)>);
    small_values([]);
    small_values([(_, value), ..rest]) :- value < 10, small_values(rest);
}

#[test]
fn a_filter_that_refuses_every_small_case_is_passed_with_little_fuel() {
    let lists = generate!("auto", |xs: Vec<i32>| (any(xs), if { xs.len() > 8 }))
        .seed(1)
        .fuel(1_000_000);
    assert_eq!(lists.take(100).filter(|xs| xs.len() > 8).count(), 100);
}

#[test]
fn maps_with_compound_keys_grow_under_rules() {
    let by_text = generate!("sized 60..=80", |map: BTreeMap<String, u8>| exists
        | list
        | (entries(map, list), small_values(list), any(list)));
    let maps: Vec<_> = by_text.seed(1).take(30).collect();
    assert!(
        maps.iter()
            .flat_map(BTreeMap::values)
            .all(|&value| value < 10)
    );
    assert!(
        maps.iter().filter(|map| map.len() >= 6).count() >= 10,
        "{maps:?}"
    );
}

#[test]
fn keys_that_are_pairs_are_enumerated_once_in_order() {
    let maps = generate!("sze 9 _", |map: BTreeMap<(bool, bool), u8>| exists
        | list
        | (
            entries(map, list),
            length(list, 2),
            list == [((_, _), 0), ((_, _), 0)]
        ));
    let mut keys: Vec<Vec<(bool, bool)>> = maps.map(|map| map.into_keys().collect()).collect();
    assert_eq!(keys.len(), 6);
    keys.sort();
    keys.dedup();
    assert_eq!(keys.len(), 6);
}

#[test]
fn a_range_after_a_goal_still_ends_it() {
    assert_eq!(
        generate!("auto", |xs: Vec<bool>| exists |n| (length(xs, n), n in 0..=3))
            .take(100)
            .count(),
        15
    );
    assert_eq!(
        solve!(|xs: Vec<()>| exists | n | (length(xs, n), n < 3)).count(),
        3
    );
}

#[test]
fn a_sum_of_squares_is_solved() {
    let triples = generate!("sized 1..=1", |x: u32, y: u32, z: u32| (
        x * x + y * y == z * z,
        x > 0,
        y > 0
    ));
    for (x, y, z) in triples.seed(1).take(20) {
        let [x, y, z] = [x, y, z].map(u128::from);
        assert!(x > 0 && y > 0 && x * x + y * y == z * z);
    }
}

#[test]
fn a_choice_needs_no_relation_around_it() {
    let ports = generate!("auto", |port: u16| port == 80 || port >= 1024).seed(1);
    let ports: Vec<u16> = ports.skip(1_000).take(100).collect();
    assert!(ports.iter().all(|&port| port == 80 || port >= 1024));
    assert!(ports.contains(&80) && ports.iter().any(|&port| port > 30_000));
}

spec! {
    rel pressed(Vec<u8>, u8, Vec<u8>);
    pressed([top, ..below], 0, [top, ..below]);
    pressed([top, ..below], 1, [top, ..below]);
    pressed([top, ..below], 2, [top, ..below]);
    pressed([top, ..below], 3, [top, ..below]);
    pressed([top, ..below], 4, [top, top, ..below]);
    pressed([top, ..below], 5, [0, top, ..below]);
    pressed([_, ..below], 6, [0, ..below]);
    pressed([_, ..below], 7, [1, ..below]);
    pressed([_, ..below], 8, [2, ..below]);
    pressed([a, b, ..below], 9, [b, a, ..below]);

    rel keys(Vec<u8>, Vec<u8>);
    keys(_, []);
    keys(stack, [key, ..rest]) :- pressed(stack, key, next), keys(next, rest);
}

#[test]
fn a_deep_stack_that_many_rules_pass_on_leaves_a_script_long() {
    let total = |depth: usize| {
        let scripts = generate!("auto", |script| exists
            | stack
            | (length(stack, depth), keys(stack, script)));
        let scripts = scripts.seed(1).skip(1_000).take(300);
        scripts.map(|script| script.len()).sum::<usize>()
    };
    let (shallow, deep) = (total(2), total(100));
    assert!(4 * deep > 3 * shallow, "{deep} keys against {shallow}");
}
