#![no_main]

use pbt_fuzz_benches::terms::{Expr, holds, is_valid};

libfuzzer_sys::fuzz_target!(|case: Expr| assert!(!is_valid(&case) || holds(&case)));
