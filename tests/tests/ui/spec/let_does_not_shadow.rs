#![deny(deprecated)]
use pbt_harness::prelude::*;

spec! {
    rel doubled(u32);
    doubled(n) :- n in 0..100, let n = { n * 2 };
}

fn main() {}
