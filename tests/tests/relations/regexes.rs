//! `matches`, beside the `regex` crate.

use pbt_core::rules::source::{Goal, Purpose, Query, Term};
use pbt_core::rules::{Slot, link};
use pbt_core::run::{Prepared, Settings};
use pbt_harness::prelude::*;
use pbt_harness::relations::*;
use pbt_tests::{panic_message, start};
use rand::rngs::Xoshiro256PlusPlus;
use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};
use regex::Regex;

use crate::in_order;

const ALPHABET: [char; 6] = ['\n', '\r', ' ', 'A', 'a', 'é'];
const ATOMS: [&str; 16] = [
    "a",
    "A",
    "é",
    " ",
    r"\n",
    r"\r",
    "",
    ".",
    "(?s:.)",
    "(?i:a)",
    "[a-é]",
    "[^a]",
    r"\w",
    r"\s",
    r"\pL",
    r"(?-u:\w)",
];
const ASSERTIONS: [&str; 14] = [
    "^",
    "$",
    "(?m:^)",
    "(?m:$)",
    "(?mR:^)",
    "(?mR:$)",
    r"\b",
    r"\B",
    r"(?-u:\b)",
    r"\<",
    r"\>",
    r"\b{start-half}",
    r"\b{end-half}",
    r"(?-u:\<)",
];

fn draw(rng: &mut Xoshiro256PlusPlus, depth: u32) -> String {
    let choice = rng.random_range(0..if depth == 0 { 5 } else { 24 });
    let mut part = || draw(rng, depth - 1);
    match choice {
        0 => ASSERTIONS.choose(rng).unwrap().to_string(),
        1..5 => ATOMS.choose(rng).unwrap().to_string(),
        5..13 => part() + &part(),
        13..17 => format!("({}|{})", part(), part()),
        _ => format!(
            "(?:{}){}",
            part(),
            ["*", "+", "?", "*?", "{2}", "{0,2}", "{1,}"][choice - 17]
        ),
    }
}

/// Every string of at most three characters of the alphabet.
fn strings() -> Vec<String> {
    let mut strings = vec![String::new()];
    for at in 0..1 + 6 + 36 {
        strings.extend(ALPHABET.map(|c| format!("{}{c}", strings[at])));
    }
    strings
}

spec! {
    rel spelled(String);
    spelled(text) :- chars(text, cs), cs.len() <= 3, all(|c| member(c, ALPHABET_LIST), cs);
}

const ALPHABET_LIST: &[char] = &ALPHABET;

/// `matches(text, "regex")` for each regex, after `spelled(text)` if it is `confined`, as the macros would emit it.
fn with_literals(regexes: &[&str], confined: bool) -> Prepared {
    let text = || Term::Variable(0);
    let atom = |relation, arguments: Vec<Term>| Goal::Term(Term::Atom(relation, arguments.leak()));
    let mut goals = Vec::from_iter(confined.then(|| atom(0, vec![text()])));
    for regex in regexes {
        goals.push(atom(1, vec![text(), Term::Text(regex.to_string().leak())]));
    }
    let query = Query {
        purpose: Purpose::Generate,
        variables: &["text"],
        inputs: &[],
        outputs: &[0],
        given: Goal::And(goals.leak()),
        when: None,
        place: Default::default(),
    };
    let program = link(&query, |recorder| {
        recorder.rule();
        recorder.ty(Slot::<String>::NEW);
        recorder.relation(spelled {
            signature: Slot::NEW,
        });
        recorder.relation(matches {
            signature: Slot::NEW,
        });
    });
    Prepared::new(program.unwrap())
}

/// The first cases, of which the kernel checks some.
fn texts(query: &Prepared, certificate: &str, most: usize) -> Vec<String> {
    let mut solver = start(query, certificate, Settings::default()).unwrap();
    let mut texts = Vec::new();
    while texts.len() < most && solver.advance(&[]).unwrap() {
        if texts.len() % 8 == 0 {
            solver.certified(&[]).unwrap();
        }
        texts.push(solver.outputs().get(0).unwrap());
    }
    texts
}

#[test]
fn random_patterns_match_what_the_regex_crate_matches_each_string_once() {
    let (strings, mut matching) = (strings(), 0);
    for seed in 0..std::env::var("REFERENCE_SEEDS").map_or(80, |it| it.parse().unwrap()) {
        let pattern = draw(&mut Xoshiro256PlusPlus::seed_from_u64(seed), 3);
        let oracle = Regex::new(&format!(r"\A(?:{pattern})\z")).unwrap();
        let expected = in_order(strings.iter().filter(|it| oracle.is_match(it)).cloned());
        let found = texts(&with_literals(&[&pattern], true), "height 4", usize::MAX);
        assert_eq!(in_order(found), expected, "{pattern}");
        for text in strings
            .iter()
            .skip(seed as usize % 40)
            .step_by(40)
            .chain(expected.last())
        {
            let proofs = solve!(|unit: ()| (unit == (), matches(text, pattern))).count();
            assert_eq!(
                proofs,
                usize::from(oracle.is_match(text)),
                "{pattern} on {text:?}"
            );
        }
        if !expected.is_empty() {
            matching += 1;
            let drawn = texts(&with_literals(&[&pattern], false), "sized 1..=20", 10);
            assert!(
                !drawn.is_empty() && drawn.iter().all(|it| oracle.is_match(it)),
                "{pattern}: {drawn:?}"
            );
        }
    }
    assert!(matching > 40);
}

