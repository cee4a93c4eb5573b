//! Mutation inside the invariant: edit the sketch of a proof, and let the search repair it.
//!
//! | File | Job |
//! |---|---|
//! | `shape`, `scalars` | edits to a sketch |
//! | `constants` | edits that put in what the code under test was seen to look for |
//! | `mutator` | picks an edit and proves the result, so that every mutant is a case |
//! | `climb` | picks the parents, by their scores |

mod climb;
mod constants;
mod mutator;
mod scalars;
mod shape;

pub use climb::Climber;
pub use constants::Constants;
pub use mutator::{Material, Mutator, Specimen};

use crate::rng::Rng;

/// One of the items, unless there are none.
fn pick<T>(rng: &mut Rng, items: impl IntoIterator<Item = T>) -> Option<T> {
    let mut items: Vec<T> = items.into_iter().collect();
    let at: usize = rng.below(items.len() as u64) as usize;
    (at < items.len()).then(|| items.swap_remove(at))
}
