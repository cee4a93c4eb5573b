use pbt_harness::prelude::*;

fn main() {
    let _ = generate!("heigth 4", |n: u8| any(n));
    let _ = generate!("max _", |n: u8| any(n));
}
