//! Everything that a test needs: `use pbt_harness::prelude::*;`.

pub use crate::Term;
