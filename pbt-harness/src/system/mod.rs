//! What safe Rust cannot do. No other module has `unsafe`.

mod loan;
mod startup;

#[cfg(unix)]
mod crash;
#[cfg(not(unix))]
mod elsewhere;
#[cfg(unix)]
mod process;

pub(crate) use loan::borrow;
pub use loan::lend;

#[cfg(unix)]
pub(crate) use crash::{LastWords, claim_thread};
#[cfg(not(unix))]
pub(crate) use elsewhere::*;
#[cfg(unix)]
pub(crate) use process::{Channel, become_child, connect, fatal_signal, kill_with_descendants};
