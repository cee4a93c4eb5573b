//! Running a body in a child process, which is this program started again.
//!
//! The search and the shrinking stay in the parent. It sends each case as text, and the child
//! answers with how the body ended. A child lasts until a case ends it.

mod child;
mod output;
mod serve;
mod wire;

pub(super) use child::Child;
pub use serve::serve_if_child;
pub(super) use wire::Request;
