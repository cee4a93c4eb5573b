use pbt_harness::prelude::*;

#[pbt_property(case = 5)]
fn unknown(_n: u8) {}

#[pbt_property(cases = 5, seed = 1, cases = 6)]
fn repeated(_n: u8) {}

#[pbt_property(when = n < 5)]
fn when_without_given(n: u8) {}

#[pbt_property(given = n < 5, n > 1)]
fn commas_without_parentheses(n: u8) {}

#[pbt_property(time = "5")]
fn time_without_a_unit(_n: u8) {}

#[pbt_property(time = 5)]
fn time_without_quotes(_n: u8) {}

#[pbt_property(cases = 0)]
fn no_cases(_n: u8) {}

#[pbt_property(seed = -1)]
fn negative_seed(_n: u8) {}

#[pbt_property(out_of_fuel = ignore)]
fn out_of_fuel(_n: u8) {}

#[pbt_property(fuel =)]
fn no_value(_n: u8) {}

#[pbt_property(cert = "heigth 4")]
fn malformed_certificate(_n: u8) {}

#[pbt_property(cert = "max _")]
fn unbounded_certificate(_n: u8) {}

#[pbt_property(isolate = true)]
fn isolate_with_a_value(_n: u8) {}

#[pbt_property(timeout = "0s")]
fn no_time_at_all(_n: u8) {}

#[pbt_property(stack = "2")]
fn stack_without_a_unit(_n: u8) {}

fn main() {}
