//! The text of a regression file. `docs/harness.md` specifies it, and every version is read for good.

use std::mem;

use super::entry::{Arguments, CUT_OFF, Draft, Entry, Stage};

const MAGIC: &str = "pbt-regressions";
/// The latest. A file has the earliest that can hold its cases, so that older releases read it.
const VERSION: u64 = 2;
pub(super) const MOST_BYTES: usize = 16 << 20;
const MOST_ENTRIES: usize = 10_000;

/// What is wrong with a file, and on which line, counted from 1.
#[derive(Debug, PartialEq, Eq)]
pub(super) struct Damage {
    pub(super) line: usize,
    pub(super) fault: String,
}

/// One line, or all the lines of one case.
#[derive(Debug)]
struct Passage {
    /// As read, without their endings, so that a rewrite keeps comments and layout.
    lines: Vec<String>,
    content: Content,
}

#[derive(Debug)]
enum Content {
    Nothing,
    Header {
        version: u64,
    },
    /// With the comments in its lines.
    Case(Entry, Vec<String>),
}

impl Passage {
    fn new(line: String, content: Content) -> Passage {
        Passage {
            lines: vec![line],
            content,
        }
    }

    fn keep_only_comments(&mut self) {
        if let Content::Case(_, comments) = mem::replace(&mut self.content, Content::Nothing) {
            self.lines = comments;
        }
    }

    fn entry(&self) -> Option<&Entry> {
        match &self.content {
            Content::Case(entry, _) => Some(entry),
            _ => None,
        }
    }
}

#[derive(Debug)]
pub(super) struct Document {
    passages: Vec<Passage>,
    ending: &'static str,
    has_header: bool,
}

impl Document {
    pub(super) fn parse(bytes: &[u8]) -> Result<Document, Damage> {
        Document::read(bytes, false)
    }

    fn read(bytes: &[u8], has_header: bool) -> Result<Document, Damage> {
        if bytes.len() > MOST_BYTES {
            let fault: String = format!("the file is larger than {} MiB", MOST_BYTES >> 20);
            return Err(Damage { line: 1, fault });
        }
        let text: String = decode(bytes)?;
        let mut document: Document = Document {
            passages: Vec::new(),
            ending: if text.contains("\r\n") { "\r\n" } else { "\n" },
            has_header,
        };
        let mut entries: usize = 0;
        let text: String = unify_endings(&text);
        let mut lines = text.lines().zip(1..);
        while let Some((first, line)) = lines.next() {
            let passage: Passage = document.read_passage((first, line), &mut lines)?;
            entries += usize::from(passage.entry().is_some());
            if entries > MOST_ENTRIES {
                let fault: String = format!("the file has more than {MOST_ENTRIES} cases");
                return Err(Damage { line, fault });
            }
            document.passages.push(passage);
        }
        Ok(document)
    }

    /// Reads a line, and as many of those that follow as belong to it.
    fn read_passage<'a>(
        &mut self,
        (first, line): (&str, usize),
        following: &mut impl Iterator<Item = (&'a str, usize)>,
    ) -> Result<Passage, Damage> {
        let damage = |fault: String| Damage { line, fault };
        let mut passage: Passage = Passage::new(first.to_owned(), Content::Nothing);
        let text: &str = trimmed(first, line)?;
        if text.is_empty() || text.starts_with('#') {
            return Ok(passage);
        }
        // A header may come again, as it does where two new files were merged.
        if let Some(rest) = text.strip_prefix(MAGIC) {
            let version: u64 = read_version(rest).map_err(damage)?;
            (self.has_header, passage.content) = (true, Content::Header { version });
            return Ok(passage);
        }
        if !self.has_header {
            return Err(damage(format!("expected `{MAGIC} 1` before anything else")));
        }
        let (mut draft, mut text): (Draft, &str) = Draft::start(text).map_err(damage)?;
        loop {
            if let Some(entry) = draft.read(text).map_err(damage)? {
                passage.content = Content::Case(entry, draft.comments);
                return Ok(passage);
            }
            let (next, number) = following.next().ok_or_else(|| damage(CUT_OFF.to_owned()))?;
            passage.lines.push(next.to_owned());
            text = trimmed(next, number)?;
        }
    }

