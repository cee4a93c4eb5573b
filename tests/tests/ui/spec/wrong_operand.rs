use pbt_harness::prelude::*;

spec! {
    rel close(f64);
    close(x) :- x + 1.0 < 2.0;
    close(x) :- x as u8 == 1;

    rel wide((u8, u8));
    wide(pair) :- pair.len() > 1;
    wide(pair) :- pair.2 > 1;
}

fn main() {}
