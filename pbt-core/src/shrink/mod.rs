//! Shrinking inside the invariant: edit the sketch of a proof, and let the search repair it.
//!
//! A pass edits a copy of the best case's sketch. The [`shrinker`] replays the edit, and runs
//! the result only if it is new and comes earlier in the [`order`].

mod bisect;
mod computed;
mod floors;
mod order;
mod passes;
mod schedule;
mod shrinker;

use std::time::Instant;

use crate::convert::Exchange;
use crate::fpc::Custom;
use crate::run::Found;
pub use schedule::passes;
use shrinker::Shrinker;

/// The end of shrinking.
#[derive(Debug)]
pub struct Shrunk {
    pub best: Found,
    /// How often a smaller case was found.
    pub steps: u32,
    /// How many cases were run.
    pub evaluations: u64,
    pub timed_out: bool,
}

impl Shrunk {
    fn untouched(best: Found) -> Self {
        Self {
            best,
            steps: 0,
            evaluations: 0,
            timed_out: false,
        }
    }
}

/// Looks for the least case that still fails. Each one tried is a proof of the query that the
/// user's certificate, `with`, admits.
pub fn shrink(
    found: Found,
    with: Option<Custom>,
    fuel: Option<u64>,
    deadline: Option<Instant>,
    still_fails: &mut dyn FnMut(&mut Exchange<'_>) -> bool,
) -> Shrunk {
    let Some(mut shrinker) = Shrinker::new(&found, with, fuel, deadline, still_fails) else {
        return Shrunk::untouched(found);
    };
    shrinker.run_stages();
    shrinker.result
}
