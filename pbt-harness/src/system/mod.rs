//! What safe Rust cannot do. No other module has `unsafe`.

#[cfg(feature = "libfuzzer")]
mod libfuzzer;
mod loan;
mod startup;

#[cfg(unix)]
mod crash;
#[cfg(not(unix))]
mod elsewhere;
#[cfg(unix)]
mod process;

#[cfg(feature = "libfuzzer")]
pub use libfuzzer::libfuzzer_sys;
#[cfg(feature = "libfuzzer")]
pub(crate) use libfuzzer::{forget_coverage, listening, take_words, unobserved, watching};
pub(crate) use loan::{borrow, lend};

#[cfg(unix)]
pub(crate) use crash::{LastWords, claim_thread};
#[cfg(not(unix))]
pub(crate) use elsewhere::*;
#[cfg(unix)]
pub(crate) use process::{Channel, become_child, connect, fatal_signal, kill_with_descendants};

/// Runs a query. Only a fuzzer has anything to be kept from.
#[cfg(not(feature = "libfuzzer"))]
#[inline(always)]
pub(crate) fn unobserved<T>(query: impl FnOnce() -> T) -> T {
    query()
}
