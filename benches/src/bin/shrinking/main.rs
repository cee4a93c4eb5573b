//! Prints how small counterexamples get, and at what cost: on the Shrinking Challenge, and on ETNA.

mod challenge;
mod etna;

use std::process::ExitCode;

const USAGE: &str =
    "usage: shrinking [challenge | etna] [--seeds N] [--no-proptest] [--misses] [WORD]...
Runs the tests whose names, such as `bound5` or `RBT swap_cd insert_valid`, contain every WORD.
--misses prints each run that does not end at the minimum.";

#[derive(Default)]
struct Options {
    only: Option<Suite>,
    seeds: Option<u64>,
    no_proptest: bool,
    misses: bool,
    words: Vec<String>,
}

#[derive(Clone, Copy, PartialEq)]
enum Suite {
    Challenge,
    Etna,
}

impl Options {
    fn parse(mut arguments: impl Iterator<Item = String>) -> Option<Self> {
        let mut options: Self = Self::default();
        while let Some(argument) = arguments.next() {
            match argument.as_str() {
                "challenge" => options.only = Some(Suite::Challenge),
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
    let tables = [challenge::table, etna::table]
        .into_iter()
        .filter_map(|table| table(&options));
    if tables.inspect(|table| println!("{table}")).count() == 0 {
        eprintln!("no test has such a name\n{USAGE}");
        return ExitCode::from(2);
    }
    ExitCode::SUCCESS
}
