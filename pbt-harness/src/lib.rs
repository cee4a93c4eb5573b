//! Property-based testing from rules.

#[doc(hidden)]
pub mod __private;
mod context;
mod hash;
pub mod prelude;
mod query;
mod rules;
mod settings;
mod show;
mod term;

#[doc(inline)]
pub use pbt_core::convert::Unboxed;
pub use query::{Solutions, generate, holds, solve};
pub use rules::{chars, elements, entries, spec};
pub use term::Term;
