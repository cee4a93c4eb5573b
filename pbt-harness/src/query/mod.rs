//! What `holds!`, `solve!` and `generate!` do at run time.

mod call;
mod decide;
mod macros;
mod solutions;

pub use call::{input, site};
pub use decide::{answer, decide};
pub use macros::{generate, holds, solve};
pub use solutions::{Solutions, prepared, solutions};
