//! Relations on strings.

use crate::{chars, spec};

#[cfg(feature = "regex")]
spec! {
    /// `matches(text, regex)`: the whole `String` matches, in the syntax of the `regex` crate.
    ///
    /// A literal or constant regex is turned into rules once. Any other has to be known before
    /// this goal, and is slower. A bad one is an error of the run, which says what is wrong.
    ///
    /// ```
    /// # use pbt_harness::{prelude::*, relations::*};
    /// assert!(holds!(matches("ann@example", r"[a-z]+@[a-z]+")));
    /// let words: Vec<String> = generate!("sze 3 _", |text| matches(text, "a|a?b?c")).collect();
    /// assert_eq!(words, ["a", "abc", "ac", "bc", "c"]);
    /// ```
    #[__library(Matches, crate::regex::compile)]
    pub rel matches(String, String);
}

spec! {
    /// `utf8(text, bytes)`: the bytes are the `String` in UTF-8.
    ///
    /// ```
    /// # use pbt_harness::{prelude::*, relations::*};
    /// assert_eq!(solve!(|bytes| utf8("né", bytes)).next(), Some(vec![b'n', 0xC3, 0xA9]));
    /// assert!(!holds!(utf8(_, [0xC0, 0x80])));
    /// ```
    #[__library(Lists)]
    pub rel utf8(String, Vec<u8>);
    utf8(text, bytes) :- chars(text, cs), encoded(cs, bytes);

    #[__library(Lists)]
    rel encoded(Vec<char>, Vec<u8>);
    encoded([], []);
    #[weight(12)]
    encoded([c, ..cs], [c as u8, ..bytes]) :- c <= '\x7F', encoded(cs, bytes);
    #[weight(2)]
    encoded([c, ..cs], [lead, low, ..bytes]) :-
        c in '\u{80}'..='\u{7FF}', low in 0x80..0xC0,
        c as u32 == (lead as u32 - 0xC0) * 0x40 + (low as u32 - 0x80),
        encoded(cs, bytes);
    encoded([c, ..cs], [lead, middle, low, ..bytes]) :-
        (c in '\u{800}'..='\u{D7FF}' || c in '\u{E000}'..='\u{FFFF}'),
        middle in 0x80..0xC0, low in 0x80..0xC0,
        c as u32 == (lead as u32 - 0xE0) * 0x1000 + (middle as u32 - 0x80) * 0x40 + (low as u32 - 0x80),
        encoded(cs, bytes);
    encoded([c, ..cs], [lead, high, middle, low, ..bytes]) :-
        c in '\u{10000}'..=char::MAX, high in 0x80..0xC0, middle in 0x80..0xC0, low in 0x80..0xC0,
        c as u32 == (lead as u32 - 0xF0) * 0x40000 + (high as u32 - 0x80) * 0x1000
            + (middle as u32 - 0x80) * 0x40 + (low as u32 - 0x80),
        encoded(cs, bytes);
}
