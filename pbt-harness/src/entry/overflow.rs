//! Files for what is too long for a report.

use std::fs;
use std::io;
use std::path::PathBuf;

use crate::report::{LONGEST_CERTIFICATE, Pointers, Style};
use crate::runner::{Cause, Counterexample, Outcome, Panic};
use crate::settings::environment::shell_word;
use crate::{hash, paths};

/// Writes the files that the report needs, and enters them in `pointers`.
pub(super) fn write(outcome: &Outcome, pointers: &mut Pointers) {
    let found: Option<&Counterexample> = outcome.counterexample();
    let backtrace: Option<String> = match found.map(|found| &found.cause) {
        Some(Cause::Panic(Panic {
            backtrace: Some(backtrace),
            ..
        })) => Some(format!("\nbacktrace\n{backtrace}")),
        _ => None,
    };
    let whole: String = outcome.render(Style::WHOLE, pointers).text;
    if let Some(found) = found.filter(|found| found.certificate.len() > LONGEST_CERTIFICATE) {
        // Without the file, the report shows what it can of the certificate.
        pointers.certificate_file = store(outcome, "cert", &found.certificate)
            .ok()
            .map(|path| shell_word(&format!("@{}", path.display())));
    }
    let what: &str = match (
        outcome.render(Style::default(), pointers).abridged,
        &backtrace,
    ) {
        (false, None) => return,
        (false, Some(_)) => "the backtrace",
        (true, None) => "the unabridged report",
        (true, Some(_)) => "the unabridged report, with a backtrace,",
    };
    pointers.whole_report = Some(
        match store(outcome, "txt", &(whole + &backtrace.unwrap_or_default())) {
            Ok(path) => format!("{what} is in {}", path.display()),
            Err(error) => {
                format!("warning: {what} could not be written under the target directory: {error}")
            }
        },
    );
}

/// The name depends on the contents, so that runs at the same time do not spoil each other's.
fn store(outcome: &Outcome, ending: &str, contents: &str) -> io::Result<PathBuf> {
    let folder: PathBuf = paths::overflow_folder(&outcome.property.origin);
    let path: PathBuf = folder.join(format!(
        "{}-{:08x}.{ending}",
        paths::stem(outcome.property),
        hash::of_text(contents) >> 32
    ));
    fs::create_dir_all(&folder)?;
    fs::write(&path, contents)?;
    Ok(path)
}
