//! From a failing case to a counterexample: saved, repeated, shrunk, certified and explained.

use std::sync::mpsc::Sender;
use std::thread;
use std::time::Duration;

use pbt_core::proof::Certified;
use pbt_core::run::{Found, Recalled};
use pbt_core::shrink::Shrunk;

use super::body::{Cause, Ending, Evaluation};
use super::executor::Executor;
use super::job::{Delay, Effort, Failure, Job, LONG_DELAY, Notice};
use super::outcome::{Counterexample, RunError, Shrinking};
use super::replay::Saved;
use super::shrinking::{self, Bug};
use super::{panics, progress};
use crate::context::{self, Draws, Mode, Why};
use crate::regressions::{Arguments, Entry, Stage, Store};

const STRAY_CHECKS: u32 = 3;
/// A case that failed within its timeout gets this much longer when it is run again, since
/// explanations and backtraces take time.
const GRACE: Duration = Duration::from_secs(10);

pub(super) struct Inquiry<'a, 'job> {
    pub(super) executor: &'a mut Executor<'job>,
    /// Where to save. It is given up at the first fault, which then earns one warning.
    pub(super) store: Option<&'a Store>,
    pub(super) warnings: &'a mut Vec<String>,
}

/// How the last run of a case failed.
struct Explained {
    cause: Cause,
    why: Option<Why>,
    draws: Option<u64>,
}

impl Inquiry<'_, '_> {
    pub(super) fn conclude(
        mut self,
        Failure {
            found,
            cause,
            draws,
        }: Failure,
        recalled: Option<Saved>,
    ) -> Result<Counterexample, RunError> {
        let job: &Job<'_> = self.executor.job;
        // Every case from here on draws what the failing one drew.
        let seed: u64 = draws.unwrap_or(job.settings.seed);
        self.executor.case.draws.set(Draws::Seed(seed));
        self.rule_out_stray_error(&found)?;
        let origin: Option<Arguments> = match &recalled {
            Some(saved) => Some(saved.entry.arguments.clone()),
            None => self.save(&found, draws, Stage::Unshrunk, None),
        };
        let values: Vec<String> = job.show(&found);
        let bug: Bug<'_> = Bug {
            cause: &cause,
            values: &values,
        };

