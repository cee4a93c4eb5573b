//! Stand-ins for the parts of `std` that cost the most to compile.
//!
//! Users compile the engine, and rustc writes each sort, B-tree and `array::map` out anew for every
//! type and closure. Those came to a quarter of its machine code. `clippy.toml` keeps out the
//! sorts and `map`. The B-trees have to be named, since users' values may be such.

mod arrays;
mod sort;
mod sorted;

pub use arrays::Each;
pub use sort::{sort, sort_by, sort_by_key};
pub use sorted::{SortedMap, SortedSet};
