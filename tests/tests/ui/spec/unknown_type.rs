use pbt_harness::prelude::*;
use pbt_harness::relations::all;

fn main() {
    assert!(holds!(all(|row| row != [], [[1], [2]])));
}
