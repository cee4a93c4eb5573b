//! What `PBT_STATS=1` keeps about the cases of a run.

mod observations;
mod tally;

pub(crate) use observations::{Observation, Observations, Status};
pub(crate) use tally::{LabelTable, Statistics};
