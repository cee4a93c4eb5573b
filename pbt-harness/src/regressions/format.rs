//! The text of a regression file. `docs/harness.md` specifies it, and version 1 is read for good.

use std::fmt::Write;

use pbt_core::text::check_syntax;

const MAGIC: &str = "pbt-regressions";
const VERSION: u64 = 1;
pub(super) const MOST_BYTES: usize = 16 << 20;
const MOST_ENTRIES: usize = 10_000;

/// The arguments of one case, each a name and a value.
pub(crate) type Arguments = Vec<(String, String)>;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Stage {
    /// Saved as it was found. The shrunk case will take its place.
    Unshrunk,
    Shrunk,
}

impl Stage {
    fn keyword(self) -> &'static str {
        match self {
            Stage::Unshrunk => "unshrunk",
            Stage::Shrunk => "case",
        }
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Entry {
    pub(crate) stage: Stage,
    pub(crate) arguments: Arguments,
}

/// What is wrong with a file, and on which line, counted from 1.
#[derive(Debug, PartialEq, Eq)]
pub(super) struct Damage {
    pub(super) line: usize,
    pub(super) fault: String,
}

#[derive(Debug)]
struct TextLine {
    /// As read, without its ending, so that a rewrite keeps comments and layout.
    text: String,
    entry: Option<Entry>,
}

#[derive(Debug)]
pub(super) struct Document {
    lines: Vec<TextLine>,
    ending: &'static str,
    has_header: bool,
}

impl Document {
    pub(super) fn parse(bytes: &[u8]) -> Result<Document, Damage> {
        if bytes.len() > MOST_BYTES {
            let fault: String = format!("the file is larger than {} MiB", MOST_BYTES >> 20);
            return Err(Damage { line: 1, fault });
        }
        let text: String = decode(bytes)?;
        let mut document: Document = Document {
            lines: Vec::new(),
            ending: if text.contains("\r\n") { "\r\n" } else { "\n" },
            has_header: false,
        };
        let mut entries: usize = 0;
        for (text, line) in unify_endings(&text).lines().zip(1..) {
            let entry: Option<Entry> = document
                .read_line(text)
                .map_err(|fault| Damage { line, fault })?;
            entries += usize::from(entry.is_some());
            if entries > MOST_ENTRIES {
                let fault: String = format!("the file has more than {MOST_ENTRIES} cases");
                return Err(Damage { line, fault });
            }
            document.lines.push(TextLine {
                text: text.to_owned(),
                entry,
            });
        }
        Ok(document)
    }

    fn read_line(&mut self, line: &str) -> Result<Option<Entry>, String> {
        let line: &str = line.trim_start_matches('\u{feff}').trim();
        if line.is_empty() || line.starts_with('#') {
            return Ok(None);
        }
        if ["<<<<<<<", "=======", ">>>>>>>", "|||||||"]
            .iter()
            .any(|marker| line.starts_with(marker))
        {
            return Err("this is a merge conflict marker; delete the markers and keep the cases of both sides".to_owned());
        }
        // A header may come again, as it does where two new files were merged.
        if let Some(version) = line.strip_prefix(MAGIC) {
            check_version(version)?;
            self.has_header = true;
            return Ok(None);
        }
        if !self.has_header {
            return Err(format!("expected `{MAGIC} {VERSION}` before anything else"));
        }
        read_entry(line).map(Some)
    }

    /// The cases, each with the number of its line.
    pub(super) fn entries(&self) -> impl Iterator<Item = (usize, &Entry)> {
        (1..)
            .zip(&self.lines)
            .filter_map(|(number, line)| Some((number, line.entry.as_ref()?)))
    }

    /// Adds a case unless it is there, in place of the unshrunk `origin` if that is there. Returns
    /// whether anything changed.
    pub(super) fn record(
        &mut self,
        property: &str,
        entry: Entry,
        origin: Option<&Arguments>,
    ) -> bool {
        let is_origin = |line: &TextLine| -> bool {
            line.entry
                .as_ref()
                .is_some_and(|old| old.stage == Stage::Unshrunk && Some(&old.arguments) == origin)
        };
        let vacated: Option<usize> = self.lines.iter().position(is_origin);
        self.lines.retain(|line| !is_origin(line));
        if self
            .entries()
            .any(|(_, old)| old.arguments == entry.arguments)
        {
            return vacated.is_some();
        }
        if !self.has_header {
            self.has_header = true;
            let header: [String; 2] = [
                format!("{MAGIC} {VERSION}"),
                format!("# Cases that once failed `{property}`. They run first. Commit this file."),
            ];
            self.lines
                .extend(header.map(|text| TextLine { text, entry: None }));
        }
        let line: TextLine = TextLine {
            text: write_entry(&entry),
            entry: Some(entry),
        };
        self.lines.insert(vacated.unwrap_or(self.lines.len()), line);
        true
    }

