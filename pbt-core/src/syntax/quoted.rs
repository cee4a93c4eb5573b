//! String and character literals.

use std::str::Chars;

/// The characters of a literal, given with its quotes. `None` if an escape is malformed.
pub fn unquote(literal: &str) -> Option<String> {
    let mut rest: Chars<'_> = literal[1..literal.len() - 1].chars();
    let mut text: String = String::new();
    while let Some(character) = rest.next() {
        text.push(match character {
            '\\' => unescape(&mut rest)?,
            _ => character,
        });
    }
    Some(text)
}

fn unescape(rest: &mut Chars<'_>) -> Option<char> {
    let (digits, after, greatest): (&str, &str, char) = match rest.next()? {
        'n' => return Some('\n'),
        'r' => return Some('\r'),
        't' => return Some('\t'),
        '0' => return Some('\0'),
        same @ ('\\' | '\'' | '"') => return Some(same),
        'x' => {
            let (digits, after): (&str, &str) = rest.as_str().split_at_checked(2)?;
            (digits, after, '\x7f')
        }
        'u' => {
            let (digits, after): (&str, &str) = rest.as_str().strip_prefix('{')?.split_once('}')?;
            (digits, after, char::MAX)
        }
        _ => return None,
    };
    *rest = after.chars();
    let code: u32 = u32::from_str_radix(digits, 16).ok()?;
    char::from_u32(code).filter(|&character| character <= greatest && !digits.starts_with('+'))
}
