//! Relations on lists, strings and graphs, for `given` and for rules of your own.
//!
//! They are not in the prelude, so they never clash with a `length` of your own.
//!
//! ```
//! use pbt_harness::prelude::*;
//! use pbt_harness::relations::{all, distinct, length};
//!
//! #[pbt_property(given = (length(ids, n), n in 1..10, all(|id| id < 100, ids), distinct(ids)))]
//! fn no_id_is_lost_in_a_set(ids: Vec<u32>, n: usize) -> bool {
//!     ids.iter().collect::<std::collections::HashSet<_>>().len() == n
//! }
//! # fn main() { pbt_harness::__private::run_module(module_path!()) }
//! ```
//!
//! Each works in every direction, and gives a value one proof unless it says otherwise. Under
//! `height` and `sze` it costs a step for each list cell that it makes, and none for one that it
//! only reads. A count or position may be of any integer type.

mod collections;
mod lists;
mod order;
mod paths;
mod sums;
mod text;

pub use self::collections::{append, concat, length};
pub use self::lists::{adjacent, all, distinct, index, member, pairwise, some};
pub use self::order::{permutation, rising, sorted, subsequence};
pub use self::paths::{reachable, steps};
pub use self::sums::sum;
#[cfg(feature = "regex")]
pub use self::text::matches;
pub use self::text::utf8;
/// ```
/// use pbt_harness::prelude::*;
/// use pbt_harness::relations::view;
/// use std::time::Duration;
///
/// let timeout = Duration::from_millis(1_500);
/// assert!(holds!(view(timeout, (1, 500_000_000))));
/// assert_eq!(solve!(|d: Duration| view(d, (60, 0))).next(), Some(Duration::from_secs(60)));
/// assert!(!holds!(exists |d: Duration| view(d, (0, 1_000_000_000))));
/// ```
#[doc(inline)]
pub use pbt_core::rules::view;

#[doc(no_inline)]
pub use crate::{chars, elements, entries};
