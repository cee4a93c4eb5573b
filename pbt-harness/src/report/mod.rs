//! The outcome of a run, as text.

mod counterexample;
pub(crate) mod notices;
mod page;
mod reach;
mod statistics;
mod tree;

use std::time::Duration;

pub(crate) use counterexample::LONGEST_CERTIFICATE;
pub(crate) use page::Style;

use crate::property::Property;
use crate::runner::{Cause, Counts, Coverage, Outcome, RunError, Verdict};
use page::{Page, Tone, counted, number};

/// What a report says of things outside it.
#[derive(Default)]
pub(crate) struct Pointers {
    /// As the value for `PBT_CERT`.
    pub(crate) certificate_file: Option<String>,
    /// Says where the unabridged report is.
    pub(crate) whole_report: Option<String>,
    /// What follows `PBT_SEED=..` in the command that repeats the run.
    pub(crate) command: Option<String>,
}

pub(crate) struct Report {
    pub(crate) text: String,
    pub(crate) abridged: bool,
}

impl Outcome {
    /// The report of a failure or error, or the summary of a pass.
    pub fn report(&self) -> String {
        self.render(Style::default(), &Pointers::default()).text
    }

    /// The tables of `PBT_STATS=1`, if they were asked for.
    pub fn statistics(&self) -> Option<String> {
        self.render_statistics(Style::default())
    }

    /// Whether the report of a counterexample has the text, in or across what it says of the failure.
    /// Names, places and the words of every report do not count by themselves.
    pub(crate) fn mentions(&self, expected: &str) -> bool {
        let Some(found) = self.counterexample() else {
            return false;
        };
        let (kind, own): (String, String) = found.cause.parts();
        let names_the_kind: bool = match found.cause {
            Cause::False => expected.contains("false"),
            Cause::Err(_) => expected.contains("returned an error"),
            _ => false,
        };
        let times = |masked: bool| -> usize {
            let style: Style = Style {
                masked,
                ..Style::WHOLE
            };
            self.render(style, &Pointers::default())
                .text
                .matches(expected)
                .count()
        };
        // A report indents and escapes a message, so the message is also searched as it was.
        own.contains(expected)
            || (names_the_kind || !kind.contains(expected)) && (kind + &own).contains(expected)
            || times(false) > times(true)
    }

    pub(crate) fn render(&self, style: Style, pointers: &Pointers) -> Report {
        let mut page: Page = Page::new(style);
        match &self.verdict {
            Verdict::Passed(coverage) => page.line(Tone::Plain, &self.summary(*coverage)),
            Verdict::Counterexample(found) => {
                counterexample::write(&mut page, self, found, pointers);
                self.close(&mut page, found.saved_in.as_deref(), true, pointers);
            }
            Verdict::Error(RunError {
                message,
                values: texts,
                in_search,
            }) => {
                page.line(
                    Tone::Bad,
                    &format!(
                        "error in the run of {} ({})",
                        self.property.name, self.property.place
                    ),
                );
                page.item(message);
                if !texts.is_empty() {
                    page.paragraph(Tone::Heading, "on the case");
                    values(&mut page, self.property, texts);
                }
                self.close(&mut page, None, *in_search, pointers);
            }
        }
        Report {
            text: page.text,
            abridged: page.abridged,
        }
    }

    pub(crate) fn render_statistics(&self, style: Style) -> Option<String> {
        let mut page: Page = Page::new(style);
        statistics::write(&mut page, self, self.statistics.as_ref()?);
        Some(page.text)
    }

    /// For a pass. The report of a failure includes them.
    pub(crate) fn render_warnings(&self, style: Style) -> String {
        let mut page: Page = Page::new(style);
        self.warn(&mut page);
        page.text
    }

    /// The text of each warning.
    pub fn warnings(&self) -> Vec<String> {
        let doubts = self.doubts.iter().map(|doubt| reach::doubt(self, doubt));
        self.warnings.iter().cloned().chain(doubts).collect()
    }

    fn warn(&self, page: &mut Page) {
        for warning in self.warnings() {
            page.line(Tone::Warning, &format!("warning: {warning}"));
        }
    }

    fn close(
        &self,
        page: &mut Page,
        saved_in: Option<&str>,
        repeatable: bool,
        pointers: &Pointers,
    ) {
        if repeatable || self.has_warnings() || pointers.whole_report.is_some() {
            page.gap();
        }
        self.warn(page);
        if let Some(whole_report) = &pointers.whole_report {
            page.line(Tone::Plain, whole_report);
        }
        if repeatable {
            let command: String = pointers
                .command
                .clone()
                .unwrap_or_else(|| format!("cargo test {}", self.property.test_name()));
            page.line(
                Tone::Plain,
                &last_line(saved_in, &format!("PBT_SEED={} {command}", self.seed)),
            );
        }
    }

    fn summary(&self, coverage: Coverage) -> String {
        let Counts {
            discarded,
            out_of_fuel,
            ..
        } = self.counts;
        let mut text: String = format!(
            "{} passed {}",
            self.property.test_name(),
            counted(self.counts.not_discarded(), "case")
        );
        for (count, kind) in [(self.examples, "example"), (self.replayed, "saved case")] {
            if count > 0 {
                text += &format!(" and {}", counted(count, kind));
            }
        }
        if let Some(shard) = self.shard {
            text += &format!(" in shard {}/{}", shard.number, shard.of);
        }
        let space: &str = if self.shard.is_some() {
            "its share of the bounded space"
        } else {
            "the bounded space"
        };
        text += &match coverage {
            Coverage::Complete if out_of_fuel > 0 => {
                format!(": {space} was covered but for what ran out of fuel")
            }
            Coverage::Complete => format!(": {space} was covered completely"),
            Coverage::CutShort => {
                format!(": cut short, so part of {space} is untested")
            }
            Coverage::Sampled {
                exhaustive_to: Some(size),
            } => {
                format!(
                    ": all up to size {size} with the simplest scalars, then random ones (seed {})",
                    self.seed
                )
            }
            Coverage::Sampled {
                exhaustive_to: None,
            } => format!(": a sample (seed {})", self.seed),
        };
        if coverage == Coverage::Complete && self.windowed {
            text += ", though unconfined scalars took only their simplest values";
        }
        for (count, reason) in [(discarded, "by assume!"), (out_of_fuel, "out of fuel")] {
            if count > 0 {
                text += &format!("; {} discarded {reason}", number(count));
            }
        }
        if self.abandoned > 0 {
            text += &format!("; {} led nowhere", counted(self.abandoned, "random draw"));
        }
        text + &reach::variety(self) + &reach::records(self)
    }
}

fn values(page: &mut Page, property: &Property, values: &[String]) {
    for (name, value) in property.arguments.iter().zip(values) {
        page.item(&format!("{name}{}", page.finding(&format!(" = {value}"))));
    }
}

fn last_line(saved_in: Option<&str>, again: &str) -> String {
    match saved_in {
        Some(file) => format!("saved in {file}; run again with: {again}"),
        None => format!("run again with: {again}"),
    }
}

pub(crate) fn progress(property: &Property, cases: u64, time: Duration) -> String {
    format!(
        "{}: {} so far, in {} s\n",
        property.test_name(),
        counted(cases, "case"),
        time.as_secs()
    )
}

/// Why a property under `#[should_panic]` has not done as it should.
pub(crate) fn unmet_expectation(style: Style, text: &str) -> String {
    let mut page: Page = Page::new(style);
    page.line(Tone::Bad, text);
    page.text
}

#[cfg(test)]
mod tests;
