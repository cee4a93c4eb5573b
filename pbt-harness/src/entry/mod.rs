//! The ways in: from libtest, from `main!`, from a doctest, from libFuzzer, and from a program.

mod arguments;
mod console;
#[cfg(feature = "libfuzzer")]
#[doc(hidden)]
pub mod fuzz;
#[cfg(feature = "libfuzzer")]
mod home;
mod logfile;
mod overflow;
mod scoreboard;
mod standalone;
mod trial;

use std::{env, panic};

pub use standalone::main;

use crate::property::Property;
use crate::runner::{self, Outcome, Surroundings};
use crate::settings::{Overrides, environment};
use console::Console;

/// The body of a property's `#[test]`.
pub fn test(property: &'static Property) {
    runner::serve_if_child();
    let words: Vec<String> = env::args_os()
        .map(|word| word.to_string_lossy().into_owned())
        .collect();
    let has = |option: &str, value: &str| -> bool {
        words.contains(&format!("{option}={value}"))
            || words.windows(2).any(|pair| pair == [option, value])
    };
    let console: Console = Console {
        json: false,
        plain: has("--color", "never") || has("--format", "json"),
    };
    match trial::run(property, console) {
        Ok(summary) => print!("{summary}"),
        Err(report) => {
            print!("\n{report}");
            // Unlike `panic!`, this adds no message of its own.
            panic::resume_unwind(Box::new(report))
        }
    }
}

/// Runs the properties of a doctest, where no test runner would. rustdoc may compile many doctests
/// into one program, so it takes the `module_path!()` of this one.
///
/// # Panics
///
/// If there is no property, or one does not pass.
pub fn run_module(module: &str) {
    let mut properties: Vec<&'static Property> = Property::all();
    properties.retain(|property| property.path().starts_with(&format!("{module}::")));
    assert!(!properties.is_empty(), "there is no property in `{module}`");
    for property in properties
        .into_iter()
        .filter(|property| property.ignored.is_none())
    {
        let outcome: Outcome = property.run(&Overrides::default());
        if let Err(unmet) = trial::judge(&outcome) {
            panic!("{}\n{}", unmet.unwrap_or_default(), outcome.report());
        }
    }
}

impl Property {
    /// Runs the property for a program to look at. Nothing is printed, no file is read or written,
    /// and no `PBT_*` variable counts.
    pub fn run(&'static self, overrides: &Overrides) -> Outcome {
        runner::serve_if_child();
        runner::run(
            self,
            overrides,
            overrides.seed_for(self, environment::entropy()),
            &Surroundings::default(),
        )
    }
}
