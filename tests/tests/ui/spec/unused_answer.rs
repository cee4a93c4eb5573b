#![deny(unused_must_use)]

use pbt_harness::prelude::*;

fn main() {
    holds!(false);
}
