//! What the cases of a run were like, and what they left out though the rules admit it.

mod census;
mod gaps;
mod measure;
mod relax;
mod scripts;
mod usage;

pub use census::{Census, Variety};
pub use gaps::{Audit, Gap};
pub use measure::Extent;
