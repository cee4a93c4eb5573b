//! The macros of `pbt-harness`. Depend on that crate, not on this one.
