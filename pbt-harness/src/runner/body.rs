//! One run of a property's body, and how it ended.

use std::fmt;
use std::panic::{self, AssertUnwindSafe};
use std::thread;

use pbt_core::convert::Exchange;
use pbt_core::error::{Error, ErrorKind};

use super::panics::{self, Panic};
use crate::context::{self, Case, Notes, Why};
use crate::property::{Answer, Property};
use crate::show::Shown;

/// How a body failed.
pub(crate) enum Cause {
    False,
    Err(String),
    Panic(Panic),
}

impl Cause {
    /// Whether the two count as one bug.
    pub(super) fn is_like(&self, other: &Cause) -> bool {
        match (self, other) {
            (Cause::False, Cause::False) | (Cause::Err(_), Cause::Err(_)) => true,
            (Cause::Panic(ours), Cause::Panic(theirs)) => ours.site == theirs.site,
            _ => false,
        }
    }
}

impl fmt::Display for Cause {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Cause::False => formatter.write_str("the body returned false"),
            Cause::Err(text) => write!(formatter, "the body returned an error: {text}"),
            Cause::Panic(panic) => panic.fmt(formatter),
        }
    }
}

pub(super) enum Ending {
    Passed,
    Discarded,
    /// Under `out_of_fuel = discard`.
    OutOfFuel,
    Failed(Cause),
    Error(Error),
}

/// Whether the error only discards its case.
pub(super) fn discards(property: &Property, error: &Error) -> bool {
    error.kind() == ErrorKind::OutOfFuel && property.options.discard_out_of_fuel
}

pub(super) struct Evaluation {
    pub(super) ending: Ending,
    pub(super) why: Option<Why>,
    pub(super) labels: Vec<(String, Shown)>,
}

impl From<Ending> for Evaluation {
    fn from(ending: Ending) -> Evaluation {
        Evaluation {
            ending,
            why: None,
            labels: Vec::new(),
        }
    }
}

/// Runs the body. `None` is the usual case, which passed and left no notes.
#[inline(always)]
pub(super) fn run(
    property: &Property,
    case: &Case,
    outputs: &mut Exchange<'_>,
) -> Option<Box<Evaluation>> {
    match panic::catch_unwind(AssertUnwindSafe(|| (property.call)(outputs))) {
        Ok(Ok(Ok(true))) if !case.noted.get() => None,
        result => Some(Box::new(interpret(property, result))),
    }
}

/// As [`run`], for where speed does not matter.
pub(super) fn evaluate(property: &Property, case: &Case, outputs: &mut Exchange<'_>) -> Evaluation {
    run(property, case, outputs).map_or_else(|| Ending::Passed.into(), |evaluation| *evaluation)
}

#[cold]
fn interpret(property: &Property, result: thread::Result<Result<Answer, Error>>) -> Evaluation {
    let Notes {
        error,
        discarded,
        why,
        labels,
        ..
    } = context::take_notes();
    let ending: Ending = match (error, result) {
        (Some(error), _) | (None, Ok(Err(error))) => {
            if discards(property, &error) {
                Ending::OutOfFuel
            } else {
                Ending::Error(error)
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
    }
}

/// The `Debug` text of each argument, or `_` for one that the search has not finished.
pub(super) fn show(property: &Property, outputs: &mut Exchange<'_>) -> Vec<String> {
    (0..property.arguments.len())
        .map(|position| {
            match panics::guard("its `Debug`", || (property.debug)(outputs, position)) {
                Ok(Ok(text)) => text,
                Ok(Err(_)) => UNFINISHED.to_owned(),
                Err(fault) => format!("<cannot be shown: {fault}>"),
            }
        })
        .collect()
}

pub(super) const UNFINISHED: &str = "_";
