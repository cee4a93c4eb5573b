//! Conversion between Rust values and terms.

mod exchange;

pub use exchange::Exchange;
