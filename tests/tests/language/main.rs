//! Each form of the rule language, used as a user would.

#![deny(warnings)]

mod binders;
mod common;
mod goals;
mod items;
mod like_rust;
mod mismatch;
mod operators;
mod order;
mod parts;
mod queries;
mod rust_blocks;
mod terms;
