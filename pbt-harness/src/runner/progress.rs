//! Word of what takes long, from threads of their own so that the search reads no clock.

use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender};
use std::thread::{Builder, Scope};
use std::time::{Duration, Instant};

pub(super) const FIRST_PAUSE: Duration = Duration::from_secs(2);
const LONGEST_PAUSE: Duration = Duration::from_secs(30);

/// A case that has run this long is announced.
pub(crate) const SLOW_CASE: Duration = Duration::from_secs(10);

/// What one thread counts, on a cache line of its own.
#[derive(Default)]
#[repr(align(128))]
pub(super) struct Counter(pub(super) AtomicU64);

/// Calls `tick` after a pause, and again after each pause that it returns, until the result is
/// dropped.
pub(super) fn timer<'scope>(
    scope: &'scope Scope<'scope, '_>,
    first_pause: Duration,
    mut tick: impl FnMut() -> Option<Duration> + Send + 'scope,
) -> Sender<()> {
    let (sender, receiver): (Sender<()>, Receiver<()>) = mpsc::channel();
    // The run can do without this thread.
    let _ = Builder::new().spawn_scoped(scope, move || {
        let mut next: Option<Duration> = Some(first_pause);
        while next
            .is_some_and(|pause| receiver.recv_timeout(pause) == Err(RecvTimeoutError::Timeout))
        {
            next = tick();
        }
    });
    sender
}

/// Calls `tell` with the cases and time so far, ever more rarely, until the result is dropped.
pub(super) fn watch<'scope>(
    scope: &'scope Scope<'scope, '_>,
    counters: &'scope [Counter],
    pause: Duration,
    tell: impl Fn(u64, Duration) + Send + 'scope,
) -> Sender<()> {
    let start: Instant = Instant::now();
    timer(scope, pause, move || {
        let cases = counters
            .iter()
            .map(|counter| counter.0.load(Ordering::Relaxed));
        tell(cases.sum(), start.elapsed());
        Some(start.elapsed().min(LONGEST_PAUSE))
    })
}

/// Calls `tell` once, if a body runs for `limit`. Each pulse counts the starts and ends of one
/// thread's bodies, so it is odd while one runs.
pub(super) fn watch_bodies<'scope>(
    scope: &'scope Scope<'scope, '_>,
    pulses: &'scope [Counter],
    limit: Duration,
    tell: impl Fn() + Send + 'scope,
) -> Sender<()> {
    let pause: Duration = limit / 50;
    let mut seen: Vec<(u64, Instant)> = vec![(0, Instant::now()); pulses.len()];
    timer(scope, pause, move || {
        for (pulse, (count, since)) in pulses.iter().zip(&mut seen) {
            let now: u64 = pulse.0.load(Ordering::Relaxed);
            if now != *count {
                (*count, *since) = (now, Instant::now());
            } else if now % 2 == 1 && since.elapsed() >= limit {
                tell();
                return None;
            }
        }
        Some(pause)
    })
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
