//! Prints how soon this library and proptest find the bugs of ETNA and of the Redex benchmark.

use std::process::ExitCode;
use std::time::Duration;

use pbt_benches::table::Table;
use pbt_benches::workloads::strategies::{Hunt, Hunted, Style};
use pbt_benches::workloads::{Mutant, Task, WORKLOADS};
use pbt_benches::{heuristics, median};
use pbt_harness::__private::{Outcome, Overrides, Verdict};

const USAGE: &str =
    "usage: bugs [--seeds N] [--limit SECONDS] [--no-proptest] [--heuristics] [WORD]...
Runs the tasks whose names, such as `RBT swap_cd insert_valid`, contain every WORD.
--heuristics counts the default runs that find their bug, with each heuristic off in turn.";

/// The times by which solved tasks are counted, besides the limit.
const MARKS: [Duration; 3] = [
    Duration::from_millis(1),
    Duration::from_millis(10),
    Duration::from_millis(100),
];

struct Options {
    seeds: u64,
    limit: Duration,
    tools: &'static [Tool],
    tries_heuristics: bool,
    words: Vec<String>,
}

#[derive(Clone, Copy)]
enum Tool {
    Rules,
    Proptest(Style),
}

/// What one task took.
struct Row {
    task: Task,
    /// For each tool, the median time and cases to failure, unless that time is over the limit.
    medians: Vec<Option<(Duration, u64)>>,
    /// The seeds with which a run with no options finds the bug.
    by_default: u64,
}

impl Options {
    fn parse(mut arguments: impl Iterator<Item = String>) -> Option<Self> {
        let mut options: Self = Self {
            seeds: 10,
            limit: Duration::from_millis(250),
            tools: &[
                Tool::Rules,
                Tool::Proptest(Style::Derived),
                Tool::Proptest(Style::Written),
            ],
            tries_heuristics: false,
            words: Vec::new(),
        };
        while let Some(argument) = arguments.next() {
            match argument.as_str() {
                "--seeds" => options.seeds = arguments.next()?.parse().ok().filter(|&n| n > 0)?,
                "--limit" => {
                    options.limit =
                        Duration::try_from_secs_f64(arguments.next()?.parse().ok()?).ok()?
                }
                "--no-proptest" => options.tools = &[Tool::Rules],
                "--heuristics" => options.tries_heuristics = true,
                flag if flag.starts_with('-') => return None,
                _ => options.words.push(argument),
            }
        }
        Some(options)
    }

    fn selects(&self, task: &Task) -> bool {
        self.words.iter().all(|word| task.name().contains(word))
    }
}

impl Tool {
    fn name(self) -> &'static str {
        match self {
            Self::Rules => "rules",
            Self::Proptest(Style::Derived) => "derived",
            Self::Proptest(Style::Written) => "written",
        }
    }

    fn hunt(self, task: &Task, seed: u64, limit: Duration) -> Result<Hunted, String> {
        match self {
            Self::Rules => run(task, seed, Some(limit)),
            Self::Proptest(style) => Ok(task.run_proptest(&Hunt { style, seed, limit })),
        }
    }
}

/// With a time there is no cap on cases; with none, the default cap holds.
fn run(task: &Task, seed: u64, time: Option<Duration>) -> Result<Hunted, String> {
    let outcome: Outcome = task.run(&Overrides {
        seed: Some(seed),
        time,
        shrink_time: Some(Duration::ZERO),
        ..Overrides::default()
    });
    match &outcome.verdict {
        Verdict::Error(error) => Err(format!("{}, seed {seed}: {}", task.name(), error.message)),
        verdict => Ok(Hunted {
            failed: matches!(verdict, Verdict::Counterexample(_)),
            time: outcome.search_time,
            cases: outcome.counts.cases,
        }),
    }
}

fn medians(task: &Task, tool: Tool, options: &Options) -> Result<Option<(Duration, u64)>, String> {
    let (mut times, mut cases, mut misses): (Vec<Duration>, Vec<u64>, u64) = Default::default();
    for seed in 1..=options.seeds {
        let hunted: Hunted = tool.hunt(task, seed, options.limit)?;
        let solved: bool = hunted.failed && hunted.time <= options.limit;
        times.push(if solved { hunted.time } else { Duration::MAX });
        cases.push(if solved { hunted.cases } else { u64::MAX });
        misses += u64::from(!solved);
        if 2 * misses >= options.seeds {
            return Ok(None);
        }
    }
    Ok(median(&times).zip(median(&cases)))
}

fn measure(task: Task, options: &Options) -> Result<Row, String> {
    let by_tool = options
        .tools
        .iter()
        .map(|&tool| medians(&task, tool, options));
    let defaults = (1..=options.seeds).map(|seed| Ok(u64::from(run(&task, seed, None)?.failed)));
    Ok(Row {
        task,
        medians: by_tool.collect::<Result<_, String>>()?,
        by_default: defaults.sum::<Result<u64, String>>()?,
    })
}

fn milliseconds(time: Duration) -> String {
    format!("{:.2}", time.as_secs_f64() * 1e3)
}

