use pbt_harness::prelude::*;

#[derive(Term)]
struct NoDebug;

#[pbt_property]
fn cannot_be_printed(_value: NoDebug) {}

#[pbt_property]
fn returns_a_number(n: u8) -> u8 {
    n
}

fn main() {}