    pub(super) fn text(&self) -> String {
        self.lines
            .iter()
            .flat_map(|line| [line.text.as_str(), self.ending])
            .collect()
    }
}

fn unify_endings(text: &str) -> String {
    text.replace("\r\n", "\n").replace('\r', "\n")
}

/// UTF-8, or the UTF-16 that a byte-order mark announces.
fn decode(bytes: &[u8]) -> Result<String, Damage> {
    let damage = |before: &str, encoding: &str| -> Damage {
        Damage {
            line: unify_endings(before).matches('\n').count() + 1,
            fault: format!("this line is not valid {encoding} text; save the file as UTF-8"),
        }
    };
    let unit: fn([u8; 2]) -> u16 = match bytes {
        [0xff, 0xfe, ..] => u16::from_le_bytes,
        [0xfe, 0xff, ..] => u16::from_be_bytes,
        _ => {
            let valid: &str = bytes.utf8_chunks().next().map_or("", |chunk| chunk.valid());
            // No text has a NUL, but UTF-16 without its mark has many.
            let valid: &str = valid.split('\0').next().unwrap_or_default();
            return if valid.len() == bytes.len() {
                Ok(valid.to_owned())
            } else {
                Err(damage(valid, "UTF-8"))
            };
        }
    };
    let (pairs, odd): (&[[u8; 2]], &[u8]) = bytes[2..].as_chunks();
    let mut text: String = String::new();
    for decoded in char::decode_utf16(pairs.iter().copied().map(unit)) {
        text.push(
            decoded
                .ok()
                .filter(|&c| c != '\0')
                .ok_or_else(|| damage(&text, "UTF-16"))?,
        );
    }
    if odd.is_empty() {
        Ok(text)
    } else {
        Err(damage(&text, "UTF-16"))
    }
}

fn check_version(rest: &str) -> Result<(), String> {
    let version: &str = rest.split('#').next().unwrap_or_default().trim();
    match version.parse::<u64>() {
        Ok(VERSION) => Ok(()),
        Ok(newer) if newer > VERSION => Err(format!(
            "the file is of version {newer}, which is newer than the version {VERSION} that this pbt-harness reads; update pbt-harness"
        )),
        _ => Err(format!("expected a version, as in `{MAGIC} {VERSION}`")),
    }
}

fn write_entry(entry: &Entry) -> String {
    let mut line: String = format!("{} {{", entry.stage.keyword());
    let mut separator: &str = "";
    for (name, value) in &entry.arguments {
        let _ = write!(line, "{separator} {name} = {value}");
        separator = ";";
    }
    line + " }"
}

fn read_entry(line: &str) -> Result<Entry, String> {
    let (stage, body): (Stage, &str) = [Stage::Shrunk, Stage::Unshrunk]
        .into_iter()
        .find_map(|stage| {
            let body: &str = line
                .strip_prefix(stage.keyword())?
                .trim_start()
                .strip_prefix('{')?;
            Some((stage, body))
        })
        .ok_or("expected `case { name = value; .. }` or a `#` comment; is the line cut off?")?;
    let (fields, rest): (Vec<&str>, &str) = split_fields(body)
        .ok_or("the line is cut off before its closing `}`; complete it or delete it")?;
    let rest: &str = rest.trim_start();
    if !rest.is_empty() && !rest.starts_with('#') {
        return Err("only a `#` comment may follow the closing `}`".to_owned());
    }
    let mut arguments: Arguments = Vec::new();
    for field in fields.into_iter().filter(|field| !field.trim().is_empty()) {
        let (name, value): (&str, &str) = field
            .split_once('=')
            .map(|(name, value)| (name.trim(), value.trim()))
            .filter(|(name, _)| is_name(name))
            .ok_or("expected `name = value` between the braces")?;
        check_syntax(value)
            .map_err(|error| format!("the value of `{name}` is malformed: {error}"))?;
        arguments.push((name.to_owned(), value.to_owned()));
    }
    Ok(Entry { stage, arguments })
}

fn is_name(text: &str) -> bool {
    let is_allowed = |c: char| -> bool { c == '_' || c.is_ascii_alphanumeric() || !c.is_ascii() };
    !text.is_empty() && text.chars().all(is_allowed)
}

/// Splits at each `;` up to the closing brace, outside literals, and gives what follows the brace.
fn split_fields(body: &str) -> Option<(Vec<&str>, &str)> {
    let mut fields: Vec<&str> = Vec::new();
    let mut start: usize = 0;
    let mut braces: usize = 0;
    let mut quote: Option<u8> = None;
    let mut bytes = body.bytes().enumerate();
    while let Some((at, byte)) = bytes.next() {
        match (quote, byte) {
            (Some(_), b'\\') => _ = bytes.next(),
            (Some(open), _) if byte == open => quote = None,
            (Some(_), _) => {}
            (None, b'"' | b'\'') => quote = Some(byte),
            (None, b'{') => braces += 1,
            (None, b'}') if braces > 0 => braces -= 1,
            (None, b'}') => {
                fields.push(&body[start..at]);
                return Some((fields, &body[at + 1..]));
            }
            (None, b';') if braces == 0 => {
                fields.push(&body[start..at]);
                start = at + 1;
            }
            (None, _) => {}
        }
    }
    None
}

#[cfg(test)]
mod tests;
