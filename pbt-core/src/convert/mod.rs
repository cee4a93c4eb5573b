//! Conversion between Rust values and terms.
//!
//! Conversion recurses through at most [`MAX_DEPTH`] values of derived types. Below that, encoding
//! puts work off until the stack has unwound, and decoding builds the value from the bottom up.
//! The exception is encoding a view, or the content of a cell, which is gone when the call returns.
//!
//! What runs for each node is inlined only in release builds. In a debug build, an inlined copy
//! would be compiled without optimisation in the user's crate, even where this crate is optimised.

mod builtin;
mod decoder;
mod deep;
mod derived;
mod encoder;
mod environment;
mod exchange;
mod paths;
mod restated;
#[cfg(test)]
mod tests;
mod traits;
mod variable;
mod view;

pub use decoder::{Binder, Decoder, Node, Part};
use derived::Variant;
pub use derived::{declare_derived, declare_discriminants, declare_function};
pub use encoder::{Encoder, Slot};
pub use exchange::Exchange;
pub(crate) use paths::keyed_by_paths;
pub use restated::{Foreign, Needed, Probe};
pub use traits::{Bindable, Describe, Encode, Term, Unboxed};
pub use variable::{Variable, VariableName};
pub use view::{Constructed, Quote, Unquotable, Viewed, construct, decode_view, encode_view};
pub(crate) use view::{declare_constructed, try_from_view};

/// How many values of derived types enclose a term, counted from where the recursion began.
type Depth = u32;

const MAX_DEPTH: Depth = 32;
