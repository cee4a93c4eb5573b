use pbt_harness::prelude::*;

spec! {
    rel even(u32);
    evn(0);
    evn(2);
}

fn main() {
    assert!(holds!(even(0)));
}
