//! Property-based testing from rules.

#[doc(hidden)]
pub mod __private;
mod context;
mod hash;
pub mod prelude;
mod settings;
mod show;
mod term;

pub use pbt_core::rules::{chars, elements, entries};
pub use pbt_harness_macros::{generate, holds, solve, spec};
pub use term::Term;
