//! Depth-first proof search over compiled rules.
//!
//! Frames are never popped except by backtracking, so at a solution they spell out its proof in
//! prefix order, and nothing needs recording on the way.
//!
//! A step returns the next [`Point`], or `None` to backtrack. An error is a `None` with the
//! error left in the machine.

mod call;
mod choice;
mod context;
mod direct;
mod execute;
mod explain;
mod fill;
mod frame;
mod guide;
mod holes;
mod label;
mod machine;
mod record;
mod settle;
mod share;
mod terms;
mod wait;

pub(crate) use guide::{Attempt, Dice, Guide, Random};
pub(crate) use guide::{Key, Latitude, Leaf, LeafIx, Namesake, Node, NodeId, Replay, Sketch, Way};
pub use machine::Locals;
pub(crate) use machine::{DEFAULT_FUEL, Limits, Machine, Stop};
pub(crate) use record::{Measure, Witnessed};
pub(crate) use share::Share;
pub use share::{Claims, Position};
