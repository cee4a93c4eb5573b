//! Where a test's text goes.

use std::env;
use std::io::{self, IsTerminal, Write};
use std::time::Duration;

use crate::property::Property;
use crate::report::{self, Style};

/// What the test runner around a property does with output.
#[derive(Clone, Copy, Default)]
pub(super) struct Console {
    /// Standard output is JSON, so nothing else may go there.
    pub(super) json: bool,
    /// `--color never`.
    pub(super) plain: bool,
}

impl Console {
    pub(super) fn style(self, stream: &impl IsTerminal) -> Style {
        let refused: bool = self.plain
            || self.json
            || env::var_os("NO_COLOR").is_some_and(|value| !value.is_empty())
            || env::var_os("TERM").is_some_and(|terminal| terminal == "dumb");
        Style {
            colour: stream.is_terminal() && !refused,
            ..Style::default()
        }
    }

    /// Marks where the final case begins. Output cannot be captured on stable Rust, so there is
    /// no knowing whether it prints anything.
    pub(super) fn final_run_marker(self) -> fn(&Property) {
        if self.json {
            |property| eprintln!("{}", marker(property))
        } else if env::var_os("NEXTEST").is_some() {
            // nextest shows the two streams apart.
            |property| {
                println!("{}", marker(property));
                eprintln!("{}", marker(property));
            }
        } else {
            |property| println!("{}", marker(property))
        }
    }
}

fn marker(property: &Property) -> String {
    format!(
        "──── output of the final case of {}, if any ────",
        property.name
    )
}

/// Writes to standard error past libtest's capture, for what must be seen though the test passes.
pub(super) fn announce(text: &str) {
    let _ = io::stderr().write_all(text.as_bytes());
}

pub(super) fn progress() -> Option<fn(&Property, u64, Duration)> {
    io::stderr()
        .is_terminal()
        .then_some(|property, cases, time| announce(&report::progress(property, cases, time)))
}
