#![no_main]

pbt_harness::fuzz_target!(pbt_fuzz_benches::trees::removal_keeps_the_rest);