fn task_table(rows: &[Row], options: &Options) -> Table {
    let mut header: Vec<String> = vec!["task".to_owned(), "1,000 cases".to_owned()];
    for tool in options.tools {
        header.extend([format!("{} ms", tool.name()), "cases".to_owned()]);
    }
    let mut table: Table = Table::new(header);
    for row in rows {
        let mut cells: Vec<String> = vec![
            row.task.name(),
            format!("{}/{}", row.by_default, options.seeds),
        ];
        cells.extend(row.medians.iter().flat_map(|medians| match medians {
            Some((time, cases)) => [milliseconds(*time), cases.to_string()],
            None => ["-"; 2].map(str::to_owned),
        }));
        table.row(cells);
    }
    table
}

fn summary_table(rows: &[Row], options: &Options) -> Table {
    let marks = MARKS.into_iter().filter(|&mark| mark < options.limit);
    let marks: Vec<Duration> = marks.chain([options.limit]).collect();
    let mut header: Vec<String> = vec!["workload, generator".to_owned(), "tasks".to_owned()];
    header.extend(marks.iter().map(|mark| format!("in {mark:?}")));
    header.extend(["slowest, ms", "in 1,000 cases"].map(str::to_owned));
    let mut table: Table = Table::new(header);
    for rows in rows.chunk_by(|a, b| a.task.workload.name == b.task.workload.name) {
        for (column, tool) in options.tools.iter().enumerate() {
            let solved = || rows.iter().filter_map(|row| row.medians[column]);
            let name: String = format!("{}, {}", rows[0].task.workload.name, tool.name());
            let mut cells: Vec<String> = vec![name, rows.len().to_string()];
            let within = |mark: &Duration| solved().filter(|(time, _)| time <= mark).count();
            cells.extend(marks.iter().map(|mark| within(mark).to_string()));
            let slowest: Option<(Duration, u64)> =
                solved().max().filter(|_| solved().count() == rows.len());
            cells.push(slowest.map_or("-".to_owned(), |(time, _)| milliseconds(time)));
            let in_thousand: usize = match tool {
                Tool::Rules => rows
                    .iter()
                    .filter(|row| 2 * row.by_default > options.seeds)
                    .count(),
                Tool::Proptest(_) => solved().filter(|&(_, cases)| cases <= 1_000).count(),
            };
            cells.push(in_thousand.to_string());
            table.row(cells);
        }
    }
    table
}

/// Fails if a property fails with no bug.
fn correct_table(options: &Options) -> Result<Table, String> {
    let mut header: Vec<String> = vec!["no bug".to_owned(), "properties passed".to_owned()];
    header.extend(
        options
            .tools
            .iter()
            .map(|tool| format!("{} cases", tool.name())),
    );
    let mut table: Table = Table::new(header);
    for workload in WORKLOADS {
        let tasks: Vec<Task> = workload
            .with(Mutant::Correct)
            .filter(|task| options.selects(task))
            .collect();
        let mut cells: Vec<String> = vec![workload.name.to_owned(), tasks.len().to_string()];
        for tool in options.tools {
            let mut cases: u64 = 0;
            for task in &tasks {
                let hunted: Hunted = tool.hunt(task, 1, options.limit)?;
                if hunted.failed {
                    return Err(format!("{} fails under `{}`", task.name(), tool.name()));
                }
                cases += hunted.cases;
            }
            cells.push(cases.to_string());
        }
        if !tasks.is_empty() {
            table.row(cells);
        }
    }
    Ok(table)
}

/// An error of a run finds nothing.
fn heuristics_table(tasks: &[Task], options: &Options) -> Table {
    let groups = || tasks.chunk_by(|a, b| a.workload.name == b.workload.name);
    let names: Vec<&str> = groups().map(|tasks| tasks[0].workload.name).collect();
    heuristics::table(&names, || {
        let found = |tasks: &[Task]| {
            let runs =
                (tasks.iter()).flat_map(|task| (1..=options.seeds).map(|it| run(task, it, None)));
            let found: usize = runs.flatten().filter(|hunted| hunted.failed).count();
            format!("{found}/{}", tasks.len() as u64 * options.seeds)
        };
        groups().map(found).collect()
    })
}

fn report() -> Result<(), String> {
    let options: Options = Options::parse(std::env::args().skip(1)).ok_or(USAGE)?;
    let every = WORKLOADS
        .iter()
        .flat_map(|workload| workload.tasks().chain(workload.with(Mutant::Correct)));
    let mut tasks: Vec<Task> = every.filter(|task| options.selects(task)).collect();
    if tasks.is_empty() {
        return Err(format!(
            "no task has all of {:?} in its name",
            options.words
        ));
    }
    if cfg!(debug_assertions) {
        eprintln!("warning: without --release, the times say little");
    }
    tasks.retain(|task| task.mutant != Mutant::Correct);
    eprintln!(
        "running {} tasks with {} seeds each",
        tasks.len(),
        options.seeds
    );
    if options.tries_heuristics {
        print!("{}", heuristics_table(&tasks, &options));
        return Ok(());
    }
    let rows = tasks.into_iter().map(|task| measure(task, &options));
    let rows: Vec<Row> = rows.collect::<Result<_, String>>()?;
    println!(
        "{}\n{}",
        task_table(&rows, &options),
        summary_table(&rows, &options)
    );
    print!("{}", correct_table(&options)?);
    Ok(())
}

fn main() -> ExitCode {
    match report() {
        Ok(()) => ExitCode::SUCCESS,
        Err(message) => {
            eprintln!("{message}");
            ExitCode::FAILURE
        }
    }
}
