//! What the search promises beyond finding proofs: honest errors, certificates, sharing and depth.

mod binders;
mod certificates;
mod chains;
mod choosing;
mod custom;
mod depth;
mod fuel;
mod guesses;
mod holes;
mod rules;
mod sharing;
