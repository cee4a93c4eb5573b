use pbt_harness::prelude::*;

spec! {
    rel even(u32);
    even(n) :- odd(n);

    rel sorted(Vec<u32>);
    sorted([_, ..rest]) :- sortd(rest);
}

fn double(n: u32) -> u32 {
    2 * n
}

fn main() {
    assert!(holds!(even(double(1))));
}
