//! Property-based testing from rules.

#[doc(hidden)]
pub mod __private;
mod context;
mod hash;
pub mod prelude;
mod settings;
mod show;
mod term;

pub use term::Term;
