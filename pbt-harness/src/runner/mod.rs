//! Runs one property: the examples, the saved cases, the search, and the inquiry into a failure. It prints
//! nothing and reads no `PBT_*` variable.

mod body;
mod climb;
mod doubts;
mod examples;
mod executor;
mod failure;
#[cfg(feature = "libfuzzer")]
mod fuzz;
mod isolation;
mod job;
mod laps;
mod outcome;
mod panics;
mod progress;
mod replay;
mod search;
mod shrinking;
mod threads;
mod wording;
mod worker;

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::Sender;
use std::thread;

use pbt_core::rules::Program;
use pbt_core::run::Prepared;

pub(crate) use body::Cause;
#[cfg(feature = "libfuzzer")]
pub(crate) use fuzz::{Fuzzer, Reception};
pub use isolation::serve_if_child;
pub(crate) use job::{Delay, Notice, Surroundings};
pub(crate) use outcome::Doubt;
pub use outcome::{Counterexample, Counts, Coverage, Outcome, RunError, Shrinking, Verdict};
pub(crate) use panics::Panic;
pub(crate) use progress::SLOW_CASE;

use crate::context::{self, Case, Mode};
use crate::property::Property;
use crate::regressions::Store;
use crate::settings::{Effective, Overrides};
use executor::Executor;
use failure::Inquiry;
use job::{Failure, Job};
use progress::Counter;
use replay::Saved;
use search::Finding;

pub(crate) fn run(
    property: &'static Property,
    overrides: &Overrides,
    seed: u64,
    surroundings: &Surroundings,
) -> Outcome {
    panics::install_hook();
    let work = || -> Outcome {
        let mut outcome: Outcome = Outcome::unstarted(property, seed, String::new());
        let mode: Mode = Mode {
            seed,
            fuel: property.options.fuel,
            ..Mode::default()
        };
        let was_slow: AtomicBool = AtomicBool::new(false);
        // Panics are quiet in here, so one that is ours must not be lost.
        outcome.verdict = context::within(mode, |case| {
            panics::guard("pbt-harness itself, or a constant in a rule,", || {
                let job: Job<'_> = prepare(property, overrides, seed, surroundings)?;
                thread::scope(|scope| {
                    // A case with a timeout needs no watching.
                    let notify = surroundings
                        .notify
                        .as_ref()
                        .filter(|_| job.settings.timeout.is_none());
                    let _watching: Option<Sender<()>> = notify.map(|notify| {
                        progress::watch_bodies(scope, &job.pulses, SLOW_CASE, || {
                            was_slow.store(true, Ordering::Relaxed);
                            notify(Notice::SlowCase)
                        })
                    });
                    decide(&job, case, &mut outcome)
                })
            })?
        })
        .unwrap_or_else(Verdict::Error);
        if overrides.strict && (outcome.has_warnings() || was_slow.into_inner()) {
            refuse_to_pass(&mut outcome);
        }
        outcome
    };
    thread::scope(|scope| {
        threads::spawn(scope, property, property.test_name(), work).map(threads::join)
    })
    .unwrap_or_else(|fault| Outcome::unstarted(property, seed, fault))
}

/// A test that fails anyway keeps its own report.
fn refuse_to_pass(outcome: &mut Outcome) {
    let would_pass: bool = match outcome.verdict {
        Verdict::Passed(_) => true,
        Verdict::Counterexample(_) => outcome.property.should_fail.is_some(),
        Verdict::Error(_) => false,
    };
    if would_pass {
        let message: &str = "the run has a warning, and PBT_STRICT makes that an error";
        outcome.verdict = Verdict::Error(RunError::in_search(message, Vec::new()));
    }
}

fn prepare<'a>(
    property: &'static Property,
    overrides: &Overrides,
    seed: u64,
    surroundings: &'a Surroundings,
) -> Result<Job<'a>, String> {
    let settings: Effective = Effective::resolve(property, overrides, seed)?;
    let program: Program = (property.link)().map_err(|error| error.to_string())?;
    let prepared: Prepared = Prepared::new(program);
    if settings.is_random {
        prepared.compile_draws();
    }
    Ok(Job {
        property,
        prepared,
        pulses: (0..settings.threads).map(|_| Counter::default()).collect(),
        settings,
        surroundings,
    })
}

fn decide(job: &Job<'_>, case: &Case, outcome: &mut Outcome) -> Result<Verdict, RunError> {
    outcome.shard = job.settings.shard;
    let store: Option<&Store> = job
        .surroundings
        .store
        .as_ref()
        .filter(|_| !job.settings.plan.is_spelled());
    // A damaged file fails the test, but does not stand in the way of a counterexample.
    let (saved, damage): (Vec<Saved>, Option<String>) = match store.map(load).transpose() {
        Ok(saved) => (saved.unwrap_or_default(), None),
        Err(fault) => (
            Vec::new(),
            Some(format!(
                "{fault}\nThe file is left as it is: no case is read from it or saved in it."
            )),
        ),
    };
    let store: Option<&Store> = store.filter(|_| job.surroundings.saving && damage.is_none());
    match (examine(job, case, saved, store, outcome), damage) {
        (Ok(Verdict::Passed(_)), Some(damage)) => Err(damage.into()),
        (verdict, damage) => {
            outcome.warnings.extend(damage);
            verdict
        }
    }
}

fn load(store: &Store) -> Result<Vec<Saved>, String> {
    let entries = store.load()?.into_iter();
    Ok(entries
        .map(|(line, entry)| Saved {
            place: format!("{}:{line}", store.name()),
            entry,
            doubt: None,
        })
        .collect())
}

fn examine(
    job: &Job<'_>,
    case: &Case,
    saved: Vec<Saved>,
    store: Option<&Store>,
    outcome: &mut Outcome,
) -> Result<Verdict, RunError> {
    if let Some(why) = panics::guard(panics::SEARCH, || job.prepared.impossible_invariant())? {
        return Err(why.into());
    }
    let executor: &mut Executor<'_> = &mut Executor::new(job, case, 0);
    let known = |failure: Failure| Finding::Failed(Box::new(failure), None);
    let (finding, example, recalled): (Finding, Option<String>, Option<Saved>) =
        if let Some((failure, example)) = examples::run(executor, outcome)? {
            (known(failure), Some(example), None)
        } else if let Some((failure, saved)) = replay::replay(executor, saved, outcome)? {
            (known(failure), None, Some(saved))
        } else {
            (search::search(executor, outcome)?, None, None)
        };
    match finding {
        Finding::Passed(coverage) => Ok(Verdict::Passed(coverage)),
        Finding::Failed(failure, overrun) => {
            let inquiry: Inquiry<'_, '_> = Inquiry {
                executor,
                store,
                warnings: &mut outcome.warnings,
            };
            let mut counterexample: Counterexample = inquiry.conclude(*failure, recalled)?;
            counterexample.recalled_from = example.or(counterexample.recalled_from);
            if let Some(cases) = overrun.and_then(|overrun| search::cases_through(job, &overrun)) {
                outcome.counts.cases = cases;
            }
            Ok(Verdict::Counterexample(Box::new(counterexample)))
        }
    }
}
