//! The table for ETNA: large random failures, shrunk, beside the least that exhaustive search finds.

use std::collections::BTreeMap;
use std::sync::Mutex;
use std::time::Duration;

use pbt_benches::table::Table;
use pbt_benches::workloads::{ETNA, Task};
use pbt_harness::__private::{Outcome, Overrides};

use crate::{Options, Score, Suite, mean};

const SEEDS: u64 = 5;

/// Each number of steps in turn, so the first failure is one of the smallest.
const EXHAUSTIVE: &str = "deepen n 1..=60 (sze n 0)";
const EXHAUSTIVE_CASES: u64 = 500_000;
/// Certificates and their cases. The second is for bugs that very large inputs seldom show.
const RANDOM: [(&str, u64); 2] = [("sized 100..=200", 1_000), ("sized 30..=60", 20_000)];

#[derive(Default)]
struct Tally {
    tasks: u64,
    /// The tasks that exhaustive search solves.
    solved: u64,
    /// Their runs that find no failure, and those that find one.
    fruitless: u64,
    shrunk: u64,
    /// Those that end no larger than exhaustive search does.
    minimal: u64,
    nodes: u64,
    evaluations: u64,
}

/// The least nodes of each task, which take long to find and are the same for every pass.
static LEAST: Mutex<BTreeMap<String, Option<usize>>> = Mutex::new(BTreeMap::new());

pub(crate) fn score(options: &Options) -> Score {
    let mut all: Tally = Tally::default();
    let tasks = ETNA.iter().flat_map(|workload| workload.tasks());
    for task in tasks.filter(|task| options.selects(Suite::Etna, &task.name())) {
        measure(&task, options, &mut [&mut all]);
    }
    Score {
        runs: all.shrunk,
        smallest: all.minimal,
        evaluations: all.evaluations,
    }
}

pub(crate) fn table(options: &Options) -> Option<Table> {
    let mut table: Table = Table::new([
        "workload",
        "tasks",
        "solved exhaustively",
        "no failure",
        "shrunk",
        "no larger",
        "mean nodes",
        "mean evaluations",
    ]);
    let mut all: Tally = Tally::default();
    for workload in ETNA {
        let mut own: Tally = Tally::default();
        for task in workload
            .tasks()
            .filter(|task| options.selects(Suite::Etna, &task.name()))
        {
            measure(&task, options, &mut [&mut own, &mut all]);
        }
        if own.tasks > 0 {
            table.row(own.cells(workload.name));
        }
    }
    table.row(all.cells("all"));
    (all.tasks > 0).then_some(table)
}

fn measure(task: &Task, options: &Options, tallies: &mut [&mut Tally]) {
    let least: Option<usize> = *(LEAST.lock().unwrap().entry(task.name()))
        .or_insert_with(|| task.least_tree_nodes().or_else(|| first_enumerated(task)));
    for tally in &mut *tallies {
        tally.tasks += 1;
        tally.solved += u64::from(least.is_some());
    }
    let Some(least) = least else { return };
    for seed in 0..options.seeds.unwrap_or(SEEDS) {
        let failure: Option<Outcome> = (RANDOM.iter())
            .map(|&(certificate, cases)| task.run(&searching(certificate, cases, seed)))
            .find(|outcome| outcome.counterexample().is_some());
        let Some(shrunk) = failure.as_ref().and_then(Outcome::counterexample) else {
            tallies.iter_mut().for_each(|tally| tally.fruitless += 1);
            continue;
        };
        let nodes: usize = task.nodes(&shrunk.values);
        if options.misses && nodes > least {
            eprintln!(
                "{}, seed {seed}: {nodes} nodes, not {least}: {}",
                task.name(),
                shrunk.values.join(", ")
            );
        }
        for tally in &mut *tallies {
            tally.shrunk += 1;
            tally.minimal += u64::from(nodes <= least);
            tally.nodes += nodes as u64;
            tally.evaluations += shrunk.shrink_evaluations;
        }
    }
}

/// The nodes of the first counterexample that the library's own exhaustive search finds.
fn first_enumerated(task: &Task) -> Option<usize> {
    let unshrunk: Outcome = task.run(&Overrides {
        shrink_time: Some(Duration::ZERO),
        ..searching(EXHAUSTIVE, EXHAUSTIVE_CASES, 0)
    });
    Some(task.nodes(&unshrunk.counterexample()?.values))
}

fn searching(certificate: &str, cases: u64, seed: u64) -> Overrides {
    Overrides {
        cert: Some(certificate.to_owned()),
        cases: Some(cases),
        seed: Some(seed),
        ..Overrides::default()
    }
}

impl Tally {
    fn cells(&self, name: &str) -> Vec<String> {
        let counts: [u64; 4] = [self.tasks, self.solved, self.fruitless, self.shrunk];
        let mut cells: Vec<String> = vec![name.to_owned()];
        cells.extend(counts.map(|count| count.to_string()));
        cells.push(format!("{}%", mean(100 * self.minimal, self.shrunk)));
        cells.extend([self.nodes, self.evaluations].map(|total| mean(total, self.shrunk)));
        cells
    }
}
