use pbt_harness::prelude::*;

#[derive(Term)]
union Bits {
    number: u32,
    float: f32,
}

#[derive(Term)]
struct Borrowing<'a>(&'a str);

fn main() {}
