//! WebAssembly modules from its validation rules. `docs/evidence.md` has the method and the results.

mod behaviour;
mod bug;
mod census;
mod encode;
mod engine;
mod hunt;
mod interpret;
mod numeric;
mod rate;
mod rules;
mod soak;
mod syntax;
#[path = "../../src/table.rs"]
mod table;

use std::process::ExitCode;

const USAGE: &str = "usage: pbt-wasm soak [MODULES] | rate [MODULES] | bugs [SEEDS]";

/// A few draws lead nowhere, and 100,000 modules should be left.
const SOAK_CASES: u64 = 100_100;

fn run(arguments: &[String]) -> Result<(), String> {
    let (command, count): (&str, Option<u64>) = match arguments {
        [command] => (command, None),
        [command, count] => match count.parse() {
            Ok(count @ 1..) => (command, Some(count)),
            _ => return Err(format!("`{count}` is no positive number\n{USAGE}")),
        },
        _ => return Err(USAGE.to_owned()),
    };
    match command {
        "soak" => soak::run(count.unwrap_or(SOAK_CASES)),
        "rate" => rate::run(count.unwrap_or(10_000) as usize),
        "bugs" => hunt::run(count.unwrap_or(2)),
        _ => Err(format!("there is no command `{command}`\n{USAGE}")),
    }
}

fn main() -> ExitCode {
    match run(&std::env::args().skip(1).collect::<Vec<String>>()) {
        Ok(()) => ExitCode::SUCCESS,
        Err(message) => {
            eprintln!("{message}");
            ExitCode::FAILURE
        }
    }
}
