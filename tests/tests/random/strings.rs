//! Strings of regexes and of grammars.

use pbt_harness::prelude::*;
use pbt_harness::relations::{concat, matches};

use crate::sample::{assert_within, cases, drawn, median, share};

#[test]
fn a_count_is_even_though_what_follows_overlaps_its_class() {
    let labels = cases!(1_000, |label: String| matches(
        label,
        "[a-z][a-z0-9-]{0,61}[a-z0-9]"
    ));
    assert_within(median(drawn(&labels).iter().map(String::len)), 25..=40);
}

#[test]
fn an_ambiguous_regex_generates_and_checks() {
    const SETTING: &str = ".{1,20}=.{1,20}";
    let settings = cases!(500, |text: String| matches(text, SETTING));
    for text in &settings {
        let letters: Vec<char> = text.chars().collect();
        let fits = |at: usize| letters[at] == '=' && at <= 20 && letters.len() - at <= 21;
        assert!((1..letters.len() - 1).any(fits), "{text:?}");
    }
    assert!(settings.iter().any(|it| it.chars().count() > 35));
    let (within, beyond) = ("=".repeat(41), "=".repeat(42));
    assert!(holds!(matches(within, SETTING)) && !holds!(matches(beyond, SETTING)));
}

#[test]
fn some_words_are_mostly_beyond_ascii() {
    let words = cases!(1_000, |word: String| matches(word, r"\p{L}{12,20}"));
    let is_foreign =
        |word: &String| 4 * word.chars().filter(char::is_ascii).count() < word.chars().count();
    assert_within(share(drawn(&words), is_foreign), 2..=20);
}

spec! {
    rel sums(String);
    sums(text) :- matches(text, "[0-9]{1,2}");
    sums(text) :- concat(["(", left, "+", right, ")"], text), sums(left), sums(right);
}

#[test]
fn a_grammar_branches_though_it_joins_its_parts_first() {
    let texts = cases!(1_000, |text: String| sums(text));
    assert_within(
        share(drawn(&texts), |it| it.matches('+').count() >= 3),
        50..=100,
    );
}

#[test]
fn a_long_string_of_so_many_bytes_is_often_ascii_and_often_not() {
    let names = cases!(1000, |name: String| name.len() in 100..=200);
    assert_within(share(&names, |it| it.is_ascii()), 35..=65);
}

#[test]
fn some_free_texts_have_many_words_and_lines() {
    let texts = cases!(1_000, |text: String| any(text));
    let count = |holds: fn(&String) -> bool| texts.iter().filter(|it| holds(it)).count();
    let words = count(|it| it.split(' ').filter(|word| !word.is_empty()).count() >= 10);
    assert_within(words, 2..=50);
    assert_within(count(|it| it.lines().count() >= 5), 5..=100);
}

spec! {
    /// None of the inner names hides the outer one.
    rel scopes(Vec<String>, String);
    scopes([], _);
    scopes([inner, ..rest], outer) :- inner != outer, scopes(rest, outer);
}

#[test]
fn names_that_must_differ_from_one_often_equal_each_other() {
    let found = cases!(1_000, |it: (Vec<String>, String)| (
        scopes(it.0, it.1),
        any(it)
    ));
    assert!(found.iter().all(|(names, last)| !names.contains(last)));
    let several: Vec<_> = found.iter().filter(|it| it.0.len() >= 4).collect();
    let is_shadowed = |names: &[String]| names[0].len() > 2 && names[1..4].contains(&names[0]);
    assert_within(share(&several, |it| is_shadowed(&it.0)), 12..=30);
}
