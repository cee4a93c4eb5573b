//! The table for everyday data: large failures, and elements that others refer to.

mod properties;

use std::sync::Mutex;
use std::time::{Duration, Instant};

use pbt_benches::table::Table;
use pbt_harness::__private::{Outcome, Overrides, Property};

use crate::{Options, Score, Suite, mean};

const SEEDS: u64 = 3;
const CASES: u64 = 5_000;

/// When the body first failed in the current run.
static FIRST_FAILURE: Mutex<Option<Instant>> = Mutex::new(None);

/// Passes on a body's verdict, and starts the clock at the first failure.
fn timed(holds: bool) -> bool {
    if !holds {
        (FIRST_FAILURE.lock().unwrap()).get_or_insert_with(Instant::now);
    }
    holds
}

/// The runs of one property, and the longest that one took from its first failure to its report.
fn measure(name: &str, smallest: &str, options: &Options) -> (Score, Duration) {
    // Some recipes have the same names.
    let path: String = format!("everyday::properties::{name}");
    let property: &Property = Property::find(&path).expect("each test is a property");
    let (mut score, mut slowest): (Score, Duration) = Default::default();
    for seed in 0..options.seeds.unwrap_or(SEEDS) {
        let outcome: Outcome = property.run(&Overrides {
            seed: Some(seed),
            cases: Some(CASES),
            ..Overrides::default()
        });
        let start: Option<Instant> = FIRST_FAILURE.lock().unwrap().take();
        let (Some(start), Some(shrunk)) = (start, outcome.counterexample()) else {
            continue;
        };
        slowest = slowest.max(start.elapsed());
        let text: String = shrunk.values.join(", ");
        if options.misses && text != smallest {
            eprintln!("{name}, seed {seed}: {text:.400}");
        }
        score.add(text == smallest, shrunk.shrink_evaluations);
    }
    (score, slowest)
}

fn selected(options: &Options) -> impl Iterator<Item = (&'static str, String)> {
    (properties::smallest().into_iter()).filter(|(name, _)| options.selects(Suite::Everyday, name))
}

pub(crate) fn score(options: &Options) -> Score {
    selected(options)
        .map(|(name, smallest)| measure(name, &smallest, options).0)
        .sum()
}

pub(crate) fn table(options: &Options) -> Option<Table> {
    selected(options).next()?;
    let mut table: Table = Table::new(["test", "smallest", "mean evaluations", "slowest, ms"]);
    for (name, smallest) in selected(options) {
        let (score, slowest): (Score, Duration) = measure(name, &smallest, options);
        table.row([
            name.to_owned(),
            format!("{}/{}", score.smallest, score.runs),
            mean(score.evaluations, score.runs),
            slowest.as_millis().to_string(),
        ]);
    }
    Some(table)
}
