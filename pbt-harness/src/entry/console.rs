//! Where a test's text goes.

use std::env;
use std::io::{self, IsTerminal, Write};
use std::time::Duration;

use crate::property::Property;
use crate::report::{self, Style};
use crate::runner::Edge;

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
            whole: false,
        }
    }

    /// Sets apart what the final case prints. Output cannot be captured on stable Rust, so there is
    /// no knowing whether it prints anything.
    pub(super) fn final_run_marker(self) -> fn(&Property, Edge) {
        if self.json {
            |property, edge| eprintln!("{}", marker(property, edge))
        } else if env::var_os("NEXTEST").is_some() {
            // nextest shows the two streams apart.
            |property, edge| {
                println!("{}", marker(property, edge));
                eprintln!("{}", marker(property, edge));
            }
        } else {
            |property, edge| println!("{}", marker(property, edge))
        }
    }
}

fn marker(property: &Property, edge: Edge) -> String {
    match edge {
        Edge::Before => format!(
            "\n──── output of the final case of {}, if any ────",
            property.name
        ),
        Edge::After => "──── end of its output ────".to_owned(),
    }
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
