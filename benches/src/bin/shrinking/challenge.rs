//! The table for the Shrinking Challenge.

use pbt_benches::challenge::{CHALLENGES, Challenge, Ending};
use pbt_benches::table::Table;

use crate::{Options, Score, Suite, mean};

const SEEDS: u64 = 100;

pub(crate) fn score(options: &Options) -> Score {
    let mut score: Score = Score::default();
    for challenge in (CHALLENGES.iter()).filter(|it| options.selects(Suite::Challenge, it.name)) {
        for ending in (0..options.seeds.unwrap_or(SEEDS)).filter_map(|seed| challenge.run(seed)) {
            score.add(
                (challenge.is_smallest)(&ending.counterexample),
                ending.evaluations,
            );
        }
    }
    score
}

pub(crate) fn table(options: &Options) -> Option<Table> {
    let mut challenges: Vec<&Challenge> = CHALLENGES.to_vec();
    challenges.retain(|challenge| options.selects(Suite::Challenge, challenge.name));
    challenges.first()?;
    let mut table: Table = Table::new([
        "test",
        "smallest",
        "mean",
        "Hypothesis",
        "best other",
        "proptest smallest",
        "proptest mean",
    ]);
    let seeds = 0..options.seeds.unwrap_or(SEEDS);
    for challenge in challenges {
        let ours: Vec<Option<Ending>> = seeds.clone().map(|seed| challenge.run(seed)).collect();
        for (seed, ending) in ours.iter().enumerate().filter(|_| options.misses) {
            let text: &str = ending
                .as_ref()
                .map_or("no failure found", |ending| &ending.counterexample);
            if !(challenge.is_smallest)(text) {
                eprintln!("{}, seed {seed}: {text}", challenge.name);
            }
        }
        let peer_seeds = seeds.clone().filter(|_| !options.no_proptest);
        let theirs: Vec<Option<Ending>> = peer_seeds
            .map(|seed| challenge.run_proptest(seed))
            .collect();
        let (other, other_mean): (&str, f64) = challenge.best_other;
        let published: [String; 2] = [
            challenge
                .hypothesis
                .map_or("-".to_owned(), |mean| format!("{mean:.1}")),
            format!("{other_mean:.1} ({other})"),
        ];
        let cells: [[String; 2]; 3] = [
            summary(challenge, &ours),
            published,
            summary(challenge, &theirs),
        ];
        table.row(
            [challenge.name.to_owned()]
                .iter()
                .chain(cells.as_flattened()),
        );
    }
    Some(table)
}

/// The runs that end at an expected result, and the mean evaluations of those that find a failure.
fn summary(challenge: &Challenge, runs: &[Option<Ending>]) -> [String; 2] {
    let endings = || runs.iter().flatten();
    let smallest = endings().filter(|ending| (challenge.is_smallest)(&ending.counterexample));
    [
        format!("{}/{}", smallest.count(), runs.len()),
        mean(
            endings().map(|ending| ending.evaluations).sum(),
            endings().count() as u64,
        ),
    ]
}
