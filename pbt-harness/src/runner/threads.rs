//! The threads that properties run on.

use std::thread::{Builder, Scope, ScopedJoinHandle};
use std::{env, panic};

use crate::property::Property;
use crate::system;

/// Derived `Debug` and `Drop` recurse on a value's depth. Pages that are never used cost nothing.
const STACK_BYTES: usize = if usize::BITS >= 64 {
    256 << 20
} else {
    64 << 20
};

/// The stack of a body whose property asks for none.
pub(super) fn usual_stack() -> usize {
    let asked: Option<usize> = env::var("RUST_MIN_STACK")
        .ok()
        .and_then(|text| text.parse().ok());
    STACK_BYTES.max(asked.unwrap_or(0))
}

pub(super) fn asked_stack(property: &Property) -> Option<usize> {
    let bytes: u64 = property.options.stack?;
    Some(bytes.try_into().unwrap_or(usize::MAX))
}

/// Starts a thread of the property. Like any other, it inherits libtest's capture of output.
pub(super) fn spawn<'scope, T: Send + 'scope>(
    scope: &'scope Scope<'scope, '_>,
    property: &'static Property,
    name: String,
    work: impl FnOnce() -> T + Send + 'scope,
) -> Result<ScopedJoinHandle<'scope, T>, String> {
    let bytes: usize = usual_stack().max(asked_stack(property).unwrap_or(0));
    spawn_with(scope, name, bytes, move || {
        system::claim_thread(property.key());
        work()
    })
}

pub(super) fn spawn_with<'scope, T: Send + 'scope>(
    scope: &'scope Scope<'scope, '_>,
    name: String,
    bytes: usize,
    work: impl FnOnce() -> T + Send + 'scope,
) -> Result<ScopedJoinHandle<'scope, T>, String> {
    Builder::new()
        .name(name)
        .stack_size(bytes)
        .spawn_scoped(scope, work)
        .map_err(|error| {
            format!(
                "cannot start a thread with a stack of {} MiB: {error}",
                bytes >> 20
            )
        })
}

pub(super) fn join<T>(thread: ScopedJoinHandle<'_, T>) -> T {
    thread
        .join()
        .unwrap_or_else(|payload| panic::resume_unwind(payload))
}
