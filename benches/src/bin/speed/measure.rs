//! Running a probe in a process of its own, in this build or another.

use std::fmt;
use std::path::{Path, PathBuf};
use std::process::{Command, Output};
use std::time::{Duration, Instant};

pub const PROBE_FLAG: &str = "--probe";

const ROUNDS: usize = 7;

/// What a probe did, and what it took.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Sample {
    pub time: Duration,
    pub count: u64,
    /// The process's peak resident memory, where Linux tells it.
    pub peak_kilobytes: u64,
}

impl Sample {
    /// Times `work`, which returns how many things it made.
    pub fn of(work: impl FnOnce() -> u64) -> Self {
        let start: Instant = Instant::now();
        let count: u64 = work();
        let time: Duration = start.elapsed();
        Self {
            time,
            count,
            peak_kilobytes: pbt_benches::peak_kilobytes(),
        }
    }

    /// Nanoseconds for each thing made.
    pub fn each(&self) -> f64 {
        self.time.as_secs_f64() * 1e9 / self.count as f64
    }

    pub fn rate(&self) -> String {
        match 1e6 / self.each() {
            thousands if thousands < 1e3 => format!("{thousands:.1} k/s"),
            thousands => format!("{:.2} M/s", thousands / 1e3),
        }
    }
}

impl fmt::Display for Sample {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            out,
            "{} {} {}",
            self.time.as_nanos(),
            self.count,
            self.peak_kilobytes
        )
    }
}

pub fn workspace() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
        .parent()
        .expect("the benchmarks are in the workspace")
}

/// Runs a command that must succeed, and gives its output and how long it took.
pub fn timed(command: &mut Command) -> (String, Duration) {
    let start: Instant = Instant::now();
    let output: Output = command
        .output()
        .unwrap_or_else(|error| panic!("{command:?}: {error}"));
    let time: Duration = start.elapsed();
    assert!(
        output.status.success(),
        "{command:?}: {}",
        String::from_utf8_lossy(&output.stderr)
    );
    (String::from_utf8_lossy(&output.stdout).into_owned(), time)
}

/// A build of this program.
pub struct Build(PathBuf);

impl Build {
    pub fn release() -> Self {
        Self(std::env::current_exe().expect("this program has a path"))
    }

    /// The profile that `cargo test` uses, with `pbt-core` optimised as this workspace has it.
    pub fn with_override() -> Self {
        let target: PathBuf = workspace().join("target/speed/test-profile");
        let mut cargo: Command = Command::new(env!("CARGO"));
        cargo.current_dir(workspace()).args([
            "build",
            "--profile",
            "test",
            "-p",
            "pbt-benches",
            "--bin",
            "speed",
        ]);
        timed(cargo.arg("--target-dir").arg(&target));
        Self(target.join("debug/speed"))
    }

    pub fn once(&self, probe: &str, size: u32) -> Sample {
        let (text, _): (String, Duration) =
            timed(Command::new(&self.0).args([PROBE_FLAG, probe, &size.to_string()]));
        let numbers: Vec<u64> = text
            .split_whitespace()
            .map(|word| word.parse().expect("a probe prints numbers"))
            .collect();
        Sample {
            time: Duration::from_nanos(numbers[0]),
            count: numbers[1],
            peak_kilobytes: numbers[2],
        }
    }

    /// The best of each probe, as [`race`] gives it.
    pub fn race<const N: usize>(&self, probes: [&str; N], size: u32) -> [Sample; N] {
        race(|entrant| self.once(probes[entrant], size))
    }
}

/// Runs the entrants in turn for some rounds, and gives each one's fastest run. On a shared machine
/// speed drifts by half from second to second, and a median would compare the drift.
pub fn race<T: Ord + Copy, const N: usize>(mut run: impl FnMut(usize) -> T) -> [T; N] {
    let mut best: [T; N] = std::array::from_fn(&mut run);
    for entrant in (N..N * ROUNDS).map(|turn| turn % N) {
        best[entrant] = best[entrant].min(run(entrant));
    }
    best
}
