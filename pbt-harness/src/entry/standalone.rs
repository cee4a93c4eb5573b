//! The `main` of a target with `harness = false`.

use std::env;
use std::process::ExitCode;

use libtest_mimic::{Arguments, ColorSetting, Completion, FormatSetting, Trial};

use super::arguments::{CommandLine, HELP, thread_count};
use super::console::{self, Console};
use super::logfile::Logfile;
use super::trial;
use crate::property::Property;
use crate::runner;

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
    let (log, mut line): (Logfile, CommandLine) = match asked {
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
    let mut trials: Vec<Trial> = Vec::new();
    let mut unselected: Vec<String> = Vec::new();
    for property in properties {
        let name: String = if property.crate_name() == root {
            property.test_name()
        } else {
            property.path()
        };
        if !line.selects(&name) || line.exclude_should_panic && property.should_fail.is_some() {
            unselected.push(name.clone());
        } else if property.ignored.is_some() && !wants_ignored(&line.mimic) {
            log.record("ignored", &name, "");
        }
        trials.push(as_trial(property, name, &line, log.clone()));
    }
    trials.sort_by(|left, right| left.name().cmp(right.name()));
    // libtest-mimic takes one filter. Told to skip the others by name, it still counts them.
    line.mimic = Arguments {
        skip: unselected,
        exact: true,
        ..line.mimic
    };
    libtest_mimic::run(&line.mimic, trials).exit_code()
}

fn command_line() -> Result<CommandLine, String> {
    let mut line: CommandLine = CommandLine::parse(
        env::args_os()
            .skip(1)
            .map(|word| word.to_string_lossy().into_owned()),
    )?;
    if let (None, Ok(text)) = (line.mimic.test_threads, env::var("RUST_TEST_THREADS")) {
        line.mimic.test_threads = Some(thread_count("RUST_TEST_THREADS", &text)?);
    }
    line.show_output |= env::var_os("RUST_TEST_NOCAPTURE").is_some_and(|value| value != "0");
    Ok(line)
}

fn wants_ignored(mimic: &Arguments) -> bool {
    mimic.list || mimic.ignored || mimic.include_ignored
}

fn as_trial(property: &'static Property, name: String, line: &CommandLine, log: Logfile) -> Trial {
    let mimic: &Arguments = &line.mimic;
    // The ignored flag cannot carry a reason, but a trial that ignores itself can.
    if let Some(reason) = property.ignored.as_ref().and_then(|ignored| ignored.reason)
        && !wants_ignored(mimic)
    {
        return Trial::ignorable_test(name, move || Ok(Completion::ignored_with(reason)));
    }
    let console: Console = Console {
        json: mimic.format == Some(FormatSetting::Json),
        plain: mimic.color == Some(ColorSetting::Never) || line.logfile.is_some(),
    };
    let show_output: bool = line.show_output;
    Trial::test(name.clone(), move || {
        let summary: String = trial::run(property, console)
            .inspect_err(|report| log.record("failed", &name, report))?;
        log.record("ok", &name, "");
        match (show_output, console.json) {
            (true, true) => eprint!("{summary}"),
            (true, false) => print!("{summary}"),
            (false, _) => {}
        }
        Ok(())
    })
    .with_ignored_flag(property.ignored.is_some())
}
