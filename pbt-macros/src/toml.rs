//! Enough TOML to find one key in a manifest that Cargo has accepted. A library for it would add
//! several crates to every user's build.

use std::mem;

/// The whole path of a key, and its value.
pub(crate) type Setting = (Vec<String>, String);

/// Every setting, but for those in arrays.
pub(crate) fn settings(manifest: &str) -> Vec<Setting> {
    let mut settings: Vec<Setting> = Vec::new();
    // The table's path, and then that of each open inline table.
    let mut tables: Vec<Vec<String>> = vec![Vec::new()];
    let mut key: Vec<String> = Vec::new();
    let (mut in_value, mut arrays): (bool, usize) = (false, 0);
    let mut rest: &str = manifest.trim_start_matches('\u{feff}');
    while let Some(token) = next_token(&mut rest) {
        let word = || token.trim_matches(['"', '\'']).to_owned();
        match token {
            "[" if in_value => arrays += 1,
            "]" if in_value => {
                arrays = arrays.saturating_sub(1);
                in_value = arrays > 0;
                key.clear();
            }
            _ if arrays > 0 => {}
            "]" if !key.is_empty() => tables = vec![mem::take(&mut key)],
            "[" | "]" | "." => {}
            "=" => in_value = true,
            "{" => {
                tables.push(mem::take(&mut key));
                in_value = false;
            }
            "}" | "," | "\n" => {
                tables.pop_if(|_| token == "}");
                key.clear();
            }
            _ if in_value => {
                settings.push(([tables.concat(), mem::take(&mut key)].concat(), word()));
                in_value = false;
            }
            _ => key.push(word()),
        }
    }
    settings
}

/// A string with its quotes, a bare word, a line's end or a sign.
fn next_token<'a>(rest: &mut &'a str) -> Option<&'a str> {
    let mut text: &str = rest.trim_start_matches([' ', '\t', '\r']);
    if text.starts_with('#') {
        text = &text[text.find('\n')?..];
    }
    let is_bare = |c: char| c.is_alphanumeric() || c == '-' || c == '_';
    let quotes: [&str; 4] = ["\"\"\"", "'''", "\"", "'"];
    let length: usize = match quotes.into_iter().find(|quote| text.starts_with(quote)) {
        Some(quote) => {
            let (bytes, mut at): (&[u8], usize) = (text.as_bytes(), quote.len());
            while !bytes.get(at..)?.starts_with(quote.as_bytes()) {
                at += 1 + usize::from(*bytes.get(at)? == b'\\' && quote.starts_with('"'));
            }
            // A string of several lines may end in quotes of its own.
            let after: &str = &text[at + quote.len()..];
            text.len() - after.trim_start_matches(&quote[..1]).len()
        }
        None => (text.len() - text.trim_start_matches(is_bare).len())
            .max(text.chars().next()?.len_utf8()),
    };
    let (token, after): (&str, &str) = text.split_at(length);
    *rest = after;
    Some(token)
}
