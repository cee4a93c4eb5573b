//! What decides how a property is run.

mod effective;
pub(crate) mod environment;
mod overrides;

pub(crate) use effective::Effective;
pub use overrides::{Overrides, Shard};