        let (best, mut shrinking, shrink_evaluations): (Found, Shrinking, u64) = match &recalled {
            Some(saved) if saved.entry.stage == Stage::Shrunk => {
                (found.clone(), Shrinking::Saved, 0)
            }
            _ => self.shrink_aloud(&found, &bug),
        };
        self.rule_out_stray_error(&best)?;
        let doubt: Option<&String> = recalled.as_ref().and_then(|saved| saved.doubt.as_ref());
        let certify = |found: &Found| doubt.is_none().then(|| certify(job, found)).transpose();
        let mut certified: Option<Certified> = certify(&best)?;
        let last: Option<Explained> = match shrinking {
            Shrinking::Flaky => None,
            _ => self.final_run(&best, &bug),
        };
        let (reported, last): (Found, Explained) = match last {
            Some(last) => (best, last),
            None => {
                shrinking = Shrinking::Flaky;
                certified = certify(&found)?;
                (
                    found,
                    Explained {
                        cause,
                        why: None,
                        draws,
                    },
                )
            }
        };
        let stage: Option<Stage> = match shrinking {
            Shrinking::Finished { .. } => Some(Stage::Shrunk),
            // The next run goes on from here.
            Shrinking::TimedOut { steps: 1.. } => Some(Stage::Unshrunk),
            // A case that was saved without its draws may not fail with the next ones.
            Shrinking::Saved if recalled.iter().any(|saved| saved.entry.draws.is_none()) => {
                last.draws.and(Some(Stage::Shrunk))
            }
            _ => None,
        };
        if let Some(stage) = stage {
            self.save(&reported, last.draws, stage, origin.as_ref());
        }
        self.warnings.extend(doubt.map(|why| {
            format!("this saved case could be neither proved again nor refuted, so check that the rules still admit it: {why}")
        }));
        Ok(Counterexample {
            values: job.show(&reported),
            certificate: certified
                .as_ref()
                .map_or("", Certified::certificate)
                .to_owned(),
            derivation: certified
                .as_ref()
                .map_or(&[][..], Certified::derivation)
                .to_vec(),
            shrinking,
            shrink_evaluations,
            has_drawn: last.draws.is_some(),
            cause: last.cause,
            why: last.why,
            recalled_from: recalled.map(|saved| saved.place),
            saved_in: self.store.map(Store::name),
        })
    }

    /// An error on a thread that the body started reaches it as a mere panic. Another test may
    /// raise one at any moment, so only one that comes with every run is taken for the body's.
    fn rule_out_stray_error(&mut self, found: &Found) -> Result<(), RunError> {
        self.executor.limit = self.executor.job.settings.timeout;
        let raises_one = |_| -> bool {
            let before: u64 = context::strays().count;
            before > 0 && {
                self.executor.evaluate_found(found);
                context::strays().count > before
            }
        };
        if !(0..STRAY_CHECKS).all(raises_one) {
            return Ok(());
        }
        let message: String = format!(
            "on a thread that the body started: {}",
            context::strays().latest
        );
        Err(self.executor.job.error_on(found, message))
    }

    /// Returns what it saved.
    fn save(
        &mut self,
        found: &Found,
        draws: Option<u64>,
        stage: Stage,
        origin: Option<&Arguments>,
    ) -> Option<Arguments> {
        let (store, job): (&Store, &Job<'_>) = (self.store?, self.executor.job);
        // With no arguments and no draws, every run is this case.
        if job.property.arguments.is_empty() && draws.is_none() {
            self.store = None;
            return None;
        }
        let names = job.property.arguments.iter().map(|&name| name.to_owned());
        let arguments: Arguments = names.zip(found.values()).collect();
        // Most values lead straight to their proof, and their lines can stay short.
        let proof: Option<Certified> = match job.prove(found, Effort::Quick) {
            Ok(Recalled::Fits(_)) => None,
            _ => certify(job, found).ok(),
        };
        let entry: Entry = Entry {
            stage,
            arguments: arguments.clone(),
            draws,
            proof: proof.map(|proof| proof.certificate().to_owned()),
        };
        if let Err(fault) = store.save(entry, origin) {
            self.warnings
                .push(format!("the counterexample is not saved: {fault}"));
            self.store = None;
        }
        Some(arguments)
    }

    /// As [`Inquiry::shrink`]. If that takes long, the failure is announced meanwhile.
    fn shrink_aloud(&mut self, found: &Found, bug: &Bug<'_>) -> (Found, Shrinking, u64) {
        let job: &Job<'_> = self.executor.job;
        let saved_in: Option<String> = self.store.map(Store::name);
        thread::scope(|scope| {
            let _timer: Option<Sender<()>> = job.surroundings.notify.as_ref().map(|notify| {
                progress::timer(scope, LONG_DELAY, || {
                    notify(Notice::Failed {
                        delay: Delay::Shrinking,
                        values: bug.values,
                        cause: &bug.cause.to_string(),
                        saved_in: saved_in.as_deref(),
                    });
                    None
                })
            });
            self.shrink(found, bug)
        })
    }

    /// Gives the best case, how shrinking went, and how many candidates were run.
    fn shrink(&mut self, found: &Found, bug: &Bug<'_>) -> (Found, Shrinking, u64) {
        if self.executor.job.settings.plan.is_spelled() {
            return (found.clone(), Shrinking::NotWanted, 0);
        }
        self.allow_repeat(bug);
        // Whether a timeout repeats is left to the final run, to spare the wait.
        if !matches!(bug.cause, Cause::Timeout(_)) && !bug.shows_in(self.executor, found) {
            return (found.clone(), Shrinking::Flaky, 0);
        }
        let shrunk: Result<Shrunk, String> = match found.can_shrink() {
            true => shrinking::minimise(self.executor, found, bug),
            false => Err("no search finds the proof of this saved case from its values".to_owned()),
        };
        match shrunk {
            Ok(Shrunk {
                best,
                steps,
                evaluations,
                timed_out,
                ..
            }) => {
                let shrinking: Shrinking = if timed_out {
                    Shrinking::TimedOut { steps }
                } else {
                    Shrinking::Finished { steps }
                };
                (best, shrinking, evaluations)
            }
            Err(fault) => {
                self.warnings
                    .push(format!("shrinking was abandoned: {fault}"));
                (found.clone(), Shrinking::Abandoned, 0)
            }
        }
    }

    /// Sets the limit for running again a case that has the bug.
    fn allow_repeat(&mut self, bug: &Bug<'_>) {
        let timeout: Option<Duration> = self.executor.job.settings.timeout;
        self.executor.limit = match bug.cause {
            Cause::Timeout(_) => timeout,
            _ => timeout.map(|timeout| timeout.saturating_add(GRACE)),
        };
    }

    /// Runs the case with explanations on. `None` if it does not fail as before.
    fn final_run(&mut self, found: &Found, bug: &Bug<'_>) -> Option<Explained> {
        let job: &Job<'_> = self.executor.job;
        self.allow_repeat(bug);
        // With a child of its own, only this case prints after the marker.
        self.executor.dismiss_child();
        if let Some(tell) = job.surroundings.final_run {
            tell(job.property);
        }
        let mode: Mode = Mode {
            explaining: true,
            ..job.mode()
        };
        let Evaluation {
            ending, why, draws, ..
        } = context::within(mode, |_| self.executor.evaluate_found(found));
        let Ending::Failed(cause) = ending else {
            return None;
        };
        // A case that was cut off may get as far as its real failure this time.
        let is_same: bool = matches!(bug.cause, Cause::Timeout(_))
            || found.with_outputs(|case| bug.is(job, &cause, case));
        is_same.then_some(Explained { cause, why, draws })
    }
}

fn certify(job: &Job<'_>, found: &Found) -> Result<Certified, RunError> {
    panics::guard(panics::SEARCH, || found.certify())
        .and_then(|certified| certified.map_err(|error| error.to_string()))
        .map_err(|fault| {
            let message: String = format!(
                "the body failed on a case that the kernel did not accept, so it is no counterexample:\n{fault}"
            );
            job.error_on(found, message)
        })
}
