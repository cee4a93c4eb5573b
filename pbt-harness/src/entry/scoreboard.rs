//! What libtest prints of a run, which cargo, nextest and editors read.

use std::io::{self, Write};
use std::time::Instant;

use escape8259::escape;

use super::arguments::Format;

pub(super) enum Mark {
    Passed,
    /// With the report.
    Failed(String),
    /// Perhaps with a reason.
    Ignored(Option<&'static str>),
}

impl Mark {
    /// Its word, its letter in the terse format, and its ANSI colour.
    fn look(&self) -> (&'static str, &'static str, u8) {
        match self {
            Self::Passed => ("ok", ".", 32),
            Self::Failed(_) => ("FAILED", "F", 31),
            Self::Ignored(_) => ("ignored", "i", 33),
        }
    }
}

pub(super) struct Scoreboard {
    format: Format,
    has_colour: bool,
    /// That of the longest name.
    width: usize,
    opened: Instant,
    passed: usize,
    ignored: usize,
    /// Each name with its report.
    failures: Vec<(String, String)>,
}

/// A reader that has gone, as `head` does, must not change the verdict.
fn emit(text: &str) {
    let mut stdout = io::stdout().lock();
    let _ = (stdout.write_all(text.as_bytes())).and_then(|()| stdout.flush());
}

fn emit_event(kind: &str, fields: &str) {
    emit(&format!("{{ \"type\": \"{kind}\", {fields} }}\n"));
}

pub(super) fn list(names: &[&str]) {
    names.iter().for_each(|it| emit(&format!("{it}: test\n")));
}

impl Scoreboard {
    pub(super) fn open(names: &[&str], format: Format, has_colour: bool) -> Self {
        match (format, names.len()) {
            (Format::Json, count) => emit_event(
                "suite",
                &format!(r#""event": "started", "test_count": {count}"#),
            ),
            (_, 1) => emit("\nrunning 1 test\n"),
            (_, count) => emit(&format!("\nrunning {count} tests\n")),
        }
        Self {
            format,
            has_colour,
            width: (names.iter().map(|it| it.chars().count())).fold(0, usize::max),
            opened: Instant::now(),
            passed: 0,
            ignored: 0,
            failures: Vec::new(),
        }
    }

    fn paint(&self, text: &str, colour: u8) -> String {
        match self.has_colour {
            true => format!("\x1b[{colour}m{text}\x1b[0m"),
            false => text.to_owned(),
        }
    }

    /// Starts the line that [`Scoreboard::enter`] ends.
    pub(super) fn call(&self, name: &str) {
        match self.format {
            Format::Pretty => emit(&format!("test {name:0$} ... ", self.width)),
            Format::Terse => {}
            Format::Json => emit_event(
                "test",
                &format!(r#""event": "started", "name": "{}""#, escape(name)),
            ),
        }
    }

    pub(super) fn enter(&mut self, name: &str, mark: Mark) {
        let (word, letter, colour): (&str, &str, u8) = mark.look();
        match (self.format, &mark) {
            (Format::Pretty, Mark::Ignored(Some(reason))) => {
                emit(&(self.paint(&format!("{word} ({reason})"), colour) + "\n"));
            }
            (Format::Pretty, _) => emit(&(self.paint(word, colour) + "\n")),
            (Format::Terse, _) => emit(&self.paint(letter, colour)),
            (Format::Json, _) => {
                let (name, event): (String, String) = (escape(name), word.to_lowercase());
                let mut fields: String = format!(r#""name": "{name}", "event": "{event}""#);
                if let Mark::Failed(report) = &mark {
                    let stdout: String = escape(format!("Error: \"{report}\"\n"));
                    fields += &format!(r#", "stdout": "{stdout}""#);
                }
                emit_event("test", &fields);
            }
        }
        match mark {
            Mark::Passed => self.passed += 1,
            Mark::Failed(report) => self.failures.push((name.to_owned(), report)),
            Mark::Ignored(_) => self.ignored += 1,
        }
    }

    /// Prints the reports and the totals, and returns whether nothing failed.
    pub(super) fn close(self, filtered_out: usize) -> bool {
        let (passed, failed, ignored) = (self.passed, self.failures.len(), self.ignored);
        let (word, _, colour): (&str, &str, u8) = match failed {
            0 => Mark::Passed.look(),
            _ => Mark::Failed(String::new()).look(),
        };
        let seconds: f64 = self.opened.elapsed().as_secs_f64();
        if self.format == Format::Json {
            let event: String = word.to_lowercase();
            let fields: String = format!(
                "\"event\": \"{event}\", \"passed\": {passed}, \"failed\": {failed}, \
                \"ignored\": {ignored}, \"measured\": 0, \"filtered_out\": {filtered_out}, \
                \"exec_time\": {seconds}"
            );
            emit_event("suite", &fields);
            return failed == 0;
        }
        if failed > 0 {
            let (mut reports, mut names): (String, String) = Default::default();
            for (name, report) in &self.failures {
                reports += &format!("---- {name} ----\n{report}\n\n");
                names += &format!("    {name}\n");
            }
            emit(&format!("\nfailures:\n\n{reports}\nfailures:\n{names}"));
        }
        emit(&format!(
            "\ntest result: {}. {passed} passed; {failed} failed; {ignored} ignored; 0 measured; \
            {filtered_out} filtered out; finished in {seconds:.2}s\n\n",
            self.paint(word, colour)
        ));
        failed == 0
    }
}
