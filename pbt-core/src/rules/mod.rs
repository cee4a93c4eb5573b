//! Rules as data: what `spec!` emits, and the linked form that search and kernel both read.

mod program;

pub(crate) use program::*;
pub use program::{Hook, Place, Program};
