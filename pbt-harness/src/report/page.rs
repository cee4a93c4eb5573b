//! Text for a terminal. All that a report says goes through here, so none of it can drive one.

use std::fmt::Write;

const INDENT: &str = "    ";
/// What an abridged page keeps of one value or message.
const MOST_CHARACTERS: usize = 2_000;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Style {
    pub(crate) colour: bool,
    /// Nothing is abridged.
    pub(crate) whole: bool,
    /// What was found is left out, so that only the words around it remain.
    pub(crate) masked: bool,
}

impl Style {
    pub(crate) const WHOLE: Style = Style {
        colour: false,
        whole: true,
        masked: false,
    };
}

#[derive(Clone, Copy)]
pub(super) enum Tone {
    Plain,
    Heading,
    Bad,
    Warning,
}

pub(super) struct Page {
    pub(super) style: Style,
    pub(super) text: String,
    /// Whether anything has been left out.
    pub(super) abridged: bool,
}

impl Page {
    pub(super) fn new(style: Style) -> Page {
        Page {
            style,
            text: String::new(),
            abridged: false,
        }
    }

    /// Text at the margin, after a blank line.
    pub(super) fn paragraph(&mut self, tone: Tone, text: &str) {
        self.gap();
        self.line(tone, text);
    }

    /// Text at the margin.
    pub(super) fn line(&mut self, tone: Tone, text: &str) {
        let text: String = self.fit(text);
        let _ = match (tone, self.style.colour) {
            (Tone::Heading, true) => writeln!(self.text, "\x1b[1m{text}\x1b[0m"),
            (Tone::Bad, true) => writeln!(self.text, "\x1b[1;31m{text}\x1b[0m"),
            (Tone::Warning, true) => writeln!(self.text, "\x1b[33m{text}\x1b[0m"),
            _ => writeln!(self.text, "{text}"),
        };
    }

    /// Indented text.
    pub(super) fn item(&mut self, text: &str) {
        let text: String = self.fit(text);
        let _ = writeln!(self.text, "{INDENT}{text}");
    }

    /// Text that tells of the failure itself: a value, a message or a goal.
    pub(super) fn finding<'a>(&self, text: &'a str) -> &'a str {
        if self.style.masked { "\u{fffc}" } else { text }
    }

    pub(super) fn gap(&mut self) {
        if !self.text.is_empty() {
            self.text.push('\n');
        }
    }

    fn fit(&mut self, text: &str) -> String {
        let text: String = self.shorten(text.trim_end_matches('\n'), MOST_CHARACTERS);
        harmless(&text).replace('\n', &format!("\n{INDENT}"))
    }

    /// Keeps the start and the end of a text that has more than `most` characters.
    pub(super) fn shorten(&mut self, text: &str, most: usize) -> String {
        let length: usize = text.chars().count();
        if self.style.whole || length <= most {
            return text.to_owned();
        }
        self.abridged = true;
        let (head, tail): (usize, usize) = (most / 2, most / 4);
        let start: String = text.chars().take(head).collect();
        let end: String = text.chars().skip(length - tail).collect();
        format!(
            "{start} … {} characters … {end}",
            number((length - head - tail) as u64)
        )
    }
}

/// Writes as escapes the characters that a terminal would obey, or that reorder a line.
fn harmless(text: &str) -> String {
    let mut safe: String = String::with_capacity(text.len());
    for c in text.chars() {
        let reorders: bool = matches!(c, '\u{61c}' | '\u{200e}' | '\u{200f}' | '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}');
        if c != '\n' && (c.is_control() || reorders) {
            safe.extend(c.escape_default());
        } else {
            safe.push(c);
        }
    }
    safe
}

/// With commas between the thousands.
pub(super) fn number(value: u64) -> String {
    match value {
        ..1_000 => value.to_string(),
        _ => format!("{},{:03}", number(value / 1_000), value % 1_000),
    }
}

/// As in "1 case" and "2 cases".
pub(super) fn counted(count: u64, noun: &str) -> String {
    format!(
        "{} {noun}{}",
        number(count),
        if count == 1 { "" } else { "s" }
    )
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn control_characters_become_text() {
        assert_eq!(
            harmless("a\x1b[2J\r\x07\u{9b}\u{202e}é\n"),
            "a\\u{1b}[2J\\r\\u{7}\\u{9b}\\u{202e}é\n"
        );
    }

    #[test]
    fn further_lines_are_indented_so_that_they_cannot_pass_for_a_heading() {
        let mut page = Page::new(Style::default());
        page.item("one\nmax certificate");
        assert_eq!(page.text, "    one\n    max certificate\n");
    }

    #[test]
    fn long_text_keeps_both_ends() {
        let mut page = Page::new(Style::default());
        assert_eq!(page.shorten("ééé", 3), "ééé");
        assert!(!page.abridged);
        assert_eq!(page.shorten("é123456789ü", 4), "é1 … 8 characters … ü");
        assert!(page.abridged);
    }

    #[test]
    fn numbers_are_grouped() {
        assert_eq!(
            [counted(1, "case"), counted(1_002_030, "case")],
            ["1 case", "1,002,030 cases"]
        );
    }
}
