//! Prints how small counterexamples get, and at what cost: on the Shrinking Challenge, on everyday
//! data, and on ETNA.

mod challenge;
mod etna;
mod everyday;
mod passes;

use std::iter::Sum;
use std::process::ExitCode;

use pbt_benches::table::Table;
use pbt_core::ablation::{Pass, switch_off_passes};
use pbt_core::shrink;

const USAGE: &str =
    "usage: shrinking [challenge | everyday | etna] [--seeds N] [--no-proptest] [--misses] [--passes] [--without PASS]... [WORD]...
Runs the tests whose names, such as `bound5` or `RBT swap_cd insert_valid`, contain every WORD.
--misses prints each run that does not end at the minimum.
--passes shows what each shrinking pass is worth, by running the tests without it.
--without switches one off, by its name in that table.";

#[derive(Default)]
struct Options {
    only: Option<Suite>,
    seeds: Option<u64>,
    no_proptest: bool,
    misses: bool,
    passes: bool,
    without: Vec<Pass>,
    words: Vec<String>,
}

#[derive(Clone, Copy, PartialEq)]
enum Suite {
    Challenge,
    Everyday,
    Etna,
}

/// Of the runs that found a failure: those that ended at the minimum, and the cost of them all.
#[derive(Clone, Copy, Default)]
struct Score {
    runs: u64,
    smallest: u64,
    evaluations: u64,
}

impl Score {
    fn add(&mut self, is_smallest: bool, evaluations: u64) {
        self.runs += 1;
        self.smallest += u64::from(is_smallest);
        self.evaluations += evaluations;
    }
}

impl Sum for Score {
    fn sum<I: Iterator<Item = Self>>(scores: I) -> Self {
        scores.fold(Self::default(), |all, score| Self {
            runs: all.runs + score.runs,
            smallest: all.smallest + score.smallest,
            evaluations: all.evaluations + score.evaluations,
        })
    }
}

impl Options {
    fn parse(mut arguments: impl Iterator<Item = String>) -> Option<Self> {
        let mut options: Self = Self::default();
        while let Some(argument) = arguments.next() {
            match argument.as_str() {
                "challenge" => options.only = Some(Suite::Challenge),
                "everyday" => options.only = Some(Suite::Everyday),
                "--passes" => options.passes = true,
                "--without" => {
                    let name: String = arguments.next()?;
                    options
                        .without
                        .push(shrink::passes().find(|pass| format!("{pass:?}") == name)?);
                }
                "etna" => options.only = Some(Suite::Etna),
                "--seeds" => {
                    options.seeds = Some(arguments.next()?.parse().ok().filter(|&n| n > 0)?)
                }
                "--no-proptest" => options.no_proptest = true,
                "--misses" => options.misses = true,
                flag if flag.starts_with('-') => return None,
                _ => options.words.push(argument),
            }
        }
        Some(options)
    }

    fn selects(&self, suite: Suite, name: &str) -> bool {
        self.only.is_none_or(|only| only == suite)
            && self.words.iter().all(|word| name.contains(word))
    }
}

fn mean(total: u64, count: u64) -> String {
    match count {
        0 => "-".to_owned(),
        _ => format!("{:.1}", total as f64 / count as f64),
    }
}

fn main() -> ExitCode {
    let Some(options) = Options::parse(std::env::args().skip(1)) else {
        eprintln!("{USAGE}");
        return ExitCode::from(2);
    };
    switch_off_passes(&options.without);
    let wanted: &[fn(&Options) -> Option<Table>] = match options.passes {
        true => &[passes::table],
        false => &[challenge::table, everyday::table, etna::table],
    };
    let tables = wanted.iter().filter_map(|table| table(&options));
    if tables.inspect(|table| println!("{table}")).count() == 0 {
        eprintln!("no test has such a name\n{USAGE}");
        return ExitCode::from(2);
    }
    ExitCode::SUCCESS
}
