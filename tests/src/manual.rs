//! The pages of the manual, so that their examples run as doctests.

#[doc = include_str!("../../docs/harness.md")]
mod harness {}

#[doc = include_str!("../../docs/reports.md")]
mod reports {}
