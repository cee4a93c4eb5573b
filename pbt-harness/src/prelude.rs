//! Everything that a test needs: `use pbt_harness::prelude::*;`.

pub use crate::Term;
pub use crate::{chars, elements, entries, generate, holds, solve, spec};
