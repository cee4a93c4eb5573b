use pbt_harness::prelude::*;

#[pbt_property]
fn generic<T>(_value: T) {}

#[pbt_property]
fn anonymous_generic(_value: impl Copy) {}

#[pbt_property]
fn pattern((a, b): (u8, u8)) {}

#[pbt_property]
fn borrowed(_text: &str) {}

#[pbt_property]
async fn no_runtime(_n: u8) {}

#[pbt_property]
#[other_runtime::test]
async fn other_runtime(_n: u8) {}

#[pbt_property]
#[should_panic(expect = "text")]
fn misspelt_expectation(_n: u8) {}

#[pbt_property]
#[pbt_property(cases = 5)]
fn twice(_n: u8) {}

#[pbt_property]
struct NotAFunction;

struct Suite;

impl Suite {
    #[pbt_property]
    fn method(&self) {}
}

fn main() {}
