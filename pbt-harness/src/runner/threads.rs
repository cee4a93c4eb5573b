//! The threads that properties run on.

use std::thread::{Builder, Scope, ScopedJoinHandle};
use std::{env, panic};

/// Derived `Debug` and `Drop` recurse on a value's depth. Pages that are never used cost nothing.
const STACK_BYTES: usize = if usize::BITS >= 64 {
    256 << 20
} else {
    64 << 20
};

/// Starts a thread. Like any other, it inherits libtest's capture of output.
pub(super) fn spawn<'scope, T: Send + 'scope>(
    scope: &'scope Scope<'scope, '_>,
    name: String,
    work: impl FnOnce() -> T + Send + 'scope,
) -> Result<ScopedJoinHandle<'scope, T>, String> {
    let asked: Option<usize> = env::var("RUST_MIN_STACK")
        .ok()
        .and_then(|text| text.parse().ok());
    let bytes: usize = STACK_BYTES.max(asked.unwrap_or(0));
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
