//! A property as a test: settings from the environment, files in the package, pass or fail.

use std::io;
use std::path::{Path, PathBuf};

use super::console::{self, Console};
use super::overflow;
use crate::paths;
use crate::property::Property;
use crate::regressions::Store;
use crate::report::{self, Pointers, Style, notices};
use crate::runner::{self, Notice, Outcome, Surroundings, Verdict};
use crate::settings::{Overrides, environment};
use crate::system::LastWords;

/// Runs the property. `Ok` has what a passing test may show, and `Err` what a failing one must.
pub(super) fn run(property: &'static Property, console: Console) -> Result<String, String> {
    let outcome: Outcome =
        outcome(property, console).unwrap_or_else(|fault| Outcome::unstarted(property, 0, fault));
    let aside: Style = console.style(&io::stderr());
    let has_passed: bool = matches!(outcome.verdict, Verdict::Passed(_));
    let mut notice: String = if has_passed && outcome.has_warnings() {
        // The test runner may have begun a line.
        format!("\n{}", outcome.render_warnings(aside))
    } else {
        String::new()
    };
    let statistics: Option<String> = outcome.render_statistics(aside);
    if let Some(statistics) = &statistics {
        notice += &format!(
            "\n{statistics}{}\n",
            if has_passed {
                outcome.report()
            } else {
                String::new()
            }
        );
    }
    console::announce(&notice);

    let style: Style = console.style(&io::stdout());
    match judge(&outcome) {
        Ok(()) if has_passed && statistics.is_some() => Ok(String::new()),
        Ok(()) => Ok(outcome.render(style, &Pointers::default()).text),
        Err(unmet) => {
            let unmet: String = unmet
                .map(|text| report::unmet_expectation(style, &text))
                .unwrap_or_default();
            Err(unmet + &failure(&outcome, style))
        }
    }
}

/// The report of a test that fails. What is too long for it goes to files.
pub(super) fn failure(outcome: &Outcome, style: Style) -> String {
    let mut pointers: Pointers = Pointers {
        command: Some(command(outcome.property, None)),
        ..Pointers::default()
    };
    overflow::write(outcome, &mut pointers);
    outcome.render(style, &pointers).text
}

fn outcome(property: &'static Property, console: Console) -> Result<Outcome, String> {
    let overrides: Overrides = environment::overrides()?;
    let root: PathBuf = paths::package_root(&property.origin);
    let stem: String = paths::stem(property);
    let should_hold: bool = property.should_fail.is_none();
    let seed: u64 = overrides.seed_for(property, environment::fresh_seed(&property.path()));
    let again = move |isolation| format!("PBT_SEED={seed} {}", command(property, isolation));
    let _last_words: LastWords = LastWords::leave(
        property.key(),
        notices::crash(property, &again(Some("PBT_ISOLATE=1"))),
    );
    let notify = move |notice: Notice<'_>| match notice {
        Notice::SlowCase => {
            let again: String = again(Some("PBT_ISOLATE=1 PBT_TIMEOUT=5s"));
            console::announce(&notices::slow_case(property, &again));
        }
        Notice::Failed {
            delay,
            values,
            cause,
            saved_in,
        } if should_hold => {
            console::announce(&notices::failed(
                property,
                delay,
                values,
                cause,
                saved_in,
                &again(None),
            ));
        }
        Notice::Failed { .. } => {}
    };
    let surroundings: Surroundings = Surroundings {
        store: should_hold.then(|| Store::new(&root, &stem, property.test_name())),
        saving: environment::persist()?,
        observations: overrides
            .stats
            .then(|| observations_file(&root, &stem, &overrides)),
        progress: console::progress(),
        final_run: should_hold.then(|| console.final_run_marker()),
        notify: Some(Box::new(notify)),
    };
    Ok(runner::run(property, &overrides, seed, &surroundings))
}

/// In a folder that Tyche watches unless told otherwise.
fn observations_file(root: &Path, stem: &str, overrides: &Overrides) -> PathBuf {
    let shard: String = overrides
        .shard
        .map(|shard| format!("-{}-of-{}", shard.number, shard.of))
        .unwrap_or_default();
    root.join(".quickcheck")
        .join("observations")
        .join(format!("{stem}{shard}.jsonl"))
}

/// Whether the test passes. `Err(Some(..))` says how it fell short of its `#[should_panic]`.
pub(super) fn judge(outcome: &Outcome) -> Result<(), Option<String>> {
    let name: &str = outcome.property.name;
    match (&outcome.verdict, outcome.property.should_fail) {
        (Verdict::Passed(_), None) => Ok(()),
        (Verdict::Error(_), None) | (Verdict::Counterexample(_), None) => Err(None),
        (Verdict::Error(_), Some(_)) => Err(Some(format!(
            "{name} is marked `#[should_panic]`, but an error of the run is not a counterexample"
        ))),
        (Verdict::Passed(_), Some(_)) => Err(Some(format!(
            "{name} ({}) is marked `#[should_panic]`, but no counterexample was found (PBT_SEED={})",
            outcome.property.place, outcome.seed
        ))),
        (Verdict::Counterexample(_), Some(expected)) if outcome.mentions(expected) => Ok(()),
        (Verdict::Counterexample(_), Some(expected)) => Err(Some(format!(
            "{name} has a counterexample, but what its report says of the case and its failure lacks the expected text {expected:?}"
        ))),
    }
}

/// `isolation` stands in place of what the environment says about that.
fn command(property: &Property, isolation: Option<&str>) -> String {
    let mut words: Vec<String> = environment::assignments(&environment::CHOOSING);
    match isolation {
        Some(isolation) => words.push(isolation.to_owned()),
        None => words.extend(environment::assignments(&environment::ISOLATING)),
    }
    words.push(format!(
        "cargo test {}",
        environment::shell_word(&property.test_name())
    ));
    if property.ignored.is_some() {
        words.push("-- --ignored".to_owned());
    }
    words.join(" ")
}
