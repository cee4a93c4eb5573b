//! From a failing case to a counterexample: saved, repeated, shrunk, certified and explained.

use std::time::Instant;

use pbt_core::convert::Exchange;
use pbt_core::proof::Certified;
use pbt_core::run::Found;
use pbt_core::shrink::{Shrunk, shrink};

use super::body::{self, Cause, Ending, Evaluation};
use super::job::{Failure, Job};
use super::outcome::{Counterexample, RunError, Shrinking};
use super::panics;
use super::replay::Saved;
use crate::context::{self, Case, Mode, Why};
use crate::regressions::{Arguments, Entry, Stage, Store};

const STRAY_CHECKS: u32 = 3;

pub(super) struct Inquiry<'a> {
    pub(super) job: &'a Job<'a>,
    pub(super) case: &'a Case,
    /// Where to save. It is given up at the first fault, which then earns one warning.
    pub(super) store: Option<&'a Store>,
    pub(super) warnings: &'a mut Vec<String>,
}

impl Inquiry<'_> {
    pub(super) fn conclude(
        mut self,
        failure: Failure,
        recalled: Option<Saved>,
    ) -> Result<Counterexample, RunError> {
        let Failure {
            found,
            cause,
            position,
        } = failure;
        self.case.position.set(position);
        self.rule_out_stray_error(&found)?;
        let (recalled_from, origin): (Option<String>, Option<Arguments>) = match recalled {
            Some(saved) => (Some(saved.place), Some(saved.entry.arguments)),
            None => (None, self.save(&found, Stage::Unshrunk, None)),
        };

        let (best, mut shrinking, shrink_evaluations): (Found, Shrinking, u64) =
            self.shrink(&found, &cause);
        self.rule_out_stray_error(&best)?;
        let mut certified: Certified = self.certify(&best)?;
        let last: Option<(Cause, Option<Why>)> = match shrinking {
            Shrinking::Flaky => None,
            _ => self.final_run(&best, &cause),
        };
        let (reported, cause, why): (Found, Cause, Option<Why>) = match last {
            Some((cause, why)) => (best, cause, why),
            None => {
                shrinking = Shrinking::Flaky;
                certified = self.certify(&found)?;
                (found, cause, None)
            }
        };
        match shrinking {
            Shrinking::Finished { .. } => _ = self.save(&reported, Stage::Shrunk, origin.as_ref()),
            // The next run goes on from here.
            Shrinking::TimedOut { steps: 1.. } => {
                _ = self.save(&reported, Stage::Unshrunk, origin.as_ref())
            }
            _ => {}
        }
        Ok(Counterexample {
            values: self.job.show(&reported),
            certificate: certified.certificate().to_owned(),
            derivation: certified.derivation().to_vec(),
            shrinking,
            shrink_evaluations,
            cause,
            why,
            recalled_from,
            saved_in: self.store.map(Store::name),
        })
    }

    /// An error on a thread that the body started reaches it as a mere panic. Another test may
    /// raise one at any moment, so only one that comes with every run is taken for the body's.
    fn rule_out_stray_error(&self, found: &Found) -> Result<(), RunError> {
        let raises_one = |_| -> bool {
            let before: u64 = context::strays().count;
            before > 0 && {
                found.with_outputs(|outputs| body::evaluate(self.job.property, self.case, outputs));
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
        Err(self.job.error_on(found, message))
    }

    /// Returns what it saved.
    fn save(
        &mut self,
        found: &Found,
        stage: Stage,
        origin: Option<&Arguments>,
    ) -> Option<Arguments> {
        let store: &Store = self.store?;
        let names = self
            .job
            .property
            .arguments
            .iter()
            .map(|&name| name.to_owned());
        let arguments: Arguments = names.zip(found.values()).collect();
        if let Err(fault) = store.save(
            Entry {
                stage,
                arguments: arguments.clone(),
            },
            origin,
        ) {
            self.warnings
                .push(format!("the counterexample is not saved: {fault}"));
            self.store = None;
        }
        Some(arguments)
    }

    /// Gives the best case, how shrinking went, and how many candidates were run.
    fn shrink(&mut self, found: &Found, cause: &Cause) -> (Found, Shrinking, u64) {
        let job: &Job<'_> = self.job;
        let mut still_fails = |outputs: &mut Exchange<'_>| -> bool {
            matches!(body::evaluate(job.property, self.case, outputs).ending, Ending::Failed(again) if again.is_like(cause))
        };
        if job.settings.plan.is_spelled() {
            return (found.clone(), Shrinking::NotWanted, 0);
        }
        if !found.with_outputs(still_fails) {
            return (found.clone(), Shrinking::Flaky, 0);
        }
        let deadline: Option<Instant> = Instant::now().checked_add(job.settings.shrink_time);
        match panics::guard(panics::SEARCH, || {
            shrink(
                found.clone(),
                job.custom(),
                job.settings.fuel,
                deadline,
                &mut still_fails,
            )
        }) {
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

    fn certify(&self, found: &Found) -> Result<Certified, RunError> {
        panics::guard(panics::SEARCH, || found.certify())
            .and_then(|certified| certified.map_err(|error| error.to_string()))
            .map_err(|fault| {
                let message: String = format!(
                    "the body failed on a case that the kernel did not accept, so it is no counterexample:\n{fault}"
                );
                self.job.error_on(found, message)
            })
    }

    /// Runs the case with explanations on. `None` if it does not fail as before.
    fn final_run(&self, found: &Found, cause: &Cause) -> Option<(Cause, Option<Why>)> {
        let job: &Job<'_> = self.job;
        if let Some(tell) = job.surroundings.final_run {
            tell(job.property);
        }
        let last: Evaluation = context::within(
            Mode {
                explaining: true,
                ..job.mode()
            },
            |case| found.with_outputs(|outputs| body::evaluate(job.property, case, outputs)),
        );
        match last.ending {
            Ending::Failed(again) if again.is_like(cause) => Some((again, last.why)),
            _ => None,
        }
    }
}
