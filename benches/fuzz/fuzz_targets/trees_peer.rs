#![no_main]

use pbt_fuzz_benches::trees::{Tree, holds, is_valid};

libfuzzer_sys::fuzz_target!(|case: (Tree, u32)| assert!(
    !is_valid(&case.0) || holds(&case.0, case.1)
));
