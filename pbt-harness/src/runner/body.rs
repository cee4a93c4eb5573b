//! One run of a property's body, and how it ended.

use std::fmt;
use std::panic::{self, AssertUnwindSafe};
use std::thread;
use std::time::Duration;

use pbt_core::convert::Exchange;
use pbt_core::error::{Error, ErrorKind};

use super::panics::{self, Panic};
use super::wording::{self, Spellings};
use crate::context::{self, Case, Notes, Score, Why};
use crate::property::{Answer, Call, Property};
use crate::show::Shown;

/// How a body failed.
pub(crate) enum Cause {
    False,
    Err(String),
    Panic(Panic),
    /// How it ended its child process.
    Crash(String),
    /// The limit that it reached.
    Timeout(Duration),
}

impl Cause {
    /// Whether the two count as one bug. `arguments` gives those of the two cases.
    pub(super) fn is_like(&self, other: &Cause, arguments: impl FnOnce() -> Spellings) -> bool {
        let reads_alike = |ours: &str, theirs: &str| -> bool {
            ours == theirs || wording::is_same(ours, theirs, &arguments())
        };
        match (self, other) {
            (Cause::False, Cause::False) | (Cause::Timeout(_), Cause::Timeout(_)) => true,
            (Cause::Err(ours), Cause::Err(theirs)) => reads_alike(ours, theirs),
            (Cause::Panic(ours), Cause::Panic(theirs)) => match (&ours.site, &theirs.site) {
                (Some(ours), Some(theirs)) => ours == theirs,
                _ => reads_alike(&ours.message, &theirs.message),
            },
            (Cause::Crash(ours), Cause::Crash(theirs)) => ours == theirs,
            _ => false,
        }
    }

    /// The words that any failure of its kind has, and then its own.
    pub(crate) fn parts(&self) -> (String, String) {
        let body = || "the body ".to_owned();
        match self {
            Cause::False => (body() + "returned false", String::new()),
            Cause::Err(text) => (body() + "returned an error: ", text.clone()),
            Cause::Panic(panic) => (panic.heading(), panic.message.clone()),
            Cause::Crash(how) => (body(), how.clone()),
            Cause::Timeout(limit) => {
                let limit = humantime::format_duration(*limit);
                (
                    body(),
                    format!("timed out: it ran past its timeout of {limit}"),
                )
            }
        }
    }
}

impl fmt::Display for Cause {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (kind, own): (String, String) = self.parts();
        write!(formatter, "{kind}{own}")
    }
}

pub(super) enum Ending {
    Passed,
    Discarded,
    /// Under `out_of_fuel = discard`.
    OutOfFuel,
    Failed(Cause),
    /// An error of the run.
    Error(String),
}

/// Whether the error only discards its case.
pub(super) fn discards(property: &Property, error: &Error) -> bool {
    error.kind() == ErrorKind::OutOfFuel && property.options.discard_out_of_fuel
}

pub(super) struct Evaluation {
    pub(super) ending: Ending,
    pub(super) why: Option<Why>,
    pub(super) labels: Vec<(String, Shown)>,
    pub(super) scores: Vec<Score>,
    /// The case's seed, if the body drew from it.
    pub(super) draws: Option<u64>,
}

impl From<Ending> for Evaluation {
    fn from(ending: Ending) -> Evaluation {
        Evaluation {
            ending,
            why: None,
            labels: Vec::new(),
            scores: Vec::new(),
            draws: None,
        }
    }
}

/// Runs the body, on the example of this number as it was written if there is one. `None` is the usual case, which passed and left no notes.
#[inline(always)]
pub(super) fn run(
    property: &Property,
    example: Option<u32>,
    case: &Case,
    outputs: &mut Exchange<'_>,
) -> Option<Box<Evaluation>> {
    let call: Call = match example {
        Some(number) => property.examples[number as usize].call,
        None => property.call,
    };
    match panic::catch_unwind(AssertUnwindSafe(|| call(outputs))) {
        Ok(Ok(Ok(true))) if !case.noted.get() => None,
        result => Some(Box::new(interpret(property, result))),
    }
}

/// What the result of [`run`] stands for.
pub(super) fn in_full(result: Option<Box<Evaluation>>) -> Evaluation {
    result.map_or_else(|| Ending::Passed.into(), |evaluation| *evaluation)
}

#[cold]
fn interpret(property: &Property, result: thread::Result<Result<Answer, Error>>) -> Evaluation {
    let Notes {
        error,
        discarded,
        why,
        labels,
        scores,
        draws,
        ..
    } = context::take_notes();
    let ending: Ending = match (error, result) {
        (Some(error), _) | (None, Ok(Err(error))) => {
            if discards(property, &error) {
                Ending::OutOfFuel
            } else {
                Ending::Error(error.to_string())
            }
        }
        _ if discarded => Ending::Discarded,
        (None, Ok(Ok(Ok(true)))) => Ending::Passed,
        (None, Ok(Ok(Ok(false)))) => Ending::Failed(Cause::False),
        (None, Ok(Ok(Err(shown)))) => Ending::Failed(Cause::Err(shown.text)),
        (None, Err(payload)) => Ending::Failed(Cause::Panic(panics::identify(&*payload))),
    };
    Evaluation {
        ending,
        why,
        labels,
        scores,
        draws,
    }
}

/// The `Debug` text of each argument, or `_` for one that the search has not finished.
pub(super) fn show(property: &Property, outputs: &mut Exchange<'_>) -> Vec<String> {
    (0..property.arguments.len())
        .map(|position| {
            match panics::guard("its `Debug`", || {
                (property.handlers[position].debug)(outputs, position)
            }) {
                Ok(Ok(text)) => text,
                Ok(Err(_)) => UNFINISHED.to_owned(),
                Err(fault) => format!("<cannot be shown: {fault}>"),
            }
        })
        .collect()
}

pub(super) const UNFINISHED: &str = "_";
