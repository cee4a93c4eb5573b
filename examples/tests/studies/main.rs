//! Case studies. A property marked `#[should_panic]` has a counterexample, and `expected` pins
//! what it shrinks to.

// From the paper.
mod confluence;
mod counter;
mod custom_certificate;
mod linear;
mod lists;
mod paper_certificates;

// Binders in the user's own syntax trees.
mod named_syntax;
mod system_f;

// On published crates, and on a compiler pass.
mod json;
mod optimiser;
mod slab_operations;
