//! The tokens of values and certificates, and the limits on both.

use std::fmt;
use std::ops::Range;

use unicode_ident::{is_xid_continue, is_xid_start};

/// The longest value or certificate that is read, in bytes.
pub const MAX_BYTES: usize = 1 << 27;

/// How deep the brackets and lambdas of a value, or the parts of a `max` certificate, may nest.
pub(crate) const MAX_NESTING: usize = 4_000_000;

/// Longer symbols stand before their prefixes.
const SYMBOLS: [&str; 23] = [
    "(", ")", ",", "[", "]", "{", "}", "|", "@", "#", "::", ":", "..=", "..", "<c>", "=", "+", "-",
    "*", ".", "!", "&", ";",
];

/// What is wrong with a text, and where.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SyntaxError {
    message: String,
    range: Range<usize>,
}

impl SyntaxError {
    #[cold]
    pub(crate) fn new(range: Range<usize>, message: impl Into<String>) -> Self {
        let message: String = message.into();
        Self { message, range }
    }

    /// The bytes at fault.
    pub fn range(&self) -> Range<usize> {
        self.range.clone()
    }
}

impl fmt::Display for SyntaxError {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.message)
    }
}

impl std::error::Error for SyntaxError {}

/// The start of `text` in backticks, safe to show on a terminal.
pub(crate) fn excerpt(text: &str) -> String {
    let mut shown: String = String::from("`");
    let mut characters: std::str::Chars<'_> = text.chars();
    for character in characters.by_ref().take(40) {
        match character {
            '"' | '\'' | '\\' => shown.push(character),
            _ => shown.extend(character.escape_debug()),
        }
    }
    shown
        + if characters.next().is_some() {
            "…`"
        } else {
            "`"
        }
}

/// Whether `name` is read as one word.
pub(crate) fn is_word(name: &str) -> bool {
    !name.is_empty() && word_length(name) == name.len()
}

fn word_length(text: &str) -> usize {
    let name: &str = text.strip_prefix("r#").unwrap_or(text);
    if !name.starts_with(|first: char| first == '_' || is_xid_start(first)) {
        return usize::from(name.len() < text.len());
    }
    text.len() - name.trim_start_matches(is_xid_continue).len()
}

fn number_length(text: &str) -> usize {
    let bytes: &[u8] = text.as_bytes();
    let continues = |at: usize| match bytes[at] {
        b'.' => bytes.get(at + 1).is_some_and(u8::is_ascii_digit),
        b'+' | b'-' => matches!(bytes[at - 1], b'e' | b'E'),
        byte => byte == b'_' || byte.is_ascii_alphanumeric(),
    };
    (1..bytes.len())
        .find(|&at| !continues(at))
        .unwrap_or(bytes.len())
}

/// The length of the literal that `text` opens with a quote, if it is closed.
fn quoted_length(text: &str) -> Option<usize> {
    let bytes: &[u8] = text.as_bytes();
    let mut at: usize = 1;
    while *bytes.get(at)? != bytes[0] {
        at += if bytes[at] == b'\\' { 2 } else { 1 };
    }
    Some(at + 1)
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Token {
    Word,
    Number,
    /// A string or character, with its quotes.
    Quoted,
    Symbol,
    End,
}

/// A text and its next token.
pub(crate) struct Lexer<'a> {
    source: &'a str,
    token: Token,
    range: Range<usize>,
    previous_end: usize,
}

impl<'a> Lexer<'a> {
    pub(crate) fn new(source: &'a str) -> Result<Self, SyntaxError> {
        if source.len() > MAX_BYTES {
            let message: String = format!("the text is longer than the limit of {MAX_BYTES} bytes");
            return Err(SyntaxError::new(0..source.len(), message));
        }
        let mut lexer: Self = Self {
            source,
            token: Token::End,
            range: 0..0,
            previous_end: 0,
        };
        lexer.advance()?;
        Ok(lexer)
    }

    pub(crate) fn token(&self) -> Token {
        self.token
    }

    pub(crate) fn text(&self) -> &'a str {
        &self.source[self.range.clone()]
    }

    pub(crate) fn start(&self) -> usize {
        self.range.start
    }

    /// The bytes from `start` to the end of the last token that was passed.
    pub(crate) fn since(&self, start: usize) -> Range<usize> {
        start..self.previous_end
    }

    /// Whether no space stands before the next token.
    pub(crate) fn is_adjacent(&self) -> bool {
        self.previous_end == self.range.start
    }

    /// Passes the next token, and gives its text.
    pub(crate) fn advance(&mut self) -> Result<&'a str, SyntaxError> {
        let passed: &str = self.text();
        self.previous_end = self.range.end;
        let rest: &str = self.source[self.range.end..].trim_start();
        let start: usize = self.source.len() - rest.len();
        let fault = |length: usize, what: &str| {
            let message: String = format!("{} {what}", excerpt(&rest[..length]));
            SyntaxError::new(start..start + length, message)
        };
        let (token, length): (Token, usize) = match rest.chars().next() {
            None => (Token::End, 0),
            Some('0'..='9') => (Token::Number, number_length(rest)),
            Some('"' | '\'') => match quoted_length(rest) {
                Some(length) => (Token::Quoted, length),
                None => return Err(fault(rest.len(), "has no closing quote")),
            },
            Some(first) if first == '_' || is_xid_start(first) => (Token::Word, word_length(rest)),
            Some(first) => match SYMBOLS.iter().find(|&&symbol| rest.starts_with(symbol)) {
                Some(symbol) => (Token::Symbol, symbol.len()),
                None => return Err(fault(first.len_utf8(), "has no meaning here")),
            },
        };
        (self.token, self.range) = (token, start..start + length);
        Ok(passed)
    }

    /// Passes the next token if it is the symbol or word `text`.
    pub(crate) fn eat(&mut self, text: &str) -> Result<bool, SyntaxError> {
        let found: bool = self.text() == text;
        if found {
            self.advance()?;
        }
        Ok(found)
    }

    pub(crate) fn expect(&mut self, text: &str) -> Result<(), SyntaxError> {
        if self.eat(text)? {
            return Ok(());
        }
        Err(self.expected(&format!("`{text}`")))
    }

    /// Passes the next token, which must be of this kind; `what` names it for the user.
    pub(crate) fn take(&mut self, token: Token, what: &str) -> Result<&'a str, SyntaxError> {
        if self.token != token {
            return Err(self.expected(what));
        }
        self.advance()
    }

    /// An error at the next token.
    pub(crate) fn error(&self, message: impl Into<String>) -> SyntaxError {
        SyntaxError::new(self.range.clone(), message)
    }

    pub(crate) fn expected(&self, what: &str) -> SyntaxError {
        self.error(match self.token {
            Token::End => format!("expected {what}, but the text ends"),
            _ => format!("expected {what}, found {}", excerpt(self.text())),
        })
    }

    pub(crate) fn check_nesting(&self, depth: usize) -> Result<(), SyntaxError> {
        if depth <= MAX_NESTING {
            return Ok(());
        }
        Err(self.error(format!(
            "the text nests deeper than the limit of {MAX_NESTING}"
        )))
    }
}
