//! The file of `--logfile`: libtest's line for each result, and the report of each failure.

use std::fs::File;
use std::io::Write;

pub(super) struct Logfile(Option<File>);

impl Logfile {
    pub(super) fn create(path: Option<&str>) -> Result<Logfile, String> {
        let create = |path: &str| {
            File::create(path).map_err(|error| format!("`--logfile` cannot write {path}: {error}"))
        };
        Ok(Logfile(path.map(create).transpose()?))
    }

    pub(super) fn record(&self, result: &str, name: &str, report: &str) {
        if let Some(mut file) = self.0.as_ref() {
            // The terminal has it too.
            let _ = file.write_all(format!("{result} {name}\n{report}").as_bytes());
        }
    }
}
