//! The `main` of a target with `harness = false`.
//!
//! It does not use libtest-mimic, whose parser of arguments takes only a part of libtest's command
//! line, and would add over a dozen crates to every user's build.

use std::panic::{self, AssertUnwindSafe};
use std::process::ExitCode;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::mpsc;
use std::{env, io, thread};

use super::arguments::{CommandLine, Format, HELP, thread_count};
use super::console::{self, Console};
use super::logfile::Logfile;
use super::scoreboard::{self, Mark, Scoreboard};
use super::trial;
use crate::property::Property;
use crate::runner;
use pbt_core::lean;

/// libtest's status for a bad command line, as for a failed test.
const FAILURE: u8 = 101;

const NOTHING_FOUND: &str = "\
warning: this target has no #[pbt_property]. Properties in another crate, such as the package's own \
library, are linked only if that crate is named here (`use the_crate as _;`), and never those under \
`#[cfg(test)]`. With `harness = false`, plain #[test] functions do not run.\n";

/// `root` is the name of the target's crate.
pub fn main(root: &str) -> ExitCode {
    runner::serve_if_child();
    let asked =
        command_line().and_then(|line| Ok((Logfile::create(line.logfile.as_deref())?, line)));
    let (log, line): (Logfile, CommandLine) = match asked {
        Ok(asked) => asked,
        Err(fault) => {
            console::announce(&format!("error: {fault}\n"));
            return ExitCode::from(FAILURE);
        }
    };
    if line.help {
        print!("{HELP}");
        return ExitCode::SUCCESS;
    }
    let properties: Vec<&'static Property> = Property::all();
    if properties.is_empty() {
        console::announce(NOTHING_FOUND);
    }
    let total: usize = properties.len();
    let mut tests: Vec<(String, &'static Property)> = (properties.into_iter())
        .map(|property| match property.crate_name() == root {
            true => (property.test_name(), property),
            false => (property.path(), property),
        })
        .filter(|(name, property)| {
            line.selects(name)
                && !(line.exclude_should_panic && property.should_fail.is_some())
                && (!line.ignored || property.ignored.is_some())
        })
        .collect();
    lean::sort_by(&mut tests, &mut |left, right| left.0.cmp(&right.0));
    let names: Vec<&str> = tests.iter().map(|(name, _)| name.as_str()).collect();
    if line.list {
        scoreboard::list(&names);
        return ExitCode::SUCCESS;
    }
    let has_colour: bool =
        (line.colour).unwrap_or_else(|| Console::default().style(&io::stdout()).colour);
    let mut board: Scoreboard = Scoreboard::open(&names, line.format(), has_colour);
    let threads: usize = (line.test_threads)
        .unwrap_or_else(|| thread::available_parallelism().map_or(1, usize::from));
    run_all(&names, threads, &mut board, &|at: usize| {
        run(tests[at].1, names[at], &line, &log)
    });
    match board.close(total - tests.len()) {
        true => ExitCode::SUCCESS,
        false => ExitCode::from(FAILURE),
    }
}

/// Alone, a test is named before it runs. Among others, when it has ended.
fn run_all(
    names: &[&str],
    threads: usize,
    board: &mut Scoreboard,
    run: &(dyn Fn(usize) -> Mark + Sync),
) {
    if threads == 1 {
        for (at, name) in names.iter().enumerate() {
            board.call(name);
            board.enter(name, run(at));
        }
        return;
    }
    let (next, (sender, marks)) = (&AtomicUsize::new(0), mpsc::channel::<(usize, Mark)>());
    thread::scope(|scope| {
        for sender in std::iter::repeat_n(sender, threads.min(names.len())) {
            scope.spawn(move || {
                let take = || Some(next.fetch_add(1, Ordering::Relaxed));
                for at in std::iter::from_fn(take).take_while(|&at| at < names.len()) {
                    _ = sender.send((at, run(at)));
                }
            });
        }
        for (at, mark) in marks {
            board.call(names[at]);
            board.enter(names[at], mark);
        }
    });
}

fn command_line() -> Result<CommandLine, String> {
    let mut line: CommandLine = CommandLine::parse(
        env::args_os()
            .skip(1)
            .map(|word| word.to_string_lossy().into_owned()),
    )?;
    if let (None, Ok(text)) = (line.test_threads, env::var("RUST_TEST_THREADS")) {
        line.test_threads = Some(thread_count("RUST_TEST_THREADS", &text)?);
    }
    line.show_output |= env::var_os("RUST_TEST_NOCAPTURE").is_some_and(|value| value != "0");
    Ok(line)
}

fn run(property: &'static Property, name: &str, line: &CommandLine, log: &Logfile) -> Mark {
    if let Some(ignored) = &property.ignored
        && !(line.ignored || line.include_ignored)
    {
        log.record("ignored", name, "");
        return Mark::Ignored(ignored.reason);
    }
    if !line.runs_tests() {
        return Mark::Ignored(None);
    }
    let console: Console = Console {
        json: line.format() == Format::Json,
        plain: line.colour == Some(false) || line.logfile.is_some(),
    };
    let ending: Result<String, String> =
        panic::catch_unwind(AssertUnwindSafe(|| trial::run(property, console)))
            .unwrap_or_else(|_| Err("the test panicked outside its body; see above\n".to_owned()));
    match ending {
        Ok(summary) => {
            log.record("ok", name, "");
            match (line.show_output, console.json) {
                (true, true) => eprint!("{summary}"),
                (true, false) => print!("{summary}"),
                (false, _) => {}
            }
            Mark::Passed
        }
        Err(report) => {
            log.record("failed", name, &report);
            Mark::Failed(report)
        }
    }
}
