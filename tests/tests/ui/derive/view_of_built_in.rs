use std::time::Duration;

use pbt_harness::prelude::*;

spec! {
    extern type Duration { view = u64, from = Duration::from_secs, into = Duration::as_secs }
}

fn main() {}
