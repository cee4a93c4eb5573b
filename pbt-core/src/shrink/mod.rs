//! Shrinking inside the invariant: edit the sketch of a proof, and let the search repair it.

mod order;
mod passes;
mod shrinker;

use std::time::Instant;

use crate::convert::Exchange;
use crate::run::Found;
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

/// Looks for the least case that still fails. Each one tried is a proof of the query.
pub fn shrink(
    found: Found,
    fuel: Option<u64>,
    deadline: Option<Instant>,
    still_fails: &mut dyn FnMut(&mut Exchange<'_>) -> bool,
) -> Shrunk {
    let mut shrinker: Shrinker<'_> = match Shrinker::new(&found, fuel, deadline, still_fails) {
        Some(shrinker) => shrinker,
        None => {
            return Shrunk {
                best: found,
                steps: 0,
                evaluations: 0,
                timed_out: false,
            };
        }
    };
    shrinker.run_passes();
    shrinker.finish()
}
