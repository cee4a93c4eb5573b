//! What decides how a property is run.

pub(crate) mod environment;
mod overrides;

pub use overrides::{Overrides, Shard};
