use pbt_harness::prelude::*;

struct Opaque;

spec! {
    rel known(Opaque);
    known(x) :- known(x);
}

fn main() {}
