//! Whether two messages say the same thing about different data.

use std::collections::HashSet;

use pbt_core::syntax::unquote;

/// How one text and the other would spell an argument of their cases.
pub(super) type Spellings = Vec<(String, String)>;

/// For two cases, given the `Debug` text of their arguments. A message may repeat one as that, or
/// a string or character without its quotes.
pub(super) fn spellings(left: &[String], right: &[String]) -> Spellings {
    let bare = |value: &str| -> Option<String> {
        let is_quoted = |quote: char| value.starts_with(quote) && value[1..].ends_with(quote);
        (is_quoted('"') || is_quoted('\'')).then(|| unquote(value))?
    };
    let both = |(left, right): (&String, &String)| {
        [
            Some((left.clone(), right.clone())),
            bare(left).zip(bare(right)),
        ]
    };
    left.iter().zip(right).flat_map(both).flatten().collect()
}

/// The words that spell data: those of `std`, and the constructors and fields in the arguments.
fn data_words(arguments: &Spellings) -> HashSet<&str> {
    let texts = arguments.iter().flat_map(|(left, right)| [left, right]);
    let words = texts.flat_map(|text| text.split(|c: char| !is_in_word(c)));
    (words.filter(|word| word.starts_with(char::is_alphabetic)))
        .chain(["true", "false", "None", "Some"])
        .collect()
}

fn is_in_word(character: char) -> bool {
    character.is_alphanumeric() || character == '_'
}

/// Whether the texts differ only in their numbers, quoted values, `arguments`, and lists of data.
pub(super) fn is_same(left: &str, right: &str, arguments: &Spellings) -> bool {
    let words: HashSet<&str> = data_words(arguments);
    // Pairs of offsets up to which the texts agree. What looks like an argument may not be one.
    let mut reached: Vec<(usize, usize)> = vec![(0, 0)];
    let mut seen: HashSet<(usize, usize)> = HashSet::new();
    while let Some((i, j)) = reached.pop() {
        let (ours, theirs): (&str, &str) = (&left[i..], &right[j..]);
        if ours.is_empty() && theirs.is_empty() {
            return true;
        }
        let same: Option<char> = ours.chars().next().filter(|&next| theirs.starts_with(next));
        let step: Option<(usize, usize)> = (values_length(left, i, &words)
            .zip(values_length(right, j, &words)))
        .or(same.map(|same| (same.len_utf8(), same.len_utf8())));
        let repeated = arguments
            .iter()
            .filter(|(old, new)| ours.starts_with(old) && theirs.starts_with(new))
            .map(|(old, new)| (old.len(), new.len()));
        let next = step
            .into_iter()
            .chain(repeated)
            .map(|(a, b)| (i + a, j + b));
        reached.extend(next.filter(|&offsets| seen.insert(offsets)));
    }
    false
}

/// Whether the bracket that ends `text` opens a collection, or the fields after one of the `words`.
/// In any other, a word may be the kind of the error.
fn opens_data(text: &str, words: &HashSet<&str>) -> bool {
    let before: &str = text[..text.len() - 1].trim_end_matches(' ');
    let name: &str = before.rsplit(|c: char| !is_in_word(c)).next().unwrap_or("");
    let is_constructor: bool = name.starts_with(char::is_uppercase);
    text.ends_with('[') || words.contains(name) || text.ends_with('{') && !is_constructor
}

/// The length of the value at `start`, or of a list of nothing but values.
fn values_length(text: &str, start: usize, words: &HashSet<&str>) -> Option<usize> {
    let mut is_data: bool = false;
    let (mut at, mut depth, mut length): (usize, usize, Option<usize>) = (start, 0, None);
    loop {
        let in_word: bool = text[..at].ends_with(char::is_alphanumeric);
        let word: Option<&str> = (is_data && depth > 0 && !in_word)
            .then(|| text[at..].split(|c: char| !is_in_word(c)).next())
            .flatten()
            .filter(|word| words.contains(word));
        let value: Option<usize> = word.map(str::len).or(value_length(&text[at..], in_word));
        at += match (value, text.as_bytes().get(at)) {
            (Some(length), _) => length,
            (_, Some(b'[' | b'{' | b'(')) => {
                is_data = is_data && depth > 0 || opens_data(&text[..=at], words);
                depth += 1;
                1
            }
            (_, Some(b']' | b'}' | b')')) if depth > 0 => {
                depth -= 1;
                1
            }
            (_, Some(b',' | b':' | b' ' | b'\n')) if depth > 0 => 1,
            _ => return length,
        };
        if depth == 0 {
            length = Some(at - start);
            if !text[at..].starts_with(", ") {
                return length;
            }
            at += ", ".len();
        }
    }
}

