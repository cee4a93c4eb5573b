use pbt_harness::prelude::*;

mod other {
    pbt_harness::spec! {
        pub rel positive(i32);
    }
}

spec! {
    rel between(i32, i32, i32);
    between(lo, hi) :- lo < hi;
    between(lo, k, hi) :- between(lo, k), k < hi;
    between(lo, _, hi) :- other::positive(lo, hi);
}

fn main() {}
