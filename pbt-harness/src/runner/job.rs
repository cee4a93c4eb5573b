//! Everything that the stages of one run share.

use std::path::PathBuf;
use std::time::Duration;

use pbt_core::error::Error;
use pbt_core::fpc::Custom;
use pbt_core::run::{Found, Position, Prepared, Settings, Solver};

use super::body::{self, Cause};
use super::outcome::RunError;
use crate::context::Mode;
use crate::property::Property;
use crate::regressions::Store;
use crate::settings::Effective;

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
}

pub(super) struct Job<'a> {
    pub(super) property: &'static Property,
    pub(super) prepared: Prepared,
    pub(super) settings: Effective,
    pub(super) surroundings: &'a Surroundings,
}

/// A case on which the body failed.
pub(super) struct Failure {
    pub(super) found: Found,
    pub(super) cause: Cause,
    /// `None` for a saved case.
    pub(super) position: Option<Position>,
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

    pub(super) fn show(&self, found: &Found) -> Vec<String> {
        found.with_outputs(|outputs| body::show(self.property, outputs))
    }

    pub(super) fn error_on(&self, found: &Found, message: impl ToString) -> RunError {
        RunError::in_search(message, self.show(found))
    }
}
