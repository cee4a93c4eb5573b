//! Word of a long search, from a thread of its own so that the search reads no clock.

use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender};
use std::thread::{Builder, Scope};
use std::time::{Duration, Instant};

pub(super) const FIRST_PAUSE: Duration = Duration::from_secs(2);
const LONGEST_PAUSE: Duration = Duration::from_secs(30);

/// The cases that one thread has run, on a cache line of its own.
#[derive(Default)]
#[repr(align(128))]
pub(super) struct Counter(pub(super) AtomicU64);

/// Calls `tell` with the cases and time so far, ever more rarely, until the result is dropped.
pub(super) fn watch<'scope>(
    scope: &'scope Scope<'scope, '_>,
    counters: &'scope [Counter],
    mut pause: Duration,
    tell: impl Fn(u64, Duration) + Send + 'scope,
) -> Sender<()> {
    let (sender, receiver): (Sender<()>, Receiver<()>) = mpsc::channel();
    // The search can do without this thread.
    let _ = Builder::new().spawn_scoped(scope, move || {
        let start: Instant = Instant::now();
        while receiver.recv_timeout(pause) == Err(RecvTimeoutError::Timeout) {
            tell(
                counters
                    .iter()
                    .map(|counter| counter.0.load(Ordering::Relaxed))
                    .sum(),
                start.elapsed(),
            );
            pause = start.elapsed().min(LONGEST_PAUSE);
        }
    });
    sender
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_cases_of_all_threads_are_told_until_the_search_ends() {
        let counters = [Counter(3.into()), Counter(4.into())];
        let (told, heard) = mpsc::channel();
        std::thread::scope(|scope| {
            let _watching = watch(scope, &counters, Duration::from_millis(1), |cases, _| {
                told.send(cases).unwrap()
            });
            assert_eq!(heard.iter().take(2).collect::<Vec<_>>(), [7, 7]);
        });
    }
}
