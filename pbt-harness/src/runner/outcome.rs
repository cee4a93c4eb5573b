//! What a run of a property found, as data.

use std::time::Duration;

use pbt_core::proof::Line;
use pbt_core::run::{Gap, Variety};

use super::body::Cause;
use super::climb::Records;
use crate::context::Why;
use crate::property::Property;
use crate::settings::Shard;
use crate::stats::Statistics;

pub struct Outcome {
    pub(crate) property: &'static Property,
    pub seed: u64,
    /// For a failure, `counts.cases` includes the failing case and no later one.
    pub counts: Counts,
    /// Examples that passed.
    pub(crate) examples: u64,
    /// Saved cases that were run before the search.
    pub replayed: u64,
    /// Random draws that gave no case.
    pub abandoned: u64,
    /// An exhaustive search gave some scalar only its simplest values.
    pub(crate) windowed: bool,
    pub(crate) shard: Option<Shard>,
    /// Without shrinking.
    pub search_time: Duration,
    pub verdict: Verdict,
    pub(crate) statistics: Option<Statistics>,
    pub(crate) variety: Variety,
    pub(crate) records: Records,
    pub(crate) doubts: Vec<Doubt>,
    pub(crate) warnings: Vec<String>,
}

/// A reason to think that a pass has shown less than it seems to.
pub(crate) enum Doubt {
    /// Nearly all of the tries tested nothing. `unsolved` are those that `when` had no solution for.
    Waste {
        tries: u64,
        unsolved: u64,
    },
    Gap(Gap),
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Counts {
    /// Discarded ones too.
    pub cases: u64,
    /// By `assume!`.
    pub discarded: u64,
    /// Discarded by `out_of_fuel = discard`.
    pub out_of_fuel: u64,
}

impl Counts {
    pub(crate) fn not_discarded(self) -> u64 {
        self.cases - self.discarded - self.out_of_fuel
    }
}

pub enum Verdict {
    Passed(Coverage),
    Counterexample(Box<Counterexample>),
    Error(RunError),
}

/// What a passing run has shown.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Coverage {
    /// Every case that the certificate admits was run.
    Complete,
    /// An exhaustive search was stopped by `cases` or `time`, or lost a branch for lack of fuel.
    CutShort,
    /// Random cases, after all those up to a size if there is one.
    Sampled { exhaustive_to: Option<u32> },
}

pub struct Counterexample {
    /// The `Debug` text of each argument.
    pub values: Vec<String>,
    /// Empty for a saved case that could not be proved again.
    pub certificate: String,
    pub shrinking: Shrinking,
    /// Runs of the body on candidates.
    pub shrink_evaluations: u64,
    pub(crate) cause: Cause,
    pub(crate) why: Option<Why>,
    pub(crate) derivation: Vec<Line>,
    /// The body made random draws, which no certificate records.
    pub(crate) has_drawn: bool,
    /// The example, or the file and line, that it was replayed from.
    pub(crate) recalled_from: Option<String>,
    /// The file that it is saved in.
    pub(crate) saved_in: Option<String>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Shrinking {
    Finished {
        steps: u32,
    },
    /// The best case so far is reported.
    TimedOut {
        steps: u32,
    },
    /// The certificate spelled out this very case.
    NotWanted,
    /// It was saved as a minimum.
    Saved,
    /// Rust code in a rule panicked on a candidate, or a saved case has no proof to edit.
    Abandoned,
    /// The failure did not repeat, so the case is reported as it was found.
    Flaky,
}

/// A fault of the run itself, which says nothing about the property.
pub struct RunError {
    pub message: String,
    /// The `Debug` text of each argument of the case that it arose on, if any.
    pub values: Vec<String>,
    /// Whether another seed might have gone otherwise.
    pub(crate) in_search: bool,
}

impl RunError {
    pub(super) fn in_search(message: impl ToString, values: Vec<String>) -> RunError {
        RunError {
            message: message.to_string(),
            values,
            in_search: true,
        }
    }
}

impl From<String> for RunError {
    fn from(message: String) -> RunError {
        RunError {
            message,
            values: Vec::new(),
            in_search: false,
        }
    }
}

impl Outcome {
    /// A run that ended before its first case.
    pub(crate) fn unstarted(property: &'static Property, seed: u64, fault: String) -> Outcome {
        Outcome {
            property,
            seed,
            counts: Counts::default(),
            examples: 0,
            replayed: 0,
            abandoned: 0,
            windowed: false,
            shard: None,
            search_time: Duration::ZERO,
            verdict: Verdict::Error(fault.into()),
            statistics: None,
            variety: Variety::default(),
            records: Records::default(),
            doubts: Vec::new(),
            warnings: Vec::new(),
        }
    }

    pub(crate) fn has_warnings(&self) -> bool {
        !self.warnings.is_empty() || !self.doubts.is_empty()
    }

    pub fn counterexample(&self) -> Option<&Counterexample> {
        match &self.verdict {
            Verdict::Counterexample(counterexample) => Some(counterexample),
            _ => None,
        }
    }
}
