//! Shrinking a failure, also where some of the cases that are tried never end.
//!
//! Waiting out the timeout on each of those would leave time for few steps. So isolated cases first
//! get a short limit, and the long one only where that may have misled.

use std::time::{Duration, Instant};

use pbt_core::convert::Exchange;
use pbt_core::run::Found;
use pbt_core::shrink::{Shrunk, shrink};

use super::body::{self, Cause, Ending};
use super::executor::Executor;
use super::job::Job;
use super::{panics, wording};

/// The short and the long limit on a candidate: at least this, and so many times what the failing
/// case took.
const SHORT: (Duration, u32) = (Duration::from_millis(50), 4);
const LONG: (Duration, u32) = (Duration::from_secs(1), 10);

const USUAL_TIME: Duration = Duration::from_secs(10);
/// Every step towards a hang or a crash may be slow: filling the usual stack takes a good part of a
/// second. So there is time for this many, within the second figure.
const SLOW_STEPS: (u32, Duration) = (100, Duration::from_secs(120));

/// The failure that is being followed.
pub(super) struct Bug<'a> {
    pub(super) cause: &'a Cause,
    /// The `Debug` text of the arguments that it was found on.
    pub(super) values: &'a [String],
}

impl Bug<'_> {
    /// Whether a case that failed with `cause` has this bug.
    pub(super) fn is(&self, job: &Job<'_>, cause: &Cause, case: &mut Exchange<'_>) -> bool {
        self.cause.is_like(cause, || {
            wording::spellings(self.values, &body::show(job.property, case))
        })
    }

    pub(super) fn shows_in(&self, executor: &mut Executor<'_>, found: &Found) -> bool {
        found.with_outputs(|case| {
            matches!(executor.evaluate(case).ending, Ending::Failed(cause) if self.is(executor.job, &cause, case))
        })
    }
}

/// Unless the bug is a timeout, `found` must be the case that `executor` ran last. An error is a
/// panic of Rust code in a rule.
pub(super) fn minimise(
    executor: &mut Executor<'_>,
    found: &Found,
    bug: &Bug<'_>,
) -> Result<Shrunk, String> {
    let timeout: Duration = executor.job.settings.timeout.unwrap_or(Duration::MAX);
    let step: Duration = match bug.cause {
        Cause::Timeout(_) => timeout,
        Cause::Crash(_) => executor.took,
        _ => Duration::ZERO,
    };
    let usual: Duration = step
        .saturating_mul(SLOW_STEPS.0)
        .clamp(USUAL_TIME, SLOW_STEPS.1);
    let time: Duration = executor.job.settings.shrink_time.unwrap_or(usual);
    let deadline: Option<Instant> = Instant::now().checked_add(time);
    let is_timeout: bool = matches!(bug.cause, Cause::Timeout(_));
    let [short, long]: [Duration; 2] = if is_timeout {
        // With a margin, so that the result does not pass on the next run by a hair.
        let long: Duration = timeout.saturating_add(timeout / 10);
        [SHORT.0.min(long), long]
    } else {
        [SHORT, LONG].map(|(least, times)| least.max(executor.took * times).min(timeout))
    };
    executor.limit = Some(short);
    let (first, has_cut): (Shrunk, bool) = round(executor, found, bug, deadline)?;
    if !has_cut || short == long {
        return Ok(first);
    }
    executor.limit = Some(long);
    let (start, steps): (&Found, u32) = if !is_timeout {
        (&first.best, first.steps)
    } else if first.steps == 0 || bug.shows_in(executor, &first.best) {
        return Ok(first);
    } else {
        // What was taken for a hang is only slow.
        (found, 0)
    };
    let (mut second, _): (Shrunk, bool) = round(executor, start, bug, deadline)?;
    second.steps += steps;
    second.evaluations += first.evaluations;
    Ok(second)
}

/// Also returns whether any candidate reached the executor's limit.
fn round(
    executor: &mut Executor<'_>,
    start: &Found,
    bug: &Bug<'_>,
    deadline: Option<Instant>,
) -> Result<(Shrunk, bool), String> {
    let job: &Job<'_> = executor.job;
    let mut has_cut: bool = false;
    let mut still_fails = |case: &mut Exchange<'_>| -> bool {
        let Ending::Failed(cause) = executor.evaluate(case).ending else {
            return false;
        };
        has_cut |= matches!(cause, Cause::Timeout(_));
        bug.is(job, &cause, case)
    };
    let shrunk: Shrunk = panics::guard(panics::SEARCH, || {
        shrink(
            start.clone(),
            job.custom(),
            job.settings.fuel,
            deadline,
            &mut still_fails,
        )
    })?;
    Ok((shrunk, has_cut))
}
