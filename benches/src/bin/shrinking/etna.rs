//! The table for ETNA: large random failures, shrunk, beside the least that exhaustive search finds.

use std::time::{Duration, Instant};

use pbt_benches::table::Table;
use pbt_benches::workloads::{ETNA, Task};
use pbt_harness::__private::{Outcome, Overrides};

use crate::{Options, Suite, mean};

const SEEDS: u64 = 5;

/// Each bound on steps in turn, so the first failure is one of the smallest.
const EXHAUSTIVE: &str = "deepen n 1..=60 (sze n 0)";
const EXHAUSTIVE_CASES: u64 = 2_000_000;
const LARGE: &str = "sized 100..=200";
const LARGE_CASES: u64 = 20_000;

#[derive(Clone, Default)]
struct Tally {
    tasks: u64,
    /// The tasks that exhaustive search solves.
    solved: u64,
    /// Their runs that find a failure, and those of them that end no larger.
    runs: u64,
    minimal: u64,
    nodes_before: u64,
    nodes_after: u64,
    evaluations: u64,
    shrinking: Duration,
}

pub(crate) fn table(options: &Options) -> Option<Table> {
    let mut table: Table = Table::new([
        "workload",
        "tasks",
        "solved exhaustively",
        "runs",
        "no larger",
        "nodes before",
        "nodes after",
        "evaluations",
        "ms",
    ]);
    let mut all: Tally = Tally::default();
    for workload in ETNA {
        let mut own: Tally = Tally::default();
        for task in workload
            .tasks()
            .filter(|task| options.selects(Suite::Etna, &task.name()))
        {
            measure(&task, options, [&mut own, &mut all]);
        }
        if own.tasks > 0 {
            table.row(own.cells(workload.name));
        }
    }
    table.row(all.cells("all"));
    (all.tasks > 0).then_some(table)
}

fn measure(task: &Task, options: &Options, mut tallies: [&mut Tally; 2]) {
    let unshrunk = |overrides: &Overrides| {
        let outcome: Outcome = task.run(&Overrides {
            shrink_time: Some(Duration::ZERO),
            ..overrides.clone()
        });
        Some(task.nodes(&outcome.counterexample()?.values))
    };
    let least: Option<usize> = unshrunk(&searching(EXHAUSTIVE, EXHAUSTIVE_CASES, 0));
    for tally in &mut tallies {
        tally.tasks += 1;
        tally.solved += u64::from(least.is_some());
    }
    let Some(least) = least else { return };
    for seed in 0..options.seeds.unwrap_or(SEEDS) {
        let overrides: Overrides = searching(LARGE, LARGE_CASES, seed);
        let Some(before) = unshrunk(&overrides) else {
            continue;
        };
        let start: Instant = Instant::now();
        let outcome: Outcome = task.run(&overrides);
        let shrinking: Duration = start.elapsed().saturating_sub(outcome.search_time);
        let shrunk = outcome
            .counterexample()
            .expect("a seed fails the same each time");
        let after: usize = task.nodes(&shrunk.values);
        if options.misses && after > least {
            eprintln!(
                "{}, seed {seed}: {after} nodes, not {least}: {}",
                task.name(),
                shrunk.values.join(", ")
            );
        }
        for tally in &mut tallies {
            tally.runs += 1;
            tally.minimal += u64::from(after <= least);
            tally.nodes_before += before as u64;
            tally.nodes_after += after as u64;
            tally.evaluations += shrunk.shrink_evaluations;
            tally.shrinking += shrinking;
        }
    }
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
        let counts = [self.tasks, self.solved, self.runs].map(|count| count.to_string());
        let share: String = format!("{}%", mean(100 * self.minimal, self.runs));
        let totals: [u64; 4] = [
            self.nodes_before,
            self.nodes_after,
            self.evaluations,
            self.shrinking.as_millis() as u64,
        ];
        [
            &[name.to_owned()][..],
            &counts,
            &[share],
            &totals.map(|total| mean(total, self.runs)),
        ]
        .concat()
    }
}
