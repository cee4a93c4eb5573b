//! pbt-harness as a user meets it: in a Cargo workspace of its own, outside the checkout. The
//! workspace is a copy of `fixture/`, built once for all these tests.

mod command_line;
#[cfg(unix)]
mod crashes;
mod environment;
mod identity;
mod project;
mod regressions;
mod reports;
mod sandbox;
mod statistics;
mod tools;
mod warnings;
