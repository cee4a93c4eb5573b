//! Everything that the stages of one run share.

use std::path::PathBuf;
use std::time::{Duration, Instant};

use pbt_core::error::Error;
use pbt_core::fpc::Custom;
use pbt_core::run::{Found, Prepared, Recalled, Settings, Solver};

use super::body::{self, Cause};
use super::outcome::RunError;
use super::panics;
use super::progress::Counter;
use crate::context::{Draws, Mode};
use crate::property::Property;
use crate::regressions::Store;
use crate::settings::Effective;

/// The fuel and the time for proving saved values again, and how much more for each byte of them.
const QUICK_FUEL: (u64, u64) = (30_000, 100);
const PROVING_TIME: (Duration, Duration) = (Duration::from_millis(500), Duration::from_micros(50));

/// What cannot wait for the report.
pub(crate) enum Notice<'a> {
    SlowCase,
    /// A failure whose report is taking long.
    Failed {
        delay: Delay,
        values: &'a [String],
        cause: &'a str,
        saved_in: Option<&'a str>,
    },
}

#[derive(Clone, Copy)]
pub(crate) enum Delay {
    Shrinking,
    /// Their bodies cannot be stopped, and may never end.
    OtherThreads,
}

/// A failure is announced if its report is delayed for longer than this.
pub(super) const LONG_DELAY: Duration = Duration::from_secs(2);

pub(crate) type Notify = dyn Fn(Notice<'_>) + Sync;

/// How hard to search for the proof of saved values.
#[derive(Clone, Copy)]
pub(super) enum Effort {
    /// Enough to check values, but not to guess what a `let` made them from.
    Quick,
    /// All the fuel that the property has, for a short time.
    Thorough,
}

/// How a run reaches the world outside it. By default it does not.
#[derive(Default)]
pub(crate) struct Surroundings {
    /// The regression file, whose cases run first.
    pub(crate) store: Option<Store>,
    /// Whether a failure is written to it.
    pub(crate) saving: bool,
    /// The file for Tyche.
    pub(crate) observations: Option<PathBuf>,
    /// Is told the cases and the time of a long search.
    pub(crate) progress: Option<fn(&Property, u64, Duration)>,
    /// Is told just before the final run of a failure.
    pub(crate) final_run: Option<fn(&Property)>,
    pub(crate) notify: Option<Box<Notify>>,
}

pub(super) struct Job<'a> {
    pub(super) property: &'static Property,
    pub(super) prepared: Prepared,
    pub(super) settings: Effective,
    pub(super) surroundings: &'a Surroundings,
    /// For each thread, how often a body has started or ended.
    pub(super) pulses: Vec<Counter>,
}

/// A case on which the body failed.
pub(super) struct Failure {
    pub(super) found: Found,
    pub(super) cause: Cause,
    /// The case's seed, if the body drew from it.
    pub(super) draws: Option<u64>,
}

impl Job<'_> {
    pub(super) fn mode(&self) -> Mode {
        Mode {
            seed: self.settings.seed,
            fuel: self.settings.fuel,
            ..Mode::default()
        }
    }

    /// The user's certificate, in its first state.
    pub(super) fn custom(&self) -> Option<Custom> {
        self.settings.with.map(|make| make())
    }

    pub(super) fn solver(&self, settings: &Settings) -> Result<Solver, Error> {
        Solver::without_inputs(&self.prepared, settings, self.custom())
    }

    /// What decides the body's draws for the case that `solver` is at.
    #[inline(always)]
    pub(super) fn draws(&self, solver: &Solver) -> Draws {
        if self.settings.is_random {
            Draws::At(solver.position())
        } else {
            Draws::OfValues
        }
    }

    /// Searches for a proof of the values. An error says why there is no answer.
    pub(super) fn prove(&self, values: &Found, effort: Effort) -> Result<Recalled, String> {
        let bytes: usize = values.values().iter().map(String::len).sum();
        let quick: u64 = QUICK_FUEL.0 + QUICK_FUEL.1 * bytes as u64;
        let fuel: Option<u64> = match effort {
            Effort::Quick => Some(quick.min(self.settings.fuel.unwrap_or(quick))),
            Effort::Thorough => self.settings.fuel,
        };
        let deadline: Instant = Instant::now() + PROVING_TIME.0 + PROVING_TIME.1 * bytes as u32;
        panics::guard(panics::SEARCH, || values.prove(fuel, Some(deadline)))?
            .map_err(|error| error.to_string())
    }

    pub(super) fn show(&self, found: &Found) -> Vec<String> {
        found.with_outputs(|outputs| body::show(self.property, outputs))
    }

    pub(super) fn error_on(&self, found: &Found, message: impl ToString) -> RunError {
        RunError::in_search(message, self.show(found))
    }
}
