//! The types that need no `#[derive(Term)]`.

mod collections;
mod containers;
mod opaque;
mod pointers;
mod public;
mod scalars;
mod sums;
mod tuples;