/// The length of the number or quoted value that `text` starts with.
fn value_length(text: &str, in_word: bool) -> Option<usize> {
    let first: char = text.chars().next()?;
    if matches!(first, '"' | '`') || first == '\'' && !in_word {
        return quoted_length(text, first);
    }
    let unsigned: &str = text.strip_prefix('-').filter(|_| !in_word).unwrap_or(text);
    let sign: usize = text.len() - unsigned.len();
    if !in_word {
        let word: &str = unsigned.split(|c: char| !c.is_alphanumeric()).next()?;
        let digits: &str = word.strip_prefix("0x").unwrap_or(word);
        let is_hex: bool = digits.bytes().all(|byte| byte.is_ascii_hexdigit())
            && word.bytes().any(|byte| byte.is_ascii_digit());
        if is_hex || word == "inf" || word == "NaN" {
            return Some(sign + word.len().max(decimal_length(unsigned)));
        }
    }
    Some(sign + decimal_length(unsigned)).filter(|&length| length > sign)
}

fn decimal_length(text: &str) -> usize {
    let digits = |from: usize| text[from..].bytes().take_while(u8::is_ascii_digit).count();
    let mut length: usize = digits(0);
    for mark in [".", "e-", "e"] {
        if length > 0 && text[length..].starts_with(mark) && digits(length + mark.len()) > 0 {
            length += mark.len() + digits(length + mark.len());
        }
    }
    length
}

fn quoted_length(text: &str, quote: char) -> Option<usize> {
    let mut characters = text.char_indices().skip(1);
    while let Some((at, character)) = characters.next() {
        if character == quote {
            return Some(at + 1);
        } else if character == '\\' && quote != '`' {
            characters.next();
        }
    }
    None
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_and_quoted_values_make_no_difference() {
        for (left, right) in [
            ("got 12, not -3.5e-7", "got 0, not NaN"),
            ("at 0xff: node12 took 5ms", "at 0x0: node3 took 1.5ms"),
            (r#"can't read "a\"b" or 'c'"#, r#"can't read "" or '\''"#),
            ("key `a b` is 1f3a", "key `` is 7"),
            ("unsorted: [3, -1, 2]", "unsorted: []"),
            (r#"lost {"a": [1, 2], "b": []}"#, r#"lost {"": [0]}"#),
            ("Overlap([[1], [2, 3]])", "Overlap([])"),
        ] {
            assert!(is_same(left, right, &Vec::new()), "{left} / {right}");
        }
    }

    #[test]
    fn words_do() {
        for (left, right) in [
            ("too long", "too short"),
            ("TooLong(3)", "TooShort(3)"),
            ("[TooLong]", "[TooShort]"),
            ("it's long, isn't it", "it's short, isn't it"),
            ("bad", "fee"),
            (r#""a" is long for "b""#, r#""a" is short for "b""#),
            ("1 < 2", "1 > 2"),
        ] {
            assert!(!is_same(left, right, &Vec::new()), "{left} / {right}");
        }
    }

    #[test]
    fn the_words_of_data_make_no_difference_in_a_collection_or_a_field() {
        let case = |ops: &str| [ops.to_owned()];
        let arguments = spellings(&case("[Push { key: N(L, L) }, Pop]"), &case("[Pop]"));
        for (left, right, is_one) in [
            ("got [None, Some(true)]", "got []", true),
            ("lost [Pop, Push { key: L }]", "lost [Pop]", true),
            ("lost {1: Pop, 2: Pop}", "lost {}", true),
            ("left N(N(L, L), L) is deep", "left N(L, L) is deep", true),
            ("Push failed", "Pop failed", false),
            ("Refused(Push)", "Refused(Pop)", false),
            ("Refused { op: Push }", "Refused { op: Pop }", false),
            ("[Pop, TooLong]", "[Pop, TooShort]", false),
            ("[Pop], Push failed", "[Pop], Pop failed", false),
        ] {
            assert_eq!(is_same(left, right, &arguments), is_one, "{left} / {right}");
        }
    }

    #[test]
    fn a_message_may_repeat_its_arguments() {
        let case = |tree: &str, text: &str| [tree.to_owned(), format!("{text:?}")];
        for text in ["a", " ", "\"\n", "", "é7"] {
            let arguments = spellings(&case("Node(Leaf)", text), &case("Leaf", ""));
            let found = format!("Node(Leaf) has a <{text}> at [1, 2]");
            assert!(is_same(&found, "Leaf has a <> at []", &arguments), "{text}");
            assert!(!is_same(&found, "Leaf lacks a <> at []", &arguments));
        }
    }
}
