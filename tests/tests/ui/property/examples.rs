use pbt_harness::prelude::*;

#[pbt_property(example = (1, "two"))]
fn wrong_type(_a: u8, _b: u8) {}

#[pbt_property(example = 1)]
fn too_few(_a: u8, _b: u8) {}

fn main() {}
