//! Prints how often a default run refutes claims that are false of ordinary inputs, beside proptest.

mod claim;
mod lists;
mod relations;
mod scalars;
mod scripts;
mod sizes;

use std::process::ExitCode;

use pbt_benches::heuristics;
use pbt_benches::table::Table;

use claim::Claim;

const USAGE: &str = "usage: reach [--heuristics] [WORD]...
Runs the claims whose names contain every WORD.
--heuristics runs them on fewer seeds, with each heuristic off in turn.";
const SEEDS: u64 = 20;
const HEURISTIC_SEEDS: u64 = 5;

fn main() -> ExitCode {
    let (flags, words): (Vec<String>, Vec<String>) =
        (std::env::args().skip(1)).partition(|it| it == "--heuristics");
    let groups: [&[Claim]; 4] = [
        sizes::CLAIMS,
        relations::CLAIMS,
        scripts::CLAIMS,
        scalars::CLAIMS,
    ];
    let mut claims: Vec<&Claim> = groups.into_iter().flatten().collect();
    claims.retain(|claim| words.iter().all(|word| claim.name.contains(word)));
    if claims.is_empty() {
        eprintln!("no claim has such a name\n{USAGE}");
        return ExitCode::from(2);
    }
    if !flags.is_empty() {
        let refuted = |claim: &&Claim| {
            (1..=HEURISTIC_SEEDS)
                .filter(|&it| claim.is_refuted(it))
                .count()
        };
        let runs: u64 = HEURISTIC_SEEDS * claims.len() as u64;
        let measure = || {
            vec![format!(
                "{}/{runs}",
                claims.iter().map(refuted).sum::<usize>()
            )]
        };
        print!("{}", heuristics::table(&["refuted"], measure));
        return ExitCode::SUCCESS;
    }
    let mut table: Table = Table::new(["claim", "rules", "proptest"]);
    let mut add_row = |name: &str, refuted: [usize; 2], runs: u64| {
        let [ours, theirs]: [String; 2] = refuted.map(|count| format!("{count}/{runs}"));
        table.row([name, &ours, &theirs]);
    };
    let mut totals: [usize; 2] = [0; 2];
    for claim in &claims {
        let seeds = || 1..=SEEDS;
        let refuted: [usize; 2] = [
            seeds().filter(|&seed| claim.is_refuted(seed)).count(),
            seeds().filter(|&seed| (claim.by_proptest)(seed)).count(),
        ];
        add_row(claim.name, refuted, SEEDS);
        totals = [totals[0] + refuted[0], totals[1] + refuted[1]];
    }
    add_row("all", totals, SEEDS * claims.len() as u64);
    println!("{table}");
    ExitCode::SUCCESS
}
