//! Bugs that were reported in published crates. `docs/evidence.md` has the method and the results.
//!
//! The packages `old` and `fixed` both build this program, each with its own versions of the crates.

mod collections;
mod law;
mod numbers;
mod ranges;
#[path = "../../src/table.rs"]
mod table;
mod text;

use std::process::ExitCode;

use law::Law;
use table::Table;

const USAGE: &str = "arguments: [SEEDS] [a word of the property's name]";

/// proptest's default, and as many as this library runs.
const PROPTEST_CASES: [u32; 2] = [256, 1_000];

fn run(seeds: u64, word: &str) -> Result<(), String> {
    let all = [collections::LAWS, numbers::LAWS, ranges::LAWS, text::LAWS].into_iter();
    let laws: Vec<&Law> = all
        .flatten()
        .filter(|law| law.name.contains(word))
        .collect();
    if laws.is_empty() {
        return Err(format!("no property has `{word}` in its name"));
    }
    let mut table: Table = Table::new(["property", "rules", "proptest", "proptest, 1,000 cases"]);
    let mut failures: usize = 0;
    for law in laws {
        let mut failing: Vec<u64> = Vec::new();
        for seed in 1..=seeds {
            failing.extend(law.fails(seed)?.then_some(seed));
        }
        if let Some(&seed) = failing.first() {
            println!("{}: {}", law.name, law.shrunk(seed)?);
        }
        let by_proptest: [usize; 2] = PROPTEST_CASES.map(|cases| {
            (1..=seeds)
                .filter(|&seed| (law.fails_in_proptest)(seed, cases))
                .count()
        });
        let counts: [usize; 3] = [failing.len(), by_proptest[0], by_proptest[1]];
        failures += counts.iter().sum::<usize>();
        let cells = counts.map(|count| format!("{count}/{seeds}"));
        table.row([law.name.to_owned()].into_iter().chain(cells));
    }
    println!("\n{table}");
    match (env!("CARGO_PKG_NAME").ends_with("fixed"), failures) {
        (true, 1..) => Err("a property fails on a fixed version".to_owned()),
        (false, 0) => Err("no bug was found".to_owned()),
        _ => Ok(()),
    }
}

fn main() -> ExitCode {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let seeds: Option<u64> = arguments
        .first()
        .map_or(Some(20), |seeds| seeds.parse().ok());
    let result: Result<(), String> = match (seeds, arguments.len()) {
        (Some(seeds @ 1..), ..=2) => run(seeds, arguments.get(1).map_or("", String::as_str)),
        _ => Err(USAGE.to_owned()),
    };
    match result {
        Ok(()) => ExitCode::SUCCESS,
        Err(message) => {
            eprintln!("{message}");
            ExitCode::FAILURE
        }
    }
}
