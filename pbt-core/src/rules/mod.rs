//! Rules as data: what `spec!` emits, and the linked form that search and kernel both read.

pub mod automaton;
mod built_in;
mod link;
mod overlap;
mod program;
mod record;
pub mod source;
pub mod typing;
mod validity;
mod walk;

pub use built_in::{chars, elements, entries, listed, unrepeated};
pub use link::link;
pub(crate) use overlap::Overlap;
pub(crate) use program::*;
pub use program::{Place, Program};
pub use record::{Part, Recorder, RelationItem, Slot, hook, recording};
pub(crate) use validity::Drawing;
pub use validity::{declare_invariant, declare_view, view};
