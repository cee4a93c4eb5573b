//! A search over any number of threads, whose result is the same for every number.

use std::sync::Arc;
use std::sync::mpsc::Sender;
use std::thread::{self, Scope, ScopedJoinHandle};
use std::time::Instant;

use pbt_core::error::Error;
use pbt_core::run::{Census, Position, Settings, Solver, Summary};

use super::body::{self, Ending};
use super::executor::Executor;
use super::job::{Delay, Failure, Job, LONG_DELAY, Notice};
use super::laps::Laps;
use super::outcome::{Counts, Coverage, Outcome, RunError};
use super::progress::{self, Counter};
use super::worker::{Halt, Share, Worker};
use super::{doubts, panics, threads};
use crate::context;
use crate::stats::Observations;

/// Fewer random cases may miss the values of a type by chance.
const FAIR_SAMPLE: u64 = 50;

pub(super) enum Finding {
    Passed(Coverage),
    Failed(Box<Failure>, Option<Box<Overrun>>),
}

/// Where a failure was found, if other threads ran cases beyond it.
pub(super) struct Overrun {
    /// Those of its stretch of the search.
    settings: Settings,
    /// The cases before that stretch.
    earlier: u64,
    position: Position,
}

/// What all the workers of a search have seen, besides what an [`Outcome`] holds.
struct Totals {
    census: Census,
    summaries: Vec<Summary>,
}

impl Totals {
    /// Returns the halt that one thread would have met first.
    fn add(&mut self, shares: Vec<Share>, outcome: &mut Outcome) -> Option<Halt> {
        let mut halts: Vec<Halt> = Vec::new();
        for share in shares {
            outcome.counts.cases += share.counts.cases;
            outcome.counts.discarded += share.counts.discarded;
            outcome.counts.out_of_fuel += share.counts.out_of_fuel;
            for score in share.records.0 {
                outcome.records.enter(score);
            }
            match (&mut outcome.statistics, share.statistics) {
                (Some(total), Some(part)) => total.absorb(part),
                (total, part) => *total = part,
            }
            match share.end {
                Ok(summary) => {
                    self.summaries.push(summary);
                    self.census.absorb(share.census);
                }
                Err(halt) => halts.push(halt),
            }
        }
        halts.into_iter().min_by_key(|halt| halt.position)
    }
}

/// Runs the search, and enters its counts and statistics in `outcome`.
pub(super) fn search(
    executor: &mut Executor<'_>,
    outcome: &mut Outcome,
) -> Result<Finding, RunError> {
    let job: &Job<'_> = executor.job;
    let observations: Option<Observations> =
        job.surroundings.observations.as_ref().and_then(|path| {
            Observations::create(path, job.property, &job.settings)
                .map_err(|fault| outcome.warnings.push(fault))
                .ok()
        });
    let start: Instant = Instant::now();
    let mut totals: Totals = Totals {
        census: Census::new(&job.prepared, job.settings.is_random),
        summaries: Vec::new(),
    };
    let mut laps: Laps<'_> = Laps::new(&job.settings);
    let mut settings: Settings = job.settings.search_settings();
    let mut covered: Coverage = Coverage::CutShort;
    let halted: Option<(Halt, u64)> = loop {
        let earlier: u64 = outcome.counts.cases;
        let shares: Vec<Share> = run_workers(
            executor,
            &settings,
            observations.as_ref(),
            &mut outcome.warnings,
        );
        if let Some(halt) = totals.add(shares, outcome) {
            break Some((halt, earlier));
        }
        if settings.sequel.is_none() {
            covered = coverage(job, &totals.summaries);
        }
        match laps.next(outcome.counts) {
            Some(next) if covered != Coverage::Complete => settings = next,
            _ => break None,
        }
    };
    outcome.search_time = start.elapsed();

    if let (Some(observations), Some(statistics)) = (observations, &mut outcome.statistics) {
        match observations.finish() {
            Ok(note) => statistics.observations = Some(note),
            Err(fault) => outcome.warnings.push(fault),
        }
    }
    if let Some((Halt { position, reason }, earlier)) = halted {
        // Where scores steer a search, one thread would not have had the same cases.
        let is_blind: bool = outcome.records.0.is_empty() || !job.settings.plan.is_auto();
        let overrun: Option<Box<Overrun>> =
            (position.filter(|_| job.settings.threads > 1 && is_blind)).map(|position| {
                Box::new(Overrun {
                    settings,
                    earlier,
                    position,
                })
            });
        return Ok(Finding::Failed(reason?, overrun));
    }
    let Totals { census, summaries } = totals;
    outcome.abandoned = summaries.iter().map(|summary| summary.abandoned).sum();
    outcome.windowed = summaries.iter().any(|summary| summary.windowed);
    if outcome.counts.not_discarded() == 0 && !other_shards_test_something(executor, outcome.counts)
    {
        return Err(RunError::in_search(
            nothing_tested(job, outcome, &summaries),
            Vec::new(),
        ));
    }
    let starved: Vec<String> = match covered {
        Coverage::Complete if outcome.windowed && outcome.shard.is_none() => {
            job.prepared.starvation(true)
        }
        Coverage::Sampled { .. } if outcome.counts.cases >= FAIR_SAMPLE => {
            job.prepared.starvation(false)
        }
        _ => Vec::new(),
    };
    if !starved.is_empty() {
        let message: String = format!("a type went untested:\n{}", starved.join("\n"));
        return Err(RunError::in_search(message, Vec::new()));
    }
    let proofs: u64 = summaries.iter().map(|summary| summary.proofs).sum();
    outcome.variety = census.variety();
    outcome.doubts = doubts::of_pass(job, outcome, covered, &census, proofs);
    Ok(Finding::Passed(covered))
}

