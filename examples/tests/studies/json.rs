//! JSON text from the grammar of RFC 8259, against `serde_json`.
//!
//! Each relation takes the characters from where its phrase starts, and those left after it.

use pbt_harness::prelude::*;
use serde_json::Value;

type Chars = Vec<char>;

spec! {
    rel json(String);
    json(text) :- chars(text, cs), padded(cs, []);

    rel padded(Chars, Chars);
    padded(a, d) :- space(a, b), value(b, c), space(c, d);

    rel space(Chars, Chars);
    space(a, a);
    space([c, ..a], b) :- (c == ' ' || c == '\n' || c == '\r' || c == '\t'), space(a, b);

    rel value(Chars, Chars);
    value(['n', 'u', 'l', 'l', ..a], a);
    value(['t', 'r', 'u', 'e', ..a], a);
    value(['f', 'a', 'l', 's', 'e', ..a], a);
    value(a, b) :- number(a, b);
    value(a, b) :- string(a, b);
    value(['[', ..a], b) :- space(a, [']', ..b]) || separated(padded(..), a, [']', ..b]);
    value(['{', ..a], b) :- space(a, ['}', ..b]) || separated(member(..), a, ['}', ..b]);

    /// One or more phrases, with commas between them.
    rel separated(rel(Chars, Chars), Chars, Chars);
    separated(phrase, a, d) :- phrase(a, b), (b == d || (b == [',', ..c], separated(phrase, c, d)));

    rel member(Chars, Chars);
    member(a, e) :- space(a, b), string(b, c), space(c, [':', ..d]), padded(d, e);

    rel number(Chars, Chars);
    number(a, e) :- (a == b || a == ['-', ..b]), whole(b, c), fraction(c, d), exponent(d, e);

    rel whole(Chars, Chars);
    whole(['0', ..a], a);
    whole([c, ..a], b) :- c in '1'..='9', (a == b || digits(a, b));

    rel fraction(Chars, Chars);
    fraction(a, a);
    fraction(['.', ..a], b) :- digits(a, b);

    rel exponent(Chars, Chars);
    exponent(a, a);
    exponent([e, ..a], c) :-
        (e == 'e' || e == 'E'), (a == b || a == ['+', ..b] || a == ['-', ..b]), digits(b, c);

    rel digits(Chars, Chars);
    digits([c, ..a], b) :- c in '0'..='9', (a == b || digits(a, b));

    rel string(Chars, Chars);
    string(['"', ..a], b) :- contents(a, ['"', ..b]);

    rel contents(Chars, Chars);
    contents(a, a);
    contents([c, ..a], b) :- c >= ' ', c != '"', c != '\\', contents(a, b);
    contents(['\\', c, ..a], b) :- escape(c), contents(a, b);
    contents(['\\', 'u', w, x, y, z, ..a], b) :- hex(w), hex(x), hex(y), hex(z), contents(a, b);

    rel escape(char);
    escape(c) :- c == '"' || c == '\\' || c == '/' || c == 'b' || c == 'f' || c == 'n' || c == 'r' || c == 't';

    rel hex(char);
    hex(c) :- c in '0'..='9' || c in 'a'..='f' || c in 'A'..='F';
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
#[pbt_property(given = (chars(text, cs), number(cs, [])), seed = 1)]
#[should_panic(expected = "number out of range")]
fn every_number_is_accepted(text: String) -> serde_json::Result<()> {
    serde_json::from_str::<Value>(&text).map(drop)
}
