//! What several of the test programs use.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;

use pbt_core::cert::Plan;
use pbt_core::error::Error;
use pbt_core::run::{Prepared, Settings, Solver};

/// The rules of a query that reads no Rust value, to run under certificates and settings that
/// `generate!` does not offer.
#[macro_export]
macro_rules! prepared {
    ($($query:tt)*) => {
        pbt_harness::__private::prepared(pbt_harness::generate!("height 1", $($query)*)).unwrap()
    };
}

/// A solver started on a query that reads no Rust value.
pub fn start(query: &Prepared, certificate: &str, settings: Settings) -> Result<Solver, Error> {
    let plan = Some(Arc::new(Plan::parse(certificate).unwrap()));
    Solver::without_inputs(query, &Settings { plan, ..settings }, None)
}

/// The message that `run` panics with.
#[track_caller]
pub fn panic_message<T>(run: impl FnOnce() -> T) -> String {
    let payload = catch_unwind(AssertUnwindSafe(run)).err();
    *payload.expect("no panic").downcast().expect("no message")
}

/// Runs `work` on a stack of this size.
pub fn on_stack(bytes: usize, work: impl FnOnce() + Send + 'static) {
    let thread = std::thread::Builder::new().stack_size(bytes).spawn(work);
    thread.unwrap().join().unwrap();
}
