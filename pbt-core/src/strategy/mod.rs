//! The ways of searching besides the machine's own, which is exhaustive: at random, after a
//! sketch, both together, and after an eager draw. Each is a [`Strategy`](crate::machine::Strategy).

mod follow;
mod random;
mod regrow;
mod replay;

pub(crate) use follow::Follow;
pub(crate) use random::{Attempt, Attempts, Eager, Means, Miss, Random};
pub(crate) use regrow::Regrow;
pub(crate) use replay::{Loose, Replay, ReplayMode};
