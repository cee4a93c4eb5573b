#![deny(deprecated)]
use pbt_harness::prelude::*;

spec! {
    rel small(u8);
    small(n) :- n < 5;

    rel alike(u8, u8);
    alike(a, b) :- small(a) == small(b);
}

spec! {
    rel same(Option<u8>, Option<u8>);
    same(a, b) :- (a == Some(_v)) == (b == Some(_));
}

fn main() {}
