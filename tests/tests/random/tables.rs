//! Scalars that facts or `member` choose, while a total or an order ties many of them together.

use std::collections::BTreeSet;

use pbt_harness::prelude::*;
use pbt_harness::relations::{all, member, pairwise, sorted, sum};

use crate::sample::{assert_within, cases, drawn, share};
use Game::*;

#[derive(Debug, PartialEq, Term)]
enum Game {
    Won,
    Drawn,
    Lost,
}

spec! {
    rel points(Game, i32);
    points(Won, 3);
    points(Drawn, 1);
    points(Lost, 0);

    rel free_ride(i32, u32);
    free_ride(0, 1);
    free_ride(0, 2);

    rel score(Vec<Game>, i32);
    score([], 0);
    score([game, ..rest], own + others) :- points(game, own), score(rest, others);
}

#[test]
fn a_total_is_spent_all_along_its_list() {
    let by_library = cases!(300, |games: Vec<Game>| exists
        | each
        | (
            games.len() == 38,
            pairwise(points(..), games, each),
            sum(each, 20)
        ));
    let by_rules = cases!(300, |games: Vec<Game>| (
        score(games, 20),
        games.len() == 38
    ));
    for seasons in [by_library, by_rules] {
        for place in [0, 20, 37] {
            assert_within(share(&seasons, |it| it[place] == Won), 5..=20);
        }
    }
}

#[test]
fn a_total_near_the_most_that_a_list_allows_is_met() {
    let seasons = cases!(300, |games: Vec<Game>| (
        games.len() == 38,
        score(games, 100)
    ));
    for place in [0, 37] {
        assert_within(share(&seasons, |it| it[place] == Won), 75..=95);
    }
}

#[test]
fn signed_coins_make_up_a_sum_in_every_way() {
    let purses = cases!(1000, |coins: Vec<i32>| (
        all(|coin| member(coin, [1, 2, 5, 10, 20]), coins),
        sum(coins, 100)
    ));
    assert_within(share(&purses, |it| it.len() > 20), 10..=50);
    assert_within(share(&purses, |it| it.last() == Some(&20)), 15..=50);
}

#[test]
fn a_sorted_list_from_a_table_may_have_nearly_all_of_it() {
    let purses = cases!(1000, |coins: Vec<u32>| (
        all(|coin| member(coin, [1, 2, 5, 10, 20, 50, 100, 200]), coins),
        sorted(coins)
    ));
    assert_within(
        share(drawn(&purses), |it| BTreeSet::from_iter(it).len() >= 6),
        3..=60,
    );
}

#[pbt_property(given = (sorted(stops), member(stop, stops), free_ride(fare, stop)))]
#[ignore = "a test runs it by name"]
fn rides_are_free(stops: Vec<u32>, fare: i32, stop: u32) -> bool {
    fare == 0 && stops.contains(&stop)
}

#[test]
fn a_column_may_have_one_value_in_all_rows() {
    let outcome = crate::run("rides_are_free", 1);
    assert!(
        outcome.report().contains("passed 1,000 cases"),
        "{}",
        outcome.report()
    );
}

#[test]
fn picks_from_a_list_have_runs_and_gaps_and_yet_are_fair() {
    use pbt_harness::relations::{all, member};
    let runs = [
        cases!(1000, |xs: Vec<u8>| all(|x| member(x, [0, 1, 2, 3, 4]), xs)),
        // The `not` keeps this one on the machine.
        cases!(1000, |xs: Vec<u8>| (
            all(|x| member(x, [0, 1, 2, 3, 4]), xs),
            not(xs == [9])
        )),
    ];
    for lists in &runs {
        let has_run = |xs: &Vec<u8>| xs.windows(8).any(|it| it.iter().all(|x| *x == it[0]));
        assert_within(share(lists, has_run), 3..=15);
        assert_within(share(lists, |xs| xs.len() > 20 && !xs.contains(&0)), 1..=6);
        let firsts: Vec<u8> = lists.iter().filter_map(|xs| xs.get(4).copied()).collect();
        (0..5).for_each(|x| assert_within(share(&firsts, |it| *it == x), 15..=25));
    }
}
