//! The saved cases, which run before the search.

use pbt_core::run::{Found, Recalled};

use super::body::{Ending, Evaluation};
use super::executor::Executor;
use super::job::{Effort, Failure, Job};
use super::outcome::{Outcome, RunError};
use super::panics;
use crate::context::Draws;
use crate::regressions::{Arguments, Entry, Stage};

/// A saved case, and the file and line that it is on.
pub(super) struct Saved {
    pub(super) place: String,
    pub(super) entry: Entry,
    /// Why it has been neither proved again nor refuted.
    pub(super) doubt: Option<String>,
}

/// Runs each case that is not refuted, up to the first that fails.
pub(super) fn replay(
    executor: &mut Executor<'_>,
    saved: Vec<Saved>,
    outcome: &mut Outcome,
) -> Result<Option<(Failure, Saved)>, RunError> {
    let job: &Job<'_> = executor.job;
    let misfit = |saved: &Saved, why: String| -> String {
        format!(
            "{}: this saved case no longer fits, so it is not run. Mend or delete it: {why}",
            saved.place
        )
    };
    let mut fitting: Vec<(Found, Saved)> = Vec::new();
    for mut saved in saved {
        match recall(job, &mut saved) {
            Ok(found) => fitting.push((found, saved)),
            Err(why) => outcome.warnings.push(misfit(&saved, why)),
        }
    }
    for (mut found, mut saved) in fitting {
        let seed: u64 = saved.entry.draws.unwrap_or(job.settings.seed);
        executor.case.draws.set(Draws::Seed(seed));
        let Evaluation { ending, draws, .. } = executor.evaluate_found(&found);
        // What is about to be reported deserves a longer search, as does a proof to shrink.
        let wants_proof: bool = match ending {
            Ending::Failed(_) | Ending::Error(_) => {
                saved.doubt.is_some() || saved.entry.stage == Stage::Unshrunk && !found.can_shrink()
            }
            _ => false,
        };
        if wants_proof {
            match job.prove(&found, Effort::Thorough) {
                Ok(Recalled::Fits(proved)) => (found, saved.doubt) = (*proved, None),
                Ok(Recalled::Misfit(why)) if saved.doubt.is_some() => {
                    outcome.warnings.push(misfit(&saved, why));
                    continue;
                }
                Ok(Recalled::Misfit(_)) => {}
                Err(why) => saved.doubt = saved.doubt.and(Some(why)),
            }
        }
        let is_discarded: bool = matches!(ending, Ending::Discarded | Ending::OutOfFuel);
        outcome.replayed += if is_discarded { 0 } else { 1 };
        match ending {
            Ending::Passed => {}
            Ending::Discarded | Ending::OutOfFuel => outcome.warnings.push(format!(
                "{}: this saved case was discarded, so it tests nothing. Mend or delete it",
                saved.place
            )),
            Ending::Failed(cause) => {
                return Ok(Some((
                    Failure {
                        found,
                        cause,
                        draws,
                    },
                    saved,
                )));
            }
            Ending::Error(error) => {
                return Err(job.error_on(
                    &found,
                    format!("{error}\nThe case is the one saved at {}.", saved.place),
                ));
            }
        }
    }
    Ok(None)
}

/// The case, with a proof unless `saved` gets a doubt. An error says what refutes it.
pub(super) fn recall(job: &Job<'_>, saved: &mut Saved) -> Result<Found, String> {
    let texts: Vec<&str> = arrange(job.property.arguments, &saved.entry.arguments)?;
    let values: Found = job.prepared.read(&texts)?;
    // A saved proof is only a hint: the rules may have changed under it.
    let hinted = || values.prove_by(saved.entry.proof.as_ref()?, job.settings.fuel);
    if let Ok(Some(found)) = panics::guard(panics::SEARCH, hinted) {
        return Ok(found);
    }
    match job.prove(&values, Effort::Quick) {
        Ok(Recalled::Fits(found)) => Ok(*found),
        Ok(Recalled::Misfit(why)) => Err(why),
        Err(why) => {
            saved.doubt = Some(why);
            Ok(values)
        }
    }
}

/// Matches saved values to parameters by name, and those left over in order, so that a case
/// outlives the reordering or renaming of arguments.
fn arrange<'a>(parameters: &[&str], arguments: &'a Arguments) -> Result<Vec<&'a str>, String> {
    let mut unmatched = arguments
        .iter()
        .filter(|(name, _)| !parameters.contains(&name.as_str()));
    parameters
        .iter()
        .map(|parameter| {
            arguments
                .iter()
                .find(|(name, _)| name == parameter)
                .or_else(|| unmatched.next())
        })
        .map(|argument| argument.map(|(_, value)| value.as_str()))
        .collect::<Option<Vec<&str>>>()
        .filter(|values| values.len() == arguments.len())
        .ok_or_else(|| {
            let names: Vec<&str> = arguments.iter().map(|(name, _)| name.as_str()).collect();
            format!(
                "it has values for ({}), but the property takes ({})",
                names.join(", "),
                parameters.join(", ")
            )
        })
}

#[cfg(test)]
mod tests {
    use super::arrange;

    #[test]
    fn values_follow_their_names_and_then_their_order() {
        let saved = vec![("a".into(), "1".into()), ("b".into(), "2".into())];
        assert_eq!(arrange(&["b", "a"], &saved).unwrap(), ["2", "1"]);
        assert_eq!(arrange(&["x", "y"], &saved).unwrap(), ["1", "2"]);
        assert_eq!(arrange(&["x", "a"], &saved).unwrap(), ["2", "1"]);
        assert!(arrange(&["a"], &saved).is_err());
        assert!(arrange(&["a", "b", "c"], &saved).is_err());
    }
}
