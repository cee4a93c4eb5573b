use pbt_harness::prelude::*;

struct Plain;

#[derive(Term)]
enum Holder {
    Bare(Plain),
    Nested(u8, Vec<Option<Plain>>),
    Borrowed { text: &'static str },
}

fn main() {}
