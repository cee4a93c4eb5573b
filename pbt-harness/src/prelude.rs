//! Everything that a test needs: `use pbt_harness::prelude::*;`.

pub use crate::{Fpc, Term, assume, label, pbt_property};
pub use crate::{chars, elements, entries, generate, holds, solve, spec};
