#![no_main]

pbt_harness::fuzz_target!(pbt_fuzz_benches::sessions::the_server_agrees_with_the_model);