fn run_workers(
    executor: &mut Executor<'_>,
    settings: &Settings,
    observations: Option<&Observations>,
    warnings: &mut Vec<String>,
) -> Vec<Share> {
    let job: &Job<'_> = executor.job;
    let settings: Settings = Settings {
        claims: (job.settings.threads > 1).then(Arc::default),
        ..settings.clone()
    };
    let counters: Vec<Counter> = (0..job.settings.threads)
        .map(|_| Counter::default())
        .collect();
    let work = |index: usize, executor: &mut Executor<'_>| -> Share {
        let counter: Option<&Counter> = job.surroundings.progress.and(counters.get(index));
        Worker {
            job,
            settings: &settings,
            counter,
            observations,
        }
        .work(executor)
    };
    thread::scope(|scope| {
        let _watching: Option<Sender<()>> = job.surroundings.progress.map(|tell| {
            progress::watch(
                scope,
                &counters,
                progress::FIRST_PAUSE,
                move |cases, time| tell(job.property, cases, time),
            )
        });
        // Threads claim their work as they go, so those that start do all of it.
        let others: Vec<ScopedJoinHandle<'_, Awaited>> = (1..job.settings.threads)
            .map_while(|index| {
                let name: String = format!("{} #{}", job.property.test_name(), index + 1);
                let share = move || {
                    context::within(job.mode(), |case| {
                        announce_later(
                            scope,
                            job,
                            work(index, &mut Executor::new(job, case, index)),
                        )
                    })
                };
                threads::spawn(scope, job.property, name, share)
                    .map_err(|fault| warnings.push(fault))
                    .ok()
            })
            .collect();
        let mut all: Vec<Awaited> = vec![announce_later(scope, job, work(0, executor))];
        all.extend(others.into_iter().map(threads::join));
        all.into_iter().map(|(share, _)| share).collect()
    })
}

/// A share, and the timer that announces its failure unless it is dropped in time.
type Awaited = (Share, Option<Sender<()>>);

fn announce_later<'scope>(
    scope: &'scope Scope<'scope, '_>,
    job: &'scope Job<'_>,
    share: Share,
) -> Awaited {
    let timer: Option<Sender<()>> = match (&share.end, &job.surroundings.notify) {
        (
            Err(Halt {
                reason: Ok(failure),
                ..
            }),
            Some(notify),
        ) if job.settings.threads > 1 => {
            let (values, cause): (Vec<String>, String) =
                (job.show(&failure.found), failure.cause.to_string());
            Some(progress::timer(scope, LONG_DELAY, move || {
                notify(Notice::Failed {
                    delay: Delay::OtherThreads,
                    values: &values,
                    cause: &cause,
                    saved_in: None,
                });
                None
            }))
        }
        _ => None,
    };
    (share, timer)
}

fn coverage(job: &Job<'_>, summaries: &[Summary]) -> Coverage {
    if summaries.iter().all(|summary| summary.complete) {
        Coverage::Complete
    } else if job.settings.is_random {
        let exhaustive_to: Option<u32> = summaries
            .iter()
            .map(|summary| summary.exhaustive_to)
            .min()
            .flatten();
        Coverage::Sampled { exhaustive_to }
    } else {
        Coverage::CutShort
    }
}

