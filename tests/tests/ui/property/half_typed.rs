use pbt_harness::prelude::*;

#[pbt_property]
fn ends_in_a_dot(xs: Vec<u8>) -> bool {
    let _length = xs.;
    true
}

#[pbt_property]
fn lacks_a_value(n: u8) -> bool {
    let twice = ;
    n == twice
}

#[pbt_property]
fn lacks_a_semicolon(n: u8) -> bool {
    let same = n
    same == n
}

fn main() {}
