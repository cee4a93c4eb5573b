use pbt_harness::prelude::*;

spec! {
    rel byte(u8);
    byte(256);
}

fn main() {}
