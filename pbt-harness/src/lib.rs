//! Property-based testing from rules.
//!
//! State an invariant once, with [`spec!`]. The same rules then generate inputs that satisfy it
//! ([`pbt_property`]), check outputs against it ([`holds!`]), and shrink a failure without ever
//! leaving it.
//!
//! ```
//! use pbt_harness::prelude::*;
//!
//! spec! {
//!     rel sorted(Vec<i32>);
//!     sorted([]);
//!     sorted([_]);
//!     sorted([a, b, ..rest]) :- a <= b, sorted([b, ..rest]);
//! }
//!
//! #[pbt_property(given = sorted(xs))]
//! fn insertion_keeps_order(mut xs: Vec<i32>, x: i32) -> bool {
//!     xs.insert(xs.partition_point(|&y| y < x), x);
//!     holds!(sorted(xs))
//! }
//! # fn main() { pbt_harness::__private::run_module(module_path!()) }
//! ```
//!
//! A property is a test: it runs under `cargo test` beside `#[test]` functions, or with
//! [`main!`] in a target that has `harness = false`.
//!
//! | To | Use |
//! |---|---|
//! | let rules see a type of your own | [`derive(Term)`](macro@Term) |
//! | say what is valid | [`spec!`], with [`chars`], [`elements`] and [`entries`] for strings, sets and maps |
//! | use `length`, `member`, `all`, a regex or a model | [`relations`] |
//! | test a property | [`pbt_property`], with [`assume!`] and [`label!`] in its body |
//! | steer the search towards a failure | [`target!`], or `fuzz_target!` under the feature `libfuzzer` |
//! | ask the rules from Rust | [`holds!`], [`solve!`] and [`generate!`] |
//! | choose the cases in a way of your own | [`Fpc`] |
//!
//! Searches run at release speed under plain `cargo test` if the workspace's manifest has:
//!
//! ```toml
//! [profile.dev.package.pbt-core]
//! opt-level = 3
//! ```
//!
//! What is documented here, the rule language, certificates and regression files keep working in
//! later releases. Which cases a seed gives, and the wording of reports, may change.

#![deny(unsafe_code)]
#![warn(missing_docs, unreachable_pub)]

// For `spec!` in `relations`.
extern crate self as pbt_harness;

// What users see.
mod fpc;
mod macros;
pub mod prelude;
mod query;
pub mod relations;
mod rules;
mod term;

// What runs a property. All that is `pub` in it is there for `__private`.
#[doc(hidden)]
pub mod __private;
mod context;
mod entry;
mod hash;
mod paths;
#[doc(hidden)]
mod property;
#[cfg(feature = "regex")]
mod regex;
mod regressions;
mod report;
#[doc(hidden)]
mod runner;
#[doc(hidden)]
mod settings;
#[doc(hidden)]
mod show;
mod stats;
#[doc(hidden)]
#[allow(unsafe_code)]
mod system;

pub use fpc::{Alternative, Fpc, Offer, Side, Step, Witness};
pub use query::{Solutions, generate, holds, solve};
pub use rules::{chars, elements, entries, spec};
pub use term::{Term, Unboxed};

/// Makes a function a test that runs on many generated arguments.
///
/// ```
/// use pbt_harness::prelude::*;
///
/// #[pbt_property(given = (low in 0..20, high in 0..20, low < high), example = (0, 19))]
/// fn midpoint_lies_between(low: u32, high: u32) -> bool {
///     (low..high).contains(&low.midpoint(high))
/// }
/// # fn main() { pbt_harness::__private::run_module(module_path!()) }
/// ```
///
/// Each argument needs [`trait@Term`] and `Debug`. The body returns `()`, `bool` or a `Result` of
/// either, and fails by `false`, `Err` or a panic. A failing case is shrunk, reported, and saved in
/// `pbt-regressions/` to run first from then on.
///
/// | Option | Meaning |
/// |---|---|
/// | `cert = "height 4"` | which proofs to look for; the default is `"auto"` |
/// | `with = MyCert::new()` | a certificate of your own, paired with `cert` |
/// | `given = goal` | searched under the certificate; what it leaves open is filled by `any` |
/// | `when = goal` | solved next, in every way, with no certificate; what it leaves open is generated under `cert` |
/// | `example = (vec![1, 2], 7)` | a case that runs first: the arguments in order, or the only one; it may be repeated |
/// | `cases = 500`, `time = "5s"` | effort; a random search with neither stops at 1,000 cases |
/// | `seed = 42` | otherwise fresh in each run |
/// | `fuel = 100_000` | steps allowed to one query; the default is 10,000,000 |
/// | `out_of_fuel = discard` | running out discards the case, and is no error |
/// | `isolate` | the body runs in a child process, where an abort, exit or stack overflow is a failure like any other |
/// | `timeout = "1s"` | implies `isolate`; a case that takes longer fails |
/// | `stack = "2MiB"` | implies `isolate`; the size of the body's stack |
///
/// A goal with commas stands in parentheses. `#[ignore]` works as on any test, `#[should_panic]`
/// means that a counterexample exists, and an `async fn` takes `#[tokio::test]`.
///
/// `isolate`, `timeout` and `stack` need Unix. Here the body exits on some inputs, and the failure
/// is still shrunk:
///
/// ```standalone_crate
/// use pbt_harness::prelude::*;
///
/// # #[cfg(unix)]
/// #[pbt_property(isolate, timeout = "10s", stack = "2MiB")]
/// #[should_panic(expected = "retries = 4")]
/// fn any_setting_is_taken(retries: u8) {
///     if retries > 3 {
///         std::process::exit(2);
///     }
/// }
/// # fn main() { #[cfg(unix)] pbt_harness::__private::run_module(module_path!()) }
/// ```
///
/// `PBT_SEED`, `PBT_CASES`, `PBT_TIME`, `PBT_CERT`, `PBT_ISOLATE` and `PBT_TIMEOUT` override the
/// options. `PBT_THREADS=n` and `PBT_SHARD=i/n` split the search, `PBT_SHRINK_TIME` limits
/// shrinking, `PBT_STATS=1` prints statistics, `PBT_STRICT=1` makes each warning a failure, and
/// `PBT_PERSIST=0` saves nothing.
pub use pbt_harness_macros::pbt_property;
