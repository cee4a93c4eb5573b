//! What can be read out of a search through a [`View`](crate::machine::View): its proof, its
//! sketch, and why it has no proof.

mod explain;
mod proof;
mod sketch;
mod ties;

pub(crate) use explain::explain;
pub(crate) use proof::{Witnessed, inputs, proof, rules_used, witnesses};
pub(crate) use sketch::{is_node, parts_at_holes, sketch, variables_of};
pub(crate) use ties::ties;
