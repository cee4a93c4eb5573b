use pbt_harness::prelude::*;

fn main() {
    assert!(holds!(all(|&n| n > 0, [1])));
    assert!(holds!(all(|(a, b + 1)| a < b, [(1, 2)])));
    assert!(holds!(adjacent(|(a, b), a| a < b, [(1, 2)])));
}
