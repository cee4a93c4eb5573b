//! The report of a counterexample.

use pbt_core::rules::Place;

use super::page::{Page, Tone, counted};
use super::{Pointers, tree, values};
use crate::context::Why;
use crate::runner::{Cause, Counterexample, Outcome, Panic, Shrinking};

/// A longer certificate is of no use on a command line.
pub(crate) const LONGEST_CERTIFICATE: usize = 1_000;
/// How many lines apart an assertion and its `holds!` may start.
const NEARBY_LINES: u32 = 3;

pub(super) fn write(
    page: &mut Page,
    outcome: &Outcome,
    found: &Counterexample,
    pointers: &Pointers,
) {
    page.paragraph(Tone::Bad, &title(outcome, found));
    if !found.values.is_empty() {
        page.gap();
    }
    values(page, outcome.property, &found.values);

    page.paragraph(Tone::Heading, "why it fails");
    cause(page, found);

    if !found.derivation.is_empty() {
        page.paragraph(Tone::Heading, "how it was generated");
        tree::draw(page, &found.derivation);
    }

    if found.certificate.is_empty() {
        return;
    }
    page.paragraph(Tone::Heading, "max certificate");
    match &pointers.certificate_file {
        Some(file) => {
            page.item(&format!(
                "too long to show ({}); run it with",
                counted(found.certificate.len() as u64, "byte")
            ));
            page.item(&format!("PBT_CERT={file}"));
        }
        None => page.item(&found.certificate),
    }
    if found.has_drawn {
        page.item("It leaves out what the body drew with `generate!`, so alone it may not fail.");
    }
}

fn title(outcome: &Outcome, found: &Counterexample) -> String {
    let source: String = match &found.recalled_from {
        Some(place) => format!("replayed from {place}"),
        None => format!("after {}", counted(outcome.counts.cases, "case")),
    };
    let shrinking: String = match found.shrinking {
        Shrinking::Finished { steps } => format!("shrunk in {}", counted(steps.into(), "step")),
        Shrinking::TimedOut { steps } => format!(
            "the best so far: shrinking reached its time limit (PBT_SHRINK_TIME) after {}",
            counted(steps.into(), "step")
        ),
        Shrinking::NotWanted => "as its certificate spells it out".to_owned(),
        Shrinking::Saved => "as it was saved".to_owned(),
        Shrinking::Abandoned => "not shrunk".to_owned(),
        Shrinking::Flaky => "flaky, so not shrunk".to_owned(),
    };
    format!(
        "counterexample to {} ({}), {source}, {shrinking}",
        outcome.property.name, outcome.property.place
    )
}

fn cause(page: &mut Page, found: &Counterexample) {
    let why: Option<&Why> = found.why.as_ref().filter(|why| match &found.cause {
        Cause::False | Cause::Err(_) => true,
        Cause::Panic(panic) => asserts(panic, why.asked_at),
        Cause::Crash(_) | Cause::Timeout(_) => false,
    });
    let (kind, own): (String, String) = found.cause.parts();
    page.item(&(kind + page.finding(&own)));
    if let Some(why) = why {
        page.item("its last `holds!` was false, which may be the cause:");
        tree::draw(page, &why.lines);
    }
    if found.shrinking == Shrinking::Flaky {
        page.item(
            "The failure did not repeat: the body depends on something besides its arguments.",
        );
    }
}

/// Whether the panic looks like an assertion of the `holds!` at `asked_at`.
fn asserts(panic: &Panic, asked_at: Place) -> bool {
    let asserted: Option<&str> = panic.message.strip_prefix("assertion failed: ");
    let is_variable: bool =
        asserted.is_some_and(|text| text.chars().all(|c| c == '_' || c.is_alphanumeric()));
    // `assert!(is_valid(&t))` may well be a `holds!` in a function of its own.
    let is_call: bool =
        asserted.is_some_and(|text| text.ends_with(')') && !text.contains([' ', '!', '.']));
    let is_nearby: bool = panic.site.as_ref().is_some_and(|site| {
        site.file == asked_at.file
            && site.line.abs_diff(asked_at.line) <= NEARBY_LINES
            && (site.line <= asked_at.line || is_variable)
    });
    is_nearby || is_call || asserted.is_some_and(|text| text.contains("holds!"))
}
