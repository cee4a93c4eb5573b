use pbt_harness::prelude::*;

spec! {
    rel even(u32);
    even(n) :- odd(n);
}

fn main() {}
