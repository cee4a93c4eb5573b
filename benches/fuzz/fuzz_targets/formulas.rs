#![no_main]

pbt_harness::fuzz_target!(pbt_fuzz_benches::formulas::the_calculators_agree);
