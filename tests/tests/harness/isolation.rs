//! A body does in a child process all that it does in this one.

use std::collections::{BTreeMap, HashSet};
use std::sync::Once;
use std::time::Duration;

use pbt_harness::__private::{Outcome, Overrides};
use pbt_harness::prelude::*;

use crate::failures::Exp;
use crate::{assert_says, run, run_with};

#[pbt_property(cases = 200)]
fn labels_all_kinds_of_value(
    e: Exp,
    x: f64,
    text: String,
    map: BTreeMap<i8, char>,
    set: HashSet<u8>,
) {
    label!(
        "value",
        format!("{e:?} {:x} {text:?} {map:?}", x.to_bits())
            .bytes()
            .map(u64::from)
            .sum::<u64>()
    );
    assume!(set.len() != 1);
}

#[pbt_property]
#[should_panic(expected = "n = 9")]
#[tokio::test(flavor = "multi_thread", worker_threads = 2)]
async fn fails_in_a_task(n: u8) -> bool {
    tokio::spawn(async move { n < 9 }).await.unwrap()
}

#[pbt_property(cases = 3)]
#[ignore = "ends in an error"]
fn assumes_on_a_thread(_n: u8) {
    std::thread::spawn(|| assume!(false)).join().unwrap();
}

#[test]
fn the_report_and_the_statistics_are_the_same_in_a_child() {
    for name in [
        "labels_all_kinds_of_value",
        "fails_in_a_task",
        "returns_holds",
        "asserts_holds",
        "two_bugs",
        "two_errors",
        "drops_a_binder",
        "all_discarded",
        "draws_exhaustively",
        "draws_at_random",
    ] {
        let [here, there]: [Outcome; 2] = [false, true].map(|isolate| {
            let overrides = Overrides {
                isolate: Some(isolate),
                stats: true,
                ..Overrides::default()
            };
            run_with(name, overrides)
        });
        assert_eq!(there.report(), here.report());
        assert_eq!(there.statistics(), here.statistics());
    }
}

#[test]
fn an_error_on_a_thread_of_the_child_is_an_error_of_the_run() {
    let overrides = Overrides {
        isolate: Some(true),
        ..Overrides::default()
    };
    assert_says(
        &run_with("assumes_on_a_thread", overrides),
        "on a thread that the body started",
    );
}

#[pbt_property(isolate)]
#[should_panic(expected = "exited with code 2")]
fn should_panic_takes_a_crash(n: u8) {
    if n > 3 {
        std::process::exit(2);
    }
}

#[pbt_property(stack = "1000000GiB")]
#[ignore = "ends in an error"]
fn wants_too_much_stack() {}

#[test]
fn a_stack_that_cannot_be_had_is_an_error_of_the_run() {
    assert_says(
        &run("wants_too_much_stack"),
        "cannot start a thread with a stack of",
    );
}

const TOO_LONG: Duration = Duration::from_millis(1500);

#[derive(Debug, Term)]
#[term(view = u8, from = Constant, into = Constant::get)]
struct Constant(u8);

impl Constant {
    /// A rule's constants are read when it is linked.
    fn get(&self) -> u8 {
        static FIRST: Once = Once::new();
        FIRST.call_once(|| std::thread::sleep(TOO_LONG));
        self.0
    }
}

const SEVEN: Constant = Constant(7);

#[pbt_property(cases = 3, timeout = "500ms")]
fn linking_a_query_is_not_the_bodys_time(_n: u8) -> bool {
    holds!(pbt_harness::relations::view(SEVEN, 7))
}

#[derive(Debug, Term)]
#[term(view = u8, from = Sluggish::new, into = |it: &Sluggish| it.0)]
struct Sluggish(u8);

impl Sluggish {
    fn new(n: u8) -> Self {
        if std::env::args().any(|it| it.starts_with("pbt-harness-child")) {
            std::thread::sleep(TOO_LONG / 2);
        }
        Self(n)
    }
}

#[pbt_property(cases = 1, timeout = "500ms", given = filler.len() == 1000)]
fn building_a_large_case_is_not_the_bodys_time(_slow: Sluggish, filler: Vec<u8>) -> bool {
    filler.len() == 1000
}

#[pbt_property(cases = 1, timeout = "100ms", given = text.len() == 400_000)]
#[ignore = "fails"]
fn dawdles_over_a_large_case(text: String) -> bool {
    std::thread::sleep(TOO_LONG);
    !text.is_empty()
}

#[test]
fn a_large_case_gets_no_longer_than_any_other() {
    let overrides = Overrides {
        shrink_time: Some(Duration::ZERO),
        ..Overrides::default()
    };
    assert_says(
        &run_with("dawdles_over_a_large_case", overrides),
        "timed out",
    );
}
