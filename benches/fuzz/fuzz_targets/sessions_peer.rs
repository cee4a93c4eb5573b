#![no_main]

use pbt_fuzz_benches::sessions::{Message, holds, is_valid};

libfuzzer_sys::fuzz_target!(|case: Vec<Message>| assert!(!is_valid(&case) || holds(&case)));
