//! The characters that break real code, by class.

use super::weights::DETOUR;
use crate::machine::Candidate;
use crate::rng::Rng;

const LINE_ENDS: &[char] = &[
    '\n', '\n', '\r', '\r', '\u{b}', '\u{c}', '\u{85}', '\u{2028}', '\u{2029}',
];
const WHITE_SPACE: &[char] = &[
    ' ', ' ', '\t', '\u{a0}', '\u{1680}', '\u{2003}', '\u{202f}', '\u{3000}',
];
/// Changing their case changes their length in bytes or characters, or depends on what is around.
const CASE_MAPPINGS: &[char] = &[
    'ß', 'ẞ', 'İ', 'ı', 'ŉ', 'ǅ', 'Σ', 'ς', 'ſ', 'Ⱥ', 'ﬁ', '\u{212a}', 'É', 'é', '𐐀',
];
/// They join their neighbours, or have no width.
const MARKS: &[char] = &[
    '\u{301}', '\u{308}', '\u{ad}', '\u{200b}', '\u{200d}', '\u{202e}', '\u{fe0f}', '\u{feff}',
];
const QUOTES_AND_ESCAPES: &[char] = &[
    '"', '"', '\'', '\\', '\\', '`', '%', '&', '<', '>', '{', '}', '$', '#',
];
const BRACKETS: &[char] = &['(', '(', ')', ')', '[', ']', '{', '}'];
const SEPARATORS: &[char] = &[
    ',', ';', ':', '/', '.', '=', '-', '+', '_', '@', '?', '*', '|', '0',
];
/// What a number is written with.
const NUMERALS: &[char] = &['0', '0', '0', '1', '1', '2', '5', '7', '9', '9', '.', '-'];
const CONTROLS: &[char] = &['\0', '\0', '\u{1}', '\u{8}', '\u{1b}', '\u{1f}', '\u{7f}'];
/// The first and last of each length in UTF-8 and UTF-16, and wide characters and digits beyond ASCII.
const ENCODINGS: &[char] = &[
    '\u{80}',
    '\u{ff}',
    '\u{7ff}',
    '\u{800}',
    '\u{d7ff}',
    '\u{e000}',
    '\u{fffd}',
    '\u{ffff}',
    '\u{10000}',
    char::MAX,
    '中',
    '🦀',
    '٣',
    '１',
    '²',
];

const CLASSES: [&[char]; 10] = [
    LINE_ENDS,
    WHITE_SPACE,
    CASE_MAPPINGS,
    MARKS,
    QUOTES_AND_ESCAPES,
    BRACKETS,
    SEPARATORS,
    NUMERALS,
    CONTROLS,
    ENCODINGS,
];

/// The classes of one case: all, or just one, so that its members meet each other.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Alphabet(Option<&'static [char]>);

impl Alphabet {
    /// What stands between the letters of words, lines and records.
    pub(super) const PROSE: Self = Self(Some(&[
        ' ', ' ', ' ', ' ', ' ', ' ', ' ', '\n', '\n', '\n', '\n', '\t', ',', '.', '"', 'é',
    ]));

    pub(super) fn draw(rng: &mut Rng) -> Self {
        Self(rng.one_in(2).then(|| rng.choose(&CLASSES)))
    }

    pub(super) fn odd_character(self, rng: &mut Rng) -> char {
        let class: &[char] = self.0.unwrap_or_else(|| rng.choose(&CLASSES));
        rng.choose(class)
    }
}

/// The characters that make a usual pair with this one.
#[inline(always)]
pub(super) fn successors(code: u32) -> &'static [char] {
    const RETURN: u32 = '\r' as u32;
    const BACKSLASH: u32 = '\\' as u32;
    const DOT: u32 = '.' as u32;
    const DOLLAR: u32 = '$' as u32;
    const STAR: u32 = '*' as u32;
    match code {
        DOLLAR => &['{', '$', '1'],
        STAR => &['/', '*'],
        RETURN => &['\n'],
        BACKSLASH => &['\\', '"', 'n', 'u', '0'],
        DOT => &['.', '/', '0'],
        _ => &[],
    }
}

/// A goal that counts bytes chooses the width of each character before other goals say what it is.
/// They seldom admit a wide one, and a long string would seldom be all ASCII. So this puts the wide ones last.
pub(super) fn prefer_ascii(widths: &mut [Candidate]) {
    for candidate in widths {
        // The number of each rule is its width.
        candidate.tier += DETOUR * u32::from(candidate.taken.number() > Some(1));
    }
}
