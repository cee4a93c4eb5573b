//! Programs that were written for a released version still compile and pass.

// Included, so that rustfmt leaves it alone.
include!("manual_0_1_0.rs");

mod finite;
