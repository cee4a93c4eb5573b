//! Prints, for each recipe of the manual, how well a default run finds and shrinks a planted bug,
//! and how fast it goes.

use std::process::ExitCode;

use pbt_benches::recipes::{Found, RECIPES, Recipe};
use pbt_benches::table::Table;

const SEEDS: u64 = 20;
const USAGE: &str = "usage: recipes [--misses] [WORD]...
Runs the recipes whose names, such as `foreign_keys`, contain every WORD.
--misses prints each run that does not end at the minimum.";

fn main() -> ExitCode {
    let (flags, words): (Vec<String>, Vec<String>) =
        std::env::args().skip(1).partition(|it| it.starts_with('-'));
    let is_chosen = |recipe: &&Recipe| words.iter().all(|word| recipe.name.contains(word));
    let recipes: Vec<&Recipe> = RECIPES.iter().filter(is_chosen).collect();
    if recipes.is_empty() || flags.iter().any(|flag| flag != "--misses") {
        eprintln!("{USAGE}");
        return ExitCode::from(2);
    }
    let mut table: Table = Table::new(["recipe", "found", "smallest", "cases a second"]);
    for recipe in recipes {
        let (mut found, mut smallest): (u64, u64) = (0, 0);
        for seed in 0..SEEDS {
            let ending: Option<Found> = recipe.hunt(seed);
            found += u64::from(ending.is_some());
            if ending.as_ref().is_some_and(|it| it.is_smallest) {
                smallest += 1;
            } else if !flags.is_empty() {
                let text: &str = ending
                    .as_ref()
                    .map_or("no failure found", |it| &it.counterexample);
                eprintln!("{}, seed {seed}: {text}", recipe.name);
            }
        }
        table.row([
            recipe.name.to_owned(),
            format!("{found}/{SEEDS}"),
            format!("{smallest}/{found}"),
            format!("{:.0}", recipe.rate(SEEDS)),
        ]);
    }
    println!("{table}");
    ExitCode::SUCCESS
}
