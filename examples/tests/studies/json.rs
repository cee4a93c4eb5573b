//! JSON text from the grammar of RFC 8259, against `serde_json`.
//!
//! Tokens are regexes. What nests takes the text from where it starts, and the text left after it.

use pbt_harness::prelude::*;
use pbt_harness::relations::{append, matches, member};
use serde_json::Value;

const WORD: &str = "null|true|false";
const NUMBER: &str = r"-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)?";
const STRING: &str = r#""([^"\\\x00-\x1F]|\\["\\/bfnrt]|\\u[0-9a-fA-F]{4})*""#;

type Chars = Vec<char>;

spec! {
    rel json(String);
    json(text) :- chars(text, cs), padded(cs, []);

    rel padded(Chars, Chars);
    padded(a, d) :- space(a, b), value(b, c), space(c, d);

    rel space(Chars, Chars);
    space([c, ..a], b) :- member(c, [' ', '\n', '\r', '\t']), space(a, b);
    space(a, a);

    rel value(Chars, Chars);
    value(['[', ..a], b) :- space(a, [']', ..b]) || separated(padded(..), ']', a, b);
    value(['{', ..a], b) :- space(a, ['}', ..b]) || separated(field(..), '}', a, b);
    #[weight(3)]
    value(a, b) :- token(text, a, b), (matches(text, WORD) || matches(text, NUMBER) || matches(text, STRING));

    /// One or more phrases, with commas between them, and then the closing bracket.
    rel separated(rel(Chars, Chars), char, Chars, Chars);
    separated(phrase, close, a, d) :-
        phrase(a, b), (b == [close, ..d] || b == [',', ..c], separated(phrase, close, c, d));

    rel field(Chars, Chars);
    field(a, e) :- space(a, b), token(key, b, c), matches(key, STRING), space(c, [':', ..d]), padded(d, e);

    rel token(String, Chars, Chars);
    token(text, a, b) :- chars(text, cs), append(cs, b, a);
}

/// The RFC lets a parser limit nesting and the range of numbers, and leaves lone surrogates open.
fn is_allowed_refusal(error: &serde_json::Error) -> bool {
    [
        "recursion limit",
        "number out of range",
        "surrogate",
        "hex escape",
    ]
    .iter()
    .any(|cause| error.to_string().contains(cause))
}

#[pbt_property(given = json(text))]
fn what_is_parsed_prints_as_json_and_parses_again(text: String) -> serde_json::Result<()> {
    let value: Value = match serde_json::from_str(&text) {
        Err(error) => {
            assume!(!is_allowed_refusal(&error));
            return Err(error);
        }
        Ok(value) => value,
    };
    let printed = value.to_string();
    assert!(holds!(json(printed)));
    assert_eq!(serde_json::from_str::<Value>(&printed)?, value);
    Ok(())
}

#[pbt_property(given = (json(text), any(cut)))]
fn nothing_outside_the_grammar_is_accepted(text: String, cut: usize) {
    let mut letters: Vec<char> = text.chars().collect();
    letters.remove(cut % letters.len());
    let damaged: String = letters.into_iter().collect();
    assert!(
        serde_json::from_str::<Value>(&damaged).is_err() || holds!(json(damaged)),
        "{damaged}"
    );
}

/// The grammar sets no limit on numbers, and `serde_json` does.
#[pbt_property(given = matches(text, NUMBER), seed = 1)]
#[should_panic(expected = "number out of range")]
fn every_number_is_accepted(text: String) -> serde_json::Result<()> {
    serde_json::from_str::<Value>(&text).map(drop)
}
