//! The cases that `example = ..` gives, which run before all others.

use pbt_core::run::{Found, Recalled};

use super::body::{Ending, Evaluation};
use super::executor::Executor;
use super::job::{Effort, Failure, Job};
use super::outcome::{Outcome, RunError};
use super::panics;
use crate::context::Draws;
use crate::property::Example;

pub(super) struct Checked {
    /// "the example at", its file and its line.
    name: String,
    pub(super) found: Found,
    /// Why it has been neither proved nor refuted.
    doubt: Option<String>,
}

/// Runs each example, up to the first that fails, which comes with its name.
pub(super) fn run(
    executor: &mut Executor<'_>,
    outcome: &mut Outcome,
) -> Result<Option<(Failure, String)>, RunError> {
    let job: &Job<'_> = executor.job;
    if job.settings.plan.is_spelled() {
        return Ok(None);
    }
    let checked = job.property.examples.iter().map(|it| check(job, it));
    let checked: Vec<Checked> = checked.collect::<Result<_, RunError>>()?;
    for (number, Checked { name, found, doubt }) in (0..).zip(checked) {
        executor.case.draws.set(Draws::Seed(job.settings.seed));
        match (executor.evaluate_example(number, &found).ending, doubt) {
            (Ending::Passed, doubt) => {
                outcome.examples += 1;
                outcome.warnings.extend(
                    doubt.map(|why| format!("{name} passed, but may not satisfy `given`: {why}")),
                );
            }
            (Ending::Discarded | Ending::OutOfFuel, _) => {
                (outcome.warnings).push(format!("{name} was discarded, so it tests nothing"));
            }
            (Ending::Failed(as_written), None) => {
                // Only what the rules see can be shrunk and saved.
                let Evaluation { ending, draws, .. } = executor.evaluate_found(&found);
                let Ending::Failed(cause) = ending else {
                    let message: String = format!(
                        "the body fails on {name}: {as_written}\nIt is not shrunk or saved, since the \
                         body does not fail on this copy, which the rules gave back. A copy lacks skipped \
                         fields, the names of binders, sharing and capacity. Or else the body is flaky."
                    );
                    return Err(job.error_on(&found, message));
                };
                let failure: Failure = Failure {
                    found,
                    cause,
                    draws,
                };
                return Ok(Some((failure, name)));
            }
            (Ending::Failed(cause), Some(why)) => {
                let (kind, own): (String, String) = cause.parts();
                let message: String = format!(
                    "the body fails on {name}: {kind}{own}\nThat is a counterexample only if it \
                     satisfies `given`, which the search could not tell: {why}"
                );
                return Err(job.error_on(&found, message));
            }
            (Ending::Error(error), _) => {
                return Err(job.error_on(&found, format!("{error}\nThe case is {name}.")));
            }
        }
    }
    Ok(None)
}

pub(super) fn check(job: &Job<'_>, example: &Example) -> Result<Checked, RunError> {
    let name: String = format!(
        "the example at {}:{}",
        job.property.place.file, example.line
    );
    let texts: Vec<String> = panics::guard(&name, || (example.write)(&job.prepared))?
        .map_err(|error| format!("{name} cannot be used: {error}"))?;
    let texts: Vec<&str> = texts.iter().map(String::as_str).collect();
    let values: Found = job.prepared.read(&texts)?;
    let (found, doubt): (Found, Option<String>) = match job.prove(&values, Effort::Thorough) {
        Ok(Recalled::Fits(found)) => (*found, None),
        Err(why) => (values, Some(why)),
        Ok(Recalled::Misfit(why)) => {
            // The words are those for a saved case, which once was a case.
            let why: String = why.replace("no longer satisfies", "does not satisfy");
            return Err(RunError {
                in_search: false,
                ..job.error_on(&values, format!("{name} is no case of the property: {why}"))
            });
        }
    };
    Ok(Checked { name, found, doubt })
}
