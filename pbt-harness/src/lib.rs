//! Property-based testing from rules.

#[doc(hidden)]
pub mod __private;
pub mod prelude;
mod term;

pub use term::Term;
