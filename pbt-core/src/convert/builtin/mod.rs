//! The types that need no `#[derive(Term)]`.

mod collections;
mod pointers;
mod scalars;
mod sums;
mod tuples;
