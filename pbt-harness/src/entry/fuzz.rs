//! A property as a fuzz target: what the functions of `fuzz_target!` call.

use std::cell::{Cell, RefCell};
use std::path::PathBuf;
use std::{env, fs, io, process};

pub use crate::system::libfuzzer_sys;

use super::console::{self, Console};
use super::{home, trial};
use crate::paths;
use crate::property::Property;
use crate::regressions::Store;
use crate::report::notices;
use crate::runner::{self, Fuzzer, Outcome, Reception, Surroundings};
use crate::settings::{Overrides, environment};

/// How many inputs that are no case are mentioned. A corpus for older rules may have thousands.
const MOST_NOTES: u32 = 3;
/// What libFuzzer is told of an input.
const KEEP: i32 = 0;
const REJECT: i32 = -1;

thread_local! {
    /// libFuzzer makes all its calls from one thread.
    static FUZZER: RefCell<Option<(&'static Property, Fuzzer)>> = const { RefCell::new(None) };
    static REFUSED: Cell<u32> = const { Cell::new(0) };
}

/// Sets up the property whose path ends with `name`, or ends the process.
pub fn start(name: &str) {
    runner::serve_if_child();
    let property: &'static Property = find(name).unwrap_or_else(|fault| {
        console::announce(&format!("error: {fault}\n"));
        process::exit(2)
    });
    let property: &'static Property = home::as_tested(property);
    match fuzzer(property) {
        Ok(fuzzer) => FUZZER.set(Some((property, fuzzer))),
        Err(fault) => {
            report(&Outcome::unstarted(property, 0, fault));
            process::exit(2)
        }
    }
}

fn find(name: &str) -> Result<&'static Property, String> {
    Property::find(name).map_err(|fault| {
        let paths: Vec<String> = Property::all().iter().map(|it| it.path()).collect();
        match paths.is_empty() {
            true => format!("{fault}, and this target has none. `#[cfg(test)]` hides a module from it; use `#[cfg(any(test, fuzzing))]`"),
            false => format!("{fault}. This target has: {}", paths.join(", ")),
        }
    })
}

fn fuzzer(property: &'static Property) -> Result<Fuzzer, String> {
    let mut overrides: Overrides = environment::overrides()?;
    // A child's coverage is not seen, so the options of the property do not ask for one here.
    overrides.isolate = (overrides.isolate).or(Some(overrides.timeout.is_some()));
    let root: PathBuf = paths::package_root(&property.origin);
    // A fuzzing service runs the program far from its source.
    let has_store: bool = property.should_fail.is_none() && root.join("Cargo.toml").exists();
    let surroundings: Surroundings = Surroundings {
        store: has_store.then(|| Store::new(&root, &paths::stem(property), property.test_name())),
        saving: environment::persist()?,
        final_run: Some(Console::default().final_run_marker()),
        ..Surroundings::default()
    };
    // What a body draws has to follow from the input alone, also in another process.
    let seed: u64 = overrides.seed_for(property, 0);
    Fuzzer::new(property, &overrides, seed, Box::leak(surroundings.into()))
}

fn report(outcome: &Outcome) {
    let style = Console::default().style(&io::stderr());
    console::announce(&format!("\n{}\n", trial::failure(outcome, style)));
}

/// At an end of the run, libFuzzer saves the input as it does for any crash.
fn with_fuzzer<T>(work: impl FnOnce(&Property, &mut Fuzzer) -> Result<T, Box<Outcome>>) -> T {
    FUZZER.with_borrow_mut(|fuzzer| {
        let (property, fuzzer) = fuzzer.as_mut().expect("libFuzzer initialises first");
        work(property, fuzzer).unwrap_or_else(|outcome| {
            report(&outcome);
            process::abort()
        })
    })
}

pub fn test(input: &[u8]) -> i32 {
    thread_local! {
        /// `cargo fuzz` sets this to have an input shown and not run.
        static SHOWN_IN: Option<PathBuf> = env::var_os("RUST_LIBFUZZER_DEBUG_PATH").map(PathBuf::from);
    }
    if SHOWN_IN.with(|path| path.as_ref().map(|path| fs::write(path, input)).is_some()) {
        return KEEP;
    }
    with_fuzzer(|property, fuzzer| {
        Ok(match fuzzer.test(input)? {
            Reception::Ran => KEEP,
            Reception::Idle => REJECT,
            Reception::Refused(why) => {
                REFUSED.set(REFUSED.get().saturating_add(1));
                if REFUSED.get() <= MOST_NOTES {
                    let is_last: bool = REFUSED.get() == MOST_NOTES;
                    console::announce(&notices::refused_input(property, &why, is_last));
                }
                REJECT
            }
        })
    })
}

/// Returns the length of the mutant, or zero to be asked again.
pub fn mutate(data: &mut [u8], size: usize, most: usize, seed: u32) -> usize {
    let mutant = with_fuzzer(|_, fuzzer| fuzzer.mutate((&data[..size], None), most, seed));
    put(mutant, data)
}

/// As [`mutate`].
pub fn cross(parent: &[u8], donor: &[u8], out: &mut [u8], seed: u32) -> usize {
    let mutant = with_fuzzer(|_, fuzzer| fuzzer.mutate((parent, Some(donor)), out.len(), seed));
    put(mutant, out)
}

fn put(mutant: Option<Vec<u8>>, out: &mut [u8]) -> usize {
    let mutant: Vec<u8> = mutant.unwrap_or_default();
    out[..mutant.len()].copy_from_slice(&mutant);
    mutant.len()
}
