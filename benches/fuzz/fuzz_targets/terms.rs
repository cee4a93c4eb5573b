#![no_main]

pbt_harness::fuzz_target!(pbt_fuzz_benches::terms::shortcuts_change_nothing);
