//! Where one thread's cases run: on that thread, or in a child process.

use std::sync::atomic::{AtomicU64, Ordering};
use std::time::Duration;

use pbt_core::convert::Exchange;
use pbt_core::run::Found;

use super::body::{self, Ending, Evaluation};
use super::isolation::{Child, Request};
use super::job::Job;
use super::panics;
use crate::context::{self, Case};

pub(super) struct Executor<'a> {
    pub(super) job: &'a Job<'a>,
    pub(super) case: &'a Case,
    pulse: &'a AtomicU64,
    beats: u64,
    child: Option<Child>,
    /// The example that is being run as it was written.
    example: Option<u32>,
    /// How long an isolated case may take. It starts as the timeout.
    pub(super) limit: Option<Duration>,
    /// How long the latest isolated case took.
    pub(super) took: Duration,
}

impl<'a> Executor<'a> {
    /// For the calling thread, which has this number among those of the search.
    pub(super) fn new(job: &'a Job<'a>, case: &'a Case, thread: usize) -> Executor<'a> {
        context::set_subject(job.property, &job.prepared);
        Executor {
            job,
            case,
            pulse: &job.pulses[thread].0,
            beats: 0,
            child: None,
            example: None,
            limit: job.settings.timeout,
            took: Duration::ZERO,
        }
    }

    /// Runs the body. `None` is the usual case, which passed and left no notes.
    #[inline(always)]
    pub(super) fn run(&mut self, outputs: &mut Exchange<'_>) -> Option<Box<Evaluation>> {
        self.beats += 2;
        self.pulse.store(self.beats - 1, Ordering::Relaxed);
        let result: Option<Box<Evaluation>> = if self.job.settings.isolate {
            let ran: Result<Evaluation, String> = self.run_in_child(outputs);
            Some(Box::new(
                ran.unwrap_or_else(|fault| Ending::Error(fault).into()),
            ))
        } else {
            body::run(self.job.property, self.example, self.case, outputs)
        };
        self.pulse.store(self.beats, Ordering::Relaxed);
        result
    }

    /// As [`Executor::run`], for where speed does not matter.
    pub(super) fn evaluate(&mut self, outputs: &mut Exchange<'_>) -> Evaluation {
        body::in_full(self.run(outputs))
    }

    pub(super) fn evaluate_found(&mut self, found: &Found) -> Evaluation {
        found.with_outputs(|outputs| self.evaluate(outputs))
    }

    /// Runs the example of this number as it was written. The rules see it as `found`.
    pub(super) fn evaluate_example(&mut self, number: u32, found: &Found) -> Evaluation {
        self.example = Some(number);
        let evaluation: Evaluation = self.evaluate_found(found);
        self.example = None;
        evaluation
    }

    /// Ends the child, if there is one. All that it printed has then been passed on.
    pub(super) fn dismiss_child(&mut self) {
        self.child = None;
    }

    #[inline(never)]
    fn run_in_child(&mut self, outputs: &mut Exchange<'_>) -> Result<Evaluation, String> {
        let job: &Job<'_> = self.job;
        let values: Vec<String> = panics::guard("the `Drop` of an argument", || {
            job.property.values(&job.prepared, outputs)
        })?
        .map_err(|error| error.to_string())?;
        let request: Request = Request {
            draws: self
                .case
                .draws
                .get()
                .seed(job.settings.seed, || values.clone()),
            values,
            example: self.example,
            explaining: context::explaining(),
            labelling: context::labelling(),
        };
        self.child.take_if(|child| child.has_ended());
        let child: &mut Child = match &mut self.child {
            Some(child) => child,
            none => none.insert(Child::start(job.property)?),
        };
        let evaluation: Evaluation = child.run(&request, self.limit);
        self.took = child.took;
        Ok(evaluation)
    }
}
