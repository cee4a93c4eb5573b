//! The ways of searching besides the machine's own, which is exhaustive: at random, and after a
//! sketch. Each is a [`Strategy`](crate::machine::Strategy).

mod random;
mod replay;

pub(crate) use random::{Attempt, Attempts, Miss, Random, params};
pub(crate) use replay::{Replay, ReplayMode};
