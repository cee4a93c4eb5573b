//! Random search reaches the sizes asked for, on rules that were not written to help it.

mod awkward;
mod balanced;
mod built_in;
mod capacities;
mod counters;
mod demands;
mod eager;
mod elements;
mod endings;
mod extremes;
mod filters;
mod given;
mod judgements;
mod leafless;
mod lengths;
mod lists;
mod measures;
mod nesting;
mod operands;
mod orders;
mod phrasings;
mod promises;
mod refusals;
mod roomy;
mod runaways;
mod sample;
mod scalars;
mod sequels;
mod settings;
mod shapes;
mod strings;
mod swarm;
mod tables;
mod tallies;
mod terms;

use pbt_harness::__private::{Outcome, Overrides, Property};

/// Runs a property of this program, named as `module::name`, with a fixed seed.
fn run(name: &str, seed: u64) -> Outcome {
    Property::find(name).unwrap().run(&Overrides {
        seed: Some(seed),
        shrink_time: Some(std::time::Duration::ZERO),
        ..Overrides::default()
    })
}

/// Ten values of one size, from a fixed seed.
macro_rules! ten {
    ($($query:tt)*) => {{
        let values: Vec<_> = generate!($($query)*).seed(1).take(10).collect();
        assert_eq!(values.len(), 10);
        values
    }};
}
use ten;

/// Asserts that every value is valid, and that most have at least this size.
#[track_caller]
fn assert_reaches<T: std::fmt::Debug>(
    values: &[T],
    wanted: usize,
    size_if_valid: impl Fn(&T) -> Option<usize>,
) {
    let size = |value| size_if_valid(value).unwrap_or_else(|| panic!("invalid: {value:?}"));
    let sizes: Vec<usize> = values.iter().map(size).collect();
    let large = sizes.iter().filter(|&&size| size >= wanted).count();
    assert!(2 * large > sizes.len(), "wanted {wanted}, got {sizes:?}");
}
