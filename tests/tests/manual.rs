//! Every Rust example in the README and the manual, compiled, with its tests run.

include!(concat!(env!("OUT_DIR"), "/manual.rs"));