#[test]
fn several_patterns_match_what_each_of_them_does() {
    let (strings, mut matching) = (strings(), 0);
    for seed in 0..60 {
        let rng = &mut Xoshiro256PlusPlus::seed_from_u64(seed);
        let patterns = [
            format!("(?:{})*", draw(rng, 2)),
            format!("(?s:.*)(?:{})(?s:.*)", draw(rng, 1)),
            format!("(?s:.?)(?:{})(?s:.*)", draw(rng, 2)),
        ];
        let oracles =
            (patterns.each_ref()).map(|it| Regex::new(&format!(r"\A(?:{it})\z")).unwrap());
        let fits = |text: &&String| oracles.iter().all(|it| it.is_match(text));
        let patterns = patterns.each_ref().map(String::as_str);
        let expected = in_order(strings.iter().filter(fits).cloned());
        let found = texts(&with_literals(&patterns, true), "height 4", usize::MAX);
        assert_eq!(in_order(found), expected, "{patterns:?}");
        if !expected.is_empty() {
            matching += 1;
            let drawn = texts(&with_literals(&patterns, false), "sized 1..=20", 10);
            assert!(
                !drawn.is_empty() && drawn.iter().all(|it| fits(&it)),
                "{patterns:?}"
            );
        }
    }
    assert!(matching > 20);
}

spec! {
    rel login((String, String));
    login(it) :- matches(it.1, ".*[0-9].*"), matches(it.0, "[a-z]+"),
        matches(it.1, "[ -~]{8,64}"), matches(it.1, ".*[A-Z].*"), matches(it.1, ".*[!?].*");

    rel number(String, u8);
    number(text, n) :- matches(text, "[0-9]{1,2}"), let n = { text.parse().unwrap() }, matches(text, "[^0].*");
}

#[test]
fn a_password_of_several_patterns_takes_every_length() {
    let logins: Vec<_> = generate!("auto", |it| login(it))
        .seed(1)
        .take(1000)
        .collect();
    for length in 8..=64 {
        assert!(logins.iter().any(|it| it.1.len() == length), "{length}");
    }
    assert!(
        logins
            .iter()
            .all(|it| it.0.chars().all(|c| c.is_ascii_lowercase()))
    );
}

#[test]
fn a_pattern_guards_the_block_after_it_though_another_follows() {
    assert!(holds!(number("17", 17)) && !holds!(number("x", 17)) && !holds!(number("07", 7)));
}

const NAME: &str = "[a-c]{2}";

spec! {
    rel either(String, String, String);
    either(first, second, text) :- matches(text, first) || matches(text, second);
}

#[test]
fn the_regex_may_be_a_constant_or_an_argument() {
    assert_eq!(solve!(|text| matches(text, NAME)).count(), 9);
    assert_eq!(
        in_order(solve!(|text| either("x|y", "z?", text))),
        ["", "x", "y", "z"]
    );
    assert_eq!(
        in_order(solve!(|text| (matches(text, NAME), matches(text, ".*a")))),
        ["aa", "ba", "ca"]
    );
    assert!(!holds!(matches(_, r"a\bb")));
}

#[test]
fn a_bad_regex_is_an_error_that_says_why() {
    let message = panic_message(|| holds!(matches("a", "[a-z")));
    assert!(
        message.contains("regexes.rs:") && message.contains("unclosed character class"),
        "{message}"
    );
    let unknown = String::from(r"(a)\1");
    let message = panic_message(|| holds!(matches("a", unknown)));
    assert!(
        message.contains("backreferences are not supported"),
        "{message}"
    );
    let message = panic_message(|| holds!(matches("a", "[a-z]{0,10000}")));
    assert!(message.contains("more than 5000 states"), "{message}");
    let message = panic_message(|| holds!(matches("a", "(a{1000}){1000}")));
    assert!(message.contains("more than 100000 parts"), "{message}");
}

spec! {
    rel small_number(String, String);
    small_number(name, digits) :-
        matches(name, "[0-9a-z]+"), matches(digits, "[0-9]{1,3}"),
        if { digits.parse::<u32>().unwrap() < 500 }, name == digits;
}

#[test]
fn a_regex_guards_a_block_though_a_later_equation_ties_it_to_another() {
    assert!(holds!(small_number("12", "12")));
    assert!(!holds!(small_number("1", "x")));
}
