//! How soon each planted bug is found, and how far it is shrunk.

use std::sync::{Mutex, MutexGuard};
use std::time::Duration;

use cpu_time::ProcessTime;
use pbt_harness::__private::{Outcome, Overrides, Property, Verdict};
use pbt_harness::prelude::*;

use crate::bug::Bug;
use crate::engine::agrees;
use crate::rules::valid;
use crate::syntax::Module;
use crate::table::Table;

/// The processor time in which a bug has to be found.
const LIMIT: Duration = Duration::from_secs(10);
/// The harness reads the wall clock, so it gets this many times its limits on a busy machine.
const SLACK: f64 = 1.25;
const SHRINK_TIME: Duration = Duration::from_secs(10);

struct Trial {
    bug: Option<Bug>,
    first_failure: Option<ProcessTime>,
    /// Of the latest failure. The body runs last on the case that is reported.
    instructions: usize,
}

// Global, since a property runs on a thread of its own.
static TRIAL: Mutex<Trial> = Mutex::new(Trial::of(None));

impl Trial {
    const fn of(bug: Option<Bug>) -> Trial {
        Trial {
            bug,
            first_failure: None,
            instructions: 0,
        }
    }

    fn current() -> MutexGuard<'static, Trial> {
        TRIAL.lock().expect("nothing panics with the lock")
    }
}

#[pbt_property(given = valid(module))]
#[ignore = "`hunt` plants its bug"]
fn the_interpreter_agrees(module: Module, inputs: [i64; 4]) -> bool {
    let bug: Option<Bug> = Trial::current().bug;
    let holds: bool = agrees(&module, inputs, bug);
    if !holds {
        let mut trial: MutexGuard<'_, Trial> = Trial::current();
        trial.first_failure.get_or_insert_with(ProcessTime::now);
        trial.instructions = module.instructions();
    }
    holds
}

/// The time to the first failure and the instructions of the shrunk module, if within the limit.
fn hunt(bug: Bug, seed: u64) -> Result<Option<(Duration, usize)>, String> {
    let property: &Property = Property::find("the_interpreter_agrees")?;
    let mut slack: f64 = SLACK;
    loop {
        *Trial::current() = Trial::of(Some(bug));
        let start: ProcessTime = ProcessTime::now();
        let outcome: Outcome = property.run(&Overrides {
            seed: Some(seed),
            time: Some(LIMIT.mul_f64(slack)),
            shrink_time: Some(SHRINK_TIME.mul_f64(slack)),
            ..Overrides::default()
        });
        let trial: MutexGuard<'_, Trial> = Trial::current();
        match (&outcome.verdict, trial.first_failure) {
            (Verdict::Counterexample(_), Some(failure)) => {
                let time: Duration = failure.duration_since(start);
                return Ok((time <= LIMIT).then_some((time, trial.instructions)));
            }
            (Verdict::Passed(_), _) if start.elapsed() >= LIMIT => return Ok(None),
            (Verdict::Passed(_), _) => slack *= SLACK * LIMIT.div_duration_f64(start.elapsed()),
            _ => return Err(outcome.report()),
        }
    }
}

pub fn run(seeds: u64) -> Result<(), String> {
    let mut table: Table = Table::new(["bug", "found", "median s", "instructions"]);
    for (bug, description) in Bug::ALL {
        let mut found: Vec<(Duration, usize)> = Vec::new();
        for seed in 1..=seeds {
            found.extend(hunt(bug, seed)?);
        }
        eprintln!("{bug:?}: {found:.1?}");
        found.sort_unstable();
        let median: Option<&(Duration, usize)> = found.get(seeds as usize / 2);
        let sizes = || found.iter().map(|&(_, instructions)| instructions);
        table.row([
            description.to_owned(),
            format!("{}/{seeds}", found.len()),
            median.map_or("-".into(), |(time, _)| format!("{:.1}", time.as_secs_f64())),
            match sizes().min().zip(sizes().max()) {
                None => "-".to_owned(),
                Some((least, most)) if least == most => least.to_string(),
                Some((least, most)) => format!("{least} to {most}"),
            },
        ]);
    }
    println!("{table}");
    Ok(())
}

#[pbt_property(given = valid(module), seed = 1, cases = 20_000)]
#[should_panic(expected = "LocalTee(0)")]
fn a_planted_bug_is_found(module: Module, inputs: [i64; 4]) -> bool {
    agrees(&module, inputs, Some(Bug::TeeDoesNotWrite))
}
