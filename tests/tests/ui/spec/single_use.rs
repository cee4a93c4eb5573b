use pbt_harness::prelude::*;

spec! {
    rel sum(Vec<u32>, u32);
    sum([], 0);
    sum([x, ..rest], total + x) :- sum(rest, totl);
}

fn main() {
    assert!(holds!(sum([], 0)));
}
