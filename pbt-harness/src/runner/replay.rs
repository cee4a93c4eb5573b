//! The saved cases, which run before the search.

use pbt_core::run::{Found, Recalled};

use super::body::{self, Ending};
use super::job::{Failure, Job};
use super::outcome::{Outcome, RunError};
use super::panics;
use crate::context::Case;
use crate::regressions::{Arguments, Entry};

/// A saved case, and the file and line that it is on.
pub(super) struct Saved {
    pub(super) place: String,
    pub(super) entry: Entry,
}

/// Runs each case that still fits, up to the first that fails.
pub(super) fn replay(
    job: &Job<'_>,
    case: &Case,
    saved: Vec<Saved>,
    outcome: &mut Outcome,
) -> Result<Option<(Failure, Saved)>, RunError> {
    let mut fitting: Vec<(Found, Saved)> = Vec::new();
    for saved in saved {
        match recall(job, &saved.entry.arguments) {
            Ok(found) => fitting.push((found, saved)),
            Err(why) => outcome.warnings.push(format!(
                "{}: this saved case no longer fits, so it is kept but not run: {why}",
                saved.place
            )),
        }
    }
    for (found, saved) in fitting {
        outcome.replayed += 1;
        match found
            .with_outputs(|outputs| body::evaluate(job.property, case, outputs))
            .ending
        {
            Ending::Passed | Ending::Discarded | Ending::OutOfFuel => {}
            Ending::Failed(cause) => {
                return Ok(Some((
                    Failure {
                        found,
                        cause,
                        position: None,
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

fn recall(job: &Job<'_>, arguments: &Arguments) -> Result<Found, String> {
    let values: Vec<&str> = arrange(job.property.arguments, arguments)?;
    match panics::guard(panics::SEARCH, || {
        job.prepared.recall(&values, job.settings.fuel)
    })? {
        Ok(Recalled::Fits(found)) => Ok(*found),
        Ok(Recalled::Misfit(why)) => Err(why),
        Err(error) => Err(error.to_string()),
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
