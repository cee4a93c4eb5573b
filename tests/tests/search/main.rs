//! What the search promises beyond finding proofs: honest errors, certificates, sharing and depth.

mod binders;
mod certificates;
mod custom;
mod depth;
mod fuel;
mod rules;
mod sharing;
