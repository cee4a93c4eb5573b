use pbt_harness::prelude::*;

spec! {
    rel small(u8);
    small(1)
    small(2);
    small(n) :- n < 9
    #[weight(2)]
    small(3);

    rel large(u8)
    large(200);
}

fn main() {}
