use pbt_harness::prelude::*;

spec! {
    rel close(String, f64);
    close(name, _) :- name < "m";
    close(_, x) :- x + 1.0 < 2.0;
}

fn main() {}
