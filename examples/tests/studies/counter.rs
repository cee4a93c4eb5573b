//! With a counter, call-by-name and call-by-value can give different values.

use std::env;
use std::process::{Command, Output};

use pbt_examples::paper::counter::{cbn, cbv, eval, is_prog};
use pbt_examples::paper::lambda::Exp::{self, *};
use pbt_examples::paper::lambda::is_exp;
use pbt_harness::prelude::*;

#[pbt_property(
    cert = "height 3",
    given = is_prog(m),
    when = (eval(cbn(..), m, by_name), eval(cbv(..), m, by_value))
)]
#[should_panic(
    expected = "m = App(Lam(Get), Set(-1))\n    by_name = Cst(0)\n    by_value = Cst(-1)"
)]
fn the_strategies_agree(m: Exp, by_name: Exp, by_value: Exp) {
    assert_eq!(by_name, by_value, "on {m:?}");
}

/// `(λx. x x) (λx. x x)` has height 4.
#[test]
#[should_panic(expected = "out of fuel after 10000 steps in `cbn`")]
fn a_diverging_program_runs_out_of_fuel() {
    for m in generate!("height 4", |m| is_prog(m)) {
        assert!(solve!(|v| eval(cbn(..), m, v)).fuel(10_000).count() <= 1);
    }
}

#[pbt_property(
    cert = "height 4",
    given = is_exp(m),
    when = eval(cbn(..), m, value),
    fuel = 10_000,
    out_of_fuel = discard
)]
fn a_pure_program_that_ends_gives_a_function(value: Exp) -> bool {
    matches!(value, Lam(_))
}

#[test]
fn diverging_programs_are_discarded_and_counted() {
    let name: &str = "counter::a_pure_program_that_ends_gives_a_function";
    let run: Output = Command::new(env::current_exe().unwrap())
        .args([name, "--exact", "--show-output"])
        .output()
        .unwrap();
    let said = String::from_utf8_lossy(&run.stdout);
    assert!(run.status.success(), "{said}");
    assert!(said.contains("discarded out of fuel"), "{said}");
}
