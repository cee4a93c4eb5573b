//! `example = ..`

use std::collections::VecDeque;
use std::sync::Mutex;

use pbt_harness::__private::{Overrides, Verdict};
use pbt_harness::prelude::*;

use crate::{assert_never_says, assert_says, run, run_with, values};

static SEEN: Mutex<Vec<(Vec<u8>, String)>> = Mutex::new(Vec::new());

#[pbt_property(cases = 5, example = (vec![1, 2], "seven".into()), example = (vec![], "x".repeat(2)))]
#[ignore]
fn notes_its_cases(bytes: Vec<u8>, text: String) {
    SEEN.lock().unwrap().push((bytes, text));
}

#[test]
fn examples_run_first_and_in_order() {
    assert_says(&run("notes_its_cases"), "passed 5 cases and 2 examples");
    let seen = SEEN.lock().unwrap();
    assert_eq!(
        seen[..2],
        [(vec![1, 2], "seven".into()), (vec![], "xx".into())]
    );
    assert_eq!(seen.len(), 7);
}

#[pbt_property(example = (1, Box::new(2)))]
fn one_argument_takes_the_bare_expression(_pair: (u8, Box<u8>)) {}

#[pbt_property(cases = 1, given = n > 3, example = (vec![5, 77_777, 6], 12_345))]
#[should_panic]
fn fails_only_near_its_example(list: Vec<u32>, n: u64) -> bool {
    !list.contains(&77_777) || n < 10
}

#[test]
fn a_failing_example_is_shrunk_and_certified() {
    let outcome = run("fails_only_near_its_example");
    assert_eq!(values(&outcome), ["[77777]", "10"]);
    assert_says(&outcome, "replayed from the example at");
    let cert = outcome
        .counterexample()
        .map(|found| found.certificate.clone());
    let pasted = run_with(
        "fails_only_near_its_example",
        Overrides {
            cert,
            ..Overrides::default()
        },
    );
    assert_eq!(values(&pasted), ["[77777]", "10"]);
    assert_never_says(&pasted, "the example at");
}

#[derive(Debug, Term)]
#[term(invariant = rises)]
struct Rise(u8, u8);

spec! {
    rel rises(Rise);
    rises(Rise(low, high)) :- low < high;
}

#[pbt_property(given = n > 3, example = 4, example = 3)]
#[ignore]
fn has_an_example_outside_given(n: u8) -> bool {
    n > 4
}

#[pbt_property(example = Rise(2, 1))]
#[ignore]
fn has_an_example_outside_an_invariant(_rise: Rise) {}

#[pbt_property(example = "x".parse().unwrap())]
#[ignore]
fn has_an_example_that_panics(_n: u8) {}

#[pbt_property(fuel = 10_000, given = (any(n), let text = { format!("{n}") }, n > 0u64), example = "x".into())]
#[ignore]
fn fails_on_an_example_in_doubt(text: String) -> bool {
    text != "x"
}

#[test]
fn an_example_that_is_no_case_is_an_error() {
    for (name, expected) in [
        ("has_an_example_outside_given", "does not satisfy `given`"),
        ("has_an_example_outside_an_invariant", "breaks `rises`"),
        ("has_an_example_that_panics", "panicked"),
        ("fails_on_an_example_in_doubt", "the search could not tell"),
    ] {
        let outcome = run(name);
        assert!(matches!(outcome.verdict, Verdict::Error(_)), "{name}");
        assert_says(&outcome, "the example at");
        assert_says(&outcome, expected);
    }
}

#[pbt_property(cases = 5, example = 200)]
#[ignore]
fn discards_its_example(n: u8) {
    assume!(n != 200);
}

#[test]
fn a_discarded_example_is_not_counted() {
    assert_never_says(&run("discards_its_example"), "1 example");
}

fn wrapped_around() -> VecDeque<u8> {
    let mut queue = VecDeque::from([1, 2, 3]);
    queue.push_front(0);
    queue
}

#[pbt_property(cases = 5, example = wrapped_around())]
#[ignore]
fn a_queue_is_one_slice(queue: VecDeque<u8>) -> bool {
    queue.as_slices().1.is_empty()
}

#[test]
fn the_body_gets_an_example_as_it_was_written() {
    for isolate in [false, cfg!(unix)] {
        let overrides = Overrides {
            isolate: Some(isolate),
            ..Overrides::default()
        };
        let outcome = run_with("a_queue_is_one_slice", overrides);
        assert_says(&outcome, "the body fails on the example at");
        assert_says(&outcome, "It is not shrunk or saved");
    }
}

#[pbt_property(cases = 1, example = "borrowed".into())]
fn an_examples_type_may_elide_a_lifetime(_text: std::borrow::Cow<'_, str>) {}