/// Goes through a search on this thread until `is_it` accepts a case, and returns whether it did.
/// `is_it` is also told whether the case has values, which one that ran out of fuel has not.
fn scan(
    job: &Job<'_>,
    settings: &Settings,
    mut is_it: impl FnMut(&mut Solver, bool) -> bool,
) -> bool {
    let attempt = || -> Result<bool, Error> {
        let mut solver: Solver = job.solver(settings)?;
        loop {
            let has_values: bool = match solver.advance(&[]) {
                Ok(false) => return Ok(false),
                Ok(true) => true,
                Err(error) if body::discards(job.property, &error) => false,
                Err(error) => return Err(error),
            };
            if is_it(&mut solver, has_values) {
                return Ok(true);
            }
        }
    };
    panics::guard(panics::SEARCH, attempt) == Ok(Ok(true))
}

/// How many cases one thread would have run to reach the failure. No body is run.
pub(super) fn cases_through(job: &Job<'_>, overrun: &Overrun) -> Option<u64> {
    // The one thread claims its work as several would, so that positions are theirs.
    let settings: Settings = Settings {
        claims: Some(Arc::default()),
        deadline: job.settings.search_settings().deadline,
        ..overrun.settings.clone()
    };
    let mut cases: u64 = overrun.earlier;
    let reached: bool = scan(job, &settings, |solver, has_values| {
        cases += 1;
        has_values && solver.position() == overrun.position
    });
    reached.then_some(cases)
}

/// Whether this shard tested nothing only because of how the cases were dealt. A shard with no
/// case runs no body here, since those that have only discards will find out whether any ends.
fn other_shards_test_something(executor: &mut Executor<'_>, ours: Counts) -> bool {
    let job: &Job<'_> = executor.job;
    let whole: Settings = Settings {
        shard: None,
        ..job.settings.search_settings()
    };
    job.settings.shard.is_some()
        && scan(job, &whole, |solver, has_values| {
            executor.case.draws.set(job.draws(solver));
            ours.cases == 0
                || has_values
                    && !matches!(
                        executor.evaluate(&mut solver.outputs()).ending,
                        Ending::Discarded | Ending::OutOfFuel
                    )
        })
}

fn nothing_tested(job: &Job<'_>, outcome: &Outcome, summaries: &[Summary]) -> String {
    let Counts {
        cases,
        discarded,
        out_of_fuel,
    } = outcome.counts;
    let proofs: u64 = summaries.iter().map(|summary| summary.proofs).sum();
    let cert: &str = &job.settings.cert;
    let is_hindered: bool = (summaries.iter()).any(|it| it.complete && !it.unhindered);
    let mut reason: String = if cases > 0 {
        match (discarded, out_of_fuel) {
            (_, 0) => format!("every case ({cases}) was discarded by `assume!`"),
            (0, _) => format!("every case ({cases}) ran out of fuel and was discarded"),
            _ => format!(
                "every case was discarded, {discarded} by `assume!` and {out_of_fuel} for running out of fuel"
            ),
        }
    } else if proofs > 0 && is_hindered {
        format!(
            "`when` has no solution for any proof of `given` ({proofs} tried), or leaves more open than `{cert}` has room for"
        )
    } else if proofs > 0 {
        format!("`when` has no solution for any proof of `given` ({proofs} tried)")
    } else if summaries.iter().all(|summary| summary.unhindered) {
        "`given` has no proof at all, so larger bounds will not help".to_owned()
    } else if coverage(job, summaries) == Coverage::Complete && outcome.windowed {
        format!(
            "`given` has no proof within the bounds of `{cert}`, under which unconfined scalars take only their simplest values; state their ranges"
        )
    } else if coverage(job, summaries) == Coverage::Complete {
        format!("`given` has no proof within the bounds of `{cert}`")
    } else if job
        .settings
        .time
        .is_some_and(|time| outcome.search_time >= time)
    {
        format!("the search found no proof of `given` under `{cert}` before its time ran out")
    } else {
        format!("the search found no proof of `given` under `{cert}`, and gave up")
    };
    if cases == 0 && proofs == 0 {
        for sentence in [job.prepared.unprovable(), job.prepared.refusals()].concat() {
            reason.extend(["\n", &sentence]);
        }
    }
    format!("no case reached the end of the body, so nothing was tested:\n{reason}")
}
