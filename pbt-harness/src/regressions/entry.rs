//! The text of one saved case.

use std::fmt::{self, Write};
use std::mem;

use pbt_core::text::check_syntax;

/// A longer proof would crowd other cases out of the file, and a case can do without it.
const LONGEST_PROOF: usize = 1 << 20;

pub(super) const CUT_OFF: &str =
    "the line is cut off before its closing `}`; complete it or delete it";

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
    /// The seed of what the body drew.
    pub(crate) draws: Option<u64>,
    /// A `max` certificate, for values from which no search finds one quickly.
    pub(crate) proof: Option<String>,
}

impl Entry {
    /// The first version of the format that can hold it.
    pub(super) fn version(&self) -> u64 {
        if self.extras().is_empty() { 1 } else { 2 }
    }

    fn extras(&self) -> Arguments {
        let draws = self
            .draws
            .map(|seed| ("draws".to_owned(), seed.to_string()));
        let proof = self
            .proof
            .iter()
            .filter(|proof| proof.len() <= LONGEST_PROOF);
        let proof = proof.map(|proof| ("proof".to_owned(), proof.clone()));
        draws.into_iter().chain(proof).collect()
    }
}

impl fmt::Display for Entry {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "{} {}", self.stage.keyword(), braces(&self.arguments))?;
        match self.extras() {
            extras if extras.is_empty() => Ok(()),
            extras => write!(out, " with {}", braces(&extras)),
        }
    }
}

fn braces(fields: &Arguments) -> String {
    let (mut text, mut separator): (String, &str) = ("{".to_owned(), "");
    for (name, value) in fields {
        let _ = write!(text, "{separator} {name} = {value}");
        separator = ";";
    }
    text + " }"
}

/// A case that is being read, line by line.
pub(super) struct Draft {
    stage: Stage,
    /// The fields between each pair of outer braces so far.
    groups: Vec<Vec<String>>,
    field: String,
    braces: usize,
    brackets: usize,
    /// Those within it and after it, each from its `#` on.
    pub(super) comments: Vec<String>,
}

impl Draft {
    /// Also gives what is left of the line, for [`Draft::read`].
    pub(super) fn start(line: &str) -> Result<(Draft, &str), String> {
        let opening = |stage: Stage| Some((stage, opened_by(line, stage.keyword())?));
        let (stage, rest): (Stage, &str) = opening(Stage::Shrunk)
            .or_else(|| opening(Stage::Unshrunk))
            .ok_or("expected `case { name = value; .. }` or a `#` comment; is the line cut off?")?;
        let draft: Draft = Draft {
            stage,
            groups: vec![Vec::new()],
            field: String::new(),
            braces: 0,
            brackets: 0,
            comments: Vec::new(),
        };
        Ok((draft, rest))
    }

    /// Gives the case if this line ends it.
    pub(super) fn read(&mut self, line: &str) -> Result<Option<Entry>, String> {
        let Some(rest) = self.scan(line)?.map(str::trim_start) else {
            self.field.push(' ');
            return Ok(None);
        };
        if rest.is_empty() || rest.starts_with('#') {
            self.comments
                .extend((!rest.is_empty()).then(|| rest.to_owned()));
            return self.finish().map(Some);
        }
        let extras: &str = opened_by(rest, "with").filter(|_| self.groups.len() == 1).ok_or(
            "only `with { .. }` and a `#` comment may follow the closing `}`; is the line cut off?",
        )?;
        self.groups.push(Vec::new());
        self.read(extras)
    }

    /// Splits at each `;` outside literals and brackets. Gives what follows the closing brace, if
    /// the line has that.
    fn scan<'a>(&mut self, line: &'a str) -> Result<Option<&'a str>, String> {
        let mut quote: Option<char> = None;
        let mut characters = line.char_indices();
        while let Some((at, character)) = characters.next() {
            match (quote, character) {
                (Some(_), '\\') => {
                    self.field.push(character);
                    self.field
                        .extend(characters.next().map(|(_, escaped)| escaped));
                    continue;
                }
                (Some(open), _) if character == open => quote = None,
                (Some(_), _) => {}
                (None, '"' | '\'') => quote = Some(character),
                (None, '#') if starts_comment(&line[..at]) => {
                    self.comments.push(line[at..].to_owned());
                    break;
                }
                (None, '[') => self.brackets += 1,
                (None, ']') => self.brackets = self.brackets.saturating_sub(1),
                (None, '{') => self.braces += 1,
                (None, '}') if self.braces > 0 => self.braces -= 1,
                (None, '}') => {
                    self.end_field();
                    return Ok(Some(&line[at + 1..]));
                }
                (None, ';') if self.braces + self.brackets == 0 => {
                    self.end_field();
                    continue;
                }
                (None, _) => {}
            }
            self.field.push(character);
        }
        match quote {
            Some(_) => Err(CUT_OFF.to_owned()),
            None => Ok(None),
        }
    }

    fn end_field(&mut self) {
        let field: String = mem::take(&mut self.field);
        if let Some(fields) = self.groups.last_mut().filter(|_| !field.trim().is_empty()) {
            fields.push(field);
        }
    }

    fn finish(&self) -> Result<Entry, String> {
        let mut entry: Entry = Entry {
            stage: self.stage,
            arguments: Vec::new(),
            draws: None,
            proof: None,
        };
        for field in &self.groups[0] {
            let (name, value): (&str, &str) = name_and_value(field)?;
            check_syntax(value)
                .map_err(|error| format!("the value of `{name}` is malformed: {error}"))?;
            entry.arguments.push((name.to_owned(), value.to_owned()));
        }
        for field in self.groups[1..].iter().flatten() {
            match name_and_value(field)? {
                ("draws", seed) => {
                    let fault: &str = "`draws` takes a whole number that fits in 64 bits";
                    entry.draws = Some(seed.parse().or(Err(fault))?);
                }
                ("proof", proof) => entry.proof = Some(proof.to_owned()),
                (name, _) => return Err(format!("`with` takes `draws` and `proof`, not `{name}`")),
            }
        }
        Ok(entry)
    }
}

/// What follows `keyword {`.
fn opened_by<'a>(text: &'a str, keyword: &str) -> Option<&'a str> {
    text.strip_prefix(keyword)?.trim_start().strip_prefix('{')
}

fn name_and_value(field: &str) -> Result<(&str, &str), &'static str> {
    field
        .split_once('=')
        .map(|(name, value)| (name.trim(), value.trim()))
        .filter(|(name, _)| !name.is_empty() && name.chars().all(is_in_name))
        .ok_or("expected `name = value` between the braces")
}

/// Whether a `#` after this text does. `r#type`, and a numbered relation such as `even#2`, have one of their own.
fn starts_comment(before: &str) -> bool {
    let word: &str = &before[before.trim_end_matches(is_in_name).len()..];
    word.is_empty() || word.starts_with(|first: char| first.is_ascii_digit())
}

fn is_in_name(c: char) -> bool {
    c == '_' || c.is_ascii_alphanumeric() || !c.is_ascii()
}
