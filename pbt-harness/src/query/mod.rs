//! What `holds!`, `solve!` and `generate!` do at run time.

mod decide;
mod macros;
mod site;
mod solutions;

pub use decide::{answer, decide};
pub use macros::{generate, holds, solve};
pub use site::{Site, input};
pub use solutions::{Solutions, solutions};
