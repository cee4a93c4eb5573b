//! Everything that a test needs: `use pbt_harness::prelude::*;`.

#[doc(no_inline)]
pub use crate::{Fpc, Term, assume, label, pbt_property};
#[doc(no_inline)]
pub use crate::{chars, elements, entries, generate, holds, solve, spec};
