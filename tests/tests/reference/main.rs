//! The search beside two naive provers, on seeded random rules.
//!
//! `REFERENCE_SEEDS=n` runs `n` rule sets of each kind in place of the usual few hundred.

mod context;
mod draw;
mod eager;
mod engine;
mod first_order;
mod ground;
mod grounding;
mod higher_order;
mod properties;
mod show;
mod syntax;
mod tally;
mod unifying;
