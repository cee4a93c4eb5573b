//! One JSON line for each case, in the form that both Tyche and Hypothesis's schema accept.

use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Mutex, PoisonError};
use std::time::SystemTime;

use crate::property::Property;
use crate::settings::Effective;
use crate::show::Shown;
use pbt_core::lean::SortedMap;

/// An exhaustive run would otherwise fill the disk.
const MOST_LINES: u64 = 100_000;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Status {
    Passed,
    Failed,
    GaveUp,
}

pub(crate) struct Observation<'a> {
    pub(crate) status: Status,
    pub(crate) reason: &'a str,
    /// The `Debug` text of each argument.
    pub(crate) values: &'a [String],
    pub(crate) size: u32,
    pub(crate) labels: &'a [(String, Shown)],
}

pub(crate) struct Observations {
    path: PathBuf,
    /// The first fault takes the file's place.
    file: Mutex<io::Result<BufWriter<File>>>,
    offered: AtomicU64,
    arguments: &'static [&'static str],
    /// The members that every line has alike.
    shared: String,
}

impl Observations {
    pub(crate) fn create(
        path: &Path,
        property: &Property,
        settings: &Effective,
    ) -> Result<Observations, String> {
        let create = || -> io::Result<File> {
            let folder: &Path = path.parent().unwrap_or(path);
            fs::create_dir_all(folder)?;
            fs::write(folder.join(".gitignore"), "*\n")?;
            File::create(path)
        };
        let file: File = create().map_err(|error| unwritable(path, &error))?;
        let start: f64 = SystemTime::UNIX_EPOCH
            .elapsed()
            .unwrap_or_default()
            .as_secs_f64();
        // The seed is text, since JSON's readers round large numbers.
        let shared: String = format!(
            r#""type":"test_case","run_start":{start},"property":{},"how_generated":{},"coverage":null,"timing":{{}},"metadata":{{"seed":"{}"}}"#,
            string(&property.path()),
            string(&settings.cert),
            settings.seed,
        );
        Ok(Observations {
            path: path.to_owned(),
            file: Mutex::new(Ok(BufWriter::new(file))),
            offered: AtomicU64::new(0),
            arguments: property.arguments,
            shared,
        })
    }

    /// Whether there is room for one more case. There always is for a failure.
    pub(crate) fn admit(&self, status: Status) -> bool {
        self.offered.fetch_add(1, Ordering::Relaxed) < MOST_LINES || status == Status::Failed
    }

    pub(crate) fn write(&self, observation: &Observation<'_>) {
        let line: String = self.line(observation);
        let mut file = self.file.lock().unwrap_or_else(PoisonError::into_inner);
        if let Ok(Err(error)) = file.as_mut().map(|file| file.write_all(line.as_bytes())) {
            *file = Err(error);
        }
    }

    fn line(&self, observation: &Observation<'_>) -> String {
        let arguments = self.arguments.iter().copied().zip(observation.values);
        let representation: Vec<String> = arguments
            .clone()
            .map(|(name, value)| format!("{name} = {value}"))
            .collect();
        let mut features: SortedMap<&str, String> = SortedMap::default();
        features.insert("proof size", observation.size.to_string());
        for (name, value) in observation.labels {
            features.insert(name, feature(value));
        }
        let status: &str = match observation.status {
            Status::Passed => "passed",
            Status::Failed => "failed",
            Status::GaveUp => "gave_up",
        };
        format!(
            "{{{},\"status\":\"{status}\",\"status_reason\":{},\"representation\":{},\"arguments\":{},\"features\":{}}}\n",
            self.shared,
            string(observation.reason),
            string(&representation.join("\n")),
            object(arguments.map(|(name, value)| (name, string(value)))),
            object(features.into_entries().into_iter()),
        )
    }

    /// Closes the file, and says what it holds.
    pub(crate) fn finish(self) -> Result<String, String> {
        let file: io::Result<BufWriter<File>> = self
            .file
            .into_inner()
            .unwrap_or_else(PoisonError::into_inner);
        file.and_then(|mut file| file.flush())
            .map_err(|error| unwritable(&self.path, &error))?;
        let part: String = match self.offered.into_inner() {
            ..=MOST_LINES => String::new(),
            _ => format!(" (the first {MOST_LINES} cases)"),
        };
        Ok(format!("{}{part}", self.path.display()))
    }
}

fn unwritable(path: &Path, error: &io::Error) -> String {
    format!("cannot write {}: {error}", path.display())
}

fn string(text: &str) -> String {
    format!("\"{}\"", escape8259::escape(text))
}

/// JSON has no number for NaN and the infinities.
fn feature(value: &Shown) -> String {
    if value.numeric && value.text.parse().is_ok_and(f64::is_finite) {
        value.text.clone()
    } else {
        string(&value.text)
    }
}

fn object<'a>(members: impl Iterator<Item = (&'a str, String)>) -> String {
    let members: Vec<String> = members
        .map(|(name, value)| format!("{}:{value}", string(name)))
        .collect();
    format!("{{{}}}", members.join(","))
}
