//! pbt-harness as a user meets it: in a Cargo workspace of its own, outside the checkout. The
//! workspace is a copy of `fixture/`, built once for all these tests.

mod command_line;
mod environment;
mod project;
mod regressions;
mod reports;
mod sandbox;
mod statistics;
mod tools;
