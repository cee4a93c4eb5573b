//! Every tuning number of random search, with its reason. None affects what is a proof.
//!
//! A list is a distribution: one entry is drawn, evenly, for each attempt unless it says otherwise.
//! Odds are in sixteenths. With `--heuristics`, the benchmarks show what each is worth.

mod failures;
mod rules;
mod scalars;
mod sizes;
mod steps;

pub(crate) use failures::*;
pub(crate) use rules::*;
pub(crate) use scalars::*;
pub(crate) use sizes::*;
pub(crate) use steps::*;
