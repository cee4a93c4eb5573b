//! One thread's share of a search: the loop that every case goes through.

use std::sync::atomic::Ordering;

use pbt_core::error::Error;
use pbt_core::run::{Census, Position, Settings, Solver, Summary};

use super::body::{self, Cause, Ending, Evaluation};
use super::climb::{Climb, Records};
use super::executor::Executor;
use super::job::{Failure, Job};
use super::outcome::{Counts, RunError};
use super::panics;
use super::progress::Counter;
use crate::context::{self, Mode};
use crate::property::Property;
use crate::stats::{Observation, Observations, Statistics, Status};

/// What ended a search early.
pub(super) struct Halt {
    /// `None`, which is before every case, if the search never began.
    pub(super) position: Option<Position>,
    pub(super) reason: Result<Box<Failure>, RunError>,
}

pub(super) struct Share {
    pub(super) counts: Counts,
    pub(super) statistics: Option<Statistics>,
    pub(super) census: Census,
    pub(super) records: Records,
    pub(super) end: Result<Summary, Halt>,
}

pub(super) struct Worker<'a> {
    pub(super) job: &'a Job<'a>,
    pub(super) settings: &'a Settings,
    pub(super) counter: Option<&'a Counter>,
    pub(super) observations: Option<&'a Observations>,
}

impl Worker<'_> {
    pub(super) fn work(&self, executor: &mut Executor<'_>) -> Share {
        let mode: Mode = Mode {
            labelling: self.job.settings.stats,
            ..self.job.mode()
        };
        let mut counts: Counts = Counts::default();
        let mut statistics: Option<Statistics> = mode
            .labelling
            .then(|| Statistics::new(self.job.prepared.rules()));
        let mut census: Census = Census::new(&self.job.prepared, self.job.settings.is_random);
        let mut climb: Climb = Climb::default();
        let end: Result<Summary, Halt> = context::within(mode, |_| {
            let mut solver: Solver =
                panics::guard("the `with` option", || self.job.solver(self.settings))
                    .and_then(|solver| solver.map_err(|error| error.to_string()))
                    .map_err(|fault| Halt {
                        position: None,
                        reason: Err(fault.into()),
                    })?;
            let stop: Option<Result<Box<Failure>, RunError>> =
                panics::guard(panics::SEARCH, || {
                    self.run_cases(
                        (&mut solver, &mut climb),
                        executor,
                        &mut counts,
                        &mut census,
                        statistics.as_mut(),
                    )
                })
                .unwrap_or_else(|fault| Some(Err(self.error(&mut solver, fault))));
            match stop {
                None => Ok(Summary {
                    abandoned: solver.summary().abandoned + climb.abandoned,
                    ..solver.summary()
                }),
                Some(reason) => Err(Halt {
                    position: Some(solver.position()),
                    reason,
                }),
            }
        });
        if let (
            Err(Halt {
                position: Some(position),
                ..
            }),
            Some(claims),
        ) = (&end, &self.settings.claims)
        {
            claims.stop_after(*position);
        }
        Share {
            counts,
            statistics,
            census,
            records: climb.records,
            end,
        }
    }

    fn run_cases(
        &self,
        (blind, climb): (&mut Solver, &mut Climb),
        executor: &mut Executor<'_>,
        counts: &mut Counts,
        census: &mut Census,
        mut statistics: Option<&mut Statistics>,
    ) -> Option<Result<Box<Failure>, RunError>> {
        let property: &Property = self.job.property;
        let mut is_counting: bool = true;
        let mut is_over: bool = false;
        loop {
            let mutant: Option<&mut Solver> = climb.next_mutant(blind);
            let is_mutant: bool = mutant.is_some();
            let solver: &mut Solver = mutant.unwrap_or(blind);
            let advanced: Result<bool, Error> = match is_mutant {
                true => Ok(true),
                false if is_over => return None,
                false => solver.advance(&[]),
            };
            let evaluation: Evaluation = match advanced {
                // The last draws may have been set aside for mutants.
                Ok(false) => {
                    is_over = true;
                    continue;
                }
                Ok(true) => {
                    counts.cases += 1;
                    if let Some(counter) = self.counter {
                        counter.0.store(counts.cases, Ordering::Relaxed);
                    }
                    executor.case.draws.set(self.job.draws(solver));
                    match (executor.run(&mut solver.outputs()), &statistics) {
                        (None, None) => {
                            is_counting = is_counting && census.note(solver, true);
                            continue;
                        }
                        (None, Some(_)) => Ending::Passed.into(),
                        (Some(evaluation), _) => *evaluation,
                    }
                }
                Err(error) => {
                    counts.cases += 1;
                    if !body::discards(property, &error) {
                        return Some(Err(self.error(solver, error)));
                    }
                    counts.out_of_fuel += 1;
                    continue;
                }
            };
            if let Some(statistics) = &mut statistics {
                self.observe(solver, &evaluation, statistics);
            }
            let has_passed: bool = matches!(evaluation.ending, Ending::Passed);
            match evaluation.ending {
                Ending::Passed => {}
                Ending::Discarded => counts.discarded += 1,
                Ending::OutOfFuel => counts.out_of_fuel += 1,
                Ending::Failed(cause) => {
                    return Some(self.failure(solver, cause, evaluation.draws));
                }
                Ending::Error(error) => return Some(Err(self.error(solver, error))),
            }
            is_counting = is_counting && census.note(solver, has_passed);
            if has_passed && !evaluation.scores.is_empty() {
                let run: (&Job<'_>, &Settings) = (self.job, self.settings);
                if let Err(fault) = climb.note(run, evaluation.scores, blind, is_mutant) {
                    return Some(Err(fault.into()));
                }
            }
        }
    }

    fn failure(
        &self,
        solver: &mut Solver,
        cause: Cause,
        draws: Option<u64>,
    ) -> Result<Box<Failure>, RunError> {
        match solver.found() {
            Ok(found) => Ok(Box::new(Failure {
                found,
                cause,
                draws,
            })),
            Err(error) => Err(self.error(solver, error)),
        }
    }

    fn error(&self, solver: &mut Solver, error: impl ToString) -> RunError {
        // Before its first proof, a search may not even have variables for the arguments.
        let mut values: Vec<String> = match solver.summary().proofs {
            0 => Vec::new(),
            _ => body::show(self.job.property, &mut solver.outputs()),
        };
        if values.iter().all(|value| value == body::UNFINISHED) {
            values.clear();
        }
        RunError::in_search(error, values)
    }

    fn observe(&self, solver: &mut Solver, evaluation: &Evaluation, statistics: &mut Statistics) {
        statistics.record(solver, &evaluation.labels);
        let (status, reason): (Status, String) = match &evaluation.ending {
            Ending::Passed => (Status::Passed, String::new()),
            Ending::Discarded => (Status::GaveUp, "discarded by assume!".to_owned()),
            Ending::OutOfFuel => (Status::GaveUp, "out of fuel".to_owned()),
            Ending::Error(error) => (Status::GaveUp, error.clone()),
            Ending::Failed(cause) => (Status::Failed, cause.to_string()),
        };
        if let Some(observations) = self.observations
            && observations.admit(status)
        {
            observations.write(&Observation {
                status,
                reason: &reason,
                values: &body::show(self.job.property, &mut solver.outputs()),
                size: solver.size(),
                labels: &evaluation.labels,
            });
        }
    }
}
