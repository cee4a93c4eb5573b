//! The certificate language: its text, and the plan for a search that the text comes to.

mod listed;
#[cfg(test)]
mod mutation_tests;
mod parse;
mod plan;
mod spelled;
#[cfg(test)]
mod tests;

pub use crate::syntax::SyntaxError as CertError;
pub(crate) use listed::Listed;
pub use plan::Plan;
pub(crate) use plan::{Bounds, Mode};
pub use spelled::Side;
pub(crate) use spelled::{Move, Spelled};