    /// The cases, each with the number of its first line.
    pub(super) fn entries(&self) -> impl Iterator<Item = (usize, &Entry)> {
        let mut next: usize = 1;
        self.passages.iter().filter_map(move |passage| {
            let line: usize = next;
            next += passage.lines.len();
            Some((line, passage.entry()?))
        })
    }

    /// Adds a case unless it is there, in place of the unshrunk `origin` if that is there. Returns
    /// whether anything changed.
    pub(super) fn record(
        &mut self,
        property: &str,
        entry: Entry,
        origin: Option<&Arguments>,
    ) -> bool {
        let is_origin = |passage: &Passage| -> bool {
            passage
                .entry()
                .is_some_and(|old| old.stage == Stage::Unshrunk && Some(&old.arguments) == origin)
        };
        let mut vacated: Option<usize> = None;
        for (at, passage) in self.passages.iter_mut().enumerate() {
            if is_origin(passage) {
                passage.keep_only_comments();
                vacated.get_or_insert(at + 1);
            }
        }
        if self
            .entries()
            .any(|(_, old)| old.arguments == entry.arguments && old.draws == entry.draws)
        {
            return vacated.is_some();
        }
        if !self.has_header {
            self.has_header = true;
            let comment: String =
                format!("# Cases that once failed `{property}`. They run first. Commit this file.");
            self.passages.extend([
                Passage::new(format!("{MAGIC} 1"), Content::Header { version: 1 }),
                Passage::new(comment, Content::Nothing),
            ]);
        }
        self.raise_version(entry.version());
        let passage: Passage = Passage::new(entry.to_string(), Content::Case(entry, Vec::new()));
        self.passages
            .insert(vacated.unwrap_or(self.passages.len()), passage);
        true
    }

    fn raise_version(&mut self, needed: u64) {
        for Passage { lines, content } in &mut self.passages {
            if let Content::Header { version } = content
                && *version < needed
            {
                lines[0] = lines[0].replacen(&version.to_string(), &needed.to_string(), 1);
                *version = needed;
            }
        }
    }

    pub(super) fn text(&self) -> String {
        let lines = self.passages.iter().flat_map(|passage| &passage.lines);
        lines
            .flat_map(|line| [line.as_str(), self.ending])
            .collect()
    }
}

/// The one case in a file of a fuzzer's corpus, which needs no header.
#[cfg(any(test, feature = "libfuzzer"))]
pub(crate) fn lone_case(bytes: &[u8]) -> Result<Entry, String> {
    let document: Document = Document::read(bytes, true)
        .map_err(|Damage { line, fault }| format!("line {line}: {fault}"))?;
    match document.entries().collect::<Vec<_>>()[..] {
        [(_, entry)] => Ok(entry.clone()),
        ref entries => Err(format!("it has {} cases, and not one", entries.len())),
    }
}

/// A line without the space around it, unless a merge left it there.
fn trimmed(text: &str, line: usize) -> Result<&str, Damage> {
    let text: &str = text.trim_start_matches('\u{feff}').trim();
    if ["<<<<<<<", "=======", ">>>>>>>", "|||||||"]
        .iter()
        .any(|marker| text.starts_with(marker))
    {
        let fault: String =
            "this is a merge conflict marker; delete the markers and keep the cases of both sides"
                .to_owned();
        return Err(Damage { line, fault });
    }
    Ok(text)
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

fn read_version(rest: &str) -> Result<u64, String> {
    let version: &str = rest.split('#').next().unwrap_or_default().trim();
    match version.parse::<u64>() {
        Ok(version @ 1..=VERSION) => Ok(version),
        Ok(newer) if newer > VERSION => Err(format!(
            "the file is of version {newer}, which is newer than the version {VERSION} that this pbt-harness reads; update pbt-harness"
        )),
        _ => Err(format!("expected a version, as in `{MAGIC} 1`")),
    }
}

#[cfg(test)]
mod tests;
