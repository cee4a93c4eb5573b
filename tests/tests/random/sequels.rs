//! Recursions that follow one another, as the loops of a regex and the phases of a protocol do.

use pbt_harness::prelude::*;
use pbt_harness::relations::matches;

use crate::sample::{assert_within, cases, drawn, median, share};
use Event::*;

#[derive(Debug, PartialEq, Term)]
enum Event {
    Retry,
    Open,
    Send(u8),
}

spec! {
    rel connecting(Vec<Event>);
    connecting([Retry, ..rest]) :- connecting(rest);
    connecting([Open, ..rest]) :- sending(rest);

    rel sending(Vec<Event>);
    sending([]);
    sending([Send(_), ..rest]) :- sending(rest);
}

#[test]
fn a_long_phase_does_not_starve_the_next() {
    let logs = cases!(1_000, |log: Vec<Event>| connecting(log));
    let after_long = logs.iter().filter_map(|log| {
        let open = log.iter().position(|it| *it == Open)?;
        (open >= 15).then_some(log.len() - open - 1)
    });
    assert_within(median(after_long), 10..=40);
}

#[test]
fn the_ninth_loop_of_a_regex_goes_round() {
    const WORDS: &str = "[a-z]+( [a-z]+){8}";
    let lines = cases!(1_000, |line: String| matches(line, WORDS));
    let last = drawn(&lines).iter().filter_map(|it| it.rsplit(' ').next());
    assert_within(median(last.map(str::len)), 4..=20);
    assert_within(lines.iter().map(String::len).max().unwrap(), 300..=1_300);
}

#[test]
fn a_separator_has_a_share_of_its_own() {
    let paths = cases!(1_000, |path: String| matches(path, "(/[a-z0-9._-]*)*"));
    let is_deep = |it: &String| it.matches('/').count() >= 4;
    assert_within(share(drawn(&paths), is_deep), 20..=80);
}
