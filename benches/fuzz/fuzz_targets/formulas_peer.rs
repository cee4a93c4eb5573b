#![no_main]

use pbt_fuzz_benches::formulas::{holds, is_valid};

libfuzzer_sys::fuzz_target!(|case: &str| assert!(!is_valid(case) || holds(case)));
